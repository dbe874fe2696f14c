import { change } from "../../../model/outcome.ts";
import type { Scenario } from "../../../scenario/schema.ts";
import { brief, percent, plural, quoted } from "../../../support/format.ts";
import { type Measure, type Measured, measureOf, type Result } from "../../result.ts";
import type { Options } from "../../studies/options.ts";
import { exclusionConflict } from "../../pricing/pricing.ts";
import { type Amounts, amountsOf, formulaText } from "../amounts.ts";
import { RULE_TITLES } from "../rules.ts";

/** One thing that the seller could do. */
export interface Option {
  key: "today" | "uniform" | "table" | "table, no rule" | "personal" | "personal, no rule";
  name: string;
  detail: string;
  outcome: Measured;
  /** Whether the settings in force give this option, so that it is the one exported. */
  chosen?: boolean;
}

/** Where today's prices come from. */
export function todaysSource({ today, demand, basePrice }: Scenario): string | undefined {
  if (today !== undefined) return formulaText(today);
  if (demand.kind === "fit") return quoted(demand.price);
  return basePrice === undefined ? undefined : formulaText(basePrice);
}

export const excludes = (scenario: Scenario): boolean =>
  scenario.pricedOut === "exclude" && !exclusionConflict(scenario);

const limitOf = ({ rule, absolute }: Scenario, { delta, askedDelta }: Result): string =>
  `${RULE_TITLES[rule]}, ${absolute ? "limit" : "δ ="} ${brief(delta)}${askedDelta === undefined ? "" : ` (${brief(askedDelta)} is out of reach)`}`;

/** The options that apply, from the least personal to the most. */
export function listOptions({ scenario, setup, result, personal }: Options): Option[] {
  const { baselines, rateTable, unconstrained } = setup;
  const { today, uniform } = baselines;
  const { quote, money, multiples } = amountsOf(scenario);
  const flat = Number(scenario.today);
  const perCustomer = rateTable ? personal : { unconstrained, result };
  const options: (Option | undefined)[] = [
    today && {
      key: "today",
      name: "Today's prices",
      detail: flat > 0 ? `Everyone pays ${money(flat)}` : `As in ${todaysSource(scenario)}`,
      outcome: today,
    },
    uniform && {
      key: "uniform",
      name: multiples ? "One change for all" : "One price for all",
      detail: `Everyone gets ${quote(uniform.price)}`,
      outcome: uniform,
    },
    rateTable && {
      key: "table",
      name: "Rate table, with the rule",
      detail: limitOf(scenario, result),
      outcome: result,
      chosen: true,
    },
    rateTable && {
      key: "table, no rule",
      name: "Rate table, no rule",
      detail: "A hypothetical",
      outcome: unconstrained,
    },
    perCustomer && {
      key: "personal",
      name: scenario.rule === "single" ? "By group, with the rule" : "Personalised, with the rule",
      detail: limitOf(scenario, perCustomer.result),
      outcome: perCustomer.result,
      chosen: !rateTable,
    },
    perCustomer && {
      key: "personal, no rule",
      name: "Personalised, no rule",
      detail: "A hypothetical",
      outcome: perCustomer.unconstrained,
    },
  ];
  return options.filter((option) => option !== undefined);
}

/** What changes are measured from: today where it is known, and otherwise the same kind of prices with no rule. */
export const referenceOf = ({ setup }: Options): { name: string; outcome: Measured } =>
  setup.baselines.today
    ? { name: "today", outcome: setup.baselines.today }
    : { name: setup.rateTable ? "the table with no rule" : "no rule", outcome: setup.unconstrained };

/** "€120 (2.0%) more than", with no percentage of a loss or of almost nothing. */
function moreOrLess(after: number, before: number, { total }: Amounts): string {
  const by = change(after, before);
  if (by === 0) return "the same as";
  const share = before > 0 && Math.abs(by) < 2 ? ` (${percent(Math.abs(by))})` : "";
  return `${total(Math.abs(after - before))}${share} ${after > before ? "more" : "less"} than`;
}

/** What the chosen option earns against today, and against one price for all unless that is worse than today and so would flatter it. */
export function verdictOf({ scenario, setup, result }: Options): string {
  const amounts = amountsOf(scenario);
  const { today, uniform } = setup.baselines;
  const subject = setup.rateTable
    ? "the rate table is"
    : scenario.rule === "single"
      ? "prices by group are"
      : "personalised prices are";
  const rival = today && uniform && uniform.profit < today.profit ? undefined : uniform;
  const against = [
    today && `${moreOrLess(result.profit, today.profit, amounts)} today's prices`,
    rival &&
      `${moreOrLess(result.profit, rival.profit, amounts)} one ${amounts.multiples ? "change" : "price"} for all`,
  ].filter((part) => part !== undefined);
  const earned = `${amounts.total(result.profit)} in ${amounts.earnings}`;
  return `With the rule, ${subject} expected to earn ${earned}${against.length > 0 ? `: ${against.join(", and ")}` : ""}.`;
}

const NO_RULE_NOTICE =
  "“No rule” is a hypothetical: the most that could be earned with no limit on the gap between groups. It is not what is charged now.";

const GAP_MEANINGS: Partial<Record<Measure, string>> = {
  tvd: "The gap is the share of one group whose price would have to change to match another group's mix.",
  emd: "The gap is how far one group's prices would have to move, on average, to match another group's mix.",
  surplus: "Benefit is what a customer is willing to pay, less what they do pay.",
};

/** What a reader needs in order to read the table of options rightly. */
export function optionNotes({ scenario, setup, personal }: Options): string[] {
  const { baselines, floor, compared, groups } = setup;
  const measure = measureOf(scenario.rule);
  const scope = [
    compared[0].group === undefined && "for each attribute",
    compared[0].within !== undefined && "within each class",
  ].filter((part) => part !== false);
  return [
    NO_RULE_NOTICE,
    scenario.basePrice !== undefined &&
      `Changes are on ${formulaText(scenario.basePrice)}, with the average price beneath.`,
    baselines.today &&
      "Today's row is the demand model's estimate at today's prices, so that all rows compare alike; it can differ from the books.",
    !baselines.today && todaysSource(scenario) !== undefined && `There is no row for today. ${baselines.todayUnknown}`,
    floor !== undefined &&
      `Every option${baselines.today && scenario.minSales !== "today" ? " but today's" : ""} sells at least ${plural(floor, "unit")}.`,
    !baselines.uniform && "No one listed price sells that many.",
    floor !== undefined &&
      baselines.uniform &&
      baselines.uniform.profit < (baselines.today?.profit ?? -Infinity) &&
      `One ${scenario.basePrice === undefined ? "price" : "change"} for all is the best listed one that does so; one between two steps of the list may do better.`,
    GAP_MEANINGS[measure],
    scope.length > 0
      ? `The gap shown is the widest when groups are compared ${scope.join(" and ")}.`
      : groups.length > 2 && "The gap shown is the widest between any two groups.",
    baselines.today &&
      (measure === "tvd" || measure === "emd") &&
      "For today's gap, each price counts at the nearest listed one.",
    excludes(scenario) && "In the personalised rows, average prices and the gap leave out priced-out customers.",
    personal &&
      !scenario.absolute &&
      "The table and personalised prices each take δ as a share of their own gap with no rule.",
  ].filter((note) => typeof note === "string");
}
