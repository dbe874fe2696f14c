import { randomNormal, randomPoisson } from "d3-random";
import { describe, expect, it } from "vitest";
import { codesOf, messageOf, withFile } from "../../engine/engine.fixtures.ts";
import { unwatched } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import { readTable } from "../../table/read/read.ts";
import { buildRoster } from "../roster.ts";

/** Simulated offers: `respond` turns a row and the dice into its outcome. */
function offers(size, respond, extra = () => ({})) {
  const chance = seeded(11);
  const dice = {
    chance,
    normal: randomNormal.source(chance)(),
    poisson: (mean) => randomPoisson.source(chance)(mean)(),
  };
  return Array.from({ length: size }, (_, i) => {
    const row = { group: i % 3 ? "A" : "B", price: 1 + 2 * chance(), x: chance(), b: Number(i % 3 === 0) };
    const y = respond(row, dice);
    return { group: row.group, price: row.price, x: row.x, y, ...extra({ ...row, y }, i) };
  });
}

const buys = ({ price, x, b }, { chance }) => Number(chance() < 1 / (1 + Math.exp(1.5 * price - 2 - x - 0.5 * b)));
const fitted = (rows, spec = {}, changes = {}) =>
  withFile(rows, {
    demand: {
      kind: "fit",
      model: "logistic",
      price: "price",
      outcome: "y",
      features: ["x"],
      sensitivity: [],
      fit: "plain",
      ...spec,
    },
    ...changes,
  }).solve();

function expectRecovered({ fit }, truth) {
  expect(fit.terms.map(({ name }) => name)).toEqual(Object.keys(truth));
  for (const { name, estimate, standardError } of fit.terms) {
    expect(Math.abs(estimate - truth[name]), name).toBeLessThan(3.5 * standardError);
    expect(standardError, name).toBeLessThan(0.2);
  }
}

describe("known coefficients are recovered", () => {
  const truth = { "(intercept)": 2, price: -1.5, "group=B": 0.5, x: 1 };

  it.each([
    ["logistic", buys],
    ["exponential", ({ price, x, b }, { poisson }) => poisson(Math.exp(2 - 1.5 * price + x + 0.5 * b))],
    ["loglog", ({ price, x, b }, { poisson }) => poisson(Math.exp(2 + x + 0.5 * b) * price ** -1.5)],
  ])("by the %s fit", async (model, respond) => expectRecovered(await fitted(offers(8000, respond), { model }), truth));

  it("by least squares, with sensitivity", async () => {
    const rows = offers(
      8000,
      ({ price, x, b }, { normal }) => 12 - 3 * price + x + 0.5 * b + 0.8 * x * price + 0.4 * normal(),
    );
    expectRecovered(await fitted(rows, { model: "linear", sensitivity: ["x"] }), {
      ...truth,
      "(intercept)": 12,
      price: -3,
      "x × price": 0.8,
    });
  });

  it("whatever a feature's offset, and with weights standing for repeated rows", async () => {
    const rows = offers(300, buys, ({ x }, i) => ({ stamp: 2e7 + x, times: 1 + (i % 3) }));
    const weighted = await fitted(rows, { features: ["stamp"] }, { weight: "times" });
    const repeated = await fitted(rows.flatMap((row) => Array(row.times).fill(row)));
    const numbers = ({ fit }) => fit.terms.slice(1).flatMap(({ estimate, standardError }) => [estimate, standardError]);
    expect(numbers(weighted)).toEqual(numbers(repeated).map((value) => expect.closeTo(value, 6)));
  });
});

it("least squares has the classical errors of a hand calculation", async () => {
  // In each group y = 5 − price, off by (+1, −2, +1) × 0.1: RSS 0.12 on 3 degrees of freedom, and Σ(p − p̄)² = 4.
  const rows = ["A", "B"].flatMap((group) => [4.1, 2.8, 2.1].map((y, t) => ({ group, price: t + 1, y })));
  const { fit } = await fitted(rows, { model: "linear", features: [] });
  expect([fit.deviance, fit.terms[1].estimate, fit.terms[1].standardError]).toEqual(
    [0.12, -1, 0.1].map((value) => expect.closeTo(value, 10)),
  );
});

