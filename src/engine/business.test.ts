import { range, sum } from "d3-array";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { distinctWarnings } from "../prepare/warning.ts";
import { loadScenario } from "../scenario/load.ts";
import { messageOf, querying, withFile } from "./engine.fixtures.ts";
import { createScenario, OutOfReach } from "./index.ts";

const rowsOf = (chunks) => Papa.parse(Buffer.concat(chunks).toString(), { header: true, skipEmptyLines: true }).data;
const list = (...values) => ({ kind: "list", values });

/** Simulated policyholders. Men are more often in the city and less put off by a rise. */
const BOOK = range(240).map((i) => {
  const [man, premium] = [i % 2, 100 + ((i * 37) % 200)];
  const city = (i * 7) % 10 < 3 + 4 * man;
  const c = premium * (1.5 + 0.25 * man + 0.15 * city + ((i * 13) % 17) / 100);
  return {
    group: man ? "men" : "women",
    area: city ? "city" : "country",
    risk: i % 3 ? "low" : "high",
    age: 20 + (i % 50),
    premium,
    claims: premium / 2,
    a: 1,
    c,
  };
});
const RENEWAL = { basePrice: "premium", costFormula: "claims", prices: { kind: "even", min: 0.9, max: 1.3, count: 9 } };
const book = (changes = {}, rows = BOOK) => withFile(rows, { ...RENEWAL, ...changes });

describe("a base price and a cost for each customer", () => {
  it("measures today and one price for all by the same demand", async () => {
    const { baselines } = await book().solve();
    const at = (multiple) =>
      sum(BOOK, ({ premium, claims, c }) => (multiple * premium - claims) * (1 - (multiple * premium) / c));
    expect(baselines.today.profit).toBeCloseTo(at(1), 8);
    expect(baselines.today.sales).toBeCloseTo(
      sum(BOOK, ({ premium, c }) => 1 - premium / c),
      9,
    );
    expect(baselines.uniform.profit).toBeCloseTo(Math.max(...range(9).map((j) => at(0.9 + j / 20))), 8);
    expect(baselines.today.groups[0].meanCharge).toBeCloseTo(
      sum(BOOK, (row) => (row.group === "men") * row.premium) / 120,
    );
  });

  it("writes money in the price file", async () => {
    const { engine, scenario } = book();
    const multiples = rowsOf((await engine.policyFile(scenario)).chunks).map((row) => row.fair_price / row.premium);
    for (const multiple of multiples) expect(multiple * 20).toBeCloseTo(Math.round(multiple * 20), 9);
    expect(Math.max(...multiples)).toBeGreaterThan(1.1);
  });

  it("leaves out a row whose base is not above 0, and refuses if most are", async () => {
    const solution = await book({}, [{ ...BOOK[0], premium: 0 }, ...BOOK]).solve();
    expect(solution.leftOut).toEqual([{ reason: "the base price is not above 0", count: 1, lines: [2] }]);
    await expect(book({ basePrice: "0 - premium" }).solve()).rejects.toThrow(/most rows the base price.*Give a column/);
  });
});

describe("a sales floor", () => {
  it("is offered where everyone is at the top price, and keeps today's sales", async () => {
    const { engine, scenario, solve } = book({ prices: list(0.9, 0.95, 1, 1.02) });
    const { warnings } = await solve();
    expect(distinctWarnings(warnings).map(({ code }) => code)).toEqual(["sales-fall"]);
    const kept = await engine.solve({ ...scenario, ...warnings[0].fixes[0].changes }, [0]);
    expect(messageOf(kept, "sales-fall")).toBeUndefined();
    expect(kept.results[0].sales / kept.baselines.today.sales).toBeCloseTo(1, 9);
    expect(kept.unconstrained.distances.tvd).toBeGreaterThan(0.1);
  });

  it("is not offered where the outcomes are only stated, or the bounds put it out of reach", async () => {
    for (const changes of [{ stated: true }, { minPrice: "1.01*premium" }]) {
      const { warnings } = await book({ prices: list(0.9, 0.95, 1, 1.02), ...changes }).solve();
      expect(warnings.map(({ code }) => code)).toContain("edge-price");
      expect(warnings.flatMap(({ fixes }) => fixes).filter(({ changes }) => changes.minSales)).toEqual([]);
    }
  });

  it("at today's sales needs today's prices", () =>
    expect(withFile(BOOK, { minSales: "today", prices: list(100, 200) }).solve()).rejects.toThrow(
      /Today's sales are not known.*as a number/,
    ));
});

