import type { Plan } from "../../plan/schema.ts";
import { unlessRefused } from "../../support/refusal.ts";
import type { PriceFile } from "../exports/priceFile.ts";
import type { Job } from "../job.ts";
import type { PriceTest } from "../review/dealTest.ts";
import type { ReviewOptions } from "../review/later.ts";
import { reviewPlan, type ReviewReport } from "../review/review.ts";
import { applyPlan } from "./applyPlan.ts";
import type { PlanReport } from "./report.ts";

export type Use = "price" | "review";
export type Choices = Omit<ReviewOptions, "onProgress">;

/** Prices or reviews a file for the page, in plain data. A review has the price test where that is the next step. */
export async function runPlan(
  { use, plan, file, ...choices }: Choices & { use: Use; plan: Plan; file: Blob },
  { checkpoint }: Pick<Job, "checkpoint">,
): Promise<{ report: PlanReport; prices: PriceFile } | { report: ReviewReport; test?: PriceTest }> {
  const [bytes, options] = [new Uint8Array(await file.arrayBuffer()), { ...choices, onProgress: checkpoint }];
  if (use === "price") {
    const applied = await applyPlan(plan, bytes, options);
    return { report: JSON.parse(JSON.stringify(applied)) as PlanReport, prices: await applied.file() };
  }
  const { priceTestFile, ...report } = await reviewPlan(plan, bytes, options);
  return { report, test: report.responds ? undefined : await unlessRefused(priceTestFile()) };
}
