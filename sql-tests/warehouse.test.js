// Tables as a warehouse has them: typed columns, NULLs, indexes, views and files that the engine reads itself.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, onTestFinished, test } from "vitest";
import { applyPlan, columnsNeeded, createPricer, planSql } from "../src/engine/plans/index.ts";
import { bytesOf } from "../src/engine/plans/plans.fixtures.ts";
import { NEW, PERSONAL, renewalsPlan, TABLE } from "../src/engine/plans/renewals.fixtures.ts";
import { once } from "../src/support/once.ts";
import { onEachEngine, pricesOf } from "./support.js";

const ROWS = NEW.map((row) => ({ id: row.customer_id, ...row }));
const day = (at) => [2019 + (at % 5), 1 + (at % 12), 1 + (at % 28)];
const iso = (at) =>
  day(at)
    .map((part) => `${part}`.padStart(2, "0"))
    .join("-");

/** The same facts as the plan's own file wrote them, and as a database has them. */
const inFile = (row, at) => ({
  ...row,
  member: Number(row.member === "yes"),
  joined: day(at).reverse().join("."),
  renews: ["31.1.2026", "28.2.2026"][at % 2],
  calls: ["9:00", "2:30 PM"][+(row.age > 50)],
});
const inDatabase = (row, at) => ({
  ...row,
  member: row.member === "yes",
  joined: iso(at),
  renews: ["2026-01-31", "2026-02-28"][at % 2],
  calls: ["09:00:00", "14:30:00"][+(row.age > 50)],
});

const planWith = (changes) =>
  once(() => renewalsPlan({ roundTo: 0.01, ...changes }, (rows) => bytesOf(rows.map(inFile))));
const PLANS = {
  "personalised prices": planWith({
    ...PERSONAL,
    demand: { ...PERSONAL.demand, features: ["age", "member", "joined"] },
  }),
  "a table": planWith(TABLE),
  "a table by day and time": planWith({ ...TABLE, priceBy: [{ column: "renews" }, { column: "calls" }] }),
};

const uuid = (at) => `0a1b2c3d-0000-4000-8000-${(0xabc000 + at).toString(16).padStart(12, "0")}`;
/** For each type of column: an id as a file shows it, and as it is put into the database. */
const IDS = [
  ["integer", (at) => (1000 + at).toLocaleString("en"), (at) => 1000 + at],
  ["bigint", (at) => `${9007199254740993n + BigInt(at)}`],
  ["decimal", (at) => at + 1],
  ["double", (at) => at + 1],
  ["double", (at) => `${4001230000000000 + at}`],
  ["uuid", (at) => uuid(at).toUpperCase(), uuid],
  ["text", (at) => at, (at) => [`00${at}`, `${at}.00`, ` ${at} `][at % 3]],
];

