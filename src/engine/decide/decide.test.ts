import { describe, expect, it } from "vitest";
import { DEFAULT_SCENARIO, EXAMPLES } from "../../scenario/examples.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { changeText } from "../amounts.ts";
import { querying, withFile } from "../engine.fixtures.ts";
import { describeRateTable, tableFigures } from "./rateTable.ts";
import { assumptionsOf, describeProposal, describeSettings } from "./report.ts";

const query = querying();
const insurer = (changes) => query("decision", { ...EXAMPLES.insurer.scenario, ...changes });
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
  return file.query("decision", file.scenario);
}

describe("the options", () => {
  const keys = ({ alternatives }) => alternatives.map(({ key, chosen }) => (chosen ? `[${key}]` : key));

  it("are those that apply, and the one that the settings give is marked", async () => {
    expect(keys(await query("decision", DEFAULT_SCENARIO))).toEqual(["one-price", "[solved]", "no-rule"]);
    expect(keys(await insurer(BY_REGION))).toEqual(["today", "one-price", "[solved]", "personal", "no-rule"]);
  });

  it("each earn what they show once they are chosen", async () => {
    const settings = { ...BY_REGION, today: "last_premium", minSales: undefined };
    for (const { changes, outcome } of (await insurer(settings)).alternatives)
      expect((await insurer({ ...settings, ...changes })).exported.profit / outcome.profit).toBeCloseTo(1, 2);
  });

  it("give one price for all off the list", async () => {
    const { chosen, exported } = await buyers({ charge: "one-price" }, "group,wtp\nA,3\nA,3\nB,3\nB,4");
    expect([chosen, exported.profit]).toEqual(["One price for all: 3.00", 12]);
  });

  it("call a trial's prices the prices tried, which cannot be chosen, unless today's are given", async () => {
    expect((await insurer()).alternatives[0]).toMatchObject({ name: "The prices tried", changes: undefined });
    expect((await insurer({ today: "last_premium" })).alternatives[0]).toMatchObject({
      name: "Today's prices",
      changes: { charge: "today" },
    });
  });

  it("name what a guardrail costs, and say nothing of one that costs nothing", async () => {
    const notesWith = async (maxPrice) => (await buyers({ maxPrice })).optionNotes;
    expect(await notesWith("2")).toContain("No price above 2: this costs 6.00, or 42.9% of revenue.");
    expect(await notesWith("9")).not.toContain("No price above");
  });
});

