// What the sidebar's questions share.
import { type ReactNode, useState } from "react";
import { columnTitle } from "../../engine/amounts.ts";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import { ruleConflict } from "../../engine/pricing/pricing.ts";
import type { Setup } from "../../engine/setup.ts";
import { RULE_TITLES } from "../../model/distance.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { typedNumbers } from "../../scenario/settings/kinds.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { Checkbox, Chips } from "../controls/Choice.tsx";
import { Icon } from "../controls/Icon.tsx";
import type { TermName } from "../controls/Term.tsx";
import { TextRow } from "../controls/TextField.tsx";
import { useHistory } from "../store/history.ts";
import { useQuery } from "../store/queries.ts";
import { type Control, note, update, useOrigin, useShown, useStore } from "../store/state.ts";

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
        <button className="row apart unfold" aria-expanded={open} onClick={() => setOpen(!open)}>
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
  if (conflict) note(`${conflict} The rule is now “${RULE_TITLES.tvd}”.`);
}

interface ToggleProps {
  setting: "absolute" | "separately" | "bestPrices" | "leaveUnpriced" | "noDecoys" | "stated";
  label?: string;
  term?: TermName;
}

/** A tick box for a setting that is on or off. */
export function Toggle({ setting, label = SETTINGS[setting].label, term }: ToggleProps): ReactNode {
  const checked = useStore(({ scenario }) => scenario[setting] === true);
  const choose = (on: boolean): void => combine({ [setting]: on || DEFAULT_SCENARIO[setting] });
  return <Checkbox label={label} checked={checked} onChange={choose} term={term} />;
}

/** The customers' columns, once they are known. Pass `wanted = false` to leave the engine to more urgent work. */
export function useColumns({ source, seed }: Scenario, wanted = true): ColumnInfo[] {
  const { value, current } = useQuery("inspect", wanted ? { source, seed } : undefined);
  // Simulated customers always have the same columns, so those of an earlier draw will do meanwhile.
  const usable = current || (source.kind === "synthetic" && value?.dialect.format === "generated");
  const columns = (usable && value?.columns) || [];
  // Their column s is only the group as a number.
  return source.kind === "synthetic" ? columns.filter(({ name }) => name !== "s") : columns;
}

interface PickerProps {
  label: string;
  scenario: Scenario;
  chosen?: CategoryColumn[];
  /** Whether the sensitive columns may be chosen. */
  sensitive?: boolean;
  onChange(chosen: CategoryColumn[] | undefined): void;
}

/** The columns that customers can be sorted by. */
export function sortingColumns(scenario: Scenario, columns: ColumnInfo[], sensitive = false): ColumnInfo[] {
  const isAnswer = (name: string): boolean =>
    name === scenario.weight || kindOf(scenario.demand).answersIn(scenario.demand, name);
  return columns.filter(({ name, idOrDate, levels, thirds, type }) =>
    scenario.groups.some(({ column }) => column === name)
      ? sensitive
      : !idOrDate && type !== "empty" && !isAnswer(name) && (levels ?? thirds ?? type === "text"),
  );
}

/** Columns to sort customers by. A number with many values starts out cut into thirds, and the cuts can be typed over. */
export function ColumnPicker({ label, scenario, chosen = [], sensitive, onChange }: PickerProps): ReactNode {
  const columns = useColumns(scenario);
  const groupOf = (name: string): CategoryColumn | undefined => scenario.groups.find(({ column }) => column === name);
  const offered = sortingColumns(scenario, columns, sensitive);
  const choose = (names: string[]): void => {
    const specs = names.map(
      (name) =>
        chosen.find(({ column }) => column === name) ??
        groupOf(name) ??
        columns.find((info) => info.name === name)!.asGroup,
    );
    onChange(specs.length > 0 ? specs : undefined);
  };
  const cut = (at: number, cuts: number[]): string | void =>
    cuts.length === 0 || cuts.some(Number.isNaN)
      ? "Type numbers with commas between them, such as 30, 50."
      : onChange(chosen.with(at, { column: chosen[at].column, cuts }));
  if (columns.length > 0 && offered.length + chosen.length === 0)
    return <p className="fine">{label}: the data has no other column to sort customers by.</p>;
  return (
    <>
      <Chips
        label={label}
        options={offered.map(({ name }) => [name, groupOf(name) ? `${name} (sensitive)` : columnTitle(scenario, name)])}
        chosen={chosen.map(({ column }) => column)}
        onChange={choose}
      />
      {chosen.map(
        ({ column, cuts }, at) =>
          cuts && (
            <TextRow
              key={column}
              label={`Cut ${columnTitle(scenario, column)} at`}
              value={cuts.join(", ")}
              onText={(text) => cut(at, typedNumbers(text))}
            />
          ),
      )}
    </>
  );
}
