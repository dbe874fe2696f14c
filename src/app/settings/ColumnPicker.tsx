import type { ReactNode } from "react";
import { columnTitle } from "../../engine/amounts.ts";
import type { ColumnInfo } from "../../engine/inspect/inspection.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { typedNumbers } from "../../scenario/settings/kinds.ts";
import { Chips } from "../controls/Choice.tsx";
import { TextRow } from "../controls/TextField.tsx";
import { useQuery } from "../store/queries.ts";

/** The customers' columns, once they are known. Pass `wanted = false` to leave the engine to more urgent work. */
export function useColumns({ source, seed }: Scenario, wanted = true): ColumnInfo[] {
  const { value, current } = useQuery("inspect", wanted ? { source, seed } : undefined);
  // Simulated customers always have the same columns, so those of an earlier draw will do meanwhile.
  const usable = current || (source.kind === "synthetic" && value?.dialect.format === "generated");
  const columns = (usable && value?.columns) || [];
  // Their column s is only the group as a number.
  return source.kind === "synthetic" ? columns.filter(({ name }) => name !== "s") : columns;
}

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
  const isAnswer = (name: string): boolean =>
    name === scenario.weight || kindOf(scenario.demand).answersIn(scenario.demand, name);
  return columns.filter(({ name, idOrDate, levels, thirds, type }) =>
    scenario.groups.some(({ column }) => column === name)
      ? sensitive
      : !idOrDate && type !== "empty" && !isAnswer(name) && (levels ?? thirds ?? type === "text"),
  );
}

/** Columns to sort customers by. A number with many values starts out cut into thirds, and the cuts can be typed over. */
export function ColumnPicker({ label, scenario, chosen = [], sensitive, onChange }: Props): ReactNode {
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
