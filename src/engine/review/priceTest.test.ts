import { mean, range, rollup } from "d3-array";
import Papa from "papaparse";
import { expect, it } from "vitest";
import { PRICE_TEST } from "../../prepare/warning.ts";
import { seeded } from "../../support/random.ts";
import { withFile } from "../engine.fixtures.ts";
import { shop } from "./review.fixtures.ts";

const FIT = { kind: "fit", model: "logistic", price: "price", outcome: "bought", features: ["keen"], sensitivity: [] };
const PRICES = { kind: "even", min: 8, max: 20, count: 13 };
const buys = (keen, price, chance) => Number(chance() < 1 / (1 + Math.exp((price - 10 - 8 * keen) / 2)));

/** Simulated offers, of which the keener customers were quoted more. */
function offers(size) {
  const chance = seeded(3);
  return range(size).map((id) => {
    const keen = Math.round(100 * chance()) / 100;
    const price = Math.round(9 + 5 * keen + 4 * chance());
    return { id, group: "AB"[id % 2], keen, least: 8 + 5 * (id % 3), price, bought: buys(keen, price, chance) };
  });
}

async function testOf(rows, changes = {}) {
  const { engine, scenario } = withFile(rows, { demand: FIT, prices: PRICES, ...changes });
  const { chunks, ...made } = await engine.priceTestFile(scenario);
  const text = (await new Blob(chunks).text()).trim();
  return { ...made, lines: Papa.parse(text, { header: true, dynamicTyping: true }).data };
}

it("a price test mends prices that were not random, and is read back as the offers", async () => {
  const randomCheck = async (rows, demand) =>
    (await withFile(rows, { demand, prices: PRICES }).solve()).checks.find(({ code }) => code === "prices-not-random");
  const rows = offers(1400);
  expect(await randomCheck(rows, FIT)).toMatchObject({ status: "failed", fixes: expect.arrayContaining([PRICE_TEST]) });

  const { lines, prices } = await testOf(rows);
  expect(prices).toEqual([8, 10, 12, 14, 16, 18, 20]);
  const counts = rollup(
    lines.slice(0, 70),
    (same) => same.length,
    (line) => line.test_price,
  );
  expect([...counts.values()]).toEqual(prices.map(() => 10));
  const chance = seeded(8);
  expect(lines.slice(0, 350).filter(({ id }) => id >= 700).length).toBeGreaterThan(140);
  // Only the first quarter are made their offer, and the file comes back whole.
  const filled = lines.map((line, at) => ({
    ...line,
    test_outcome: at < 350 ? buys(line.keen, line.test_price, chance) : "",
  }));
  const { engine, scenario } = withFile(filled);
  const found = await engine.inspect(scenario.source);
  expect(found.questions).toEqual([]);
  expect(found.scenario.demand).toMatchObject({ kind: "fit", price: "test_price", outcome: "test_outcome" });
  expect(await randomCheck(filled, found.scenario.demand)).toMatchObject({ status: "passed" });
});

it("it keeps every row, and those without a price come last with the reason", async () => {
  const rows = offers(200).map((row) => (row.id === 7 ? { ...row, group: "" } : row));
  const { lines, rows: priced } = await testOf(rows);
  expect(lines.map(({ id }) => id).sort((a, b) => a - b)).toEqual(range(200));
  expect(priced).toBe(199);
  expect(lines.at(-1)).toMatchObject({ id: 7, test_price: null, left_out_reason: expect.stringContaining("group") });
});

it("its prices follow the seed, the base price, the bounds and the rounding", async () => {
  const rows = offers(300);
  const pricesOf = async (changes) => (await testOf(rows, changes)).lines.map((line) => line.test_price);
  expect(await pricesOf({ seed: 2 })).toEqual(await pricesOf({ seed: 2 }));
  expect(await pricesOf({ seed: 2 })).not.toEqual(await pricesOf({ seed: 3 }));

  const bounded = (await testOf(rows, { minPrice: "least", maxPrice: "19" })).lines;
  const given = (least) => new Set(bounded.filter((line) => line.least === least).map((line) => line.test_price));
  expect([13, 18].map(given)).toEqual([new Set([14, 16, 18]), new Set([18, 19])]);

  const changes = { basePrice: "price", prices: { kind: "list", values: [0.93, 1.07] }, roundTo: 0.5 };
  for (const { price, test_price } of (await testOf(rows, changes)).lines)
    expect([0.93, 1.07].map((multiple) => Math.round(2 * multiple * price) / 2)).toContain(test_price);
});

it("a row that sums up offers gets one price", async () => {
  const rows = [10, 14, 18].flatMap((price) =>
    ["A", "B"].map((group) => ({ group, price, bought: 20 - price, n: 12 })),
  );
  expect(await testOf(rows, { demand: { ...FIT, features: [], trials: "n" } })).toMatchObject({
    rows: 6,
    lines: { length: 6 },
  });
});

it("a customer whose bounds allow one listed price is not said to have drawn it", async () => {
  const { lines, rows } = await testOf(offers(300), { minPrice: "least", maxPrice: "18" });
  expect(rows).toBe(200);
  for (const line of lines.slice(200))
    expect(line).toMatchObject({ least: 18, test_price: null, left_out_reason: expect.stringContaining("no two") });
  await expect(testOf(offers(300), { minPrice: "14", maxPrice: "14" })).rejects.toMatchObject({
    code: "not-available",
  });
});

it("a smaller gain takes more offers, and each costs what a random price forgoes", async () => {
  const market = shop(1);
  const rows = market.trial(8000);
  const sized = (features, changes) =>
    testOf(rows, { demand: { ...FIT, features }, prices: { kind: "even", min: 12, max: 32, count: 11 }, ...changes });
  const [large, small] = [await sized(["age", "area"], { delta: 1 }), await sized(["area"], { delta: 1 })];
  expect(small).toMatchObject({ over: "anyPrice" });
  expect(small.offers).toBeGreaterThan(3 * large.offers);

  const { cost, offers: size, lines } = await sized(["age", "area"], { today: "18" });
  const forgone = mean(
    lines,
    (who) => 18 * market.chance(who, 18) - who.test_price * market.chance(who, who.test_price),
  );
  expect(cost / size / forgone).toBeCloseTo(1, 0.7);
});
