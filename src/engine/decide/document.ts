import { greatest, least, range } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { count, percent, plural } from "../../support/format.ts";
import { amountsOf, capitalised, changeText, formulaText } from "../amounts.ts";
import type { GainRanges } from "../certainty/gainRanges.ts";
import type { Range } from "../certainty/ranges.ts";
import { moneyUnit, PERCENT, span, written } from "../certainty/rangeText.ts";
import type { Check } from "../checks/check.ts";
import { cell, type Column, paragraph, tableOf, type TextTable } from "../document.ts";
import { limitsText } from "../exports/roundingText.ts";
import type { Assessment, Measured } from "../result.ts";
import type { Options } from "./options.ts";
import type { Payers } from "./payers.ts";
import { costFigure, type KeyFigure, ruleAndOrder } from "./rateTable.ts";
import type { Recommendation } from "./recommendation.ts";
import { todaysSource } from "./settings.ts";

/** One thing that the seller could do. */
export interface Alternative {
  key: "today" | "one-price" | "solved" | "personal" | "no-rule";
  name: string;
  outcome: Measured;
  /** The profit at each end of the 95% range of its gain over the yardstick. */
  range?: number[];
  /** Whether it is the one that is exported. */
  chosen: boolean;
  /** The settings that choose it, if it can be charged. */
  changes?: Partial<Scenario>;
}

/** What a decision rests on. */
export interface DecisionFacts extends Options {
  recommendation: Recommendation;
  checks: Check[];
  /** What the exported prices do, after the draw and the rounding. */
  exported: Assessment;
  payers: Payers;
  /** The one price for all, as it would be exported. */
  onePrice?: number;
  gains?: GainRanges;
}

/** What gains are measured from: today's prices, or else one price for all, or else no rule. */
type Yardstick = Pick<Alternative, "key" | "name" | "outcome">;

interface Compared extends DecisionFacts {
  alternatives: Alternative[];
  yardstick: Yardstick;
}

/** All that Decide and the report say of a decision. */
export interface Decision extends Compared {
  /** The recommendation without its cautions. */
  advice: string;
  /** The prices that are exported, in a few words. */
  chosen: string;
  /** Profit, sales, who pays more, and what the rule costs. */
  figures: KeyFigure[];
  /** The range that those give for the rule's cost, as a share of profit. */
  ruleCost?: Range;
  /** What the figures would hide. */
  notes: string;
  optionsTable: TextTable;
  /** What a reader needs in order to read that table rightly, and what each guardrail costs. */
  optionNotes: string;
  groupsTable: TextTable;
  /** Whether the exported prices are the recommended ones, so that a report of them can be signed. */
  signable: boolean;
}

const isOnPaper = ({ action }: Recommendation): boolean => action === "test" || action === "stop";

/** Averages closer than this share of the price are the same for a decision. */
const SAME_PRICE = 0.002;

function paysMore({ scenario, setup, exported, payers, yardstick }: Compared): Omit<KeyFigure, "title"> {
  const { higher, lower } = payers.all;
  if (yardstick.key === "today") return { figure: percent(higher), text: `of customers; ${percent(lower)} pay less` };
  const priceOf = (u: number): number => exported.groups[u].meanPrice;
  const [top, bottom] = [greatest, least].map((pick) => pick(range(setup.groups.length), priceOf)!);
  const [high, low] = [top, bottom].map((u) => amountsOf(scenario).average(priceOf(u)));
  if (priceOf(top) - priceOf(bottom) < SAME_PRICE * priceOf(top))
    return { figure: "No group", text: `each averages ${high === low ? "" : "about "}${high}` };
  return { figure: setup.groups[top].label, text: `${high} on average; ${setup.groups[bottom].label}: ${low}` };
}

const shareOf = ({ estimate, low, high }: Range, whole: number): Range => ({
  estimate: estimate / whole,
  low: low / whole,
  high: high / whole,
});

/** A range of money, as a share of `whole` where that does not mislead. */
function rangeText(scenario: Scenario, money: Range, whole: number, signs: boolean): string {
  const asShare = Math.max(Math.abs(money.low), Math.abs(money.high)) < whole;
  return `(95% range ${span(asShare ? written(shareOf(money, whole), PERCENT, signs) : written(money, moneyUnit(scenario), signs))})`;
}

