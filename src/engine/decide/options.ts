import { change } from "../../model/outcome.ts";
import { poolBySegment } from "../../model/pool.ts";
import { unconstrained } from "../../model/unconstrained.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { unlessRefused } from "../../support/refusal.ts";
import type { Job } from "../job.ts";
import { withAnyPrice } from "../pricing/anyPrice.ts";
import { type Guardrail, type Guardrails, guardrailsIn, hasWholePrices, maskedMarket } from "../pricing/guardrails.ts";
import { guardrailLabel } from "../pricing/guardrailsText.ts";
import { type Pricing, pricingOf } from "../pricing/pricing.ts";
import type { Measured, Result } from "../result.ts";
import type { Solved } from "../session.ts";
import { snapshot, type Snapshot } from "../snapshot.ts";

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

/** What the result would gain if one guardrail were lifted, with every other setting and δ as they are. */
export interface GuardrailCost {
  setting: Guardrail;
  label: string;
  /** The change of settings that lifts it. */
  lifted: Guardrails;
  /**
   * In money, and as a share of the profit without it. It can be negative, because a relative limit follows the
   * no-rule policy. Absent where δ cannot be met without it.
   */
  cost?: number;
  share?: number;
}

async function guardrailCosts(
  pricing: Pricing,
  scenario: Scenario,
  { profit, delta }: Result,
  { session, checkpoint }: Job,
): Promise<GuardrailCost[]> {
  const costs: GuardrailCost[] = [];
  for (const guardrail of guardrailsIn(scenario)) {
    await checkpoint({ stage: "solving" });
    const { setting, lifted } = guardrail;
    const without = { ...scenario, ...lifted, delta };
    const solve = async (): Promise<Solved> => session.solve(pricingOf(pricing.markets, without), without, checkpoint);
    const free = (await unlessRefused(solve()))?.optimum;
    // An integer search that stopped short of its bound must not make a guardrail look like a gain.
    const lost =
      free &&
      (free.profit >= profit || profit - free.profit > free.gap * Math.abs(free.profit)
        ? -change(profit, free.profit)
        : 0);
    costs.push({
      setting,
      // Lifting the last order also allows lotteries, which can be all of its cost.
      label:
        guardrailLabel(guardrail) + (hasWholePrices(scenario) && !hasWholePrices(without) ? ", with no lotteries" : ""),
      lifted,
      ...(free && { cost: lost === 0 ? 0 : free.profit - profit, share: lost || 0 }),
    });
  }
  return costs;
}
