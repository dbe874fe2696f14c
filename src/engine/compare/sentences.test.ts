import { describe, expect, it } from "vitest";
import { DEFAULT_SCENARIO, EXAMPLES } from "../../scenario/examples.ts";
import { querying, withFile } from "../engine.fixtures.ts";
import { describeMoves, reasonForCustomer, reasonFromDuals } from "../explain/text.ts";
import { shortestList, shortestPlaced } from "../priceList/priceStudy.ts";
import { describeEnough, describeMissing, describeShortest } from "../priceList/text.ts";
import { describeAlike, describeBudget, describeCheapest, describeConflict } from "./text.ts";

const query = querying();

/** Each buys one unit at any price up to `wtp`. The same mix of prices is cheapest at 2 for everyone. */
const BUYERS = "group,area,wtp,base\nA,north,2,2\nA,south,2,2\nB,north,3,2\nB,south,3,2";

function buyers(changes) {
  const file = withFile(BUYERS, {
    demand: { kind: "valuation", column: "wtp" },
    prices: { kind: "list", values: [2, 3] },
    currency: "€",
    delta: 0,
    ...changes,
  });
  return { ...file, explained: (customer) => file.query("explain", { scenario: file.scenario, customer }) };
}

describe("the reason for a price", () => {
  it("names the group only where the rule moved the price", async () => {
    const { explained } = buyers();
    expect(reasonForCustomer(await explained(2))).toBe(
      "Your price is €2.00. From what we know of you, we expect to earn most at €3.00. Yours is lower because, to be fair to each group, we limit the gap in the mix of prices, and you are in the group “B”.",
    );
    expect(reasonForCustomer(await explained(0))).toMatch(/most at €2\.00\. Our fairness rule does not change that\.$/);
  });

  it("is in money where the list holds changes on a base price", async () => {
    const { explained } = buyers({ basePrice: "base", prices: { kind: "list", values: [1, 1.5] }, delta: 1 });
    expect(reasonForCustomer(await explained(2))).toMatch(
      /^Your price is €3\.00, which is 50% above your base price of €2\.00\./,
    );
  });

  it("is the same for two groups in one segment of a blind table", async () => {
    const { explained } = buyers({ priceBy: [{ column: "area" }], noLottery: true });
    const [a, b] = [await explained(0), await explained(2)];
    expect(reasonForCustomer(a)).toContain("Everyone with area “north” gets the same price, whatever their group.");
    expect(reasonForCustomer(b)).toBe(reasonForCustomer(a));
  });

  it("puts a price that the floor lowered down to sales, not to fairness", async () => {
    const scenario = { ...DEFAULT_SCENARIO, delta: 1, minSales: 3200 };
    const explanation = await query("explain", { scenario, customer: 0 });
    expect(reasonForCustomer(explanation)).toMatch(/to keep our sales up.*fairness rule does not change that\.$/);
  });

  it.each([
    ["a floor", {}],
    ["a floor alone", { delta: 1 }],
    ["a table", { priceBy: [{ column: "region" }, { column: "record" }] }],
    ["take-up", { rule: "sales" }],
    ["surplus within classes", { rule: "surplus", within: [{ column: "record" }] }],
  ])("claims only what the duals show, under %s", async (_, changes) => {
    for (const customer of [0, 1, 2, 3, 50, 999]) {
      const found = await query("explain", { scenario: { ...EXAMPLES.insurer.scenario, ...changes }, customer });
      const adjusted = found.profit.map((value, j) => value + found.adjustment[j]);
      expect(reasonFromDuals(found)).toMatch(/no price does better|tie for first place/);
      for (const { price } of found.offers)
        expect(adjusted[found.prices.indexOf(price)]).toBeCloseTo(Math.max(...adjusted), 3);
    }
  });

  it("counts whom the rule moves", async () => {
    const { query: ask, scenario } = buyers();
    expect(describeMoves(await ask("dots", { scenario }))).toBe(
      "The rule raises the price for 0% of customers and lowers it for 50.0%.",
    );
  });
});

