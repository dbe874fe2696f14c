import type { AnswerOf, InputOf, QueryName } from "../engine/queries.ts";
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
