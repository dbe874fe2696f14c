import { kindOf } from "./demandKinds.ts";
import type { DemandSpec, Scenario } from "./schema.ts";

export type Shape = DemandSpec["kind"];

/** The settings that follow from taking a file to have one shape. */
export interface Mapping<Kind extends Shape = Shape> extends Pick<
  Scenario,
  "prices" | "basePrice" | "costFormula" | "currency" | "priceBy" | "roundTo"
> {
  demand: DemandSpec & { kind: Kind };
}

export const AUTO: Scenario["prices"] = { kind: "auto" };

/**
 * The scenario read as another shape, with what a careful analyst would choose before seeing any result. Settings that
 * were about the former prices go.
 */
export function withMapping(scenario: Scenario, mapping: Mapping): Scenario {
  const { demand, prices, basePrice, costFormula, currency, priceBy, roundTo } = mapping;
  return {
    ...scenario,
    ...{
      minSales: undefined,
      today: undefined,
      minPrice: undefined,
      maxPrice: undefined,
      rising: undefined,
      falling: undefined,
    },
    ...{ demand, prices, basePrice, costFormula, currency, priceBy, roundTo },
    noLottery: priceBy && true,
    noDecoys: kindOf(demand).solvable || undefined,
    pricedOut: "count",
  };
}
