import { randomLcg } from "d3-random";
import fc from "fast-check";
import { curveDemand, valuationDemand } from "../model/demand.ts";
import { buildMarket } from "../model/market.ts";
import { unconstrained } from "../model/unconstrained.ts";
import { problemOf } from "./problem.ts";

export const anyMarket = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  customers: fc.integer({ min: 6, max: 90 }),
  groups: fc.integer({ min: 2, max: 5 }),
  prices: fc.integer({ min: 2, max: 9 }),
  model: fc.constantFrom("linear", "exponential", "logistic", "loglog", "valuation"),
  weighted: fc.boolean(),
  coarse: fc.boolean(),
  cost: fc.constantFrom(0, 0, 0.4, 1.3),
});

export const anyFairness = fc.record({
  rule: fc.constantFrom("tvd", "emd", "mean", "single"),
  delta: fc.constantFrom(0, 0.01, 0.1, 0.3, 0.5, 0.9),
  absolute: fc.boolean(),
  pricedOut: fc.constantFrom("count", "exclude"),
});

/** Uneven prices, with some customers priced out under linear demand. `coarse` makes many customers identical. */
export async function randomMarket(
  { seed, customers, groups, prices, model, weighted = false, coarse = false, cost = 0 },
  { unit = 1, reversed = false } = {},
) {
  const lcg = randomLcg(Math.imul(seed, 2654435761) >>> 0);
  const random = coarse ? () => Math.round(lcg() * 3) / 3 : lcg;
  const people = Array.from({ length: customers }, (_, i) => {
    const s = (i % groups) / (groups - 1);
    const reach = i < groups ? 4 : 0.6 + 3 * random() + 1.5 * s;
    const c = model === "exponential" || model === "logistic" ? 2 / (reach * unit) : reach * unit;
    return {
      group: i % groups,
      weight: weighted ? 10 ** (3 * lcg() - 1) : 1,
      a: 0.5 + random(),
      b: 1.5 + 3 * random(),
      c,
    };
  });
  if (reversed) people.reverse();
  const column = (key) => Float64Array.from(people, (person) => person[key]);
  const list = Array.from(
    { length: prices },
    (_, j) => (1 + (2 * (j + (coarse ? 0 : 0.6 * lcg()))) / (prices - 1)) * unit,
  );
  const demand =
    model === "valuation"
      ? valuationDemand(column("c"))
      : curveDemand(model, { a: column("a"), b: column("b"), c: column("c") });
  const names = Array.from({ length: groups }, (_, u) => `group ${u}`);
  const rows = Int32Array.from(people.keys());
  return buildMarket(
    { groupNames: names, rows, group: Uint8Array.from(column("group")), weight: column("weight") },
    demand,
    list,
    cost * unit,
  );
}

export const problemFor = (market, fairness) =>
  problemOf(market, unconstrained(market), {
    rule: "tvd",
    delta: 0.5,
    absolute: false,
    pricedOut: "count",
    ...fairness,
  });
