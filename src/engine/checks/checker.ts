import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";
import type { Solved } from "../session.ts";
import type { Check } from "./check.ts";

/** Makes one check of a solution. It returns nothing where the check has no bearing, as a fit's has none on a survey. */
export type Checker = (solved: Solved, scenario: Scenario, job: Job) => Check | undefined | Promise<Check | undefined>;
