import { describe, expect, it } from "vitest";
import { codesOf, withFile } from "./engine.fixtures.ts";
import { createEngine, createScenario, Refusal } from "./index.ts";

const customers = [
  { group: "a", a: 1, c: 3 },
  { group: "b", a: 1, c: 5 },
];

/** Changes every array and number within a value, as a careless caller might. */
function spoil(value) {
  if (Array.isArray(value)) value.reverse();
  for (const [key, inner] of Object.entries(value)) {
    if (typeof inner === "number") value[key] = -1;
    else if (inner && typeof inner === "object") spoil(inner);
  }
}

describe("an answer is the caller's own", () => {
  it.each(["solve", "options", "plan", "fairestWithin"])(
    "changing what %s gave changes no later answer",
    async (name) => {
      const { engine, scenario } = withFile(customers);
      const ask = () => (name === "fairestWithin" ? engine[name](scenario, 0.01) : engine[name](scenario));
      const first = await ask();
      const kept = structuredClone(first);
      spoil(first);
      expect(await ask()).toEqual(kept);
    },
  );
});

it("a file that the scenario does not use is not ignored in silence", async () => {
  const file = new TextEncoder().encode("group,a,c\na,1,3\nb,1,5");
  expect(codesOf(await createEngine({ file }).solve(createScenario()))).toContain("setting-unused");
  expect(codesOf(await createEngine().solve(createScenario()))).not.toContain("setting-unused");
});

it("a warning has its facts, and its message is the finding and then the remedy", async () => {
  const { warnings } = await withFile(customers, { delta: 50 }).solve();
  const warning = warnings.find(({ facts }) => facts.delta === 50);
  expect(warning).toMatchObject({ code: "setting-unused", fixes: [{ changes: { delta: 0.5 } }] });
  expect(warning.finding).toMatch(/limits nothing\.$/);
  expect(warning.message).toBe(`${warning.finding} ${warning.remedy}`);
});

it("a refusal has a code, a finding and a remedy", async () => {
  const refusal = await withFile(customers, { groups: [{ column: "sex" }] })
    .solve()
    .catch((error) => error);
  expect(refusal).toBeInstanceOf(Refusal);
  expect(refusal).toMatchObject({ code: "no-column", finding: "There is no column named “sex”." });
  expect(refusal.message).toBe(`${refusal.finding} ${refusal.remedy}`);
});
