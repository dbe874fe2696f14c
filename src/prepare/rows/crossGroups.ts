import { count, list, quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { refusal } from "../../support/refusal.ts";
import { cross, spelledOut } from "../crossing.ts";
import type { Attribute, Grouped } from "./groups.ts";
import type { RowSelection } from "./rowSelection.ts";

/** The rows still in use, in one group for each combination of labels present. */
export function crossGroups(
  selection: RowSelection,
  attributes: readonly Attribute[],
  weights?: Float64Array,
): Grouped {
  const rows = selection.used();
  if (rows.length === 0)
    throw refusal(
      "no-rows",
      `No rows can be used: ${selection.explanation()}.${selection.assumed()}`,
      "Check the columns and rows that are chosen.",
    );
  const { of, labels, names } = cross(attributes, rows, (found) =>
    checkGroupCount(selection, attributes, found, rows[0]),
  );
  const weight = new Float64Array(rows.length).fill(1);
  if (weights) for (let i = 0; i < rows.length; i++) weight[i] = weights[rows[i]];
  const groupLabels = labels.map((own) => spelledOut(attributes, own));
  return { rows, group: new Uint8Array(of), weight, groupNames: names, groupLabels };
}

function checkGroupCount(selection: RowSelection, attributes: readonly Attribute[], found: number, row: number): void {
  const columns = list(attributes.map(({ column }) => quoted(column.name)));
  if (found > LIMITS.groups) {
    throw refusal(
      "over-limit",
      `Grouping by ${columns} makes ${count(found)} groups; the limit is ${LIMITS.groups}.`,
      "Choose a column with fewer values, cut a number into bands, or merge labels.",
    );
  }
  if (found < 2) {
    const first = attributes.map(({ codes, levels }) => levels[codes[row]]).join(" / ");
    const lost = selection.explanation();
    throw refusal(
      "bad-groups",
      `Grouping by ${columns} leaves only one group, ${quoted(first)}.${lost && ` Rows were left out: ${lost}.`}${selection.assumed()}`,
      "Fairness compares at least two groups: choose another column.",
    );
  }
}
