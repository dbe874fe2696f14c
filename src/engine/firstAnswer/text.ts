import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { list, quoted } from "../../support/format.ts";
import { unitsOf } from "../amounts.ts";

/** How far a first answer moves anyone from today's price, where past prices were no experiment. */
export const SMALL_STEP = 0.05;

/** One choice of a first answer: what was done and why, and the change that undoes it. */
export interface Chosen {
  name: string;
  text: string;
  undo: (scenario: Scenario) => Partial<Scenario>;
}

function listChosen(scenario: Scenario): string {
  const { prices, demand } = scenario;
  const { listed } = unitsOf(scenario);
  const span = (size: number, min: number, max: number): string =>
    `List ${size} prices, from ${listed(min)} to ${listed(max)}.`;
  if (prices.kind === "even") return span(prices.count, prices.min, prices.max);
  if (prices.kind === "list") return span(prices.values.length, prices.values[0], prices.values.at(-1)!);
  return demand.kind === "fit" ? "List only the prices that were tried." : "List the answers given as the prices.";
}

/** The choices that a scenario holds beyond what its columns mean. */
export function choicesOf(scenario: Scenario): Chosen[] {
  const { demand, minPrice, maxPrice, minSales, pricedOut, noDecoys, priceBy = [], noLottery, roundTo } = scenario;
  if (!kindOf(demand).solvable) return [];
  const { withCurrency } = unitsOf(scenario);
  const setting = <Key extends keyof Scenario>(name: Key, off: Scenario[Key], text: string): Chosen => ({
    name,
    text,
    undo: () => ({ [name]: off }),
  });
  const choices: (Chosen | false | undefined)[] = [
    demand.kind === "fit" &&
      demand.fit !== "plain" && {
        name: "fit",
        text: "Believe each column, and let the demand curve bend, only as far as the offers bear it out.",
        undo: () => ({ demand: { ...demand, fit: "plain" } }),
      },
    scenario.prices.kind !== "auto" && setting("prices", { kind: "auto" }, listChosen(scenario)),
    minPrice !== undefined &&
      maxPrice !== undefined && {
        name: "bounds",
        text: `Move nobody more than ${100 * SMALL_STEP}% from today's price, since past prices were no experiment. Anyone whom that leaves no listed price stays as they are.`,
        undo: () => ({ minPrice: undefined, maxPrice: undefined, leaveUnpriced: undefined }),
      },
    minSales === "today" && setting("minSales", undefined, "Sell at least as much as at today's prices."),
    pricedOut === "exclude" &&
      setting(
        "pricedOut",
        "count",
        "Leave those who yield no profit at any price out of the comparison, since moving them costs nothing.",
      ),
    priceBy.length > 0 && {
      name: "priceBy",
      text: `Price by ${list(priceBy.map(({ column }) => quoted(column)))} alone${noLottery ? ", with one price for each segment" : ""}${kindOf(demand).evidence === "answers" ? ": a seller does not know who gave which answer" : ""}.`,
      undo: () => ({ priceBy: undefined, noLottery: undefined, rising: undefined, falling: undefined }),
    },
    noDecoys && setting("noDecoys", undefined, "Quote nobody a price at which they would hardly buy."),
    roundTo !== undefined &&
      setting("roundTo", undefined, `Round exported prices to ${withCurrency(String(roundTo))}.`),
  ];
  return choices.filter((choice) => typeof choice === "object");
}
