import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { ALL_SETTINGS, stage } from "../../scenario/stage.ts";
import type { Job } from "../job.ts";
import type { Pricing } from "../pricing/pricing.ts";
import type { Check } from "./check.ts";
import type { Checker } from "./checker.ts";
import { decoys } from "./decoys.ts";
import { roundedLimits } from "./rounding.ts";

/** A check of demand that was measured. It is not loaded for demand that is given. */
const ofMeasured =
  (load: () => Promise<Checker>): Checker =>
  async (solved, scenario, job) =>
    kindOf(scenario.demand).evidence && (await load())(solved, scenario, job);

/** In the order in which they are shown. */
const CHECKERS: Checker[] = [
  ofMeasured(async () => (await import("./misfit.ts")).misfit),
  ofMeasured(async () => (await import("./randomPrices.ts")).randomPrices),
  ofMeasured(async () => (await import("./triedPrices.ts")).triedPrices),
  decoys,
  ofMeasured(async () => (await import("./fewRows.ts")).fewRows),
  roundedLimits,
  ofMeasured(async () => (await import("./gain.ts")).gain),
];

export interface Checked {
  scenario: Scenario;
  checks: Check[];
}

const checkStage = stage({ reads: ALL_SETTINGS, keep: 100 }, async (_: Pricing, scenario, job: Job) => {
  const solved = await job.session.solved(scenario, job.checkpoint, { nearest: true });
  const found: Check[] = [];
  for (const checker of CHECKERS) {
    await job.checkpoint({ stage: "solving" });
    const check = await checker(solved, scenario, job);
    if (check) found.push(check);
  }
  return found;
});

/** The checks of the result at the scenario's δ. It is a query of its own, so that the result never waits for it. */
export async function checks(scenario: Scenario, job: Job): Promise<Checked> {
  if (scenario.source.kind === "synthetic") return { scenario, checks: [] };
  return { scenario, checks: await checkStage(await job.session.pricing(scenario, job.checkpoint), scenario, job) };
}
