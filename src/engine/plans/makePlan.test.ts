import { range } from "d3-array";
import { describe, expect, test } from "vitest";
import { isAllowed } from "../../model/guardrails.ts";
import { ledgersOf } from "../../model/outcome.ts";
import { printPlan } from "../../plan/load.ts";
import { lotteryAt, offersOf } from "../../plan/offers.ts";
import { createScenario } from "../index.ts";
import { assess, measureLedgers } from "../result.ts";
import { customers, DEMANDS, guardedCase, planned, randomCase } from "./plans.fixtures.ts";

/** What the engine itself makes of the plan's offers to the customers that it was made for. */
async function outcomeOnOwnFile({ plan, solved: { pricing, problem } }) {
  const { market } = pricing.markets;
  const offers = await offersOf(plan, pricing.roster.selection.table);
  const lotteries = Array.from(market.rows, (row) => {
    expect(offers.selection.reason(row)).toBe("");
    const chances = new Float64Array(plan.prices.length);
    for (const [place, chance] of lotteryAt(plan, offers, row)) chances[place] = chance;
    return chances;
  });
  const placeOf = (i) => pricing.pool?.placeOf[i] ?? i;
  const isBarred = (chances, i) => chances.some((chance, j) => chance > 0 && !isAllowed(pricing.market, placeOf(i), j));
  if (problem.rule !== "single") expect(lotteries.filter(isBarred)).toEqual([]);
  const policy = { choice: market.rows.map((_, i) => plan.prices.length + i), lotteries };
  return assess(problem, measureLedgers(pricing, ledgersOf(market, policy, problem.excluded)), true);
}

describe.each([
  ["continuous features", (seed) => randomCase(seed, false)],
  ["a few kinds of customer", (seed) => randomCase(seed, true)],
  ["guardrails", guardedCase],
])("with %s, a plan earns the optimum's profit on its own file and meets its limits", (_, caseOf) => {
  test.each(range(28).map((seed) => ({ seed, ...caseOf(seed) })))("$seed: $name", async (given) => {
    const made = await planned(given);
    const { optimum, problem } = made.solved;
    const { profit, sales, pairs } = await outcomeOnOwnFile(made);
    expect(Math.abs(profit / optimum.profit - 1)).toBeLessThan(1e-6);
    expect(sales).toBeGreaterThanOrEqual(problem.unconstrained.floor * (1 - 1e-6));
    for (const { distance, limit } of pairs) expect(distance).toBeLessThanOrEqual(limit + 1e-6 * problem.unit);
  });
});

test("a plan holds no customer's row, and does not grow with the file", async () => {
  for (const demand of [DEMANDS.valuations, DEMANDS["a logistic fit"]]) {
    const texts = [];
    for (const rows of [customers(400, 1), customers(4000, 1)]) {
      const text = printPlan((await planned({ rows, changes: { demand } })).plan);
      const values = new Set(text.match(/[\w.-]+/g));
      const telling = rows.flatMap(({ id, x, worth }) => [id, `${x}`, `${worth}`]).filter(({ length }) => length > 3);
      expect(telling.filter((value) => values.has(value))).toEqual([]);
      texts.push(text);
    }
    expect(texts[1].length).toBeLessThan(1.5 * texts[0].length);
  }
});

test("a plan takes an absolute limit, simulated customers and a fit to discounts", async () => {
  const rows = customers(600, 2).map((row) => ({ ...row, off: 14 - row.price }));
  const discounts = { ...DEMANDS["a logistic fit"], price: "off", discount: true };
  for (const changes of [
    { demand: DEMANDS.valuations, absolute: true, delta: 0.1 },
    { ...createScenario(), delta: 0.2 },
    { demand: discounts, basePrice: "1", cost: 0.87, prices: { kind: "observed" } },
  ]) {
    const made = await planned({ rows, changes });
    expect(made.solved.optimum.constrained).toBe(true);
    const { profit, pairs } = await outcomeOnOwnFile(made);
    expect(profit / made.solved.optimum.profit).toBeCloseTo(1, 6);
    expect(pairs[0].distance).toBeCloseTo(pairs[0].limit, 6);
  }
});
