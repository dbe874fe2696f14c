import { sum } from "d3-array";
import { DEMAND_MODELS } from "../../model/demandModels.ts";
import { RULE_TITLES, ruleTitle, traitsOf } from "../../model/distance.ts";
import { isSimulated } from "../../scenario/samples.ts";
import type { CategoryColumn, DemandSpec, Scenario } from "../../scenario/schema.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { ALL_SETTINGS, type Setting } from "../../scenario/stage.ts";
import { brief, list, listQuoted, plural, quoted } from "../../support/format.ts";
import { amountsOf, capitalised, columnTitle, formulaText, rivalNames } from "../amounts.ts";
import { paragraph } from "../document.ts";
import { caveatOf } from "../notices.ts";
import { placedText } from "../priceList/text.ts";
import { guardrailsText } from "../pricing/guardrailsText.ts";
import { exclusionConflict } from "../pricing/pricing.ts";
import { RULE_MEANINGS } from "../rules.ts";
import type { Decision } from "./document.ts";
import { todaysSource } from "./settings.ts";

/** What the rule does at this δ, in words that follow "the rule". */
function limitText({ scenario, result: { delta } }: Decision): string {
  const { measure, onePricePerGroup } = traitsOf(scenario.rule);
  if (scenario.absolute) return `holds the gap between groups to ${amountsOf(scenario).gap(measure, delta)}`;
  if (delta >= 1) return "is set so loosely that it narrows no gap";
  if (delta === 0) return "allows no gap between groups";
  const basis = onePricePerGroup ? "the groups' best single prices" : "groups that there would be without it";
  return `allows ${brief(delta * 100, 3)}% of the gap between ${basis}`;
}

/** The option that the report is about, in a few sentences. */
export function describeProposal(decision: Decision): string {
  const { scenario, setup, onePrice } = decision;
  const { rule, basePrice, minSales, source } = scenario;
  const { listed, quote } = amountsOf(scenario);
  const { prices, rateTable, floor, groups, baselines } = setup;
  const customers = sum(groups, (group) => group.customers);
  const each = `Each of ${plural(customers, isSimulated(source) ? "simulated customer" : "customer")}`;
  const base = basePrice === undefined ? "" : ` on ${formulaText(basePrice)}`;
  if (scenario.charge === "today") return `${each} keeps today's price.`;
  if (scenario.charge) return `${each} is offered ${quote(onePrice!)}${base}.`;
  const how = rateTable
    ? `by a table of ${listQuoted(rateTable.columns.map(({ name }) => columnTitle(scenario, name)))}`
    : traitsOf(rule).onePricePerGroup
      ? "by their group alone"
      : "one by one";
  const guardrails = guardrailsText(scenario) && `, with ${guardrailsText(scenario)}`;
  return paragraph(
    `${each} is offered a ${base ? "change" : "price"} from ${listed(prices[0])} to ${listed(prices.at(-1)!)}${base}, chosen ${how}${guardrails}.`,
    `The rule, “${RULE_TITLES[rule].toLowerCase()}”, ${limitText(decision)}.`,
    minSales === "today"
      ? `Sales are kept at ${rivalNames(scenario, baselines.tried).then}'s level or above.`
      : floor !== undefined && `At least ${plural(floor, "unit")} are sold.`,
  );
}

const DEMAND_IS: Record<DemandSpec["kind"], string> = {
  fit: "Customers will react to price as the curve fitted to past offers says.",
  valuation: "People will pay what they said they would.",
  predicted: "Customers will buy as the data predicts.",
  formula: "Customers will buy as the formula says. It is assumed, not measured.",
  charged: "",
};

/** What the figures take for granted about demand and costs, and what a manager must not read into them. */
export function assumptionsOf({ scenario, setup }: Decision): string[] {
  const { demand, source, cost, costFormula } = scenario;
  const { money } = amountsOf(scenario);
  return [
    paragraph(
      DEMAND_IS[scenario.stated ? "valuation" : demand.kind],
      "Competitors' replies and later years are not modelled.",
      isSimulated(source) && "The customers are simulated, so these figures describe no real market.",
    ),
    costFormula !== undefined
      ? `A sale costs ${formulaText(costFormula)}, on average ${money(setup.cost)}.`
      : cost > 0
        ? `A sale costs ${money(cost)}.`
        : "No cost is given, so the prices earn the most revenue, which may not be the most profit.",
    scenario.charge ? "Nothing here certifies compliance with the law." : caveatOf(setup),
  ];
}

