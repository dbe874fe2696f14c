import { max, range, sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { placer } from "../../model/placement.ts";
import { EXAMPLES } from "../../scenario/examples.ts";
import { startHighs } from "../../solver/highs.ts";
import { seeded } from "../../support/random.ts";
import { codesOf, withFile } from "../engine.fixtures.ts";
import { createEngine, createScenario } from "../index.ts";
import { Session } from "../session.ts";
import { snapshot } from "../snapshot.ts";

const highs = startHighs();
const checkpoint = () => undefined;
const subsets = (size, count) =>
  count === 0
    ? [[]]
    : range(count - 1, size).flatMap((last) => subsets(last, count - 1).map((rest) => [...rest, last]));
const people = range(60).map((i) => ({
  group: "AB"[i % 2],
  age: ["55+", "Under 25", "25-54"][i % 3],
  a: 1,
  c: 3 + (i % 2) + ((i * 7) % 13) / 5,
  cap: 0.5 + (i % 5) / 2,
}));
const two = { prices: { kind: "even", min: 1, max: 4, count: 2 }, bestPrices: true };

describe("placed prices", () => {
  it("earn as much as brute force finds, unless they are only the best found", () => {
    const kinds = new Set();
    for (const seed of range(300)) {
      const random = seeded(seed);
      const [size, count, bumpy] = [9, 2 + (seed % 3), seed % 2 === 0];
      const rows = range(12).map(() => {
        const [peak, rise, fall, top] = [size * random(), random(), 3 * random(), 4 + 8 * random()];
        const own = (j) => (bumpy ? random() : Math.max(0, 5 - (j < peak ? rise : fall) * Math.abs(j - peak)));
        return range(size).map((j) => (j > top ? -Infinity : own(j)));
      });
      const profit = Float64Array.from(rows.flat());
      const weight = Float64Array.from(rows, () => 1 + random());
      const earned = (chosen) => sum(rows, (row, i) => weight[i] * max(chosen, (j) => row[j]));
      const { chosen, exact } = placer({ priceCount: size, weight, profit, sales: profit.map(() => 0) })(count);
      expect(new Set(chosen).size).toBe(count);
      expect(exact || bumpy).toBe(true);
      expect(earned(chosen) / max(subsets(size, count), earned)).toBeGreaterThan(exact ? 1 - 1e-10 : 0.93);
      kinds.add(exact);
    }
    expect(kinds.size).toBe(2);
  });

  it("are the best pair of multiples for a rate table within bounds, whatever δ is", async () => {
    const settings = { ...two, roundTo: 0.5, cost: 0.3, priceBy: [{ column: "age" }], maxPrice: "2 + 2*cap" };
    const { engine, scenario, solve } = withFile(people, settings);
    const { unconstrained, placed, prices } = await solve();
    const profits = [];
    for (const pair of subsets(7, 2)) {
      const list = { kind: "list", values: pair.map((j) => 1 + j / 2) };
      const found = await engine.solve({ ...scenario, bestPrices: false, prices: list }).catch(() => undefined);
      profits.push(found?.unconstrained.profit);
    }
    expect(placed).toMatchObject({ from: 1, to: 4, among: 7, exact: true });
    expect(unconstrained.profit).toBeCloseTo(max(profits), 9);
    expect((await engine.solve({ ...scenario, delta: 0 })).prices).toEqual(prices);
  });

  it("reach a floor that the best list without it cannot, as the best found", async () => {
    const { unconstrained, placed } = await withFile(people, { ...two, minSales: 42 }).solve();
    expect(unconstrained.sales).toBeGreaterThan(42 - 1e-9);
    expect(placed.exact).toBe(false);
  });

  it("say when they were placed on a sample", async () => {
    const source = { kind: "synthetic", sizes: [16_000, 16_000], feature: "normal" };
    const { placed } = await createEngine().solve(createScenario({ ...two, source, delta: 1 }));
    expect(placed).toMatchObject({ sample: 30_000, exact: false });
  });

  it("are refused with fixes that work where rounding leaves too few", async () => {
    const { engine, scenario, solve } = withFile(people, { ...two, prices: { ...two.prices, count: 6 }, roundTo: 1 });
    const { fixes } = await solve().catch((error) => error);
    expect(fixes).toHaveLength(2);
    for (const { changes } of fixes) expect((await engine.solve({ ...scenario, ...changes })).placed).toBeDefined();
  });
});

describe("customers whom the bounds leave no price", () => {
  it("are left as they are by the refusal's fix, with a reason in the price file", async () => {
    const { engine, scenario, solve } = withFile(people, { maxPrice: "cap" });
    const { fixes } = await solve().catch((error) => error);
    const left = { ...scenario, ...fixes[0].changes };
    const rest = people.filter(({ cap }) => cap >= 1);
    const [found, alone] = [await engine.solve(left), await withFile(rest, { maxPrice: "cap" }).solve()];
    expect(found.results[0].profit).toBeCloseTo(alone.results[0].profit, 9);
    expect(found.leftOut).toMatchObject([{ count: 12 }]);
    expect(codesOf(found)).toContain("rows-left-out");
    expect(
      Buffer.concat((await engine.policyFile(left)).chunks)
        .toString()
        .split(found.leftOut[0].reason),
    ).toHaveLength(13);
  });

  it("take their segment with them only where the rest of it has no price in common", async () => {
    const settings = { minPrice: "cap*1", maxPrice: "cap + 5 - 4.9*[age=55+]", priceBy: [{ column: "age" }] };
    const { rateTable } = await withFile(people, { ...settings, leaveUnpriced: true }).solve();
    expect(rateTable.segments.map(({ name }) => name)).toEqual(["Under 25", "25-54"]);
  });

  it("get no such fix where a whole group would go", () =>
    expect(withFile(people, { maxPrice: "3*[group=A]", leaveUnpriced: true }).solve()).rejects.toMatchObject({
      code: "no-allowed-price",
      fixes: [],
    }));
});

it("lists worded bands in their own order, as groups and as segments", async () => {
  const age = [{ column: "age" }];
  const { groups, rateTable } = await withFile(people, { groups: age, priceBy: age }).solve();
  for (const names of [groups.map(({ name }) => name), rateTable.columns[0].labels])
    expect(names).toEqual(["Under 25", "25-54", "55+"]);
});

it("each fix of a conflict with one price per group ends it", async () => {
  const settings = { rule: "single", minSales: 10, priceBy: [{ column: "age" }], rising: ["age"] };
  const { engine, scenario, solve } = withFile(people, settings);
  const { fixes } = await solve().catch((error) => error);
  expect(fixes).toHaveLength(2);
  for (const { changes } of fixes) expect((await engine.solve({ ...scenario, ...changes })).results).toHaveLength(1);
});

it("a wider list ends the warning about the list's ends", async () => {
  const { engine, scenario, solve } = withFile(people, { prices: { kind: "even", min: 0.2, max: 1, count: 3 } });
  const { fixes } = (await solve()).warnings.find(({ code }) => code === "edge-price");
  expect(codesOf(await engine.solve({ ...scenario, ...fixes[0].changes }))).not.toContain("edge-price");
});

describe("a session", () => {
  const fitted = Object.values(EXAMPLES).find(({ scenario }) => scenario.source.name === "insurer").scenario;

  it("fits demand once, whatever the bounds, costs, table and exports are", async () => {
    const session = new Session(() => highs);
    const sourceOf = async (changes) => (await session.roster({ ...fitted, ...changes }, checkpoint)).source;
    const first = await sourceOf({});
    for (const changes of [
      { minPrice: "1", maxPrice: "9999", leaveUnpriced: true },
      { costFormula: "3", today: "400", priceBy: fitted.groups },
      { roundTo: 5, story: { title: "Renewals" }, charge: "today", despite: ["suspect-code"], holdout: 0.1 },
    ])
      expect(await sourceOf(changes)).toBe(first);
    expect(await sourceOf({ demand: { ...fitted.demand, features: [] } })).not.toBe(first);
  });

  it("does not solve again for what is only exported", async () => {
    const [session, scenario] = [new Session(() => highs), createScenario()];
    const first = await session.solved(scenario, checkpoint);
    const changes = { charge: "one-price", holdout: 0.1, roundTo: 0.01, story: { title: "Coffee" } };
    expect(await session.solved({ ...scenario, ...changes }, checkpoint)).toBe(first);
  });

  it("reports a first table that meets the limits before the search for a better one", async () => {
    const session = new Session(() => highs);
    const scenario = createScenario({ priceBy: [{ column: "s" }, { column: "x", cuts: [-1, 0, 1] }], noLottery: true });
    const firsts = [];
    const { result } = await snapshot(scenario, { session, checkpoint }, {}, (first) => firsts.push(first.result));
    expect(firsts).toHaveLength(1);
    expect(firsts[0].pairs[0].distance).toBeLessThanOrEqual(firsts[0].pairs[0].limit + 1e-9);
    expect(firsts[0].profit).toBeLessThanOrEqual(result.profit);
    expect(firsts[0].profit * (1 + firsts[0].gap)).toBeGreaterThanOrEqual(result.profit);
  });
});
