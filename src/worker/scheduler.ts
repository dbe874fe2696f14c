import { least } from "d3-array";
import { hasWholePrices } from "../engine/pricing/guardrails.ts";
import type { AnswerOf, QueryName } from "../engine/queries.ts";
import type { Scenario } from "../scenario/schema.ts";
import type { Progress } from "../support/progress.ts";
import { Connection } from "./connection.ts";
import {
  BACKGROUND,
  priorityOf,
  type ProgressReport,
  type Reply,
  type Request,
  STUDY,
  UNASKED,
  type Upload,
} from "./protocol.ts";

interface Events {
  onProgress(progress: Progress | undefined): void;
  /** A worker failed or died, with this message, and the next request will start another. */
  onRestart(cause: string): void;
}

/** How long a cancelled request may take to reach a checkpoint before its worker is ended, in milliseconds. */
const PATIENCE = 1000;

/** A study that is asked again within this many milliseconds follows a drag, and waits until it has been left alone as long. */
const STILL = 180;

interface Running {
  id: number;
  request: Request;
  connection: Connection;
  wanted: boolean;
  started: number;
  /** Ends the worker unless it reports first. */
  deadline?: ReturnType<typeof setTimeout>;
}

/** Owns one worker, which it starts when needed. One request runs, and in each slot only the newest waits. */
class WorkerQueue {
  readonly #events: Events;
  readonly #waiting = new Map<string, Request>();
  readonly #retried = new WeakSet<Request>();
  /** When each slot's study was last asked for. */
  readonly #asked = new Map<string, number>();
  readonly #heldBack = new WeakSet<Request>();
  #connection?: Connection;
  #running?: Running;
  #lastId = 0;
  #cancellations = 0;
  /** The longest that this worker took to read, prepare and fit, in milliseconds. A new one would repeat that work. */
  #preparation = 0;

  constructor(events: Events) {
    this.#events = events;
  }

