import type { ReactNode } from "react";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { Chips } from "../controls/Choice.tsx";
import { parseNumbers, TextField } from "../controls/TextField.tsx";
import { columnTitle, useColumns } from "./useColumns.ts";

interface Props {
  label: string;
  scenario: Scenario;
  chosen?: CategoryColumn[];
  /** Whether the sensitive columns may be chosen. */
  sensitive?: boolean;
  onChange(chosen: CategoryColumn[] | undefined): void;
}

/** The columns that customers can be sorted by. */
export function sortingColumns(scenario: Scenario, columns: ColumnInfo[], sensitive = false): ColumnInfo[] {
  const answers = [
    scenario.weight,
    ...columns.map(({ name }) => name).filter((name) => kindOf(scenario.demand).answersIn(scenario.demand, name)),
  ];
  return columns.filter(({ name, idOrDate, levels, thirds, type }) =>
    scenario.groups.some(({ column }) => column === name)
      ? sensitive
      : !idOrDate && type !== "empty" && !answers.includes(name) && (levels ?? thirds ?? type === "text"),
  );
}

function Bands({ spec, onChange }: { spec: CategoryColumn; onChange(spec: CategoryColumn): void }): ReactNode {
  const take = (text: string): string | void => {
    const cuts = parseNumbers(text);
    return cuts.length === 0 || cuts.some(Number.isNaN)
      ? "Type numbers with commas between them, such as 30, 50."
      : onChange({ column: spec.column, cuts });
  };
  return (
    <label className="field bands">
      <span>Cut {spec.column} at</span>
      <TextField value={spec.cuts!.join(", ")} onText={take} />
    </label>
  );
}

/** Columns to sort customers by. A number with many values starts out cut into thirds, and the cuts can be typed over. */
export function ColumnPicker({ label, scenario, chosen = [], sensitive, onChange }: Props): ReactNode {
  const columns = useColumns(scenario);
  const groupOf = (name: string): CategoryColumn | undefined => scenario.groups.find(({ column }) => column === name);
  const offered = sortingColumns(scenario, columns, sensitive);
  const titleOf = scenario.source.kind === "synthetic" ? columnTitle : String;
  const choose = (names: string[]): void => {
    const specs = names.map(
      (name) =>
        chosen.find(({ column }) => column === name) ??
        groupOf(name) ??
        columns.find((info) => info.name === name)!.asGroup,
    );
    onChange(specs.length > 0 ? specs : undefined);
  };
  if (columns.length > 0 && offered.length + chosen.length === 0)
    return <p className="fine">{label}: the data has no other column to sort customers by.</p>;
  return (
    <>
      <Chips
        label={label}
        options={offered.map(({ name }) => [name, groupOf(name) ? `${name} (sensitive)` : titleOf(name)])}
        chosen={chosen.map(({ column }) => column)}
        onChange={choose}
      />
      {chosen.map(
        (spec, at) =>
          spec.cuts && <Bands key={spec.column} spec={spec} onChange={(next) => onChange(chosen.with(at, next))} />,
      )}
    </>
  );
}
