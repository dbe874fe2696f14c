import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { curveDemand, valuationDemand } from "../model/demand.ts";
import { gapBetween } from "../model/distance.ts";
import { buildMarket } from "../model/market.ts";
import { ledgersOf, outcomeOf } from "../model/outcome.ts";
import { offeredByAtom, offersTo } from "../model/policy.ts";
import { evenPrices } from "../model/priceList.ts";
import { lpText } from "./full/lpText.ts";
import { anyFairness, anyMarket, problemFor, randomMarket } from "./market.fixtures.ts";
import { optimise } from "./optimise.ts";
import { customersIn, expectClose, fullOptimum, highs, holds, solveLpFile } from "./solver.fixtures.ts";

const solve = (market, fairness) => optimise(highs, problemFor(market, fairness));

describe("by hand", () => {
  // Profit is p(1 − p/2) for A and p(1 − p/4) for B: (0.5, 0) and (0.75, 1) at prices 1 and 2.
  const two = () =>
    buildMarket(customersIn([0, 1]), curveDemand("linear", { a: [1, 1], b: [0, 0], c: [2, 4] }), [1, 2], { cost: 0 });

  it.each([
    ["tvd", 1, 1.5],
    ["tvd", 0.4, 1.35],
    ["emd", 0.4, 1.35],
    ["mean", 0, 1.25],
    ["single", 0.4, 1.25],
    ["single", 1, 1.5],
  ])("two customers under %s at δ = %d earn %d", async (rule, delta, profit) => {
    expect((await solve(await two(), { rule, delta })).profit).toBeCloseTo(profit, 10);
  });

  it("splits the customer who is cheaper to move, and the duals make them indifferent", async () => {
    const { policy, adjustments } = await solve(await two(), { delta: 0.4 });
    expect(offersTo(policy, 1, 2)[0].chance).toBeCloseTo(0.6, 10);
    expect(0.75 + adjustments[1].price[0]).toBeCloseTo(1 + adjustments[1].price[1], 10);
  });

  it("pads with a priced-out customer at the nearest price that serves, and moves nobody else", async () => {
    // A: one who never buys, and one at 3. B: two at 3. TVD 0.5 must halve, which the non-buyer can do for free.
    const market = await buildMarket(customersIn([0, 0, 1, 1]), valuationDemand([0, 3, 3, 3]), [1, 2, 3, 4], {
      cost: 0,
    });
    const { policy, profit, tied } = await solve(market, { delta: 0.5 });
    expect([profit, tied]).toEqual([9, true]);
    expect(offersTo(policy, 0, 4)).toEqual([
      { index: 0, chance: expect.closeTo(0.5) },
      { index: 2, chance: expect.closeTo(0.5) },
    ]);
  });

  it("refuses a market with no profit, and a group that exclusion empties", async () => {
    const market = (values) => buildMarket(customersIn([0, 1]), valuationDemand(values), [1, 2], { cost: 0 });
    await expect(async () => solve(await market([0, 0]))).rejects.toThrow(/No customer yields a profit/);
    await expect(async () => solve(await market([2, 0]), { exclude: true })).rejects.toThrow(/“B” is priced out/);
  });
});

