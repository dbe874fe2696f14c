import type { Scenario } from "../scenario/schema.ts";
import { allBut } from "../scenario/stage.ts";

/** A change to any setting but these rebuilds the roster, and so fits demand again. */
export const ROSTER_SETTINGS = allBut(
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

export type RosterSettings = Pick<Scenario, (typeof ROSTER_SETTINGS)[number]>;
