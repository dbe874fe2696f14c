// What kind of thing a column holds, judged by its name and its values. Imported as `is`.
import { max, min } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import { foldLabel } from "../../table/find.ts";
import { wordsOf } from "../../table/profile.ts";
import { deniesUnknown, isYesNo, readOutcome, saysYes } from "../rows/outcomeColumn.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import { typicalRatio } from "./proofs.ts";
import * as named from "./words.ts";

/** The steps of a rating, such as 1 to 5 or 0 to 10, rather than amounts. */
export function rating({ numeric, levels = [], currency }: ColumnSummary): boolean {
  const steps = levels.map(Number);
  const top = steps.at(-1)!;
  return (
    numeric &&
    currency === undefined &&
    steps.length > 2 &&
    steps.every((step) => Number.isInteger(step) && step >= 0 && step <= 10) &&
    steps.length >= top - steps[0] &&
    (steps[0] <= 2 || top === 5 || top === 7)
  );
}

export const ticks = ({ levels, missingShare }: ColumnSummary): boolean =>
  levels?.length === 1 && missingShare > 0 && (saysYes(levels[0]) === true || /^[x✓✔]$/i.test(levels[0]));

export const amount = (one: ColumnSummary): boolean =>
  one.numeric &&
  one.missingShare < 0.8 &&
  (one.distinct > 2 || one.values.some((value) => value > 2 || value % 1 > 0)) &&
  // "How would you rate our prices?" is answered from 1 to 5, and so may `price` be, but only that is money.
  !(rating(one) && one.words.split(" ").length > 2);

/** Amounts or brackets that could be what a customer is asked, or is willing, to pay. */
export function money(one: ColumnSummary): boolean {
  const { words, bracketed, currency, examples } = one;
  if (named.PERSONAL_MONEY.test(words) || !(bracketed || amount(one))) return false;
  const texts = [words, ...examples.map((cell) => wordsOf(cell.replace(/\d/g, " ")))];
  return currency !== undefined || named.PRICE.test(words) || !texts.some((text) => named.MEASURE.test(text));
}

export const price = (one: ColumnSummary): boolean =>
  one.numeric && money(one) && !named.NOT_AN_AMOUNT.test(one.words) && !named.DISCOUNT.test(one.words);

export const discount = ({ words, numeric, values, distinct }: ColumnSummary): boolean =>
  numeric &&
  named.DISCOUNT.test(words) &&
  !/price|code/.test(words) &&
  (distinct > 2 || values.some((value) => value !== 0 && Math.abs(value) !== 1 && !Number.isNaN(value)));

/** A discount in money, as opposed to a share or a percentage. */
export const moneyOff = ({ words, values, currency }: ColumnSummary): boolean =>
  currency !== undefined || /amount|amt|value/.test(words) || values.some((value) => Math.abs(value) > 100);

/** Numbers that move together at least this closely, and are typically within this factor of each other. */
export function near(one: ColumnSummary, other: ColumnSummary, together: number, factor = 2): boolean {
  if (one === other || !one.numeric || !other.numeric || correlation(one.values, other.values) <= together)
    return false;
  return factor === Infinity || Math.abs(Math.log(typicalRatio(one.values, other.values))) < Math.log(factor);
}

/** Two names that differ only in their year, of which this one's is the earlier. */
export function earlier(one: ColumnSummary, other: ColumnSummary): boolean {
  const year = /(?<!\d)(19|20)\d\d(?!\d)/;
  return one.words < other.words && one.words.replace(year, "") === other.words.replace(year, "");
}

/** A part of a whole, from 0 to 1 or in percent. */
export const share = ({ numeric, values, words, distinct }: ColumnSummary): boolean =>
  numeric &&
  distinct > 2 &&
  min(values)! >= 0 &&
  max(values)! <= (/pct|perc|share|prop/.test(words) || values.some((value) => value % 1 > 0) ? 100 : 1);

export const gender = ({ words, levels = [] }: ColumnSummary): boolean =>
  named.GENDER.test(words) ||
  [named.WOMAN, named.MAN].every((pattern) => levels.some((level) => pattern.test(foldLabel(level))));

export const protectedByLaw = (one: ColumnSummary): boolean =>
  gender(one) ||
  named.PROTECTED.test(one.words) ||
  (named.PEOPLE.test(one.words) && (share(one) || !one.words.includes(" ")));

/** The column that holds the upper end of this one's answers: named as its twin, and hardly ever below it. */
export function upperEnd(lower: ColumnSummary, columns: ColumnSummary[]): ColumnSummary | undefined {
  const stem = (words: string, end: RegExp): string => words.replace(end, " ").trim();
  if (!lower.numeric || !named.LOWER.test(lower.words)) return undefined;
  return columns.find(
    ({ words, numeric, values }) =>
      numeric &&
      named.UPPER.test(words) &&
      stem(words, named.UPPER) === stem(lower.words, named.LOWER) &&
      values.filter((value, i) => value < lower.values[i]).length <= values.length / 20,
  );
}

/** A question such as "Would you pay?" that only those who gave an amount here said yes to. */
export function screenOf(
  { rows, numeric, values, column: own }: ColumnSummary,
  columns: ColumnSummary[],
): ColumnSummary | undefined {
  return columns.find(({ column, words, levels }) => {
    if (!levels || !named.VALUATION.test(words) || !isYesNo(column) || deniesUnknown(column)) return false;
    const given = rows.map((row, i) => Number(numeric ? values[i] > 0 : !own.missing(row)));
    return correlation(rows.map(readOutcome(column, "logistic").variable.at), given) > 0.9;
  });
}