function keyFigures(known: Compared, own: Alternative): KeyFigure[] {
  const { scenario, setup, result, exported, recommendation, alternatives, yardstick, gains } = known;
  const { earnings, total } = amountsOf(scenario);
  // Where the yardstick is itself exported, only a trial's prices can come before it.
  const { key, name, outcome } = own.key === yardstick.key ? alternatives[0] : yardstick;
  const moved = (after: number, before: number, write: (size: number) => string): string =>
    own.key === key
      ? ""
      : `${change(after, before) === 0 ? "no change" : changeText(after, before, write)} against ${name.toLowerCase()}`;
  const [estimate, low, high] = [exported.profit, ...(own.range ?? [])].map((profit) => profit - outcome.profit);
  const overTrial = own.key === "one-price" && key === "today" ? gains?.onePriceOverToday : undefined;
  const ends = own.range ? { estimate, low, high } : overTrial;
  const gain = ends && rangeText(scenario, ends, outcome.profit, true);
  const [free, cost] = [setup.unconstrained.profit, scenario.charge ? undefined : gains?.ruleCost];
  const against = `against ${setup.rateTable ? "the table with " : ""}no rule`;
  const costRange = cost && cost.high > cost.low && rangeText(scenario, cost, free, false);
  const [title, profit] = scenario.charge
    ? ["Given up, on paper", exported.profit]
    : [ruleAndOrder(scenario), result.profit];
  return [
    {
      title: `${capitalised(earnings)}${isOnPaper(recommendation) ? ", on paper" : ""}`,
      figure: total(exported.profit),
      text: paragraph(moved(exported.profit, outcome.profit, total), gain),
    },
    { title: "Units sold", figure: count(exported.sales), text: moved(exported.sales, outcome.sales, count) },
    { title: "Who pays more", ...paysMore(known) },
    costFigure(scenario, title, profit, free, (lost) => (costRange ? `${lost} ${costRange}` : `${lost}, ${against}`)),
  ];
}

const THIN_MARGIN = 0.15;
const LARGE_CHANGE = 0.15;

function notesOf({ scenario, setup, exported, yardstick: { name, outcome: before } }: Compared): string {
  const margin = before.profit / before.revenue;
  const swings =
    margin > 0 && margin <= THIN_MARGIN && Math.abs(change(exported.profit, before.profit)) >= LARGE_CHANGE;
  const limits = limitsText(scenario, setup, exported, true);
  return paragraph(
    // A large change in a thin profit is hard to believe until it is set against revenue.
    swings &&
      `Profit is only ${percent(margin)} of revenue at ${name}, so it swings: revenue changes by ${changeText(exported.revenue, before.revenue, count)}.`,
    limits,
    limits && !scenario.charge && "That comes from drawing and rounding each customer's price.",
  );
}

function optionsTable({ scenario, alternatives, yardstick }: Compared): TextTable {
  const { earnings, total, gap, gapName } = amountsOf(scenario);
  const [{ measure }, before] = [traitsOf(scenario.rule), yardstick.outcome.profit];
  const ends = ({ range: own }: Alternative): string => own?.map(total).join(" to ") ?? "–";
  const against = ({ key, outcome }: Alternative): string =>
    key === yardstick.key ? "–" : changeText(outcome.profit, before, total);
  const table = tableOf("The options", alternatives, [
    ["Option", ({ name }) => name],
    [capitalised(earnings), ({ outcome }) => cell(outcome.profit, total)],
    alternatives.some((own) => own.range) && [
      "95% range",
      (own) => ({ value: own.range ? own.range[1] - own.range[0] : 0, text: ends(own) }),
    ],
    [`Against ${yardstick.name}`, (own) => ({ value: own.outcome.profit - before, text: against(own) })],
    ["Units sold", ({ outcome }) => cell(outcome.sales, count)],
    [gapName(measure), ({ outcome }) => cell(outcome.distances[measure], (size) => gap(measure, size))],
  ]);
  return { ...table, marked: alternatives.findIndex(({ chosen }) => chosen) };
}

/** From this share on, surplus is mostly the curve's guess at prices that nobody was offered, and is not shown. */
const MOSTLY_GUESSED = 0.5;

