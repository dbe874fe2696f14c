import type { Scenario } from "../scenario/schema.ts";

export type WarningCode =
  | "priced-out"
  | "rows-left-out"
  | "groups-merged"
  | "small-group"
  | "edge-price"
  | "no-disparity"
  | "extrapolation"
  | "weak-price-effect"
  | "reading-assumed"
  | "outcome-read"
  | "terms-dropped"
  | "separation"
  | "rare-category"
  | "outcome-leak"
  | "same-sensitivity"
  | "surplus-estimated"
  | "features-differ"
  | "setting-unused"
  | "other-file";

export interface Warning {
  code: WarningCode;
  message: string;
  /** A change of settings that deals with it. */
  remedy?: { label: string; changes: Partial<Scenario> };
}

export const PARITY_NOTICE =
  "These prices use each customer's group. The same mix of prices across groups does not mean the same price for " +
  "like customers, and the rule can widen that gap. Pricing by a protected attribute is unlawful in many places, " +
  "and nothing here certifies compliance.";

export const CAUSATION_NOTICE =
  "The fit takes the effect of price at face value. If past prices were not assigned at random (say, keen " +
  "customers were quoted more), it can mislead.";
