import { sum } from "d3-array";
import { type Rule, RULE_TRAITS } from "../../model/distance.ts";
import type { Bounds } from "../../model/guardrails.ts";
import type { Market } from "../../model/market.ts";
import type { Policy } from "../../model/policy.ts";
import { type Pool, unpooled } from "../../model/pool.ts";
import { unconstrained, type Unconstrained } from "../../model/unconstrained.ts";
import { compareSets, type DescribedComparison } from "../../prepare/comparedSets.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Fairness } from "../../solver/problem.ts";
import { list } from "../../support/format.ts";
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
  const { minSales, separately = false, noDecoys = false } = settings;
  const comparison = compareSets(roster.atoms, roster.customers, roster.attributes, separately);
  const pool = personal ? undefined : markets.pool();
  const bounds = boundsOf(roster, settings);
  const masked = maskedMarket(markets, pool, bounds, noDecoys);
  const market = personal ? masked : orderedMarket(masked, roster, settings);
  return {
    roster,
    markets,
    market,
    pool,
    bounds,
    comparison,
    unconstrained: unconstrained(market, floorOf(markets, minSales)),
  };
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

/** What a solve reads: the rule, and the settings that it may conflict with. */
export const FAIRNESS_SETTINGS = [
  "rule",
  "delta",
  "absolute",
  "pricedOut",
  "noLottery",
  "minSales",
  "priceBy",
  "separately",
  "within",
] as const;
export type FairnessSettings = Pick<Scenario, (typeof FAIRNESS_SETTINGS)[number]>;

/** The settings in use that only the linear program has. */
const programSettings = ({ minSales, priceBy, separately, within }: FairnessSettings): string[] =>
  [
    minSales && "a sales floor",
    priceBy?.length && "a rate table",
    separately && "columns compared separately",
    within?.length && "groups compared within classes",
  ].filter((setting) => typeof setting === "string");

/** Why the scenario's rule cannot be used with its other settings, if it cannot. */
export function ruleConflict(scenario: FairnessSettings): string | undefined {
  const others = RULE_TRAITS[scenario.rule].onePricePerGroup ? programSettings(scenario) : [];
  return others.length > 0 ? `One price per group (single) cannot be combined with ${list(others)}.` : undefined;
}

/** The rules under which nobody can be left out, as a sentence names them. */
const COUNTS_EVERYONE: Record<Rule, string | undefined> = {
  tvd: undefined,
  emd: undefined,
  mean: undefined,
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
    );
  return { rule, delta, absolute, noLottery, exclude: pricedOut === "exclude" && !exclusionConflict(scenario) };
}
