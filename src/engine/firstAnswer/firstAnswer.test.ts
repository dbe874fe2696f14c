import { max, min, range } from "d3-array";
import Papa from "papaparse";
import { expect, it } from "vitest";
import { seeded } from "../../support/random.ts";
import { codesOf, withFile } from "../engine.fixtures.ts";
import { choicesOf } from "./text.ts";

const OFFERS = {
  kind: "fit",
  model: "logistic",
  price: "price",
  outcome: "bought",
  features: [],
  sensitivity: [],
  fit: "auto",
};
const ANSWERS = { demand: { kind: "valuation", column: "wtp" }, prices: { kind: "observed" } };

async function firstAnswer(columns, size = 1500, roles = {}) {
  const chance = seeded(3, 0);
  const rows = range(size).map((i) => ({ gender: ["female", "male"][i % 2], ...columns(i, chance) }));
  const proposed = {
    groups: [{ column: "gender" }],
    demand: OFFERS,
    prices: { kind: "auto" },
    delta: 0.5,
    noDecoys: true,
    ...roles,
  };
  const { query, scenario: asked } = withFile(rows, proposed);
  const scenario = await query("firstAnswer", asked);
  return { rows, scenario, query, setup: await query("setup", scenario) };
}

const trial = (prices, worth) => (i, chance) => {
  const price = prices[Math.floor(chance() * prices.length)];
  return { price, bought: Number(worth(i) * 2 * chance() > price) };
};

it("a trial gets no decoys, and a list in the file's own whole units", async () => {
  const { scenario, setup } = await firstAnswer(trial([10, 15, 20, 25], (i) => 15 + 3 * (i % 2)));
  expect(scenario).toMatchObject({ noDecoys: true, roundTo: 1, rule: "tvd", delta: 0.5 });
  expect([scenario.minSales, setup.prices]).toEqual([undefined, range(10, 26)]);
});

it("a wide gap between the prices tried is not listed", async () =>
  expect(
    (
      await firstAnswer(
        trial([10, 12, 14, 60], () => 35),
        1500,
        { despite: ["suspect-code"] },
      )
    ).setup.prices,
  ).toEqual([10, 12, 14, 60]));

it("a trial has no sales to keep, and prices in tenths are rounded to the cent", async () => {
  const { scenario, setup } = await firstAnswer(trial([10.5, 15, 20, 25], () => 60));
  expect(setup.unconstrained.sales).toBeLessThan(setup.baselines.today.sales);
  expect([scenario.minSales, scenario.maxPrice, scenario.roundTo]).toEqual([undefined, undefined, 0.01]);
});

/** Renewals whose price follows the risk. Sizes range from 20 to 2,000. */
const renewals = (i, chance) => {
  const [last, risk, extra] = [20 * 100 ** chance(), i % 3, 0.2 * (chance() - 0.5)];
  const price = (last * (0.9 + 0.25 * risk + extra)).toFixed(2);
  return { last: last.toFixed(2), risk: "abc"[risk], price, bought: Number(chance() < 0.8 - extra + 0.05 * (i % 2)) };
};

it.each([
  ["in multiples", { basePrice: "last" }, renewals],
  [
    "in money",
    {},
    (i, chance) => {
      const price = Math.round(100 * 2 ** (i % 3) * (0.7 + 0.6 * chance()));
      return { risk: "abc"[i % 3], price, bought: Number(chance() < 1 - price / 900) };
    },
  ],
])("where prices were no experiment, nobody moves more than 5%%: %s", async (_, roles, columns) => {
  const { rows, scenario, query, setup } = await firstAnswer(columns, 3000, {
    demand: { ...OFFERS, features: ["risk"] },
    ...roles,
  });
  const file = Papa.parse(await new Blob((await query("policyFile", scenario)).chunks).text(), {
    header: true,
    skipEmptyLines: true,
  }).data;
  const moves = file.flatMap(({ fair_price }, i) => (fair_price ? Math.abs(fair_price / rows[i].price - 1) : []));
  expect(moves.length).toBeGreaterThan(0.99 * rows.length);
  expect(max(moves)).toBeLessThan(0.05 + 1e-9);
  expect(setup.prices.length).toBeGreaterThan(20);
});

