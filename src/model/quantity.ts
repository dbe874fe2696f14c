import { max, sum } from "d3-array";
import { onceEach } from "../support/once.ts";
import type { OutcomeRule } from "./distance.ts";
import { allowedProfitOf, type Market, tooLarge, totalsBy, unitsAt } from "./market.ts";

/** Units bought, or surplus, for every customer at every price. Only a floor or a rule on them needs it tabulated. */
export interface Quantity {
  /** Laid out like the market's `profit`. */
  values: Float64Array;
  /** The total over all customers at each price. */
  totals: Float64Array;
  /** The largest average per customer at any one price, which sets the scale of rounding. Never 0. */
  typical: number;
}

/** Makes something of a market when it is first asked for. Its copies with guardrails or an order share it. */
export function perMarket<Value>(make: (market: Market) => Value): (market: Market) => Value {
  const known = new WeakMap<Float64Array, Value>();
  return (market) => known.get(market.profit) ?? known.set(market.profit, make(market)).get(market.profit)!;
}

const quantities = perMarket((market) => onceEach((name: OutcomeRule) => tabulate(market, name)));
export const quantityOf = (market: Market, name: OutcomeRule): Quantity => quantities(market)(name);

function tabulate(market: Market, name: OutcomeRule): Quantity {
  const { prices, rows, weight, demand } = market;
  const values = new Float64Array(market.profit.length);
  const totals = new Float64Array(prices.length);
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let j = 0; j < prices.length; j++, at++) {
      values[at] = name === "sales" ? unitsAt(market, i, j) : demand.surplus(rows[i], prices[j]);
      totals[j] += weight[i] * values[at];
    }
  }
  if (!totals.every(Number.isFinite)) throw tooLarge();
  return { values, totals, typical: max(totals)! / sum(weight) || 1 };
}

/** Each segment's total profit at each price, with −∞ where it is forbidden, and its total sales. */
export function segmentTotals(market: Market): Record<"profit" | "sales", Float64Array> {
  const total = (table: Float64Array): Float64Array =>
    totalsBy(market, table, market.pooled!.segment, market.pooled!.segments);
  return { profit: total(allowedProfitOf(market)), sales: total(quantityOf(market, "sales").values) };
}

const SAMPLE = 1000;

/** Each group's mean units bought at each price, over an even sample of a large group. */
export function meanUnits({ groupNames, rows, group, weight, demand }: Market, prices: readonly number[]): number[][] {
  const sizes = new Float64Array(groupNames.length);
  for (let i = 0; i < group.length; i++) sizes[group[i]]++;
  const strides = Int32Array.from(sizes, (size) => Math.ceil(size / SAMPLE));
  const [seen, weights] = [strides.map(() => 0), sizes.map(() => 0)];
  const totals = groupNames.map(() => prices.map(() => 0));
  for (let i = 0; i < rows.length; i++) {
    const u = group[i];
    if (seen[u]++ % strides[u] !== 0) continue;
    weights[u] += weight[i];
    for (let j = 0; j < prices.length; j++) totals[u][j] += weight[i] * demand.units(rows[i], prices[j]);
  }
  return totals.map((units, u) => units.map((total) => total / weights[u]));
}
