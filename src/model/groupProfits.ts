import { sum } from "d3-array";
import { plural, quoted } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";
import { bestPrice } from "./bestPrice.ts";
import { DECOY_SHARE, sharedLevels } from "./guardrails.ts";
import { type Market, unitsAt } from "./market.ts";
import { perMarket } from "./quantity.ts";

/** Each group's total profit when all of it is offered each price. */
export const groupProfits = perMarket(({ groupNames, prices, group, weight, profit }) => {
  const totals = groupNames.map(() => new Float64Array(prices.length));
  for (let i = 0, at = 0; i < group.length; i++) {
    const total = totals[group[i]];
    for (let j = 0; j < total.length; j++) total[j] += weight[i] * profit[at++];
  }
  return totals;
});

/** The total profit when everyone is offered the price of index j. */
export const profitAtOnePrice = (market: Market, j: number): number => sum(groupProfits(market), (totals) => totals[j]);

/** Each group's total, with −∞ at forbidden prices. A group's bounds are all its members', and its decoys its own. */
export const allowedGroupProfits = perMarket((market) => {
  const { guardrails, group, groupNames, weight, prices } = market;
  if (!guardrails) return groupProfits(market);
  const levels = guardrails.levels && sharedLevels(guardrails.levels, group, groupNames.length);
  const sold = groupNames.map(() => new Float64Array(prices.length));
  if (guardrails.noDecoys)
    for (let i = 0; i < group.length; i++)
      for (let j = 0; j < prices.length; j++) sold[group[i]][j] += weight[i] * unitsAt(market, i, j);
  return groupProfits(market).map((totals, u) => {
    if (levels && levels.from[u] >= levels.to[u]) {
      const customers = group.reduce((total, own) => total + Number(own === u), 0);
      throw refusal(
        "no-allowed-price",
        `No listed price is within the bounds of all ${plural(customers, "customer")} in the group ${quoted(groupNames[u])}, so it cannot have one price.`,
        "Choose another rule, or widen the bounds.",
        { facts: { customers, group: groupNames[u] } },
      );
    }
    const bounded = totals.map((total, j) =>
      !levels || (j >= levels.from[u] && j < levels.to[u]) ? total : -Infinity,
    );
    const fewest = DECOY_SHARE * sold[u][bestPrice(bounded, 0, prices.length)];
    return bounded.map((total, j) => (sold[u][j] < fewest ? -Infinity : total));
  });
});
