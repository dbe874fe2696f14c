import type { Scenario } from "../scenario/schema.ts";
import { allBut } from "../scenario/stage.ts";

/** What says who can be priced, and by what. Demand does not depend on these. */
const AFTER_DEMAND = ["costFormula", "today", "minPrice", "maxPrice", "leaveUnpriced", "priceBy", "within"] as const;

/** A change to any setting but these fits demand again. */
export const DEMAND_SETTINGS = allBut(
  ...AFTER_DEMAND,
  "prices",
  "cost",
  "minSales",
  "noLottery",
  "noDecoys",
  "rising",
  "falling",
  "separately",
  "randomPrices",
  "controls",
  "rule",
  "delta",
  "absolute",
  "pricedOut",
  "currency",
  "seed",
  "despite",
  "charge",
  "roundTo",
  "holdout",
  "stated",
  "story",
  "bestPrices",
);

export const ROSTER_SETTINGS = [...DEMAND_SETTINGS, ...AFTER_DEMAND];

export type RosterSettings = Pick<Scenario, (typeof ROSTER_SETTINGS)[number]>;
