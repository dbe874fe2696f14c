import { groupSort } from "d3-array";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { tidy } from "../../support/format.ts";
import { spellsNumber } from "../../table/parse/number.ts";
import { isIdOrDate, wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import { parseBrackets } from "../demand/brackets.ts";
import { defaultCuts } from "../rows/bands.ts";
import { currencyIn } from "./currency.ts";
import { type Kinds, kindsOf, type SampledColumn } from "./kinds.ts";
import { type Word, WORDS } from "./words.ts";

export type ColumnSummary = SampledColumn & Kinds;

const FEW_LEVELS = 40;
const CELLS_PARSED = 200;
const EXAMPLES = 4;

export const byLabel = new Intl.Collator("en", { numeric: true }).compare;

export function summariseColumn(table: Table, column: Column, rows: number[]): ColumnSummary {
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
  const words = wordsOf(title);
  const said = new Set(Object.keys(WORDS).filter((kind) => WORDS[kind as Word].test(words)));
  const look: SampledColumn = {
    column,
    name: column.name,
    words,
    says: (...kinds) => kinds.some((kind) => said.has(kind)),
    numeric,
    // “Offer1” and “Plan 2” spell one number each, but no amount.
    bracketed:
      (currency ? brackets.length > 0 : brackets.some(([low, high]) => low < high)) &&
      (numeric || plain + brackets.length > cells.length / 2),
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
  return { ...look, ...kindsOf(look) };
}

export const columnNames = (summaries: ColumnSummary[]): string[] => summaries.map(({ name }) => name);
