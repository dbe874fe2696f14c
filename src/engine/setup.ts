import { greatest } from "d3-array";
import { profitAtOnePrice } from "../model/groupProfits.ts";
import { commonLevels } from "../model/guardrails.ts";
import { meanUnits, quantityOf } from "../model/quantity.ts";
import type { SetSize } from "../prepare/comparedSets.ts";
import type { FitSummary } from "../prepare/fit/fittedDemand.ts";
import type { GroupSize } from "../prepare/rows/groups.ts";
import type { LeftOut } from "../prepare/rows/rowSelection.ts";
import type { RateTable } from "../prepare/segments.ts";
import type { Warning } from "../prepare/warning.ts";
import type { Scenario } from "../scenario/schema.ts";
import type { Check } from "./checks/check.ts";
import type { Placed } from "./pricing/markets.ts";
import { excludedIn, type Pricing } from "./pricing/pricing.ts";
import { type Measured, measureLedgers, measurePolicy } from "./result.ts";

/** What the seller could do without personalising. */
export interface Baselines {
  /** The listed price that earns most when everyone gets it. Absent if none reaches the floor within everyone's bounds. */
  uniform?: Measured & { price: number };
  /** The same among all prices between the list's ends. Only `solve` and `options` give it. */
  anyPrice?: Measured & { price: number };
  /** The demand model at today's prices. Absent if they are not known; `todayUnknown` then says why. */
  today?: Measured;
  todayUnknown?: string;
  /** Whether those were the random prices of a trial or the bids of a survey, and so are not what anyone is charged as a rule. */
  tried?: boolean;
}

/** What holds for a scenario whatever its δ. */
export interface Setup {
  /** With a base price, these are multiples of it. */
  prices: readonly number[];
  /** Present where those prices were placed where they earn most. */
  placed?: Placed;
  /** The unit cost, or its average where each customer has their own. */
  cost: number;
  /** The fewest units to sell, where there is a floor. */
  floor?: number;
  groups: GroupSize[];
  /** The sets that the rule compares. Unless the scenario says otherwise, they are the groups. */
  compared: SetSize[];
  rateTable?: RateTable;
  /** The best prices with the floor, the segments and the allowed prices, and no fairness rule or order: what costs and gains are measured against. */
  unconstrained: Measured;
  baselines: Baselines;
  warnings: Warning[];
  /** They depend on δ, and are present only once they have been made. */
  checks?: Check[];
  leftOut: LeftOut[];
  fit?: FitSummary;
  /** Each group's mean units bought at each price. */
  demandCurves: number[][];
}

export function describeSetup(pricing: Pricing, scenario: Scenario): Setup {
  const { roster, markets, market, unconstrained, comparison } = pricing;
  const measured = measurePolicy(pricing, unconstrained.policy, excludedIn(pricing, scenario));
  const { ledgers, unknown } = markets.today();
  const baselines = {
    uniform: onePriceForAll(pricing),
    today: ledgers && measureLedgers(pricing, ledgers),
    todayUnknown: unknown,
    tried: ledgers && (scenario.stated || (roster.pastPrices && !roster.pastPrices.clue)) && !roster.money.today,
  };
  return {
    prices: market.prices,
    placed: markets.placed,
    cost: market.cost,
    floor: unconstrained.floor || undefined,
    groups: roster.groups,
    compared: comparison.sizes,
    rateTable: pricing.pool && roster.segments?.table,
    unconstrained: measured,
    baselines,
    warnings: roster.warnings,
    leftOut: roster.selection.leftOut(),
    fit: roster.source.fit,
    demandCurves: meanUnits(markets.market, market.prices),
  };
}

export function onePriceForAll(pricing: Pricing): Baselines["uniform"] {
  const { market, unconstrained } = pricing;
  const { floor } = unconstrained;
  const enough = commonLevels(market).filter(
    (j) => floor === 0 || quantityOf(market, "sales").totals[j] >= floor * (1 - 1e-12),
  );
  const best = greatest(enough, (j) => profitAtOnePrice(market, j));
  if (best === undefined) return undefined;
  const policy = { choice: new Uint8Array(market.rows.length).fill(best), lotteries: [] };
  return { price: market.prices[best], ...measurePolicy(pricing, policy), segments: undefined };
}
