// What columns' values show about one another, whatever their names.
import { deviation, max, median, pairs, sort, sum } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { WORDS } from "./words.ts";

/** An effect of this many standard errors is no accident, and a striking one stands out among all of a file's pairs. */
export const [CLEAR, STRIKING] = [2.5, 4];
/** Enough rows to see that arithmetic holds. */
const FEW_ROWS = 100;

/** A correlation in standard errors. */
export const effect = (y: number[], x: number[]): number =>
  correlation(y, x) * Math.sqrt(sum(y, (value, i) => Number(!Number.isNaN(value + x[i]))));

/** How far demand falls as the price rises, in standard errors. Codes and scales may run either way. */
export function fall({ form, units }: Column, prices: number[] = []): number {
  // An answer that the price all but settles is a plan or a size, not a choice.
  if (form === "codes" && Math.abs(correlation(units, prices)) > 0.85) return 0;
  return form === "codes" || form === "scale" ? Math.abs(effect(units, prices)) : -effect(units, prices);
}

export const ratios = (top: number[], bottom: number[]): number[] =>
  top.map((value, i) => (bottom[i] > 0 ? value / bottom[i] : NaN));
export const typicalRatio = (top: number[], bottom: number[]): number => median(ratios(top, bottom)) ?? NaN;

export const moveTogether = (one: Column, other: Column, least: number): boolean =>
  one !== other && one.numeric && other.numeric && correlation(one.values, other.values) > least;

/** Numbers that move together, and are typically within a factor of 2. */
export const areClose = (one: Column, other: Column, least: number): boolean =>
  moveTogether(one, other, least) && Math.abs(Math.log2(typicalRatio(one.values, other.values))) < 1;

/** Whether a test holds in all but a few of the rows where it can be made, as it must to be the file's design. */
export function byDesign(size: number, test: (i: number) => boolean | undefined): boolean {
  let [made, failed] = [0, 0];
  for (let i = 0; i < size && failed <= 3 + made / 10; i++) {
    const holds = test(i);
    if (holds !== undefined) [made, failed] = [made + 1, failed + Number(!holds)];
  }
  return made >= Math.max(20, size / 5) && failed <= made / 50;
}

/** The neighbouring columns that add up to this one, if any do. */
export function partsOfSum({ values: totals }: Column, columns: Column[]): Column[] {
  const row = totals.findIndex((total) => total > 0);
  const isTotal = (added: number, i: number): boolean => Math.abs(added - totals[i]) <= 0.005 * totals[i];
  const smaller = columns.filter(({ numeric, values }) => numeric && !(values[row] >= totals[row]));
  for (let from = 0; from < smaller.length; from++)
    for (let to = from, added = 0; to < smaller.length && added <= 1.005 * totals[row]; to++) {
      const parts = isTotal((added += smaller[to].values[row] || 0), row) ? smaller.slice(from, to + 1) : [];
      const addUp = (i: number): boolean =>
        isTotal(
          sum(parts, ({ values }) => values[i]),
          i,
        );
      if (parts.length > 1 && byDesign(Math.min(FEW_ROWS, totals.length), addUp)) return parts;
    }
  return [];
}

/** Whether the price grows in proportion to the column: a slope near 1 between their logarithms. */
export function inProportion(price: Column, column: Column): boolean {
  const [y, x] = [price, column].map(({ values }) => values.map((value) => (value > 0 ? Math.log(value) : NaN)));
  const together = correlation(x, y);
  return together > 0.4 && Math.abs((together * deviation(y)!) / deviation(x)! - 1) < 0.3 && effect(y, x) > STRIKING;
}

/** Whether the values are parts of a year: in years, months or days, and commonly the whole of it. */
export function partOfYear({ values }: Column): boolean {
  const year = [1, 12, 365].find((whole) => Math.abs(max(values)! / whole - 1) < 0.01) ?? NaN;
  return values.filter((value) => value > 0.99 * year).length > values.length / 10;
}

/** Whether each value has one price, as a test's arm does, or it is a band of prices and named so. A plan says more. */
export function restatesPrice({ values, levels, says }: Column, prices: number[]): boolean {
  if (!levels) return false;
  const rows = sort(values.keys(), (i) => prices[i]).filter((i) => !Number.isNaN(values[i] + prices[i]));
  const steps = pairs(rows, (i, j) => ({ cut: values[i] !== values[j], rises: prices[j] > prices[i] }));
  const named = says("price", "discount", "change");
  return (
    steps.filter(({ cut }) => cut).length < levels.length &&
    steps.every(({ cut, rises }) => (cut ? rises : named || !rises))
  );
}

/** Whether a number is the price set against another column, as its change on last year is. */
export function computedFromPrice(column: Column, price: Column, columns: Column[]): boolean {
  if (!column.numeric || Math.abs(correlation(column.values, price.values)) < 0.1) return false;
  const [own, prices] = [column, price].map(({ values }) => values.slice(0, FEW_ROWS));
  const alike = (values: number[], least = 0.995): boolean => Math.abs(correlation(own, values)) > least;
  return columns.some(({ numeric, values, missingShare }) => {
    if (!numeric || missingShare > 0.5 || prices.some((_, i) => values[i] <= 0) || alike(values, 0.95)) return false;
    const multiples = ratios(prices, values);
    // A total over the price gives the months billed, but it is the total that was computed.
    const quotients = column.is.counts ? [] : [multiples, multiples.map((ratio) => 1 / ratio), multiples.map(Math.log)];
    return [...quotients, prices.map((paid, i) => paid - values[i])].some((computed) => alike(computed));
  });
}

/** Whether the first column could count sales among as many offers as the second counts. */
export const countsWithin = (sales: Column, offers: Column): boolean =>
  sales !== offers &&
  sales.is.counts &&
  offers.is.counts &&
  sales.distinct > 2 &&
  !offers.currency &&
  !sales.values.some((sold, i) => sold > offers.values[i]);

/** The column that holds the upper end of this one's answers: named as its twin, and hardly ever below it. */
export function upperEnd(lower: Column, columns: Column[]): Column | undefined {
  const stem = ({ words }: Column, end: "lower" | "upper"): string | undefined =>
    WORDS[end].test(words) ? words.replace(WORDS[end], " ").trim() : undefined;
  const own = lower.numeric ? stem(lower, "lower") : undefined;
  const isAbove = ({ values }: Column): boolean =>
    values.filter((value, i) => value < lower.values[i]).length <= values.length / 20;
  return own === undefined
    ? undefined
    : columns.find((upper) => upper.numeric && stem(upper, "upper") === own && isAbove(upper));
}

/** A question such as "Would you pay?" that only those who gave an amount here said yes to. */
export function screenOf({ numeric, values }: Column, columns: Column[]): Column | undefined {
  const given = (): number[] => values.map((value) => Number(numeric ? value > 0 : value >= 0));
  return columns.find(
    ({ form, says, units }) => form === "yes or no" && says("valuation") && correlation(units, given()) > 0.9,
  );
}
