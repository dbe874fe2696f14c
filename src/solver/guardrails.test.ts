import { sum } from "d3-array";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { curveDemand, demandAtMultiples } from "../model/demand.ts";
import { gapBetween } from "../model/distance.ts";
import { guarded, isAllowed, levelsWithin } from "../model/guardrails.ts";
import { buildMarket } from "../model/market.ts";
import { ledgersOf, outcomeFor } from "../model/outcome.ts";
import { offersTo } from "../model/policy.ts";
import { anyBusiness, anyGuardrails, anyMarket, businessProblem, problemFor, randomMarket } from "./market.fixtures.ts";
import { optimise } from "./optimise.ts";
import { OutOfReach } from "./optimum.ts";
import { problemOf } from "./problem.ts";
import { customersIn, expectClose, fullOptimum, highs, holds, solveLpFile } from "./solver.fixtures.ts";

const allowedTo = (market, i) => market.prices.filter((_, j) => isAllowed(market, i, j));
const linear = (c) => curveDemand("linear", { a: c.map(() => 1), b: [], c });

describe("the allowed prices", () => {
  it("include a price that equals its bound but for rounding, in money", async () => {
    const base = [100, 3];
    const market = await buildMarket(customersIn([0, 1]), demandAtMultiples(linear([900, 900]), base), [1, 1.1, 1.2], {
      cost: 0,
      base,
    });
    const bounded = guarded(market, levelsWithin(market, { min: [1.1 * 100, 0], max: [119.99, 3.3 - 1e-12] }), false);
    expect([allowedTo(bounded, 0), allowedTo(bounded, 1)]).toEqual([[1.1], [1, 1.1]]);
  });

  it("leave out decoys, which are judged against the best price within the bounds", async () => {
    // The first buys 0.5 at their best price of 5, and exactly a tenth of that at 9.5. The second buys 0.2 at 8.
    const market = await buildMarket(customersIn([0, 1]), linear([10, 10]), [5, 8, 9.5, 9.7, 9.9], { cost: 0 });
    const safe = guarded(market, levelsWithin(market, { min: [0, 6] }), true);
    expect([allowedTo(safe, 0), allowedTo(safe, 1)]).toEqual([
      [5, 8, 9.5],
      [8, 9.5, 9.7],
    ]);
  });
});

/** Checks the answer against the full program: its profit, or the smallest δ. Returns which it was. */
async function agreesWithFullProgram(problem, fairness) {
  const { market, comparison, rule, unit, noLottery, unconstrained: noRule } = problem;
  const found = await optimise(highs, problem).catch((error) => error);
  if (found instanceof OutOfReach) {
    const least = problem.delta - fullOptimum(problem, true);
    expect(least).toBeGreaterThan(problem.delta);
    expect(found.smallestDelta).toBeGreaterThanOrEqual(least * (1 - 1e-7));
    expect(found.smallestDelta).toBeLessThanOrEqual(least * 1.011);
    await optimise(highs, problemOf(market, noRule, { ...fairness, delta: found.smallestDelta }, comparison));
    return "outOfReach";
  }
  if (found.name === "Refusal" && noLottery) {
    expect(() => fullOptimum(problem, true)).toThrow(/infeasible/);
    return "impossible";
  }
  if (found instanceof Error) throw found;
  const slack = (noLottery ? 1e-4 : 3e-9) * Math.max(Math.abs(found.profit), Math.abs(noRule.profit));
  expect(Math.abs(found.profit - fullOptimum(problem))).toBeLessThanOrEqual(slack);
  expect(found.gap).toBeLessThanOrEqual(noLottery ? 1e-4 : 1e-9);
  const offers = Array.from(market.rows, (_, i) => offersTo(found.policy, i, market.prices.length));
  if (rule !== "single")
    expect(offers.every((own, i) => own.every(({ index }) => isAllowed(market, i, index)))).toBe(true);
  for (const pair of market.pooled?.order ?? []) {
    const [lower, higher] = pair.map((segment) => offers[market.pooled.segment.indexOf(segment)][0].index);
    expect(lower).toBeLessThanOrEqual(higher);
  }
  const ledgers = ledgersOf(market, found.policy, problem.excluded);
  expect(sum(ledgers, ({ sales }) => sales)).toBeGreaterThanOrEqual(noRule.floor * (1 - 1e-9));
  const sets = comparison.sets.map((set) => outcomeFor(ledgers, set));
  for (const { first, second, limit } of problem.limits)
    expect(gapBetween(rule, sets[first], sets[second], market.prices)).toBeLessThanOrEqual(limit + 1e-9 * unit);
  return "solved";
}