describe("the comparison of rules", () => {
  it("names a gap that a rule widens", async () => {
    const { query: ask, scenario } = buyers();
    expect(describeConflict(await ask("compare", scenario), "tvd")).toBe(
      "The rules conflict: “Same mix of prices” widens the gap in surplus per customer, from €0.00 to €1.00.",
    );
  });

  it("takes its example from the rule in force", async () => {
    const comparison = await query("compare", DEFAULT_SCENARIO);
    expect(describeConflict(comparison, "tvd")).toContain("“Same mix of prices” widens");
    expect(describeConflict(comparison, "sales")).toContain("“Same take-up” widens");
  });

  it("says why similar prices and the same average agree, only where they do", async () => {
    expect(describeAlike(await query("compare", DEFAULT_SCENARIO))).toContain("One group's prices lie above");
    expect(describeAlike(await query("compare", { ...EXAMPLES.rides.scenario, delta: 0.5 }))).toBeUndefined();
    expect(describeAlike(await query("compare", { ...DEFAULT_SCENARIO, delta: 1 }))).toBeUndefined();
  });

  it("claims no conflict where no rule acts", async () => {
    expect(describeConflict(await query("compare", { ...DEFAULT_SCENARIO, delta: 1 }), "tvd")).toMatch(
      /already meet every/,
    );
  });

  it("gives the reason for a rule that cannot be used, and solves the rest", async () => {
    const { query: ask, scenario } = buyers({ minSales: 4 });
    const { results, refusals } = await ask("compare", scenario);
    expect(refusals).toEqual({ single: expect.stringContaining("a sales floor") });
    expect(Object.keys(results)).toHaveLength(5);
  });

  it("says how far a budget goes", async () => {
    const { query: ask, scenario } = buyers();
    // Parity costs 2 of 10, in proportion to 1 − δ.
    const answer = await ask("budgetSearch", { scenario, budget: 0.05 });
    expect(describeBudget(answer, "tvd", false)).toBe(
      "Under “Same mix of prices”, δ can go down to 0.75, which costs 5.0%.",
    );
  });
});

it("the price list's study speaks in changes where there is a base price", async () => {
  const { query: ask, scenario } = buyers({ basePrice: "base", prices: { kind: "list", values: [1, 1.5] }, delta: 1 });
  const study = await ask("priceStudy", scenario);
  expect(describeShortest(study, study.points[0])).toBe(
    "2 prices from 0% to +50% earn as much as any even list tried.",
  );
  expect(describeMissing(study)).toBeUndefined();
});

describe("the rule that costs least", () => {
  it("is named with its cost, and so are all that tie", async () => {
    const cafe = await query("compare", EXAMPLES.cafe.scenario);
    expect(describeCheapest(cafe)).toBe("At this δ, “Same mix of prices” costs least: 0.5% of revenue.");
    const tied = { ...cafe, results: { ...cafe.results, mean: cafe.results.tvd } };
    expect(describeCheapest(tied)).toContain("“Same mix of prices” and “Same average” cost least");
  });

  it("is never one that misses δ, and is not named before all are solved or where all cost the same", async () => {
    const cafe = await query("compare", EXAMPLES.cafe.scenario);
    const missed = { ...cafe, results: { ...cafe.results, tvd: { ...cafe.results.tvd, askedDelta: 0.1 } } };
    expect(describeCheapest(missed)).toMatch(/^Of the rules that can meet this δ, “Similar prices” and “Same average”/);
    expect(describeCheapest({ ...cafe, results: { tvd: cafe.results.tvd } })).toBeUndefined();
    const { scenario, query: ask } = buyers({ delta: 1 });
    const free = await ask("compare", scenario);
    const same = Object.fromEntries(Object.keys(free.results).map((rule) => [rule, free.results.tvd]));
    expect(describeCheapest({ ...free, results: same })).toBeUndefined();
  });
});

it("fewer well-placed prices than even ones are enough for the café, and the sentence names them", async () => {
  const study = await query("priceStudy", { ...EXAMPLES.cafe.scenario, delta: 1 });
  const few = shortestPlaced(study, 0.01);
  expect(few.count).toBeLessThan(shortestList(study, 0.01).count);
  expect(describeEnough(study, few)).toMatch(
    /^\d well-placed prices \(€.* and €[\d.]+\) come within 0\.\d+% of the best even list/,
  );
  expect(describeEnough(study, study.placed.at(-1))).toBe("30 well-placed prices earn more than any even list tried.");
});
