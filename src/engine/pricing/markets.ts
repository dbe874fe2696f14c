import { sum } from "d3-array";
import { type Demand, demandAtMultiples } from "../../model/demand.ts";
import { buildMarket, type Market } from "../../model/market.ts";
import { type Pool, poolBySegment } from "../../model/pool.ts";
import type { Roster } from "../../prepare/roster.ts";
import { once } from "../../support/once.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { type Today, todayOf } from "./today.ts";

/** A roster at one price list and cost. */
export interface Markets {
  roster: Roster;
  /** One entry for each customer, whether or not there is a rate table. */
  market: Market;
  /** Under a rate table, the same market by segment. */
  pool(): Pool | undefined;
  today(): Today;
}

/** The unit cost, or its average where each customer has their own. */
export function meanCost({ money, customers: { rows, weight } }: Roster, cost: number): number {
  const own = money.cost?.values;
  return own ? sum(rows, (row, i) => weight[i] * own[row]) / sum(weight) : cost;
}

/** A source's demand at listed prices, which with a base price are multiples. `base` goes by the demand's rows. */
export const atListedPrices = ({ source }: Roster, demand: Demand, base: Float64Array | undefined): Demand =>
  base ? demandAtMultiples(demand, base, source.inMultiples) : demand;

/** The lowest price that anyone could be offered, in the units that the source of demand takes. */
export function lowestPrice({ money: { base }, source, customers }: Roster, prices: readonly number[]): number {
  if (!base || source.inMultiples) return prices[0];
  return prices[0] * customers.rows.reduce((least, row) => Math.min(least, base.values[row]), Infinity);
}

export async function marketsAt(
  roster: Roster,
  prices: readonly number[],
  cost: number,
  checkpoint: Checkpoint,
): Promise<Markets> {
  const { customers, atoms, money, source, segments } = roster;
  const terms = { cost: meanCost(roster, cost), costs: money.cost?.values, base: money.base?.values };
  const demand = atListedPrices(roster, source.demand(lowestPrice(roster, prices)), terms.base);
  const market = await buildMarket({ ...customers, atoms }, demand, prices, terms, checkpoint);
  return {
    roster,
    market,
    pool: once(() => segments && poolBySegment(market, segments.crossing.of, segments.crossing.names.length)),
    today: once(() => todayOf(roster, market)),
  };
}
