import { greatest, least, range } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { change, type GroupOutcome } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { count, percent, plural } from "../../support/format.ts";
import { amountsOf, capitalised, changeText, formulaText } from "../amounts.ts";
import type { TextTable } from "../audit/tables.ts";
import type { GainRanges } from "../certainty/gainRanges.ts";
import { moneyUnit, PERCENT, span, written } from "../certainty/rangeText.ts";
import type { Check } from "../checks/check.ts";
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
  range?: [low: number, high: number];
  /** Whether it is the one that is exported. */
  chosen: boolean;
  /** The settings that choose it, if it can be charged. */
  changes?: Partial<Scenario>;
}

interface Parts {
  recommendation: Recommendation;
  checks: Check[];
  /** What the exported prices do, after the draw and the rounding. */
  exported: Assessment;
  alternatives: Alternative[];
  payers: Payers;
  /** The one price for all, as it would be exported. */
  onePrice?: number;
  gains?: GainRanges;
}

/** All that Decide and the report say of a decision. */
export interface Decision extends Options, Parts {
  /** The prices that are exported, in a few words. */
  chosen: string;
  /** What gains are measured from: today's prices, or else one price for all, or else no rule. */
  yardstick: string;
  /** Profit, sales, who pays more, and what the rule costs. */
  figures: KeyFigure[];
  /** What the figures would hide. */
  notes: string[];
  optionsTable: TextTable;
  /** What a reader needs in order to read that table rightly, and what each guardrail costs. */
  optionNotes: string[];
  groupsTable: TextTable;
  /** Whether the exported prices are the recommended ones, so that a report of them can be signed. */
  signable: boolean;
}

type Known = Options & Parts;

function yardstickOf({ alternatives, setup }: Known): Pick<Alternative, "name" | "outcome" | "key"> {
  const keys = setup.baselines.tried ? ["one-price"] : ["today", "one-price"];
  const found = alternatives.find(({ key }) => keys.includes(key));
  return found
    ? { ...found, name: found.name.toLowerCase() }
    : { key: "no-rule", name: "no rule", outcome: setup.unconstrained };
}

/** Averages closer than this share of the price are the same for a decision. */
const SAME_PRICE = 0.002;

function paysMore({ scenario, setup, exported, payers }: Known, againstToday: boolean): Omit<KeyFigure, "title"> {
  const { higher, lower } = payers.all;
  if (againstToday) return { figure: percent(higher), text: `of customers; ${percent(lower)} pay less` };
  const priceOf = (u: number): number => exported.groups[u].meanPrice;
  const [top, bottom] = [greatest, least].map((pick) => pick(range(setup.groups.length), priceOf)!);
  const [high, low] = [top, bottom].map((u) => amountsOf(scenario).average(priceOf(u)));
  if (priceOf(top) - priceOf(bottom) < SAME_PRICE * priceOf(top))
    return { figure: "No group", text: `each averages ${high === low ? "" : "about "}${high}` };
  return { figure: setup.groups[top].label, text: `${high} on average; ${setup.groups[bottom].label}: ${low}` };
}

function keyFigures(known: Known): KeyFigure[] {
  const { scenario, setup, exported, recommendation, alternatives, gains } = known;
  const [{ earnings, total }, { key, name, outcome }] = [amountsOf(scenario), yardstickOf(known)];
  const own = alternatives.find(({ chosen }) => chosen)!;
  const moved = (after: number, before: number, write: (size: number) => string): string =>
    own.key === key
      ? ""
      : `${change(after, before) === 0 ? "no change" : changeText(after, before, write)} against ${name}`;
  /** A range of money, as a share of `whole` where that does not mislead. */
  const ranged = (estimate: number, ends: number[], whole: number, signs: boolean): string => {
    const asShare = whole > 0 && ends.every((end) => Math.abs(end) < whole);
    const [middle, low, high] = [estimate, ...ends].map((value) => value / (asShare ? whole : 1));
    return ` (95% range ${span(written({ estimate: middle, low, high }, asShare ? PERCENT : moneyUnit(scenario), signs))})`;
  };
  const gain =
    own.range &&
    ranged(
      exported.profit - outcome.profit,
      own.range.map((end) => end - outcome.profit),
      outcome.profit,
      true,
    );
  const [free, cost] = [setup.unconstrained.profit, scenario.charge ? undefined : gains?.ruleCost];
  const onPaper = recommendation.action === "test" || recommendation.action === "stop";
  return [
    {
      title: `${capitalised(earnings)}${onPaper ? ", on paper" : ""}`,
      figure: total(exported.profit),
      text: moved(exported.profit, outcome.profit, total) + (gain ?? ""),
    },
    { title: "Units sold", figure: count(exported.sales), text: moved(exported.sales, outcome.sales, count) },
    { title: "Who pays more", ...paysMore(known, key === "today") },
    scenario.charge
      ? costFigure(scenario, "Given up, on paper", exported.profit, free, (lost) => `${lost}, against no rule`)
      : costFigure(scenario, ruleAndOrder(scenario), known.result.profit, free, (lost) =>
          cost && cost.high > cost.low
            ? lost + ranged(cost.estimate, [cost.low, cost.high], free, false)
            : `${lost}, against no rule`,
        ),
  ];
}

