import { sum } from "d3-array";
import { plural, quoted } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";
import { masked, sharedLevels } from "./guardrails.ts";
import { type Market, rowsOf, totalsBy } from "./market.ts";
import { perMarket, quantityOf } from "./quantity.ts";

const byGroup = (market: Market, table: Float64Array): Float64Array =>
  totalsBy(market, table, market.group, market.groupNames.length);
const totals = perMarket((market) => byGroup(market, market.profit));

/** Each group's total profit when all of it is offered each price. */
export const groupProfits = (market: Market): Float64Array[] => rowsOf(totals(market), market.prices.length);

/** The total profit when everyone is offered the price of index j. */
export const profitAtOnePrice = (market: Market, j: number): number => sum(groupProfits(market), (own) => own[j]);

/** Each group's total, with −∞ at forbidden prices. A group's bounds are all its members', and its decoys its own. */
export function allowedGroupProfits(market: Market): Float64Array[] {
  const { guardrails, group, groupNames, prices } = market;
  const levels = guardrails?.levels && sharedLevels(guardrails.levels, group, groupNames.length);
  const lacking = groupNames.findIndex((_, u) => levels && levels.from[u] >= levels.to[u]);
  if (lacking >= 0) {
    const customers = group.filter((u) => u === lacking).length;
    throw refusal(
      "no-allowed-price",
      `No listed price is within the bounds of all ${plural(customers, "customer")} in the group ${quoted(groupNames[lacking])}, so it cannot have one price.`,
      "Choose another rule, or widen the bounds.",
      { facts: { customers, group: groupNames[lacking] } },
    );
  }
  const sales = guardrails?.noDecoys ? byGroup(market, quantityOf(market, "sales").values) : undefined;
  return rowsOf(masked(totals(market), prices.length, levels, sales), prices.length);
}
