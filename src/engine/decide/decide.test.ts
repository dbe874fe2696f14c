import { describe, expect, it } from "vitest";
import { DEFAULT_SCENARIO, EXAMPLES } from "../../scenario/examples.ts";
import { changeText } from "../amounts.ts";
import { querying, withFile } from "../engine.fixtures.ts";
import { openedGap, thinMargin, whoPaysMore } from "./againstToday.ts";
import { keyFigures } from "./keyFigures.ts";
import { listOptions, optionNotes, verdictOf } from "./optionsText.ts";
import { describeRateTable, tableFindings } from "./rateTable.ts";
import { recommendationOf } from "./recommendation.ts";
import { assumptionsOf, describeProposal } from "./report.ts";
import { describeSettings } from "./settings.ts";

const query = querying();
const insurer = (changes) => query("options", { ...EXAMPLES.insurer.scenario, ...changes });
const BY_REGION = { priceBy: [{ column: "region" }] };

/** Each buys one unit at any price up to `wtp`. With no rule A pays 2 or 4, and B pays 4. */
const BUYERS = `group,area,wtp,now,cost
A,north,2,2,0
A,south,4,2,0
B,north,4,2,0
B,south,4,2,0`;

async function buyers(changes, rows = BUYERS) {
  const file = withFile(rows, {
    demand: { kind: "valuation", column: "wtp" },
    prices: { kind: "list", values: [1, 2, 4] },
    delta: 1,
    ...changes,
  });
  return {
    options: await file.query("options", file.scenario),
    changes: await file.query("priceChanges", file.scenario),
  };
}

