import { range } from "d3-array";
import { expect, it } from "vitest";
import { seeded } from "../../support/random.ts";
import { experiment, FIT } from "../certainty/certainty.fixtures.ts";
import { withFile } from "../engine.fixtures.ts";

const checkOf = async (rows, changes) =>
  (await withFile(rows, { demand: FIT, prices: { kind: "auto" }, ...changes }).solve()).checks.find(
    ({ code }) => code === "prices-not-random",
  );
const day = (i) => new Date(Date.UTC(2024, 0, 1 + Math.floor(i / 4))).toISOString().slice(0, 10);

it("a date that the fit does not use is tested, even where the prices return to where they began", async () => {
  const rows = experiment(1200, 0).map((row, i) => ({ ...row, offered_on: day(i) }));
  expect((await checkOf(rows)).status).toBe("passed");
  const changed = rows.map((row, i) => ({ ...row, price: row.price + (i >= 400 && i < 800 ? 0.5 : 0) }));
  expect(await checkOf(changed)).toMatchObject({
    finding: expect.stringContaining("“offered_on”"),
    fixes: [{ priceTest: true }],
  });
});

it("a date that only buyers have is not blamed for the prices", async () =>
  expect((await checkOf(experiment(1200, 0).map((row, i) => ({ ...row, paid_on: row.y ? day(i) : "" })))).status).toBe(
    "passed",
  ));

/** Riskier customers are quoted more, and are keener. `steer` makes the price follow x as well. */
function byRisk(steer = 0) {
  const dice = seeded(8);
  return range(1500).map((i) => {
    const [risk, x] = [i % 3, dice()];
    const price = 1 + risk / 2 + Math.floor(4 * dice()) / 2 + (x > 0.5 ? steer : 0);
    return {
      group: "AB"[i % 2],
      risk: ["low", "medium", "high"][risk],
      x,
      price,
      y: Number(dice() < 1 / (1 + Math.exp(2 * price - 3 - 1.5 * risk))),
    };
  });
}
const demand = { ...FIT, features: ["x", "risk"] };

it("prices drawn within classes fail, and pass once the fix says so", async () => {
  const { status, fixes } = await checkOf(byRisk(), { demand });
  expect([status, fixes[1].changes]).toEqual(["failed", { randomWithin: ["risk"] }]);
  expect((await checkOf(byRisk(), { demand, ...fixes[1].changes })).status).toBe("passed");
});

it("where they would fail within the classes too, only a price test is offered", async () => {
  expect((await checkOf(byRisk(0.25), { demand })).fixes).toMatchObject([{ priceTest: true }]);
  expect((await checkOf(byRisk(0.25), { demand, randomWithin: ["risk"] })).finding).toMatch(
    /“x” within the classes of “risk”/,
  );
});

it("the classes enter the fit, so they are not mistaken for the price", async () => {
  const { fit } = await withFile(byRisk(), { demand: FIT, randomWithin: ["risk"] }).solve();
  expect(fit.terms.find(({ name }) => name === "price").estimate).toBeCloseTo(-2, 0.2);
});
