import { groupSort } from "d3-array";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { tidy } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { spellsNumber } from "../../table/parse/number.ts";
import { isIdOrDate, wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import { parseBrackets } from "../demand/brackets.ts";
import { defaultCuts } from "../rows/bands.ts";
import { currencyIn } from "./currency.ts";

/** A first look at a column, from a sample of its rows. */
export interface ColumnSummary {
  column: Column;
  /** The question where there is one, else the name, as lower-case words. */
  words: string;
  /** Whether most of its values are numbers, though some may be text such as "Exempt". */
  numeric: boolean;
  /** Whether some of its values are brackets, such as "$2-$4", and most are brackets or numbers. */
  bracketed: boolean;
  /** Whether its values are whole numbers from 0. */
  counts: boolean;
  idOrDate: boolean;
  /** The sampled rows. */
  rows: number[];
  /** Their numbers, or for text a code for each label; NaN where missing. */
  values: number[];
  distinct: number;
  missingShare: number;
  /** The currency that its cells or its name carry. */
  currency?: string;
  levels?: string[];
  thirds?: number[];
  /** A few of its values, as typed; of few, the commonest. */
  examples: string[];
}

const FEW_LEVELS = 40;
const CELLS_PARSED = 200;
const EXAMPLES = 4;

export const byLabel = new Intl.Collator("en", { numeric: true }).compare;

export function summarise(table: Table, column: Column, rows: number[]): ColumnSummary {
  const filled = rows.filter((row) => !column.missing(row));
  const cells = evenlySpread(filled.length, CELLS_PARSED).map((at) => column.cell(filled[at]).trim());
  const text = column.type() === "text";
  const plain = text ? cells.filter(spellsNumber).length : 0;
  // Text that is all digits, or that the user declared, is codes.
  const numeric = column.type() === "number" || (!column.declared && plain > cells.length / 2 && plain < cells.length);
  const brackets = parseBrackets(cells, table.dialect.decimal).filter((bracket) => bracket !== undefined);
  const codes = new Map<string, number>();
  const codeOf = (cell: string): number => codes.get(cell) ?? codes.set(cell, codes.size).size - 1;
  const values = rows.map((row) =>
    numeric ? column.numbers()[row] : column.missing(row) ? NaN : codeOf(column.cell(row).trim().toLowerCase()),
  );
  const present = values.filter((value) => !Number.isNaN(value));
  const distinct = new Set(present).size;
  const levels = distinct <= FEW_LEVELS ? column.labels().levels : undefined;
  const title = column.question ?? column.name;
  const currency = currencyIn(cells, title);
  return {
    column,
    words: wordsOf(title),
    numeric,
    // “Offer1” and “Plan 2” spell one number each, but no amount.
    bracketed:
      (currency ? brackets.length > 0 : brackets.some(([low, high]) => low < high)) &&
      (numeric || plain + brackets.length > cells.length / 2),
    counts: numeric && present.every((value) => value >= 0 && Number.isInteger(value)),
    idOrDate: isIdOrDate(table, column),
    rows,
    values,
    distinct,
    missingShare: 1 - present.length / values.length,
    currency,
    levels: levels && levels.length <= FEW_LEVELS ? levels.toSorted(byLabel) : undefined,
    thirds: numeric && distinct > 2 ? defaultCuts(table, column) : undefined,
    examples: (levels ? groupSort(cells, ({ length }) => -length, String) : [...new Set(cells)])
      .slice(0, EXAMPLES)
      .map((cell) => (/^-?\d+\.\d{7,}$/.test(cell) ? String(tidy(Number(cell), 6)) : cell.slice(0, 40))),
  };
}

export async function summariseColumns(table: Table, rows: number[], checkpoint: Checkpoint): Promise<ColumnSummary[]> {
  const summaries: ColumnSummary[] = [];
  for (const column of table.columns) {
    await checkpoint({ stage: "preparing", done: summaries.length / table.columns.length });
    summaries.push(summarise(table, column, rows));
  }
  return summaries;
}

export const namesOf = (summaries: ColumnSummary[]): string[] => summaries.map(({ column }) => column.name);
