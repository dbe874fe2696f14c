import { range, rollups } from "d3-array";
import { randomNormal, randomPoisson } from "d3-random";
import { describe, expect, it } from "vitest";
import { describeSearch } from "../../../engine/certainty/fitText.ts";
import { codesOf } from "../../../engine/engine.fixtures.ts";
import { heightsOf, linearised, regress } from "../../../stats/regression.ts";
import { unwatched } from "../../../support/progress.ts";
import { extended, plainLayout } from "../fit.ts";
import { refit } from "../otherFits.ts";
import { candidatesFor, linksFor, productsFor } from "./candidates.ts";
import { scoreTests } from "./scores.ts";
import { fitOf, logistic, offers, opened, rosterOf, straight, twoSlopes, yesOrNo } from "./search.fixtures.ts";

describe("the search finds the true shape, and says so", () => {
  it.each([
    [
      twoSlopes,
      /^Customers whose “via” is “web” react to price about (2\.[6-9]|3(\.[1-4])?) times as strongly as those whose “via” is “(shop|phone)”/,
    ],
    [
      yesOrNo(({ age, price }) => (10 - price) / (age / 15)),
      /^Customers whose “age” is 2\d react to price about .* is 6\d/,
    ],
    [yesOrNo(({ age, price }) => (14 - Math.abs(age - 45) / 3 - price) / 2), /highest where “age” is near 45,/],
    [yesOrNo(({ age, price }) => (9 + 3 * (age >= 62) - price) / 2), /steps up where “age” reaches about 62\./],
    [
      yesOrNo(({ price }) => 1 - Math.max(0, price - 11)),
      /^Customers react to price above 11, and hardly at all below 11\./,
    ],
    [yesOrNo(({ price }) => 2 - price / 8 - 1.5 * (price >= 10)), /^Customers are put off sharply between 9 and 10\./],
    [
      yesOrNo(({ via, price }) => 3 - price / 5 - (via === "web") * Math.max(0, price - 12)),
      /^Customers whose “via” is “web” react to price about [4-7].* above 12 as below 12/,
    ],
    [({ age, price }, dice) => Number(dice() < 0.6 * logistic(age / 7 + 5 - price)), /at most about (5[89]|6[012])% /],
    [
      yesOrNo(({ group, age, price }) => (11 + ((group === "A" ? 1 : -1) * (age - 45)) / 8 - price) / 2),
      /a higher “age” is a (better .* is “A”|worse .* is “B”) than among the others/,
    ],
    [
      yesOrNo(({ group, via, price }) => (10 + 4 * (group === "A" && via === "web") - price) / 2),
      /whose “group” is (“A” and whose “via” is “web” buy more|“B” and whose “via” is “web” buy less)/,
    ],
    [
      // A fifth stay whatever the price, so the log odds level off.
      ({ age, price }, dice) => Number(dice() < 0.2 + 0.8 * logistic(age / 4 - 1 - price)),
      /^Where take-up is below [23]\d%, customers (hardly react|react to price about \d+% as strongly)/,
    ],
  ])("%#", async (respond, words) =>
    expect(describeSearch(await fitOf(offers(4000, respond)))).toContainEqual(expect.stringMatching(words)),
  );

  it("puts ln price in the place of price, and in each product with it", async () => {
    const { search, terms, demand } = await fitOf(
      offers(
        12_000,
        yesOrNo(({ via, price }) => (via === "web" ? -6 : -3) * Math.log(price / 9)),
      ),
    );
    const slopes = Object.fromEntries(
      demand.columns[1].labels.map(({ label, line }) => [label, line.slope + demand.constant.slope]),
    );
    expect(search.terms).toEqual(["ln price", "via × ln price"]);
    expect(terms.map(({ name }) => name)).not.toContain("price");
    // The first of the pieces that draw the logarithm starts at a price of 6.
    expect([slopes.web, slopes.shop].map((slope) => slope * 6.38)).toEqual([
      expect.closeTo(-6, 0),
      expect.closeTo(-3, 0),
    ]);
  });

  const poisson = (mean, dice) => randomPoisson.source(dice)(mean)();
  it.each([
    ["linear", (steep, price, dice) => 30 - steep * price + randomNormal.source(dice)()()],
    ["exponential", (steep, price, dice) => poisson(Math.exp(2 + (steep * (10 - price)) / 5), dice)],
    ["loglog", (steep, price, dice) => poisson(5 * (price / 10) ** (-2 * steep), dice)],
  ])("under the %s model", async (model, units) => {
    const { search } = await fitOf(
      offers(1500, ({ via, price }, dice) => units(via === "web" ? 1.5 : 1, price, dice)),
      { model },
    );
    expect(search.terms).toEqual(["via × price"]);
    expect(search.patterns[0].ratio).toBeCloseTo(1.5, 0);
  });

  it("on a sample of a large file, where few buy", async () => {
    const { search, demand } = await fitOf(
      offers(
        36_000,
        yesOrNo(({ via, price }) => -1 - price / (via === "web" ? 2.5 : 5)),
      ),
    );
    expect(search).toMatchObject({ offers: 30_000, terms: ["via × price"] });
    expect(demand.constant.level).toBeCloseTo(-1, 0);
  });
});