  submit(request: Request): void {
    this.#waiting.set(request.slot, request);
    if (priorityOf(request) >= STUDY) this.#holdBackInDrag(request);
    const running = this.#running;
    if (running && this.#outranked(running)) this.#askToYield(running);
    // Requests made together are all in the queue before the first is chosen.
    queueMicrotask(() => void this.#runNext());
  }

  withdraw(slot: string): void {
    const waiting = this.#waiting.get(slot);
    this.#waiting.delete(slot);
    waiting?.onReply({ status: "interrupted" });
    const running = this.#running;
    if (running?.request.slot !== slot) return;
    running.wanted = false;
    this.#askToYield(running);
  }

  cancelAll(): void {
    this.#cancellations++;
    for (const slot of [...this.#waiting.keys()]) this.withdraw(slot);
    const running = this.#running;
    if (!running) return;
    running.wanted = false;
    running.connection.interrupt(running.id);
    this.#endWorkerAfter(PATIENCE, running);
  }

  /** Ends the worker, and with it every row that it holds. */
  reset(): void {
    this.cancelAll();
    this.#connection?.close({ status: "interrupted" });
  }

  copy(file: Blob): Promise<Reply<Upload>> {
    return this.#unlessCancelled(this.connect().call((remote) => remote.copy(file)));
  }

  connect(): Connection {
    if (this.#connection?.open) return this.#connection;
    this.#preparation = 0;
    return (this.#connection = new Connection(
      (report) => this.#onReport(report),
      (cause) => this.#events.onRestart(cause),
    ));
  }

  /** Starting it would only delay the next result of the drag, which interrupts it. */
  #holdBackInDrag(request: Request): void {
    const last = this.#asked.get(request.slot) ?? -Infinity;
    this.#asked.set(request.slot, performance.now());
    if (performance.now() - last >= STILL) return;
    this.#heldBack.add(request);
    setTimeout(() => this.#heldBack.delete(request) && void this.#runNext(), STILL);
  }

  /** A study stops at its next checkpoint. A quick request may finish, so that charts keep up with a drag. */
  #askToYield(running: Running): void {
    if (priorityOf(running.request) >= STUDY) running.connection.interrupt(running.id);
    // An integer program has no checkpoints. It is waited for only as long as a new worker would need to catch up.
    if (hasWholePrices(settingsOf(running.request)))
      running.deadline ??= this.#endWorkerAfter(PATIENCE + this.#preparation, running);
  }

  #endWorkerAfter(delay: number, running: Running): Running["deadline"] {
    return setTimeout(() => this.#running === running && running.connection.close({ status: "interrupted" }), delay);
  }

  /** Work that finishes just after a cancel must not set off the work that follows it. */
  async #unlessCancelled<Answer>(work: Promise<Reply<Answer>>): Promise<Reply<Answer>> {
    const before = this.#cancellations;
    const reply = await work;
    return before === this.#cancellations || reply.status === "failed" ? reply : { status: "interrupted" };
  }

  #next(): Request | undefined {
    const ready = [...this.#waiting.values()].filter((request) => !this.#heldBack.has(request));
    return least(ready, priorityOf);
  }

  #outranked({ request }: Running): boolean {
    const next = this.#next();
    return next !== undefined && priorityOf(next) < priorityOf(request);
  }

  async #runNext(): Promise<void> {
    const request = this.#next();
    if (this.#running || !request) return;
    this.#waiting.delete(request.slot);
    const connection = this.connect();
    const running: Running = { id: ++this.#lastId, request, connection, wanted: true, started: performance.now() };
    this.#running = running;
    const reply = await this.#unlessCancelled(
      connection.call<AnswerOf<QueryName>>((remote) =>
        remote.ask(running.id, request.name, request.input, request.file),
      ),
    );
    this.#running = undefined;
    if (reply.status === "failed" && connection.open) {
      // After running out of memory or a fault in HiGHS, nothing in the worker can be trusted.
      connection.close(reply);
      this.#events.onRestart(reply.message);
    }
    const again = reply.status === "interrupted" || (reply.status === "failed" && !this.#retried.has(request));
    if (reply.status === "failed") this.#retried.add(request);
    if (running.wanted && again) this.#waiting.set(request.slot, request);
    // The next request starts before the page draws this answer, so that the two overlap.
    void this.#runNext();
    this.#events.onProgress(undefined);
    if (!(running.wanted && again)) request.onReply(reply);
  }

  #onReport({ id, progress, partial }: ProgressReport): void {
    const running = this.#running;
    if (running?.id !== id) return;
    clearTimeout(running.deadline);
    running.deadline = undefined;
    if (isPreparation(progress)) this.#preparation = Math.max(this.#preparation, performance.now() - running.started);
    if (priorityOf(running.request) !== UNASKED) this.#events.onProgress(progress);
    if (running.wanted && partial !== undefined) running.request.onPartial?.(partial as AnswerOf<QueryName>);
    if (running.wanted && !this.#outranked(running)) return;
    const next = this.#next();
    if (!(next && needsSameStage(progress, running.request, next))) running.connection.interrupt(id);
    this.#askToYield(running);
  }
}

function settingsOf({ input }: Request): Partial<Scenario> {
  const given: Partial<Scenario> & { scenario?: Scenario } = input;
  return given.scenario ?? given;
}

const isPreparation = ({ stage }: Progress): boolean => stage !== "solving" && stage !== "writing";

/** Whether the next request would only have to start this stage's work over. */
function needsSameStage(progress: Progress, ...requests: [Request, Request]): boolean {
  if (!isPreparation(progress)) return false;
  const [current, next] = requests.map((request) => {
    const { source, groups, weight, demand } = settingsOf(request);
    return JSON.stringify(progress.stage === "reading" ? source : [source, groups, weight, demand]);
  });
  return current === next;
}

/**
 * Sends each request to one of two workers. Long studies have the second to themselves, so they never hold up a
 * slider or a curve, and never push the current result out of the first one's caches.
 */
export class Scheduler {
  readonly #queues: [foreground: WorkerQueue, background: WorkerQueue];

  constructor(events: Events) {
    const progress: (Progress | undefined)[] = [];
    const queue = (index: number): WorkerQueue =>
      new WorkerQueue({
        onRestart: (cause) => events.onRestart(cause),
        onProgress(latest) {
          progress[index] = latest;
          events.onProgress(progress[0] ?? progress[1]);
        },
      });
    this.#queues = [queue(0), queue(1)];
    // The solver loads while the page does.
    this.#queues[0].connect();
  }

  submit<Name extends QueryName>(request: Request<Name>): void {
    this.withdraw(request.slot);
    this.#queues[priorityOf(request) >= BACKGROUND ? 1 : 0].submit(request as Request);
  }

  withdraw(slot: string): void {
    for (const queue of this.#queues) queue.withdraw(slot);
  }

  cancelAll(): void {
    for (const queue of this.#queues) queue.cancelAll();
  }

  /** Ends both workers, and with them every row that they hold. */
  reset(): void {
    for (const queue of this.#queues) queue.reset();
  }

  copy(file: Blob): Promise<Reply<Upload>> {
    return this.#queues[0].copy(file);
  }
}