describe("awkward data", () => {
  it("collinear and constant terms are dropped and named, and change nothing", async () => {
    const rows = offers(500, buys, ({ x }) => ({ twice: 2 * x + 1, same: 0.1 }));
    const found = await fitted(rows, { features: ["x", "twice", "same"] });
    expect(found.fit.dropped).toEqual(["twice", "same"]);
    expect(found.fit.deviance).toBeCloseTo((await fitted(rows)).fit.deviance, 8);
    expect(messageOf(found, "terms-dropped")).toContain("“twice” and “same”");
  });

  it.each([0, 1])("a rare category whose outcome is always %d gets finite prices and a warning", async (always) => {
    const found = await fitted(
      offers(500, buys, ({ y }, i) => ({ branch: i < 12 && y === always ? "tiny" : "main" })),
      { features: ["x", "branch"] },
    );
    expect(messageOf(found, "separation")).toContain("branch=tiny");
    expect(found.results[0].surplus).toBeLessThan(1.1 * (await fitted(offers(500, buys))).results[0].surplus);
  });

  it("a feature that gives the outcome away is flagged, with a remedy that removes it", async () => {
    const found = await fitted(
      offers(800, buys, ({ y }, i) => ({ spent: y * (i % 4) })),
      { features: ["x", "spent"] },
      { despite: ["outcome-leak"] },
    );
    expect(found.warnings.find(({ code }) => code === "outcome-leak").fixes[0].changes.demand.features).toEqual(["x"]);
  });

  it("a price effect within two standard errors of zero is flagged", async () => {
    const rows = Array.from({ length: 60 }, (_, i) => ({
      group: "AB"[i % 2],
      price: i < 30 ? 1 : 3,
      y: Number(i % 30 < (i < 30 ? 16 : 14)),
    }));
    for (const fit of ["plain", "auto"])
      await expect(fitted(rows, { features: [], fit })).rejects.toMatchObject({ code: "weak-price-effect" });
  });

  it("in a column named lapsed, 1 means not bought, and that is said", async () => {
    const rows = offers(500, buys, ({ y }) => ({ lapsed: 1 - y, reply: y ? "green" : "red" }));
    const { fit } = await fitted(rows);
    const turned = await fitted(rows, { outcome: "lapsed" });
    expect(turned.fit.terms).toEqual(fit.terms);
    expect(messageOf(turned, "outcome-read")).toContain("“0”");
    expect((await fitted(rows, { outcome: "reply", bought: ["green"] })).fit.terms).toEqual(fit.terms);
    await expect(fitted(rows, { outcome: "reply" })).rejects.toThrow(/not clear which value/);
  });

  it("a tick means bought, and a label that says neither is never guessed", async () => {
    const rows = offers(500, buys, ({ y }, i) => ({
      tick: y ? "x" : "",
      status: i < 50 ? "No change" : y ? "Renewed" : "Lapsed",
    }));
    expect((await fitted(rows, { outcome: "tick" })).fit.terms).toEqual((await fitted(rows)).fit.terms);
    const found = await fitted(rows, { outcome: "status" });
    expect(found.leftOut).toMatchObject([{ count: 50 }]);
    expect(messageOf(found, "outcome-read")).toContain("“Renewed”");
  });

  it.each([
    [/given away by “card”/, offers(80, buys, ({ y }) => ({ card: y ? "visa" : "" })), { features: ["card"] }],
    [/outcome never varies/, offers(50, () => 1), {}],
    [/price never varies/, offers(50, buys, () => ({ price: 2 })), {}],
    [/rises with price/, offers(300, (row, dice) => 1 - buys(row, dice)), {}],
    [/300 terms; the limit is 200.*“name”/, offers(298, buys, (_, i) => ({ name: `n${i}` })), { features: ["name"] }],
    [
      /b must be above 1.*another model/,
      offers(2000, ({ price }, { poisson }) => poisson(9 / Math.sqrt(price))),
      { model: "loglog" },
    ],
  ])("is refused: %s", (message, rows, spec) => expect(fitted(rows, spec)).rejects.toThrow(message));
});

it("rows with neither a price nor an outcome are priced from the fit, unless their label is new", async () => {
  const past = offers(400, buys, (_, i) => ({ shop: i % 2 ? "north" : "south" }));
  const fresh = ["north", "south", "west"].map((shop) => ({ group: "A", price: "", x: 0.5, y: "", shop }));
  const found = await fitted([...past, ...fresh], { features: ["x", "shop"] });
  expect(found.fit.terms).toEqual((await fitted(past, { features: ["x", "shop"] })).fit.terms);
  expect(found.groups[0].size + found.groups[1].size).toBe(402);
  expect(found.leftOut).toEqual([{ reason: "no past offer has the same “shop”", count: 1, lines: [404] }]);
  expect(codesOf(found)).toContain("new-customers");
});

