import { listQuoted, quoted } from "../support/format.ts";
import { type Refusal, refusal } from "../support/refusal.ts";
import { findColumn, foldLabel } from "./find.ts";
import { parseFormula } from "./formula.ts";
import type { Column, Labels, Table } from "./table.ts";

/** A number for each row, read from one column; NaN where the row has none. */
export interface Variable {
  column: Column;
  numeric: boolean;
  at(row: number): number;
  /** What `at` gives for every row, which is far quicker to pass over. A copy with another `at` must drop it. */
  values?: Float64Array;
}

/** constant + Σ coefficient × variable. Typed formulas and fitted models both end as these. */
export interface Predictor {
  constant: number;
  terms: { coefficient: number; variable: Variable }[];
}

export function numberVariable(column: Column): Variable {
  const values = column.numbers();
  return { column, numeric: true, at: (row) => values[row] };
}

const MOST_DATES_AS_LABELS = 12;

/** Whether a column enters a regression as one number. Dates do, in years, unless they are only a few occasions. */
export function entersAsNumber(column: Column): boolean {
  if (column.type() !== "date") return column.type() === "number";
  const seen = new Set<number>();
  const most = column.declared ? 0 : MOST_DATES_AS_LABELS;
  return column.numbers().some((years) => !Number.isNaN(years) && seen.add(years).size > most);
}

/** The column, which is to be read as money or as a count. */
export function ofAmounts(column: Column): Column {
  if (column.type() !== "date") return column;
  throw datesAsAmounts(column);
}

export const datesAsAmounts = ({ name }: Column, example?: string): Refusal =>
  refusal(
    "bad-column",
    `The column ${quoted(name)} is needed as numbers, but it holds dates${example ? `, such as ${quoted(example)}` : ""}.`,
    "Choose another column. If a spreadsheet turned its numbers into dates, export them again as text.",
  );

/** The label of a blank feature. It is a spelling of missing, so no other label is the same. */
export const BLANK = "(blank)";

/** The column's labels or bands, with its blanks as a last label of their own. */
export function labelsWithBlank(column: Column, labels = column.labels()): Labels {
  const isBlank = (code: number, row: number): boolean => code < 0 && column.missing(row);
  if (!labels.codes.some(isBlank)) return labels;
  const codes = labels.codes.map((code, row) => (isBlank(code, row) ? labels.levels.length : code));
  return { ...labels, codes, levels: [...labels.levels, BLANK] };
}

/** `rowFor` may read a column from another row, which is how a customer is imagined in another group. */
export function predict({ constant, terms }: Predictor, row: number, rowFor?: (column: Column) => number): number {
  let value = constant;
  for (const { coefficient, variable } of terms)
    value += coefficient * variable.at(rowFor ? rowFor(variable.column) : row);
  return value;
}

/** What `predict` gives for each row of a table. */
export function predictAll({ constant, terms }: Predictor, rowCount: number): Float64Array {
  const totals = new Float64Array(rowCount).fill(constant);
  for (const { coefficient, variable } of terms) {
    const values = variable.values ?? totals.map((_, row) => variable.at(row));
    for (let row = 0; row < rowCount; row++) totals[row] += coefficient * values[row];
  }
  return totals;
}

const hasColumn = (table: Table, name: string): boolean =>
  table.columns.some((column) => foldLabel(column.name) === foldLabel(name));

/** A formula over the table's columns. A column's bare name is a formula too, whatever characters it holds. */
export function bindFormula(table: Table, text: string): Predictor {
  const bare = Number.isNaN(Number(text)) && hasColumn(table, text);
  const { constant, terms } = bare ? { constant: 0, terms: [{ reference: text, coefficient: 1 }] } : parseFormula(text);
  return {
    constant,
    terms: terms.map(({ reference, coefficient }) => ({ coefficient, variable: bind(table, reference) })),
  };
}

function bind(table: Table, reference: string): Variable {
  const split = reference.indexOf("=");
  if (split < 0 || hasColumn(table, reference)) {
    const column = ofAmounts(findColumn(table, reference));
    return { ...numberVariable(column), values: column.numbers() };
  }
  const column = findColumn(table, reference.slice(0, split));
  const [{ codes }, level] = [column.labels(), findLevel(column, reference.slice(split + 1))];
  return { column, numeric: false, at: (row) => (codes[row] < 0 ? NaN : Number(codes[row] === level)) };
}

export function findLevel(column: Column, label: string): number {
  const { levels } = column.labels();
  let level = levels.findIndex((known) => foldLabel(known) === foldLabel(label));
  if (level < 0 && label.trim() !== "") level = levels.findIndex((known) => Number(known) === Number(label));
  if (level >= 0) return level;
  throw refusal(
    "bad-formula",
    `The column ${quoted(column.name)} never holds ${quoted(label.trim())}.`,
    `Its values are ${listQuoted(levels, 10)}.`,
  );
}