const listAll = (items: readonly string[]): string => list(items, Infinity);

function columnText({ column, cuts = [], rename = [] }: CategoryColumn): string {
  const notes = [
    ...(cuts.length > 0 ? [`cut at ${listAll(cuts.map((cut) => brief(cut, 12)))}`] : []),
    ...rename.map(([from, to]) => `${quoted(from)} read as ${quoted(to)}`),
  ];
  return quoted(column) + (notes.length > 0 ? ` (${notes.join("; ")})` : "");
}

function demandText({ demand }: Scenario): string | undefined {
  if (demand.kind === "formula")
    return `${capitalised(demand.model)}, with ${list(DEMAND_MODELS[demand.model].parameters.map((name) => `${name} = ${demand[name]}`))}.`;
  if (demand.kind !== "fit") return undefined;
  return paragraph(
    `${capitalised(demand.model)}, fitted on ${listAll(["the price", "the group", ...demand.features.map(quoted)])}.`,
    demand.sensitivity.length > 0 && `The effect of price varies with ${listAll(demand.sensitivity.map(quoted))}.`,
    demand.fit !== "plain" && "The fit is automatic: it follows what the offers bear out.",
  );
}

function sourceText({ source }: Scenario): string | undefined {
  if (source.kind === "sample") return undefined;
  if (source.kind === "synthetic")
    return `Simulated in groups of ${listAll(source.sizes.map((size) => brief(size, 9)))}. Trait x is ${source.feature}${source.traitGap ? `, and ${brief(Math.abs(source.traitGap))} ${source.traitGap > 0 ? "higher" : "lower"} in the last group than in the first` : ""}; s runs from 0 in the first group to 1 in the last.`;
  const overrides = Object.entries(source.reading ?? {})
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name.replace(/[A-Z]/g, " $&").toLowerCase()} set to ${quoted(String(value))}`);
  return overrides.length > 0 ? `Read with ${listAll(overrides)}.` : undefined;
}

/** A setting whose label and value say enough. One that is off says nothing. */
function plainText(value: unknown): string | undefined {
  if (Array.isArray(value))
    return listAll(
      value.map((item: string | CategoryColumn) => (typeof item === "string" ? quoted(item) : columnText(item))),
    );
  if (typeof value === "string") return formulaText(value);
  return value === true ? "Yes" : typeof value === "number" ? String(value) : undefined;
}

/** Every setting in force, by its label and in words. */
export function describeSettings(decision: Decision): string[][] {
  const { scenario, setup, result } = decision;
  const { rule, cost, costFormula, minSales, pricedOut, charge } = scenario;
  const amounts = amountsOf(scenario);
  const worded: Partial<Record<Setting, string | false>> = {
    source: sourceText(scenario),
    demand: demandText(scenario),
    rule: `${ruleTitle(rule)}. ${RULE_MEANINGS[rule]}`,
    delta: paragraph(
      `δ = ${brief(result.delta)}: the rule ${limitText(decision)}.`,
      result.askedDelta !== undefined && `The ${brief(result.askedDelta)} that was asked for is out of reach.`,
    ),
    absolute: false,
    pricedOut: pricedOut === "exclude" && !exclusionConflict(scenario) && "Left out of the shares and limits.",
    prices: listAll(setup.prices.map(amounts.listed)),
    bestPrices: setup.placed && placedText(setup.placed, amounts),
    cost: costFormula === undefined && cost > 0 && amounts.money(cost),
    today: setup.baselines.today && !setup.baselines.tried && todaysSource(scenario),
    minSales:
      setup.floor !== undefined &&
      `At least ${plural(setup.floor, "unit")}${minSales === "today" ? `, which the demand model gives at ${rivalNames(scenario, setup.baselines.tried).today}` : ""}.`,
    charge: charge && decision.chosen,
  };
  return ALL_SETTINGS.flatMap((name) => {
    const text = name in worded ? worded[name] : plainText(scenario[name]);
    return text && name in SETTINGS ? [[SETTINGS[name as keyof typeof SETTINGS].label, text]] : [];
  });
}