describe("the options", () => {
  it("are those that apply, and the one that the settings give is marked", async () => {
    const keys = (options) => listOptions(options).map(({ key, chosen }) => (chosen ? `[${key}]` : key));
    expect(keys(await query("options", DEFAULT_SCENARIO))).toEqual(["uniform", "[personal]", "personal, no rule"]);
    expect(keys(await insurer(BY_REGION))).toEqual([
      "today",
      "uniform",
      "[table]",
      "table, no rule",
      "personal",
      "personal, no rule",
    ]);
  });

  it("are summed up against today and one price for all", async () => {
    expect(verdictOf((await buyers({ today: "now", currency: "€" })).options, [])).toBe(
      "With the rule, personalised prices earn at most €14.00 in revenue: €6.00 (75.0%) more than today's prices, and €2.00 (16.7%) more than one price for all.",
    );
  });

  it("are not flattered by one price for all that earns less than today", async () => {
    const { options } = await buyers({ today: "wtp", minSales: "today" });
    expect(verdictOf(options)).toMatch(/14\.00 in revenue: the same as today's prices\.$/);
  });

  it("give one price for all off the list, and name the listed one", async () => {
    const { options } = await buyers({}, "group,wtp\nA,3\nA,3\nB,3\nB,4");
    expect(listOptions(options)[0]).toMatchObject({
      detail: "Everyone gets about 3.00, off the list",
      outcome: { profit: 12 },
    });
    expect(optionNotes(options)).toContain("On the list, the best for all is 2.00, which earns 8.00.");
  });

  it("call a trial's prices the prices tried, unless today's are given", async () => {
    expect(listOptions(await insurer())[0].name).toBe("The prices tried");
    expect(listOptions(await insurer({ today: "last_premium" }))[0].name).toBe("Today's prices");
  });

  it("state no gain as a fact while a check fails, or before the checks are made", async () => {
    const options = await insurer();
    const [passes, fails] = ["passed", "failed"].map((status) => [{ code: "untried-prices", status }]);
    expect(verdictOf(options, passes)).toMatch(/are expected to earn .* more than the prices tried/);
    expect(verdictOf(options, fails)).toMatch(/on paper.*no gain is proven\.$/);
    expect(verdictOf(options)).toContain("on paper");
    expect(keyFigures(options, { checks: passes })[0].text).toMatch(/% against one change for all$/);
    expect(keyFigures(options, { checks: fails })[0].text).toMatch(/unproven$/);
  });

  it("give no percentage of a loss, or of almost nothing", async () => {
    expect(verdictOf((await buyers({ today: "1", cost: 1.5 })).options)).toContain(": 10.00 more than today's prices");
    expect([changeText(-1, 2, String), changeText(50, 1, String), changeText(3, 2, String)]).toEqual([
      "−3",
      "+49",
      "+50.0%",
    ]);
  });
});

describe("against today", () => {
  it("customers are counted by whether their own price rises", async () => {
    const { options, changes } = await buyers({ today: "3" });
    expect(whoPaysMore(options, changes)).toBe(
      "75.0% of customers are offered a higher price than today's and 25.0% a lower one. For 75.0% of all customers, it is over 10% higher. The average price offered rises 16.7%.",
    );
    const same = await buyers({ today: "wtp" });
    expect(whoPaysMore(same.options, same.changes)).toBe("Every customer keeps today's price.");
  });

  it("rises that fall on the large base prices are named, though the average change is nil", async () => {
    const { options, changes } = await buyers(
      { basePrice: "base", prices: { kind: "list", values: [0.9, 1.1] } },
      "group,base,wtp\nA,100,95\nA,1000,2000\nB,100,95\nB,1000,2000",
    );
    expect(whoPaysMore(options, changes)).toContain("rises 8.2%, and customers with larger base prices tend to fare");
  });

  it("a large change in a thin profit is set against revenue", async () => {
    expect(thinMargin((await buyers({ today: "now", cost: 1.9 })).options)).toBe(
      "At today's prices, profit is only 5.0% of revenue, so its percentages run large: revenue rises 75.0% and costs hardly move.",
    );
    expect(thinMargin((await buyers({ today: "now", cost: 1 })).options)).toBeUndefined();
  });

  it.each(["tvd", "emd", "mean", "single"])("a gap that %s opens is named, and the remedy closes it", async (rule) => {
    const rows = BUYERS.replace("A,south,4", "A,south,2");
    const { finding, cause, remedy } = openedGap((await buyers({ today: "now", rule }, rows)).options);
    expect(`${finding} ${cause}`).toMatch(
      /further apart than today's prices do: .* from 0\.00+ to (1\.000|2\.00)\. δ is a share/,
    );
    expect(openedGap((await buyers({ today: "now", rule, ...fixes[0].changes }, rows)).options)).toBeUndefined();
  });

  it("a gap in price that a rule on take-up leaves is not blamed on δ", async () => {
    const { finding, cause, remedy } = openedGap((await buyers({ today: "now", rule: "sales", delta: 0 })).options);
    expect(`${finding} ${cause}`).toContain(
      "gap in average price goes from 0.00 to 1.00. The rule limits a different gap.",
    );
    expect(remedy.changes).toEqual({ rule: "mean", absolute: true, delta: 0 });
  });
});

describe("a rate table", () => {
  const figuresOf = (options) => Object.fromEntries(tableFindings(options).map(({ title, figure }) => [title, figure]));

  it("is charged for blindness only what looking at the group would add", async () => {
    // The groups are alike within each area, so the table loses only by being coarse: 16 against 20.
    const alike =
      "group,area,wtp\nA,north,1\nA,north,4\nB,north,1\nB,north,4\nA,south,1\nA,south,4\nB,south,1\nB,south,4";
    const byArea = { priceBy: [{ column: "area" }] };
    expect(figuresOf((await buyers(byArea, alike)).options)).toMatchObject({
      "Being blind costs": "0%",
      "Keeping to a table costs": "20.0%",
      "Segments reveal the group": "+0.0 points",
    });
    expect(figuresOf((await buyers(byArea)).options)["Being blind costs"]).toBe("14.3%");
  });

  it("that may see the group earns what one with the group as a column does, floor included", async () => {
    const sighted = await insurer({ priceBy: [{ column: "region" }, { column: "gender" }] });
    expect((await insurer(BY_REGION)).sightedProfit).toBeCloseTo(sighted.setup.unconstrained.profit, 4);
    expect(figuresOf(sighted)).not.toHaveProperty("Being blind costs");
    expect(describeRateTable(sighted)).toContain("the table is not blind");
  });

  it("says whether it has lotteries", async () => {
    expect(describeRateTable(await insurer(BY_REGION))).toMatch(/(has|have) a lottery/);
    expect(describeRateTable(await insurer({ ...BY_REGION, noLottery: true }))).toContain("Each has one price.");
  });
});

describe("the recommendation", () => {
  const gain = (status, facts = {}) => ({ code: "gain-in-noise", status, warning: { facts } });

  it.each([
    [[gain("passed")], /^Adopt these prices.* take legal remedy first\.$/],
    [[gain("unknown")], /^Count on no gain/],
    [[gain("failed", { overOnePrice: true })], /^Give everyone .*% until you have more data/],
    [[gain("failed", { overOnePrice: false })], /only for the sake of the limits/],
    [[gain("passed"), { code: "prices-not-random", status: "failed" }], /^Test these prices/],
    [[gain("passed"), { code: "few-rows", status: "failed" }], /^Do not set prices yet/],
  ])("follows the checks %j", async (checks, sentence) =>
    expect(recommendationOf(await insurer(), checks)).toMatch(sentence),
  );

  it("is a ceiling where people are priced by their own answers, and one price where a table earns no more", async () => {
    expect(recommendationOf((await buyers({})).options, [])).toContain("a ceiling");
    const { options } = await buyers({ priceBy: [{ column: "area" }], prices: { kind: "list", values: [2, 4, 8] } });
    expect(recommendationOf(options, [])).toMatch(/^Give everyone 4.00: /);
  });
});

describe("the report", () => {
  const promisesOf = (options) =>
    assumptionsOf(options)
      .map(({ text }) => text)
      .join(" ");

  it("describes the proposal in a manager's words", async () => {
    expect(describeProposal(await insurer(BY_REGION))).toBe(
      "Each of 4,000 simulated customers is offered a change from −10% to +20% on “last_premium”, chosen by a table of “region”. The rule, “same mix of prices”, allows 50% of the gap between groups that there would be without it. Sales are kept at the trial's level or above.",
    );
  });

  it("warns of the group for personalised prices, and of proxies for a blind table", async () => {
    expect(promisesOf(await insurer())).toContain("may depend on each customer's group");
    expect(promisesOf(await insurer(BY_REGION))).toMatch(/This table never looks.*can stand in for the group/);
  });

  it("states the settings in force", async () => {
    const within = [{ column: "years_insured", cuts: [4, 8] }];
    expect(Object.fromEntries(describeSettings(await insurer({ ...BY_REGION, within })))).toMatchObject({
      Groups: "By “gender”, and only within each class of “years_insured” (cut at 4 and 8).",
      "The price depends on": expect.stringMatching(/^Only “region”, and the base price\./),
      "Cost of a sale": expect.stringMatching(/^“expected_cost”, which averages €/),
      "Sales floor": expect.stringMatching(/^At least [\d,]+ units, which the demand model gives at the prices tried/),
    });
  });
});
