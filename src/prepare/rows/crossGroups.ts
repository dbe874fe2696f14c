import { count, listQuoted, quoted } from "../../support/format.ts";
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
  const grouping = `Grouping by ${listQuoted(attributes.map(({ column }) => column.name))}`;
  const { of, labels, names } = cross(attributes, rows, (found) => {
    if (found <= LIMITS.groups) return;
    throw refusal(
      "over-limit",
      `${grouping} makes ${count(found)} groups; the limit is ${LIMITS.groups}.`,
      "Choose a column with fewer values, cut a number into bands, or merge labels.",
    );
  });
  if (names.length < 2) {
    const lost = selection.explanation();
    throw refusal(
      "bad-groups",
      `${grouping} leaves only one group, ${quoted(names[0])}.${lost && ` Rows were left out: ${lost}.`}${selection.assumed()}`,
      "Fairness compares at least two groups: choose another column.",
    );
  }
  const weight = new Float64Array(rows.length).fill(1);
  if (weights) for (let i = 0; i < rows.length; i++) weight[i] = weights[rows[i]];
  const groupLabels = labels.map((own) => spelledOut(attributes, own));
  return { rows, group: new Uint8Array(of), weight, groupNames: names, groupLabels };
}
