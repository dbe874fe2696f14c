import { expect, it } from "vitest";
import { DEFAULT_SCENARIO } from "./examples.ts";
import { allBut, stage } from "./stage.ts";

const recorded = (options) => {
  const seen = [];
  return { seen, run: stage(options, (_, settings) => ({ call: seen.push(settings) })) };
};

it("a stage gets only the settings that it reads, and is redone only when one of them changes", async () => {
  const [{ seen, run }, owner] = [recorded({ reads: ["cost", "rule"] }), {}];
  const first = await run(owner, { ...DEFAULT_SCENARIO, cost: 1, rule: "emd" });
  expect(await run(owner, { ...DEFAULT_SCENARIO, rule: "emd", cost: 1, delta: 0.1 })).toBe(first);
  await run(owner, { ...DEFAULT_SCENARIO, cost: 2, rule: "emd" });
  expect(seen).toEqual([
    { cost: 1, rule: "emd" },
    { cost: 2, rule: "emd" },
  ]);
});

it("a stage keeps the values used last, apart for each owner", async () => {
  const [{ seen, run }, owner] = [recorded({ reads: ["cost"], keep: 2 }), {}];
  for (const cost of [1, 2, 1, 3, 1, 2]) await run(owner, { cost });
  await run({}, { cost: 2 });
  expect(seen.map(({ cost }) => cost)).toEqual([1, 2, 3, 2, 2]);
});

it("allBut reads every setting that it does not name", () => {
  expect(allBut("delta")).toEqual(expect.arrayContaining(["source", "minSales", "currency"]));
  expect(allBut("delta")).not.toContain("delta");
});
