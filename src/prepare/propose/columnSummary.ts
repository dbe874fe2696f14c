import { bisectRight, extent, group, groupSort, mean, sort } from "d3-array";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { correlation } from "../../stats/describe.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { tidy } from "../../support/format.ts";
import { foldLabel } from "../../table/find.ts";
import { spellsNumber } from "../../table/parse/number.ts";
import { isIdOrDate, wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import { byName } from "../crossing.ts";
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
  /** Ids, dates and a survey tool's own records are never proposed. */
  idOrDate: boolean;
  /** The sampled rows, and their numbers or for text a code for each label; NaN where missing. */
  rows: number[];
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
const ROWS_PER_SEGMENT = 30;

const commonestFirst = (same: string[]): number => -same.length;
export const namesOf = (columns: ColumnSummary[]): string[] => columns.map(({ name }) => name);

const SIGNS: Record<string, string> = { USD: "$", US$: "$", EUR: "€", EURO: "€", GBP: "£", JPY: "¥", INR: "₹" };
const CODES = new Set([...Intl.supportedValuesOf("currency"), "RM", "Rs", "Rp", "KSh", "kr", "zł", "Kč"]);
/** Many three-letter codes are also words, such as ALL and TOP, so a name is searched for the commonest only. */
const IN_NAME = /\p{Sc}|(?<![a-z])(usd|euro?|gbp|jpy|inr|chf|cad|aud)(?=s?(?![a-z]))/iu;
const IN_CELL = /([A-Z]{0,3}\p{Sc}|\p{L}+)(?=\.? ?\d)|(?<=\d ?)(\p{Sc}|\p{L}+)/gu;

/** The sign that a currency's code is usually written with, or the code itself; undefined if it is no currency. */
const currencyNamed = (code: string): string | undefined =>
  SIGNS[code.toUpperCase()] ?? (CODES.has(code) || /^[A-Z]{0,3}\p{Sc}$/u.test(code) ? code : undefined);

/** The currency that a good part of these cells carry, or else the one in the column's title. */
function currencyIn(cells: readonly string[], title: string): string | undefined {
  if (WORDS.currency.test(wordsOf(title))) return new Set(cells).size === 1 ? currencyNamed(cells[0]) : undefined;
  const found = cells.flatMap((cell) => cell.slice(0, 80).match(IN_CELL)?.map(currencyNamed).find(Boolean) ?? []);
  if (found.length > cells.length / 5) return groupSort(found, commonestFirst, String)[0];
  return currencyNamed(IN_NAME.exec(title)?.[0].toUpperCase() ?? "");
}

export function summariseColumn(table: Table, column: Column, rows: number[]): ColumnSummary {
  const filled = rows.filter((row) => !column.missing(row));
  const cells = evenlySpread(filled.length, CELLS_PARSED).map((at) => column.cell(filled[at]).trim());
  const plain = column.type() === "text" ? cells.filter(spellsNumber).length : 0;
  // Text that is all digits, or that the user declared, is codes.
  const numeric = column.type() === "number" || (!column.declared && plain > cells.length / 2 && plain < cells.length);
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
  const words = wordsOf(title);
  return {
    column,
    name: column.name,
    words,
    says: (...kinds) => kinds.some((kind) => WORDS[kind].test(words)),
    numeric,
    counts: low >= 0 && present.every(Number.isInteger),
    idOrDate: isIdOrDate(table, column),
    rows,
    values,
    low,
    high,
    distinct,
    missingShare: 1 - present.length / values.length,
    currency: currencyIn(cells, title),
    levels: levels && levels.length <= FEW_LEVELS ? levels.toSorted(byName) : undefined,
    thirds: numeric && distinct > 2 ? defaultCuts(table, column) : undefined,
    examples: (levels ? groupSort(cells, commonestFirst, String) : [...new Set(cells)])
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
    const longer = levels.filter((other) => /^\p{L}{2,}$/u.test(other) && foldLabel(other[0]) === foldLabel(level));
    return longer.length === 1 && says("gender") ? [[level, longer[0]]] : [];
  });
  return { column: name, ...(rename.length > 0 && { rename }) };
}

/** Whether a column is named as an ordinary fact about a customer, and is one that a fit or a table can use. */
export const isOrdinaryFact = (one: ColumnSummary): boolean =>
  one.says("fact", "place") &&
  !one.says("long", "later", "price", "discount", "cost", "valuation", "gender", "protected") &&
  one.distinct > 1 &&
  one.missingShare <= 0.5 &&
  (one.numeric ? one.column.type() === "number" : one.distinct <= 25);

/** The share of the variation in `values` that the means of a column's labels or bands explain, and how many those are. */
export function explained(one: ColumnSummary, values: number[]): { share: number; size: number } {
  const { cuts } = categoryOf(one);
  const labels = one.values.map((value) => (cuts && !Number.isNaN(value) ? bisectRight(cuts, value) : value));
  const segments = group(labels.keys(), (i) => labels[i]);
  const means = new Map([...segments].map(([label, rows]) => [label, mean(rows, (i) => values[i]) ?? NaN]));
  const predicted = labels.map((label) => means.get(label)!);
  return { share: correlation(predicted, values) ** 2, size: segments.size };
}

/** Of the columns that a seller knows, the one or two that say most about these answers of the sampled rows. */
export function rateTable(known: ColumnSummary[], answers: number[][]): CategoryColumn[] | undefined {
  const splits = known.map((one) => {
    const found = answers.map((own) => explained(one, own));
    // The χ² for each term, so that many labels are no advantage.
    const effect = mean(found, ({ share, size }) => (share * one.rows.length) / Math.max(1, size - 1)) ?? 0;
    return { ...one, effect, size: found[0].size };
  });
  const [first, ...rest] = sort(splits, ({ effect }) => -effect);
  const roomy = rest.filter(({ rows, size }) => size * first.size * ROWS_PER_SEGMENT <= rows.length);
  const second = roomy.find(({ effect, values }) => effect >= 4 && Math.abs(correlation(values, first.values)) < 0.8);
  return first && (second ? [first, second] : [first]).map(categoryOf);
}
