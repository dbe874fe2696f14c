import { type Rule, traitsOf } from "../model/distance.ts";
import { brief } from "../support/format.ts";
import type { Units } from "./amounts.ts";
import type { Measure } from "./result.ts";

/** A rule's plain name, which leads wherever it is named. */
export const RULE_TITLES: Record<Rule, string> = {
  tvd: "Same mix of prices",
  emd: "Similar prices",
  mean: "Same average",
  single: "One price per group",
  sales: "Same take-up",
  surplus: "Same surplus",
};

/** A rule's technical name. */
export const RULE_NAMES: Record<Rule, string> = {
  tvd: "TVD",
  emd: "EMD",
  mean: "Mean price",
  single: "Single price",
  sales: "Sales",
  surplus: "Surplus",
};

/** "Same mix of prices (TVD)", or the plain name alone where it says enough. */
export const ruleTitle = (rule: Rule): string =>
  traitsOf(rule).wholeMix ? `${RULE_TITLES[rule]} (${RULE_NAMES[rule]})` : RULE_TITLES[rule];

export const RULE_MEANINGS: Record<Rule, string> = {
  tvd: "Limits the share of a group whose prices would have to change for the mixes to match.",
  emd: "Limits how far prices would have to move, on average, for the mixes to match.",
  mean: "Limits only the gap in average price.",
  single: "Gives each group one price, and limits the gap between those.",
  sales: "Limits the gap in units bought per customer.",
  surplus: "Limits the gap in surplus per customer.",
};

/** What δ = 0 means under each rule. */
export const AT_PARITY: Record<Rule, string> = {
  tvd: "same mix of prices",
  emd: "same mix of prices",
  mean: "same average price",
  single: "one price for all",
  sales: "same take-up",
  surplus: "same surplus",
};

/** Short enough for a column's heading. */
export const MEASURE_NAMES: Record<Measure, string> = {
  tvd: "Gap in mix (TVD)",
  emd: "Distance (EMD)",
  mean: "Gap in average price",
  sales: "Gap in take-up",
  surplus: "Gap in surplus",
};

/** A gap in its measure's own unit: a share, a price, units per customer or money per customer. */
export function gapText(measure: Measure, gap: number, units: Units): string {
  const plain = (size: number): string => brief(size, 3);
  return { share: plain, sales: plain, surplus: units.money, price: units.priceGap }[traitsOf(measure).unit](gap);
}

/** With no unit cost, profit is revenue and is called so. */
export const earningsName = (cost: number): "revenue" | "profit" => (cost === 0 ? "revenue" : "profit");
