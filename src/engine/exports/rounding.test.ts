import { expect, test } from "vitest";
import { applyPlan, createEngine, createScenario } from "../index.ts";

test("solve, apply and the price file agree on what rounding does, also where it loses a sale", async () => {
  // At 9.6 and 12.2 everyone buys. At 10 those who would pay 9.6 no longer do.
  const rows = ["a,9.6", "a,12.2", "b,9.6", "b,12.2"].map((row, id) => `${id},${row}`);
  const file = new TextEncoder().encode(["id,group,worth", ...rows].join("\n"));
  const scenario = createScenario({
    source: { kind: "file", name: "customers.csv" },
    groups: [{ column: "group" }],
    demand: { kind: "valuation", column: "worth" },
    prices: { kind: "list", values: [9.6, 12.2] },
    roundTo: 1,
  });
  const engine = createEngine({ file });
  const profit = { before: expect.closeTo(43.6), after: expect.closeTo(24) };
  const changes = { step: 1, moved: 1, largest: expect.closeTo(0.4), profit };
  const [{ rounding }] = (await engine.solve(scenario)).results;
  expect(rounding).toMatchObject({ ...changes, sales: { before: expect.closeTo(4), after: expect.closeTo(2) } });
  expect((await applyPlan(await engine.plan(scenario), file)).rounding).toEqual(changes);
  const written = Buffer.concat((await engine.policyFile(scenario)).chunks).toString();
  expect(written).toContain("0,a,9.6,10,,10,\r\n1,a,12.2,12,,12,");
});
