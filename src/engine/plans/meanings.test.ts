import { expect, test } from "vitest";
import { applyPlan } from "./applyPlan.ts";
import { MEANINGS, wordedCustomers } from "./meanings.fixtures.ts";
import { bytesOf, planned } from "./plans.fixtures.ts";

const rows = wordedCustomers(1);

test.each(Object.entries(MEANINGS))("a plan reads %s as the solve does", async (_, changes) => {
  const { plan, solved } = await planned({ rows, changes });
  const applied = await applyPlan(plan, bytesOf(rows));
  expect([solved.pricing.roster.customers.rows.length, applied.priced]).toEqual([400, 400]);
  expect(applied.profit.expected / solved.optimum.profit).toBeCloseTo(1, 6);
});

test("a plan keeps the order of its dates in a file that does not show it", async () => {
  const british = rows.map((row) => ({ ...row, german: row.german.replaceAll(".", "/") }));
  const { plan } = await planned({ rows: british, changes: MEANINGS["german dates in a fit"] });
  const early = british.filter(({ german }) => parseInt(german) <= 12);
  const [alone, among] = [
    await applyPlan(plan, bytesOf(early)),
    await applyPlan(plan, bytesOf([...early, ...british])),
  ];
  expect(early.map((_, row) => alone.priceOf(row))).toEqual(early.map((_, row) => among.priceOf(row)));
});

test("a plan that knows the label 1.1 does not take 1.10 for it", async () => {
  const known = rows.filter(({ section }) => section !== "1.10");
  const { plan } = await planned({ rows: known, changes: MEANINGS["declared labels in a table"] });
  expect((await applyPlan(plan, bytesOf(rows))).priced).toBe(known.length);
});

test("a plan from rows that sum up offers prices one customer", async () => {
  const summed = rows.map((row) => ({
    ...row,
    made: 10,
    sold: Math.round(10 / (1 + Math.exp((row.price - row.worth) / 2))),
  }));
  const demand = { ...MEANINGS["postcodes in a fit"].demand, outcome: "sold", trials: "made" };
  const { plan, solved } = await planned({ rows: summed, changes: { demand } });
  expect((10 * (await applyPlan(plan, bytesOf(rows))).profit.expected) / solved.optimum.profit).toBeCloseTo(1, 6);
});
