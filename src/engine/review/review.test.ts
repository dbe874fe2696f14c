import { groups, sum } from "d3-array";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parsePlan } from "../../plan/load.ts";
import { codesOf, messageOf } from "../engine.fixtures.ts";
import { createEngine, EXAMPLES } from "../index.ts";
import { applyPlan } from "../plans/applyPlan.ts";
import { csvOf, review, shop } from "./review.fixtures.ts";
import { reviewPlan } from "./review.ts";
import { isInsurers, simulatedLater } from "./simulated.ts";
import { describeReview } from "./text.ts";

const plan = await shop(1).plan();
const held = await shop(1).plan({ holdout: 0.3 });
const profitOf = (rows) => sum(rows, ({ paid, bought }) => (paid - 4) * bought);
const without = (rows, ...columns) =>
  rows.map((row) => Object.fromEntries(Object.entries(row).filter(([name]) => !columns.includes(name))));

describe("the promise", () => {
  it("is what apply expects, and what is observed is the file's own", async () => {
    const rows = shop(2).later(plan, 3000);
    const found = await review(plan, rows);
    expect(found).toMatchObject({ verdict: "kept", rows: 3000, reviewed: 3000, offPlan: 0, warnings: [] });
    expect(found.profit.promised).toBeCloseTo((await applyPlan(plan, csvOf(rows))).profit.drawn, 6);
    expect(found.profit.observed).toBeCloseTo(profitOf(rows), 6);
    expect(found.sales.observed).toBe(sum(rows, (row) => row.bought));
    for (const { name, profit } of found.groups)
      expect(profit.observed).toBeCloseTo(profitOf(rows.filter(({ group }) => group === name)), 6);
    expect(sum(found.groups, ({ profit }) => profit.promised)).toBeCloseTo(found.profit.promised, 6);
  });

  it("is broken by a shortfall, and not by a windfall", async () => {
    const [short, over] = await Promise.all(
      [0.8, 1.25].map((keenness) => review(plan, shop(3).later(plan, 3000, { keenness }))),
    );
    expect([short.verdict, over.verdict]).toEqual(["broken", "kept"]);
    expect(describeReview(plan, short).verdict).toBe("The promise is broken: profit fell short.");
    expect(describeReview(plan, over).findings[0]).toContain("above the promise's 99% range");
  });

  it("has a wider range where the plan rests on fewer offers", async () => {
    const market = shop(4);
    const widths = [];
    for (const size of [300, 6000]) {
      const own = await market.plan({}, market.trial(size));
      const { profit } = await review(own, market.later(own, 6000));
      widths.push((profit.high - profit.low) / profit.promised);
    }
    expect(widths[0]).toBeGreaterThan(2 * widths[1]);
  });

  it("is not called broken because nobody in a handful bought", async () => {
    const dear = shop(5).later(plan, 30, { charge: (price) => price + 16 });
    expect(
      await review(
        plan,
        dear.map((row) => ({ ...row, bought: 0 })),
      ),
    ).toMatchObject({ verdict: "kept" });
  });

  it("counts a customer's repeated rows as one observation", async () => {
    const rows = shop(6).later(plan, 200);
    const [once, repeated] = await Promise.all([rows, Array(9).fill(rows).flat()].map((own) => review(plan, own)));
    const width = ({ profit }) => (profit.high - profit.low) / profit.promised;
    expect(width(repeated) / width(once)).toBeCloseTo(1, 0.7);
  });

  it("is the same for rows that sum up offers", async () => {
    const table = await shop(1).plan({ priceBy: [{ column: "area" }], noLottery: true, delta: 1 });
    const rows = shop(7).later(table, 4000);
    const summed = groups(rows, (row) => `${row.group} ${row.age} ${row.area}`).map(([, alike]) => ({
      ...alike[0],
      bought: sum(alike, (row) => row.bought),
      offers: alike.length,
    }));
    const [each, together] = [await review(table, rows), await review(table, summed, { trials: "offers" })];
    for (const figure of ["promised", "observed"]) expect(together.profit[figure]).toBeCloseTo(each.profit[figure], 6);
    expect(together.profit.low / each.profit.low).toBeCloseTo(1, 2);
    expect(each.segments.map(({ label }) => label).sort()).toEqual(["town", "village"]);
    expect(sum(each.segments, ({ profit }) => profit.observed)).toBeCloseTo(each.profit.observed, 6);
  });

  it.each([{}, { charge: "one-price" }])("of a survey needs no answers from later customers: %o", async (changes) => {
    const market = shop(8);
    const survey = market.people(600).map((who) => ({ ...who, worth: 14 + (who.id % 13) + 6 * (who.area === "town") }));
    const demand = { kind: "valuation", column: "worth" };
    const own = await market.plan(
      { demand, priceBy: [{ column: "area" }], noLottery: true, delta: 1, ...changes },
      survey,
    );
    const { priceOf } = await applyPlan(own, csvOf(survey));
    const rows = survey.map((who, row) => ({ ...who, paid: priceOf(row), bought: Number(who.worth >= priceOf(row)) }));
    const found = await review(own, without(rows, "worth"));
    expect(found.profit.promised).toBeCloseTo(found.profit.observed, 6);
    rows[0].paid += 1;
    expect(messageOf(await review(own, without(rows, "worth")), "no-promise")).toMatch(/1 row .* “worth”/);
  });
});

