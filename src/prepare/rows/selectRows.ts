import type { Table } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { remarked, type Warning } from "../warning.ts";
import { crossGroups } from "./crossGroups.ts";
import { repeatedWarnings } from "./customerId.ts";
import { type Attribute, type Grouped, type GroupSize, readAttributes, readWeights } from "./groups.ts";
import { groupWarnings } from "./groupWarnings.ts";
import { productWarnings } from "./products.ts";
import { RowSelection } from "./rowSelection.ts";
import { chooseRows } from "./rowTests.ts";
import { codeWarnings } from "./suspectCodes.ts";

/** The first step of every analysis: the rows that are customers, with their groups and weights. */
export interface SelectedRows {
  /** Later steps leave out the rows that they cannot use. */
  selection: RowSelection;
  attributes: Attribute[];
  /** The rows still in use at the time of the call. */
  group(): Grouped;
  /** What the user should know about the rows and groups, once every step has left out its rows. */
  warnings(sizes: readonly GroupSize[]): Warning[];
}

export function selectRows(table: Table, scenario: RosterSettings): SelectedRows {
  const selection = new RowSelection(table);
  const unusedTests = chooseRows(selection, scenario.keep, scenario.drop);
  const attributes = readAttributes(selection, scenario.groups);
  const weights = readWeights(selection, scenario.weight);
  return {
    selection,
    attributes,
    group: () => ({ ...crossGroups(selection, attributes, weights), surveyWeight: weights && scenario.surveyWeight }),
    warnings(sizes) {
      const rows = selection.used();
      const counts = !weights || (!scenario.surveyWeight && rows.every((row) => Number.isInteger(weights[row])));
      return [
        ...productWarnings(table, scenario, rows),
        ...(table.dialect.format === "generated" ? [] : codeWarnings(selection.numbers(), rows, scenario)),
        ...readingWarnings(table, scenario),
        ...selection.warnings(),
        ...unusedTests,
        ...groupWarnings({ scenario, attributes, sizes, rows, counts }),
        ...repeatedWarnings(table, rows),
      ];
    },
  };
}

function readingWarnings({ notes = [] }: Table, { source }: RosterSettings): Warning[] {
  return notes.map(({ code, remedy, ...remark }) => {
    if (!remedy || source.kind !== "file") return remarked(code, remark);
    const reading = { ...source.reading, ...remedy.reading };
    return remarked(code, remark, { remedy: { label: remedy.label, changes: { source: { ...source, reading } } } });
  });
}
