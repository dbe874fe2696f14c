import { beforeEach, expect, it } from "vitest";
import { withFile } from "../../engine/engine.fixtures.ts";
import { forgetSnapshots, keepSnapshot, keptSnapshot } from "./snapshots.ts";

const { scenario, query } = withFile("group,a,c\nA,1,2.2\nB,1,6", { prices: { kind: "list", values: [1, 2, 3] } });

/** As a worker's answer is, each is a copy. */
const keep = async (changes) =>
  keepSnapshot(JSON.stringify(changes), structuredClone(await query("snapshot", { ...scenario, ...changes }))).value;

beforeEach(forgetSnapshots);

it.each([
  [50, 0],
  [0, 50],
])("gives δ = %d and then δ = %d each its own warnings", async (first, second) => {
  const counts = {};
  for (const delta of [first, second]) counts[delta] = (await keep({ delta })).setup.warnings.length;
  expect(counts[50]).toBe(counts[0] + 1);
});

it("shares one set-up while only δ changes, and forgets it when another setting does", async () => {
  const [first, second] = [await keep({ delta: 0.1 }), await keep({ delta: 0.2 })];
  expect(second.setup).toBe(first.setup);
  expect((await keep({ cost: 0.5 })).setup.cost).toBe(0.5);
  expect(keptSnapshot(JSON.stringify({ delta: 0.1 }))).toBeUndefined();
});
