import type { Units } from "../../../engine/amounts.ts";
import type { Stack } from "../../../engine/explain/subject.ts";
import { compact, fixed, percent } from "../../../support/format.ts";
import { type Bands, priceTitle } from "../axis.ts";
import { cellOf, type DataTable } from "../DataTable.tsx";

export interface ShareSeries {
  prices: readonly number[];
  labels: readonly string[];
  /** By group and price. */
  shares: number[][];
  /** Drawn as a pale ghost behind, for comparison. */
  before?: number[][];
  /** What the ghost shows, such as "with no rule". */
  beforeName?: string;
  /** Writes prices with their currency, or as changes from a base price. */
  units?: Units;
  /** For each set of customers, the group whose colour it takes, where that is not its own place. */
  colours?: number[];
  /** The largest share that the chart must have room for, so that its scale holds still. */
  peak?: number;
  /** The stacks to outline: where the customer who is being explained stands. */
  marked?: { set: number; prices: number[] };
  /** Called with the place in a stack or a bar that was picked. */
  onExplain?(stack: Stack): void;
}

/** As few digits as tell the prices apart, and the same number for all. */
function priceLabels(prices: readonly number[], cents: boolean): string[] {
  const step = Math.min(...prices.slice(1).map((price, j) => price - prices[j]), prices.at(-1)!);
  const needed = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  if (prices.at(-1)! >= 1e6 || needed > 5)
    return prices.map((price) => compact(price, Math.max(3, Math.ceil(Math.log10(prices.at(-1)! / step)) + 1)));
  const exact = [0, 1, 2].find((digits) =>
    prices.every((price) => Math.abs(price - Number(price.toFixed(digits))) < 1e-6 * step),
  );
  const digits = exact ?? needed + Number(step < 10 && prices.length <= 20);
  return prices.map((price) => fixed(price, cents && digits === 1 ? 2 : digits));
}

export function priceBands({ prices, units }: Pick<ShareSeries, "prices" | "units">): Bands {
  const withCurrency = units?.withCurrency ?? String;
  const labels = units?.multiples
    ? prices.map(units.listed)
    : priceLabels(prices, withCurrency("1") !== "1").map((text) => withCurrency(text));
  return { title: priceTitle(units), labels };
}

export function sharesTable(series: ShareSeries, sets = [...series.labels.keys()]): DataTable {
  const { prices, labels, shares, before, beforeName = "with no rule", units } = series;
  const mixes = sets.map((u) => ({ name: labels[u], mix: shares[u] }));
  if (before) mixes.push(...sets.map((u) => ({ name: `${labels[u]}, ${beforeName}`, mix: before[u] })));
  return {
    columns: ["Price", ...mixes.map(({ name }) => name)],
    rows: prices.map((price, j) => [cellOf(price, units?.listed), ...mixes.map(({ mix }) => cellOf(mix[j], percent))]),
  };
}