describe("on random markets", () => {
  it("refinement equals the full program, between every round's profit and bound, within every limit", () =>
    holds(400, anyMarket, anyFairness, async (spec, fairness) => {
      const problem = problemFor(await randomMarket(spec), fairness);
      const { market, rule } = problem;
      const { profit, gap, rounds, policy } = await optimise(highs, problem);
      const full = fullOptimum(problem);
      expectClose(profit, full, 2e-9);
      expect(gap).toBeLessThanOrEqual(1e-9);
      for (const round of rounds) {
        expect(round.bound).toBeGreaterThanOrEqual(full - 1e-10 * Math.abs(full));
        expect(round.profit).toBeLessThanOrEqual(full + 1e-10 * Math.abs(full));
      }
      const outcome = outcomeOf(market, ledgersOf(market, policy, problem.excluded));
      const shares = outcome.groups.map((group) => group.shares);
      expectClose(outcome.profit, profit, 1e-12);
      for (const { first, second, limit } of problem.limits) {
        expect(
          gapBetween(rule, { shares: shares[first] }, { shares: shares[second] }, market.prices),
        ).toBeLessThanOrEqual(limit + 1e-9);
      }
    }));

  it("profit never falls as δ rises, and is concave in it under the three linear rules", () =>
    holds(60, anyMarket, anyFairness, async (spec, fairness) => {
      const market = await randomMarket(spec);
      const profits = [];
      for (const delta of [0, 0.2, 0.4, 0.6, 0.8, 1, 1.2])
        profits.push((await solve(market, { ...fairness, delta })).profit);
      const slack = 3e-9 * Math.abs(profits.at(-1));
      const rises = profits.slice(1).map((profit, t) => profit - profits[t]);
      for (const [t, rise] of rises.entries()) {
        expect(rise).toBeGreaterThanOrEqual(-slack);
        if (t > 0 && fairness.rule !== "single") expect(rise).toBeLessThanOrEqual(rises[t - 1] + slack);
      }
    }));

  it("row order and the money unit change neither profit nor limits", () =>
    holds(100, anyMarket, anyFairness, fc.constantFrom(2 ** -17, 2 ** 23), async (spec, chosen, unit) => {
      const fairness = { ...chosen, absolute: false };
      const plain = problemFor(await randomMarket(spec), fairness);
      const other = problemFor(await randomMarket(spec, { unit, reversed: true }), fairness);
      expectClose((await optimise(highs, other)).profit / unit, (await optimise(highs, plain)).profit, 2e-9);
      plain.limits.forEach(({ limit }, pair) =>
        expect(other.limits[pair].limit / (fairness.rule === "tvd" ? 1 : unit)).toBeCloseTo(limit, 10),
      );
    }));

  it("the LP file solves to the same optimum", () =>
    holds(40, anyMarket, anyFairness, async (spec, fairness) => {
      const problem = problemFor(await randomMarket(spec), fairness);
      const { Status, ObjectiveValue } = solveLpFile(problem);
      expect(Status).toBe("Optimal");
      expectClose(ObjectiveValue, (await optimise(highs, problem)).profit, 1e-7);
    }));

  it.each([1e-9, 1e-4, 1e7, 1e18])("the LP file does so with amounts of %d too", async (unit) => {
    const market = await randomMarket(
      { seed: 5, customers: 60, groups: 3, prices: 6, model: "linear", weighted: true },
      { unit },
    );
    for (const rule of ["tvd", "emd", "single"]) {
      const problem = problemFor(market, { rule, delta: 0.3 });
      expectClose(solveLpFile(problem).ObjectiveValue, (await optimise(highs, problem)).profit, 1e-7);
    }
  });

  it("the LP file keeps ordinary amounts in money", async () => {
    const market = await randomMarket({ seed: 5, customers: 6, groups: 2, prices: 3, model: "linear" }, { unit: 500 });
    expect(lpText(problemFor(market))[0]).toMatch(/is total profit\.\n/);
  });
});

describe("at scale", () => {
  it.each(["logistic", "linear", "valuation"])(
    "starting from a sample, %s demand gives what weighted rows give",
    async (model) => {
      const small = await randomMarket({ seed: 3, customers: 601, groups: 3, prices: 8, model });
      const copies = 100;
      const rows = Int32Array.from({ length: 601 * copies }, (_, i) => i % 601);
      const customers = {
        groupNames: small.groupNames,
        rows,
        group: Uint8Array.from(rows, (row) => small.group[row]),
        weight: new Float64Array(rows.length).fill(1),
      };
      const large = await solve(await buildMarket(customers, small.demand, small.prices, { cost: 0 }), { delta: 0.2 });
      expectClose(large.profit, copies * fullOptimum(problemFor(small, { delta: 0.2 })), 2e-9);
    },
  );

  it("frees its model when cancelled, so that memory does not grow", async () => {
    const market = await randomMarket({ seed: 5, customers: 2000, groups: 4, prices: 20, model: "logistic" });
    const cancelled = () =>
      expect(
        optimise(highs, problemFor(market), ({ gap }) =>
          gap === undefined ? undefined : Promise.reject(new Error("stop")),
        ),
      ).rejects.toThrow("stop");
    await cancelled();
    const before = highs.memoryBytes;
    for (let t = 0; t < 150; t++) await cancelled();
    expect(highs.memoryBytes).toBe(before);
  });

  it("chooses among ties whatever the order of the rows", async () => {
    const valuations = Array.from({ length: 400 }, (_, i) => 0.5 + ((i * 37) % 101) / 40 + (i % 2) * 0.6);
    const group = valuations.map((_, i) => i % 2);
    for (const delta of [0, 0.3, 0.7]) {
      const [forward, backward] = await Promise.all(
        [(items) => items, (items) => items.toReversed()].map(async (order) => {
          const market = await buildMarket(
            customersIn(order(group)),
            valuationDemand(order(valuations)),
            evenPrices(1, 3, 11),
            { cost: 0 },
          );
          return offeredByAtom(market, (await solve(market, { delta })).policy).map((row) => [...row]);
        }),
      );
      expect(backward).toEqual(forward.map((row) => row.map((weight) => expect.closeTo(weight, 6))));
    }
  });
});
