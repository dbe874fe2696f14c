/** The package's `plan` export: everything that uses a saved plan. Nothing here imports the solver. */
export { loadPlan, parsePlan, printPlan } from "../../plan/load.ts";
export { columnsNeeded, createPricer, type Customer, type Pricer, type Quote } from "../../plan/offers.ts";
export type { Plan } from "../../plan/schema.ts";
export { planSql, type SqlOptions } from "../../plan/sql/planSql.ts";
export { Refusal } from "../../support/refusal.ts";
export type { Arm } from "../../plan/draw.ts";
export type { ReviewOptions } from "../review/later.ts";
export type { Review, ReviewReport } from "../review/review.ts";
export type { Applied, ApplyOptions } from "./applyPlan.ts";
export type { PlanReport } from "./report.ts";

/** The file readers load on first use, so that pricing one customer does not wait for them. */
export const applyPlan: typeof import("./applyPlan.ts").applyPlan = async (...given) =>
  (await import("./applyPlan.ts")).applyPlan(...given);

export const reviewPlan: typeof import("../review/review.ts").reviewPlan = async (...given) =>
  (await import("../review/review.ts")).reviewPlan(...given);