describe("the figures", () => {
  it("are of the exported prices, after rounding, against today's", async () => {
    const { figures } = await buyers({
      today: "now",
      currency: "€",
      prices: { kind: "list", values: [1.6, 3.6] },
      roundTo: 1,
    });
    expect(figures[0]).toMatchObject({
      title: "Revenue, on paper",
      figure: "€14.00",
      text: expect.stringMatching(/^\+75\.0% against today's prices/),
    });
  });

  it("are on paper unless the prices can be adopted, and a fit's gain has its range", async () => {
    expect((await insurer()).figures[0]).toMatchObject({
      title: "Profit",
      text: expect.stringMatching(/against one change for all \(95% range /),
    });
    expect((await insurer({ stated: true })).figures[0].title).toBe("Profit, on paper");
  });

  it("give no percentage of a loss, or of almost nothing", async () => {
    expect((await buyers({ today: "1", cost: 1.5 })).figures[0].text).toMatch(/^\+10\.00 against today's prices/);
    expect([changeText(-1, 2, String), changeText(50, 1, String), changeText(3, 2, String)]).toEqual([
      "−3",
      "+49",
      "+50.0%",
    ]);
  });

  it("set a large change in a thin profit against revenue", async () => {
    expect((await buyers({ today: "now", cost: 1.9 })).notes).toBe(
      "Profit is only 5.0% of revenue at today's prices, so it swings: revenue changes by +75.0%.",
    );
    expect((await buyers({ today: "now", cost: 1 })).notes).toBe("");
  });

  it("say why the exported prices pass a limit that the solved ones keep", async () => {
    const { notes, result } = await buyers({ delta: 0.9 });
    expect(result.pairs[0].distance).toBeCloseTo(0.45, 6);
    expect(notes).toMatch(/over its limit of 0\.450\. That comes from drawing/);
  });

  it("of one change for all are set against the prices tried, where there is no today", async () => {
    expect((await insurer({ charge: "one-price" })).figures[0].text).toMatch(/% against the prices tried \(95% range /);
  });
});

describe("who pays more", () => {
  it("counts customers by whether their own price rises", async () => {
    expect((await buyers({ today: "3" })).payers.all).toMatchObject({
      higher: 0.75,
      lower: 0.25,
      change: expect.closeTo(1 / 6),
    });
    expect((await buyers({ today: "wtp" })).payers.all).toMatchObject({ higher: 0, lower: 0, change: 0 });
  });

  it("has nothing to split where all get one change, even rounded, unless today's prices differ", async () => {
    const isAlike = async (decision) => (await decision).payers.alike;
    expect(await isAlike(insurer({ charge: "one-price", roundTo: 5 }))).toBe(true);
    expect(await isAlike(buyers({ charge: "today", today: "wtp" }))).toBe(true);
    expect(await isAlike(buyers({ charge: "one-price", today: "wtp" }))).toBe(false);
    expect(await isAlike(buyers({}))).toBe(false);
  });

  it("opens on the column in which the changes differ most, and shows no label of a few rows", async () => {
    const rows = Array.from(
      { length: 60 },
      (_, i) =>
        `${"AB"[i % 2]},${i % 3 ? "new" : "loyal"},${i === 7 ? "judge" : i % 5 ? "clerk" : "nurse"},${i % 3 ? 2 : 4}`,
    );
    const { splits, widest } = (await buyers({ today: "3" }, ["group,tenure,job,wtp", ...rows].join("\n"))).payers;
    expect(splits[widest]).toMatchObject({
      name: "tenure",
      parts: [
        { label: "loyal", change: expect.closeTo(1 / 3) },
        { label: "new", change: expect.closeTo(-1 / 3) },
      ],
    });
    expect(splits.map(({ parts }) => parts.map(({ label }) => label)).at(-1)).toEqual(["clerk", "nurse", "All others"]);
  });
});

describe("a rate table", () => {
  const figuresOf = (options) => Object.fromEntries(tableFigures(options).map(({ title, figure }) => [title, figure]));

  it("is charged for blindness only what looking at the group would add", async () => {
    // The groups are alike within each area, so the table loses only by being coarse: 16 against 20.
    const alike =
      "group,area,wtp\nA,north,1\nA,north,4\nB,north,1\nB,north,4\nA,south,1\nA,south,4\nB,south,1\nB,south,4";
    const byArea = { priceBy: [{ column: "area" }] };
    expect(figuresOf(await buyers(byArea, alike))).toMatchObject({
      "Being blind costs": "0%",
      "Keeping to a table costs": "20.0%",
      "Segments reveal the group": "+0.0 points",
    });
    expect(figuresOf(await buyers(byArea))["Being blind costs"]).toBe("14.3%");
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

describe("the report", () => {
  const promisesOf = (options) => assumptionsOf(options).join(" ");

  it("describes the proposal in a manager's words", async () => {
    expect(describeProposal(await insurer(BY_REGION))).toBe(
      "Each of 4,000 simulated customers is offered a change from −10% to +20% on “last_premium”, chosen by a table of “region”. The rule, “same mix of prices”, allows 50% of the gap between groups that there would be without it. Sales are kept at the trial's level or above.",
    );
  });

  it("can be signed only where its prices are the recommended ones", async () => {
    const table = { ...BY_REGION, minSales: undefined, noLottery: true };
    const { signable, recommendation } = await insurer(table);
    const followed = await insurer({ ...table, ...recommendation.changes });
    expect([signable, followed.signable, (await insurer({ stated: true })).signable]).toEqual([false, true, false]);
    expect(describeProposal(followed)).toMatch(/is offered \+[\d.]+% on “last_premium”\.$/);
  });

  it("warns of the group for personalised prices, and of proxies for a blind table", async () => {
    expect(promisesOf(await insurer())).toContain("may depend on each customer's group");
    expect(promisesOf(await insurer(BY_REGION))).toMatch(/This table never looks.*can stand in for the group/);
  });

  it("names today's price where that follows from other settings, and never calls a trial's price that", async () => {
    const todayIn = async (decision) => Object.fromEntries(describeSettings(await decision))[SETTINGS.today.label];
    expect(await todayIn(buyers({ basePrice: "now" }))).toBe("“now”");
    expect(await todayIn(insurer({ today: "last_premium" }))).toBe("“last_premium”");
    expect(await todayIn(insurer())).toBeUndefined();
  });

  it("states the settings in force", async () => {
    const within = [{ column: "years_insured", cuts: [4, 8] }];
    expect(Object.fromEntries(describeSettings(await insurer({ ...BY_REGION, within })))).toMatchObject({
      [SETTINGS.groups.label]: "“gender”",
      [SETTINGS.within.label]: "“years_insured” (cut at 4 and 8)",
      [SETTINGS.priceBy.label]: "“region”",
      [SETTINGS.basePrice.label]: "“last_premium”",
      [SETTINGS.costFormula.label]: "“expected_cost”",
      [SETTINGS.minSales.label]: expect.stringMatching(
        /^At least [\d,]+ units, which the demand model gives at the prices tried/,
      ),
    });
  });
});
