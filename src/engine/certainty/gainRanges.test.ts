import { range, sum } from "d3-array";
import { expect, it } from "vitest";
import { expectedPrice } from "../../model/policy.ts";
import { seeded } from "../../support/random.ts";
import { withAnyPrice } from "../pricing/anyPrice.ts";
import { experiment, FIT, studied } from "./certainty.fixtures.ts";
import { gainRanges } from "./gainRanges.ts";

it.each([
  {},
  { priceBy: [{ column: "area" }], cost: 0.2 },
  { basePrice: "2", prices: { kind: "list", values: [0.5, 0.75, 1] }, rule: "single" },
])("the gains are the result's own with %j", async (changes) => {
  const rows = experiment(300, 1);
  const [setup, { result }] = await studied(
    async (scenario, { session, checkpoint }) => [
      await withAnyPrice(await session.pricing(scenario, checkpoint), await session.setup(scenario, checkpoint)),
      await session.result(scenario, checkpoint),
    ],
    rows,
    changes,
  );
  const gain = await studied(gainRanges, rows, changes);
  const { today, anyPrice } = setup.baselines;
  expect(gain.overToday.estimate).toBeCloseTo(result.profit - today.profit, 6);
  expect(gain.overOnePrice.estimate).toBeCloseTo(result.profit - anyPrice.profit, 6);
  expect(gain.onePriceOverToday.estimate).toBeCloseTo(anyPrice.profit - today.profit, 6);
  expect(gain.ruleCost.estimate).toBeCloseTo(setup.unconstrained.profit - result.profit, 6);
});

it.each(["auto", "plain"])(
  "the range holds what the prices truly gain in nearly all files, and shows a real gain: %s",
  async (fit) => {
    const earns = ({ group, x }, price) => price / (1 + Math.exp(2 * price - 2 - 2 * x - (group === "B" ? 2.5 : 0)));
    const files = [];
    for (const seed of range(20)) {
      const rows = experiment(800, 2.5, seed);
      const study = async (scenario, job) => {
        const { pricing, optimum } = await job.session.solved(scenario, job.checkpoint);
        const { anyPrice } = (await withAnyPrice(pricing, await job.session.setup(scenario, job.checkpoint))).baselines;
        const truth = sum(
          rows,
          (row, i) => earns(row, expectedPrice(optimum.policy, i, pricing.market.prices)) - earns(row, anyPrice.price),
        );
        return { truth, ...(await gainRanges(scenario, job)).overOnePrice };
      };
      files.push(await studied(study, rows, { demand: { ...FIT, fit }, delta: 1 }));
    }
    expect(sum(files, ({ low, truth, high }) => low <= truth && truth <= high)).toBeGreaterThanOrEqual(17);
    expect(sum(files, ({ low }) => low > 0)).toBeGreaterThanOrEqual(17);
  },
);

it("useless features in a plain fit claim a gain over one price, and its range holds 0", async () => {
  const chance = seeded(2);
  const noise = range(12).map((k) => `z${k}`);
  const rows = experiment(400, 0).map((row) => ({ ...row, ...Object.fromEntries(noise.map((z) => [z, chance()])) }));
  const gain = await studied(gainRanges, rows, {
    demand: { ...FIT, features: noise, fit: "plain" },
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
    return (await studied(gainRanges, rows, changes)).overOnePrice;
  };
  const [alike, unlike] = [await gainWith(0), await gainWith(2)];
  expect(alike.estimate).toBeGreaterThan(0);
  expect(alike.low).toBeLessThan(0);
  expect(unlike.low).toBeGreaterThan(0);
});