it("where all would get the most that they may, the sales of a real today are kept", async () =>
  expect(
    (
      await firstAnswer(renewals, 3000, {
        demand: { ...OFFERS, features: ["risk"] },
        basePrice: "last",
        costFormula: "0.8*last",
      })
    ).scenario.minSales,
  ).toBe("today"));

it("no segment has under ten people: rare labels and bands are merged, and a column of names goes", async () => {
  const person = (i) => ({
    job: i < 4 ? `rare ${i}` : ["clerk", "nurse", "cook"][i % 3],
    age: i < 3 ? 90 : 20 + (i % 40),
    name: `n${i}`,
    wtp: 10 + (i % 7),
  });
  const priceBy = [{ column: "job" }, { column: "age", cuts: [40, 80] }];
  const { setup } = await firstAnswer(person, 300, { ...ANSWERS, priceBy, noLottery: true });
  expect(min(setup.rateTable.segments, ({ size }) => size)).toBeGreaterThanOrEqual(10);
  expect(setup.rateTable.columns.map(({ labels }) => labels.length)).toEqual([3, 2]);
  const { scenario } = await firstAnswer(person, 300, { ...ANSWERS, priceBy: [{ column: "name" }], noLottery: true });
  expect([scenario.priceBy, scenario.noLottery]).toEqual([undefined, undefined]);
});

it("a few blanks join a label that keeps its name, and go with it where it is merged in turn", async () => {
  const labelsOf = async (person, priceBy) => {
    const { setup } = await firstAnswer(person, 300, { ...ANSWERS, priceBy, noLottery: true });
    expect(codesOf(setup)).not.toContain("setting-unused");
    return setup.rateTable.columns[0].labels;
  };
  const person = (i) => ({ age: i === 0 ? "" : ["18-24", "25-34", "35-54", "55+"][i % 4], wtp: 10 + (i % 7) });
  expect(await labelsOf(person, [{ column: "age" }])).toEqual(["18-24 or blank", "25-34", "35-54", "55+"]);
  // Few of the youngest live in the north.
  const placed = (i) => ({ ...person(i), area: i < (i % 4 === 0 ? 20 : 200) ? "north" : "south" });
  expect(await labelsOf(placed, [{ column: "age" }, { column: "area" }])).toEqual(["35-54", "55+", "other"]);
});

it("with no other column a survey is a ceiling, and those who would buy nothing are excluded", async () => {
  const { scenario, setup } = await firstAnswer((i) => ({ wtp: 10 * ((i % 5) + (i % 2)) }), 1500, ANSWERS);
  expect([scenario.priceBy, scenario.pricedOut]).toEqual([undefined, "exclude"]);
  expect(codesOf(setup)).toContain("known-answers");
});

it("each choice can be undone alone", async () => {
  const { scenario } = await firstAnswer(trial([10, 15, 20, 25], () => 60));
  const all = {
    ...scenario,
    priceBy: [{ column: "gender" }],
    noLottery: true,
    pricedOut: "exclude",
    minSales: "today",
    minPrice: "0.95*price",
    maxPrice: "1.05*price",
    leaveUnpriced: true,
  };
  const names = (one) => choicesOf(one).map(({ name }) => name);
  expect(names(all)).toEqual(["fit", "prices", "bounds", "minSales", "pricedOut", "priceBy", "noDecoys", "roundTo"]);
  for (const { name, undo } of choicesOf(all)) {
    const undone = { ...all, ...undo(all) };
    expect(names(undone)).toEqual(names(all).filter((other) => other !== name));
  }
});
