import { range } from "d3-array";
import { expect, it } from "vitest";
import { seeded } from "../../support/random.ts";
import { codesOf, querying } from "../engine.fixtures.ts";
import { choicesOf } from "./text.ts";

async function firstAnswer(columns, size = 1500) {
  const chance = seeded(3, 0);
  const query = querying(range(size).map((i) => ({ gender: ["female", "male"][i % 2], ...columns(i, chance) })));
  const { scenario } = await query("inspect", { source: { kind: "file", name: "a.csv" }, seed: 1, replies: {} });
  return { scenario, query, setup: await query("setup", scenario) };
}

const trial = (prices, worth) => (i, chance) => {
  const price = prices[Math.floor(chance() * prices.length)];
  return { price, bought: Number(worth(i) * 2 * chance() > price) };
};

it("a trial gets the automatic fit, no decoys, and a list in the file's own whole units", async () => {
  const { scenario, setup } = await firstAnswer(trial([10, 15, 20, 25], (i) => 15 + 3 * (i % 2)));
  expect(scenario).toMatchObject({ demand: { fit: "auto" }, noDecoys: true, roundTo: 1, rule: "tvd", delta: 0.5 });
  expect([scenario.minSales, setup.prices]).toEqual([undefined, range(10, 26)]);
});

it("a wide gap between the prices tried is not listed", async () =>
  expect((await firstAnswer(trial([10, 12, 14, 60], () => 35))).setup.prices).toEqual([10, 12, 14, 60]));

it("where all would get the top price, today's sales are kept, on changes that were common", async () => {
  const { scenario, setup, query } = await firstAnswer((i, chance) => {
    const last = 200 + ((i * 37) % 500) + 0.25;
    const multiple = i % 50 === 0 ? 0.7 + chance() : 0.95 + 0.1 * chance();
    const renewed = Number(chance() < 1.2 - 0.45 * multiple + 0.08 * (i % 2));
    return { last_fee: last, fee: (last * multiple).toFixed(2), renewed };
  }, 6000);
  expect(scenario).toMatchObject({ minSales: "today", roundTo: 0.01 });
  expect([setup.prices[0] >= 0.95, setup.prices.at(-1) <= 1.05, setup.unconstrained.distances.tvd > 0]).toEqual([
    true,
    true,
    true,
  ]);
  expect(codesOf(await query("setup", { ...scenario, minSales: undefined }))).toContain("no-disparity");
});

it("a survey is priced by what a seller knows, with no lotteries", async () => {
  const { scenario, setup } = await firstAnswer((i, chance) => {
    const wtp = 10 * Math.ceil(3 * chance() + (i % 3));
    return { region: "abc"[i % 3], too_cheap: wtp / 5, "How much do you like it?": Math.ceil(wtp / 10), wtp };
  });
  expect(scenario).toMatchObject({ priceBy: [{ column: "region" }], noLottery: true });
  expect(codesOf(setup)).not.toContain("known-answers");
});

it("with no other column a survey is a ceiling, and those who would buy nothing are excluded", async () => {
  const { scenario, setup } = await firstAnswer((i) => ({ wtp: 10 * ((i % 5) + (i % 2)) }));
  expect([scenario.priceBy, scenario.pricedOut]).toEqual([undefined, "exclude"]);
  expect(codesOf(setup)).toContain("known-answers");
});

it("each choice can be undone alone, and made again", async () => {
  const { scenario } = await firstAnswer(trial([10, 15, 20, 25], () => 60));
  const all = { ...scenario, priceBy: [{ column: "gender" }], noLottery: true, pricedOut: "exclude" };
  const names = (one) => choicesOf(one).map(({ name }) => name);
  expect(names(all)).toEqual(["fit", "prices", "minSales", "pricedOut", "priceBy", "noDecoys", "roundTo"]);
  for (const { name, undo, redo } of choicesOf(all)) {
    const undone = { ...all, ...undo(all) };
    expect(names(undone)).toEqual(names(all).filter((other) => other !== name));
    expect({ ...undone, ...redo(undone) }).toEqual(all);
  }
});
