import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";
import type { Solved } from "../session.ts";
import type { Check } from "./check.ts";

/** Makes one check of a solution. It returns nothing where the check has no bearing, as a fit's has none on a survey. */
export type Checker = (solved: Solved, scenario: Scenario, job: Job) => Check | undefined | Promise<Check | undefined>;

/** In the order in which they are shown. */
const CHECKERS: Checker[] = [];

export interface Checked {
  scenario: Scenario;
  checks: Check[];
}

/** The checks of the result at the scenario's δ. It is a query of its own, so that the result never waits for it. */
export async function checks(scenario: Scenario, job: Job): Promise<Checked> {
  if (scenario.source.kind === "synthetic") return { scenario, checks: [] };
  const solved = await job.session.solved(scenario, job.checkpoint, { nearest: true });
  const found: Check[] = [];
  for (const checker of CHECKERS) {
    const check = await checker(solved, scenario, job);
    if (check) found.push(check);
  }
  return { scenario, checks: found };
}
