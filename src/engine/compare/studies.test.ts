import { maxIndex, sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { RULES } from "../../model/distance.ts";
import { DEFAULT_SCENARIO, EXAMPLES } from "../../scenario/examples.ts";
import { querying, withFile } from "../engine.fixtures.ts";

const query = querying();
const resultAt = async (scenario, changes) => (await query("snapshot", { ...scenario, ...changes })).result;

it("a scenario gives the same numbers however it was reached", async () => {
  const { scenario } = EXAMPLES.figure1Printed;
  await query("ruleCurves", scenario);
  await query("priceStudy", scenario);
  expect(await resultAt(scenario, { delta: 0.35 })).toEqual(
    (await querying()("snapshot", { ...scenario, delta: 0.35 })).result,
  );
});

it("moving δ neither reads, fits nor rebuilds the market", async () => {
  const stagesOf = async (changes) => {
    const stages = new Set();
    await query(
      "snapshot",
      { ...EXAMPLES.shop.scenario, ...changes },
      { checkpoint: ({ stage }) => void stages.add(stage) },
    );
    return [...stages];
  };
  expect(await stagesOf({})).toEqual(["preparing", "fitting", "solving"]);
  expect(await stagesOf({ delta: 0.123 })).toEqual(["solving"]);
  expect(await stagesOf({ cost: 0.1 })).toEqual(["preparing", "solving"]);
});

it("a curve streams its points", async () => {
  const sizes = [];
  await query("curve", DEFAULT_SCENARIO, { partial: ({ points }) => sizes.push(points.length) });
  expect(sizes).toEqual(Array.from({ length: 21 }, (_, t) => t + 1));
});

it.each([false, true])("the single-price curve has its exact steps (absolute: %s)", async (absolute) => {
  const scenario = { ...EXAMPLES.crossed.scenario, rule: "single", absolute };
  const { points } = await query("curve", scenario);
  expect(points.length).toBeGreaterThan(2);
  for (let delta = 0; delta <= 1; delta += 0.0137) {
    expect((await resultAt(scenario, { delta })).profit).toBe(points.findLast((point) => point.delta <= delta).profit);
  }
  for (const point of points) expect((await resultAt(scenario, { delta: point.delta })).profit).toBe(point.profit);
});

describe("the budget search", () => {
  it.each(RULES)("under %s is within its budget, and a slightly smaller δ is not", async (rule) => {
    const { fairest, unconstrainedProfit } = await query("budgetSearch", { scenario: DEFAULT_SCENARIO, budget: 0.025 });
    expect(fairest[rule].profit).toBeGreaterThanOrEqual(0.975 * unconstrainedProfit);
    expect((await resultAt(DEFAULT_SCENARIO, { rule, delta: fairest[rule].delta - 0.001 })).profit).toBeLessThan(
      0.975 * unconstrainedProfit,
    );
  });

  it("finds nothing where a single price always costs more, and parity where it is free", async () => {
    const { fairest } = await query("budgetSearch", { scenario: EXAMPLES.figure1Printed.scenario, budget: 0 });
    expect(fairest).toMatchObject({ single: null, tvd: { delta: 0 } });
  });
});

it("rules are compared at the relative δ that matches an absolute limit", async () => {
  const { delta, results } = await query("compare", { ...DEFAULT_SCENARIO, absolute: true, delta: 0.2 });
  expect(results.tvd.distances.tvd).toBeCloseTo(0.2, 3);
  expect(results.emd.delta).toBe(delta);
});

describe("explaining a price", () => {
  it.each(["tvd", "emd", "mean"])(
    "under %s, each customer's price has the best profit plus centred adjustment",
    async (rule) => {
      for (let customer = 0; customer < 2000; customer += 37) {
        const { profit, adjustment, prices, offers } = await query("explain", {
          scenario: { ...DEFAULT_SCENARIO, rule },
          customer,
        });
        const adjusted = profit.map((value, j) => value + adjustment[j]);
        expect(sum(adjustment)).toBeCloseTo(0, 10);
        for (const { price } of offers)
          expect(adjusted[prices.indexOf(price)]).toBeCloseTo(adjusted[maxIndex(adjusted)], 5);
      }
    },
  );

  it("starts on a customer who was moved, and has no adjustment under a single price", async () => {
    const { offers, unconstrained } = await query("explain", { scenario: DEFAULT_SCENARIO });
    expect(offers).not.toEqual(unconstrained);
    expect((await query("explain", { scenario: { ...DEFAULT_SCENARIO, rule: "single" } })).adjustment).toBeUndefined();
  });

  it("marks as binding only the pairs that are held at their limit", async () => {
    const { pairs } = await resultAt(EXAMPLES.crossed.scenario, { absolute: true, delta: 0.5 });
    expect(new Set(pairs.map(({ binds }) => binds)).size).toBe(2);
    for (const { binds, distance } of pairs) expect(binds).toBe(distance > 0.4999999);
  });
});

describe("like for like", () => {
  const prices = { kind: "list", values: [1, 2, 3, 4] };
  // The best price is c / 2: x for A and x + 1 for B.
  const rows = [1, 2, 3].flatMap((x) => [
    { group: "A", x, a: 1, c: 2 * x },
    { group: "B", x, a: 1, c: 2 * x + 2 },
  ]);

  it("evaluates the formula for the other group", async () => {
    const { scenario, query } = withFile(rows, {
      prices,
      delta: 1,
      demand: { kind: "formula", model: "linear", a: "1", c: "2*x + 2*[group=B]" },
    });
    expect(await query("likeForLike", scenario)).toMatchObject({
      method: "model",
      pairs: 6,
      unconstrained: { typical: 1, largest: 1 },
      ruled: { typical: 1 },
    });
  });

  it("finds twins in the data where demand is given customer by customer", async () => {
    const { scenario, query } = withFile(rows, { prices, delta: 0, rule: "single" });
    expect(await query("likeForLike", scenario)).toMatchObject({
      method: "data",
      columns: ["x"],
      pairs: 3,
      unconstrained: { largest: 1 },
      ruled: { largest: 0 },
    });
  });

  it("says nothing where neither can", async () => {
    const { scenario, query } = withFile(
      rows.map(({ group, a, c }) => ({ group, a, c })),
      { prices },
    );
    expect(await query("likeForLike", scenario)).toBeNull();
  });
});
