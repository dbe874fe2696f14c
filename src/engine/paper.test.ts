import { describe, expect, it } from "vitest";
import { change } from "../model/outcome.ts";
import { EXAMPLES } from "../scenario/examples.ts";
import { codesOf, querying } from "./engine.fixtures.ts";
import { summarise } from "./explore/summary.ts";
import { shortestList } from "./priceList/priceStudy.ts";

const query = querying();

async function atParity(name, changes = {}) {
  const { setup, result } = await query("snapshot", { ...EXAMPLES[name].scenario, delta: 0, ...changes });
  const before = setup.unconstrained;
  const moved = Object.fromEntries(
    ["revenue", "surplus", "welfare"].map((total) => [total, 100 * change(result[total], before[total])]),
  );
  return {
    setup,
    result,
    ...moved,
    groups: result.groups.map(({ surplus }, u) => change(surplus, before.groups[u].surplus)),
  };
}

const between = (low, high) => expect.toSatisfy((value) => value > low && value < high);

describe("the paper's figures", () => {
  it("Figure 1 under TVD: parity costs about 2% of revenue, adds about 13% to surplus, and favours the second group", async () => {
    expect(await atParity("figure1")).toMatchObject({
      revenue: between(-2.3, -1.7),
      surplus: between(11.5, 14.5),
      welfare: between(0, Infinity),
      result: { gini: 0 },
      groups: [between(-1, 0), between(0, 1)],
    });
  });

  it("Figure 1 under the mean rule: equal means for about 0.2% of revenue, with a TVD still above 0.7", async () => {
    expect(await atParity("figure1", { rule: "mean" })).toMatchObject({
      revenue: between(-0.3, -0.1),
      result: { distances: { mean: 0, tvd: between(0.7, 1) } },
    });
  });

  it("Figure 1 as printed: half of the first group is priced out, and parity is free until they are excluded", async () => {
    const counted = await atParity("figure1Printed");
    expect(counted).toMatchObject({ revenue: 0, surplus: 0, result: { tied: true } });
    expect(counted.setup.warnings[0].message).toMatch(/(4[5-9]|5[0-5])\.\d% for A/);
    expect((await atParity("figure1Printed", { pricedOut: "exclude" })).revenue).toBeLessThan(-0.1);
  });

  it("Figure 1 as printed has a steady Gini curve, although every point on it ties", async () => {
    const ginis = (await query("curve", EXAMPLES.figure1Printed.scenario)).points.map(({ gini }) => gini);
    expect(ginis).toEqual(ginis.toSorted((a, b) => a - b));
  });

  it("Figure 3: eight prices come within 0.5% of thirty, surplus does not rise with the list, and parity lowers welfare", async () => {
    const study = await query("priceStudy", EXAMPLES.figure3.scenario);
    const at = (count) => study.points.find((point) => point.count === count);
    expect(study.points.map(({ count }) => count)).toEqual([...Array.from({ length: 19 }, (_, t) => t + 2), 30]);
    expect(at(8).revenue).toBeGreaterThan(0.995 * at(30).revenue);
    expect(at(20).surplus).toBeLessThan(at(2).surplus);
    expect([shortestList(study, 0.005).count, shortestList(study, 0.5).count]).toEqual([7, 2]);
    expect((await atParity("figure3")).welfare).toBeLessThan(0);
  });
});

