import { type Model, SMALLEST_COEFFICIENT } from "./highs.ts";

/** Pairs of an index and a coefficient. */
export type Entries = [index: number, coefficient: number][];

/** The index of a column that is not in the program. Its coefficients are ignored. */
export const ABSENT = -1;

/** Where a family of constraints writes itself. Each call returns the new index. */
export interface Program {
  column(name: string, cost: number, lower: number, upper: number): number;
  row(name: string, lower: number, upper: number, columns: Entries): number;
}

/** A row or a column. */
interface Line {
  lower: number;
  upper: number;
  entries: Entries;
}

/** Collects columns and rows, and hands them to a HiGHS model in one call each. */
export class ModelWriter implements Program {
  #columns: (Line & { cost: number })[] = [];
  #rows: Line[] = [];
  readonly #flushed = { columns: 0, rows: 0 };

  get hasNewColumns(): boolean {
    return this.#columns.length > 0;
  }

  column(_name: string, cost: number, lower: number, upper: number, entries: Entries = []): number {
    const column = this.#flushed.columns + this.#columns.push({ cost, lower, upper, entries }) - 1;
    // Columns are flushed first, so a row that is not yet in the model carries the coefficient.
    for (const [row, coefficient] of entries)
      if (row >= this.#flushed.rows) this.#rows[row - this.#flushed.rows].entries.push([column, coefficient]);
    return column;
  }

  row(_name: string, lower: number, upper: number, entries: Entries): number {
    return this.#flushed.rows + this.#rows.push({ lower, upper, entries }) - 1;
  }

  flush(model: Model): void {
    const [columns, rows, flushed] = [this.#columns, this.#rows, this.#flushed];
    const cost = new Float64Array(columns.map((column) => column.cost));
    model.addCols({ cost, ...packed(columns, "csc", flushed.rows, columns.length) });
    flushed.columns += columns.length;
    if (rows.length > 0) model.addRows(packed(rows, "csr", rows.length, flushed.columns));
    flushed.rows += rows.length;
    [this.#columns, this.#rows] = [[], []];
  }
}

type Packed = Parameters<Model["addRows"]>[0];

function packed(lines: Line[], format: "csc" | "csr", numRows: number, numCols: number): Packed {
  const [starts, indices, values]: number[][] = [[0], [], []];
  const end = format === "csc" ? numRows : numCols;
  for (const { entries } of lines) {
    for (const [index, coefficient] of entries) {
      if (index === ABSENT || index >= end || Math.abs(coefficient) <= SMALLEST_COEFFICIENT) continue;
      indices.push(index);
      values.push(coefficient);
    }
    starts.push(indices.length);
  }
  const arrays = { starts: new Int32Array(starts), indices: new Int32Array(indices), values: new Float64Array(values) };
  const [lower, upper] = (["lower", "upper"] as const).map((end) => new Float64Array(lines.map((line) => line[end])));
  return { lower, upper, matrix: { format, numRows, numCols, ...arrays } };
}
