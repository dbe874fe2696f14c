import { least, mean, range, rollup, sum } from "d3-array";
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { queryIn } from "../../plan/sql/interpreter.fixtures.ts";
import { onePrice } from "../pricing/anyPrice.ts";
import { applyPlan, columnsNeeded, createPricer, planSql, printPlan } from "./index.ts";
import { bytesOf, CHARGES, customers, DEMANDS, planned, TABLE } from "./plans.fixtures.ts";
import { limitSentence } from "./report.ts";

const rows = customers(400, 1, { few: true });
const applied = (plan, own = rows) => applyPlan(plan, bytesOf(own), { id: "id" });
const linesOf = async (report) => {
  const text = Buffer.concat((await report.file()).chunks).toString();
  return Papa.parse(text.replace(/^\uFEFF/, ""), { header: true, skipEmptyLines: true }).data;
};

test.each(Object.entries(CHARGES))("apply, the pricer and each query agree under %s", async (_, changes) => {
  const { plan } = await planned({ rows, changes });
  const gaps = [{ id: "" }, { base: "" }, { price: "" }, { x: "" }].flatMap((gap) =>
    rows.slice(0, 12).map((row) => ({ ...row, ...gap })),
  );
  const own = [...customers(60, 2, { few: true }), ...gaps];
  const { priceOf, armOf } = await applied(plan, own);
  const wanted = own.map((_, row) => [priceOf(row), armOf(row)]);
  expect(wanted.slice(0, 60).map(([price]) => price)).not.toContain(null);
  expect(new Set(wanted.slice(0, 60).map(([, arm]) => arm))).toEqual(
    new Set(plan.holdout ? ["plan", "control"] : [undefined]),
  );
  const quote = createPricer(plan);
  expect(own.map((row) => quote(row, row.id)).map(({ price, arm }) => [price, arm])).toEqual(wanted);
  for (const dialect of ["clickhouse", "duckdb", "postgres"]) {
    const query = queryIn(planSql(plan, { dialect, table: "t", id: "id" }), dialect);
    expect(own.map(query).map((row) => [row.fair_price, row.fair_price_arm ?? undefined])).toEqual(wanted);
  }
});

describe("one price for all", () => {
  test.each(["a logistic fit", "valuations", "predicted demand"])("needs no column under %s", async (source) => {
    const changes = { demand: DEMANDS[source], charge: "one-price", roundTo: 0.01 };
    const { plan, solved, scenario } = await planned({ rows, changes });
    const price = await onePrice(solved.pricing, scenario);
    expect(columnsNeeded(plan)).toEqual([]);
    expect(createPricer(plan)({}, "")).toEqual({ price });
    const { market } = solved.pricing;
    const { profit, pairs } = await applied(plan);
    expect(profit.drawn).toBeCloseTo(
      sum(market.rows, (row) => price * market.demand.units(row, price)),
      6,
    );
    expect(pairs).toMatchObject([{ distance: 0, verdict: "met" }]);
  });

  test("is refused where the bounds allow none", async () => {
    const changes = { demand: DEMANDS.valuations, charge: "one-price", minPrice: "6*risk", maxPrice: "6*risk + 2" };
    await expect(planned({ rows, changes })).rejects.toThrow("No one price for all suits");
  });
});

describe("today's prices", () => {
  test("are charged as they are, and earn what the solve says of today", async () => {
    const own = customers(400, 3);
    const changes = { demand: DEMANDS["a logistic fit"], today: "base", charge: "today", roundTo: 1 };
    const { plan, solved } = await planned({ rows: own, changes });
    const report = await applied(plan, own);
    expect(columnsNeeded(plan)).toEqual(["base"]);
    expect((await linesOf(report)).map((line) => Number(line.fair_price))).toEqual(own.map(({ base }) => base));
    expect(report.profit.drawn).toBeCloseTo(
      sum(solved.pricing.markets.today().ledgers, ({ profit }) => profit),
      6,
    );
  });

  test("are refused where no column gives them", async () => {
    const changes = { demand: DEMANDS.valuations, charge: "today" };
    await expect(planned({ rows, changes })).rejects.toThrow("no column gives them");
  });
});