describe("the curve stays one straight line", () => {
  it("where the truth is straight", async () => {
    const fit = await fitOf(offers(3000, straight));
    expect([fit.search.terms, fit.demand.curve]).toEqual([[], undefined]);
    expect(describeSearch(fit).at(-1)).toMatch(/no clear bend/);
  });

  it("where the prices are too close together to tell a line from a logarithm", async () => {
    // The slight bend shows, and a logarithm of prices from 46 to 56 would follow next to none of it.
    const bent = yesOrNo(({ price }) => 1 - (price - 6) / 5 + (price - 11) ** 2 / 45);
    const rows = offers(3000, bent).map((row) => ({ ...row, price: row.price + 40 }));
    expect((await fitOf(rows)).search.terms).toEqual([]);
  });

  it("where a line divides the buyers from the rest", async () => {
    const { search } = await fitOf(offers(600, ({ age, price }) => Number(price <= age / 4)));
    expect(search).toMatchObject({ offers: 600, terms: [] });
  });

  it("where the offers are too few, and that is said", async () => {
    const solution = await opened(
      offers(
        150,
        yesOrNo(({ price }) => 1 - Math.max(0, price - 11)),
      ),
    ).solve();
    expect(solution.fit.search.terms).toEqual([]);
    expect(codesOf(solution)).toContain("too-few-to-search");
    expect(solution.checks).toContainEqual(expect.objectContaining({ code: "misfit", status: "unknown" }));
  });

  it.each([
    [
      "counts that vary far more than Poisson's",
      { model: "exponential" },
      {},
      (rows) => rows.map((row, i) => ({ ...row, y: row.y * (i % 9 ? 1 : 40) })),
    ],
    [
      "very uneven survey weights",
      {},
      { weight: "w", surveyWeight: true },
      (rows) => rows.map((row, i) => ({ ...row, w: i % 10 ? 1 : 30 })),
    ],
    [
      "customers who each appear ten times",
      {},
      {},
      (rows) => range(10).flatMap(() => rows.slice(0, 400).map((row, i) => ({ ...row, customer_id: i }))),
    ],
    [
      "an outcome with no noise",
      { model: "linear" },
      {},
      (rows) => rows.map((row) => ({ ...row, y: 9 - 0.3 * row.price + row.age / 7 })),
    ],
  ])("under %s", async (_, spec, changes, vary) => {
    const respond = spec.model ? ({ price }, dice) => Number(dice() < Math.exp(0.8 - price / 6)) : straight;
    const { search } = await fitOf(vary(offers(3000, respond)), spec, changes);
    expect([search.bicDrop, search.patterns]).toEqual([0, []]);
  });
});

it("warnings about the straight line give way to what the search found", async () => {
  const codes = async (...given) => codesOf(await rosterOf(...given));
  const cliff = offers(1000, ({ price }, dice) => Number(price <= 12 && dice() < 0.7));
  expect(await codes(cliff)).not.toContain("weak-price-effect");
  expect(await codes(offers(1500, twoSlopes), { model: "exponential" })).not.toContain("same-sensitivity");
});

it("a customer who is imagined in another group gets that group's side of a product", async () => {
  const rows = offers(
    3000,
    yesOrNo(({ group, age, price }) => (11 + ((group === "A" ? 1 : -1) * (age - 45)) / 8 - price) / 2),
  );
  const { source } = await rosterOf(rows);
  const [own, other] = ["A", "B"].map((group) =>
    rows.findIndex((row) => row.group === group && row.age === 68 && row.via === "web"),
  );
  const otherGroup = rows.findIndex(({ group, age }) => group === "B" && age === 22);
  const imagined = source.imagine(own, ({ name }) => (name === "group" ? otherGroup : own), 6);
  expect(imagined.units(0, 11)).toBeCloseTo(source.demand(6).units(other, 11), 12);
  expect(source.demand(6).units(own, 11)).toBeGreaterThan(imagined.units(0, 11) + 0.4);
});

it("on the scale of 1 ÷ price, where a higher coefficient is a steeper fall, none is read by its sign", async () => {
  const { search, terms } = await fitOf(
    offers(
      20_000,
      yesOrNo(({ via, price }) => (via === "web" ? 70 : 45) * (1 / price - 0.11)),
    ),
  );
  expect(search.terms.toSorted()).toEqual(["price^−1", "via × price^−1"]);
  expect(new Set(terms.filter(({ name }) => name.includes("price")).map(({ role }) => role))).toEqual(
    new Set(["in a curve"]),
  );
});

