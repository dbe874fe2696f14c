import { range } from "d3-array";
import { expect, it } from "vitest";
import { seeded } from "../../support/random.ts";
import { options } from "../decide/options.ts";
import { experiment, firstReport, FIT, studied } from "./certainty.fixtures.ts";
import { intervals } from "./intervals.ts";

it.each([
  {},
  { priceBy: [{ column: "area" }], cost: 0.2 },
  { basePrice: "2", prices: { kind: "list", values: [0.5, 0.75, 1] }, rule: "single" },
])("the gains are the result's own with %j", async (changes) => {
  const rows = experiment(300, 1);
  const { setup, result } = await studied(options, rows, changes);
  const { gain } = await firstReport(intervals, rows, changes);
  const { today, anyPrice } = setup.baselines;
  expect(gain.overToday.estimate).toBeCloseTo(result.profit - today.profit, 6);
  expect(gain.overOnePrice.estimate).toBeCloseTo(result.profit - anyPrice.profit, 6);
});

it("useless features claim a gain over one price, and its range holds 0", async () => {
  const chance = seeded(2);
  const noise = range(12).map((k) => `z${k}`);
  const rows = experiment(400, 0).map((row) => ({ ...row, ...Object.fromEntries(noise.map((z) => [z, chance()])) }));
  const { gain } = await firstReport(intervals, rows, {
    demand: { ...FIT, features: noise },
    prices: { kind: "even", min: 1, max: 3, count: 21 },
    delta: 1,
  });
  expect(gain.overOnePrice.estimate).toBeGreaterThan(0);
  expect(gain.overOnePrice.low).toBeLessThan(0);
});

it("a table of survey answers gains beyond noise only where its segments differ", async () => {
  const gainWith = async (step) => {
    const chance = seeded(3);
    const rows = range(240).map((i) => ({
      group: "AB"[Math.floor(i / 12) % 2],
      area: `area ${i % 12}`,
      worth: 1 + 2 * chance() + step * (i % 2),
    }));
    const changes = { demand: { kind: "valuation", column: "worth" }, priceBy: [{ column: "area" }], delta: 1 };
    return (await firstReport(intervals, rows, changes)).gain.overOnePrice;
  };
  const [alike, unlike] = [await gainWith(0), await gainWith(2)];
  expect(alike.estimate).toBeGreaterThan(0);
  expect(alike.low).toBeLessThan(0);
  expect(unlike.low).toBeGreaterThan(0);
});
