import { mean, min, range, rollups } from "d3-array";
import { describe, expect, it } from "vitest";
import { seeded } from "../../support/random.ts";
import { choiceOf } from "../decide/choice.ts";
import { experiment, FIT, studied } from "./certainty.fixtures.ts";
import { replay } from "./replay.ts";
import { describeReplay, replayVerdict } from "./text.ts";

const replayed = (rows, changes = {}) => studied(replay, rows, { randomPrices: true, delta: 1, ...changes });
const LINE = { ...FIT, model: "linear", features: [], sensitivity: ["group"], fit: "plain" };

/** Every price goes to each group equally often. A buys 4 − price and B buys 8 − price, with no chance in it. */
const exact = (prices, bump = () => 0) =>
  range(200 * prices.length).map((i) => {
    const [b, price] = [i % 2, prices[Math.floor(i / 2) % prices.length]];
    return { group: "AB"[b], price, y: 4 + 4 * b - price + bump(b, price) };
  });

describe("by hand", () => {
  // A earns most at 2 (4) and B at 4 (16). One price for all is 3, which earns 3 and 15.
  it("the gain is 1 where the model is exact", async () => {
    const found = await replayed(exact([2, 3, 4]), { demand: LINE });
    expect(found).toMatchObject({ prices: [2, 3, 4], banded: false, claimed: expect.closeTo(1, 9), fromMixing: 0 });
    expect([found.gain.low, found.gain.high]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  });

  it.each([{ charge: "one-price" }, { charge: "today" }, { holdout: 0.2 }])(
    "what is exported changes nothing: %o",
    async (changes) => {
      const { gain } = await replayed(exact([2, 3, 4]), { demand: LINE, ...changes });
      expect(gain.estimate).toBeCloseTo(1, 6);
    },
  );

  it("outcomes overrule a model of the wrong shape", async () => {
    // One more unit sells at 3 than the line says, which adds 3 to the one price and turns the gain into a loss of 2.
    const found = await replayed(
      exact([2, 3, 4], (_, price) => Number(price === 3)),
      { demand: LINE },
    );
    expect(found.claimed).toBeGreaterThan(0.5);
    expect(found.gain.low).toBeLessThan(-2);
    expect(found.gain.high).toBeGreaterThan(-2);
    expect(replayVerdict(found)).toMatch(/The loss is more than noise\.$/);
  });

  it("the rule is part of the plan", async () => {
    const gainAt = async (delta) => (await replayed(exact([2, 3, 4]), { demand: LINE, delta })).gain.estimate;
    expect([await gainAt(0.5), await gainAt(0)]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0, 6)]);
  });

  it("a base price and a cost make it money on each customer's own terms", async () => {
    const rows = exact([2, 3, 4]).map((row, i) => ({ ...row, base: i % 12 < 6 ? 10 : 30 }));
    const found = await replayed(
      rows.map((row) => ({ ...row, price: row.base * (row.price + 1) })),
      { demand: LINE, basePrice: "base", costFormula: "base" },
    );
    expect(found.prices).toEqual([3, 4, 5]);
    expect(found.gain.estimate).toBeCloseTo(20, 6);
  });

  it("a gain that comes from meeting a floor exactly is not put down to personalising", async () => {
    // Everyone buys 8 − price. The floor is 5 each, so the one price is 2 (12), and half at 4 (16) would meet it too.
    const rows = exact([2, 4], (b) => 4 - 4 * b);
    const found = await replayed(rows, { demand: LINE, minSales: 5 * rows.length });
    expect([found.claimed, found.fromMixing]).toEqual([expect.closeTo(2, 6), expect.closeTo(2, 6)]);
    expect(replayVerdict(found)).toContain("needs no personalising");
  });
});

describe("overruling the fit", () => {
  const choice = (rows, changes) => studied(choiceOf, rows, { randomPrices: true, delta: 1, ...changes });

  it("happens where the curve has the wrong shape", async () => {
    const rows = exact([2, 3, 4], (_, price) => Number(price === 3));
    const changes = { demand: LINE, prices: { kind: "list", values: [2, 3, 4] } };
    expect(await choice(rows, changes)).toMatchObject({ refuted: true, simpler: "one-price" });
    expect((await choice(rows, { ...changes, randomPrices: undefined })).simpler).toBeUndefined();
  });

  it("hardly ever happens where the gain is real", async () => {
    const found = [];
    for (const seed of range(40))
      found.push(await choice(experiment(800, 3, seed), { demand: { ...FIT, fit: "plain" } }));
    expect(found.filter(({ beats }) => beats.onePrice).length).toBeGreaterThanOrEqual(39);
  });
});

