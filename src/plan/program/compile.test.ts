import { describe, expect, test } from "vitest";
import { moneyFor, roundingStepOf } from "../../model/rounding.ts";
import { tableOf } from "../../table/generated.ts";
import { compile, moneyExpression } from "./compile.ts";
import { evaluate } from "./evaluate.ts";
import { columnsRead, complete, pick, plus, stepsOf, times, when } from "./expression.ts";
import { Reader } from "./reader.ts";

const constant = (value) => ({ constant: value, terms: [] });
const column = (name) => ({ constant: 0, terms: [{ column: name, times: 1 }] });
const labels = (name, ...own) => ({ column: name, labels: own.map((label) => [label, label]) });
const NONE = { price: [0, 0, 0], sales: 0, surplus: 0 };

/** Two groups, prices of 1, 2 and 3, and customers who buy one unit at up to their `worth`. */
const planWith = ({ pricing, ...changes } = {}) => ({
  prices: [1, 2, 3],
  missing: [],
  numbers: [],
  cost: constant(0),
  demand: { kind: "valuation", column: "worth", brackets: [] },
  groups: { columns: [labels("group", "a", "b")], combinations: [["a"], ["b"]] },
  pricing: pricing?.kind
    ? pricing
    : { kind: "personal", saleWorth: 0, adjustments: [NONE, NONE], tolerance: 0, ties: [], ...pricing },
  ...changes,
});

function valuesOf(expressions, cells, plan = planWith()) {
  const table = tableOf(Object.fromEntries(Object.entries(cells).map(([name, cell]) => [name, [String(cell)]])));
  const evaluation = evaluate(table, plan);
  const values = expressions.map(evaluation.valuesOf);
  evaluation.runBatch(0);
  return values.map(([value]) => value);
}

/** The place of the customer's price, or NaN if they get none. */
function offerTo(cells, changes) {
  const { offer, needed } = compile(planWith(changes));
  return valuesOf([when(complete(needed), offer)], { group: "a", ...cells }, planWith(changes))[0];
}

describe("at a price of 2", () => {
  const yesNo = (name) => ({
    column: name,
    labels: [
      ["yes", 1],
      ["no", 0],
    ],
  });
  const formula = (model, b, c) => ({ kind: "formula", model, a: constant(2), b: constant(b), c: constant(c) });
  const fit = (model) => ({ kind: "fit", model, inMultiples: false, level: column("x"), slope: constant(-2) });
  const bids = { kind: "bids", first: "bid", followUps: ["next"], answers: [yesNo("one"), yesNo("two")] };
  const ladder = { kind: "ladder", columns: ["p", "q", "r"], labels: yesNo().labels, ticks: false };
  test.each([
    ["a linear formula", formula("linear", 0, 4), {}, 1, 1],
    ["an exponential formula", formula("exponential", 0, 0.5), {}, 2 / Math.E, 4 / Math.E],
    ["a logistic formula", formula("logistic", Math.E, 0.5), {}, 1, 4 * Math.LN2],
    ["a log-log formula", formula("loglog", 2, 1), {}, 0.5, 1],
    ["a linear fit", fit("linear"), { x: 6 }, 2, 1],
    ["a logistic fit", fit("logistic"), { x: 4 }, 0.5, Math.LN2 / 2],
    ["an exponential fit", fit("exponential"), { x: 4 }, 1, 0.5],
    ["a log-log fit", fit("loglog"), { x: 0 }, 0.25, 0.5],
    ["a valuation", planWith().demand, { worth: 2.5 }, 1, 0.5],
    ["a bracket", { ...planWith().demand, brackets: [["1 to 5", 1, 5]] }, { worth: "1 to 5" }, 0.75, 1.125],
    ["two ends", { kind: "between", lower: "low", upper: "high" }, { low: 1, high: 3 }, 0.5, 0.25],
    ["bids", bids, { bid: 1, one: "yes", next: 3, two: "no" }, 0.5, 0.25],
    ["predicted demand", { kind: "predicted", columns: ["p", "q", "r"] }, { p: 5, q: 4, r: 1 }, 4, 2.5],
    ["a ladder with a skipped answer", ladder, { p: "", q: "yes", r: "no" }, 1, 0.5],
  ])("%s gives the units, surplus and profit that its formula does", (_, demand, cells, units, surplus) => {
    const outcome = compile(planWith({ demand, cost: constant(0.5) })).outcomes[1];
    const found = valuesOf([outcome.units, outcome.surplus, outcome.profit], { ...cells, any: 0 });
    expect(found).toEqual([units, surplus, 1.5 * units].map((value) => expect.closeTo(value, 12)));
  });

  test("a second bid that is out of range stops the price, and a blank one does not", () => {
    const changes = { demand: bids, numbers: [{ column: "next", range: [0, 10] }] };
    const offers = [3, "", 999].map((next) => offerTo({ bid: 2, one: "yes", next, two: "yes" }, changes));
    expect(offers).toEqual([2, 1, NaN]);
  });
});

