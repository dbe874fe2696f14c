import { least } from "d3-array";
import { hasWholePrices } from "../engine/pricing/guardrails.ts";
import type { Scenario } from "../scenario/schema.ts";
import type { Progress } from "../support/progress.ts";
import { Connection } from "./connection.ts";
import type { ProgressReport, Reply, Task, Upload } from "./protocol.ts";
import { BACKGROUND, priorityOf, STUDY, UNASKED } from "./protocol.ts";

interface Request<Answer = unknown> {
  name: Task;
  /** A request replaces the one before it in the same slot. */
  slot: string;
  input: Partial<Scenario> & { scenario?: Scenario };
  file?: Blob;
  onPartial?(answer: Answer): void;
  /** Called exactly once. A request that was replaced, withdrawn or cancelled ends as "interrupted". */
  onReply(reply: Reply<Answer>): void;
}

interface Events {
  onProgress(progress: Progress | undefined): void;
  /** A worker failed or died, with this message, and the next request will start another. */
  onRestart(cause: string): void;
}

/** How long a cancelled request may take to reach a checkpoint before its worker is ended, in milliseconds. */
const PATIENCE = 1000;

/** A study that is asked again within this many milliseconds follows a drag, and waits until it has been left alone as long. */
const STILL = 180;

type Waiting = Request & { lane: Lane; heldBack?: boolean; retried?: boolean };

interface Running extends Waiting {
  connection: Connection;
  started: number;
  withdrawn?: boolean;
  cancelled?: boolean;
  progress?: Progress;
  /** Ends the worker unless it reports first. */
  deadline?: ReturnType<typeof setTimeout>;
}

/** A worker, which is started when it is needed, and the one request that it is running. */
interface Lane {
  connection?: Connection;
  running?: Running;
  /** The longest that this worker took to read, prepare and fit, in milliseconds. A new one would repeat that work. */
  preparation: number;
}

/**
 * Runs requests in two workers. In each slot only the newest waits. Long studies have the second worker to themselves,
 * so they never hold up a slider or a curve, and never push the current result out of the first one's caches.
 */
export class Scheduler {
  readonly #events: Events;
  readonly #lanes: [foreground: Lane, background: Lane] = [{ preparation: 0 }, { preparation: 0 }];
  readonly #waiting = new Map<string, Waiting>();
  /** When each slot's study was last asked for. */
  readonly #asked = new Map<string, number>();

  constructor(events: Events) {
    this.#events = events;
    // The solver loads while the page does.
    this.#connect(this.#lanes[0]);
  }

