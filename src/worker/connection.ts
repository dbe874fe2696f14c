import { proxy, releaseProxy, type Remote, wrap } from "comlink";
import scriptUrl from "./engine.worker.ts?worker&url";
import type { Reply, ProgressReport, WorkerApi } from "./protocol.ts";

/**
 * A worker loaded from a host obeys only the policy in that host's headers, and a static host sends none. One that
 * starts from a blob inherits the page's policy, and so does all that it imports.
 */
const STARTER = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL(scriptUrl, location.href))};`], { type: "text/javascript" }),
);

/** One worker, from its start to its end. */
export class Connection {
  readonly #worker = new Worker(STARTER, { type: "module" });
  readonly #remote = wrap<WorkerApi>(this.#worker);
  /** A terminated worker never settles its calls, so they are settled from here. */
  readonly #pending = new Set<(reply: Reply<never>) => void>();
  #open = true;

  constructor(onReport: (report: ProgressReport) => void, onDeath: (cause: string) => void) {
    const died = (cause: string): void => {
      if (!this.#open) return;
      this.close({ status: "failed", message: cause });
      onDeath(cause);
    };
    // A script that could not be fetched raises an event with no message.
    this.#worker.addEventListener("error", ({ message }) => died(message || "Its code could not be loaded"));
    const lock = `fair-pricing-${Math.random()}`;
    this.#remote
      .start(proxy(onReport), lock)
      .then((held) =>
        held ? navigator.locks.request(lock, () => died("The browser ended it and gave no reason")) : undefined,
      )
      .catch(() => undefined);
  }

  get open(): boolean {
    return this.#open;
  }

  call<Answer>(send: (remote: Remote<WorkerApi>) => Promise<unknown>): Promise<Reply<Answer>> {
    return new Promise((resolve) => {
      this.#pending.add(resolve);
      void send(this.#remote)
        .catch((error: unknown) => ({ status: "failed", message: String(error) }))
        .then((reply) => {
          this.#pending.delete(resolve);
          resolve(reply as Reply<Answer>);
        });
    });
  }

  interrupt(id: number): void {
    if (this.#open) void this.#remote.interrupt(id);
  }

  close(reply: Reply<never>): void {
    if (!this.#open) return;
    this.#open = false;
    this.#remote[releaseProxy]();
    this.#worker.terminate();
    for (const settle of this.#pending) settle(reply);
  }
}