onEachEngine((dialect, { engine, select, expectSamePrices }) => {
  const typings = [
    { age: "integer", last_premium: "decimal", member: "boolean", joined: "date", renews: "date", calls: "time" },
    { age: "decimal", last_premium: "double", member: "text", joined: "timestamp", renews: "timestamp" },
  ];
  test.each(Object.keys(PLANS))("prices typed columns with NULLs under %s", async (name) => {
    const plan = await PLANS[name]();
    const columns = columnsNeeded(plan);
    const withGaps = (row, at) => ({ ...row, ...(at < columns.length && { [columns[at]]: null }) });
    const { prices } = await pricesOf(plan, ROWS.map(inFile).map(withGaps));
    expect(prices.map((price) => price === null)).toEqual(ROWS.map((_, at) => at < columns.length));
    const rows = ROWS.map(inDatabase).map(withGaps);
    expect((await pricesOf(plan, rows)).prices).toEqual(prices);
    for (const types of typings) await expectSamePrices({ plan, rows, prices }, types);
  });

  test.each(Object.keys(PLANS).slice(0, 2))("gives no price far outside a number's range under %s", async (name) => {
    const plan = await PLANS[name]();
    const rows = [999, -1, "45%", 95].map((age, id) => ({ ...inDatabase(ROWS[0], 0), id, age }));
    const { prices } = await pricesOf(plan, rows);
    expect(prices).toEqual([null, null, null, expect.any(Number)]);
    await expectSamePrices({ plan, rows, prices }, { age: "text" });
  });

  test.each(IDS)(
    "draws the file's lotteries from ids that are stored as %s (%#)",
    async (type, shown, stored = shown) => {
      const plan = await PLANS["a table"]();
      const { prices, lotteries } = await pricesOf(
        plan,
        ROWS.map((row, at) => ({ ...row, id: shown(at) })),
      );
      expect(lotteries).toBeGreaterThan(20);
      const rows = ROWS.map((row, at) => ({ ...row, id: stored(at) }));
      // Each table is small enough to be read in its own order.
      expect((await select({ plan, rows }, { id: type })).map(([, price]) => price)).toEqual(prices);
    },
  );

  test.runIf(dialect === "postgres").each(Object.keys(PLANS).slice(0, 2))(
    "finds one customer of a view through the index, without JIT, under %s",
    async (name) => {
      const plan = await PLANS[name]();
      await engine.rows(`CREATE TABLE IF NOT EXISTS policies AS
        SELECT n AS id, 'male' AS gender, 18 + n % 60 AS age, n % 2 = 0 AS member, DATE '2021-03-04' AS joined, 412.30 AS last_premium
        FROM generate_series(1, 20000) AS n`);
      await engine.rows("CREATE UNIQUE INDEX IF NOT EXISTS by_id ON policies (id)");
      await engine.rows("ANALYZE policies");
      await engine.rows(
        `CREATE OR REPLACE VIEW fair_prices AS ${planSql(plan, { dialect, table: "policies", id: "id" })}`,
      );
      const lookup = "SELECT fair_price FROM fair_prices WHERE id = 12345";
      const explained = (await engine.rows(`EXPLAIN ${lookup}`)).join("\n");
      expect(explained).toContain("Index Scan using by_id on policies");
      expect(explained).not.toMatch(/Seq Scan|JIT/);
      const customer = { gender: "male", age: 63, member: false, joined: "2021-03-04", last_premium: 412.3 };
      expect(await engine.rows(lookup)).toEqual([[createPricer(plan)(customer, 12345).price]]);
    },
  );

  test.runIf(dialect === "duckdb").each([
    ["plain numbers", ".", ",", String],
    ["German numbers", ",", ";", (amount) => amount.toLocaleString("de")],
  ])("agrees with apply on %s, long ids and dates, by the manual's recipe", async (_, decimal, delimiter, write) => {
    const folder = mkdtempSync(join(tmpdir(), "fair-pricing-recipe-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const rows = NEW.map(inFile).map((row, at) => ({
      ...row,
      customer_id: `${12345678901234567890n + BigInt(at)}`,
      last_premium: write([1000, 1012.5][at] ?? row.last_premium),
    }));
    const file = join(folder, "shop.csv");
    writeFileSync(file, Papa.unparse(rows, { delimiter }));
    const loading = readFileSync("docs/plans.md", "utf8").match(/CREATE TABLE customers AS\s[^;]+/g)[0];
    await engine.rows("DROP TABLE IF EXISTS customers");
    await engine.rows(loading.replace("shop.csv", file));
    for (const make of Object.values(PLANS)) {
      const plan = await make();
      const { priceOf, priced } = await applyPlan(plan, readFileSync(file));
      expect(priced).toBe(rows.length);
      expect(
        await engine.rows(planSql(plan, { dialect, table: "customers", id: "customer_id", decimal, dateOrder: "dmy" })),
      ).toEqual(rows.map((row, at) => [row.customer_id, priceOf(at)]));
    }
  });
});
