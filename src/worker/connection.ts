import { proxy, releaseProxy, wrap } from "comlink";
import type { WorkerApi } from "./engine.worker.ts";
import scriptUrl from "./engine.worker.ts?worker&url";
import type { ProgressReport, Reply, Task } from "./protocol.ts";

/**
 * A worker loaded from a host obeys only the policy in that host's headers, and a static host sends none. One that
 * starts from a blob inherits the page's policy, and so does all that it imports.
 */
const STARTER = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL(scriptUrl, location.href))};`], { type: "text/javascript" }),
);

/** One worker, from its start to its end. It is asked one thing at a time. */
export class Connection {
  readonly #worker = new Worker(STARTER, { type: "module" });
  readonly #remote = wrap<WorkerApi>(this.#worker);
  /** A terminated worker never settles its call, so that is settled from here. */
  #settle?: (reply: Reply<never>) => void;
  /** The number of the latest request. Reports travel apart from replies, so one may come after its request's end. */
  #id = 0;
  readonly #onDeath: (cause: string) => void;
  open = true;

  constructor(onReport: (report: ProgressReport) => void, onDeath: (cause: string) => void) {
    this.#onDeath = onDeath;
    const died = (message: string): void => this.close({ status: "failed", message });
    // A script that could not be fetched raises an event with no message.
    this.#worker.addEventListener("error", ({ message }) => died(message || "Its code could not be loaded"));
    const lock = `fair-pricing-${Math.random()}`;
    const listener = proxy((report: ProgressReport) => report.id === this.#id && onReport(report));
    this.#remote
      .start(listener, lock)
      .then((held) =>
        held ? navigator.locks.request(lock, () => died("The browser ended it and gave no reason")) : undefined,
      )
      .catch(() => undefined);
  }

  ask(name: Task, input: object, file?: Blob): Promise<Reply<unknown>> {
    const call = this.#remote.ask(++this.#id, name, input, file);
    return new Promise((resolve) => {
      this.#settle = resolve;
      call.then(resolve, (error: unknown) => resolve({ status: "failed", message: String(error) }));
    });
  }

  interrupt(): void {
    if (this.open) void this.#remote.interrupt(this.#id);
  }

  close(reply: Reply<never>): void {
    if (!this.open) return;
    this.open = false;
    this.#remote[releaseProxy]();
    this.#worker.terminate();
    this.#settle?.(reply);
    if (reply.status === "failed") this.#onDeath(reply.message);
  }
}
