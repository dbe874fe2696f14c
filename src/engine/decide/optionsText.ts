import { RULE_TITLES, traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, percent, plural, quoted } from "../../support/format.ts";
import { type Amounts, amountsOf, capitalised, formulaText, type RivalNames, rivalNames } from "../amounts.ts";
import { type Check, failures } from "../checks/check.ts";
import { exclusionConflict } from "../pricing/pricing.ts";
import { type Measure, type Measured, measureOf, type Result } from "../result.ts";
import type { Baselines, Setup } from "../setup.ts";
import type { Options } from "./options.ts";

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

export const namesOf = ({ scenario, setup }: Options): RivalNames => rivalNames(scenario, setup.baselines.tried);

/** The best one price for all: off the list once that has been found, and until then on it. */
export const onePriceOf = ({ baselines }: Setup): Baselines["uniform"] => baselines.anyPrice ?? baselines.uniform;

/** One price for all as a seller would say it. Off the list it has any number of digits, so it is rounded. */
export function onePriceText({ scenario, setup }: Options, price: number): string {
  const { quote, average } = amountsOf(scenario);
  return setup.prices.includes(price) ? quote(price) : `about ${average(price)}`;
}

/** Whether no gain may be stated as a fact: a check fails, or they are not yet made. */
export const isUnproven = (checks?: readonly Check[]): boolean => !checks || failures(checks).length > 0;

/** Whether each person in a survey is priced by their own answer. */
export const isCeiling = ({ scenario, setup }: Options): boolean =>
  kindOf(scenario.demand).evidence === "answers" && !setup.rateTable && !traitsOf(scenario.rule).onePricePerGroup;

/** The options that apply, from the least personal to the most. */
export function listOptions(options: Options): Option[] {
  const { scenario, setup, result, personal } = options;
  const { baselines, rateTable, unconstrained } = setup;
  const [{ today }, uniform, names] = [baselines, onePriceOf(setup), namesOf(options)];
  const { money } = amountsOf(scenario);
  const flat = Number(scenario.today);
  const perCustomer = rateTable ? personal : { unconstrained, result };
  const all: (Option | undefined)[] = [
    today && {
      key: "today",
      name: capitalised(names.today),
      detail: flat > 0 ? `Everyone pays ${money(flat)}` : `As in ${todaysSource(scenario)}`,
      outcome: today,
    },
    uniform && {
      key: "uniform",
      name: capitalised(names.onePrice),
      detail: `Everyone gets ${onePriceText(options, uniform.price)}${setup.prices.includes(uniform.price) ? "" : ", off the list"}`,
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
      name: traitsOf(scenario.rule).onePricePerGroup ? "By group, with the rule" : "Personalised, with the rule",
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
  return all.filter((option) => option !== undefined);
}

/** What changes are measured from: today where it is known, and otherwise the same kind of prices with no rule. */
export const referenceOf = ({ scenario, setup }: Options): { name: string; outcome: Measured } =>
  setup.baselines.today
    ? { name: rivalNames(scenario, setup.baselines.tried).then, outcome: setup.baselines.today }
    : { name: setup.rateTable ? "the table with no rule" : "no rule", outcome: setup.unconstrained };

/** "€120 (2.0%) more than", with no percentage of a loss or of almost nothing. */
function moreOrLess(after: number, before: number, { total }: Amounts): string {
  const by = change(after, before);
  if (by === 0) return "the same as";
  const share = before > 0 && Math.abs(by) < 2 ? ` (${percent(Math.abs(by))})` : "";
  return `${total(Math.abs(after - before))}${share} ${after > before ? "more" : "less"} than`;
}

/** What the chosen option earns against today, and against one price for all unless that is worse than today and so would flatter it. */
export function verdictOf(options: Options, checks?: readonly Check[]): string {
  const { scenario, setup, result } = options;
  const [amounts, names] = [amountsOf(scenario), namesOf(options)];
  const [{ today }, one] = [setup.baselines, onePriceOf(setup)];
  const subject = setup.rateTable
    ? "the table's prices"
    : traitsOf(scenario.rule).onePricePerGroup
      ? "prices by group"
      : "personalised prices";
  const rivals = [
    today && { name: names.today, profit: today.profit },
    one && !(today && one.profit < today.profit) ? { name: names.onePrice, profit: one.profit } : undefined,
  ].filter((rival) => rival !== undefined);
  const against = rivals.map(({ name, profit }) => `${moreOrLess(result.profit, profit, amounts)} ${name}`);
  const earn = isCeiling(options) ? "earn at most" : isUnproven(checks) ? "earn, on paper," : "are expected to earn";
  const gains = rivals.some(({ profit }) => change(result.profit, profit) > 0);
  const doubt = gains && checks && isUnproven(checks) ? " While a check fails, no gain is proven." : "";
  return `With the rule, ${subject} ${earn} ${amounts.total(result.profit)} in ${amounts.earnings}${against.length > 0 ? `: ${against.join(", and ")}` : ""}.${doubt}`;
}

const NO_RULE_NOTICE =
  "“No rule” is a hypothetical: the most that could be earned with no limit on the gap between groups. It is not what is charged now.";

const GAP_MEANINGS: Partial<Record<Measure, string>> = {
  tvd: "The gap is the share of one group whose price would have to change to match another group's mix.",
  emd: "The gap is how far one group's prices would have to move, on average, to match another group's mix.",
  surplus: "Surplus is what a customer is willing to pay, less what they do pay.",
};

/** What a reader needs in order to read the table of options rightly. */
export function optionNotes(options: Options): string[] {
  const { scenario, setup, personal } = options;
  const [names, { quote, total }] = [namesOf(options), amountsOf(scenario)];
  const bounded = (scenario.minPrice ?? scenario.maxPrice) !== undefined;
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
      `The first row is the demand model's estimate at ${names.today}, so that all rows compare alike; it can differ from the books.`,
    !baselines.today && todaysSource(scenario) !== undefined && `There is no row for today. ${baselines.todayUnknown}`,
    floor !== undefined &&
      `Every option${baselines.today && scenario.minSales !== "today" ? " but the first" : ""} sells at least ${plural(floor, "unit")}.`,
    !onePriceOf(setup) &&
      `No one price ${[bounded && "is within everyone's bounds", floor !== undefined && "sells that many"].filter(Boolean).join(" and ")}.`,
    baselines.uniform &&
      baselines.uniform.price !== onePriceOf(setup)!.price &&
      `On the list, the best for all is ${quote(baselines.uniform.price)}, which earns ${total(baselines.uniform.profit)}.`,
    GAP_MEANINGS[measure],
    scope.length > 0
      ? `The gap shown is the widest when groups are compared ${scope.join(" and ")}.`
      : groups.length > 2 && "The gap shown is the widest between any two groups.",
    baselines.today &&
      traitsOf(measure).wholeMix &&
      "For the first row's gap, each price counts at the nearest listed one.",
    excludes(scenario) && "In the personalised rows, average prices and the gap leave out priced-out customers.",
    personal &&
      !scenario.absolute &&
      "The table and personalised prices each take δ as a share of their own gap with no rule.",
  ].filter((note) => typeof note === "string");
}