describe("a control group", async () => {
  const changes = { demand: DEMANDS["a linear formula"], delta: 0.4 };
  const { plan, solved, scenario } = await planned({ rows, changes: { ...changes, holdout: 0.2 } });
  const whole = createPricer((await planned({ rows, changes })).plan);

  test("has its share, whatever the lotteries give, and changes no other price", async () => {
    const split = rows.find((row) => whole(row, 1).lottery?.every(({ chance }) => chance > 0.1));
    const quote = createPricer(plan);
    const drawn = range(4000).map((id) => ({ ...quote(split, id), without: whole(split, id).price }));
    const shares = rollup(
      drawn,
      (own) => mean(own, ({ arm }) => +(arm === "control")),
      ({ without }) => without,
    );
    expect(shares.size).toBeGreaterThan(1);
    for (const share of shares.values()) expect(Math.abs(share - 0.2)).toBeLessThan(0.04);
    const forAll = await onePrice(solved.pricing, scenario);
    expect(drawn.map(({ price }) => price)).toEqual(
      drawn.map(({ arm, without }) => (arm === "plan" ? without : forAll)),
    );
  });

  test("is named in the price file, and the limits do not count it", async () => {
    const report = await applied(plan);
    const control = (await linesOf(report)).filter((line) => line.fair_price_arm === "control");
    expect(report).toMatchObject({ priced: 400, control: control.length, measured: 400 - control.length });
    expect(new Set(control.map((line) => line.fair_price_lottery + line.unconstrained_price))).toEqual(new Set([""]));
  });

  test("pays the price of past offers unless they were a trial", async () => {
    const holdout = async (own) =>
      (await planned({ rows: own, changes: { demand: DEMANDS["a logistic fit"], holdout: 0.2 } })).plan;
    const trial = customers(1000, 4);
    expect((await holdout(trial)).today).toBeUndefined();
    const steered = trial.filter(({ price, x }) => Math.abs(price - 6 - 8 * x) < 4);
    expect((await holdout(steered)).today.terms).toEqual([{ column: "price", times: 1 }]);
  });
});

test("the limits are judged on the rounded prices", async () => {
  const file = readFileSync("e2e/fixtures/plans-cents.csv");
  const demand = {
    kind: "fit",
    model: "logistic",
    price: "price",
    outcome: "renewed",
    features: [],
    sensitivity: [],
    fit: "plain",
  };
  const changes = {
    demand,
    basePrice: "previous_price",
    prices: { kind: "even", min: 0.9, max: 1.2, count: 7 },
    delta: 0.5,
    absolute: true,
  };
  const { plan } = await planned({ file, changes: { ...changes, roundTo: 1 } });
  const report = await applyPlan(plan, file);
  const lines = await linesOf(report);
  const nearest = (line) => least(plan.prices, (listed) => Math.abs(listed - line.fair_price / line.previous_price));
  const [men, women] = ["m", "f"].map((own) => lines.filter(({ gender }) => gender === own).map(nearest));
  const gap =
    sum(plan.prices, (listed) =>
      Math.abs(mean(men, (own) => +(own === listed)) - mean(women, (own) => +(own === listed))),
    ) / 2;
  expect(gap).toBeGreaterThan(0.6);
  expect(report.pairs).toMatchObject([{ distance: expect.closeTo(gap, 9), verdict: "exceeded" }]);
  expect(limitSentence(plan, report)).toContain("rounded prices");
});

describe("a plan names nobody", () => {
  const people = customers(400, 5).map((row, at) => ({
    ...row,
    email: `p${at}@example.org`,
    name: `Person ${at}`,
    town: at === 7 ? "p7@example.org" : at === 3 ? "Person 3" : ["north", "south"][at % 2],
  }));
  const textOf = async (changes) => printPlan((await planned({ rows: people, changes })).plan);

  test("by a test of rows, by a row that was left out, or by an address among the labels", async () => {
    const demand = { ...DEMANDS["a logistic fit"], features: ["x", "town"] };
    const tests = { drop: ["email=p3@example.org"], keep: ["x>=0 & name!=Person 9"], story: { title: "Person 1" } };
    const text = await textOf({ ...TABLE, ...tests, demand, costFormula: "1 + [town=north]" });
    expect(text).toContain("south");
    expect(text).not.toMatch(/example\.org|Person/);
  });

  test("or by an address that was merged into another label", async () => {
    const priceBy = [{ column: "town", rename: ["p7@example.org", "Person 3"].map((label) => [label, "north"]) }];
    expect(await textOf({ demand: DEMANDS.valuations, priceBy })).not.toContain("example.org");
  });

  test.each([
    { priceBy: [{ column: "name" }] },
    { priceBy: [{ column: "town" }] },
    { maxPrice: "20 - 9*[email=p3@example.org]" },
  ])("or is refused: %j", (changes) =>
    expect(textOf({ demand: DEMANDS.valuations, ...changes })).rejects.toThrow("name people"),
  );
});
