import { range, sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { querying } from "../engine/engine.fixtures.ts";
import { priceGap, surplusChange, totalChange } from "./lesson.ts";
import { LESSONS, progressSummary } from "./lessons.ts";
import { revenueShares } from "./priceCount.ts";

const query = querying();

async function evidence(lesson, changes = {}) {
  const scenario = { ...lesson.start, ...changes };
  return {
    opening: await query("setup", lesson.start),
    study: lesson.chart === "priceCurve" ? await query("priceStudy", lesson.start) : undefined,
    twins: lesson.chart === "twins" ? await query("likeForLike", scenario) : undefined,
    ...(await query("snapshot", scenario)),
  };
}

/** A lesson by its number: the numbers before and after its task, and its right option. */
async function played(number) {
  const lesson = LESSONS[number - 1];
  const [before, after] = [await evidence(lesson), await evidence(lesson, lesson.solution)];
  return { lesson, before, after, answer: lesson.options[lesson.answer] };
}

const cost = (now) => -totalChange(now, "revenue");

it.each(LESSONS.map((lesson, at) => [lesson.title, at + 1]))(
  "“%s” asks, and its task has to be done",
  async (_, number) => {
    const { lesson, before, after } = await played(number);
    expect([lesson.title.at(-1), lesson.done(before), lesson.done(after)]).toEqual(["?", false, true]);
    const shown = JSON.stringify([lesson.explain(after), lesson.readings(before), lesson.readings(after)]);
    expect(shown).not.toMatch(/NaN|undefined|–/);
    // A sentence that says "loses" or "falls" would be false with a negative amount.
    expect(lesson.explain(after)).not.toContain("−");
  },
);

it("always choosing the same position is right only a third of the time", () => {
  expect(range(3).map((at) => LESSONS.filter(({ answer }) => answer === at).length)).toEqual([3, 3, 3]);
});

it.each([
  ["δ", "δ (delta) is"],
  ["surplus", "surplus is"],
  ["welfare", "welfare is"],
  ["TVD", "total variation distance"],
  ["take-up", "take-up is the share"],
  ["rate table", "rate table, by"],
  ["parity|EMD|paper\\b", undefined],
])("“%s” is not used before it is explained", (term, definition) => {
  const texts = LESSONS.flatMap(({ title, setting, question, options, task, explain }) =>
    [
      title,
      setting,
      question,
      ...options,
      task,
      String(explain)
        .match(/`.*`/s)[0]
        .replace(/\$\{.*?\}/g, ""),
    ].map((text) => text.toLowerCase()),
  );
  const first = texts.find((text) => new RegExp(term, "i").test(text));
  expect(first).toEqual(definition && expect.stringContaining(definition));
});

it("counts finished lessons, and only real guesses", () => {
  expect(progressSummary({})).toBe("You have finished 0 of 9 lessons.");
  expect(progressSummary({ 0: LESSONS[0].answer, 1: 0, 2: null })).toMatch(
    /finished 3 of 9 lessons\. 1 of your 2 guesses/,
  );
});

describe("what each lesson claims", () => {
  it("1: the groups start alike, and tourists' prices rise by half of their extra", async () => {
    const { before, after, answer } = await played(1);
    expect(Math.abs(priceGap(before.result))).toBeLessThan(0.02);
    expect(after.result.groups[1].meanPrice - before.result.groups[1].meanPrice).toBeCloseTo(0.7, 1);
    expect(answer).toContain("about €0.70");
  });

  it("2: the crowds meet in the middle, only tourists gain, and the first half is the cheaper", async () => {
    const { lesson, before, after, answer } = await played(2);
    const [locals, tourists] = before.result.groups.map(({ meanPrice }) => meanPrice);
    expect(after.result.groups[0].meanPrice).toBeCloseTo((locals + tourists) / 2, 1);
    expect([surplusChange(after, 0) < 0, surplusChange(after, 1) > 0, answer]).toEqual([
      true,
      true,
      "Tourists gain, and locals lose",
    ]);
    const half = cost(await evidence(lesson, { delta: 0.5 }));
    expect(half).toBeLessThan((cost(after) - half) / 4);
  });

  it("3: equal averages leave the mixes as far apart, with city riders at both ends", async () => {
    const { lesson, before, after, answer } = await played(3);
    expect([after.result.distances.mean, answer]).toEqual([0, "Almost none of it"]);
    expect(after.result.distances.tvd / before.result.distances.tvd).toBeGreaterThan(0.95);
    const ends = after.result.groups.map(({ name, shares }) => [name, shares[0] > 0, shares.at(-1) > 0]);
    expect(ends).toEqual([
      ["city riders", true, true],
      ["suburban riders", false, false],
    ]);
    expect((await evidence(lesson, lesson.control.options["Same mix"])).result.distances.tvd).toBe(0);
  });

  it("4: the list that the explanation names is the shortest on its chart to reach 99%", async () => {
    const { lesson, after, answer } = await played(4);
    const enough = revenueShares(after.study).filter(([, share]) => share >= 0.99);
    expect([enough.map(([count]) => count), answer]).toEqual([range(4, 21), "Five or fewer"]);
    expect(lesson.explain(await evidence(lesson, lesson.control.write(15)))).toContain("just 4 earns");
  });

  it("5: those who never buy take the high prices, and counting only buyers has a cost", async () => {
    const { lesson, before, after, answer } = await played(5);
    const [was, is] = [await query("nonBuyers", before.scenario), await query("nonBuyers", after.scenario)];
    expect(was.map(({ nonBuyers }) => Math.round(10 * sum(nonBuyers)))).toEqual([5, 0]);
    expect(sum(is[0].nonBuyers.slice(7)) / sum(is[0].nonBuyers)).toBeGreaterThan(0.85);
    for (const u of [0, 1])
      expect(sum(is[u].buyers, (share, j) => Math.abs(share - was[u].buyers[j])) / 2).toBeLessThan(0.05);
    expect([after.result.distances.tvd, cost(after) < 1e-3, answer]).toEqual([0, true, "Next to nothing"]);
    expect(cost((await played(2)).after)).toBeCloseTo(0.03, 2);
    const buyersOnly = await evidence(lesson, { delta: 0, pricedOut: "exclude" });
    expect([cost(buyersOnly) > 0.002, surplusChange(buyersOnly, 1) > 0]).toEqual([true, true]);
  });

  it("6: welfare rises at the café and falls at the stall, where locals' lost sales outweigh tourists' new ones", async () => {
    const { before, after, answer } = await played(6);
    expect(totalChange((await played(2)).after, "welfare")).toBeGreaterThan(0);
    expect([priceGap(before.result) > 0, totalChange(after, "surplus") > 0, answer]).toEqual([true, true, "It falls"]);
    const [locals, tourists] = after.result.groups.map(({ welfare }, u) => welfare - before.result.groups[u].welfare);
    expect([tourists > 0, -locals > tourists]).toEqual([true, true]);
  });

  it("7: twins stay apart under the same mix, and the largest gap grows", async () => {
    const { after, answer } = await played(7);
    const { unconstrained, ruled } = after.twins;
    expect([after.result.distances.tvd, answer]).toEqual([0, "Still more than €0.50"]);
    expect([ruled.typical > 0.5, ruled.largest > unconstrained.largest]).toEqual([true, true]);
  });

  it("8: a blind table keeps most of the gap, and keeps none where spending says nothing of the group", async () => {
    const { lesson, before, after, answer } = await played(8);
    const kept = priceGap(after.result) / priceGap(before.result);
    expect([kept > 0.65, kept < 0.95, answer]).toEqual([true, true, "Most of it stays"]);
    const unrelated = await evidence(lesson, { ...lesson.solution, source: { ...lesson.start.source, traitGap: 0 } });
    expect(Math.abs(priceGap(unrelated.result))).toBeLessThan(0.02);
  });

  it("9: at KSh 100 take-up is a third lower, and the rule only raises prices", async () => {
    const { before, after, answer } = await played(9);
    const of = ({ result }, name) => result.groups.find((group) => group.name === `${name} households`);
    expect(before.result.groups.map(({ meanPrice }) => meanPrice)).toEqual([100, 100]);
    expect(of(before, "non-literate").takeUp).toBeCloseTo(102 / 370, 5);
    expect(of(before, "non-literate").takeUp / of(before, "literate").takeUp).toBeCloseTo(2 / 3, 2);
    expect(answer).toBe("About a third lower");
    for (const { takeUp, shares } of after.result.groups) {
      expect(takeUp).toBeCloseTo(102 / 370, 5);
      expect(shares[0] + shares[1]).toBeCloseTo(0, 9);
    }
    expect(of(after, "literate").shares[3]).toBeCloseTo((235 / 569 - 102 / 370) / (235 / 569 - 5 / 103), 4);
  });
});
