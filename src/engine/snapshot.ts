import type { Scenario } from "../scenario/schema.ts";
import type { DemandLines } from "./explore/demandLines.ts";
import type { Job } from "./job.ts";
import { deltaWarning } from "./pricing/warnings.ts";
import { type SolveOptions, timedResult, type TimedResult } from "./session.ts";
import type { Setup } from "./setup.ts";

/** A result with all that is needed to draw it, so that an old one stays whole while a new one computes. */
export interface Snapshot extends TimedResult {
  scenario: Scenario;
  /** Its warnings include those that only this δ raises. */
  setup: Setup;
  /** Absent where demand is drawn only at the listed prices. */
  demand?: DemandLines;
}

/** By default a δ out of reach gives the result at the smallest δ that can be met, marked by `askedDelta`. */
export async function snapshot(
  scenario: Scenario,
  { session, checkpoint }: Job,
  options: SolveOptions = { nearest: true },
  onFirst?: (first: Snapshot) => void,
): Promise<Snapshot> {
  const setup = await session.setup(scenario, checkpoint, options);
  const warnings = [deltaWarning(scenario) ?? [], setup.warnings].flat();
  const around = { scenario, setup: { ...setup, warnings } };
  const timed = await session.result(scenario, checkpoint, {
    ...options,
    onFirst: onFirst && ((first) => onFirst({ ...around, ...timedResult(first, scenario.delta) })),
  });
  return { ...around, ...timed };
}
