import { range, shuffler } from "d3-array";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { seeded } from "../../support/random.ts";
import { applyPlan, columnsNeeded, createPricer } from "./index.ts";
import { AREA, AREAS, bytesOf, customers, DEMANDS, GENDERS, planned, randomCase, TABLE } from "./plans.fixtures.ts";
import { limitSentence } from "./report.ts";

const planFor = async (rows, changes = {}) =>
  (await planned({ rows, changes: { demand: DEMANDS["a linear formula"], delta: 0.4, ...changes } })).plan;
const applied = (plan, rows, options) => applyPlan(plan, bytesOf(rows), options);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const only = (rows, columns) => rows.map((row) => Object.fromEntries(columns.map((name) => [name, row[name]])));
const shuffled = (rows) => shuffler(seeded(3))([...rows]);

async function pricesOf(plan, rows, options) {
  const { priceOf } = await applied(plan, rows, options);
  return rows.map((_, row) => priceOf(row));
}

async function linesOf(plan, rows, options) {
  const { chunks } = await (await applied(plan, rows, options)).file();
  return Papa.parse(new TextDecoder().decode(Buffer.concat(chunks)), { header: true, skipEmptyLines: true }).data;
}

const few = customers(600, 1, { few: true });

describe("a customer's price", () => {
  test.each(range(14).map((at) => ({ seed: 3 * at, ...randomCase(3 * at) })))(
    "is the same in any order, among any others, with only the plan's columns, and alone: $name",
    async (given) => {
      const { plan } = await planned(given);
      const prices = await pricesOf(plan, given.rows);
      const priceOf = new Map(given.rows.map(({ id }, row) => [id, prices[row]]));
      const mixed = shuffled([...given.rows.slice(0, 150), ...customers(200, 999)]);
      const again = await pricesOf(plan, only(mixed, ["id", ...columnsNeeded(plan)]));
      const pricer = createPricer(plan);
      mixed.forEach((row, at) => {
        if (priceOf.has(row.id)) expect(again[at]).toBe(priceOf.get(row.id));
        expect(pricer(row, row.id).price).toBe(again[at]);
      });
      expect(prices).not.toContain(null);
    },
  );

  test("is drawn with the lottery's chances, by the id and the seed", async () => {
    const plan = await planFor(few);
    const pricer = createPricer(plan);
    const split = few.find((row) => pricer(row, row.id).lottery?.every(({ chance }) => chance > 0.1));
    const draws = (own, size) => range(size).map((id) => own(split, id).price);
    const drawn = draws(pricer, 2000);
    for (const { price, chance } of pricer(split, 0).lottery)
      expect(drawn.filter((own) => own === price).length / 2000).toBeCloseTo(chance, 1.2);
    expect(draws(createPricer({ ...plan, seed: 2 }), 100)).not.toEqual(drawn.slice(0, 100));
    expect(pricer(split, " ")).toEqual({ price: null, reason: "the id is missing, and a lottery needs it" });
  });

  test("with no id column is settled by the row's cells, and like rows still share out their lottery", async () => {
    const plan = await planFor(few);
    const rows = only(few, columnsNeeded(plan));
    const report = await applied(plan, rows);
    expect(codesOf(report)).toEqual(["no-id"]);
    expect(report.pairs[0].distance).toBeCloseTo(report.pairs[0].limit, 1);
    const sorted = async (own) => (await linesOf(plan, own)).map((line) => JSON.stringify(line)).sort();
    expect(await sorted(shuffled(rows))).toEqual(await sorted(rows));
  });

  test.each([false, true])("under a blind table never depends on their group (no lottery: %s)", async (noLottery) => {
    const rows = customers(600, 2).map((row) => ({ ...row, x: row.x * (row.gender === "women" ? 1 : 0.6) }));
    const plan = await planFor(rows, { ...TABLE, noLottery, delta: 0.5 });
    const prices = await pricesOf(plan, rows);
    expect(new Set(prices).size).toBeGreaterThan(1);
    expect((await applied(plan, rows)).lotteries > 0).toBe(!noLottery);
    const regrouped = (gender) => rows.map((row) => ({ ...row, gender }));
    for (const gender of [...GENDERS, "unheard of", ""])
      expect(await pricesOf(plan, regrouped(gender))).toEqual(prices);
    const blind = await applied(plan, only(rows, ["id", AREA, "x"]));
    expect(rows.map((_, row) => blind.priceOf(row))).toEqual(prices);
    expect(limitSentence(plan, blind)).toBe("The limits were not checked, because the file has no “gender”.");
  });
});