describe("the examples show what they say", () => {
  it("the opening one: parity costs about 3% of revenue and adds about 9% to surplus", async () => {
    const parity = await atParity("start");
    expect(parity).toMatchObject({ revenue: between(-3.5, -2.5), surplus: between(8, 10) });
    expect(codesOf(parity.setup)).toEqual([]);
  });

  it("the café has the numbers of those two groups, with tourists gaining and locals losing", async () => {
    const [cafe, start] = [await atParity("cafe"), await atParity("start")];
    expect(cafe.result.revenue).toBe(start.result.revenue);
    expect(cafe.setup.groups.map(({ label }) => label)).toEqual(["locals", "tourists"]);
    expect(cafe.groups).toEqual([between(-1, 0), between(0, 1)]);
  });

  it("the taxi app: equal averages cost almost nothing and leave city riders at both ends, while EMD costs far more", async () => {
    const [mean, emd] = [await atParity("rides", { rule: "mean" }), await atParity("rides", { rule: "emd" })];
    expect(mean).toMatchObject({
      revenue: between(-0.25, 0),
      result: { distances: { mean: 0, tvd: between(0.3, 1) } },
    });
    expect(emd.revenue).toBeLessThan(3 * mean.revenue);
    const [city, suburb] = mean.result.groups.map(({ shares }) => [
      shares.findIndex(Boolean),
      shares.findLastIndex(Boolean),
    ]);
    expect([city[0] < suburb[0], city[1] > suburb[1]]).toEqual([true, true]);
    expect(codesOf(mean.setup)).toEqual([]);
  });

  it("the vouchers: with no rule both groups are offered 100 shillings, and take-up differs by 14 points", async () => {
    const { setup, result, groups } = await atParity("vouchers");
    expect(result.groups.map(({ meanPrice }) => meanPrice)).toEqual([between(200, 500), 100]);
    expect(groups).toEqual([between(-1, -0.2), 0]);
    expect(setup.groups.map(({ customers }) => customers)).toEqual([1720, 1062]);
    expect(setup.unconstrained.groups.map(({ meanPrice }) => meanPrice)).toEqual([100, 100]);
    expect(setup.demandCurves.map((units) => units[2])).toEqual([
      expect.closeTo(235 / 569, 5),
      expect.closeTo(102 / 370, 5),
    ]);
  });

  it("the parking app: a blind table charges men about a quarter more, and parity takes one price", async () => {
    const { setup, result } = await atParity("proxy");
    const [men, women] = setup.unconstrained.groups;
    expect([setup.rateTable.blind, men.name, men.meanPrice / women.meanPrice]).toEqual([
      true,
      "men",
      between(1.2, 1.3),
    ]);
    expect(Math.max(...result.groups[0].shares)).toBeCloseTo(1, 6);
  });

  it("broadband: poorer homes are offered less and sign up less, and the same take-up widens the gap in price", async () => {
    const { setup, result } = await atParity("takeUp");
    const [poorer, richer] = setup.unconstrained.groups;
    expect([poorer.meanPrice < richer.meanPrice, poorer.takeUp < richer.takeUp]).toEqual([true, true]);
    expect(result.distances).toMatchObject({ sales: 0, mean: between(1.2 * setup.unconstrained.distances.mean, 50) });
  });

  it("the insurer: women get larger rises, and the same mix keeps today's sales for about 1% of profit", async () => {
    const { setup, result } = await atParity("insurer");
    const [men, women] = setup.unconstrained.groups;
    expect(women.meanPrice - men.meanPrice).toBeGreaterThan(0.03);
    expect(result.sales / setup.baselines.today.sales).toBeGreaterThan(1 - 1e-9);
    expect(100 * change(result.profit, setup.unconstrained.profit)).toEqual(between(-1.5, -0.5));
    expect(codesOf(setup)).toEqual([]);
  });

  it.each(["exponential", "logistic", "loglog"])("%s demand has a real trade-off, from which B gains", async (name) => {
    expect(await atParity(name)).toMatchObject({
      revenue: between(-15, -2),
      groups: [between(-1, -0.05), between(0.05, 1)],
    });
  });

  it("of four crossed groups, city women gain most and country men lose most", async () => {
    const { groups, result } = await atParity("crossed");
    expect([Math.max(...groups), Math.min(...groups)].map((end) => result.groups[groups.indexOf(end)].name)).toEqual([
      "women / city",
      "men / country",
    ]);
  });

  it("the shop has the study's group sizes and six features, and women gain", async () => {
    const { setup, groups } = await atParity("shop");
    expect(setup.groups).toMatchObject([
      { name: "female", size: 923 },
      { name: "male", size: 1931 },
    ]);
    expect(setup.fit.terms).toHaveLength(3 + 6);
    expect(groups[0]).toBeGreaterThan(0);
  });
});

it.each([
  [
    {},
    "Halving the gap in the mix of prices costs 0.5% of revenue, against having no rule. Customers' surplus rises 8.9% for B and falls 14.1% for A.",
  ],
  [{ delta: 0, rule: "single", cost: 0.5 }, /^Charging everyone one price costs [\d.]+% of profit,/],
  [{ delta: 1, rule: "single" }, /^Charging one price per group costs 1\.\d% of revenue/],
  [{ delta: 1 }, /^With no rule, the average price is 2\.\d\d for B and 1\.\d\d for A/],
  [{ delta: 0.1, absolute: true }, /^Holding the gap in the mix of prices to a TVD of 0\.1 costs/],
])("the summary is computed from the result: %j", async (changes, sentence) => {
  const { scenario, setup, result } = await query("snapshot", { ...EXAMPLES.start.scenario, ...changes });
  expect(summarise(scenario, setup, result)).toMatch(sentence);
});
