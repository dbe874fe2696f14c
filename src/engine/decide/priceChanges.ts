import { chargeAt } from "../../model/market.ts";
import { offersTo } from "../../model/policy.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";
import { byCustomer } from "../pricing/byCustomer.ts";
import { todaysPrices } from "../pricing/today.ts";

/** How one group's prices differ from what each of its customers pays today. Shares are by weight and chance. */
export interface PriceChanges {
  higher: number;
  lower: number;
  /** The share whose price rises by more than `STEEP_RISE`. */
  steep: number;
}

export const STEEP_RISE = 0.1;
/** Prices in a file are rounded, so a change this small is no change. */
const UNCHANGED = 5e-4;

/** One entry for each group; null where today's prices are not known. */
export async function priceChanges(scenario: Scenario, { session, checkpoint }: Job): Promise<PriceChanges[] | null> {
  const solved = await session.solved(scenario, checkpoint, { nearest: true });
  const { roster, markets } = solved.pricing;
  if (!markets.today().ledgers) return null;
  const today = todaysPrices(roster)!;
  const { market, policy } = byCustomer(solved);
  const { rows, group, weight, prices } = market;
  const changes = roster.groups.map((): PriceChanges => ({ higher: 0, lower: 0, steep: 0 }));
  for (let i = 0; i < rows.length; i++) {
    const own = changes[group[i]];
    for (const { index, chance } of offersTo(policy, i, prices.length)) {
      const rise = chargeAt(market, rows[i], prices[index]) / today[rows[i]] - 1;
      const share = (weight[i] * chance) / roster.groups[group[i]].customers;
      if (rise > UNCHANGED) own.higher += share;
      if (rise < -UNCHANGED) own.lower += share;
      if (rise > STEEP_RISE + UNCHANGED) own.steep += share;
    }
  }
  return changes;
}