it("a count weight stands for that many offers", async () => {
  const rows = offers(3000, twoSlopes).map((row) => ({ ...row, age: 10 * Math.round(row.age / 10) }));
  const counted = rollups(rows, (same) => ({ ...same[0], n: same.length }), JSON.stringify).map(([, row]) => row);
  const [whole, short] = [await fitOf(rows), await fitOf(counted, {}, { weight: "n" })];
  expect(short.search.terms).toEqual(whole.search.terms);
  expect(short.deviance).toBeCloseTo(whole.deviance, 5);
});

it.each([0, 2])(
  "a score test is the exact fall in deviance of least squares, for every kind of term on scale %i",
  async (k) => {
    const { input } = (await rosterOf(offers(900, twoSlopes), { fit: "plain" })).source;
    const { terms, scales } = candidatesFor("linear", input, plainLayout("linear", input), 900);
    const plain = plainLayout("linear", input, scales[k].shape);
    const fitted = async (...chosen) => {
      const { design } = extended(
        plain,
        input,
        chosen.map(({ added }) => added),
      );
      return { design, ...(await regress(design, "gaussian", unwatched)) };
    };
    const products = productsFor(input, { ...plain, regression: await fitted() }, 900);
    const [held, ...others] = [...terms.filter((_, at) => at % 5 === 0), ...products];
    const start = await fitted(held);
    const prospects = scoreTests(
      linearised(start.design, "gaussian", start),
      start,
      others.map(({ sketch }) => sketch(plain)),
    );
    for (const [at, candidate] of others.entries()) {
      expect(prospects[at].alone).toBeCloseTo(start.deviance - (await fitted(held, candidate)).deviance, 6);
      expect(prospects[at].inPlaceOf(plain.terms.length)).toBeCloseTo(
        start.deviance - (await fitted(candidate)).deviance,
        6,
      );
    }
  },
);

it("a refit keeps the terms found, and a part of the replay searches afresh", async () => {
  const rows = offers(6000, (who, dice) =>
    (who.age % 2 ? twoSlopes : yesOrNo(({ price }) => (10 - price) / 4.5))(who, dice),
  );
  const roster = await rosterOf(rows);
  const even = Float64Array.from(rows, ({ age }) => 1 - (age % 2));
  expect((await refit(roster.source, even, unwatched)).curve).toBeDefined();
  expect((await refit(roster.source, even, unwatched, true)).curve).toBeUndefined();
});

it("the search reports progress, can be cancelled, and does not run again when δ moves", async () => {
  const { query, scenario } = opened(offers(1000, twoSlopes));
  const stages = async (name, delta) => {
    const seen = new Set();
    await query(name, { ...scenario, delta }, { checkpoint: ({ stage }) => void seen.add(stage) });
    return [...seen];
  };
  const cancel = ({ stage, done }) =>
    stage === "searching" && done > 0 ? Promise.reject(new Error("cancelled")) : undefined;
  await expect(query("snapshot", scenario, { checkpoint: cancel })).rejects.toThrow("cancelled");
  expect(await stages("snapshot", 0.5)).toContain("searching");
  for (const name of ["snapshot", "checks"]) expect(await stages(name, 0.2)).not.toContain("searching");
});

it("the surplus beyond the prices tried is the area above the highest of them", async () => {
  const rows = offers(600, ({ price }) => 20 - price);
  const solve = (values) => opened(rows, { model: "linear" }, { prices: { kind: "list", values } }).solve();
  // Demand is 20 − price, so the best price is 10, and the triangles above 16 and 10 have sides 4 and 10.
  expect((await solve([8, 10, 12])).results[0].surplusBeyond).toBeCloseTo(0.16, 6);
  expect((await solve([17, 18])).results[0].surplusBeyond).toBeCloseTo(1, 6);
});

it("a few hundred offers bend no narrow stretch of the link", async () => {
  const { input } = (await rosterOf(offers(400, straight), { fit: "plain" })).source;
  const plain = plainLayout("logistic", input);
  const near = { ...plain, regression: await regress(plain.design, "binomial", unwatched) };
  const heights = heightsOf(plain.design, near.regression.estimates).map((height) => Math.round(10 * height) / 10);
  const behind = (evidence) =>
    linksFor(near, evidence).flatMap(({ added: { bend } }) =>
      bend ? heights.filter((height) => bend.from <= height && height < bend.to).length : [],
    );
  expect(Math.min(...behind(400))).toBeGreaterThanOrEqual(200);
  expect(Math.min(...behind(10_000))).toBeLessThan(60);
});

it.each([
  ({ price }, dice) => Number(price <= 8 && dice() < 0.9),
  ({ age, price }, dice) => Number(dice() < (price <= 14 + (age - 45) / 8 ? 0.7 : 0.1)),
])("a price effect that a bend in the link shares is not called weak (%#)", async (respond) =>
  expect(codesOf(await rosterOf(offers(2000, respond)))).not.toContain("weak-price-effect"),
);
