import { describe, expect, test } from "vitest";
import { applyPlan, createPricer } from "./index.ts";
import { MEANINGS, wordedCustomers } from "./meanings.fixtures.ts";
import { bytesOf, planned } from "./plans.fixtures.ts";

const rows = wordedCustomers(1);

test.each(Object.entries(MEANINGS))("a plan reads %s as the solve does", async (_, changes) => {
  const { plan, solved } = await planned({ rows, changes });
  const applied = await applyPlan(plan, bytesOf(rows));
  expect([solved.pricing.roster.customers.rows.length, applied.priced]).toEqual([400, 400]);
  expect(applied.profit.expected / solved.optimum.profit).toBeCloseTo(1, 6);
});

const pricesOf = async (plan, own, options) => {
  const { priceOf } = await applyPlan(plan, bytesOf(own), options);
  return own.map((_, row) => priceOf(row));
};

describe("dates with the year last", async () => {
  const written = (order) => rows.map((row) => ({ ...row, day: row.iso.replace(/(.+)-(.+)-(.+)/, order) }));
  const [british, american] = ["$3/$2/$1", "$2/$3/$1"].map(written);
  const changes = {
    demand: { kind: "valuation", column: "worth" },
    priceBy: [{ column: "day", cuts: [2019.5, 2022.5] }],
  };
  const { plan } = await planned({ rows: british, changes });
  const prices = await pricesOf(plan, written("$1-$2-$3"));
  const early = (all) => all.filter((_, at) => rows[at].iso.slice(8) <= "12");

  test("are read in the new file's own order", async () => {
    expect(new Set(prices).size).toBeGreaterThan(1);
    for (const own of [british, american]) expect(await pricesOf(plan, own)).toEqual(prices);
  });

  test("get no price while they read two ways", async () => {
    const facts = { twoWayDate: expect.stringContaining("/") };
    const twoWays = early(american).filter(({ day }) => day.slice(0, 2) !== day.slice(3, 5));
    await expect(pricesOf(plan, twoWays)).rejects.toMatchObject({
      message: expect.stringContaining("--date-order"),
      facts,
    });
    expect(await pricesOf(plan, early(american), { reading: { dateOrder: "mdy" } })).toEqual(early(prices));
    const quote = createPricer(plan, { dateOrder: "mdy" });
    expect(american.map((row) => quote(row, row.id).price)).toEqual(prices);
  });

  test("keep an order that was given with the plan's own file", async () => {
    const source = { kind: "file", name: "customers.csv", reading: { dateOrder: "dmy" } };
    const given = (await planned({ rows: british, changes: { ...changes, source } })).plan;
    expect(await pricesOf(given, early(british))).toEqual(early(prices));
    expect(await pricesOf(given, american)).toEqual(prices);
  });
});

test("a label that is a day matches however it is written", async () => {
  const spelt = (...days) => rows.map((row) => ({ ...row, cohort: days[Math.floor(3 * row.x)] }));
  const changes = { demand: { kind: "valuation", column: "worth" }, priceBy: [{ column: "cohort" }] };
  const own = spelt("15-Jan-2024", "1-Feb-2024", "2-Jan-2024");
  const { plan } = await planned({ rows: own, changes });
  const prices = await pricesOf(plan, own);
  expect(prices).not.toContain(null);
  for (const days of [
    ["2024-01-15", "2024-02-01", "2024-01-02"],
    ["2024/01/15 00:00:00", "2024/2/1", "2024-01-02T00:00:00Z"],
    ["15/01/2024", "01/02/2024", "02/01/2024"],
    ["01/15/2024", "02/01/2024", "01/02/2024"],
  ])
    expect(await pricesOf(plan, spelt(...days))).toEqual(prices);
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
