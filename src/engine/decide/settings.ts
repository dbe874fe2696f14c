import type { RateTable } from "../../prepare/segments.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { plural, quoted } from "../../support/format.ts";
import { formulaText } from "../amounts.ts";

/** Where today's prices come from. */
export function todaysSource({ today, demand, basePrice }: Scenario): string | undefined {
  if (today !== undefined) return formulaText(today);
  if (demand.kind === "fit") return quoted(demand.price);
  return basePrice === undefined ? undefined : formulaText(basePrice);
}

export const describeBlindness = ({ segments, blind }: RateTable): string =>
  `${plural(segments.length, "segment")}. ${blind ? "The price never looks at the group." : "A column is sensitive, so the table is not blind."}`;
