import { expect, it, vi } from "vitest";
import { inNextFrame } from "./timing.ts";

it("runs one task in each frame, in order, and never falls more than one behind the newest", () => {
  const frames = [];
  vi.stubGlobal("requestAnimationFrame", (callback) => frames.push(callback));
  const ran = [];
  for (const step of [1, 2, 3, 4]) inNextFrame(() => ran.push(step));
  expect([ran, frames.length]).toEqual([[], 1]);
  frames.shift()();
  expect(ran).toEqual([3]);
  frames.shift()();
  expect([ran, frames]).toEqual([[3, 4], []]);
  vi.unstubAllGlobals();
});
