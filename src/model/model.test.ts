import { randomLcg } from "d3-random";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { brief, money, percent, signedPercent } from "../support/format.ts";
import { bestPrice } from "./bestPrice.ts";
import { predictedDemand, valuationDemand } from "./demand.ts";
import { DEMAND_MODELS } from "./demandModels.ts";
import { gapBetween, totalVariation } from "./distance.ts";
import { drawPrices } from "./draw.ts";
import { checkMarketSize } from "./market.ts";
import { gini } from "./outcome.ts";
import { normalised, offeredByAtom } from "./policy.ts";
import { evenPrices, listedPrices } from "./priceList.ts";

/** Simpson's rule for the area under `units` from `price` on, in ln p so that slow tails are covered. */
function areaAbove(units, price) {
  const [steps, span] = [400_000, 40];
  let total = 0;
  for (let t = 0; t <= steps; t++) {
    const p = price * Math.exp((span * t) / steps);
    total += (t === 0 || t === steps ? 1 : t % 2 ? 4 : 2) * units(p) * p;
  }
  return (total * span) / steps / 3;
}

describe("demand", () => {
  it.each([
    ["linear", 2, 0, 4, 1, 1.5],
    ["exponential", 3, 0, Math.LN2, 2, 0.75],
    ["logistic", 2, 12, Math.LN2, 2, 1.5],
    ["loglog", 8, 2, 1, 2, 2],
    ["loglog", 8, 2, 3, 2, 8],
  ])("%s with a=%d, b=%d, c=%d at price %d sells %d", (model, a, b, c, price, units) => {
    expect(DEMAND_MODELS[model].units(a, b, c, price)).toBeCloseTo(units, 12);
  });

  it.each(Object.keys(DEMAND_MODELS))("%s surplus is the area under the curve above the price", (model) => {
    const { units, surplus } = DEMAND_MODELS[model];
    for (const price of [0.4, 1.7, 2.9]) {
      expect(surplus(1.5, 2.5, 1.9, price)).toBeCloseTo(
        areaAbove((p) => units(1.5, 2.5, 1.9, p), price),
        6,
      );
    }
  });

  it("is nothing where a ≤ 0, or c ≤ 0 in the linear and log-log models", () => {
    for (const { units, surplus } of Object.values(DEMAND_MODELS))
      expect([units(-1, 2, 3, 1), surplus(-1, 2, 3, 1)]).toEqual([0, 0]);
    for (const { units, surplus } of [DEMAND_MODELS.linear, DEMAND_MODELS.loglog])
      expect([units(1, 2, -3, 1), surplus(1, 2, -3, 1)]).toEqual([0, 0]);
  });

  it("has a person who will pay 1.6 buy at the generated price 1.6", () => {
    const demand = valuationDemand(Float64Array.of(1.6));
    expect(evenPrices(1, 3, 11).map((price) => demand.units(0, price))).toEqual([1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0]);
    expect(demand.surplus(0, 1)).toBeCloseTo(0.6);
  });

  it("takes predicted surplus by trapezoids up to the top price", () => {
    const demand = predictedDemand([1, 2, 4], [Float64Array.of(5), Float64Array.of(3), Float64Array.of(1)]);
    expect([1, 2, 4].map((price) => demand.surplus(0, price))).toEqual([8, 4, 0]);
  });
});

describe("distances and the Gini index", () => {
  it("measure an uneven list by hand", () => {
    const between = (rule) => gapBetween(rule, { shares: [0.5, 0, 0.5] }, { shares: [0, 1, 0] }, [1, 2, 5]);
    expect([between("tvd"), between("emd"), between("mean")]).toEqual([1, 2, 1]);
  });

  it("add 1 for each price that only one of two groups gets, however small its share", () => {
    expect(
      gini([
        [1, 0, 0],
        [0, 1, 0],
      ]),
    ).toBe(2);
    expect(
      gini([
        [1 - 1e-6, 1e-6],
        [1, 0],
      ]),
    ).toBeCloseTo(1, 5);
    expect(
      gini([
        [1, 1e-10],
        [1, 0],
      ]),
    ).toBe(0);
  });
});

describe("price lists", () => {
  it("give a tie within 10⁻¹² to the lower price", () => {
    expect(bestPrice(Float64Array.of(1, 2, 2 + 1e-12), 0, 3)).toBe(1);
    expect(bestPrice(Float64Array.of(1, 2, 2 + 1e-10), 0, 3)).toBe(2);
  });

  it("are sorted, and refused when they repeat, are not positive or pass a limit", () => {
    expect(listedPrices([3, 1, 2])).toEqual([1, 2, 3]);
    expect(() => listedPrices([1, 1])).toThrow(/twice/);
    expect(() => listedPrices([0, 1])).toThrow(/above 0/);
    expect(() => evenPrices(1, 2, 1e9)).toThrow(/1,000,000,000 prices; the limit is 100/);
    expect(() => checkMarketSize(1e6, 51)).toThrow(/51,000,000.*50 million/);
  });
});

describe("drawing whole prices", () => {
  const marketOf = (size) => ({
    atoms: { of: new Uint8Array(size), groups: [0] },
    groupNames: ["A"],
    prices: [1, 2, 3, 4],
    group: new Uint8Array(size),
    weight: new Float64Array(size).fill(1),
  });
  const lottery = fc
    .array(fc.nat(4), { minLength: 4, maxLength: 4 })
    .filter((parts) => parts.filter(Boolean).length > 1);

  it("comes as close to the shares as any assignment within the lotteries", () => {
    const property = fc.property(
      fc.array(lottery, { minLength: 1, maxLength: 4 }),
      fc.array(fc.nat(), { minLength: 1, maxLength: 6 }),
      (parts, picks) => {
        const lotteries = parts.map((row) => Float64Array.from(row, (part) => part / row.reduce((a, b) => a + b)));
        const policy = { choice: Int32Array.from(picks, (pick) => 4 + (pick % parts.length)), lotteries };
        const market = marketOf(picks.length);
        const [target] = offeredByAtom(market, policy).map(normalised);
        const miss = (choice) =>
          totalVariation(normalised(offeredByAtom(market, { choice, lotteries: [] })[0]), target);
        const options = [...policy.choice].map((code) => [0, 1, 2, 3].filter((j) => lotteries[code - 4][j] > 0));
        const all = options.reduce((partial, own) => partial.flatMap((start) => own.map((j) => [...start, j])), [[]]);
        const { choice } = drawPrices(market, policy, randomLcg(1));
        choice.forEach((j, i) => expect(options[i]).toContain(j));
        expect(miss(choice)).toBeLessThan(Math.min(...all.map(miss)) + 1e-9);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

it("never shows binary noise, a negative zero or NaN", () => {
  expect([brief(0.1 + 0.2), money(-0), signedPercent(-1e-12), percent(NaN)]).toEqual(["0.3", "0.00", "0%", "–"]);
  expect([money(4856.8412), money(23_456_789), signedPercent(-0.0213), percent(0.0004)]).toEqual([
    "4,856.84",
    "23.457M",
    "−2.1%",
    "0.04%",
  ]);
});
