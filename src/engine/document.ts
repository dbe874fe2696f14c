/** What a feature has to say, as plain data. The page, the report and the terminal each have one function that shows it. */

export type TextCell = string | { value: number; text: string };

export interface TextTable {
  label: string;
  columns: string[];
  rows: TextCell[][];
  /** The row to set apart. */
  marked?: number;
}

/** A paragraph, a list, a table, a verdict that stands out, or fine print. One that is absent or empty is passed over. */
export type Part = string | string[] | TextTable | { verdict: string } | { fine: string } | false | undefined;

export const cell = (value: number | undefined, write: (value: number) => string): TextCell =>
  value === undefined ? "–" : { value, text: write(value) };

export type Column<Row> = [title: string, cellOf: (row: Row, at: number) => TextCell];

/** A table from its columns. A column that is `false` is left out. */
export function tableOf<Row>(label: string, rows: readonly Row[], wanted: (Column<Row> | false)[]): TextTable {
  const columns = wanted.filter((column) => column !== false);
  return {
    label,
    columns: columns.map(([title]) => title),
    rows: rows.map((row, at) => columns.map(([, cellOf]) => cellOf(row, at))),
  };
}

/** Those of some sentences that apply, as one paragraph. */
export const paragraph = (...sentences: (string | false | undefined)[]): string => sentences.filter(Boolean).join(" ");
