import { cross, greatest, least, min } from "d3-array";
import { gapBetween, type Rule, RULE_TITLES, RULES, traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import { brief, list, percent, quoted } from "../../support/format.ts";
import { amountsOf, gapNoun } from "../amounts.ts";
import { type Measure, MEASURES, type Result } from "../result.ts";
import type { Setup } from "../setup.ts";
import type { BudgetAnswer, RuleComparison } from "./compare.ts";

const named = (rule: Rule): string => quoted(RULE_TITLES[rule]);

/** Gaps under this share of what is compared are too small to speak of. */
const SLIGHT = 1e-3;

function scaleOf({ prices, unconstrained: { takeUp, surplus, sales } }: Setup, measure: Measure): number {
  const [price, benefit] = [prices.at(-1)! - prices[0], (surplus * takeUp) / sales || 0];
  return { share: 1, price, sales: takeUp, surplus: benefit }[traitsOf(measure).unit];
}

/** Whether a rule leaves a gap noticeably wider than no rule does. */
export const widens = (setup: Setup, result: Result, measure: Measure): boolean =>
  result.distances[measure] > setup.unconstrained.distances[measure] * 1.01 + SLIGHT * scaleOf(setup, measure);

const isSolved = ({ results, refusals }: RuleComparison): boolean =>
  RULES.every((rule) => results[rule] ?? refusals[rule]);

/** Whether the rules conflict here, with the clearest case: under the rule in force, if it has one. */
export function describeConflict(comparison: RuleComparison, chosen: Rule): string {
  if (!isSolved(comparison)) return "Solving each rule…";
  const { scenario, setup, results } = comparison;
  const [amounts, before] = [amountsOf(scenario), setup.unconstrained.distances];
  // One price per group gives up personalising too, so it would always be the example and teach nothing.
  const acting = RULES.filter((rule) => results[rule]?.constrained && !traitsOf(rule).onePricePerGroup);
  if (acting.length === 0) return "At this δ, the best prices already meet every limit on a gap.";
  const wider = cross(acting, MEASURES).filter(([rule, measure]) => widens(setup, results[rule]!, measure));
  const own = wider.filter(([rule]) => rule === chosen);
  const clearest = greatest(
    own.length > 0 ? own : wider,
    ([rule, measure]) => (results[rule]!.distances[measure] - before[measure]) / scaleOf(setup, measure),
  );
  if (!clearest) return "Here no limit on one gap widens another.";
  const [rule, measure] = clearest;
  const [from, to] = [before, results[rule]!.distances].map((gaps) => amounts.gap(measure, gaps[measure]));
  return `The rules conflict: ${named(rule)} widens the ${gapNoun(measure, amounts)}, from ${from} to ${to}.`;
}

/** Which rules cost least at this δ, once all are solved. One that cannot reach δ is no candidate. */
export function describeCheapest(comparison: RuleComparison): string | undefined {
  if (!isSolved(comparison)) return undefined;
  const { scenario, setup, results } = comparison;
  const free = setup.unconstrained.profit;
  const { earnings, money } = amountsOf(scenario);
  const met = RULES.filter((rule) => results[rule] && results[rule].askedDelta === undefined);
  const lossOf = (rule: Rule): number => free - results[rule]!.profit;
  const [lowest, tie] = [min(met, lossOf)!, 1e-7 * Math.abs(free)];
  const cheapest = met.filter((rule) => lossOf(rule) <= lowest + tie);
  if (cheapest.length === met.length) return undefined;
  const cost = lowest <= tie ? "nothing" : free > 0 ? `${percent(lowest / free)} of ${earnings}` : money(lowest);
  const among = met.length < RULES.length ? "Of the rules that can meet this δ" : "At this δ";
  return `${among}, ${list(cheapest.map(named), RULES.length)} ${cheapest.length > 1 ? "cost" : "costs"} least: ${cost}.`;
}

/**
 * Why two rows are the same, where they are. EMD equals the gap in averages exactly when one mix lies above the other
 * throughout, and the two rules then ask the same thing.
 */
export function describeAlike({ setup: { prices }, results: { emd, mean } }: RuleComparison): string | undefined {
  if (!emd || !mean?.constrained || mean.distances.mean === 0) return undefined;
  const ordered = mean.pairs.every(
    ({ sets: [u, v], distance }) =>
      gapBetween("emd", mean.compared[u], mean.compared[v], prices) - distance <= 1e-7 * prices.at(-1)!,
  );
  if (!ordered || Math.abs(change(emd.profit, mean.profit)) > 1e-7) return undefined;
  return `${named("emd")} and ${named("mean")} earn the same here. ${mean.pairs.length > 1 ? "In each pair, one" : "One"} group's prices lie above the other's from the cheapest to the dearest, so the distance between them is just the gap in their averages.`;
}

export const outOfReach = ({ delta, askedDelta }: Result): string | undefined =>
  askedDelta === undefined ? undefined : `δ = ${brief(askedDelta)} is out of reach; shown at ${brief(delta)}`;

/** What the table of rules needs beside it. */
export function comparisonNotes({ scenario, delta }: RuleComparison): string[] {
  return [
    "Each rule's own gap is outlined, and “wider” marks one that has grown.",
    scenario.absolute &&
      `Rules measure in different units, so they are compared at the relative δ that matches your limit: ${brief(delta)}.`,
    scenario.pricedOut === "exclude" &&
      !scenario.minSales &&
      !scenario.priceBy?.length &&
      "Priced-out customers are excluded in the first three rows and the last; the other rules count everyone.",
  ].filter((note) => typeof note === "string");
}

export const lossUnder = ({ unconstrainedProfit }: BudgetAnswer, { profit }: Result): number =>
  Math.max(0, -change(profit, unconstrainedProfit));

/** How far the rule in force can go within the budget, and, once all are known, which rule gets the mixes closest. */
export function describeBudget(answer: BudgetAnswer, chosen: Rule, complete: boolean): string {
  const own = answer.fairest[chosen];
  const tvdOf = (rule: Rule): number | undefined => answer.fairest[rule]?.distances.tvd;
  const closest = least(RULES, tvdOf);
  const better = complete && closest && tvdOf(closest)! < (tvdOf(chosen) ?? Infinity) - SLIGHT;
  const reach = own
    ? `Under ${named(chosen)}, δ can go down to ${brief(own.delta)}, which costs ${percent(lossUnder(answer, own))}.${own.askedDelta === undefined ? "" : " A smaller δ is out of reach at any cost."}`
    : own === null && `${named(chosen)} costs more than that at every δ up to 1.`;
  return [reach, better && `${named(closest)} brings the groups' mixes of prices closest.`].filter(Boolean).join(" ");
}
