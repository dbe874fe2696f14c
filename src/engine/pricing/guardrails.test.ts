import { cross, max, range, sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { percent } from "../../support/format.ts";
import { seeded } from "../../support/random.ts";
import { withFile } from "../engine.fixtures.ts";
import { allowedText, reasonForCustomer } from "../explain/text.ts";
import { inOrder } from "./tableOrder.ts";

const PRICES = [1, 2, 3, 4];
const prices = { kind: "list", values: PRICES };
const chance = seeded(4);
/** The best price, c / 2, goes up, down and up again with age. Nobody in the east is middle-aged. */
const people = range(90)
  .map((i) => {
    const [group, age, area] = ["AB"[i % 2], [20, 40, 60][i % 3], ["east", "west"][Math.floor(i / 45)]];
    const c = { 20: 6, 40: 3, 60: area === "east" ? 3.5 : 7 }[age] + chance() + (group === "B" ? 1 : 0);
    return { group, age, area, a: 1, c, cap: 2 + (i % 5) / 2 };
  })
  .filter(({ age, area }) => age !== 40 || area !== "east");
const profitAt = ({ c }, price) => price * Math.max(0, 1 - price / c);
const table = { priceBy: [{ column: "area" }, { column: "age" }] };
const solve = (changes, rows = people) => withFile(rows, { prices, ...changes }).solve();

describe("bounds", () => {
  it("give each customer the best price within their own, with no rule", async () => {
    const { unconstrained } = await solve({ minPrice: "cap - 1", maxPrice: "cap" });
    const best = (person) =>
      max(
        PRICES.filter((price) => price <= person.cap && price >= person.cap - 1),
        (price) => profitAt(person, price),
      );
    expect(unconstrained.profit).toBeCloseTo(sum(people, best), 9);
  });

  it("that leave someone no price are refused with a count and an example", async () => {
    const lacking = people.filter(({ cap }) => cap < 3).length;
    await expect(solve({ maxPrice: "cap - 2" })).rejects.toMatchObject({
      code: "no-allowed-price",
      facts: { customers: lacking, line: 2 },
      message: expect.stringMatching(/must pay at most 0, which rules out all their listed prices, from 1 to 4/),
    });
    await expect(solve({ minPrice: "2.2", maxPrice: "2.8" })).rejects.toThrow(
      /at least 2.2 and at most 2.8, which rules out all .* list prices within them/,
    );
    await expect(solve({ minPrice: "3", maxPrice: "2" })).rejects.toThrow(/lowest price is above their highest/);
  });

  it("that leave a segment or a group no common price say so", async () => {
    const bounds = { minPrice: "cap - 0.5", maxPrice: "cap" };
    await expect(solve({ ...table, ...bounds })).rejects.toMatchObject({ facts: { customers: 75, segments: 5 } });
    await expect(solve({ rule: "single", ...bounds })).rejects.toThrow(/bounds of all 38 customers in the group “A”/);
    expect((await solve({ ...bounds, delta: 1 })).baselines).toMatchObject({ uniform: undefined, anyPrice: undefined });
  });

  it.each(["mean", "single"])("that keep the groups apart give the smallest δ under %s", async (rule) => {
    const apart = { minPrice: "1 + 2*[group=B]", maxPrice: "2 + 2*[group=B]", rule, absolute: true };
    await expect(solve({ ...apart, delta: 0.5 })).rejects.toMatchObject({ smallestDelta: 1 });
    expect((await solve({ ...apart, delta: 1 })).results[0].groups.map(({ meanPrice }) => meanPrice)).toEqual([
      expect.closeTo(2),
      expect.closeTo(3),
    ]);
  });

  it("limit what a sales floor can reach", async () => {
    await expect(solve({ minPrice: "2", minSales: 55 })).rejects.toThrow(/the most that the allowed prices can sell/);
  });
});

it("a customer's explanation keeps to the prices that they may have", async () => {
  const { query, scenario } = withFile(people, { prices, maxPrice: "cap", delta: 1 });
  const explanation = await query("explain", { scenario, customer: 0 });
  expect(allowedText(explanation)).toBe("1.00 and 2.00");
  expect(reasonForCustomer(explanation)).toMatch(/within our own limits on prices, we expect to earn most at 2\.00/);
});

describe("an order", () => {
  const segments = [
    ["east", 20],
    ["east", 60],
    ["west", 20],
    ["west", 40],
    ["west", 60],
  ];
  const profits = segments.map(([area, age]) =>
    PRICES.map((price) => sum(people, (one) => (one.area === area && one.age === age ? profitAt(one, price) : 0))),
  );

  it.each([
    ["rising", 1],
    ["falling", -1],
  ])("%s gives the best of all tables in that order, and leaves the no-rule table free", async (direction, sign) => {
    const { unconstrained, results } = await solve({ ...table, [direction]: ["AGE"], delta: 9, absolute: true });
    const ordered = cross(...segments.map(() => range(4))).filter((j) =>
      [
        [0, 1],
        [2, 3],
        [3, 4],
      ].every(([s, t]) => sign * (j[t] - j[s]) >= 0),
    );
    expect(results[0].profit).toBeCloseTo(
      max(ordered, (j) => sum(profits, (own, s) => own[j[s]])),
      9,
    );
    expect(unconstrained.profit).toBeCloseTo(
      sum(profits, (own) => max(own)),
      9,
    );
    expect(results[0].profit).toBeLessThan(unconstrained.profit - 0.1);
  });

  it("needs a column of the table whose labels have one", async () => {
    await expect(solve({ rising: ["age"] })).rejects.toMatchObject({
      finding: expect.stringMatching(/no rate table/),
      fixes: [{ changes: { rising: undefined } }],
    });
    await expect(solve({ ...table, rising: ["cap"] })).rejects.toThrow(/not a column of the rate table/);
    await expect(solve({ ...table, falling: ["area"] })).rejects.toThrow(/have no order/);
  });

  it.each([
    [["-2", "-1", "1.25", "1.5", "10"]],
    [["under 25", "25-34", "35 to 64", "65+"]],
    [["18-24", "25-34", "35+", "(blank)"]],
    [["<$900", "$900 to $9,999", "$10k to $50k", "over $50,000"]],
  ])("reads the labels %j by their numbers", (labels) => {
    expect(inOrder({ banded: false }, labels.toReversed())).toEqual(labels);
  });
});

it("a table with no lotteries reaches its bound under a limit too tight to change one price at a time", async () => {
  const random = seeded(5);
  const rows = range(900).map((i) => {
    const segment = Math.floor(random() * 30);
    const c = (36 + 6 * (i % 3) + 3 * (segment % 11) + 24 * random()).toFixed(2);
    return { group: "ABC"[i % 3], segment, a: 1, c };
  });
  const whole = { priceBy: [{ column: "segment" }], noLottery: true, delta: 0.08 };
  const { results } = await solve({ ...whole, prices: { kind: "even", min: 18, max: 44, count: 6 } }, rows);
  expect(results[0].gap).toBeLessThanOrEqual(1e-4);
});

it("each guardrail costs what lifting it would gain", async () => {
  const settings = {
    prices,
    ...table,
    maxPrice: "2 + [age=60]",
    noDecoys: true,
    rising: ["age"],
    noLottery: true,
    delta: 1,
  };
  const { engine, scenario } = withFile(people, settings);
  const { guardrailCosts, result } = await engine.options(scenario);
  expect(guardrailCosts.map(({ setting }) => setting)).toEqual(["maxPrice", "noDecoys", "rising"]);
  for (const { lifted, cost } of guardrailCosts)
    expect(cost).toBeCloseTo((await solve({ ...settings, ...lifted })).results[0].profit - result.profit, 9);
  expect(guardrailCosts.map(({ cost }) => cost > 0)).toEqual([true, false, false]);
});

describe("the check for decoys", () => {
  // Quoting 100 to a few of group A lifts its average price to B's at almost no cost.
  const rows = range(200).map((i) => ({ group: "AB"[i % 2], a: 1, c: (i % 2 ? 8 : 4) + (i % 7) / 10 }));
  const settings = { prices: { kind: "list", values: [2, 3, 4, 100] }, rule: "mean", delta: 0 };
  const checkOf = async (changes) =>
    (await solve({ ...settings, ...changes }, rows)).checks.find(({ code }) => code === "decoy-prices");

  it("fails where they make the rule look cheap, and its remedy passes", async () => {
    const { status, ...warning } = await checkOf({});
    const { unconstrained, results } = await solve({ ...settings, noDecoys: true }, rows);
    expect(status).toBe("failed");
    expect(warning.facts.without).toContain(percent(1 - results[0].profit / unconstrained.profit));
    expect(warning.facts.offered).toBeCloseTo(0.01, 2);
    expect((await checkOf(warning.fixes[0].changes)).status).toBe("passed");
  });

  it("fails where the rule cannot be met without them, and passes where none is offered", async () => {
    expect(
      (await checkOf({ minPrice: "4*[group=B]", prices: { kind: "list", values: [2, 4.7, 100] } })).facts.without,
    ).toMatch(/δ.* 1$/);
    // With no decoy on the list, parity still cuts group A's take-up; a loose limit does not.
    const noDecoy = { prices: { kind: "list", values: [2, 3, 4] } };
    expect(await checkOf(noDecoy)).toMatchObject({ status: "failed", facts: { label: "A" } });
    expect((await checkOf({ ...noDecoy, delta: 0.8 })).status).toBe("passed");
  });
});

describe("the best single price off the list", () => {
  const anyPrice = async (changes, rows) => (await solve(changes, rows)).baselines.anyPrice;
  const twins = "group,a,c,base\nA,1,5,2\nB,1,5,2\n";

  it("is the peak, or where the floor or a bound is just met", async () => {
    expect(await anyPrice({}, twins)).toMatchObject({ price: expect.closeTo(2.5, 4), profit: expect.closeTo(2.5, 8) });
    expect(await anyPrice({ minSales: 1.3 }, twins)).toMatchObject({
      price: expect.closeTo(1.75, 7),
      sales: expect.closeTo(1.3, 7),
    });
    expect((await anyPrice({ maxPrice: "2.2" }, twins)).price).toBe(2.2);
    expect((await anyPrice({ basePrice: "base", minPrice: "3" }, twins)).price).toBe(1.5);
  });

  it("is the higher of two peaks", async () => {
    const rows = "group,a,c\nA,10,3\nB,1,40\n";
    expect((await anyPrice({ prices: { kind: "list", values: [1, 2, 100] } }, rows)).price).toBeCloseTo(20, 3);
  });

  it("is someone's own valuation in a survey", async () => {
    const survey = "group,worth\nA,1.1\nB,2.7\nA,2.9\nB,3.3\nB,9\n";
    const demand = { kind: "valuation", column: "worth" };
    expect(await anyPrice({ demand }, survey)).toMatchObject({ price: 2.7, profit: expect.closeTo(10.8) });
    expect((await anyPrice({ demand, minSales: 5 }, survey)).price).toBe(1.1);
    expect((await anyPrice({ demand, cost: 2.8 }, survey)).price).toBe(4);
  });

  it("is found among many customers, of whom the search samples some", async () => {
    const rows = range(3000).map((i) => ({ group: "AB"[i % 2], a: 1, c: 2 + 6 * chance() }));
    const best = max(range(1, 4, 0.005), (price) => sum(rows, (row) => profitAt(row, price)));
    expect((await anyPrice({}, rows)).profit / best).toBeCloseTo(1, 5);
  });
});