describe("a row that cannot be priced", () => {
  test("keeps its place in the file, with the reason", async () => {
    const rows = customers(400, 3);
    const source = { kind: "file", name: "customers.csv", reading: { missing: ["999"] } };
    const multiples = { basePrice: "base", prices: { kind: "list", values: [0.8, 1, 1.2] } };
    const plan = await planFor(rows, { source, demand: DEMANDS["a logistic fit"], ...multiples });
    const faults = [
      [{ [AREA]: "=Mars" }, `“${AREA}” holds “=Mars”, which the plan has never seen`],
      [{ gender: "" }, "“gender” is missing"],
      [{ x: 999 }, "“x” is missing"],
      [{ x: "tall" }, "“x” is not a number"],
      [{ x: 1e200 }, "“x” is outside the plan's range of 0 to 2"],
      [{ base: 0 }, "“base” is outside the plan's range of 2 to 18"],
      [{ [AREA]: ` ${AREAS[0].toUpperCase()} ` }, ""],
    ];
    const spoiled = rows.map((row, at) => ({ ...row, ...faults[at]?.[0] }));
    const lines = await linesOf(plan, spoiled);
    expect(lines.map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
    expect(lines.slice(0, 7).map((line) => line.left_out_reason)).toEqual(faults.map(([, reason]) => reason));
    expect(lines.filter((line) => line.fair_price === "")).toHaveLength(6);
    expect([0.8, 1, 1.2].map((multiple) => (rows[9].base * multiple).toFixed(6))).toContain(
      (+lines[9].fair_price).toFixed(6),
    );
    const report = await applied(plan, spoiled);
    expect(report).toMatchObject({ rows: 400, priced: 394 });
    expect(report.leftOut).toContainEqual({ reason: "“gender” is missing", count: 1, lines: [3] });
    expect(createPricer(plan)(spoiled[0], 1)).toEqual({ price: null, reason: faults[0][1] });
  });

  test("is also one that a test or a further code for no answer leaves out", async () => {
    const plan = await planFor(few);
    const women = few.filter(({ gender }) => gender === "women").length;
    expect((await applied(plan, few, { keep: ["gender=women"] })).priced).toBe(women);
    expect((await applied(plan, few, { reading: { missing: ["women"] } })).priced).toBe(600 - women);
  });

  test("is refused when it is every row, or when a column is absent", async () => {
    const plan = await planFor(few);
    await expect(applied(plan, only(few, ["id", "gender"]))).rejects.toThrow(/needs a column named “x”/);
    const strangers = few.map((row) => ({ ...row, gender: "F" }));
    await expect(applied(plan, strangers)).rejects.toThrow(/No row can be priced: “gender” holds “F”/);
  });
});

describe("the report", () => {
  test.each(range(100, 114).map((seed) => ({ seed, ...randomCase(seed) })))(
    "on a plan's own file gives the optimum's profit and its limits, and no drift: $name",
    async (given) => {
      const { plan, solved } = await planned(given);
      const { profit, pairs, drift } = await applied(plan, given.rows);
      expect(profit.expected / solved.optimum.profit).toBeCloseTo(1, 6);
      expect(pairs).toHaveLength(solved.problem.limits.length);
      const slack = Math.min(...pairs.map(({ limit, expected }) => (limit - expected) / solved.problem.unit));
      expect(slack).toBeGreaterThan(-1e-6);
      if (solved.optimum.constrained && !given.changes.noLottery && plan.fairness.rule !== "single")
        expect(slack).toBeLessThan(1e-6);
      expect(pairs.map(({ verdict }) => verdict)).not.toContain("exceeded");
      expect(Math.max(...drift.map(({ distance }) => distance))).toBeLessThan(1e-9);
    },
  );

  test.each(["tvd", "emd", "mean", "sales", "surplus"])(
    "under %s seldom blames like customers, and sees when one group has changed",
    async (rule) => {
      const alarms = { "limit-exceeded": 0, drift: 0 };
      const slim = (size, seed, options) => only(customers(size, seed, options), ["id", "gender", "x"]);
      for (const seed of range(20)) {
        const plan = await planFor(slim(300, seed), { rule, delta: 0.5 });
        for (const code of codesOf(await applied(plan, slim([8, 100, 300, 900][seed % 4], 50 + seed)))) alarms[code]++;
        if (seed > 0) continue;
        const shifted = await applied(plan, slim(900, 77, { shift: 0.8 }));
        expect(codesOf(shifted)).toEqual(["limit-exceeded", "drift"]);
        expect(shifted.drift.filter(({ drifted }) => drifted).map(({ column }) => column)).toEqual(["x"]);
      }
      expect(Math.max(...Object.values(alarms))).toBeLessThanOrEqual(3);
    },
  );

  test("checks no limit when a group is absent", async () => {
    const plan = await planFor(few);
    const report = await applied(plan, few, { keep: ["gender=women"] });
    expect(limitSentence(plan, report)).toMatch(/not checked, because no two groups/);
    expect(report.drift[0]).toMatchObject({ column: "gender", drifted: true });
  });
});
