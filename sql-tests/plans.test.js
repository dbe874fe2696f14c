import { range } from "d3-array";
import { expect, test } from "vitest";
import { applyPlan, columnsNeeded, planSql } from "../src/engine/plans/index.ts";
import { MEANINGS, wordedCustomers } from "../src/engine/plans/meanings.fixtures.ts";
import {
  AREA,
  bytesOf,
  CHARGES,
  customers,
  DEMANDS,
  guardedCase,
  randomCase,
  TABLE,
} from "../src/engine/plans/plans.fixtures.ts";
import { sqlSizeNotice } from "../src/engine/plans/report.ts";
import { ROWS, storedPlans } from "../src/engine/plans/stored.fixtures.ts";
import { once } from "../src/support/once.ts";
import { seeded } from "../src/support/random.ts";
import { NAME, onEachEngine, planned, pricesOf } from "./support.js";

const EXTREMES = [
  0,
  -1,
  5e-324,
  -1e-300,
  1e-149,
  1e-49,
  1e-9,
  700,
  -800,
  1e15,
  9e49,
  -9e49,
  1e149,
  -1.7e308,
  Infinity,
  -Infinity,
  NaN,
];
const TEXTS = ["", " ", "NA", "none", "never seen", "1e999", "'", "\\", "?", "12", "inf"];

/** The same customers, each with one or two of the plan's cells spoiled. */
function spoiled(rows, columns, seed) {
  const chance = seeded(seed, 13);
  const oneOf = (values) => values[Math.floor(chance() * values.length)];
  const spoil = (column) => {
    if (rows.some((row) => typeof row[column] === "number")) return oneOf([null, null, ...EXTREMES]);
    const label = oneOf(rows)[column];
    return oneOf([null, oneOf(TEXTS), label.toUpperCase(), label.normalize("NFD"), ` ${label.replace(" ", "  ")}\t`]);
  };
  return rows.map((row) => {
    const changed = [oneOf(columns), oneOf(columns)].slice(0, oneOf([1, 2]));
    return { ...row, id: `${row.id} é'\\`, ...Object.fromEntries(changed.map((column) => [column, spoil(column)])) };
  });
}

/** A plan with its own customers, new ones and spoiled ones, and the price that `apply` gives each. */
async function caseOf(given, seed, others = []) {
  const { plan } = await planned(given);
  const columns = columnsNeeded(plan);
  const fresh = customers(400, seed + 1000);
  const rows = [...given.rows, ...fresh, ...spoiled(fresh, columns, seed), ...others];
  return { plan, columns, rows, ...(await pricesOf(plan, rows)) };
}

const STEPS = [undefined, 0.01, 0.25, undefined, 1];
const RANDOM = range(42).map((seed) => {
  const given = seed < 28 ? randomCase(seed) : guardedCase(seed);
  given.changes.roundTo = STEPS[seed % (seed < 28 ? 5 : 4)];
  return { seed, name: given.name, make: once(() => caseOf(given, seed)) };
});

/** Simulated outcomes with a kink in price, a hump and a step in age, a slope for each group, and a ceiling. */
function bentCustomers() {
  const chance = seeded(24);
  return customers(3000, 24).map((row) => {
    const { age, price, gender } = row;
    const steep = gender === "women" ? 0.1 : 0.25;
    const height = 2 - Math.abs(age - 45) / 15 + (age >= 65) - steep * (price - 6) - 0.3 * Math.max(0, price - 10);
    const bought = chance() < 0.6 / (1 + Math.exp(-3 * height)) ? "yes" : "no";
    return { ...row, bought, units: Math.floor(chance() + 10 * Math.exp(height)) };
  });
}

/** Simulated sales that go with ln price, with age in each group's own way, and to a fifth who buy at any price. */
function loyalCustomers() {
  const chance = seeded(25);
  return customers(6000, 25).map((row) => {
    const height = ((row.gender === "women" ? 1 : -1) * (row.age - 45)) / 10 - 9 * Math.log(row.price / 9);
    return { ...row, bought: chance() < 0.2 + 0.8 / (1 + Math.exp(-height)) ? "yes" : "no" };
  });
}

const BENT = [
  ["logistic", "bought", { rule: "surplus" }],
  ["linear", "units", { rule: "tvd" }],
  ["exponential", "units", { rule: "sales" }],
  ["loglog", "units", { rule: "surplus", basePrice: "price", prices: { kind: "list", values: [0.8, 1, 1.3] } }],
].map(([model, outcome, changes]) => ({ model, make: automatic(bentCustomers, model, outcome, changes) }));
const LOYAL = automatic(loyalCustomers, "logistic", "bought", { rule: "surplus" });

function automatic(rows, model, outcome, changes) {
  const demand = { kind: "fit", model, price: "price", outcome, features: ["age"], sensitivity: [], fit: "auto" };
  return once(() => caseOf({ rows: rows(), changes: { demand, delta: 0.5, ...changes } }, 24));
}

const withLotteries = (changes = {}) => ({
  rows: customers(400, 1, { few: true }),
  changes: { demand: DEMANDS["a linear formula"], delta: 0.4, ...changes },
});

