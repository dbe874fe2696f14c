import { quantile, ticks } from "d3-array";
import type { FittedSource } from "../../prepare/fit/fittedSource.ts";
import type { Fix } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import { referenceTo } from "../../table/formula.ts";
import { unitsOf } from "../amounts.ts";
import type { Pricing } from "../pricing/pricing.ts";

const SMALL_STEPS = [0.95, 0.975, 1, 1.025, 1.05];

/** Round prices, on the fit's scale, over the offers that are left when this share is cut off at each end. */
export function amidOffers({ input: { offers } }: FittedSource, tail: number, count: number): number[] {
  const [low, high] = [tail, 1 - tail].map((share) => quantile(offers.prices, share)!);
  return ticks(low * (1 - 1e-3), high * (1 + 1e-3), count)
    .filter((price) => price > 0)
    .map((price) => tidy(price));
}

export function listRemedy(values: number[], scenario: Scenario): Fix {
  const { listed } = unitsOf(scenario);
  return {
    label: `Keep to ${listed(values[0])} to ${listed(values.at(-1)!)}`,
    changes: { prices: { kind: "list", values } },
  };
}

/** A list that keeps customers near what they were offered, unless the present one already does. */
export function smallSteps({ market }: Pricing, source: FittedSource, scenario: Scenario): Fix | undefined {
  const { base, prices } = market;
  if (!base) {
    return {
      label: "Stay within 5% of each customer's price",
      changes: { basePrice: referenceTo(source.input.priceName), prices: { kind: "list", values: SMALL_STEPS } },
    };
  }
  const values = source.inMultiples ? amidOffers(source, 0.1, 6) : SMALL_STEPS;
  const narrower = values.length > 1 && values.at(-1)! - values[0] < 0.99 * (prices.at(-1)! - prices[0]);
  return narrower ? listRemedy(values, scenario) : undefined;
}
