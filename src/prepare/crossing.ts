import { ascending, sort } from "d3-array";
import type { Labels } from "../table/table.ts";
import { type Bracket, parseBrackets } from "./demand/brackets.ts";
import type { Attribute } from "./rows/groups.ts";

/** Customers sorted into one category for each combination of labels that is present. */
export interface Crossing {
  columns: readonly Attribute[];
  /** The labels of each column that are in use, in order. */
  orders: string[][];
  /** Each customer's category. */
  of: Int32Array;
  /** Each category's label in each column, and those joined into a name such as "city / under 7". */
  labels: string[][];
  names: string[];
}

export const byName = new Intl.Collator("en", { numeric: true }).compare;

/** What each label spans, where it is a number or a band in words, such as "Under 25" or "55+". */
export const spansOf = (labels: readonly string[]): (Bracket | undefined)[] =>
  parseBrackets(labels, ".").map(
    (span, at) =>
      span ??
      (Number.isFinite(Number(labels[at].trim() || NaN)) ? [Number(labels[at]), Number(labels[at])] : undefined),
  );

export const bySpan = (x: Bracket, y: Bracket): number => ascending(x[0], y[0]) || ascending(x[1], y[1]);

/** Labels as they are listed: bands and numbers in their own order, and then the rest by name. */
function listedInOrder({ banded, levels }: Pick<Attribute, "banded" | "levels">, labels: string[]): string[] {
  if (banded) return sort(labels, (label) => levels.indexOf(label));
  const named = labels.toSorted(byName);
  const spans = spansOf(named);
  const spanned = [...named.keys()].filter((at) => spans[at]).sort((a, b) => bySpan(spans[a]!, spans[b]!));
  // One such label among words is no scale.
  return spanned.length < 2 ? named : [...spanned.map((at) => named[at]), ...named.filter((_, at) => !spans[at])];
}

/** Each row's combination of these labels, numbered from 0 as they come, and the first row that has each. */
export function combinationsOf(
  columns: readonly Labels[],
  rows: Int32Array,
): { combination: Int32Array; firstRows: number[] } {
  const combination = new Int32Array(rows.length);
  let firstRows: number[] = [];
  for (const { codes, levels } of columns) {
    const seen = new Map<number, number>();
    firstRows = [];
    for (let i = 0; i < rows.length; i++) {
      const key = combination[i] * levels.length + codes[rows[i]];
      let found = seen.get(key);
      if (found === undefined) seen.set(key, (found = firstRows.push(rows[i]) - 1));
      combination[i] = found;
    }
  }
  return { combination, firstRows };
}

/** `check` sees the number of categories before they are sorted, and may refuse it. */
export function cross(columns: readonly Attribute[], rows: Int32Array, check?: (found: number) => void): Crossing {
  const { combination, firstRows } = combinationsOf(columns, rows);
  check?.(firstRows.length);
  const orders = columns.map((column) =>
    listedInOrder(column, [...new Set(firstRows.map((row) => column.levels[column.codes[row]]))]),
  );
  const rank = (row: number, at: number): number => orders[at].indexOf(columns[at].levels[columns[at].codes[row]]);
  const sorted = sort(firstRows, ...columns.map((_, at) => (row: number) => rank(row, at)));
  const place = firstRows.map((row) => sorted.indexOf(row));
  const labels = sorted.map((row) => columns.map(({ codes, levels }) => levels[codes[row]]));
  for (let i = 0; i < combination.length; i++) combination[i] = place[combination[i]];
  return { columns, orders, of: combination, labels, names: labels.map((own) => own.join(" / ")) };
}

/** A name for sentences and legends, where a bare "1" or "yes" would say nothing. */
export const spelledOut = (columns: readonly Attribute[], labels: readonly string[]): string =>
  labels
    .map((label, at) =>
      /^([-\d.,]+|true|false|yes|no)$/i.test(label) ? `${columns[at].column.name} = ${label}` : label,
    )
    .join(" / ");
