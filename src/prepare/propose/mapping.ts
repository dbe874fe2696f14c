import type { DemandSpec, Scenario } from "../../scenario/schema.ts";
import { referenceTo } from "../../table/formula.ts";
import type { ColumnSummary } from "./columnSummary.ts";

export type Shape = DemandSpec["kind"];

/** The settings that follow from taking a file to have one shape. */
export interface Mapping<Kind extends Shape = Shape> extends Pick<
  Scenario,
  "prices" | "basePrice" | "costFormula" | "currency" | "keep" | "priceBy" | "roundTo"
> {
  demand: DemandSpec & { kind: Kind };
}

/** A mapping, and the columns that it gives a role other than feature. */
export interface Reading<Kind extends Shape = Shape> {
  mapping: Mapping<Kind>;
  used: ColumnSummary[];
  /** For a survey, a number that grows with what each sampled row would pay. */
  worth?: number[];
}

export const formulaOf = (one?: ColumnSummary): string | undefined => one && referenceTo(one.column.name);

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
    noDecoys: demand.kind !== "charged" || undefined,
    pricedOut: "count",
  };
}
