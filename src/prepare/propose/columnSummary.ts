import { extent, greatest, groups, groupSort } from "d3-array";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { tidy } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import { spellsNumber } from "../../table/parse/number.ts";
import { isIdOrDate, wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import { parseBrackets } from "../demand/brackets.ts";
import { defaultCuts } from "../rows/bands.ts";
import { type Word, WORDS } from "./words.ts";

/** A first look at a column, from a sample of its rows. */
export interface ColumnSummary {
  column: Column;
  name: string;
  /** The question where there is one, else the name, as lower-case words. */
  words: string;
  /** Whether those hold any of these kinds of word. */
  says(...kinds: Word[]): boolean;
  /** Whether most of its values are numbers, though some may be text such as "Exempt". */
  numeric: boolean;
  /** Whether those are all whole, and none is negative. */
  counts: boolean;
  /** Whether some of its values are brackets, such as "$2-$4", and most are brackets or numbers. */
  bracketed: boolean;
  /** Ids, dates and a survey tool's own records are never proposed. */
  idOrDate: boolean;
  /** The sampled rows. */
  rows: number[];
  /** Their numbers, or for text a code for each label; NaN where missing. */
  values: number[];
  /** The least and the greatest number; NaN for text. */
  low: number;
  high: number;
  distinct: number;
  missingShare: number;
  /** The currency that its cells or its name carry. */
  currency?: string;
  /** All its labels, where it has few. */
  levels?: string[];
  /** For a number, round values that cut it into thirds. */
  thirds?: number[];
  /** A few of its values, as typed; of few, the commonest. */
  examples: string[];
}

const FEW_LEVELS = 40;
const CELLS_PARSED = 200;
const EXAMPLES = 4;

export const byLabel = new Intl.Collator("en", { numeric: true }).compare;

const SIGNS: Record<string, string> = { USD: "$", US$: "$", EUR: "€", EURO: "€", GBP: "£", JPY: "¥", INR: "₹" };
const CODES = new Set([...Intl.supportedValuesOf("currency"), "RM", "Rs", "Rp", "KSh", "kr", "zł", "Kč"]);
/** Many three-letter codes are also words, such as ALL and TOP, so a name is searched for the commonest only. */
const CODE_IN_NAME = /(?<![a-z])(usd|euro?|gbp|jpy|inr|chf|cad|aud)s?(?![a-z])/i;

/** The sign that a currency's code is usually written with, or the code itself; undefined if it is no currency. */
export const currencyNamed = (code: string): string | undefined =>
  SIGNS[code.toUpperCase()] ?? (CODES.has(code) || /^[A-Z]{0,3}\p{Sc}$/u.test(code) ? code : undefined);

/** The currency that a good part of these cells carry, or else the one in the column's title. */
function currencyIn(cells: readonly string[], title: string): string | undefined {
  const found = cells.flatMap((cell) => {
    const marks = [...cell.slice(0, 80).matchAll(/([A-Z]{0,3}\p{Sc}|\p{L}+)\.? ?(?=\d)|(?<=\d) ?(\p{Sc}|\p{L}+)/gu)];
    return marks.map(([, before, after]) => currencyNamed(before ?? after)).find(Boolean) ?? [];
  });
  if (found.length > cells.length / 5) return greatest(groups(found, String), ([, { length }]) => length)![0];
  return /\p{Sc}/u.exec(title)?.[0] ?? currencyNamed(CODE_IN_NAME.exec(title)?.[1].toUpperCase() ?? "");
}

export function summariseColumn(table: Table, column: Column, rows: number[]): ColumnSummary {
  const filled = rows.filter((row) => !column.missing(row));
  const cells = evenlySpread(filled.length, CELLS_PARSED).map((at) => column.cell(filled[at]).trim());
  const plain = column.type() === "text" ? cells.filter(spellsNumber).length : 0;
  // Text that is all digits, or that the user declared, is codes.
  const numeric = column.type() === "number" || (!column.declared && plain > cells.length / 2 && plain < cells.length);
  const brackets = parseBrackets(cells, table.dialect.decimal).filter((bracket) => bracket !== undefined);
  const codes = new Map<string, number>();
  const codeOf = (cell: string): number => codes.get(cell) ?? codes.set(cell, codes.size).size - 1;
  const values = rows.map((row) =>
    numeric ? column.numbers()[row] : column.missing(row) ? NaN : codeOf(column.cell(row).trim().toLowerCase()),
  );
  const present = values.filter((value) => !Number.isNaN(value));
  const [low = NaN, high = NaN] = numeric ? extent(present) : [];
  const distinct = new Set(present).size;
  const levels = distinct <= FEW_LEVELS ? column.labels().levels : undefined;
  const title = column.question ?? column.name;
  const currency = currencyIn(cells, title);
  const words = wordsOf(title);
  return {
    column,
    name: column.name,
    words,
    says: (...kinds) => kinds.some((kind) => WORDS[kind].test(words)),
    numeric,
    counts: low >= 0 && present.every(Number.isInteger),
    // “Offer1” and “Plan 2” spell one number each, but no amount.
    bracketed:
      (currency ? brackets.length > 0 : brackets.some(([from, to]) => from < to)) &&
      (numeric || plain + brackets.length > cells.length / 2),
    idOrDate: isIdOrDate(table, column),
    rows,
    values,
    low,
    high,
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

/** A number with many values is cut into thirds. `F` beside `Female` is one group, and `female` says what its 1 means. */
export function categoryOf({ name, words, says, distinct, levels = [], thirds }: ColumnSummary): CategoryColumn {
  if (thirds && distinct > 8) return { column: name, cuts: thirds };
  const rename = levels.flatMap((level): [string, string][] => {
    if (/^(fe)?male$/.test(words) && /^[01]$/.test(level))
      return [[level, (level === "1") === (words === "female") ? "female" : "male"]];
    const longer = levels.filter(
      (other) => /^\p{L}{2,}$/u.test(other) && /^\p{L}$/u.test(level) && foldLabel(other).startsWith(foldLabel(level)),
    );
    return longer.length === 1 && says("gender") ? [[level, longer[0]]] : [];
  });
  return { column: name, ...(rename.length > 0 && { rename }) };
}
