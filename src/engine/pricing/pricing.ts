import { sum } from "d3-array";
import { type Rule, RULE_TITLES, traitsOf } from "../../model/distance.ts";
import type { Bounds } from "../../model/guardrails.ts";
import type { Market } from "../../model/market.ts";
import type { Policy } from "../../model/policy.ts";
import { type Pool, unpooled } from "../../model/pool.ts";
import { unconstrained, type Unconstrained } from "../../model/unconstrained.ts";
import { compareSets, type DescribedComparison } from "../../prepare/comparedSets.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Fix } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { countedOffers, type Fairness } from "../../solver/problem.ts";
import { list, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { boundsOf, GUARDRAILS, maskedMarket } from "./guardrails.ts";
import type { Markets } from "./markets.ts";
import { orderedMarket } from "./tableOrder.ts";

/** A listed market with its floor, its guardrails, its segments and who is compared. Moving δ or changing the rule starts from here. */
export interface Pricing {
  roster: Roster;
  markets: Markets;
  /** What the solver sees: each customer, or under a rate table the pooled market. It alone has the guardrails. */
  market: Market;
  pool?: Pool;
  bounds: Bounds;
  unconstrained: Unconstrained;
  comparison: DescribedComparison;
}

export const PRICING_SETTINGS = ["minSales", "separately", ...GUARDRAILS] as const;

/** `personal` sets a rate table aside, and gives the same customers a price each. */
export function pricingOf(
  markets: Markets,
  settings: Pick<Scenario, (typeof PRICING_SETTINGS)[number]>,
  personal = false,
): Pricing {
  const { roster } = markets;
  const { minSales, minPrice, maxPrice, separately = false, noDecoys = false } = settings;
  const comparison = compareSets(roster.atoms, roster.customers, roster.attributes, separately);
  const pool = personal ? undefined : markets.pool();
  // Lifting a bound keeps the same customers, so that what it costs can be measured.
  const { min, max } = boundsOf(roster);
  const bounds = { min: minPrice === undefined ? undefined : min, max: maxPrice === undefined ? undefined : max };
  const masked = maskedMarket(markets, pool, bounds, noDecoys);
  const market = personal ? masked : orderedMarket(masked, roster, settings);
  const noRule = unconstrained(market, floorOf(markets, minSales));
  return { roster, markets, market, pool, bounds, comparison, unconstrained: noRule };
}

function floorOf(markets: Markets, minSales: Scenario["minSales"] = 0): number {
  if (minSales !== "today") return minSales;
  const { ledgers, unknown } = markets.today();
  if (ledgers) return sum(ledgers, ({ sales }) => sales);
  throw refusal(
    "not-available",
    `Today's sales are not known. ${unknown}`,
    "Give today's price, or give the sales floor as a number.",
  );
}

/** A policy of the solver's, with one entry for each customer. */
export const forCustomers = ({ pool }: Pricing, policy: Policy): Policy => (pool ? unpooled(pool, policy) : policy);

/** The settings that only the linear program has: how a sentence names each, and the change that turns it off. */
const PROGRAM_SETTINGS = [
  ["minSales", "a sales floor", { minSales: undefined }],
  ["priceBy", "a rate table", { priceBy: undefined, noLottery: undefined, rising: undefined, falling: undefined }],
  ["separately", "columns compared separately", { separately: undefined }],
  ["within", "groups compared within classes", { within: undefined }],
] as const;

const RULE_SETTINGS = ["rule", "delta", "absolute", "pricedOut", "noLottery"] as const;
/** What a solve reads: the rule, and the settings that it may conflict with. */
export const FAIRNESS_SETTINGS = [...RULE_SETTINGS, ...PROGRAM_SETTINGS.map(([name]) => name)];
export type FairnessSettings = Pick<Scenario, (typeof FAIRNESS_SETTINGS)[number]>;

const conflictsIn = (scenario: FairnessSettings): (typeof PROGRAM_SETTINGS)[number][] =>
  PROGRAM_SETTINGS.filter(([name]) => {
    const value = scenario[name];
    return traitsOf(scenario.rule).onePricePerGroup && (Array.isArray(value) ? value.length > 0 : value);
  });

/** Why the scenario's rule cannot be used with its other settings, if it cannot. */
export function ruleConflict(scenario: FairnessSettings): string | undefined {
  const others = conflictsIn(scenario).map(([, name]) => name);
  return others.length > 0 ? `One price per group (single) cannot be combined with ${list(others)}.` : undefined;
}

/** The two ways out of that conflict: keep the rule, or keep the other settings under the rule on the same gap. */
export function ruleConflictFixes(scenario: FairnessSettings): Fix[] {
  const others = conflictsIn(scenario);
  if (others.length === 0) return [];
  return [
    {
      label: `Go without ${list(others.map(([, name]) => name))}`,
      changes: Object.assign({}, ...others.map(([, , off]) => off)) as Partial<Scenario>,
    },
    { label: `Use ${quoted(RULE_TITLES.mean)}`, changes: { rule: "mean" } },
  ];
}

/** The rules under which nobody can be left out, as a sentence names them. */
const COUNTS_EVERYONE: Partial<Record<Rule, string>> = {
  single: "one price per group",
  sales: "a rule on take-up",
  surplus: "a rule on surplus",
};

/** What stops priced-out customers from being excluded, if anything does. */
export function exclusionConflict({ rule, minSales, priceBy }: FairnessSettings): string | undefined {
  return COUNTS_EVERYONE[rule] ?? (priceBy?.length ? "a rate table" : minSales ? "a sales floor" : undefined);
}

export function fairnessOf(scenario: FairnessSettings): Fairness {
  const { rule, delta, absolute, pricedOut, noLottery = false } = scenario;
  const conflict = ruleConflict(scenario);
  if (conflict)
    throw refusal(
      "settings-conflict",
      conflict,
      "Choose another rule, or turn that off. A rate table by group, with no lotteries, is the nearest.",
      { fixes: ruleConflictFixes(scenario) },
    );
  return { rule, delta, absolute, noLottery, exclude: pricedOut === "exclude" && !exclusionConflict(scenario) };
}

/** Marks the customers who leave the shares, if any do. A group that this would empty is refused. */
export function excludedIn({ unconstrained, comparison }: Pricing, scenario: FairnessSettings): Uint8Array | undefined {
  if (!fairnessOf(scenario).exclude) return undefined;
  countedOffers(unconstrained, comparison, true);
  return unconstrained.pricedOut;
}
