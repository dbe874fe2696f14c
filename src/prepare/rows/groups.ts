import type { Customers } from "../../model/market.ts";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { labelsWithBlank, numberVariable, ofAmounts } from "../../table/predictor.ts";
import type { Column, Labels } from "../../table/table.ts";
import type { Worded } from "../demand/brackets.ts";
import { bandsOf, endsOf, wordedIn } from "./bands.ts";
import type { RowSelection } from "./rowSelection.ts";

/** A sensitive column after banding and renaming. */
export interface Attribute extends Labels {
  column: Column;
  banded: boolean;
  /** Where each band but the first starts. */
  edges: number[];
  /** Among numbers that are cut into bands, the cells such as "65+". */
  worded: Worded[];
  /** Labels that were to be renamed, but that the column does not hold. */
  absent: string[];
}

export interface Grouped extends Customers {
  /** Names for sentences and legends, where a bare "1" would say nothing. */
  groupLabels: string[];
  /** Whether the weights are a survey's: they change totals and shares, but each row is still one observation. */
  surveyWeight?: boolean;
  /** Rows from here on are copies of rows of the file. */
  fileRows?: number;
}

/** A row that is blank in one of the columns is left out, unless `withBlanks` makes that a label of its own. */
export function readAttributes(
  selection: RowSelection,
  specs: readonly CategoryColumn[],
  withBlanks = false,
): Attribute[] {
  if (specs.length === 0)
    throw refusal(
      "bad-groups",
      "No sensitive column is chosen.",
      "Choose the column that holds each customer's group.",
    );
  const attributes = specs.map(({ column: name, cuts, rename = [] }) => {
    const column = findColumn(selection.table, name);
    const edges = [...new Set(cuts)].sort((a, b) => a - b);
    const banded = edges.length > 0;
    const worded = banded ? wordedIn(column) : [];
    const filled = banded ? bandsOf(column, edges, worded) : column.labels();
    const original = withBlanks ? labelsWithBlank(column, filled) : filled;
    const labels = renamed(original, rename);
    // A simulated group that was taken away keeps its name, in case it comes back.
    const absent = (selection.table.dialect.format === "generated" ? [] : rename)
      .map(([from]) => from)
      .filter((from) => !original.levels.some((level) => foldLabel(level) === foldLabel(from)));
    for (const { label, rows } of worded.filter((one) => original.codes[one.rows[0]] < 0))
      for (const row of rows)
        selection.leaveOut(row, `${quoted(column.name)} is ${quoted(label)}, which spans two bands`);
    const values = banded ? endsOf(column, 0, worded) : undefined;
    const at = (row: number): number => (labels.codes[row] < 0 ? NaN : values?.[row] || 0);
    if (banded || labels.codes.includes(-1)) selection.requireValue({ column, numeric: banded, at, values });
    return { column, banded, edges, worded, absent, ...labels };
  });
  const twice = attributes.find(({ column }, at) => attributes.findIndex((other) => other.column === column) !== at);
  if (twice) throw refusal("bad-groups", `The column ${quoted(twice.column.name)} is chosen twice.`, "Name it once.");
  return attributes;
}

function renamed(labels: Labels, pairs: readonly (readonly [string, string])[]): Labels {
  if (pairs.length === 0) return labels;
  const newNames = new Map(pairs.map(([from, to]) => [foldLabel(from), to.trim().normalize("NFC")]));
  const levels: string[] = [];
  const codeOf = new Map<string, number>();
  const recode = labels.levels.map((level) => {
    const name = newNames.get(foldLabel(level)) || level;
    if (!codeOf.has(foldLabel(name))) codeOf.set(foldLabel(name), levels.push(name) - 1);
    return codeOf.get(foldLabel(name))!;
  });
  return { codes: labels.codes.map((code) => (code < 0 ? -1 : recode[code])), levels, merged: labels.merged };
}

export function readWeights(selection: RowSelection, name: string | undefined): Float64Array | undefined {
  if (name === undefined) return undefined;
  const variable = numberVariable(ofAmounts(findColumn(selection.table, name)));
  selection.requireValue(variable);
  selection.require((row) => variable.at(row) > 0, `the weight ${quoted(variable.column.name)} is not above 0`);
  return variable.column.numbers();
}

export interface GroupSize {
  name: string;
  label: string;
  /** Rows used. */
  size: number;
  /** The customers that those rows stand for. */
  customers: number;
}

export function groupSizes(grouped: Grouped): GroupSize[] {
  const { groupNames, groupLabels, rows, group, weight, fileRows = Infinity } = grouped;
  const sizes = groupNames.map((name, u) => ({ name, label: groupLabels[u], size: 0, customers: 0 }));
  for (let i = 0; i < group.length; i++) {
    if (rows[i] < fileRows) sizes[group[i]].size++;
    sizes[group[i]].customers += weight[i];
  }
  return sizes;
}