/** A mask can leave nobody a profit, which is refused before any solve. */
const guardedProblem = (...settings) =>
  businessProblem(...settings).catch((error) => {
    fc.pre(error.code !== "no-profit");
    throw error;
  });

describe("under random masks", () => {
  it("refinement equals the full program with every other setting, or the smallest δ does", async () => {
    const seen = { solved: 0, outOfReach: 0, impossible: 0 };
    await holds(200, anyMarket, anyBusiness, anyGuardrails, async (spec, business, guardrails) => {
      const { problem } = await guardedProblem(spec, business, guardrails);
      seen[await agreesWithFullProgram(problem, business)]++;
    });
    expect(seen.solved).toBeGreaterThan(80);
    expect(seen.outOfReach).toBeGreaterThan(20);
  });

  it("the no-rule policy is the optimum of the program with only the mask and the floor", () =>
    holds(50, anyMarket, anyBusiness, anyGuardrails, async (spec, business, guardrails) => {
      const { problem } = await guardedProblem(
        spec,
        { ...business, noLottery: false },
        { ...guardrails, ordered: false },
      );
      const { profit, typicalProfit } = problem.unconstrained;
      expect(Math.abs(profit - fullOptimum({ ...problem, limits: [] }))).toBeLessThan(
        1e-9 * typicalProfit * sum(problem.market.weight),
      );
    }));

  it("one price per group, and excluding non-buyers, equal the full program", async () => {
    const seen = { solved: 0, outOfReach: 0 };
    const fairnesses = fc.record({
      rule: fc.constantFrom("single", "single", "tvd", "emd"),
      delta: fc.constantFrom(0, 0.2, 0.6),
      absolute: fc.boolean(),
      exclude: fc.constant(true),
    });
    await holds(80, anyMarket, fairnesses, fc.boolean(), async (spec, fairness, noDecoys) => {
      const market = await randomMarket({ ...spec, cost: 0, model: "linear" });
      const top = market.prices.length - 1;
      // Each group has a price in common, which need not be another group's.
      const common = market.group.map((u) => (spec.seed >> (2 * u)) % (top + 1));
      const levels = {
        from: common.map((j, i) => Math.max(0, j - 1 - (i % 3))),
        to: common.map((j, i) => Math.min(top, j + (i % 7)) + 1),
      };
      const problem = problemFor(guarded(market, levels, noDecoys), fairness);
      seen[await agreesWithFullProgram(problem, { ...fairness, exclude: problem.excluded !== undefined })]++;
    });
    expect(Math.min(seen.solved, seen.outOfReach)).toBeGreaterThan(5);
  });

  it("the LP file solves to the same optimum", () =>
    holds(30, anyMarket, anyBusiness, anyGuardrails, async (spec, business, guardrails) => {
      const { problem } = await guardedProblem({ ...spec, weighted: false }, business, guardrails);
      const { Status, ObjectiveValue } = solveLpFile(problem);
      const found = await optimise(highs, problem).catch((error) => error);
      if (found.name === "Refusal") expect(Status).toBe("Infeasible");
      else expectClose(ObjectiveValue, found.profit, problem.noLottery ? 1e-4 : 1e-6);
    }));

  it("a program large enough to start from a rough optimum equals the full program", async () => {
    const market = await randomMarket({ seed: 3, customers: 120, groups: 10, prices: 34, model: "logistic" });
    const levels = {
      from: new Uint8Array(120).map((_, i) => (i * 7) % 11),
      to: new Uint8Array(120).map((_, i) => 34 - ((i * 5) % 27) + ((i * 5) % 27 > 20 ? 7 : 0)),
    };
    const fairness = { rule: "tvd", delta: 0.4, absolute: false };
    expect(await agreesWithFullProgram(problemFor(guarded(market, levels, true), fairness), fairness)).toBe("solved");
  });
});
