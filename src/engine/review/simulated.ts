import { columnsNeeded, createPricer } from "../../plan/offers.ts";
import type { Plan } from "../../plan/schema.ts";
import { laterRenewals } from "../../scenario/samples.ts";

const COLUMNS = ["gender", "region", "record", "years_insured", "last_premium", "expected_cost", "premium"];

/** Whether a plan is for customers like those of the insurer sample. */
export const isInsurers = (plan: Plan): boolean =>
  plan.id === "policy_id" && columnsNeeded(plan).every((column) => COLUMNS.includes(column));

/** New simulated customers of the insurer as CSV, each with the plan's price and whether they renewed at it. */
export function simulatedLater(plan: Plan): string {
  const pricer = createPricer(plan);
  return laterRenewals((policy) => pricer(policy, policy.policy_id).price, columnsNeeded(plan).includes("premium"));
}
