// The same simulated facts, written in one style for the plan and in another for the table, in columns of any type.
import { range } from "d3-array";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { applyPlan, columnsNeeded } from "../src/engine/plans/index.ts";
import { planned } from "../src/engine/plans/plans.fixtures.ts";
import { once } from "../src/support/once.ts";
import { seeded } from "../src/support/random.ts";
import { onEachEngine } from "./support.js";

const numbersIn = (locale, decimal, useGrouping) => ({
  decimal,
  write: (value) => value.toLocaleString(locale, { useGrouping, maximumFractionDigits: 3 }),
});
const NUMBERS = [false, true].flatMap((grouped) => [numbersIn("en", ".", grouped), numbersIn("de", ",", grouped)]);

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const datesIn = (write, dateOrder) => ({ dateOrder, write: (iso) => write(...iso.split("-")) });
const DATES = [
  datesIn((y, m, d) => `${y}-${m}-${d}`),
  datesIn((y, m, d) => `${d}/${m}/${y}`, "dmy"),
  datesIn((y, m, d) => `${+m}/${+d}/${y}`, "mdy"),
  datesIn((y, m, d) => `${d}-${MONTHS[m - 1]}-${y}`),
  datesIn((y, m, d) => `${y}/${m}/${d}`),
  datesIn((y, m, d) => `${+d}.${+m}.${y.slice(2)}`, "dmy"),
  datesIn((y, m, d) => `${y}-${m}-${d} 00:00:00`),
];

/** The last two differ only by an accent, which some collations ignore. */
const KINDS = ["Individual", "FAMILY", "Côte", "Cote"];
const COHORTS = ["2024-01-15", "2024-02-03", "2024-03-02"];

function people(size, chance, whole) {
  const upTo = (most) => Math.floor(chance() * most);
  return range(size).map((id) => {
    const [gender, kind, cohort] = [upTo(2), upTo(4), upTo(3)];
    const premium = whole ? 700 + upTo(1100) : (70_000 + upTo(110_000)) / 100;
    const [usage, rating, month] = [upTo(3_000_000) / 1000, upTo(5000) / 1000, upTo(48)];
    const multiple = 0.8 + 0.1 * upTo(5);
    const worth = 0.7 + 0.1 * gender + 0.05 * kind + 0.04 * cohort + 0.03 * rating + usage / 2e4 + month / 400;
    return {
      ...{ id, gender: "fm"[gender], kind: KINDS[kind], cohort: COHORTS[cohort], premium, usage },
      rating: id % 9 === 0 ? null : rating,
      joined: new Date(Date.UTC(2021, month, 1 + upTo(28))).toISOString().slice(0, 10),
      price: Math.round(multiple * premium),
      bought: Number(chance() < 1 / (1 + Math.exp(12 * (multiple - worth)))),
    };
  });
}

const written = (rows, numbers, dates) =>
  rows.map((row) => {
    const cells = Object.entries(row).map(([name, value]) => {
      if (value === null || name === "id") return [name, value];
      return [name, typeof value === "number" ? numbers.write(value) : /^\d/.test(value) ? dates.write(value) : value];
    });
    return Object.fromEntries(cells);
  });
const fileOf = (rows, { decimal }) => Buffer.from(Papa.unparse(rows, { delimiter: decimal === "," ? ";" : "," }));

const FEATURES = ["kind", "cohort", "usage", "rating", "joined"];
const SETTINGS = {
  demand: {
    kind: "fit",
    model: "logistic",
    price: "price",
    outcome: "bought",
    features: FEATURES,
    sensitivity: [],
    fit: "plain",
  },
  basePrice: "premium",
  prices: { kind: "even", min: 0.7, max: 1.2, count: 11 },
  delta: 0.5,
};
const TABLES = [
  [{ column: "cohort" }, { column: "kind" }],
  [
    { column: "usage", cuts: [500, 2000] },
    { column: "joined", cuts: [2022.25, 2023.5] },
  ],
];