describe("a personal price", () => {
  test("is the most profitable, and the lowest of those that tie", () => {
    expect([0.5, 1, 2.9, 3].map((worth) => offerTo({ worth }))).toEqual([0, 0, 1, 2]);
  });

  test("follows the adjustments of the customer's own group", () => {
    const pricing = {
      adjustments: [
        { ...NONE, price: [0, 1.5, 0] },
        { ...NONE, surplus: 1.5 },
      ],
    };
    expect(["a", "b"].map((group) => offerTo({ group, worth: 3 }, { pricing }))).toEqual([1, 0]);
  });

  test("is a lottery only on a tie that the plan has seen in that group", () => {
    const even = { ...NONE, price: [0, 1, 0] };
    const ties = [
      {
        group: 0,
        prices: [1, 2],
        lottery: [
          [1, 0.5],
          [2, 0.5],
        ],
      },
    ];
    const pricing = { adjustments: [even, even], ties };
    expect(["a", "b"].map((group) => offerTo({ group, worth: 3 }, { pricing }))).toEqual([3, 1]);
    expect(compile(planWith({ pricing })).lotteries).toEqual([ties[0].lottery]);
  });

  test("keeps within the bounds, and is none where they hold no listed price", () => {
    const changes = { minPrice: constant(1.5), maxPrice: column("cap") };
    expect([3, 2.5, 1.9].map((cap) => offerTo({ worth: 3, cap }, changes))).toEqual([2, 1, NaN]);
  });

  test("is none for an unknown group, a missing number, a number out of range or a base price of 0", () => {
    const changes = { base: column("base"), numbers: [{ column: "worth", range: [0, 10] }] };
    const spoiled = [{}, { group: "c" }, { worth: "" }, { worth: 10.1 }, { base: 0 }];
    expect(spoiled.map((own) => offerTo({ worth: 10, base: 4, ...own }, changes))).toEqual([1, NaN, NaN, NaN, NaN]);
  });
});

describe("a table", () => {
  const ages = { column: "age", cuts: [40], bands: ["young", "old"] };
  const combinations = [
    ["east", "young"],
    ["east", "old"],
    ["west", "old"],
  ];
  const segments = { columns: [labels("area", "east", "west"), ages], combinations };
  const pricing = {
    kind: "table",
    segments,
    lotteries: [
      [[0, 1]],
      [[1, 1]],
      [
        [0, 0.5],
        [2, 0.5],
      ],
    ],
  };
  const offers = (customers, changes) =>
    customers.map(([area, age, cap]) => offerTo({ area, age, cap }, { pricing, ...changes }));

  test("needs only its own columns", () => {
    expect(columnsRead(compile(planWith({ pricing })).needed)).toEqual(["area", "age"]);
  });

  test("starts each band at its cut, and has no price for a combination that it lacks", () => {
    expect(
      offers([
        ["east", 39.9],
        [" EAST", 40],
        ["west", 40],
        ["west", 20],
      ]),
    ).toEqual([0, 1, 3, NaN]);
  });

  test("has no price for someone whose bounds forbid any price of their segment", () => {
    expect(
      offers(
        [
          ["east", 50, 2],
          ["east", 50, 1.9],
          ["west", 50, 2.9],
        ],
        { maxPrice: column("cap") },
      ),
    ).toEqual([1, NaN, NaN]);
  });
});

test.each([
  [1.05, { base: 429.506 }, 0.01, 450.98],
  [1.005, {}, 0.01, 1.01],
  [1.1, { base: 0.25 }, 0.05, 0.3],
  [1249, {}, 500, 1000],
  [0.2, {}, 1, 1],
  [10.6, { max: 10.7 }, 1, 10],
  [10.4, { min: 10.3 }, 1, 11],
  [1.1, { base: 100, min: 1.1 * 100, max: 1.1 * 100 }, 0.01, 110],
])("%d on %o, rounded to %d, is %d as a number and as an expression", (listed, amounts, roundTo, wanted) => {
  expect(moneyFor(listed, amounts, roundingStepOf(roundTo))).toBe(wanted);
  const read = new Reader([]);
  const own = Object.fromEntries(Object.keys(amounts).map((name) => [name, read.number(name)]));
  expect(valuesOf([moneyExpression(read.number("listed"), own, roundTo)], { listed, ...amounts })).toEqual([wanted]);
});

test("nobody gets a price whose bounds hold no multiple of the step", () => {
  expect(moneyFor(2, { min: 1.5, max: 2.5 }, roundingStepOf(5))).toBeNaN();
  const changes = { minPrice: constant(1.5), maxPrice: column("cap"), roundTo: 5 };
  expect([4.9, 5].map((cap) => offerTo({ worth: 3, cap }, changes))).toEqual([NaN, 2]);
});

test("constants are folded, and a column is read once however often it is used", () => {
  expect(when(1, plus(1, times(2, pick(1, [5, 7]))))).toBe(15);
  const plan = planWith({ base: column("worth"), cost: column("worth") });
  expect(stepsOf(compile(plan).needed).filter(({ op }) => op === "number")).toHaveLength(1);
});