describe("the limits", () => {
  it("are judged on the prices offered, even between the listed ones", async () => {
    const rows = shop(9).later(plan, 3000, { charge: (price, { group }) => price + 0.8 * (group === "A") });
    const found = await review(plan, rows);
    expect(found.offPlan).toBe(rows.filter(({ group }) => group === "A").length);
    expect(found).toMatchObject({ verdict: "broken", pairs: [{ distance: expect.closeTo(1), verdict: "exceeded" }] });
    expect(found.profit.observed).toBeGreaterThan(found.profit.low);
    expect(codesOf(found)).toEqual(["off-plan"]);
  });

  it("on take-up go by who really bought", async () => {
    const market = shop(10);
    const even = await market.plan({ rule: "sales", delta: 0 });
    const rows = market.later(even, 4000);
    expect((await review(even, rows)).pairs[0].verdict).not.toBe("exceeded");
    const parted = rows.map((row) => ({ ...row, bought: market.buys(row, row.paid + (row.group === "A" ? 2 : -2)) }));
    expect((await review(even, parted)).pairs[0].verdict).toBe("exceeded");
  });
});

it("take-up is judged without the answers that a survey's table was made from", async () => {
  const market = shop(18);
  const survey = market.people(3000).map((who) => ({ ...who, worth: 14 + (who.id % 13) + 6 * (who.area === "town") }));
  const settings = {
    demand: { kind: "valuation", column: "worth" },
    priceBy: [{ column: "area" }],
    rule: "sales",
    delta: 1,
  };
  const own = await market.plan(settings, survey);
  const rows = market.later(own, 3000).map((row) => ({ ...row, bought: row.group === "A" ? 1 : row.bought }));
  expect(await review(own, rows)).toMatchObject({ verdict: "broken", pairs: [{ verdict: "exceeded" }] });
});

