import { TEST_COLUMNS } from "../../scenario/mapping.ts";
import { count, plural, quoted } from "../../support/format.ts";
import { rivalNames, totalText, type UnitSettings, unitsOf } from "../amounts.ts";
import { paragraph } from "../document.ts";
import type { PriceTest } from "./dealTest.ts";

export function describePriceTest(settings: UnitSettings, { prices, rows, offers, cost = 0, over }: PriceTest): string {
  const [units, { today, onePrice }] = [unitsOf(settings), rivalNames(settings)];
  const shows = over
    ? `have four chances in five of showing the claimed gain over ${over === "today" ? today : onePrice}, if it is real`
    : "would show how customers respond to price";
  const costs = `${cost < 0 ? "add" : "forgo"} about ${totalText(Number(Math.abs(cost).toPrecision(2)), units)} in ${units.earnings}`;
  return paragraph(
    `It has ${plural(rows, "row")} in random order, each with a price drawn at random from ${units.listed(prices[0])} to ${units.listed(prices.at(-1)!)}.`,
    offers !== undefined && `About ${count(offers)} offers ${shows}. They are expected to ${costs}.`,
    offers !== undefined && offers > rows && "That is more offers than there are rows.",
    `Make the offers from the top, and put yes or no, or the units sold, in ${quoted(TEST_COLUMNS.outcome)}. Then open that file as your customers.`,
  );
}
