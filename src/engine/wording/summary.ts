import { sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import { brief, percent } from "../../support/format.ts";
import type { Measured, Result } from "../result.ts";
import { failures } from "../checks/check.ts";
import type { Setup } from "../setup.ts";
import { capitalised } from "./amounts.ts";
import type { Sureness } from "./certainty/sureness.ts";
import { action, alreadyEqual, furthestApart } from "./headline/action.ts";
import { againstToday, surplusMoves } from "./headline/effects.ts";
import { type HeadlineSettings, shareInWords } from "./headline/words.ts";
import { earningsName } from "./rules.ts";
import { unitsOf } from "./units.ts";

// Sentences about results. Each is computed from the result, since fairness can move any total either way.

/** The parts of the summary, in the order in which they are read. */
export interface Headline {
  /** Where the δ asked for is out of reach, says so. The rest is then about the smallest δ that can be met. */
  reach?: string;
  /** What the rule does and costs, against the best prices with no rule. */
  cost: string;
  /** Whose surplus changes, against the same. */
  who?: string;
  /** Says so where an end of the price list, more than the rule, sets the prices. */
  list?: string;
  /** What happens against today's prices, where they are known. */
  today?: string;
}

/** From this share of customers at one end of the list, the list sets the prices. */
const CROWDED = 0.9;

/** The end of the list that most customers are at, and their share. */
function crowdedEnd(
  { groups, prices }: Setup,
  { groups: outcomes }: Measured,
): { end: string; size: number } | undefined {
  const at = (j: number): number =>
    sum(groups, ({ customers }, u) => customers * outcomes[u].shares[j]) / sum(groups, ({ customers }) => customers);
  return [
    { end: "highest", size: at(prices.length - 1) },
    { end: "lowest", size: at(0) },
  ].find(({ size }) => size >= CROWDED);
}

/** With `sure`, the rule's effects are rounded to what the data supports. */
export function headlineOf(settings: HeadlineSettings, setup: Setup, result: Result, sure?: Sureness): Headline {
  const { unconstrained, cost } = setup;
  const units = unitsOf(settings);
  const reach =
    result.askedDelta === undefined
      ? undefined
      : `δ = ${brief(result.askedDelta)} is out of reach with these prices; this is δ = ${brief(result.delta)}, the smallest ${result.segments && result.segments.every(({ shares }) => shares.includes(1)) ? "that was" : "that can be"} met.`;
  const today = againstToday(settings, setup, result);
  const crowded = crowdedEnd(setup, result);
  const everyone = crowded !== undefined && crowded.size > 1 - 1e-9;
  const whoIsThere =
    crowded &&
    `${everyone ? "Everyone gets" : `${percent(crowded.size)} of customers get`} the ${crowded.end} listed price`;
  const loss = -change(result.profit, unconstrained.profit);
  const untouched =
    loss === 0 &&
    result.groups.every(({ shares }, u) =>
      shares.every((own, j) => Math.abs(own - unconstrained.groups[u].shares[j]) < 1e-12),
    );
  if (untouched && everyone)
    return {
      reach,
      today,
      cost: `${whoIsThere}, with or without the rule. It is the list that binds, so this says nothing about what fairness would cost.`,
    };
  const listSentence =
    crowded &&
    crowdedEnd(setup, unconstrained) &&
    `${whoIsThere}, so the list sets these prices more than the rule does.`;
  if (untouched) {
    const lead = !settings.absolute && result.delta >= 1 ? "With no rule," : "The best prices already meet this limit:";
    const met = result.distances[traitsOf(settings.rule).measure] === 0;
    return {
      reach,
      today,
      list: listSentence,
      cost: met
        ? `${alreadyEqual(settings.rule, result)}, so this rule costs nothing here.`
        : `${lead} ${furthestApart(setup, settings)}.`,
    };
  }
  const earnings = earningsName(cost);
  const amount = !(unconstrained.profit > 0)
    ? units.money(unconstrained.profit - result.profit)
    : loss > 0
      ? `${sure?.about(loss) ?? shareInWords(loss)} of ${units.withProduct(earnings, "from")}`
      : `no ${earnings}`;
  const against = today ? ", against the best prices with no rule (a hypothetical)" : ", against having no rule";
  const moves = surplusMoves(setup, result, unconstrained, units, sure);
  return {
    reach,
    cost: `${action(settings, setup, result)} costs ${amount}${against}.`,
    who: moves
      ? `${capitalised([today && "against those, ", failures(setup.checks ?? []).length > 0 && "on paper, ", "customers'"].filter(Boolean).join(""))} surplus ${moves}.`
      : "No group's surplus changes.",
    list: listSentence,
    today,
  };
}

export function summarise(settings: HeadlineSettings, setup: Setup, result: Result, sure?: Sureness): string {
  const { reach, cost, who, list: listSentence, today } = headlineOf(settings, setup, result, sure);
  return [reach, cost, who, sure?.noise, listSentence, today].filter(Boolean).join(" ");
}
