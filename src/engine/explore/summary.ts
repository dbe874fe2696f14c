import { max, min, sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import { brief, list, percent } from "../../support/format.ts";
import { capitalised, rivalNames, totalText, type Units, unitsOf } from "../amounts.ts";
import type { Sureness } from "../certainty/text.ts";
import { doubtsDemand } from "../checks/check.ts";
import type { Measured, Result } from "../result.ts";
import { earningsName } from "../rules.ts";
import type { Setup } from "../setup.ts";
import { action, alreadyEqual, furthestApart, groupInSentence, type HeadlineSettings, shareInWords } from "./action.ts";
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
  const changes = groups.map(({ label }, u) => {
    const [from, to] = [before.groups[u], after.groups[u]];
    const by = Math.abs(to.benefit - from.benefit) < rounding ? 0 : change(to.surplus, from.surplus);
    const amount = Number.isNaN(surplusChange(to, from))
      ? `from ${units.money(from.benefit)} to ${units.money(to.benefit)} per customer`
      : (sure?.about(Math.abs(by), u) ?? shareInWords(Math.abs(by)));
    return { label: groupInSentence(label), by, amount, up: to.surplus > from.surplus };
  });
  const side = (up: boolean): string[] => {
    const size = ({ by }: { by: number }): number => (Number.isNaN(by) ? Number.MAX_VALUE : Math.abs(by));
    const members = changes.filter((group) => group.by !== 0 && group.up === up).sort((a, b) => size(b) - size(a));
    if (members.length === 0) return [];
    const verb = up ? "rises" : "falls";
    if (members.length === 1 || groups.length === 2)
      return [`${verb} ${list(members.map(({ amount, label }) => `${amount} for ${label}`))}`];
    return [`${verb} for ${members.length} groups (most for ${members[0].label}: ${members[0].amount})`];
  };
  return [...side(true), ...side(false)].join(" and ") || undefined;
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
  const totals = `${moved(earningsName(setup.cost), result.profit, today.profit)} and ${moved("sales", result.sales, today.sales, true)}`;
  const gains = !(change(result.profit, today.profit) < 5e-5);
  return [
    `Against ${rivalNames(settings, tried).today}, ${setup.fit ? "the model predicts that " : ""}${totals}${surplus ? `; surplus ${surplus}` : ""}.`,
    gains && doubtsDemand(setup.checks) && "A check fails, so that gain is unproven.",
    !tried && widenedGap(today, result, units),
  ]
    .filter(Boolean)
    .join(" ");
}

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
  const amount =
    !(unconstrained.profit > 0) || units.money(unconstrained.profit) === units.money(0)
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
      ? `${capitalised([today && "against those, ", doubtsDemand(setup.checks) && "on paper, ", "customers'"].filter(Boolean).join(""))} surplus ${moves}.`
      : "No group's surplus changes.",
    list: listSentence,
    today,
  };
}

export function summarise(settings: HeadlineSettings, setup: Setup, result: Result, sure?: Sureness): string {
  const { reach, cost, who, list: listSentence, today } = headlineOf(settings, setup, result, sure);
  return [reach, cost, who, sure?.noise, listSentence, today].filter(Boolean).join(" ");
}
