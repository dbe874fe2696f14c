// Sentences about results. Each is computed from the result, since fairness can move any total either way.
import { max, min, sort, sum } from "d3-array";
import { totalVariation, traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import { brief, list, percent } from "../../support/format.ts";
import { capitalised, comparedNoun, rivalNames, totalText, type Units, unitsOf } from "../amounts.ts";
import type { Sureness } from "../certainty/text.ts";
import { doubtsDemand } from "../checks/check.ts";
import type { Measured, Result } from "../result.ts";
import type { Setup } from "../setup.ts";
import { action, furthestApart, groupInSentence, type HeadlineSettings, shareInWords } from "./action.ts";
import { surplusChange } from "./groupNotes.ts";

/** "rises 4% for B and falls 2% for A"; undefined where no group's surplus changes. */
function surplusMoves(
  { groups }: Setup,
  after: Measured,
  before: Measured,
  units: Units,
  sure?: Sureness,
): string | undefined {
  const rounding = 1e-9 * max([...before.groups, ...after.groups], ({ benefit }) => benefit)!;
  const changes = groups.flatMap(({ label }, u) => {
    const [from, to] = [before.groups[u], after.groups[u]];
    const size = Math.abs(change(to.surplus, from.surplus));
    if (size === 0 || Math.abs(to.benefit - from.benefit) < rounding) return [];
    const amount = Number.isNaN(surplusChange(to, from))
      ? `from ${units.money(from.benefit)} to ${units.money(to.benefit)} per customer`
      : (sure?.about(size, u) ?? shareInWords(size));
    return { label: groupInSentence(label), size: size || Infinity, amount, up: to.surplus > from.surplus };
  });
  const side = (verb: string, up: boolean): string[] => {
    const members = sort(changes, ({ size }) => -size).filter((group) => group.up === up);
    if (members.length === 0) return [];
    if (members.length === 1 || groups.length === 2)
      return [`${verb} ${list(members.map(({ amount, label }) => `${amount} for ${label}`))}`];
    return [`${verb} for ${members.length} groups (most for ${members[0].label}: ${members[0].amount})`];
  };
  return [...side("rises", true), ...side("falls", false)].join(" and ") || undefined;
}

/** Says so where the prices leave the groups' averages further apart than they are today. */
function widenedGap(today: Measured, result: Result, units: Units): string | undefined {
  const widest = ({ groups }: Measured): number =>
    max(groups, (group) => group.meanPrice)! - min(groups, (group) => group.meanPrice)!;
  const [before, after] = [widest(today), widest(result)];
  if (after - before <= 0.005 * max(result.groups, (group) => group.meanPrice)!) return undefined;
  const gap = `gap in the groups' average ${units.multiples ? "rise" : "price"}`;
  const figures = `from ${units.priceGap(before < 1e-9 * after ? 0 : before)} to ${units.priceGap(after)}`;
  return before < after / 4
    ? `These prices open a ${gap} that is all but absent today: it goes ${figures}.`
    : `These prices widen today's ${gap}, ${figures}.`;
}

/** What happens against today's prices, or those of a trial. A gain is a prediction wherever demand is fitted. */
function againstToday(settings: HeadlineSettings, setup: Setup, result: Result): string | undefined {
  const { today, tried } = setup.baselines;
  if (!today) return undefined;
  const units = unitsOf(settings);
  const moved = (name: string, after: number, before: number, many = false): string => {
    const by = change(after, before);
    const verb = (stem: string): string => `${name} ${stem}${many ? "" : "s"}`;
    if (Math.abs(by) < 5e-5) return `${verb("stay")} the same`;
    if (!(before > 0) || after < 0 || by >= 2) {
      const show = (amount: number): string => (many ? brief(amount) : totalText(amount, units));
      return `${name} ${many ? "go" : "goes"} from ${show(before)} to ${show(after)}`;
    }
    return `${verb(by > 0 ? "rise" : "fall")} ${shareInWords(Math.abs(by))}`;
  };
  const surplus = surplusMoves(setup, result, today, units);
  const totals = `${moved(units.earnings, result.profit, today.profit)} and ${moved("sales", result.sales, today.sales, true)}`;
  const gains = !(change(result.profit, today.profit) < 5e-5);
  return [
    `Against ${rivalNames(settings, tried).today}, ${setup.fit ? "the model predicts that " : ""}${totals}${surplus ? `; surplus ${surplus}` : ""}.`,
    gains && doubtsDemand(setup.checks) && "A check fails, so that gain is unproven.",
    !tried && widenedGap(today, result, units),
  ]
    .filter(Boolean)
    .join(" ");
}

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

/** The end of the list that most customers are at, in words, and whether all are there. */
function crowdedEnd({ groups, prices }: Setup, outcome: Measured): { clause: string; everyone: boolean } | undefined {
  const shareAt = (j: number): number =>
    sum(groups, ({ customers }, u) => customers * outcome.groups[u].shares[j]) / sum(groups, (own) => own.customers);
  const [lowest, highest] = [shareAt(0), shareAt(prices.length - 1)];
  const share = Math.max(lowest, highest);
  const everyone = share > 1 - 1e-9;
  const who = everyone ? "Everyone gets" : `${percent(share)} of customers get`;
  const clause = `${who} the ${highest >= lowest ? "highest" : "lowest"} listed price`;
  return share >= CROWDED ? { clause, everyone } : undefined;
}

/** What is said where the rule leaves every group's prices as they were. */
function noEffect(settings: HeadlineSettings, setup: Setup, { delta, distances }: Result): string {
  const { measure } = traitsOf(settings.rule);
  if (distances[measure] === 0)
    return `The groups already have the same ${comparedNoun(measure, unitsOf(settings))}, so this rule costs nothing here.`;
  const lead = !settings.absolute && delta >= 1 ? "With no rule," : "The best prices already meet this limit:";
  return `${lead} ${furthestApart(setup, settings)}.`;
}

/** With `sure`, the rule's effects are rounded to what the data supports. */
export function headlineOf(settings: HeadlineSettings, setup: Setup, result: Result, sure?: Sureness): Headline {
  const { unconstrained } = setup;
  const units = unitsOf(settings);
  const reach =
    result.askedDelta === undefined
      ? undefined
      : `δ = ${brief(result.askedDelta)} is out of reach with these prices; this is δ = ${brief(result.delta)}, the smallest ${result.segments?.every(({ shares }) => shares.includes(1)) ? "that was" : "that can be"} met.`;
  const today = againstToday(settings, setup, result);
  const crowded = crowdedEnd(setup, result);
  const loss = -change(result.profit, unconstrained.profit);
  const untouched =
    loss === 0 &&
    result.groups.every(({ shares }, u) => totalVariation(shares, unconstrained.groups[u].shares) < 1e-11);
  if (untouched && crowded?.everyone) {
    const cost = `${crowded.clause}, with or without the rule. It is the list that binds, so this says nothing about what fairness would cost.`;
    return { reach, cost, today };
  }
  const bothCrowded = crowdedEnd(setup, unconstrained) && crowded;
  const listed = bothCrowded && `${bothCrowded.clause}, so the list sets these prices more than the rule does.`;
  if (untouched) return { reach, cost: noEffect(settings, setup, result), list: listed, today };
  const amount =
    !(unconstrained.profit > 0) || units.money(unconstrained.profit) === units.money(0)
      ? units.money(unconstrained.profit - result.profit)
      : loss > 0
        ? `${sure?.about(loss) ?? shareInWords(loss)} of ${units.withProduct(units.earnings, "from")}`
        : `no ${units.earnings}`;
  const against = today ? "the best prices with no rule (a hypothetical)" : "having no rule";
  const moves = surplusMoves(setup, result, unconstrained, units, sure);
  const lead = (today ? "against those, " : "") + (doubtsDemand(setup.checks) ? "on paper, " : "");
  const who = moves ? capitalised(`${lead}customers' surplus ${moves}.`) : "No group's surplus changes.";
  const cost = `${action(settings, setup, result)} costs ${amount}, against ${against}.`;
  return { reach, cost, who, list: listed, today };
}

export function summarise(settings: HeadlineSettings, setup: Setup, result: Result, sure?: Sureness): string {
  const { reach, cost, who, list: listSentence, today } = headlineOf(settings, setup, result, sure);
  return [reach, cost, who, sure?.noise, listSentence, today].filter(Boolean).join(" ");
}