onEachEngine((dialect, { engine, select, expectSamePrices }) => {
  test.each(BENT)("agrees with apply under an automatic $model fit", async ({ make }) => {
    const made = await make();
    expect(made.plan.demand.curve).toBeDefined();
    expect(new Set(made.prices).size).toBeGreaterThan(2);
    await expectSamePrices(made);
  });

  test("agrees with apply where two columns are multiplied and the link bends", async () => {
    const made = await LOYAL();
    expect(made.plan.demand).toMatchObject({ products: [expect.anything()], curve: { link: expect.anything() } });
    expect(new Set(made.prices).size).toBeGreaterThan(2);
    await expectSamePrices(made);
  });

  test.each(RANDOM)("agrees with apply on every row: $seed, $name", async ({ make }) => {
    const made = await make();
    expect(made.prices).toContain(null);
    expect(made.prices.filter((price) => price > 0).length).toBeGreaterThan(700);
    await expectSamePrices(made);
  });

  test.each(Object.entries(CHARGES))("gives apply's price and arm under %s", async (_, changes) => {
    const rows = customers(400, 1, { few: true });
    const { plan } = await planned({ rows, changes });
    const all = [...rows, ...spoiled(rows.slice(0, 100), [...columnsNeeded(plan), "price"], 1)];
    const { priceOf, armOf } = await applyPlan(plan, bytesOf(all), { id: "id" });
    const found = (await select({ plan, rows: all })).map(([id, price, arm]) => [id, [price, arm ?? undefined]]);
    expect(new Map(found)).toEqual(new Map(all.map(({ id }, row) => [id, [priceOf(row), armOf(row)]])));
  });

  test("draws the same lotteries from text ids and from integer ids", async () => {
    const made = await caseOf(withLotteries(), 1);
    expect(made.lotteries).toBeGreaterThan(50);
    await expectSamePrices(made);
    const rows = made.rows.map((row, at) => ({ ...row, id: at - 100 }));
    await expectSamePrices({ ...made, rows, ...(await pricesOf(made.plan, rows)) }, { id: "integer" });
  });

  test("gives no price for a missing id only where a lottery needs it", async () => {
    const given = withLotteries();
    const { plan } = await planned(given);
    const rows = given.rows.map((row, at) => ({ ...row, id: [null, "", " "][at % 3] }));
    const { prices } = await pricesOf(plan, rows);
    expect(prices).toContain(null);
    expect((await select({ plan, rows })).map(([, price]) => price).sort()).toEqual(prices.sort());
  });

  test.each(["text", "single", "decimal"])("reads numbers that are stored as %s", async (type) => {
    const rows = customers(400, 2).map((row) => ({ ...row, worth: Math.round(row.worth * 10) / 10 }));
    const prices = { kind: "list", values: [6.1, 7.3, 8.7, 9.9, 11.2] };
    const { plan } = await planned({ rows, changes: { demand: DEMANDS.valuations, prices } });
    const odd =
      type === "text" ? [...TEXTS, " 8.7 ", "8.7e0"].map((worth, id) => ({ ...rows[0], id: `${id}`, worth })) : [];
    const all = [...rows, ...odd];
    await expectSamePrices({ plan, rows: all, ...(await pricesOf(plan, all)) }, { worth: type });
  });

  test("reads yes and no that are stored as booleans, and labels that are stored as integers", async () => {
    const rows = customers(400, 3);
    const { plan } = await planned({ rows, changes: { demand: DEMANDS.bids, groups: [{ column: "risk" }] } });
    const types = { first: "boolean", second: "boolean", risk: "integer" };
    await expectSamePrices({ plan, rows, ...(await pricesOf(plan, rows)) }, types);
  });

  test("treats the plan's codes for no answer as missing", async () => {
    const source = { kind: "file", name: "customers.csv", reading: { missing: ["999", "won't say"] } };
    const given = withLotteries({ source, demand: DEMANDS.bids, groups: [{ column: "age", cuts: [40] }] });
    const coded = ["age", "higher", "lower", "second"].flatMap((column) =>
      given.rows
        .slice(0, 40)
        .map((row) => ({ ...row, id: column + row.id, [column]: column === "second" ? "Won't say" : 999 })),
    );
    const made = await caseOf(given, 4, coded);
    expect(made.prices.slice(-160, -120)).toEqual(Array(40).fill(null));
    await expectSamePrices(made);
  });

  test("keeps names and labels as text, whatever they hold", async () => {
    const column = "fp_id\n$1 {x:String} /* -- ?";
    const labels = [
      "a\u0001b\u0085",
      "İstanbul ΣΊΣΥΦΟΣ",
      "Straße",
      "$$ {y:UInt8} %",
      "\\x41\\'",
      "東京\u3000🗼\u00a01",
      "NULL;",
    ];
    const rows = customers(400, 5).map((row, at) => ({ ...row, [column]: labels[at % labels.length] }));
    const { plan } = await planned({ rows, changes: { demand: DEMANDS.valuations, priceBy: [{ column }] } });
    const made = { plan, rows, ...(await pricesOf(plan, rows)) };
    expect(made.prices).not.toContain(null);
    await expectSamePrices(made);
  });

  test("needs no group under a blind table, and takes a schema and other names for columns", async () => {
    const given = withLotteries(TABLE);
    const { plan } = await planned(given);
    const columns = [
      ["key", "text"],
      ["area", "text"],
      ["Trait", "double"],
    ];
    await engine.load(
      "renamed",
      columns,
      given.rows.map((row) => [row.id, row[AREA], String(row.x)]),
    );
    const table = `${{ clickhouse: "default", duckdb: "main", postgres: "public" }[dialect]}.renamed`;
    const found = await engine.rows(
      planSql(plan, { dialect, table, id: "key", columns: { [AREA]: "area", x: "Trait" } }),
    );
    const { prices } = await pricesOf(plan, given.rows);
    expect(new Map(found)).toEqual(new Map(given.rows.map(({ id }, at) => [id, prices[at]])));
  });

  test("can be stored as a view, even where most of the work lies under one condition", async () => {
    const made = await caseOf(
      withLotteries({ demand: DEMANDS.bids, costFormula: "1 + risk", pricedOut: "exclude" }),
      8,
    );
    const direct = await select(made);
    await engine.rows(`CREATE VIEW fair_prices AS ${planSql(made.plan, { dialect, table: NAME, id: "id" })}`);
    const stored = await engine.rows("SELECT id, fair_price FROM fair_prices");
    await engine.rows("DROP VIEW fair_prices");
    expect(new Map(stored)).toEqual(new Map(direct));
  });

  test.each([1, 2, 3])("gives the prices of the stored plans of format %d", async (version) => {
    // A database reads no currency sign.
    const isPlain = (_, row) => !ROWS[row].base.includes("£");
    for (const { plan, prices } of storedPlans(version))
      await expectSamePrices({ plan, rows: ROWS.filter(isPlain), prices: prices.filter(isPlain) });
  });

  test("agrees with apply on a fit that bends", async () => {
    const { plan } = storedPlans(2).find((stored) => stored.plan.demand.curve);
    const fresh = customers(400, 9).map((row) => ({
      ...row,
      gender: row.gender.slice(0, row.gender === "women" ? 5 : 3),
    }));
    const rows = [...fresh, ...spoiled(fresh, columnsNeeded(plan), 9)];
    await expectSamePrices({ plan, rows, ...(await pricesOf(plan, rows)) });
  });

  test.each(Object.entries(MEANINGS))("agrees with apply on the meaning of %s", async (_, changes) => {
    const { plan } = await planned({ rows: wordedCustomers(1), changes });
    const fresh = wordedCustomers(2);
    const odd = [
      "1.1000",
      "2134",
      "70+",
      "2024-13-01",
      "31/12/2024",
      "Feb-24",
      "2024-05",
      "20240501",
      "1 Foo 2024",
      "1066-10-14",
    ];
    const worded = columnsNeeded(plan).filter((name) => typeof fresh[0][name] === "string" && name !== "gender");
    const strays = odd.map((cell) => ({
      ...fresh[0],
      id: cell,
      ...Object.fromEntries(worded.map((name) => [name, cell])),
    }));
    const rows = [...fresh, ...spoiled(fresh.slice(0, 100), columnsNeeded(plan), 1), ...strays];
    const dateOrder = { german: "dmy", american: "mdy" }[worded[0]];
    const made = { plan, rows, options: { dateOrder }, ...(await pricesOf(plan, rows)) };
    expect(made.prices.slice(0, 400)).not.toContain(null);
    await expectSamePrices(made);
  });

  test("agrees with apply on the meaning of dates and postcodes that are stored as such and as integers", async () => {
    const rows = wordedCustomers(1);
    const demand = { ...MEANINGS["postcodes in a fit"].demand, features: ["zip", "iso"] };
    const { plan } = await planned({ rows, changes: { demand } });
    await expectSamePrices({ plan, rows, ...(await pricesOf(plan, rows)) }, { iso: "date", zip: "integer" });
  });

  test("runs a table of several hundred segments", async () => {
    const priceBy = [{ column: "age" }, { column: AREA }, { column: "x", cuts: [0.2, 0.4, 0.6, 0.8] }];
    const made = await caseOf({ rows: customers(3000, 6), changes: { demand: DEMANDS.valuations, priceBy } }, 6);
    expect(made.plan.pricing.lotteries.length).toBeGreaterThan(800);
    await expectSamePrices(made);
  });

  test.each([
    [
      "a logistic fit",
      { rule: "surplus", basePrice: "base", prices: { kind: "even", min: 0.5, max: 1.5, count: 100 } },
    ],
    ["valuations", { prices: { kind: "even", min: 6, max: 14, count: 100 } }],
  ])("runs the longest price list with %s", async (source, changes) => {
    const given = { rows: customers(400, 7), changes: { demand: DEMANDS[source], delta: 0.7, ...changes } };
    await expectSamePrices(await caseOf(given, 7), {}, async (sql) => {
      const advice = /SET max_query_size = \d+/.exec(sqlSizeNotice(sql, dialect) ?? "");
      if (advice) await engine.rows(advice[0]);
    });
  });
});
