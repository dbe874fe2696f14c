import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { Scheduler } from "./scheduler.ts";

const workers = vi.hoisted(() => []);

// A worker that answers only when the test tells it to, as one inside a long call to HiGHS does.
vi.mock("./connection.ts", () => ({
  Connection: class {
    open = true;
    asked = [];
    interrupt = vi.fn();
    constructor(onReport, onDeath) {
      this.report = (progress) => onReport({ progress });
      this.onDeath = onDeath;
      workers.push(this);
    }
    ask(name, input) {
      this.asked.push([name, input.delta]);
      return new Promise((resolve) => (this.reply = resolve));
    }
    close(reply) {
      this.open = false;
      this.reply?.(reply);
      if (reply.status === "failed") this.onDeath(reply.message);
    }
  },
}));

let scheduler, events;
const wait = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds);

async function submit(name, input) {
  const onReply = vi.fn();
  scheduler.submit({ name, slot: name, input, onReply });
  await wait();
  return onReply;
}

beforeEach(() => {
  vi.useFakeTimers();
  workers.length = 0;
  events = { onProgress: vi.fn(), onRestart: vi.fn() };
  scheduler = new Scheduler(events);
});
afterEach(() => vi.useRealTimers());

it("starts a result and a curve while intervals are being computed, and leaves those running", async () => {
  await submit("intervals", { delta: 0.5 });
  await submit("snapshot", { delta: 0.4 });
  await submit("curve", { delta: 0 });
  workers[0].reply({ status: "done" });
  await wait();
  expect(workers.map(({ asked }) => asked.map(([name]) => name))).toEqual([["snapshot", "curve"], ["intervals"]]);
  expect(workers[1].interrupt).not.toHaveBeenCalled();
});

it("shows the result's progress before a background study's, and cancels both", async () => {
  const replies = [await submit("snapshot", {}), await submit("intervals", {})];
  workers[0].report({ stage: "solving" });
  workers[1].report({ stage: "fitting" });
  expect(events.onProgress).toHaveBeenLastCalledWith({ stage: "solving" });
  scheduler.cancelAll();
  await wait(1000);
  for (const reply of replies) expect(reply.mock.calls).toEqual([[{ status: "interrupted" }]]);
});

it("abandons an integer program that nobody waits for, with no word of a failure", async () => {
  await submit("snapshot", { noLottery: true, delta: 0.5 });
  await wait(5000);
  expect(workers[0].open).toBe(true);
  await submit("snapshot", { noLottery: true, delta: 0.4 });
  await wait(1000);
  expect([workers[0].open, workers[1].asked]).toEqual([false, [["snapshot", 0.4]]]);
  expect(events.onRestart).not.toHaveBeenCalled();
});

it("takes up a curve of integer programs again after the result that displaced it", async () => {
  await submit("curve", { noLottery: true, delta: 0 });
  await submit("snapshot", { noLottery: true, delta: 0.4 });
  await wait(1000);
  workers[1].reply({ status: "done" });
  await wait();
  expect(workers[1].asked.map(([name]) => name)).toEqual(["snapshot", "curve"]);
});

it("waits longer for an integer program where the file took long to read", async () => {
  await submit("snapshot", { noLottery: true, delta: 0.5 });
  await wait(4000);
  workers[0].report({ stage: "reading" });
  await submit("snapshot", { noLottery: true, delta: 0.4 });
  await wait(4900);
  expect(workers[0].open).toBe(true);
  await wait(100);
  expect(workers[0].open).toBe(false);
});

it("keeps the worker through a slow linear program, which has checkpoints", async () => {
  await submit("snapshot", { delta: 0.5 });
  await submit("snapshot", { delta: 0.4 });
  await wait(60_000);
  expect(workers[0].open).toBe(true);
});

it("reviews a plan, which someone is waiting for, before it takes up a study", async () => {
  await submit("snapshot", {});
  await submit("checks", {});
  await submit("applyPlan", {});
  workers[0].reply({ status: "done" });
  await wait();
  expect(workers[0].asked.map(([name]) => name)).toEqual(["snapshot", "applyPlan"]);
});

it("tells why a worker was replaced", async () => {
  await submit("snapshot", {});
  workers[0].reply({ status: "failed", message: "HiGHS gave up." });
  await wait();
  expect(events.onRestart.mock.calls).toEqual([["HiGHS gave up."]]);
});

it("starts no curve between the results of a drag, and the last one once the drag rests", async () => {
  await submit("snapshot", { delta: 0.1 });
  for (const delta of [0.2, 0.3]) {
    await submit("curve", { delta });
    await wait(16);
  }
  workers[0].reply({ status: "done" });
  await wait(50);
  expect(workers[0].asked).toEqual([["snapshot", 0.1]]);
  await wait(150);
  expect(workers[0].asked.at(-1)).toEqual(["curve", 0.3]);
});

it("copies an upload while a study waits, and gives nothing that ends just after a cancel", async () => {
  await submit("curve", {});
  const copied = scheduler.copy(new Blob(["a"]));
  expect(workers[0].interrupt).toHaveBeenCalled();
  workers[0].reply({ status: "interrupted" });
  await wait();
  expect(workers[0].asked.map(([name]) => name)).toEqual(["curve", "copy"]);
  scheduler.cancelAll();
  workers[0].reply({ status: "done" });
  expect(await copied).toEqual({ status: "interrupted" });
});
