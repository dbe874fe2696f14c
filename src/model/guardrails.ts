import { bestPrice } from "./bestPrice.ts";
import { allowedProfitOf, chargeAt, type Levels, type Market, unitsAt } from "./market.ts";
import { forEachOffer, type Policy } from "./policy.ts";
import { quantityOf, segmentTotals } from "./quantity.ts";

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

/** A copy of a table of profits, with −∞ outside each row's levels and, where `sales` is given, at its decoys. */
export function masked(profit: Float64Array, size: number, levels?: Levels, sales?: Float64Array): Float64Array {
  const allowed = profit.slice();
  for (let row = 0, start = 0; start < profit.length; row++, start += size) {
    const from = start + (levels ? levels.from[row] : 0);
    const to = start + (levels ? levels.to[row] : size);
    const fewest = sales ? DECOY_SHARE * sales[from + bestPrice(profit, from, to - from)] : 0;
    for (let at = start; at < start + size; at++)
      if (at < from || at >= to || (sales && sales[at] < fewest)) allowed[at] = -Infinity;
  }
  return allowed;
}

/**
 * The market with its guardrails. `levels` goes by customer, or under a rate table by segment, and must leave each
 * of them a price. The profit table is shared, not copied.
 */
export function guarded(market: Market, levels: Levels | undefined, noDecoys: boolean): Market {
  if (!levels && !noDecoys) return market;
  const [{ pooled, profit }, size] = [market, market.prices.length];
  const totals = pooled && segmentTotals(market);
  const sales = noDecoys ? (totals?.sales ?? quantityOf(market, "sales").values) : undefined;
  const allowed = masked(totals?.profit ?? profit, size, levels, sales);
  const ofSegment = (at: number): number => allowed[pooled!.segment[Math.floor(at / size)] * size + (at % size)];
  const allowedProfit = pooled ? profit.map((own, at) => (ofSegment(at) > -Infinity ? own : -Infinity)) : allowed;
  return { ...market, guardrails: { allowedProfit, levels, noDecoys } };
}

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
  let found = false;
  forEachOffer(market, policy, (i, j) => {
    found ||= j !== best[i] && unitsAt(market, i, j) < DECOY_SHARE * unitsAt(market, i, best[i]);
  });
  return found;
}

/** The weight of the customers whom a policy offers a price that the market's guardrails forbid. */
export function forbiddenOffers(market: Market, policy: Policy): number {
  let total = 0;
  forEachOffer(market, policy, (i, j, customers) => {
    if (!isAllowed(market, i, j)) total += customers;
  });
  return total;
}

/** Whether a rate table with one price for each segment keeps its order. */
export function isInOrder({ pooled }: Market, { choice }: Policy): boolean {
  if (!pooled?.order) return true;
  const priceOf: number[] = [];
  pooled.segment.forEach((segment, place) => (priceOf[segment] = choice[place]));
  return pooled.order.every(([lower, higher]) => priceOf[lower] <= priceOf[higher]);
}