it("a steep curve far from a price of 0 sells what the same curve sells near it", async () => {
  const sales = async (shift) => {
    const rows = offers(500, buys, ({ price }) => ({ price: price + shift }));
    const { results } = await fitted(rows, {}, { prices: { kind: "list", values: [2 + shift, 900 + shift] } });
    return [results[0].revenue / (2 + shift), results[0].surplus];
  };
  expect(await sales(1000)).toEqual((await sales(0)).map((value) => expect.closeTo(value, 5)));
});

describe("survey weights", () => {
  const rows = offers(400, buys, (_, i) => ({ people: 100 * (1 + (i % 5)), share: (1 + (i % 5)) / 1200 }));
  const errors = ({ fit }) => fit.terms.map(({ standardError }) => standardError);

  it("add no evidence, and shares are taken as such", async () => {
    const survey = await fitted(rows, {}, { weight: "people", surveyWeight: true });
    const shares = await fitted(rows, {}, { weight: "share" });
    expect(errors(shares)).toEqual(errors(survey).map((error) => expect.closeTo(error, 8)));
    expect(codesOf(shares)).toContain("weights-not-counts");
    // Kish's design effect for weights of 1 to 5 is 11/9.
    expect(errors(survey)[1] / errors(await fitted(rows))[1]).toBeCloseTo(Math.sqrt(11 / 9), 1);
  });
});

it("calibration shows where the model misses", async () => {
  // Sales of 9, 2 and 1 lie on no line: least squares gives 8, 4 and 0.
  const rows = ["A", "B"].flatMap((group) => [9, 2, 1].map((y, t) => ({ group, price: t + 1, y })));
  const { calibration } = (await fitted(rows, { model: "linear", features: [] })).fit;
  expect(calibration.slice(0, 3).flatMap(({ observed, fitted }) => [observed, fitted])).toEqual(
    [9, 8, 2, 4, 1, 0].map((value) => expect.closeTo(value, 9)),
  );
});

describe("a warning names the cause, and a remedy that exists", () => {
  it("for a follow-up bid", async () => {
    const rows = offers(400, buys, ({ price, y }) => ({ next: y ? 2 * price : price / 2 }));
    const found = await fitted(rows, { features: ["x", "next"] }, { despite: ["outcome-leak"] });
    expect(messageOf(found, "outcome-leak")).toContain("“next”");
    expect(codesOf(found)).not.toContain("separation");
  });

  it.each(["plain", "auto"])("for a price that divides buyers from the rest: %s", async (fit) => {
    const found = await fitted(
      offers(200, ({ price }) => Number(price < 2)),
      { fit },
    );
    expect(messageOf(found, "separation")).toContain("opposite sides of one value of “price”.");
  });

  it("for a tiny group, which no fit can leave out", async () => {
    const rows = offers(300, buys, (_, i) => (i < 6 ? { group: "C", y: i % 2 } : {}));
    const fresh = Array(40).fill({ group: "C", price: "", x: 0.5, y: "" });
    expect(codesOf(await fitted(rows))).not.toContain("rare-category");
    expect(messageOf(await fitted([...rows, ...fresh]), "rare-category")).toMatch(/“group=C”.*Merge/);
  });
});

describe("with a base price", () => {
  const rows = offers(2000, buys, ({ price }, i) => ({ base: 10 + (i % 90), paid: price * (10 + (i % 90)) }));
  const sourceOf = async (file, spec, changes) => {
    const table = await readTable(new TextEncoder().encode(csvOf(file)));
    const demand = {
      kind: "fit",
      model: "logistic",
      price: "paid",
      outcome: "y",
      features: ["x"],
      sensitivity: [],
      fit: "plain",
      ...spec,
    };
    return (await buildRoster(table, withFile(file, { demand, ...changes }).scenario, unwatched)).source;
  };
  const csvOf = (file) => [Object.keys(file[0]), ...file.map(Object.values)].join("\n");

  it("the price term is price ÷ base", async () => {
    const source = await sourceOf(rows, {}, { basePrice: "base" });
    expect(source.inMultiples).toBe(true);
    expect(source.fit.deviance).toBeCloseTo((await sourceOf(rows, { price: "price" })).fit.deviance, 6);
  });

  it("the fit stays in money where the base is the price column", async () => {
    const source = await sourceOf(rows, { price: "price" }, { basePrice: "price" });
    expect([source.inMultiples, source.fit.demand.priceScale]).toEqual([false, "money"]);
  });
});
