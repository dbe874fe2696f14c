import type { Scenario } from "../scenario/schema.ts";

/** What the rows and their demand are read with. A change to any of these fits demand again. */
const ROWS = ["version", "source", "keep", "drop", "groups", "weight", "surveyWeight"] as const;
export const DEMAND_SETTINGS = [...ROWS, "demand", "basePrice", "randomWithin"] as const;

/** What says who can be priced, and by what. Demand does not depend on these. */
const AFTER_DEMAND = ["costFormula", "today", "minPrice", "maxPrice", "leaveUnpriced", "priceBy", "within"] as const;
export const ROSTER_SETTINGS = [...DEMAND_SETTINGS, ...AFTER_DEMAND];

export type RosterSettings = Pick<Scenario, (typeof ROSTER_SETTINGS)[number]>;