describe("a later file", () => {
  it("has its unusable rows counted and explained, and the rest reviewed", async () => {
    const rows = shop(11).later(plan, 1000);
    const faults = [{ bought: "" }, { bought: "" }, { paid: "" }, { area: "moon" }, { paid: 2000 }];
    const found = await review(
      plan,
      rows.map((row, at) => ({ ...row, ...faults[at] })),
    );
    expect(found).toMatchObject({ rows: 1000, reviewed: 995, offPlan: 0, measured: 995 });
    expect(found.profit.observed).toBeCloseTo(profitOf(rows.slice(5)), 6);
    expect(messageOf(found, "rows-left-out")).toMatch(/“bought” is missing.*“moon”.*“paid” is missing.*10 times/);
  });

  it("is refused where only the buyers have a price", async () => {
    const rows = shop(12)
      .later(plan, 500)
      .map((row) => ({ ...row, paid: row.bought ? row.paid : 0 }));
    await expect(review(plan, rows)).rejects.toMatchObject({ code: "bad-column", finding: /is a sale/ });
  });

  it("has its columns taken for granted only where one can be meant", async () => {
    const rows = shop(13)
      .later(plan, 200)
      .map(({ paid, ...row }) => ({ ...row, fair_price: paid }));
    expect(await reviewPlan(plan, csvOf(rows))).toMatchObject({ price: "fair_price", outcome: "bought" });
    await expect(reviewPlan(plan, csvOf(rows.map((row) => ({ ...row, price: 20 }))))).rejects.toMatchObject({
      code: "no-column",
      facts: { outcome: "bought", columns: expect.arrayContaining(["price", "fair_price"]) },
    });
  });
});

describe("the next step", () => {
  it("with a control group is a fit with the plan's settings, under the later file's names", async () => {
    const market = shop(14);
    const settings = {
      holdout: 0.3,
      priceBy: [{ column: "age", cuts: [35, 55] }],
      minPrice: "10 + 0.01*age + [area=town]",
    };
    const own = await market.plan(settings);
    const rows = market.later(own, 6000).map(({ age, area, ...row }) => ({ ...row, "years old": age, Ort: area }));
    const found = await review(own, rows, { columns: { age: "years old", area: "Ort" } });
    expect(found.refit).toMatchObject({
      ...{ delta: 0.3, cost: 4, holdout: 0.3, priceBy: [{ column: "years old", cuts: [35, 55] }] },
      demand: { price: "paid", outcome: "bought", features: ["years old", "Ort"] },
    });
    const again = await createEngine({ file: csvOf(rows) }).plan(found.refit);
    expect(again.origin.customers).toBe(6000);
  });

  it("fits quantities, on the columns that a formula read, where demand was no fit", async () => {
    const market = shop(19);
    const own = await market.plan({
      demand: { kind: "formula", model: "linear", a: "9", c: "20 + 0.4*age" },
      holdout: 0.4,
    });
    const rows = market
      .later(own, 2000)
      .map((row) => ({ ...row, bought: Math.round(9 - (9 * row.paid) / (20 + 0.4 * row.age)) }));
    const { refit } = await review(own, rows);
    expect(refit.demand).toMatchObject({ kind: "fit", model: "exponential", features: ["age"] });
    expect((await createEngine({ file: csvOf(rows) }).plan(refit)).demand.kind).toBe("fit");
  });

  it("is a price test where like customers paid alike", async () => {
    const market = shop(15);
    const one = await market.plan({ charge: "one-price" });
    const found = await review(one, market.later(one, 1500));
    expect(found).toMatchObject({ responds: false, refit: undefined });
    const test = await found.priceTestFile();
    expect(test).toMatchObject({ rows: 1500, prices: { length: 7 }, offers: one.origin.promise.test.offers });
  });
});

it("a control group measures the gain from the outcomes alone", async () => {
  const rows = shop(16).later(held, 4000);
  const { armOf } = await applyPlan(held, csvOf(rows));
  const [treated, control] = ["plan", "control"].map((arm) => rows.filter((_, row) => armOf(row) === arm));
  const found = await review(held, rows);
  expect(found.gain.estimate).toBeCloseTo(profitOf(treated) / treated.length - profitOf(control) / control.length, 9);
  expect(found).toMatchObject({ offPlan: 0, control: control.length, measured: treated.length });
  expect((await review(held, rows.slice(0, 30))).gain).toBeUndefined();
  await expect(review(held, without(rows, "id"))).rejects.toMatchObject({ finding: /drawn by id/ });
});