const THIN_MARGIN = 0.15;
const LARGE_CHANGE = 0.15;

/** A large change in a thin profit is hard to believe until it is set against revenue. */
function thinMargin(known: Known): string | undefined {
  const [{ name, outcome: before }, { exported }] = [yardstickOf(known), known];
  if (!(before.profit > 0) || before.profit > THIN_MARGIN * before.revenue) return undefined;
  if (Math.abs(change(exported.profit, before.profit)) < LARGE_CHANGE) return undefined;
  return `Profit is only ${percent(before.profit / before.revenue)} of revenue at ${name}, so it swings: revenue changes by ${changeText(exported.revenue, before.revenue, count)}.`;
}

const cell = (value: number, write: (value: number) => string): { value: number; text: string } => ({
  value,
  text: write(value),
});

function optionsTable(known: Known): TextTable {
  const [amounts, yardstick] = [amountsOf(known.scenario), yardstickOf(known)];
  const { measure } = traitsOf(known.scenario.rule);
  const ranged = known.alternatives.some((own) => own.range);
  return {
    label: "The options",
    columns: [
      "Option",
      capitalised(amounts.earnings),
      ...(ranged ? ["95% range"] : []),
      `Against ${yardstick.name}`,
      "Units sold",
      amounts.gapName(measure),
    ],
    rows: known.alternatives.map(({ key, name, outcome, range: ends }) => [
      name,
      cell(outcome.profit, amounts.total),
      ...(ranged ? [cell(ends ? ends[1] - ends[0] : 0, () => ends?.map(amounts.total).join(" to ") ?? "–")] : []),
      cell(outcome.profit - yardstick.outcome.profit, () =>
        key === yardstick.key ? "–" : changeText(outcome.profit, yardstick.outcome.profit, amounts.total),
      ),
      cell(outcome.sales, count),
      cell(outcome.distances[measure], (gap) => amounts.gap(measure, gap)),
    ]),
  };
}

/** From this share on, surplus is mostly the curve's guess at prices that nobody was offered, and is not shown. */
const MOSTLY_GUESSED = 0.5;

function groupsTable(known: Known): TextTable {
  const { scenario, setup, exported, result } = known;
  const [amounts, { key, name, outcome }] = [amountsOf(scenario), yardstickOf(known)];
  type Column = [
    name: string,
    keyof GroupOutcome & ("meanCharge" | "takeUp" | "benefit"),
    write: (value: number) => string,
  ];
  const columns: Column[] = [
    ["Average price", "meanCharge", amounts.money],
    [amounts.takeUpName, "takeUp", amounts.takeUp],
    ...((result.surplusBeyond ?? 0) < MOSTLY_GUESSED
      ? [["Surplus per customer", "benefit", amounts.money] as Column]
      : []),
  ];
  const compared = key !== scenario.charge;
  return {
    label: "Each group",
    columns: [compared ? `Group (in brackets: ${name})` : "Group", "Customers", ...columns.map(([title]) => title)],
    rows: setup.groups.map(({ label, customers }, u) => [
      label,
      cell(customers, count),
      ...columns.map(([, figure, write]) =>
        cell(
          exported.groups[u][figure],
          (value) => write(value) + (compared ? ` (${write(outcome.groups[u][figure])})` : ""),
        ),
      ),
    ]),
  };
}

const GAP_MEANINGS: Partial<Record<keyof Measured["distances"], string>> = {
  tvd: "The gap is the share of one group whose price would have to change to match another group's mix.",
  emd: "The gap is how far one group's prices would have to move, on average, to match another group's mix.",
  surplus: "Surplus is what a customer is willing to pay, less what they do pay.",
};

function optionNotes({ scenario, setup, personal, onePrice, guardrailCosts = [] }: Known): string[] {
  const { quote, total, earnings } = amountsOf(scenario);
  const { baselines, floor, compared } = setup;
  const { measure, wholeMix } = traitsOf(scenario.rule);
  const base = scenario.basePrice === undefined ? "" : ` on ${formulaText(scenario.basePrice)}`;
  return [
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
  ].filter((note) => typeof note === "string");
}

export function documentOf(found: Options, parts: Parts): Decision {
  const known = { ...found, ...parts };
  const { scenario, setup, recommendation, alternatives, exported, onePrice } = known;
  const { name } = alternatives.find(({ chosen }) => chosen)!;
  return {
    ...known,
    chosen: scenario.charge === "one-price" ? `${name}: ${amountsOf(scenario).quote(onePrice!)}` : name,
    yardstick: yardstickOf(known).name,
    figures: keyFigures(known),
    notes: [thinMargin(known), limitsText(scenario, setup, exported, true)].filter((note) => note !== undefined),
    optionsTable: optionsTable(known),
    optionNotes: optionNotes(known),
    groupsTable: groupsTable(known),
    signable: !recommendation.changes && recommendation.action !== "stop" && recommendation.action !== "test",
  };
}
