import { DEMAND_MODELS } from "../../model/demandModels.ts";
import { ruleTitle, traitsOf } from "../../model/distance.ts";
import type { RateTable } from "../../prepare/segments.ts";
import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { placedText } from "../priceList/text.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { brief, list, listQuoted, plural, quoted } from "../../support/format.ts";
import { amountsOf, capitalised, formulaText, rivalNames } from "../amounts.ts";
import { hasWholePrices } from "../pricing/guardrails.ts";
import { guardrailsText } from "../pricing/guardrailsText.ts";
import { exclusionConflict } from "../pricing/pricing.ts";
import { measureOf } from "../result.ts";
import { RULE_MEANINGS } from "../rules.ts";
import type { Snapshot } from "../snapshot.ts";

/** Where today's prices come from. */
export function todaysSource({ today, demand, basePrice }: Scenario): string | undefined {
  if (today !== undefined) return formulaText(today);
  if (demand.kind === "fit") return quoted(demand.price);
  return basePrice === undefined ? undefined : formulaText(basePrice);
}

export const describeBlindness = ({ segments, blind }: RateTable): string =>
  `${plural(segments.length, "segment")}. ${blind ? "The price never looks at the group." : "A column is sensitive, so the table is not blind."}`;

function columnsText(columns: readonly CategoryColumn[]): string {
  const named = columns.map(({ column, cuts, rename }) => {
    const notes = [
      cuts?.length &&
        `cut at ${list(
          cuts.map((cut) => brief(cut, 12)),
          Infinity,
        )}`,
      ...(rename ?? []).map(([from, to]) => `${quoted(from)} read as ${quoted(to)}`),
    ].filter(Boolean);
    return quoted(column) + (notes.length > 0 ? ` (${notes.join("; ")})` : "");
  });
  return list(named, Infinity);
}

function limitText({ scenario, result }: Snapshot): string {
  const { rule, absolute } = scenario;
  const { delta, askedDelta } = result;
  const basis = traitsOf(rule).onePricePerGroup ? "between each group's best single price" : "with no rule";
  const limit = absolute
    ? `No gap may exceed ${amountsOf(scenario).gap(measureOf(rule), delta)}.`
    : `δ = ${brief(delta)}: no gap may exceed ${brief(delta * 100)}% of what it would be ${basis}.`;
  return askedDelta === undefined ? limit : `${limit} The ${brief(askedDelta)} that was asked for is out of reach.`;
}

function comparedText({ groups, separately, within }: Scenario): string {
  const sets = groups.length === 1 ? "" : separately ? ", each compared separately" : ", crossed";
  return `By ${columnsText(groups)}${sets}${within?.length ? `, and only within each class of ${columnsText(within)}` : ""}.`;
}

function demandText({ demand }: Scenario): string | undefined {
  if (demand.kind === "formula")
    return `${capitalised(demand.model)}, with ${list(DEMAND_MODELS[demand.model].parameters.map((name) => `${name} = ${demand[name]}`))}.`;
  if (demand.kind === "valuation")
    return "Each customer buys one unit at any price up to what they are willing to pay.";
  if (demand.kind === "charged") return undefined;
  if (demand.kind === "predicted") return "As the data gives it, for each customer at each price.";
  const terms = ["the price", "the group", ...demand.features.map(quoted)];
  const search = demand.fit === "plain" ? "" : " The fit is automatic: it follows what the offers bear out.";
  const slopes =
    demand.sensitivity.length > 0
      ? ` The effect of price varies with ${listQuoted(demand.sensitivity, Infinity)}.`
      : "";
  return `${capitalised(demand.model)}, fitted on ${list(terms, Infinity)}.${slopes}${search}`;
}

