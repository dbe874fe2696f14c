import type { ReactNode } from "react";
import { TextRow } from "../controls/TextField.tsx";
import { remembered } from "../store/remembered.ts";
import { useStore } from "../store/state.ts";

export interface Byline {
  title?: string;
  author?: string;
}

export const DEFAULT_TITLE = "What fair pricing costs, and who gains";

/** It is no setting, so it stays out of links and scenario files. */
export const useByline = remembered<Byline>("localStorage", "byline");

export function BylineFields(): ReactNode {
  const byline = useByline();
  const storyTitle = useStore(({ scenario }) => scenario.story?.title);
  const field = (label: string, name: keyof Byline, maxLength: number, placeholder?: string): ReactNode => (
    <TextRow
      wide
      {...{ label, maxLength, placeholder }}
      value={byline[name] ?? ""}
      onText={(text) => useByline.setState({ [name]: text })}
    />
  );
  return (
    <div className="byline">
      {field("Title", "title", 120, storyTitle || DEFAULT_TITLE)}
      {field("Author", "author", 80)}
    </div>
  );
}
