import type { ReactNode } from "react";

export type IconName =
  "check" | "close" | "more" | "play" | "pause" | "pin" | "enlarge" | "shrink" | "back" | "next" | "undo" | "redo";

/** A drawing from icons.css in the colour of the text. It is decoration: its button or sentence carries the name. */
export function Icon({ name }: { name: IconName }): ReactNode {
  return <span className={`glyph glyph-${name}`} aria-hidden="true" />;
}
