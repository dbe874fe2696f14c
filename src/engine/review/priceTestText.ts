import { TEST_COLUMNS } from "../../prepare/propose/priceTest.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { plural, quoted } from "../../support/format.ts";
import { unitsOf } from "../amounts.ts";
import type { PriceTestFile } from "./priceTest.ts";

export function describePriceTest(
  scenario: Scenario,
  { prices, rows }: Pick<PriceTestFile, "prices" | "rows">,
): string {
  const [low, high] = [prices[0], prices.at(-1)!].map(unitsOf(scenario).listed);
  return (
    `It has ${plural(rows, "row")} in random order, each with a price drawn at random from ${low} to ${high}. ` +
    `Make those offers to as many as you can, from the top, and put yes or no, or the units sold, in ${quoted(TEST_COLUMNS.outcome)}. ` +
    "Then use that file in place of this one."
  );
}
