import { sum } from "d3-array";
import { meanPrice } from "./distance.ts";
import { gini } from "./gini.ts";
import { type Market, tooLarge } from "./market.ts";
import { offersTo, type Policy } from "./policy.ts";

/** Money, in totals over all customers. */
export interface Totals {
  revenue: number;
  profit: number;
  surplus: number;
  welfare: number;
}

export interface GroupOutcome extends Totals {
  name: string;
  meanPrice: number;
  shares: number[];
}

export interface Outcome extends Totals {
  gini: number;
  groups: GroupOutcome[];
}

export function outcomeOf(market: Market, policy: Policy, shares: number[][]): Outcome {
  const { prices, cost, demand, rows, group, weight, groupNames } = market;
  const revenue = new Float64Array(groupNames.length);
  const profit = new Float64Array(groupNames.length);
  const surplus = new Float64Array(groupNames.length);
  const add = (i: number, j: number, customers: number): void => {
    const earned = market.profit[i * prices.length + j];
    profit[group[i]] += customers * earned;
    revenue[group[i]] += customers * (cost === 0 ? earned : prices[j] * demand.units(rows[i], prices[j]));
    surplus[group[i]] += customers * demand.surplus(rows[i], prices[j]);
  };
  for (let i = 0; i < rows.length; i++) {
    if (policy.choice[i] < prices.length) add(i, policy.choice[i], weight[i]);
    else for (const { index, chance } of offersTo(policy, i, prices.length)) add(i, index, weight[i] * chance);
  }
  if (!surplus.every(Number.isFinite)) throw tooLarge();
  return {
    ...totals(sum(revenue), sum(profit), sum(surplus)),
    gini: gini(shares),
    groups: groupNames.map((name, u) => ({
      name,
      ...totals(revenue[u], profit[u], surplus[u]),
      meanPrice: meanPrice(shares[u], prices),
      shares: shares[u],
    })),
  };
}

function totals(revenue: number, profit: number, surplus: number): Totals {
  return { revenue, profit, surplus, welfare: profit + surplus };
}

/** The change from `before` as a share of it; 0 where it is rounding, and NaN where there was nothing before. */
export function change(after: number, before: number): number {
  if (Math.abs(after - before) <= 1e-8 * Math.abs(before)) return 0;
  return before === 0 ? NaN : (after - before) / Math.abs(before);
}
