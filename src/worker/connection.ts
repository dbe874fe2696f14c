import { proxy, releaseProxy, type Remote, wrap } from "comlink";
import type { Reply, Report, WorkerApi } from "./protocol.ts";

/** One worker, from its start to its end. */
export class Connection {
  readonly #worker = new Worker(new URL("./engine.worker.ts", import.meta.url), { type: "module" });
  readonly #remote = wrap<WorkerApi>(this.#worker);
  /** A terminated worker never settles its calls, so they are settled from here. */
  readonly #pending = new Set<(reply: Reply<never>) => void>();
  #open = true;

  constructor(onReport: (report: Report) => void, onDeath: () => void) {
    const died = (): void => {
      if (!this.#open) return;
      this.close({ status: "failed", message: "The worker stopped." });
      onDeath();
    };
    this.#worker.addEventListener("error", died);
    const lock = `fair-pricing-${Math.random()}`;
    this.#remote
      .start(proxy(onReport), lock)
      .then((held) => (held ? navigator.locks.request(lock, died) : undefined))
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
