import { sum } from "d3-array";
import { bestPrice } from "./bestPrice.ts";
import { chargeAt, type Levels, type Market, unitsAt } from "./market.ts";
import { offersTo, type Policy } from "./policy.ts";

/** A price may pass a bound by this share of it, so that 110 is not below 1.1 × 100. */
export const BOUND_TOLERANCE = 1e-9;

/** At a decoy, a customer buys less than this share of what they buy at their own best price. Exactly a tenth is none. */
export const DECOY_SHARE = 0.1 * (1 - 1e-9);

/** Each customer's lowest and highest price, in money. The arrays go by the table's rows. */
export interface Bounds {
  min?: Float64Array;
  max?: Float64Array;
}

export const isBelow = (charge: number, min: number): boolean => charge < min - BOUND_TOLERANCE * Math.abs(min);
export const isAbove = (charge: number, max: number): boolean => charge > max + BOUND_TOLERANCE * Math.abs(max);

export function levelsWithin(market: Pick<Market, "rows" | "prices" | "base">, { min, max }: Bounds): Levels {
  const { rows, prices } = market;
  const [from, to] = [new Uint8Array(rows.length), new Uint8Array(rows.length).fill(prices.length)];
  /** By bisection, how many of the lowest prices pass a test against a row's bound. */
  const passing = (row: number, test: typeof isBelow, bound: number, wanted: boolean): number => {
    let low = 0;
    for (let high = prices.length; low < high;) {
      const middle = (low + high) >> 1;
      if (test(chargeAt(market, row, prices[middle]), bound) === wanted) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  for (let i = 0; i < rows.length; i++) {
    if (min) from[i] = passing(rows[i], isBelow, min[rows[i]], true);
    if (max) to[i] = passing(rows[i], isAbove, max[rows[i]], false);
  }
  return { from, to };
}

/** The levels of each of `count` sets: those that all its members may have. */
export function sharedLevels({ from, to }: Levels, setOf: ArrayLike<number>, count: number): Levels {
  const shared = { from: new Uint8Array(count), to: new Uint8Array(count).fill(255) };
  for (let i = 0; i < from.length; i++) {
    const set = setOf[i];
    if (from[i] > shared.from[set]) shared.from[set] = from[i];
    if (to[i] < shared.to[set]) shared.to[set] = to[i];
  }
  return shared;
}

/**
 * The market with its guardrails. `levels` goes by customer, or under a rate table by segment, and must leave each
 * of them a price. The profit table is shared, not copied.
 */
export function guarded(market: Market, levels: Levels | undefined, noDecoys: boolean): Market {
  if (!levels && !noDecoys) return market;
  const { pooled, profit, prices, weight } = market;
  const size = prices.length;
  const allowedProfit = profit.slice();
  const [earned, sold] = [new Float64Array(size), new Float64Array(size)];
  for (let start = 0, end = 1; start < weight.length; start = end++) {
    while (pooled && pooled.segment[end] === pooled.segment[start]) end++;
    const unit = pooled ? pooled.segment[start] : start;
    const from = levels ? levels.from[unit] : 0;
    const to = levels ? levels.to[unit] : size;
    let fewest = 0;
    if (noDecoys) {
      for (let j = from; j < to; j++) {
        earned[j] = sold[j] = 0;
        for (let i = start; i < end; i++) {
          const customers = pooled ? weight[i] : 1;
          earned[j] += customers * profit[i * size + j];
          sold[j] += customers * unitsAt(market, i, j);
        }
      }
      fewest = DECOY_SHARE * sold[from + bestPrice(earned, from, to - from)];
    }
    for (let j = 0; j < size; j++)
      if (j < from || j >= to || sold[j] < fewest)
        for (let i = start; i < end; i++) allowedProfit[i * size + j] = -Infinity;
  }
  return { ...market, guardrails: { allowedProfit, levels, noDecoys } };
}

/** The table that prices are chosen by: profit, and −∞ where a guardrail forbids the price. */
export const allowedProfitOf = ({ guardrails, profit }: Market): Float64Array => guardrails?.allowedProfit ?? profit;

export const isAllowed = (market: Market, customer: number, j: number): boolean =>
  allowedProfitOf(market)[customer * market.prices.length + j] > -Infinity;

/** The indices of the listed prices that are within everyone's bounds. */
export function commonLevels({ guardrails, prices }: Market): number[] {
  const levels = guardrails?.levels;
  const shared = levels && sharedLevels(levels, new Uint8Array(levels.from.length), 1);
  return [...prices.keys()].filter((j) => !shared || (j >= shared.from[0] && j < shared.to[0]));
}

/** Whether a policy without a rate table offers anyone a decoy. It needs no second table of profits, as `guarded` does. */
export function offersDecoy(market: Market, { best }: { best: Uint8Array }, policy: Policy): boolean {
  const [size, { choice }] = [market.prices.length, policy];
  const isDecoy = (i: number, j: number): boolean => unitsAt(market, i, j) < DECOY_SHARE * unitsAt(market, i, best[i]);
  for (let i = 0; i < choice.length; i++) {
    if (choice[i] === best[i]) continue;
    if (choice[i] < size ? isDecoy(i, choice[i]) : offersTo(policy, i, size).some(({ index }) => isDecoy(i, index)))
      return true;
  }
  return false;
}

/** The weight of the customers whom a policy offers a price that the market's guardrails forbid. */
export function forbiddenOffers(market: Market, policy: Policy): number {
  if (!market.guardrails) return 0;
  const [size, { choice }, { weight }] = [market.prices.length, policy, market];
  let total = 0;
  for (let i = 0; i < choice.length; i++) {
    if (choice[i] >= size)
      total +=
        weight[i] * sum(offersTo(policy, i, size), ({ index, chance }) => (isAllowed(market, i, index) ? 0 : chance));
    else if (!isAllowed(market, i, choice[i])) total += weight[i];
  }
  return total;
}

/** Whether a rate table with one price for each segment keeps its order. */
export function isInOrder({ pooled }: Market, { choice }: Policy): boolean {
  if (!pooled?.order) return true;
  const priceOf: number[] = [];
  pooled.segment.forEach((segment, place) => (priceOf[segment] = choice[place]));
  return pooled.order.every(([lower, higher]) => priceOf[lower] <= priceOf[higher]);
}