it("thirty useless features claim a gain, and the replay does not", async () => {
  const chance = seeded(4);
  const features = range(30).map((k) => `z${k}`);
  const noise = () => Object.fromEntries(features.map((name) => [name, chance()]));
  const found = [];
  for (const seed of range(5)) {
    const rows = experiment(300, 0, seed).map((row) => ({ ...row, ...noise() }));
    found.push(await replayed(rows, { demand: { ...FIT, features, fit: "plain" } }));
  }
  expect(min(found, ({ claimed }) => claimed)).toBeGreaterThan(0.005);
  expect(mean(found, ({ gain }) => gain.estimate)).toBeLessThan(mean(found, ({ claimed }) => claimed));
  for (const one of found) expect(replayVerdict(one)).not.toContain("The gain is more than noise");
});

it("a count stands for its customers, and survey weights and repeated rows add no evidence", async () => {
  const rows = experiment(1500, 3).map((row, id) => ({ ...row, id, w: 1 }));
  const counted = rollups(
    rows,
    (same) => ({ ...same[0], w: same.length }),
    ({ group, x, price, y }) => [group, x, price, y].join(),
  ).map(([, row]) => row);
  const errorOf = async (file, changes) => (await replayed(file, changes)).gain.standardError;
  const plain = await errorOf(rows);
  for (const error of [
    await errorOf(counted, { weight: "w" }),
    await errorOf(
      rows.map((row) => ({ ...row, w: 900 })),
      { weight: "w", surveyWeight: true },
    ),
    await errorOf([...rows, ...rows, ...rows, ...rows]),
  ])
    expect(Math.abs(error / plain - 1)).toBeLessThan(0.2);
});

it.each(["plain", "auto"])("prices that were each offered too seldom are put into bands: %s", async (fit) => {
  const found = await replayed(exact(range(50).map((j) => 1 + j / 17)).slice(0, 2000), { demand: { ...LINE, fit } });
  expect(found.banded).toBe(true);
  expect(found.prices).toHaveLength(8);
  expect(found.gain.low).toBeGreaterThan(0.5);
});

it.each([
  { priceBy: [{ column: "area" }], noLottery: true },
  { within: [{ column: "area" }], rule: "emd", delta: 0.5, cost: 0.2 },
  { rule: "sales", delta: 0, minSales: "today" },
  { rule: "single", delta: 0.5 },
])("it agrees with a model that is right, with %j", async (changes) => {
  const { gain, claimed } = await replayed(experiment(1500, 2), { ...changes, demand: { ...FIT, fit: "plain" } });
  expect(claimed).not.toBe(0);
  expect(Math.abs(gain.estimate - claimed)).toBeLessThan(3 * gain.standardError);
});

describe("it is refused", () => {
  const rows = experiment(400, 1);
  const steered = rows.map((row) => ({ ...row, price: row.price + (row.x > 0.5 ? 0.5 : 0) }));
  const blind = { ...FIT, features: [] };
  it.each([
    ["unless the user vouches for the prices", rows, { randomPrices: undefined }, /set at random/],
    ["where a feature predicts the price", steered, {}, /do not look random: .* from “x”/],
    ["where a rate table's column does", steered, { demand: blind, priceBy: [{ column: "area" }] }, /from “area”/],
    ["where the unit cost does", steered, { demand: blind, costFormula: "0.1*x" }, /from the unit cost/],
    ["where no multiple was tried", rows, { basePrice: "price" }, /no rise or discount on it was ever tried/],
    ["on a handful of offers", rows.slice(0, 24), {}, /two or more prices/],
    ["without offers", rows, { demand: { kind: "valuation", column: "price" } }, /needs past offers/],
  ])("%s", (_, file, changes, message) => expect(replayed(file, changes)).rejects.toThrow(message));
});

it("within classes, each outcome is weighed by the chance that its price had in its own class", async () => {
  // A is mostly offered 2 and B mostly 4. One more unit sells at 3 than the line says, so the truth is a loss of 2.
  const rows = [2, 2, 2, 3, 4].flatMap((price) =>
    exact([price]).map(({ group }) => {
      const own = group === "A" ? price : 6 - price;
      return { group, price: own, y: (group === "A" ? 4 : 8) - own + Number(own === 3) };
    }),
  );
  await expect(replayed(rows, { demand: LINE })).rejects.toThrow(/--random-within/);
  const { gain, untested } = await replayed(rows, { demand: LINE, randomWithin: ["group"] });
  expect(untested).toBe(0);
  expect(Math.abs(gain.estimate + 2)).toBeLessThan(2 * gain.standardError);
  expect(gain.high).toBeLessThan(0);
});

it("a class that was never offered the one price counts as no gain, and that is said", async () => {
  const rows = exact([2, 3, 4]).filter(({ group, price }) => group === "B" || price !== 3);
  const found = await replayed(rows, { demand: LINE, randomWithin: ["group"] });
  expect(found.untested).toBeGreaterThan(0.3);
  expect(describeReplay(found)).toContain("count as no gain");
});
