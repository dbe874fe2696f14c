import type { AnswerOf, InputOf, QueryName } from "../engine/queries.ts";
import type { Scenario } from "../scenario/schema.ts";
import type { Progress } from "../support/progress.ts";
import type { RefusalData } from "../support/refusal.ts";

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

export interface WorkerApi {
  /** Resolves once the worker holds the named lock, which the browser frees only when the worker is gone. */
  start(onReport: (report: ProgressReport) => void, lock: string): Promise<boolean>;
  ask<Name extends QueryName>(
    id: number,
    name: Name,
    input: InputOf<Name>,
    file?: Blob,
  ): Promise<Reply<AnswerOf<Name>>>;
  copy(file: Blob): Promise<Reply<Upload>>;
  /** Stops the request at its next checkpoint. */
  interrupt(id: number): void;
}

export interface Request<Name extends QueryName = QueryName> {
  name: Name;
  /** A request replaces the one before it in the same slot. */
  slot: string;
  input: InputOf<Name>;
  file?: Blob;
  onPartial?(answer: AnswerOf<Name>): void;
  /** Called exactly once. A request that was replaced, withdrawn or cancelled ends as "interrupted". */
  onReply(reply: Reply<AnswerOf<Name>>): void;
}

/** From this priority on, a query keeps its finished points when it is interrupted, so interrupting it costs little. */
export const STUDY = 4;
/** Work that nobody is waiting for. */
export const UNASKED = 5.5;
/** Studies that refit demand many times. They run in a worker of their own. */
export const BACKGROUND = 6;

const PRIORITY: Record<string, number | undefined> = {
  inspect: 0,
  firstAnswer: 0,
  snapshot: 1,
  setup: 1,
  challenge: 1,
  explain: 2,
  dots: 2,
  policyFile: 3,
  lpFile: 3,
  plan: 3,
  applyPlan: 3,
  review: 3,
  compare: 3,
  checks: STUDY,
  decision: STUDY,
  ruleCurves: STUDY + 1,
  budgetSearch: STUDY + 1,
  solveAhead: UNASKED,
  intervals: BACKGROUND,
  replay: BACKGROUND,
  band: BACKGROUND + 1,
};

/** Lower goes first. A query that is not listed is a study, and follows the checks. */
export const priorityOf = ({ name }: Pick<Request, "name">): number => PRIORITY[name] ?? STUDY + 0.5;

export function settingsOf({ input }: Request): Partial<Scenario> {
  const given: Partial<Scenario> & { scenario?: Scenario } = input;
  return given.scenario ?? given;
}
