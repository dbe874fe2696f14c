import { type Measure, traitsOf } from "../../model/distance.ts";
import { chargeAt } from "../../model/market.ts";
import type { Rounding } from "../../model/rounding.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";
import { charged } from "./charged.ts";

/** What rounding does to the prices that the customers drew. */
export interface SolvedRounding extends Required<Rounding> {
  sales: { before: number; after: number };
  /** The widest gap by the rule's measure. In a mix of prices, each counts at the nearest listed one. */
  gap: { measure: Measure; before: number; after: number };
  /** Customers whose bounds hold no multiple of the step. They get no price, and count here as they were. */
  unpriced: number;
}

/** Null where nothing is rounded. */
export async function rounding(scenario: Scenario, job: Job): Promise<SolvedRounding | null> {
  const { roundTo: step } = scenario;
  if (step === undefined || scenario.charge === "today") return null;
  const { solved, listed, money, outcome, outcomeAt } = await charged(scenario, job);
  const { market } = solved.pricing.markets;
  let [total, moved, largest, unpriced] = [0, 0, 0, 0];
  market.rows.forEach((row, i) => {
    const move = Math.abs(money(row) - chargeAt(market, row, listed[row]));
    total += market.weight[i];
    if (Number.isNaN(move)) unpriced += market.weight[i];
    else if (move > 0) [moved, largest] = [moved + market.weight[i], Math.max(largest, move)];
  });
  const [before, after] = [moved > 0 ? outcomeAt(undefined) : outcome(), outcome()];
  const { measure } = traitsOf(scenario.rule);
  return {
    ...{ step, moved: moved / total, largest, unpriced },
    profit: { before: before.profit, after: after.profit },
    sales: { before: before.sales, after: after.sales },
    gap: { measure, before: before.distances[measure], after: after.distances[measure] },
  };
}
