import { greatest, least, min } from "d3-array";
import { gapBetween, type Rule, RULE_TITLES, RULES, traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, list, percent, quoted } from "../../support/format.ts";
import { amountsOf, gapNoun } from "../amounts.ts";
import { hasWholePrices } from "../pricing/guardrails.ts";
import { type Measure, MEASURES, type Result } from "../result.ts";
import type { Setup } from "../setup.ts";
import type { BudgetAnswer, RuleComparison } from "./compare.ts";

const named = (rule: Rule): string => quoted(RULE_TITLES[rule]);

/** Gaps under this share of what is compared are too small to speak of. */
const SLIGHT = 1e-3;

function scaleOf({ prices, unconstrained: { takeUp, surplus, sales } }: Setup, measure: Measure): number {
  const scales = {
    share: 1,
    price: prices.at(-1)! - prices[0],
    sales: takeUp,
    surplus: (surplus * takeUp) / sales || 0,
  };
  return scales[traitsOf(measure).unit];
}

/** Whether a rule leaves a gap noticeably wider than no rule does. */
export const widens = (setup: Setup, result: Result, measure: Measure): boolean =>
  result.distances[measure] > setup.unconstrained.distances[measure] * 1.01 + SLIGHT * scaleOf(setup, measure);

/** Whether the rules conflict here, with the clearest case: under the rule in force, if it has one. */
export function describeConflict({ scenario, setup, results, refusals }: RuleComparison, chosen: Rule): string {
  if (RULES.some((rule) => !results[rule] && !refusals[rule])) return "Solving each rule…";
  const amounts = amountsOf(scenario);
  const before = setup.unconstrained.distances;
  const cases = RULES.flatMap((rule) => {
    const result = results[rule];
    return result ? MEASURES.map((measure) => ({ rule, measure, result, after: result.distances[measure] })) : [];
  });
  const figures = ({ measure, after }: (typeof cases)[number]): string =>
    `from ${amounts.gap(measure, before[measure])} to ${amounts.gap(measure, after)}`;
  // One price per group gives up personalising too, so it would always be the example and teach nothing.
  const personal = cases.filter(({ rule }) => !traitsOf(rule).onePricePerGroup);
  const wider = personal.filter(({ result, measure }) => widens(setup, result, measure));
  const own = wider.filter(({ rule }) => rule === chosen);
  const widened = greatest(
    own.length > 0 ? own : wider,
    ({ measure, after }) => (after - before[measure]) / scaleOf(setup, measure),
  );
  if (widened)
    return `The rules conflict: ${named(widened.rule)} widens the ${gapNoun(widened.measure, amounts)}, ${figures(widened)}.`;
  if (personal.every(({ result }) => !result.constrained))
    return "At this δ, the best prices already meet every limit on a gap.";
  const left = greatest(
    personal.filter(({ measure, result }) => result.constrained && before[measure] > SLIGHT * scaleOf(setup, measure)),
    ({ measure, after }) => after / before[measure],
  );
  if (!left || left.after <= SLIGHT * scaleOf(setup, left.measure))
    return "Here the rules agree: none leaves a gap to speak of.";
  return `A rule limits only its own gap: ${named(left.rule)} leaves ${percent(left.after / before[left.measure])} of the ${gapNoun(left.measure, amounts)}.`;
}

/** Which rules cost least at this δ, once all are solved. One that cannot reach δ is no candidate. */
export function describeCheapest({ scenario, setup, results, refusals }: RuleComparison): string | undefined {
  if (RULES.some((rule) => !results[rule] && !refusals[rule])) return undefined;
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
  return [
    own &&
      `Under ${named(chosen)}, δ can go down to ${brief(own.delta)}, which costs ${percent(lossUnder(answer, own))}.${own.askedDelta === undefined ? "" : " A smaller δ is out of reach at any cost."}`,
    own === null && `${named(chosen)} costs more than that at every δ up to 1.`,
    better && `${named(closest)} brings the groups' mixes of prices closest.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** Why the curves over δ wait to be asked for. */
export const slowStudyNotice = (scenario: Scenario): string =>
  `Curves and a budget for every rule take about 150 solves, and ${hasWholePrices(scenario) && scenario.priceBy?.length ? "a table with no lotteries makes each an integer program" : "with this many customers each takes a while"}.`;
