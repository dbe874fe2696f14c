import { type ReactNode, useState } from "react";
import { ruleConflict } from "../../engine/pricing/pricing.ts";
import type { Setup } from "../../engine/setup.ts";
import { RULE_TITLES } from "../../model/distance.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { Checkbox } from "../controls/Choice.tsx";
import { Icon } from "../controls/Icon.tsx";
import { useHistory } from "../store/history.ts";
import { type Control, say, update, useOrigin, useShown, useStore } from "../store/state.ts";

export interface QuestionProps {
  scenario: Scenario;
  /** The last that the engine gave, which is `stale` until it has caught up with the settings. */
  setup?: Setup;
  stale?: boolean;
}

/** A few words for a setting while it is not at its default. */
export type Answer = string | false | undefined;

interface Props {
  control: Control;
  title: string;
  /** What stays in sight while the question is closed. */
  inSight?: ReactNode;
  /** A closed question shows these in place of its controls, so that no setting acts unseen. */
  answers: Answer[];
  /** Drawn only while the question is open, so they ask nothing of the engine before. */
  children: ReactNode;
}

/** One question of the sidebar, with the settings that answer it. */
export function SidebarQuestion({ control, title, inSight, answers, children }: Props): ReactNode {
  // A link that picks its controls means them to be seen.
  const [open, setOpen] = useState(() => useStore.getState().show?.includes("data") === false);
  // Reset and another example start afresh: no slider's range, and nothing half chosen or set aside, carries over.
  const start = JSON.stringify([useOrigin(), useHistory(({ resets }) => resets)]);
  if (!useShown(control)) return null;
  return (
    <section key={start} className="stack snug setting">
      <h2>
        <button className="unfold" aria-expanded={open} onClick={() => setOpen(!open)}>
          {title}
          <Icon name="next" />
        </button>
      </h2>
      {inSight}
      {open && <div className="stack snug">{children}</div>}
      {!open && answers.some(Boolean) && (
        <ul className="row answers">{answers.map((answer, at) => answer && <li key={at}>{answer}</li>)}</ul>
      )}
    </section>
  );
}

/** Applies settings that the rule in force may not allow. The rule then gives way, and the page says why. */
export function combine(changes: Partial<Scenario>): void {
  const conflict = ruleConflict({ ...useStore.getState().scenario, ...changes });
  update(conflict ? { ...changes, rule: "tvd" } : changes);
  if (conflict) say({ tone: "note", text: `${conflict} The rule is now “${RULE_TITLES.tvd}”.` });
}

type Switch = { [Key in keyof typeof SETTINGS]: Scenario[Key] extends boolean | undefined ? Key : never };

interface ToggleProps {
  setting: Switch[keyof Switch];
  label?: string;
  help?: ReactNode;
}

/** A tick box for a setting that is on or off. */
export function Toggle({ setting, label = SETTINGS[setting].label, help }: ToggleProps): ReactNode {
  const checked = useStore(({ scenario }) => scenario[setting] === true);
  const choose = (on: boolean): void => combine({ [setting]: on || DEFAULT_SCENARIO[setting] });
  return <Checkbox label={label} checked={checked} onChange={choose} help={help} />;
}
