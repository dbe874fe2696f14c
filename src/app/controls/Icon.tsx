import type { ReactNode } from "react";

/** Each is a path in a square of 16, and the width of its stroke. */
const ICONS = {
  check: ["M3 8.5l3.5 3.5L13 4.5", 2],
  close: ["M4 4l8 8m0-8l-8 8", 1.5],
  more: ["M2.5 8h1m4 0h1m4 0h1", 2],
  play: ["M4.5 3v10l8-5z", 1.5],
  pause: ["M5.5 3v10m5-10v10", 2],
  pin: ["M5 2h6M6 2v4L3.5 10h9L10 6V2M8 10v4.5", 1.5],
  enlarge: ["M9.5 2.5h4v4m0-4l-4 4m-3 7h-4v-4m0 4l4-4", 1.5],
  shrink: ["M13.5 6.5h-4v-4m0 4l4-4m-11 7h4v4m0-4l-4 4", 1.5],
  back: ["M10 3L5 8l5 5", 1.5],
  next: ["M6 3l5 5-5 5", 1.5],
  undo: ["M5.5 3l-3 3 3 3m-3-3h7.5a3.5 3.5 0 0 1 0 7h-3", 1.5],
  redo: ["M10.5 3l3 3-3 3m3-3h-7.5a3.5 3.5 0 0 0 0 7h3", 1.5],
} as const;

export type IconName = keyof typeof ICONS;

/** A mask in the colour of the text, so that a figure's only SVG is its chart. Its button or sentence carries the name. */
export function Icon({ name }: { name: IconName }): ReactNode {
  const [path, width] = ICONS[name];
  const pen = `stroke="black" stroke-width="${width}" stroke-linecap="round" stroke-linejoin="round"`;
  const drawing = `<path d="${path}" fill="${name === "play" ? "black" : "none"}" ${pen}/>`;
  const svg = encodeURIComponent(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">${drawing}</svg>`);
  return <span className="glyph" style={{ maskImage: `url("data:image/svg+xml,${svg}")` }} aria-hidden="true" />;
}
