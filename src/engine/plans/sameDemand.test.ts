// Demand is written twice: as functions for the solver, and as expressions for plans and their SQL.
import { pairs, range, sort, sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { demandAtMultiples } from "../../model/demand.ts";
import { MODELS } from "../../model/demandModels.ts";
import { demandOf } from "../../plan/program/demand.ts";
import { evaluate } from "../../plan/program/evaluate.ts";
import { times } from "../../plan/program/expression.ts";
import { Reader } from "../../plan/program/reader.ts";
import { bentLink } from "../../prepare/fit/curves.ts";
import { demandSource } from "../../prepare/fit/lines.ts";
import { seeded } from "../../support/random.ts";
import { readTable } from "../../table/read/read.ts";
import { describeDemand } from "./describe.ts";
import { AREA, AREAS, bytesOf, customers, DEMANDS, planned } from "./plans.fixtures.ts";

/** A plan's units and surplus are the solver's, for each of these rows at each price. */
function expectSame(plan, table, rows, demand, baseColumn = undefined) {
  const read = new Reader(plan.numbers);
  const base = baseColumn ? read.number(baseColumn) : 1;
  const outcomes = plan.prices.map((listed) => demandOf(read, plan, base)(times(base, listed), listed));
  const evaluation = evaluate(table, plan);
  const values = new Map(outcomes.flatMap(Object.values).map((value) => [value, evaluation.byRow(value)]));
  expect(table.rowCount).toBeLessThanOrEqual(evaluation.valuesOf(0).length);
  evaluation.runBatch(0);
  for (const quantity of ["units", "surplus"]) {
    const errors = outcomes.flatMap((outcome, j) =>
      Array.from(rows, (row) => {
        const solver = demand[quantity](row, plan.prices[j]);
        return Math.abs(values.get(outcome[quantity])[row] - solver) / (1 + solver);
      }),
    );
    expect(Math.max(...errors), quantity).toBeLessThan(1e-8);
  }
}

it.each(Object.entries(DEMANDS))("a plan has the solver's demand under %s", async (_, demand) => {
  const { plan, solved } = await planned({ rows: customers(250, 3), changes: { demand, delta: 1 } });
  const { market, roster } = solved.pricing;
  expectSame(plan, roster.selection.table, market.rows, market.demand);
});

const side = (column, less) => ({ part: { kind: "number", column, line: { level: 1, slope: 0 } }, less });
const firstArea = {
  kind: "labels",
  column: AREA,
  labels: AREAS.map((label, at) => ({ label, line: { level: Number(at === 0), slope: 0 } })),
};
const LINK_BENDS = [
  { from: -Infinity, to: 0, term: 0 },
  { from: -1, to: 2, term: 1 },
  { from: 2.5, to: Infinity, term: 2 },
];

/** Every kind of part, with slopes and bends of either sign, so that many pieces would rise if they were not held. */
function randomCurve(model, seed) {
  const chance = seeded(seed, 5);
  const logged = model === "loglog";
  const x = (price) => (logged ? Math.log(price) : price);
  const steep = logged ? 1.5 : 0.2;
  const any = (size) => size * (2 * chance() - 1);
  const knots = sort(range(seed % 4).map(() => x(6 + 8 * chance()))).concat(x(14));
  const line = (size, bent) => ({
    level: any(size),
    slope: any((size * steep) / 2),
    ...(bent && { bends: knots.map(() => any(steep)) }),
  });
  const flattest = knots.map(() => (logged && seed % 3 === 0 ? -1 : -steep / 100)).concat(logged ? -1.5 : -steep / 4);
  return {
    model,
    priceScale: "money",
    constant: { ...line(1, true), level: 2 + steep * x(10), slope: -steep },
    columns: [
      { kind: "labels", column: AREA, labels: AREAS.map((label) => ({ label, line: line(1, seed % 2) })) },
      { kind: "number", column: "x", line: line(1) },
      { kind: "number", column: "age", above: 40, line: line(0.02) },
      { kind: "bands", column: "age", cuts: [60], bands: [{ level: 0, slope: 0 }, line(1)] },
    ],
    products: [
      { times: any(0.03), sides: [side("age", 40), side("x", 0.5)] },
      { times: any(1), sides: [{ part: firstArea, less: 0 }, side("x", 0.5)] },
    ].slice(seed % 3),
    curve: {
      knots,
      flattest,
      pivot: x(9),
      ...(model === "logistic" && seed % 2 && { ceiling: 0.7 }),
      ...(model === "logistic" && seed > 3 && { link: bentLink(LINK_BENDS, [any(1.5), any(1.5), any(1.5)]) }),
    },
  };
}

describe.each(MODELS)("any bent %s demand", async (model) => {
  const table = await readTable(bytesOf(customers(12, 1)));
  const rows = Int32Array.from(range(table.rowCount));
  const cases = range(12).map((seed) => {
    const fitted = randomCurve(model, seed);
    return { fitted, demand: demandSource(table, fitted, rows, 1).demand(1) };
  });

  it("is the same in a plan, at listed prices and at each customer's own", () => {
    const base = table.columns.find(({ name }) => name === "base").numbers();
    for (const { fitted, demand } of cases) {
      const roster = {
        selection: { table },
        customers: { rows, weight: rows.map(() => 1) },
        source: { fit: { demand: fitted } },
      };
      const plan = {
        demand: describeDemand(roster, { demand: { kind: "fit" } }),
        cost: { constant: 0, terms: [] },
        missing: [],
        numbers: [],
      };
      expectSame({ ...plan, prices: [3, 6, 8.5, 11, 14, 30] }, table, rows, demand);
      expectSame({ ...plan, prices: [0.5, 0.9, 1.3] }, table, rows, demandAtMultiples(demand, base), "base");
    }
  });

  it("never rises with price, and its surplus is the area under it", () => {
    const prices = range(2, 22, 0.02);
    for (const { demand } of cases) {
      for (const row of rows) {
        const steps = pairs(prices.map((price) => demand.units(row, price)));
        expect(steps.every(([before, after]) => after <= before)).toBe(true);
        const area = sum(steps, ([before, after]) => 0.01 * (before + after));
        const [near, far] = [prices[0], prices.at(-1)].map((price) => demand.surplus(row, price));
        expect((near - far) / (area || 1)).toBeCloseTo(area ? 1 : 0, 3);
        expect(demand.surplus(row, 1e12) / (1 + near)).toBeCloseTo(0, 3);
      }
    }
  });
});