describe("a rate table", () => {
  const priceBy = [{ column: "area" }, { column: "age", cuts: [40] }];

  it("names its segments, says how well they predict the group, and is written as CSV", async () => {
    const { engine, scenario, solve } = book({ priceBy, noLottery: true });
    const { rateTable, results } = await solve();
    expect(results[0].segments.map(({ name }) => name)).toEqual([
      "city / under 40",
      "city / 40 and over",
      "country / under 40",
      "country / 40 and over",
    ]);
    const commonest = (area) =>
      Math.max(...["men", "women"].map((group) => sum(BOOK, (row) => row.area === area && row.group === group)));
    expect(rateTable).toMatchObject({
      blind: true,
      guessedWithout: 0.5,
      guessedFromSegment: expect.closeTo((commonest("city") + commonest("country")) / 240),
    });
    const [first] = rowsOf(await engine.rateTableFile(scenario));
    expect(first).toMatchObject({ area: "city", age: "under 40", fair_multiple_lottery: "" });
    expect(Number(first.fair_multiple)).toBeCloseTo(0.9 + results[0].segments[0].shares.indexOf(1) / 20);
  });

  it("earns less than personalised prices, and gives like customers of two groups one price", async () => {
    const { engine, scenario, query } = book({ priceBy });
    const { setup, result, personal } = await engine.options(scenario);
    expect(personal.unconstrained.profit).toBeGreaterThan(setup.unconstrained.profit);
    expect(setup.unconstrained.profit).toBeGreaterThan(result.profit);
    expect(personal.result.profit).toBe((await book().solve()).results[0].profit);
    expect((await query("likeForLike", scenario)).ruled.largest).toBe(0);
  });

  it("warns of small segments, and refuses too many with their number", async () => {
    expect(messageOf(await book({ priceBy: [{ column: "age" }] }).solve(), "small-segment")).toMatch(
      /^50 of 50 segments.*blind only on paper/,
    );
    const many = range(1001).map((i) => ({ ...BOOK[i % 240], age: i }));
    await expect(book({ priceBy: [{ column: "age" }] }, many).solve()).rejects.toThrow(
      /1,001 segments; the limit is 1,000/,
    );
  });
});

describe("who is compared", () => {
  it("is each column's labels, inside each class", async () => {
    const { results } = await book({
      groups: [{ column: "group" }, { column: "area" }],
      separately: true,
      within: [{ column: "risk" }],
    }).solve();
    expect(results[0].pairs.map(({ groups, column, within }) => [...groups, column, within].join())).toEqual([
      "men,women,group,high",
      "city,country,area,high",
      "men,women,group,low",
      "city,country,area,low",
    ]);
  });

  it("is refused where no class holds two groups", () =>
    expect(book({ within: [{ column: "group" }] }).solve()).rejects.toThrow(/nobody to compare/));
});

describe("settings that do not mix", () => {
  it("one price per group is refused with a floor, and left out of the comparison of rules", async () => {
    const { scenario, query, engine } = book({ minSales: "today" });
    await expect(engine.solve({ ...scenario, rule: "single" })).rejects.toThrow(
      /cannot be combined with a sales floor/,
    );
    expect(Object.keys((await query("compare", scenario)).results)).toEqual(["tvd", "emd", "mean", "sales", "surplus"]);
  });

  it.each([
    [{ pricedOut: "exclude", rule: "sales" }, /does not apply with a rule on take-up/],
    [{ noLottery: true }, /only to a rate table/],
    [{ delta: 7 }, /For 7%, give 0.07/],
  ])("%j says so", async (changes, message) =>
    expect(messageOf(await book(changes).solve(), "setting-unused")).toMatch(message),
  );
});

it("a δ out of reach is refused by the library, and shown at the smallest δ by the page", async () => {
  const { scenario, engine, query } = withFile("group,a,c\nA,1,4\nB,10,4", {
    rule: "sales",
    delta: 0.1,
    prices: list(1, 2, 3),
  });
  await expect(engine.solve(scenario)).rejects.toBeInstanceOf(OutOfReach);
  expect((await query("snapshot", scenario)).result).toMatchObject({ delta: 0.389, askedDelta: 0.1 });
  const { points, smallestDelta } = await query("curve", scenario);
  expect([smallestDelta, points[0].delta, points[1].delta]).toEqual([0.389, 0.389, 0.4]);
  await expect(query("policyFile", scenario)).rejects.toThrow(/smallest δ that can be met is 0.389/);
});

describe("like for like with a banded column", () => {
  const people = range(18, 70).flatMap((age) => ["f", "m"].map((group) => ({ group, age })));
  const twins = (rows, groups) => {
    const demand = { kind: "formula", model: "linear", a: "1", c: "10 + 0.5*age" };
    const { scenario, query } = withFile(rows, {
      groups,
      demand,
      prices: { kind: "even", min: 9, max: 25, count: 17 },
      delta: 1,
    });
    return query("likeForLike", scenario);
  };

  it("averages over the other band, whatever the order of the rows", async () => {
    const groups = [{ column: "age", cuts: [40] }];
    const [up, down] = [await twins(people, groups), await twins(people.toReversed(), groups)];
    expect(down.ruled.typical).toBeCloseTo(up.ruled.typical, 9);
    // The best price is 5 + age / 4, and the bands' mean ages are 28.5 and 54.5.
    expect(up.ruled.typical).toBeCloseTo(6.5, 0);
  });

  it("keeps the age of a twin who differs only in gender", async () => {
    const [banded, crossed] = [
      await twins(people, [{ column: "age", cuts: [40] }]),
      await twins(people, [{ column: "group" }, { column: "age", cuts: [40] }]),
    ];
    expect(crossed.ruled.typical).toBeCloseTo((2 / 3) * banded.ruled.typical, 9);
  });
});

it("a trait gap of 0 gives the released customers", async () => {
  const scenario = createScenario();
  const solve = async (traitGap) =>
    (await querying()("snapshot", loadScenario({ ...scenario, source: { ...scenario.source, traitGap } }))).result
      .profit;
  expect(await solve(0)).toBe(await solve(undefined));
  expect(await solve(1)).not.toBe(await solve(0));
});
