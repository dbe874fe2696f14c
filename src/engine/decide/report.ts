import { sum } from "d3-array";
import { RULE_TITLES, traitsOf } from "../../model/distance.ts";
import { isSimulated } from "../../scenario/samples.ts";
import type { DemandSpec } from "../../scenario/schema.ts";
import { listQuoted, plural } from "../../support/format.ts";
import { amountsOf, columnTitle, formulaText, rivalNames } from "../amounts.ts";
import { caveatOf } from "../notices.ts";
import { guardrailsText } from "../pricing/guardrailsText.ts";
import type { Decision } from "./document.ts";

export const DEFAULT_TITLE = "What fair pricing costs, and who gains";

/** The option that the report is about, in one or two sentences. */
export function describeProposal({ scenario, setup, result, onePrice }: Decision): string {
  const { rule, basePrice, minSales } = scenario;
  const { listed, quote } = amountsOf(scenario);
  const { prices, rateTable, floor, groups } = setup;
  const span = `from ${listed(prices[0])} to ${listed(prices.at(-1)!)}`;
  const what = basePrice === undefined ? `a price ${span}` : `a change ${span} on ${formulaText(basePrice)}`;
  const how = rateTable
    ? `by a table of ${listQuoted(rateTable.columns.map(({ name }) => columnTitle(scenario, name)))}`
    : traitsOf(rule).onePricePerGroup
      ? "by their group alone"
      : "one by one";
  const sales =
    floor === undefined
      ? ""
      : minSales === "today"
        ? ` Sales are kept at ${rivalNames(scenario, setup.baselines.tried).then}'s level or above.`
        : ` At least ${plural(floor, "unit")} are sold.`;
  const customers = plural(
    sum(groups, (group) => group.customers),
    isSimulated(scenario.source) ? "simulated customer" : "customer",
  );
  if (scenario.charge === "today") return `Each of ${customers} keeps today's price.`;
  if (scenario.charge)
    return `Each of ${customers} is offered ${quote(onePrice!)}${basePrice === undefined ? "" : ` on ${formulaText(basePrice)}`}.`;
  const limit = scenario.absolute
    ? "holds the gap between groups to a fixed limit"
    : result.delta >= 1
      ? "is set so loosely that it narrows no gap"
      : result.delta === 0
        ? "allows no gap between groups"
        : `allows ${Number((result.delta * 100).toPrecision(3))}% of the gap between groups that there would be without it`;
  const guardrails = guardrailsText(scenario) && `, with ${guardrailsText(scenario)}`;
  return `Each of ${customers} is offered ${what}, chosen ${how}${guardrails}. The rule, “${RULE_TITLES[rule].toLowerCase()}”, ${limit}.${sales}`;
}

const DEMAND_IS: Record<DemandSpec["kind"], string> = {
  fit: "Customers will react to price as the curve fitted to past offers says.",
  valuation: "People will pay what they said they would.",
  predicted: "Customers will buy as the data predicts.",
  formula: "Customers will buy as the formula says. It is assumed, not measured.",
  charged: "",
};

/** What the figures take for granted, and what a manager must not read into them. */
export function assumptionsOf({ scenario, setup }: Decision): { head: string; text: string }[] {
  const { demand, source, cost, costFormula } = scenario;
  const { money } = amountsOf(scenario);
  const simulated = isSimulated(source)
    ? " The customers are simulated, so these figures describe no real market."
    : "";
  const costIs =
    costFormula !== undefined
      ? `A sale costs ${formulaText(costFormula)}, on average ${money(setup.cost)}.`
      : cost > 0
        ? `A sale costs ${money(cost)}.`
        : "None is given, so the prices earn the most revenue, which may not be the most profit.";
  return [
    {
      head: "Demand.",
      text: `${DEMAND_IS[scenario.stated ? "valuation" : demand.kind]} Competitors' replies and later years are not modelled.${simulated}`,
    },
    { head: "Costs.", text: costIs },
    { head: "The law.", text: scenario.charge ? "Nothing here certifies compliance." : caveatOf(setup) },
  ];
}

export const GLOSSARY =
  "Surplus is the most that customers are willing to pay, less what they do pay. " +
  "Welfare is the customers' surplus and the seller's profit together. " +
  "TVD is the share of one group whose price would have to change to match another group's mix of prices, and EMD also weighs how far those prices would move. " +
  "The Gini index is 0 when all groups get the same mix of prices, and can exceed 1.";