it("only the rows reviewed count as having drawn their price", async () => {
  const market = shop(19);
  const table = await market.plan({ priceBy: [{ column: "group" }], delta: 0.5 });
  const rows = market.later(table, 600);
  const spoiled = rows.map((row, at) => (at < 300 ? row : { ...row, bought: "" }));
  const { lotteries } = await applyPlan(table, csvOf(rows.slice(0, 300)));
  expect(lotteries).toBeGreaterThan(0);
  expect(await review(table, spoiled)).toMatchObject({ reviewed: 300, lotteries });
});

it("plans of formats 1 and 2 are reviewed, and told what they lack", async () => {
  const text = (name) => readFileSync(new URL(`../../../e2e/fixtures/${name}`, import.meta.url), "utf8");
  const [header, ...lines] = text("plan-v1-prices.csv").trim().split(/\r?\n/);
  const file = [`${header},stayed`, ...lines.map((line, at) => `${line},${Number(at % 4 > 0)}`)].join("\n");
  const first = await reviewPlan(parsePlan(text("plan-v1.json")), new TextEncoder().encode(file), {
    outcome: "stayed",
  });
  const second = { ...plan, version: 2, origin: { ...plan.origin, settings: undefined, promise: undefined } };
  const rows = shop(17).later(plan, 3000);
  const [older, newer] = await Promise.all([second, plan].map((own) => review(own, rows)));
  expect(first).toMatchObject({ reviewed: 60, offPlan: 0 });
  for (const found of [first, older]) expect(codesOf(found)).toContain("older-plan");
  expect(older.profit.low / newer.profit.low).toBeCloseTo(1, 1.5);
  expect((await older.priceTestFile()).rows).toBe(3000);
});

it.each([{}, { holdout: 0.2, roundTo: 1, priceBy: [{ column: "region" }, { column: "record" }], delta: 1 }])(
  "the insurer's simulated later file has the prices of the plan at hand: %o",
  async (changes) => {
    const own = await createEngine().plan({ ...EXAMPLES.insurer.scenario, ...changes });
    expect([own, plan].map(isInsurers)).toEqual([true, false]);
    const found = await reviewPlan(own, new TextEncoder().encode(simulatedLater(own)));
    expect(found).toMatchObject({ verdict: "kept", offPlan: 0, price: "fair_price", outcome: "renewed" });
  },
);

it("a price that is off plan is not taken for rounding", async () => {
  const rounded = await shop(1).plan({ roundTo: 5 });
  const [asPlanned, surcharged] = await Promise.all(
    [0, 3].map((extra) => review(rounded, shop(20).later(rounded, 300, { charge: (price) => price + extra }))),
  );
  expect(asPlanned.rounding.moved).toBeGreaterThan(0);
  expect(surcharged).toMatchObject({ offPlan: 300, rounding: asPlanned.rounding });
});

it("says once how it read a price that the plan reads too", async () => {
  const today = await shop(1).plan({ charge: "today" });
  const rows = shop(21).trial(100);
  rows[0].price = '"12,5"';
  rows[1].price = rows[2].price = 14.5;
  const found = await review(today, rows, { price: "price" });
  expect(codesOf(found).filter((code) => code === "reading-assumed")).toHaveLength(1);
});

it("offers that are summed up show a response to price, as they do one to a row", async () => {
  const table = await shop(1).plan({ priceBy: [{ column: "area" }], noLottery: true });
  const summed = (rows) =>
    groups(rows, ({ group, area, paid }) => `${group} ${area} ${paid}`).map(([, alike]) => {
      const { group, area, paid } = alike[0];
      return { group, area, paid, bought: sum(alike, (row) => row.bought), offers: alike.length, age: 45 };
    });
  const rows = shop(22).later(table, 3000, { charge: (price, { id }) => price + 4 * (id % 2) });
  const unmoved = rows.map((row, at) => ({ ...row, bought: Number(at % 3 === 0) }));
  expect(summed(rows)).toHaveLength(8);
  for (const own of [rows, unmoved]) {
    const [each, together] = [await review(table, own), await review(table, summed(own), { trials: "offers" })];
    expect([each.responds, together.responds]).toEqual([own === rows, own === rows]);
  }
});
