import { TEST_COLUMNS } from "../../prepare/propose/priceTest.ts";
import { count, plural, quoted } from "../../support/format.ts";
import { rivalNames, totalText, type UnitSettings, unitsOf } from "../amounts.ts";
import type { DealtTest, TestSize } from "./dealTest.ts";

function sizeSentences(settings: UnitSettings, { offers, cost, over }: TestSize, rows: number): string {
  const [units, { today, onePrice }] = [unitsOf(settings), rivalNames(settings)];
  const shows = over
    ? `have four chances in five of showing the claimed gain over ${over === "today" ? today : onePrice}, if it is real`
    : "would show how customers respond to price";
  const costs = `${cost < 0 ? "add" : "forgo"} about ${totalText(Number(Math.abs(cost).toPrecision(2)), units)} in ${units.earnings}`;
  const short = offers > rows ? " That is more offers than there are rows." : "";
  return `About ${count(offers)} offers ${shows}. They are expected to ${costs}.${short} `;
}

/** A plan of an older format knows no size for its test. */
export function describePriceTest(settings: UnitSettings, test: DealtTest & Partial<TestSize>): string {
  const { prices, rows, offers, cost = 0, over } = test;
  const [low, high] = [prices[0], prices.at(-1)!].map(unitsOf(settings).listed);
  return (
    `It has ${plural(rows, "row")} in random order, each with a price drawn at random from ${low} to ${high}. ` +
    (offers === undefined ? "" : sizeSentences(settings, { offers, cost, over }, rows)) +
    `Make the offers from the top, and put yes or no, or the units sold, in ${quoted(TEST_COLUMNS.outcome)}. ` +
    "Then open that file as your customers."
  );
}
