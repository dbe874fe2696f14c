import { change } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { count, listQuoted, percent, plural, tidy } from "../../support/format.ts";
import { amountsOf, columnTitle, formulaText, points } from "../amounts.ts";
import { proxySentence } from "../notices.ts";
import { hasWholePrices } from "../pricing/guardrails.ts";
import type { Options } from "./options.ts";

/** A headline figure with the sentence that explains it. */
export interface KeyFigure {
  title: string;
  figure: string;
  text: string;
}

export function costFigure(
  scenario: Scenario,
  title: string,
  after: number,
  before: number,
  explain: (lost: string) => string,
): KeyFigure {
  const { total, earnings } = amountsOf(scenario);
  const lost = change(after, before) === 0 ? 0 : Math.max(0, before - after);
  return {
    title,
    // A percentage of a loss misleads.
    figure: before > 0 && after >= 0 ? percent(lost / before) : total(lost),
    text: explain(lost === 0 ? `no ${earnings}` : `${total(lost)} of ${earnings}`),
  };
}

/** The table with no rule is in no order either, so what is lost against it is the cost of both. */
export const ruleAndOrder = ({ rising, falling }: Scenario): string =>
  rising?.length || falling?.length ? "The rule and the order cost" : "The rule costs";

/** What being blind costs, what the rule costs on top, what keeping to a table costs, and how far it gives the group away. */
export function tableFigures({ scenario, setup, result, personal, sightedProfit }: Options): KeyFigure[] {
  const { rateTable, unconstrained } = setup;
  if (!rateTable) return [];
  const cost = costFigure.bind(undefined, scenario);
  return [
    sightedProfit === undefined
      ? undefined
      : cost(
          "Being blind costs",
          unconstrained.profit,
          sightedProfit,
          (lost) => `With no rule, the table gives up ${lost} against one that also looks at the group.`,
        ),
    cost(
      `${ruleAndOrder(scenario)}${rateTable.blind ? ", on top" : ""}`,
      result.profit,
      unconstrained.profit,
      (lost) =>
        `With the rule${hasWholePrices(scenario) ? " and no lotteries" : ""}, the table gives up ${lost} against the table with no rule.`,
    ),
    personal &&
      cost(
        "Keeping to a table costs",
        unconstrained.profit,
        personal.unconstrained.profit,
        (lost) =>
          `With no rule, it gives up ${lost} against a price for each customer${rateTable.blind ? ". That includes being blind" : ""}.`,
      ),
    {
      title: "Segments reveal the group",
      figure: `+${points(tidy(rateTable.guessedFromSegment) - tidy(rateTable.guessedWithout))}`,
      text: proxySentence(rateTable),
    },
  ].filter((figure) => figure !== undefined);
}

/** What the table's columns are, and how many of its segments have a lottery. */
export function describeRateTable({ scenario, setup, result }: Options): string {
  const { columns, segments, blind } = setup.rateTable!;
  const drawn = result.segments!.filter(({ shares }) => shares.filter((share) => share > 0).length > 1).length;
  const base =
    scenario.basePrice === undefined ? "" : ` Each figure is a change on ${formulaText(scenario.basePrice)}.`;
  const lotteries =
    drawn === 0
      ? "Each has one price."
      : `${drawn === 1 ? "One has" : `${count(drawn)} have`} a lottery, in which each customer's price is drawn with the chances shown.`;
  const sight = blind ? "" : " One of its columns is sensitive, so the table is not blind.";
  return `${plural(segments.length, "segment")} by ${listQuoted(columns.map(({ name }) => columnTitle(scenario, name)))}. ${lotteries}${base}${sight}`;
}

export const PROXY_CAVEAT =
  "Being blind is not being fair: a column or a base price can stand in for the group, and pricing by such a proxy can be unlawful too.";
