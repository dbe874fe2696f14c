import { expose } from "comlink";
import wasmUrl from "highs/runtime?url";
import { ask, type InputOf, type QueryName } from "../engine/queries.ts";
import { Session } from "../engine/session.ts";
import type { Checkpoint } from "../support/progress.ts";
import { Refusal, refusal, refusalData } from "../support/refusal.ts";
import { digest } from "../scenario/digest.ts";
import { startHighs } from "../solver/highs.ts";
import { checkFileSize } from "../table/size.ts";
import type { ProgressReport, Reply, Task, Upload } from "./protocol.ts";

/** How long work may go on before messages get a turn, and between reports of progress, in milliseconds. */
const SLICE = 6;
const REPORT_EVERY = 150;

class Interrupted extends Error {}

const highs = startHighs(wasmUrl);
// A failure to load is reported by the first request that needs the solver.
highs.catch(() => undefined);

let currentFile: Blob | undefined;
let interruptedId = -1;
let onReport: (report: ProgressReport) => void = () => undefined;

const session = new Session(
  () => highs,
  async ({ name }) => {
    if (!currentFile) throw refusal("file-missing", `The file “${name}” is not open.`, "Upload it again.");
    return new Uint8Array(await currentFile.arrayBuffer());
  },
);

/** A timer would wait 4 ms or more; a message to oneself only joins the queue. */
const turnstile = new MessageChannel();
function letMessagesIn(): Promise<unknown> {
  return new Promise((resolve) => {
    turnstile.port1.onmessage = resolve;
    turnstile.port2.postMessage(null);
  });
}

async function replyWith<Answer>(work: () => Promise<Answer>): Promise<Reply<Answer>> {
  try {
    return { status: "done", answer: await work() };
  } catch (error) {
    if (error instanceof Interrupted) return { status: "interrupted" };
    if (error instanceof Refusal) return { status: "refused", ...refusalData(error) };
    return { status: "failed", message: error instanceof Error ? error.message : String(error) };
  }
}

async function copy(file: Blob): Promise<Upload> {
  checkFileSize(file.size);
  const buffer = await file.arrayBuffer().catch(() => {
    const finding = "This could not be read: it may be a folder, or open in another program.";
    throw refusal("file-access", finding, "Choose a saved file.");
  });
  return { blob: new Blob([buffer]), digest: digest(new Uint8Array(buffer)) };
}

const api = {
  /** Resolves once the worker holds the named lock, which the browser frees only when the worker is gone. */
  start(listener: typeof onReport, lock: string): Promise<boolean> {
    onReport = listener;
    return new Promise((resolve) => {
      if (!("locks" in navigator)) return resolve(false);
      navigator.locks.request(lock, () => new Promise(() => resolve(true))).catch(() => resolve(false));
    });
  },

  ask(id: number, name: Task, input: object, file?: Blob): Promise<Reply<unknown>> {
    if (name === "copy") return replyWith(() => copy(file!));
    currentFile = file;
    let paused = performance.now();
    let reported = paused;
    let partial: unknown;
    const checkpoint: Checkpoint = async (progress) => {
      if (performance.now() - paused < SLICE) return;
      if (performance.now() - reported >= REPORT_EVERY) {
        onReport({ id, progress, partial });
        [reported, partial] = [performance.now(), undefined];
      }
      await letMessagesIn();
      if (interruptedId === id) throw new Interrupted();
      paused = performance.now();
    };
    const keepPartial = (soFar: unknown): void => {
      // A first result is followed by a search that cannot pause, so it goes at once.
      if (name === "snapshot") onReport({ id, progress: { stage: "solving" }, partial: soFar });
      else partial = soFar;
    };
    return replyWith(() => ask(name, input as InputOf<QueryName>, { session, checkpoint, partial: keepPartial }));
  },

  /** Stops the request at its next checkpoint. */
  interrupt(id: number): void {
    interruptedId = id;
  },
};

export type WorkerApi = typeof api;

expose(api);
