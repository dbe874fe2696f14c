import type { Rule } from "../model/distance.ts";
import type { Measure } from "./result.ts";

export const RULE_MEANINGS: Record<Rule, string> = {
  tvd: "Limits the share of a group whose prices would have to change for the mixes to match.",
  emd: "Limits how far prices would have to move, on average, for the mixes to match.",
  mean: "Limits only the gap in average price.",
  single: "Gives each group one price, and limits the gap between those.",
  sales: "Limits the gap in units bought per customer.",
  surplus: "Limits the gap in surplus per customer.",
};

/** Short enough for a column's heading. */
export const MEASURE_NAMES: Record<Measure, string> = {
  tvd: "Gap in mix (TVD)",
  emd: "Distance (EMD)",
  mean: "Gap in average price",
  sales: "Gap in take-up",
  surplus: "Gap in surplus",
};

/** With no unit cost, profit is revenue and is called so. */
export const earningsName = (cost: number): "revenue" | "profit" => (cost === 0 ? "revenue" : "profit");