function groupsTable({ scenario, setup, exported, result, yardstick: { key, name, outcome } }: Compared): TextTable {
  const { money, takeUp, takeUpName } = amountsOf(scenario);
  const compared = key !== scenario.charge;
  const column = (title: string, figure: "meanCharge" | "takeUp" | "benefit", write = money): Column<unknown> => [
    title,
    (_, u) =>
      cell(exported.groups[u][figure], (own) =>
        paragraph(write(own), compared && `(${write(outcome.groups[u][figure])})`),
      ),
  ];
  return tableOf("Each group", setup.groups, [
    [compared ? `Group (in brackets: ${name})` : "Group", ({ label }) => label],
    ["Customers", ({ customers }) => cell(customers, count)],
    column("Average price", "meanCharge"),
    column(takeUpName, "takeUp", takeUp),
    (result.surplusBeyond ?? 0) < MOSTLY_GUESSED && column("Surplus per customer", "benefit"),
  ]);
}

const GAP_MEANINGS: Partial<Record<keyof Measured["distances"], string>> = {
  tvd: "The gap is the share of one group whose price would have to change to match another group's mix.",
  emd: "The gap is how far one group's prices would have to move, on average, to match another group's mix.",
  surplus: "Surplus is what a customer is willing to pay, less what they do pay.",
};

function optionNotes({ scenario, setup, personal, onePrice, guardrailCosts = [] }: DecisionFacts): string {
  const { quote, total, earnings } = amountsOf(scenario);
  const { baselines, floor, compared } = setup;
  const { measure, wholeMix } = traitsOf(scenario.rule);
  const base = scenario.basePrice === undefined ? "" : ` on ${formulaText(scenario.basePrice)}`;
  return paragraph(
    baselines.today
      ? "Every row is the demand model's estimate, so that all compare alike; the first can differ from the books."
      : todaysSource(scenario) !== undefined && `There is no row for today. ${baselines.todayUnknown}`,
    onePrice === undefined
      ? "No one price lies within everyone's bounds and meets any floor."
      : `The best for all is ${quote(onePrice)}${base}.`,
    floor !== undefined && `New prices must sell at least ${plural(floor, "unit")}.`,
    GAP_MEANINGS[measure],
    compared.length > 2 && "It is the widest gap in any pair that the rule compares.",
    baselines.today && wholeMix && "A price that is not listed counts at the nearest listed one.",
    personal &&
      !scenario.absolute &&
      "The table and personalised prices each take δ as a share of their own gap with no rule.",
    ...guardrailCosts.map(({ label, cost, share = 0 }) => {
      if (cost === undefined || Math.abs(share) < 5e-5) return false;
      return cost > 0
        ? `${label}: this costs ${total(cost)}, or ${percent(share)} of ${earnings}.`
        : `${label}: this adds ${total(-cost)}, because it changes the gap with no rule, which the limit is a share of.`;
    }),
  );
}

export function documentOf(facts: DecisionFacts, alternatives: Alternative[]): Decision {
  const { scenario, setup, recommendation, onePrice, gains } = facts;
  const { sentence, cautions, changes } = recommendation;
  const simple = alternatives.find(({ key }) => key === "one-price" || (key === "today" && !setup.baselines.tried));
  const yardstick: Yardstick = simple
    ? { ...simple, name: simple.name.toLowerCase() }
    : { key: "no-rule", name: "no rule", outcome: setup.unconstrained };
  const [known, own] = [{ ...facts, alternatives, yardstick }, alternatives.find(({ chosen }) => chosen)!];
  return {
    ...known,
    advice: sentence.slice(0, sentence.length - cautions.length).trimEnd(),
    chosen: own.key === "one-price" ? `${own.name}: ${amountsOf(scenario).quote(onePrice!)}` : own.name,
    figures: keyFigures(known, own),
    ruleCost: gains?.ruleCost && shareOf(gains.ruleCost, setup.unconstrained.profit),
    notes: notesOf(known),
    optionsTable: optionsTable(known),
    optionNotes: optionNotes(known),
    groupsTable: groupsTable(known),
    signable: !changes && !isOnPaper(recommendation),
  };
}
