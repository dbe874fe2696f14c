// What a column's values show, whatever its name.
import { deviation, max, median, pairs, sort, sum } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import { PRICE_BAND } from "./words.ts";

type Values = readonly number[];

/** An effect that is this many standard errors from none is no accident. */
export const CLEAR = 2.5;
/** From here it stands out even among all the pairs of columns in a wide file. */
export const STRIKING = 4;
/** Enough rows to see that arithmetic holds. */
const FEW_ROWS = 100;

/** The correlation of units bought with price, in standard errors; negative where demand falls. */
export const priceEffect = (units: Values, prices: Values): number =>
  correlation(units, prices) * Math.sqrt(sum(units, (value, i) => Number(!Number.isNaN(value + prices[i]))));

export const ratios = (top: Values, bottom: Values): number[] =>
  top.map((value, i) => (bottom[i] > 0 ? value / bottom[i] : NaN));

export const typicalRatio = (top: Values, bottom: Values): number => median(ratios(top, bottom)) ?? NaN;

/** Whether a test holds in all but a few of the rows where it can be made, as it must to be the file's design. */
export function byDesign(size: number, test: (i: number) => boolean | undefined, fewest = 20): boolean {
  let [made, failed] = [0, 0];
  for (let i = 0; i < size && failed <= 3 + made / 10; i++) {
    const holds = test(i);
    if (holds !== undefined) [made, failed] = [made + 1, failed + Number(!holds)];
  }
  return made >= Math.max(fewest, size / 5) && failed <= made / 50;
}

/** The neighbouring columns that add up to this one, if any do. */
export function partsOf(total: ColumnSummary, columns: ColumnSummary[]): ColumnSummary[] {
  const row = total.values.findIndex((value) => value > 0);
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= 0.005 * Math.abs(b);
  const others = columns.filter((one) => one !== total && one.numeric && !(one.values[row] > total.values[row]));
  for (let from = 0; from < others.length; from++) {
    for (let to = from, added = 0; to < others.length; to++) {
      added += others[to].values[row] || 0;
      if (to === from || !near(added, total.values[row])) continue;
      const parts = others.slice(from, to + 1);
      const addsUp = (i: number): boolean =>
        near(
          sum(parts, ({ values }) => values[i]),
          total.values[i] || 0,
        );
      if (byDesign(Math.min(FEW_ROWS, total.values.length), addsUp, 5)) return parts;
    }
  }
  return [];
}

/** Whether the price grows in proportion to the column: a slope near 1 between their logarithms. */
export function inProportion(price: Values, column: Values): boolean {
  const [y, x] = [price, column].map((values) => values.map((value) => (value > 0 ? Math.log(value) : NaN)));
  const slope = (correlation(x, y) * deviation(y)!) / deviation(x)!;
  return Math.abs(slope - 1) < 0.3 && correlation(x, y) > 0.4 && priceEffect(y, x) > STRIKING;
}

/** Whether the values are parts of a year: in years, months or days, and commonly the whole of it. */
export function partOfYear(values: Values): boolean {
  const year = [1, 12, 365].find((whole) => Math.abs(max(values)! / whole - 1) < 0.01);
  return year !== undefined && values.filter((value) => value > 0.99 * year).length > values.length / 10;
}

/**
 * Whether a column only restates the price: each of its values has one price, as a test's arm does, or it is named as
 * a band of prices and is one. A plan or a risk class that sets a range of prices says more than the price does.
 */
export function setByPrice({ values, levels, words }: ColumnSummary, prices: Values): boolean {
  if (!levels) return false;
  const rows = sort(
    [...values.keys()].filter((i) => !Number.isNaN(values[i] + prices[i])),
    (i) => prices[i],
  );
  const steps = pairs(rows, (i, j) => ({ cut: values[i] !== values[j], rises: prices[j] > prices[i] }));
  const cuts = steps.filter(({ cut }) => cut);
  const stretches = cuts.length < levels.length && cuts.every(({ rises }) => rises);
  return stretches && (PRICE_BAND.test(words) || steps.every(({ cut, rises }) => cut || !rises));
}

/** Whether a number is the price set against another column, as its change on last year is. */
export function computedFromPrice(column: ColumnSummary, price: ColumnSummary, columns: ColumnSummary[]): boolean {
  if (!column.numeric || Math.abs(correlation(column.values, price.values)) < 0.1) return false;
  const [own, prices] = [column, price].map(({ values }) => values.slice(0, FEW_ROWS));
  const same = (values: Values): boolean => Math.abs(correlation(own, values)) > 0.995;
  return columns.some(({ numeric, values, missingShare }) => {
    if (
      !numeric ||
      missingShare > 0.5 ||
      prices.some((_, i) => values[i] <= 0) ||
      Math.abs(correlation(own, values)) > 0.95
    )
      return false;
    const multiples = ratios(prices, values);
    // A total over the price gives the months billed, but it is the total that was computed.
    const quotients = column.counts ? [] : [multiples, multiples.map((ratio) => 1 / ratio), multiples.map(Math.log)];
    return [...quotients, prices.map((paid, i) => paid - values[i])].some(same);
  });
}

/** Whether the first column could count sales among as many offers as the second counts. */
export const countsWithin = (sales: ColumnSummary, offers: ColumnSummary): boolean =>
  sales !== offers &&
  sales.counts &&
  offers.counts &&
  sales.distinct > 2 &&
  !sales.values.some((sold, i) => sold > offers.values[i]);
