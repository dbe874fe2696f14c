import type { Scenario } from "../../scenario/schema.ts";

export interface RivalNames {
  today: string;
  /** "Against today", and "more than today". */
  then: string;
  onePrice: string;
}

/** What the baselines are called. `tried` says that the prices to compare with were a trial's, and are nobody's price today. */
export function rivalNames({ basePrice }: Pick<Scenario, "basePrice">, tried = false): RivalNames {
  return {
    today: tried ? "the prices tried" : "today's prices",
    then: tried ? "the trial" : "today",
    onePrice: basePrice === undefined ? "one price for all" : "one change for all",
  };
}