  submit<Answer>(request: Request<Answer>): void {
    this.withdraw(request.slot);
    const lane = this.#lanes[priorityOf(request) >= BACKGROUND ? 1 : 0];
    const waiting: Waiting = { ...request, lane };
    this.#waiting.set(request.slot, waiting);
    if (priorityOf(request) >= STUDY) this.#holdBackInDrag(waiting);
    if (lane.running && this.#outranked(lane.running)) askToYield(lane.running);
    // Requests made together are all in the queue before the first is chosen.
    queueMicrotask(() => void this.#runNext(lane));
  }

  withdraw(slot: string): void {
    const waiting = this.#waiting.get(slot);
    this.#waiting.delete(slot);
    waiting?.onReply({ status: "interrupted" });
    const running = this.#lanes.find(({ running }) => running?.slot === slot)?.running;
    if (!running) return;
    running.withdrawn = true;
    askToYield(running);
  }

  cancelAll(): void {
    for (const slot of [...this.#waiting.keys()]) this.withdraw(slot);
    for (const { running } of this.#lanes) {
      if (!running) continue;
      running.withdrawn = running.cancelled = true;
      running.connection.interrupt();
      endWorkerAfter(PATIENCE, running);
    }
  }

  copy(file: Blob): Promise<Reply<Upload>> {
    // Each has a slot of its own, since one file does not replace another.
    const slot = `copy ${Math.random()}`;
    return new Promise((onReply) => this.submit({ name: "copy", slot, input: {}, file, onReply }));
  }

  /** Ends both workers, and with them every row that they hold. */
  reset(): void {
    this.cancelAll();
    for (const { connection } of this.#lanes) connection?.close({ status: "interrupted" });
  }

  #connect(lane: Lane): Connection {
    if (lane.connection?.open) return lane.connection;
    lane.preparation = 0;
    return (lane.connection = new Connection((report) => this.#onReport(lane, report), this.#events.onRestart));
  }

  /** Starting it would only delay the next result of the drag, which interrupts it. */
  #holdBackInDrag(study: Waiting): void {
    study.heldBack = performance.now() - (this.#asked.get(study.slot) ?? -Infinity) < STILL;
    this.#asked.set(study.slot, performance.now());
    setTimeout(() => {
      study.heldBack = false;
      void this.#runNext(study.lane);
    }, STILL);
  }

  #next(lane: Lane): Waiting | undefined {
    const ready = [...this.#waiting.values()].filter((request) => request.lane === lane && !request.heldBack);
    return least(ready, priorityOf);
  }

  #outranked(running: Running): boolean {
    const next = this.#next(running.lane);
    return next !== undefined && priorityOf(next) < priorityOf(running);
  }

  async #runNext(lane: Lane): Promise<void> {
    const request = this.#next(lane);
    if (lane.running || !request) return;
    this.#waiting.delete(request.slot);
    const connection = this.#connect(lane);
    const running: Running = (lane.running = { ...request, connection, started: performance.now() });
    const ending = await connection.ask(request.name, request.input, request.file);
    // Work that finishes just after a cancel must not set off the work that follows it.
    const reply: Reply<unknown> = running.cancelled && ending.status !== "failed" ? { status: "interrupted" } : ending;
    lane.running = undefined;
    const failed = reply.status === "failed";
    // After running out of memory or a fault in HiGHS, nothing in the worker can be trusted.
    if (failed) connection.close(reply);
    const again = !running.withdrawn && (reply.status === "interrupted" || (failed && !request.retried));
    if (again) this.#waiting.set(request.slot, { ...request, retried: request.retried || failed });
    // The next request starts before the page draws this answer, so that the two overlap.
    void this.#runNext(lane);
    this.#showProgress();
    if (!again) request.onReply(reply);
  }

  #showProgress(): void {
    const [foreground, background] = this.#lanes;
    this.#events.onProgress(foreground.running?.progress ?? background.running?.progress);
  }

  #onReport(lane: Lane, { progress, partial }: ProgressReport): void {
    const { running } = lane;
    if (!running) return;
    clearTimeout(running.deadline);
    running.deadline = undefined;
    if (isPreparation(progress)) lane.preparation = Math.max(lane.preparation, performance.now() - running.started);
    if (priorityOf(running) !== UNASKED) running.progress = progress;
    this.#showProgress();
    if (!running.withdrawn && partial !== undefined) running.onPartial?.(partial);
    if (!running.withdrawn && !this.#outranked(running)) return;
    const next = this.#next(lane);
    if (!(next && needsSameStage(progress, running, next))) running.connection.interrupt();
    askToYield(running);
  }
}

/** A study stops at its next checkpoint. A quick request may finish, so that charts keep up with a drag. */
function askToYield(running: Running): void {
  if (priorityOf(running) >= STUDY) running.connection.interrupt();
  // An integer program has no checkpoints. It is waited for only as long as a new worker would need to catch up.
  if (hasWholePrices(settingsOf(running)))
    running.deadline ??= endWorkerAfter(PATIENCE + running.lane.preparation, running);
}

const endWorkerAfter = (delay: number, running: Running): Running["deadline"] =>
  setTimeout(() => running.lane.running === running && running.connection.close({ status: "interrupted" }), delay);

const settingsOf = ({ input }: Request): Partial<Scenario> => input.scenario ?? input;

const isPreparation = ({ stage }: Progress): boolean => stage !== "solving" && stage !== "writing";

/** Whether the next request would only have to start this stage's work over. */
function needsSameStage(progress: Progress, ...requests: [Request, Request]): boolean {
  const [current, next] = requests.map((request) => {
    const { source, groups, weight, demand } = settingsOf(request);
    return JSON.stringify(progress.stage === "reading" ? source : [source, groups, weight, demand]);
  });
  return isPreparation(progress) && current === next;
}
