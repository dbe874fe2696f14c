// Rate tables that are solved on simulated customers with blanks, in every spelling, in the columns that they price by.
import { range } from "d3-array";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { createEngine, createScenario } from "../src/engine/index.ts";
import { createPricer } from "../src/engine/plans/index.ts";
import { bytesOf } from "../src/engine/plans/plans.fixtures.ts";
import { once } from "../src/support/once.ts";
import { seeded } from "../src/support/random.ts";
import { onEachEngine, pricesOf } from "./support.js";

/** 0 is also a way to write no, and the day is among those of the customers. */
const MISSING = ["999", "-99", "0", "2022-01-01", "Refused", "Ungewiß"];
const BLANKS = ["", " ", "NA", "n/a", "#N/A", "(blank)", " refused ", ...MISSING];

/** Each column's values. A customer's worth rises along them, and is highest with a blank. */
const VALUES = {
  region: ["north", "Côte d'Or", "none"],
  member: ["no", "yes"],
  tier: ["1", "2", "3"],
  age: ["25", "45", "60", "65+"],
  joined: ["2021-03-15", "2022-06-20", "2024-01-31"],
  cohort: ["2024-01-15", "2024-02-13"],
  branch: range(110).map((at) => `branch ${at}`),
  unasked: [],
};

function customers(size, columns) {
  const chance = seeded(size, 19);
  const upTo = (most) => Math.floor(chance() * most);
  return range(size).map((id) => {
    const row = { id, gender: "fm"[upTo(2)], worth: 5 + 2 * chance() };
    for (const column of columns) {
      const { length } = VALUES[column];
      const at = chance() < 0.25 ? length : upTo(length);
      row[column] = VALUES[column][at] ?? BLANKS[upTo(BLANKS.length)];
      row.worth += ((8 / columns.length) * at) / (length || 1);
      if (at === length && chance() < 0.5) row.gender = "f";
    }
    return row;
  });
}

const AGES = { column: "age", cuts: [40, 55] };
const TABLES = {
  labels: [{ column: "region" }],
  "yes and no": [{ column: "member" }],
  "numbers as labels": [{ column: "tier" }],
  "dates as labels": [{ column: "cohort" }],
  bands: [AGES],
  "bands of dates": [{ column: "joined", cuts: [2022, 2023] }],
  "labels and bands": [{ column: "region" }, AGES],
  "renamed blanks": [
    { column: "region", rename: [["(blank)", "didn't say"]] },
    { ...AGES, rename: [["(blank)", "unknown"]] },
  ],
  "blanks merged into a label and a band": [
    { column: "region", rename: [["(blank)", "north"]] },
    { ...AGES, rename: [["(blank)", "under 40"]] },
  ],
  "a label and a band merged into the blanks": [
    { column: "region", rename: [["north", "(blank)"]] },
    { ...AGES, rename: [["under 40", "(blank)"]] },
  ],
  "a column of nothing but blanks": [{ column: "unasked" }, { column: "tier" }],
  "too many segments for one CASE": [{ column: "branch" }, { column: "member" }],
};

const TYPES = { tier: "integer", age: "double", joined: "date", cohort: "date" };

async function caseOf(priceBy) {
  const columns = priceBy.map(({ column }) => column);
  const own = customers(columns.includes("branch") ? 1500 : 400, columns);
  const engine = createEngine({ file: bytesOf(own) });
  const scenario = createScenario({
    source: { kind: "file", name: "customers.csv", reading: { missing: MISSING } },
    groups: [{ column: "gender" }],
    demand: { kind: "valuation", column: "worth" },
    prices: { kind: "even", min: 5, max: 14, count: 10 },
    delta: 0.8,
    priceBy,
  });
  const [plan, { chunks }] = [await engine.plan(scenario), await engine.policyFile(scenario)];
  const exported = Papa.parse(Buffer.concat(chunks).toString(), { header: true, skipEmptyLines: true }).data;
  const others = [null, "REFUSED", "never seen"].flatMap((cell) =>
    columns.map((column) => ({ ...own[0], id: `${column} ${cell}`, [column]: cell })),
  );
  const rows = [...own, ...others];
  return { plan, columns, exported, rows, ...(await pricesOf(plan, rows)) };
}

const CASES = Object.entries(TABLES).map(([name, priceBy]) => ({ name, make: once(() => caseOf(priceBy)) }));

test.each(CASES)("the price file, apply and the pricer agree on $name", async ({ make }) => {
  const { plan, columns, exported, rows, prices } = await make();
  expect(plan.pricing.segments.columns.map(({ blank }) => typeof blank)).toEqual(columns.map(() => "string"));
  expect(new Set(prices.filter(Boolean)).size).toBeGreaterThan(1);
  const quote = createPricer(plan);
  const quotes = rows.map((row) => quote(row, row.id));
  expect(quotes.map(({ price }) => price)).toEqual(prices);
  // The price file draws its lotteries in its own way.
  const offered = ({ price, lottery = [{ price }] }) => lottery.map((offer) => offer.price);
  const written = (row) => (row.fair_price_lottery || row.fair_price).split(" or ").map(parseFloat);
  expect(quotes.slice(0, exported.length).map(offered)).toEqual(exported.map(written));
  expect(prices.slice(-columns.length)).toEqual(columns.map(() => null));
});

onEachEngine((dialect, { expectSamePrices }) => {
  test.each(CASES)("gives apply's price for $name, as text and in typed columns", async ({ make }) => {
    const made = await make();
    await expectSamePrices(made, { id: "text" });
    const typed = made.columns.filter((column) => column in TYPES);
    if (typed.length === 0) return;
    const fits = (column, cell) => (TYPES[column] === "date" ? /^\d+-/ : /^-?\d+$/).test(cell);
    const cellsOf = (row) => typed.map((column) => [column, fits(column, row[column]) ? row[column] : null]);
    const rows = made.rows.map((row) => ({ ...row, ...Object.fromEntries(cellsOf(row)) }));
    await expectSamePrices({ ...made, rows, ...(await pricesOf(made.plan, rows)) }, { ...TYPES, id: "text" });
  });
});