async function caseOf(seed) {
  const chance = seeded(seed, 17);
  const oneOf = (values) => values[Math.floor(chance() * values.length)];
  const whole = chance() < 0.5;
  const [ownNumbers, ownDates] = [NUMBERS[seed % NUMBERS.length], DATES[seed % DATES.length]];
  const changes = {
    ...SETTINGS,
    priceBy: TABLES[seed % 3],
    roundTo: oneOf([0.01, undefined]),
    holdout: oneOf([0.2, undefined]),
  };
  const { plan } = await planned({
    file: fileOf(written(people(600, chance, whole), ownNumbers, ownDates), ownNumbers),
    changes,
  });
  const facts = people(200, chance, whole).map((row) => ({ ...row, kind: oneOf([row.kind, row.kind.toUpperCase()]) }));
  const text = () => oneOf(["text", "turkish", "caseless", "padded"]);
  const day = () => oneOf(["date", "timestamp", "zoned"]);
  const amount = () => oneOf(["double", "single", "decimal", "amount"]);
  const typed = {
    id: "integer",
    gender: text(),
    kind: text(),
    cohort: day(),
    joined: day(),
    usage: amount(),
    rating: amount(),
    premium: whole ? "integer" : amount(),
  };
  const styles = [];
  for (const [numbers, dates] of [[ownNumbers, ownDates], ...range(2).map(() => [oneOf(NUMBERS), oneOf(DATES)])]) {
    const rows = written(facts, numbers, dates);
    const { priceOf, armOf } = await applyPlan(plan, fileOf(rows, numbers), { id: "id" });
    styles.push({
      rows,
      types: Object.fromEntries(["id", ...columnsNeeded(plan)].map((name) => [name, text()])),
      options: { decimal: numbers.decimal, dateOrder: dates.dateOrder },
      wanted: rows.map((_, row) => [priceOf(row), armOf(row) ?? null]),
    });
  }
  return { plan, facts, typed, styles };
}

const CASES = range(Number(process.env.SQL_SEEDS ?? 14)).map((seed) => ({ seed, make: once(() => caseOf(seed)) }));

onEachEngine((dialect, { engine, select }) => {
  const charges = async (made, types, before) =>
    (await select(made, types, before))
      .sort(([one], [other]) => one - other)
      .map(([, price, arm = null]) => [price, arm]);

  test.each(CASES)(
    "gives apply's price or NULL in any style, and always its price from typed columns: $seed",
    async ({ seed, make }) => {
      const { plan, facts, typed, styles } = await make();
      const [{ wanted }] = styles;
      expect(wanted.filter(([price]) => !(price > 400))).toEqual([]);
      const dateStyle = () =>
        dialect === "postgres" && engine.rows(`SET DateStyle = '${["ISO", "SQL, DMY", "German"][seed % 3]}'`);
      expect(await charges({ plan, rows: facts }, typed, dateStyle)).toEqual(wanted);
      for (const [at, { rows, types, options, wanted: applied }] of styles.entries()) {
        expect(applied).toEqual(wanted);
        const found = await charges({ plan, rows }, types);
        expect(found).toEqual(found.map(([price], row) => (price === null ? [null, null] : wanted[row])));
        if (at === 0) expect(found.filter(([price]) => price !== null).length).toBeGreaterThan(20);
        if (at === 1) expect(await charges({ plan, rows, options }, types)).toEqual(wanted);
      }
    },
  );

  test("reads 1.055 as the plan's own file did where nothing else is plausible, and takes no other text for a number", async () => {
    const rows = written(people(200, seeded(1), true), NUMBERS[3], DATES[0]);
    const demand = { kind: "valuation", column: "price" };
    const { plan } = await planned({
      file: fileOf(rows, NUMBERS[3]),
      changes: { ...SETTINGS, demand, today: "premium + 1", charge: "today" },
    });
    const read = { 1.055: 1055, "1.055,5": 1055.5, 1055.5: 1055.5, "949,50": 949.5, " 950 ": 950 };
    const cells = [
      ...Object.keys(read),
      "1,055",
      "1_000",
      "0x400",
      "1e",
      "1.0.5",
      "€950",
      "-",
      ".",
      "e3",
      "-e3",
      ".e3",
      "--950",
      "+-950",
      "9e2.5",
      "1,055\t",
    ];
    const found = await charges({ plan, rows: cells.map((premium, id) => ({ id, premium })) });
    expect(found.map(([price]) => price)).toEqual(cells.map((cell) => read[cell] + 1 || null));
  });
});
