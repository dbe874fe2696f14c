import { range, sum } from "d3-array";
import { expect, it } from "vitest";
import { applyPlan } from "../plans/applyPlan.ts";
import { csvOf, review, shop } from "./review.fixtures.ts";

// The benchmark measures these rates on more files and more kinds of plan.
const FILES = 30;

it("a promise that holds is seldom called broken, one that is 10% short mostly is, and the gain's range holds", async () => {
  let [falseAlarms, caught, covered] = [0, 0, 0];
  for (const seed of range(FILES)) {
    const market = shop(100 + seed);
    const plan = await market.plan({ holdout: 0.2 }, market.trial(4000));
    const people = market.people(5000, 10_000 * (seed + 1));
    const { priceOf, armOf } = await applyPlan(plan, csvOf(people));
    const rows = people.map((who, row) => ({ ...who, paid: priceOf(row) }));
    const reviewed = (keenness) =>
      review(
        plan,
        rows.map((row) => ({ ...row, bought: market.buys(row, row.paid, keenness) })),
      );
    const earns = (who, price) => (price - 4) * market.chance(who, price);
    const held = await reviewed(1);
    const short = await reviewed((0.9 * held.profit.promised) / sum(rows, (row) => earns(row, row.paid)));
    const treated = rows.filter((_, row) => armOf(row) === "plan");
    const gain = sum(treated, (row) => earns(row, row.paid) - earns(row, plan.holdout.price)) / treated.length;
    falseAlarms += held.verdict === "broken";
    caught += short.verdict === "broken";
    covered += held.gain.low <= gain && gain <= held.gain.high;
  }
  expect(falseAlarms).toBeLessThanOrEqual(3);
  expect(caught).toBeGreaterThan(0.7 * FILES);
  expect(covered).toBeGreaterThanOrEqual(FILES - 4);
});
