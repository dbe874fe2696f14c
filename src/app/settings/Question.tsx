import { type ReactNode, useState } from "react";
import type { Setup } from "../../engine/setup.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Icon } from "../controls/Icon.tsx";
import { type Control, useOrigin, useShown, useStore } from "../store/state.ts";

export interface QuestionProps {
  scenario: Scenario;
  /** The last that the engine gave, which is `stale` until it has caught up with the settings. */
  setup?: Setup;
  stale: boolean;
}

export interface SidebarSetting {
  /** A few words for the setting while it is not at its default. A closed question shows them, so none acts unseen. */
  answer?: string | false;
  /** Drawn only while the question is open, so it asks nothing of the engine before. */
  control?: ReactNode;
}

interface Props {
  control: Control;
  title: string;
  settings: SidebarSetting[];
  /** What stays in sight while the question is closed. */
  children?: ReactNode;
}

/** One question of the sidebar, with the settings that answer it. */
export function SidebarQuestion({ control, title, settings, children }: Props): ReactNode {
  // A link that picks its controls means them to be seen.
  const [open, setOpen] = useState(() => useStore.getState().show?.includes("data") === false);
  // Another example starts afresh: no slider's range, and nothing half typed or half chosen, carries over.
  const origin = JSON.stringify(useOrigin());
  if (!useShown(control)) return null;
  const answers = settings.flatMap(({ answer }) => answer || []);
  return (
    <section className="setting">
      <h2>
        <button className="unfold" aria-expanded={open} onClick={() => setOpen(!open)}>
          {title}
          <Icon name="next" />
        </button>
      </h2>
      {children}
      {open
        ? settings.map((setting, at) => (
            <div key={`${at} ${origin}`} className="stack tight">
              {setting.control}
            </div>
          ))
        : answers.length > 0 && (
            <ul className="answers">
              {answers.map((answer, at) => (
                <li key={at}>{answer}</li>
              ))}
            </ul>
          )}
    </section>
  );
}
