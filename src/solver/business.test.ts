import { sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { curveDemand, demandAtMultiples, valuationDemand } from "../model/demand.ts";
import { gapBetween } from "../model/distance.ts";
import { buildMarket } from "../model/market.ts";
import { ledgersOf, outcomeFor, outcomeOf } from "../model/outcome.ts";
import { offersTo } from "../model/policy.ts";
import { poolBySegment, unpooled } from "../model/pool.ts";
import { quantityOf } from "../model/quantity.ts";
import { unconstrained } from "../model/unconstrained.ts";
import { anyBusiness, anyMarket, businessProblem, problemFor, randomMarket } from "./market.fixtures.ts";
import { optimise } from "./optimise.ts";
import { OutOfReach } from "./optimum.ts";
import { problemOf } from "./problem.ts";
import { customersIn, expectClose, fullOptimum, highs, holds, solveLpFile } from "./solver.fixtures.ts";

const linear = (a, c, prices, cost = 0) =>
  buildMarket(customersIn(c.map((_, i) => i % 2)), curveDemand("linear", { a, b: [], c }), prices, { cost });

describe("by hand", () => {
  // At prices 1 and 2 each of the first two sells (0.75, 0.5) and earns (0.75, 1); the third (0.8, 0.6) and (0.8, 1.2).
  const three = () => linear([1, 1, 1], [4, 4, 5], [1, 2]);

  it("a floor gives all whose best price changes at μ the same chance of their lower price", async () => {
    const { policy, saleWorth, profit } = unconstrained(await three(), 1.7);
    expect([saleWorth, profit]).toEqual([expect.closeTo(1), expect.closeTo(3.1)]);
    expect([0, 1, 2].map((i) => offersTo(policy, i, 2).at(-1).chance)).toEqual(
      [0.8, 0.8, 1].map((chance) => expect.closeTo(chance)),
    );
  });

  it("a floor that is met already changes nothing, and one out of reach names the most that can be sold", async () => {
    const market = await three();
    expect(unconstrained(market, 1.6)).toMatchObject({ saleWorth: 0, profit: 3.2 });
    expect(unconstrained(market, 2.3).profit).toBeCloseTo(2.3);
    expect(() => unconstrained(market, 2.31)).toThrow(/sales floor of 2.31 .* sell is 2.3\./);
  });

  it("someone willing to pay 110 buys at 1.1 times 100", () => {
    expect(demandAtMultiples(valuationDemand([110]), [100]).units(0, 1.1)).toBe(1);
  });

  it("equal take-up out of reach names the smallest δ, which can then be met", async () => {
    // With no rule take-up is 0.5 and 5; at best it is 0.75 and 2.5, so 1.75 of the gap of 4.5 stays.
    const market = await linear([1, 10], [4, 4], [1, 2, 3]);
    await expect(optimise(highs, problemFor(market, { rule: "sales", delta: 0 }))).rejects.toMatchObject({
      smallestDelta: 0.389,
    });
    expect((await optimise(highs, problemFor(market, { rule: "sales", delta: 0.389 }))).profit).toBeCloseTo(8.2505, 3);
  });

  it("claims no tie where the optimum is unique", async () => {
    const market = await buildMarket(customersIn([0, 1]), valuationDemand([1, 3]), [1, 3], { cost: 0 });
    expect(await optimise(highs, problemFor(market, { delta: 0 }))).toMatchObject({ profit: 3, tied: false });
  });
});

describe("on random mixes of every setting", () => {
  it("the answer equals the full program's and meets every limit, or the smallest δ does", async () => {
    const seen = { solved: 0, outOfReach: 0 };
    await holds(350, anyMarket, anyBusiness, async (spec, business) => {
      const { problem, customers, pool } = await businessProblem(spec, business);
      const { market, comparison, rule, unit, noLottery, unconstrained: noRule } = problem;
      const found = await optimise(highs, problem).catch((error) => error);
      if (found instanceof OutOfReach) {
        seen.outOfReach++;
        const least = problem.delta - fullOptimum(problem, true);
        expect(least).toBeGreaterThan(problem.delta);
        expect(found.smallestDelta).toBeGreaterThanOrEqual(least * (1 - 1e-7));
        expect(found.smallestDelta).toBeLessThanOrEqual(least * 1.011);
        await optimise(highs, problemOf(market, noRule, { ...business, delta: found.smallestDelta }, comparison));
        return;
      }
      if (found.name === "Refusal" && noLottery)
        return void expect(() => fullOptimum(problem, true)).toThrow(/infeasible/);
      if (found instanceof Error) throw found;
      seen.solved++;
      const slack = (noLottery ? 1e-4 : 3e-9) * Math.max(Math.abs(found.profit), Math.abs(noRule.profit));
      expect(Math.abs(found.profit - fullOptimum(problem))).toBeLessThanOrEqual(slack);
      // The policy is judged on the customers themselves, not on their averages by segment.
      const ledgers = ledgersOf(customers, pool ? unpooled(pool, found.policy) : found.policy);
      const outcome = outcomeOf(customers, ledgers);
      expect(Math.abs(outcome.profit - found.profit)).toBeLessThanOrEqual(
        1e-10 * noRule.typicalProfit * sum(customers.weight),
      );
      expect(outcome.sales).toBeGreaterThanOrEqual(noRule.floor * (1 - 1e-9));
      const sets = comparison.sets.map((set) => outcomeFor(ledgers, set));
      for (const { first, second, limit } of problem.limits)
        expect(gapBetween(rule, sets[first], sets[second], market.prices)).toBeLessThanOrEqual(limit + 1e-9 * unit);
      if (noLottery) expect(found.policy.lotteries).toEqual([]);
    });
    expect(seen.solved).toBeGreaterThan(200);
    expect(seen.outOfReach).toBeGreaterThan(10);
  });

  it("the no-rule policy is the optimum of the program with only the floor", () =>
    holds(100, anyMarket, anyBusiness, async (spec, business) => {
      const { problem } = await businessProblem(spec, { ...business, noLottery: false });
      const { profit, typicalProfit } = problem.unconstrained;
      expect(Math.abs(profit - fullOptimum({ ...problem, limits: [] }))).toBeLessThan(
        1e-9 * typicalProfit * sum(problem.market.weight),
      );
    }));

  it("the LP file solves to the same optimum", () =>
    holds(40, anyMarket, anyBusiness, async (spec, business) => {
      const { problem } = await businessProblem({ ...spec, weighted: false }, business);
      const { Status, ObjectiveValue } = solveLpFile(problem);
      const found = await optimise(highs, problem).catch((error) => error);
      expect(Status).toBe(found.name === "Refusal" ? "Infeasible" : "Optimal");
      if (Status === "Optimal") expectClose(ObjectiveValue, found.profit, problem.noLottery ? 1e-4 : 1e-6);
    }));
});

describe("at scale", () => {
  it.each(["tvd", "sales", "surplus"])(
    "starting from a sample, %s with a floor gives what weighted rows give",
    async (rule) => {
      const small = await randomMarket({ seed: 3, customers: 601, groups: 3, prices: 8, model: "logistic", cost: 0.4 });
      const rows = Int32Array.from({ length: 601 * 100 }, (_, i) => i % 601);
      const customers = {
        groupNames: small.groupNames,
        rows,
        group: Uint8Array.from(rows, (row) => small.group[row]),
        weight: new Float64Array(rows.length).fill(1),
      };
      const large = await buildMarket(customers, small.demand, small.prices, { cost: 0.4 });
      const [full, refined] = [small, large].map((market) =>
        problemOf(market, unconstrained(market, 0.85 * quantityOf(market, "sales").totals[0]), {
          rule,
          delta: 0.6,
          absolute: false,
        }),
      );
      expect(full.unconstrained.saleWorth).toBeGreaterThan(0);
      expectClose(refined.unconstrained.saleWorth, full.unconstrained.saleWorth, 1e-9);
      expectClose((await optimise(highs, refined)).profit, 100 * fullOptimum(full), 2e-9);
    },
  );

  it("the integer program stops when its checkpoint throws", async () => {
    const customers = await randomMarket({
      seed: 9,
      customers: 900,
      groups: 3,
      prices: 9,
      model: "linear",
      weighted: true,
    });
    const { market } = poolBySegment(
      customers,
      Int32Array.from(customers.group, (u, i) => (u * 20 + ((i * 7) % 41)) % 80),
      80,
    );
    let calls = 0;
    const stopSoon = () => {
      if (++calls === 3) throw new Error("stop");
    };
    await expect(optimise(highs, problemFor(market, { delta: 0.05, noLottery: true }), stopSoon)).rejects.toThrow(
      "stop",
    );
    expect(calls).toBe(3);
  });
});
