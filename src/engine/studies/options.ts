import { poolBySegment } from "../../model/pool.ts";
import { unconstrained } from "../../model/unconstrained.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";
import { withAnyPrice } from "../pricing/anyPrice.ts";
import { guardrailsIn, maskedMarket } from "../pricing/guardrails.ts";
import type { Pricing } from "../pricing/pricing.ts";
import type { Measured, Result } from "../result.ts";
import { snapshot, type Snapshot } from "../snapshot.ts";
import { type GuardrailCost, guardrailCosts } from "./guardrailCosts.ts";

/** What the seller could do. An option is absent where it does not apply. */
export interface Options extends Snapshot {
  /** Where the scenario has a rate table: the same customers priced one by one, with no rule and with it. */
  personal?: { unconstrained: Measured; result: Result };
  /** Where that table is blind: what it would earn with no rule if each segment were split by group. */
  sightedProfit?: number;
  /** One for each guardrail in force. Absent until they are solved. */
  guardrailCosts?: GuardrailCost[];
}

function sightedProfitOf({ markets, market, pool, bounds, unconstrained: { floor } }: Pricing): number {
  const { group, groupNames, pooled, guardrails } = market;
  const keys = pooled!.segment.map((segment, place) => segment * groupNames.length + group[place]);
  const numbers = new Map([...new Set(keys)].map((key, at) => [key, at]));
  const split = keys.map((key) => numbers.get(key)!);
  const sighted = poolBySegment(market, split, numbers.size);
  const placeOf = pool!.placeOf.map((place) => sighted.placeOf[place]);
  return unconstrained(maskedMarket(markets, { ...sighted, placeOf }, bounds, guardrails?.noDecoys ?? false), floor)
    .profit;
}

/** The baselines and the no-rule policy are in `setup`, and the scenario's own policy is `result`. */
export async function options(scenario: Scenario, job: Job<Options>): Promise<Options> {
  const own = await snapshot(scenario, job);
  const pricing = await job.session.pricing(scenario, job.checkpoint);
  const found: Options = { ...own, setup: await withAnyPrice(pricing, own.setup) };
  const { rateTable } = own.setup;
  if (rateTable?.blind) found.sightedProfit = sightedProfitOf(pricing);
  if (rateTable || guardrailsIn(scenario).length > 0) job.partial(found);
  if (rateTable) {
    const { setup, result } = await snapshot(scenario, job, { personal: true, nearest: true });
    found.personal = { unconstrained: setup.unconstrained, result };
  }
  return { ...found, guardrailCosts: await guardrailCosts(pricing, scenario, own.result, job) };
}
