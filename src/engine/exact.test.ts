import { readFileSync } from "node:fs";
import { range, shuffler } from "d3-array";
import { expect, it } from "vitest";
import { RULES } from "../model/distance.ts";
import { tidy } from "../support/format.ts";
import { seeded } from "../support/random.ts";
import { Refusal } from "../support/refusal.ts";
import { querying, withFile } from "./engine.fixtures.ts";
import { createScenario, OutOfReach } from "./index.ts";

/** A seeded file and its settings, with all money times `scale`. */
function caseOf(seed, scale = 1) {
  const random = seeded(seed);
  const [one, whole] = [(...choices) => choices[whole(choices.length)], (most) => Math.floor(random() * most)];
  const sometimes = (chance, settings) => (random() < chance ? settings : {});
  const money = (amount) => tidy(amount * scale);
  const groups = one(2, 2, 3, 4);
  const rows = range(20 + whole(80)).map((i) => ({
    group: "ABCD"[i % groups],
    area: "nsew"[whole(4)],
    band: whole(3),
    count: 1 + whole(3),
    base: money(20 + whole(1500) / 100),
    worth: money(18 + 3 * (i % groups) + one(whole(25), whole(2500) / 100)),
  }));
  const rule = one(...RULES, "sales", "surplus");
  const [based, combines] = [random() < 0.25, rule !== "single"];
  const table = combines && random() < 0.4;
  const scenario = createScenario({
    source: { kind: "file", name: "customers.csv" },
    demand: one({ kind: "valuation", column: "worth" }, { kind: "formula", model: "linear", a: "1", c: "2*worth" }),
    prices: { kind: "even", min: based ? 0.7 : money(20), max: based ? 1.4 : money(41), count: one(3, 4, 8) },
    rule,
    delta: one(0, 0.1, 0.5, 0.8),
    ...(based && { basePrice: "base" }),
    ...sometimes(0.3, { cost: money(one(5, 20)) }),
    ...sometimes(0.2, { weight: "count" }),
    ...sometimes(0.4, { noDecoys: true }),
    ...sometimes(0.3, { maxPrice: `base + ${money(8)}` }),
    ...sometimes(0.15, { minPrice: `base - ${money(12)}`, leaveUnpriced: true }),
    ...sometimes(0.15, { bestPrices: true }),
    ...sometimes(0.15, { pricedOut: "exclude" }),
    ...sometimes(combines ? 0.3 : 0, { minSales: rows.length * one(0.55, 0.6, 0.8) }),
    ...sometimes(combines ? 0.15 : 0, { within: [{ column: "band" }] }),
    ...(table && { priceBy: one([{ column: "band" }], [{ column: "band" }, { column: "area" }]) }),
    ...sometimes(table ? 0.5 : 0, one({ noLottery: true }, { rising: ["band"] })),
  });
  return { rows, scenario };
}

/** The result, or the refusal. A δ out of reach must be met at the smallest δ that is named. */
async function answerOf({ rows, scenario }) {
  const query = querying(rows);
  try {
    const { setup, result } = await query("snapshot", scenario);
    if (result.askedDelta !== undefined) {
      const refusal = await query("policyFile", scenario).catch((error) => error);
      expect(refusal).toBeInstanceOf(OutOfReach);
      expect(refusal.smallestDelta).toBe(result.delta);
    }
    return { setup, result };
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.code };
    throw error;
  }
}

const close = (value, tolerance) => ({
  asymmetricMatch: (other) => Math.abs(other - value) <= tolerance * (1 + Math.abs(value)),
  toAsymmetricMatcher: () => `about ${value}`,
});

// The later seeds hold ties that only some orders of the rows once showed.
it.each([...range(100), 133, 360, 543, 1096, 1893, 2164, 2393])(
  "gives the same answer in any order of rows and any unit of money (seed %i)",
  async (seed) => {
    const own = caseOf(seed);
    const { refused, setup, result } = await answerOf(own);
    const reordered = { ...own, rows: shuffler(seeded(seed, 1))([...own.rows]) };
    for (const [variant, scale] of [
      [reordered, 1],
      [caseOf(seed, 100), 100],
      [caseOf(seed, 0.01), 0.01],
    ]) {
      const other = await answerOf(variant);
      expect(other.refused, `times ${scale}`).toBe(refused);
      if (refused) continue;
      expect({
        scale,
        delta: other.result.delta,
        prices: other.setup.prices.map((price) => price / (own.scenario.basePrice ? 1 : scale)),
        noRule: other.setup.unconstrained.profit / scale,
        profit: other.result.profit / scale,
        tied: other.result.tied,
        surplus: other.result.surplus / scale,
        shares: other.result.groups.map(({ shares }) => shares),
      }).toEqual({
        scale,
        delta: result.delta,
        prices: setup.prices.map((price) => close(price, 1e-9)),
        noRule: close(setup.unconstrained.profit, 1e-9),
        profit: close(result.profit, 1e-8),
        tied: result.tied,
        surplus: close(result.surplus, 1e-6),
        shares: result.groups.map(({ shares }) => shares.map((share) => close(share, 1e-6))),
      });
    }
  },
);

it("meets a limit on surplus with amounts in the thousands, as it does with small ones", async () => {
  const solved = async (scale) => {
    const rows = readFileSync(new URL("exact.fixtures.csv", import.meta.url), "utf8").replace(/\d+/g, (amount) =>
      tidy(amount * scale),
    );
    const { solve } = withFile(rows, {
      groups: [{ column: "g" }],
      demand: { kind: "valuation", column: "wtp" },
      prices: { kind: "even", min: 2000 * scale, max: 4100 * scale, count: 3 },
      maxPrice: `base + ${800 * scale}`,
      noDecoys: true,
      rule: "surplus",
      delta: 0.8,
    });
    return (await solve()).results[0].profit / scale;
  };
  expect(await solved(1)).toBeCloseTo(await solved(0.01), 4);
});
