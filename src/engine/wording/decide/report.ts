import { sum } from "d3-array";
import { isSimulated } from "../../../scenario/samples.ts";
import { listQuoted, plural } from "../../../support/format.ts";
import { intervalsRefusal } from "../../studies/certainty/available.ts";
import type { Options } from "../../studies/options.ts";
import { amountsOf, formulaText } from "../amounts.ts";
import { caveatsOf } from "../caveats.ts";
import { caveatOf } from "../notices.ts";
import { RULE_TITLES } from "../rules.ts";

export const DEFAULT_TITLE = "What fair pricing costs, and who gains";

/** The option that the report is about, in one or two sentences. */
export function describeProposal({ scenario, setup, result }: Options): string {
  const { rule, basePrice, minSales } = scenario;
  const { listed } = amountsOf(scenario);
  const { prices, rateTable, floor, groups } = setup;
  const span = `from ${listed(prices[0])} to ${listed(prices.at(-1)!)}`;
  const what = basePrice === undefined ? `a price ${span}` : `a change ${span} on ${formulaText(basePrice)}`;
  const how = rateTable
    ? `by a table of ${listQuoted(rateTable.columns.map(({ name }) => name))}`
    : rule === "single"
      ? "by their group alone"
      : "one by one";
  const sales =
    floor === undefined
      ? ""
      : minSales === "today"
        ? " Sales are kept at today's level or above."
        : ` At least ${plural(floor, "unit")} are sold.`;
  const customers = plural(
    sum(groups, (group) => group.customers),
    isSimulated(scenario.source) ? "simulated customer" : "customer",
  );
  const limit = scenario.absolute
    ? "holds the gap between groups to a fixed limit"
    : result.delta >= 1
      ? "is set so loosely that it narrows no gap"
      : result.delta === 0
        ? "allows no gap between groups"
        : `allows ${Number((result.delta * 100).toPrecision(3))}% of the gap between groups that there would be without it`;
  return `Each of ${customers} is offered ${what}, chosen ${how}. The rule, “${RULE_TITLES[rule].toLowerCase()}”, ${limit}.${sales}`;
}

/** What a manager must not read into the figures. `ranged` says whether the report gives ranges. */
export function notPromised({ scenario, setup }: Options, ranged: boolean): { head: string; text: string }[] {
  const { demand, source, randomPrices } = scenario;
  const demandIs = isSimulated(source)
    ? "The customers are simulated, so these figures describe no real market."
    : {
        fit: `Demand is fitted to past offers. ${randomPrices ? "It is an estimate, and holds only near the prices that were tried." : "Unless those prices were set at random, the fit can mistake who was offered a price for what the price did. Try the prices on a few customers first."}`,
        valuation: "What people say they would pay can differ from what they do pay.",
        predicted: "The figures are only as good as the demand given in the data.",
        formula: "Demand is assumed, not measured.",
        charged: "",
      }[demand.kind];
  const chance = ranged
    ? "The rule's effect has a range, but the totals in the table have none."
    : !intervalsRefusal(scenario) && "They are estimates, and no range was worked out for them.";
  const caveats = caveatsOf(setup);
  const doubts = [chance, caveats && `${caveats} The warnings follow.`].filter(Boolean).join(" ");
  return [
    { head: "That the prices are lawful.", text: caveatOf(setup) },
    {
      head: "That customers will behave as modelled.",
      text: `${demandIs} Competitors' replies and later years are not modelled.`,
    },
    ...(doubts ? [{ head: "That the figures are firm.", text: doubts }] : []),
  ];
}

export const SURPLUS_NOTE = "Surplus is the most that customers are willing to pay, less what they do pay.";

export const GLOSSARY =
  "Welfare is the customers' surplus and the seller's profit together. " +
  "TVD is the share of one group whose price would have to change to match another group's mix of prices, and EMD also weighs how far those prices would move. " +
  "The Gini index is 0 when all groups get the same mix of prices, and can exceed 1.";