function sourceText({ source }: Scenario): string | undefined {
  if (source.kind === "sample") return undefined;
  if (source.kind === "synthetic")
    return `Simulated in groups of ${list(
      source.sizes.map((size) => brief(size, 9)),
      Infinity,
    )}. Trait x is ${source.feature}${source.traitGap ? `, and ${brief(Math.abs(source.traitGap))} ${source.traitGap > 0 ? "higher" : "lower"} in the last group than in the first` : ""}; s runs from 0 in the first group to 1 in the last.`;
  const overrides = Object.entries(source.reading ?? {})
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name.replace(/[A-Z]/g, " $&").toLowerCase()} set to ${quoted(String(value))}`);
  return overrides.length > 0 ? `Read with ${list(overrides, Infinity)}.` : undefined;
}

/** The settings whose label and value say enough. */
const PLAIN = [
  "keep",
  "drop",
  "despite",
  "roundTo",
  "holdout",
  "leaveUnpriced",
  "stated",
  "randomWithin",
  "randomPrices",
  "controls",
  "seed",
] as const;

function plainText(value: Scenario[(typeof PLAIN)[number]]): string | undefined {
  if (value === undefined || value === false) return undefined;
  return Array.isArray(value) ? listQuoted(value, Infinity) : value === true ? "Yes" : String(value);
}

/** Every setting that bears on a result, by name and in words. */
export function describeSettings(snapshot: Snapshot): [name: string, text: string][] {
  const { scenario, setup } = snapshot;
  const { rule, priceBy, basePrice, costFormula, cost, minSales, weight } = scenario;
  const { listed, money } = amountsOf(scenario);
  const today = todaysSource(scenario);
  const settings: [string, string | false | 0 | undefined][] = [
    ["Rule", `${ruleTitle(rule)}. ${RULE_MEANINGS[rule]}`],
    ["Limit", limitText(snapshot)],
    ["Groups", comparedText(scenario)],
    [
      "The price depends on",
      priceBy?.length
        ? `Only ${columnsText(priceBy)}${basePrice === undefined ? "" : ", and the base price"}. ${hasWholePrices(scenario) ? "Each segment has exactly one price." : "A segment may have a lottery between prices."}`
        : traitsOf(rule).onePricePerGroup
          ? `Only the group${basePrice === undefined ? "" : " and the base price"}.`
          : "All that is known of each customer, including their group.",
    ],
    [
      "Price list",
      `${list(setup.prices.map(listed), Infinity)}${basePrice === undefined ? "" : `, on a base price of ${formulaText(basePrice)}`}.${setup.placed ? ` ${placedText(setup.placed, amountsOf(scenario))}` : ""}`,
    ],
    [
      "Cost of a sale",
      costFormula !== undefined
        ? `${formulaText(costFormula)}, which averages ${money(setup.cost)}.`
        : cost > 0
          ? `${money(cost)} for each unit.`
          : "None is given, so the figures are revenue and not profit.",
    ],
    ["Guardrails", guardrailsText(scenario) && `${capitalised(guardrailsText(scenario))}.`],
    [setup.baselines.tried ? "Prices tried" : "Today's price", today && `${today}.`],
    [
      "Sales floor",
      setup.floor === undefined
        ? "None, so sales may fall."
        : `At least ${plural(setup.floor, "unit")}${minSales === "today" ? `, which the demand model gives at ${rivalNames(scenario, setup.baselines.tried).today}` : ""}.`,
    ],
    ["Demand", demandText(scenario)],
    [
      "Priced-out customers",
      `Those who yield no profit at any listed price ${scenario.pricedOut === "exclude" && !exclusionConflict(scenario) ? "are left out of the shares and limits" : "count like everyone else"}.`,
    ],
    ["Customers", sourceText(scenario)],
    [
      "Weight",
      weight !== undefined &&
        `${quoted(weight)}, ${scenario.surveyWeight ? "a survey weight" : "a count of customers"}.`,
    ],
    [SETTINGS.charge.label, scenario.charge && (scenario.charge === "today" ? "Today's prices." : "The same for all.")],
    ...PLAIN.map((name): [string, string | undefined] => [SETTINGS[name].label, plainText(scenario[name])]),
  ];
  return settings.filter((setting): setting is [string, string] => Boolean(setting[1]));
}
