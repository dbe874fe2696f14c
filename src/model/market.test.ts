import { expect, test } from "vitest";
import { seeded } from "../support/random.ts";
import { curveDemand } from "./demand.ts";
import { buildMarket } from "./market.ts";

test.each([[[1, 1.2, 1.4, 1.6, 1.8, 2]], [[1, 2, 4, 8]], [[300, 600, 900]]])(
  "a large market's profits at %j are those of the curve's own formula",
  async (prices) => {
    const [size, chance] = [50_001, seeded(1)];
    const drawn = (least, span) => new Float64Array(size).map(() => least + span * chance());
    const demand = curveDemand("logistic", { a: drawn(-0.1, 2), b: drawn(0.1, 50), c: drawn(0.1, 2) });
    const rows = new Int32Array(size).map((_, i) => i);
    const customers = { groupNames: ["all"], rows, group: new Uint8Array(size), weight: drawn(1, 0) };
    const { profit } = await buildMarket(customers, demand, prices, { cost: 1.1 });
    const wrong = profit.filter((found, at) => {
      const price = prices[at % prices.length];
      const exact = (price - 1.1) * demand.units(Math.floor(at / prices.length), price);
      return !(Math.abs(found - exact) <= 1e-12 * Math.abs(exact) + 1e-300);
    });
    expect(wrong).toHaveLength(0);
  },
);
