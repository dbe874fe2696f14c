import type { ReactNode } from "react";
import { DEFAULT_TITLE } from "../../engine/decide/report.ts";
import { remembered } from "../store/remembered.ts";
import { useStore } from "../store/state.ts";

export interface Byline {
  title?: string;
  author?: string;
}

/** It is no setting, so it stays out of links and scenario files. */
export const useByline = remembered<Byline>("localStorage", "byline");

export function BylineFields(): ReactNode {
  const { title = "", author = "" } = useByline();
  const storyTitle = useStore(({ scenario }) => scenario.story?.title);
  return (
    <div className="byline">
      <label>
        Title
        <input
          type="text"
          maxLength={120}
          placeholder={storyTitle || DEFAULT_TITLE}
          value={title}
          onChange={({ target }) => useByline.setState({ title: target.value })}
        />
      </label>
      <label>
        Author
        <input
          type="text"
          maxLength={80}
          value={author}
          onChange={({ target }) => useByline.setState({ author: target.value })}
        />
      </label>
    </div>
  );
}
