import type { QueryName } from "../engine/queries.ts";
import type { Progress } from "../support/progress.ts";
import type { RefusalData } from "../support/refusal.ts";

/** A worker answers the engine's queries, and copies uploaded files. */
export type Task = QueryName | "copy";

/** Errors lose their class on the way out of a worker, so every ending is a value. */
export type Reply<Answer> =
  | { status: "done"; answer: Answer }
  | ({ status: "refused" } & RefusalData)
  | { status: "failed"; message: string }
  | { status: "interrupted" };

export interface ProgressReport {
  id: number;
  progress: Progress;
  partial?: unknown;
}

/** A copy of an uploaded file, which stays readable if the original changes on disk. */
export interface Upload {
  blob: Blob;
  digest: string;
}

/** From this priority on, a query keeps its finished points when it is interrupted, so interrupting it costs little. */
export const STUDY = 4;
/** Work that nobody is waiting for. */
export const UNASKED = 5.5;
/** Studies that refit demand many times. They run in a worker of their own. */
export const BACKGROUND = 6;

/** Lower goes first. */
const PRIORITIES: [priority: number, tasks: Task[]][] = [
  [-1, ["copy"]],
  [0, ["inspect", "firstAnswer"]],
  [1, ["snapshot", "setup", "challenge"]],
  [2, ["explain", "dots"]],
  [3, ["policyFile", "lpFile", "plan", "applyPlan", "compare"]],
  [STUDY, ["checks", "decision"]],
  [STUDY + 1, ["ruleCurves", "budgetSearch"]],
  [UNASKED, ["solveAhead"]],
  [BACKGROUND, ["intervals", "replay"]],
  [BACKGROUND + 1, ["band"]],
];

/** A query that is not listed is a study, and follows the checks. */
export const priorityOf = ({ name }: { name?: Task }): number =>
  PRIORITIES.find(([, tasks]) => name && tasks.includes(name))?.[0] ?? STUDY + 0.5;
