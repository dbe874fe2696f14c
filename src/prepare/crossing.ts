import type { Attribute } from "./rows/groups.ts";

/** Customers sorted into one category for each combination of labels that is present. */
export interface Crossing {
  columns: readonly Attribute[];
  /** Each customer's category. */
  of: Int32Array;
  /** Each category's label in each column, and those joined into a name such as "city / under 7". */
  labels: string[][];
  names: string[];
}

const byName = new Intl.Collator("en", { numeric: true }).compare;

/** `check` sees the number of categories before they are sorted, and may refuse it. */
export function cross(columns: readonly Attribute[], rows: Int32Array, check: (found: number) => void): Crossing {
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
  check(firstRows.length);
  // Bands go in their own order, which is not that of their names.
  const sortKey = (row: number): string =>
    columns.map(({ codes, levels, banded }) => (banded ? codes[row] : levels[codes[row]])).join(" / ");
  const sorted = firstRows.toSorted((a, b) => byName(sortKey(a), sortKey(b)));
  const place = firstRows.map((row) => sorted.indexOf(row));
  const labels = sorted.map((row) => columns.map(({ codes, levels }) => levels[codes[row]]));
  for (let i = 0; i < combination.length; i++) combination[i] = place[combination[i]];
  return { columns, of: combination, labels, names: labels.map((own) => own.join(" / ")) };
}

/** A name for sentences and legends, where a bare "1" or "yes" would say nothing. */
export const spelledOut = (columns: readonly Attribute[], labels: readonly string[]): string =>
  labels
    .map((label, at) =>
      /^([-\d.,]+|true|false|yes|no)$/i.test(label) ? `${columns[at].column.name} = ${label}` : label,
    )
    .join(" / ");
