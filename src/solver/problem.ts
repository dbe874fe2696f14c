import { sum } from "d3-array";
import { bestPrice } from "../model/bestPrice.ts";
import { acrossGroups, type Comparison } from "../model/comparison.ts";
import {
  distanceUnit,
  gapBetween,
  limitedOutcome,
  type OutcomeRule,
  type Rule,
  traitsOf,
  type Treatment,
} from "../model/distance.ts";
import { allowedGroupProfits } from "../model/groupProfits.ts";
import type { Market } from "../model/market.ts";
import { addedUp, normalised, type Policy, totalByAtom } from "../model/policy.ts";
import { quantityOf } from "../model/quantity.ts";
import { emptiedBy, type Unconstrained } from "../model/unconstrained.ts";
import { quoted } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";

export interface Fairness {
  rule: Rule;
  delta: number;
  absolute: boolean;
  /** Whether priced-out customers keep their unconstrained price and leave the shares. */
  exclude?: boolean;
  /** Whether each segment of a rate table gets exactly one price. */
  noLottery?: boolean;
}

/** How far apart two of the compared sets may be. */
interface PairLimit {
  first: number;
  second: number;
  limit: number;
  /** What the limit gains when δ rises by 1. */
  perDelta: number;
}

/** A market under one rule at one δ: the one program that every setting is compiled into. */
export interface Problem {
  market: Market;
  unconstrained: Unconstrained;
  comparison: Comparison;
  rule: Rule;
  delta: number;
  limits: PairLimit[];
  /** The size against which rounding in the rule's distances is judged. */
  unit: number;
  /** The quantities that some limit is on: sales for a floor or their rule, surplus for its rule. */
  tracked: OutcomeRule[];
  /** Marks customers who keep their unconstrained price and leave the shares. */
  excluded?: Uint8Array;
  noLottery: boolean;
  /** The policy that relative limits are measured on: the unconstrained one, or each group's best single price. */
  basis: Treatment[];
}

/** Distances this small, in the rule's unit, are rounding. */
const ROUNDING = 1e-12;

export function problemOf(
  market: Market,
  unconstrained: Unconstrained,
  fairness: Fairness,
  comparison = acrossGroups(market),
): Problem {
  const { rule, delta, absolute, exclude = false } = fairness;
  const { prices } = market;
  const outcome = limitedOutcome(rule);
  const unit = outcome ? quantityOf(market, outcome).typical : distanceUnit(rule, prices);
  const offered = countedOffers(unconstrained, comparison, exclude && !traitsOf(rule).onePricePerGroup);
  const basis = traitsOf(rule).onePricePerGroup
    ? allowedGroupProfits(market).map(atBestPrice)
    : standingsOf({ market, comparison, rule }, unconstrained.policy, offered);
  const exact = (size: number): number => (size < ROUNDING * unit ? 0 : size);
  const limits = comparison.pairs.map(([first, second]) => {
    const perDelta = absolute ? 1 : exact(gapBetween(rule, basis[first], basis[second], prices));
    return { first, second, limit: exact(delta * perDelta), perDelta };
  });
  const tracked = (["sales", "surplus"] as const).filter(
    (name) => outcome === name || (name === "sales" && unconstrained.floor > 0),
  );
  const excluded = exclude ? unconstrained.pricedOut : undefined;
  const noLottery = market.pooled !== undefined && (fairness.noLottery === true || market.pooled.order !== undefined);
  return { market, unconstrained, comparison, rule, delta, limits, unit, tracked, excluded, noLottery, basis };
}

/** A group with these total profits, when all of it is offered its best price. */
function atBestPrice(totals: Float64Array): Treatment {
  const best = bestPrice(totals, 0, totals.length);
  return { shares: Array.from(totals, (_, j) => Number(j === best)), takeUp: 0, benefit: 0 };
}

/** The unconstrained weight at each price, by atom, of the customers whom the limits count. */
export function countedOffers(unconstrained: Unconstrained, comparison: Comparison, exclude: boolean): Float64Array[] {
  if (!exclude) return unconstrained.offered;
  const emptied = emptiedBy(unconstrained, comparison);
  if (!emptied) return unconstrained.buyers;
  throw refusal(
    "bad-groups",
    `Everyone in the group ${quoted(emptied.name)}${emptied.within === undefined ? "" : ` within ${quoted(emptied.within)}`} is priced out, so excluding such customers leaves it empty.`,
    "Count priced-out customers, or list prices that this group is willing to pay.",
  );
}

/** Where each compared set stands under a policy. Take-up and benefit both hold the outcome that the rule limits, or 0. */
export function standingsOf(
  { market, comparison, rule }: Pick<Problem, "market" | "comparison" | "rule">,
  policy: Policy,
  offered: Float64Array[],
): Treatment[] {
  const outcome = limitedOutcome(rule);
  const totals = outcome && totalByAtom(market, policy, quantityOf(market, outcome).values);
  return comparison.sets.map(({ atoms }) => {
    const weights = addedUp(offered, atoms);
    const mean = totals ? sum(atoms, (a) => totals[a]) / sum(weights) : 0;
    return { shares: normalised(weights), takeUp: mean, benefit: mean };
  });
}

/** The pairs that are further apart than their limit, by more than `tolerance` in the rule's unit. */
export function violations(problem: Problem, standings: readonly Treatment[], tolerance = ROUNDING): PairLimit[] {
  const { market, rule, limits, unit } = problem;
  return limits.filter(
    ({ first, second, limit }) =>
      !(gapBetween(rule, standings[first], standings[second], market.prices) <= limit + tolerance * unit),
  );
}
