import { max, mean, range, sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { unitsOf } from "../engine/amounts.ts";
import { querying } from "../engine/engine.fixtures.ts";
import { rateTableOf, valuationsOf } from "./core.ts";
import { revenueShares, twinGaps, twinPairs } from "./further.ts";
import { priceGap, surplusAgainstNoRule, totalChange, taskIsDone } from "./lesson.ts";
import { lessonAt, LESSONS, lessonVerdict, PATHS, progressSummary } from "./lessons.ts";

const query = querying();

async function evidence(lesson, changes = {}) {
  const scenario = { ...lesson.start, ...changes };
  return {
    opening: await query("setup", lesson.start),
    study: lesson.chart === "priceCurve" ? await query("priceStudy", lesson.start) : undefined,
    people: lesson.chart === "twins" ? (await query("dots", { scenario })).dots : undefined,
    ...(await query("snapshot", scenario)),
  };
}

/** A lesson by its number: the numbers before and after its task, and its right option. */
async function played(number) {
  const lesson = LESSONS[number];
  const [before, after] = [await evidence(lesson), await evidence(lesson, lesson.solution)];
  return { lesson, before, after, answer: lesson.options[lesson.answer] };
}

const cost = (now) => -totalChange(now, "revenue");

it.each(LESSONS.map((lesson, at) => [lesson.title, at]))(
  "“%s” asks, and its task has to be done",
  async (_, number) => {
    const { lesson, before, after } = await played(number);
    expect([lesson.title.at(-1), taskIsDone(lesson, before), taskIsDone(lesson, after)]).toEqual(["?", false, true]);
    const shown = JSON.stringify([lesson.explain(after), lesson.readings(before), lesson.readings(after)]);
    expect(shown).not.toMatch(/NaN|undefined|–/);
    // A sentence that says "loses" or "falls" would be false with a negative amount.
    expect(lesson.explain(after)).not.toContain("−");
  },
);

it.each(LESSONS.map(({ title }, number) => [title, number]))(
  "every figure that explains “%s” is beside it",
  async (_, number) => {
    const lesson = LESSONS[number];
    const figuresIn = (text) => text.replace(/δ\s=\s[\d.]*\d/g, "").match(/\d([\d,.]*\d)?%?/g) ?? [];
    for (const further of Object.values(lesson.followUp?.options ?? [{}])) {
      const now = await evidence(lesson, { ...lesson.solution, ...further });
      const { money, listed } = unitsOf(now.scenario);
      const offered = now.setup.prices.filter((_, j) => now.result.groups.some(({ shares }) => shares[j] > 0));
      const shown = [
        ...lesson.readings(now).flatMap(({ label, value, was = "" }) => [label, value, was]),
        ...offered.flatMap((price) => [money(price), listed(price)]),
      ];
      expect(figuresIn(shown.join(" "))).toEqual(expect.arrayContaining(figuresIn(lesson.explain(now))));
    }
  },
);

it("a verdict stands only beside the option that it is about", () => {
  for (const lesson of LESSONS) {
    const solved = { ...lesson.start, ...lesson.solution };
    expect(lessonVerdict(lesson, lesson.answer, solved)).toMatchObject({
      text: expect.stringMatching(/^You predicted it/),
      right: true,
    });
    for (const [name, changes] of Object.entries({ ...lesson.control.options, ...lesson.followUp?.options })) {
      const scenario = { ...solved, ...changes };
      if (JSON.stringify(scenario) !== JSON.stringify(solved))
        expect(lessonVerdict(lesson, lesson.answer, scenario)).toEqual({ text: name, right: false });
    }
  }
});

it("released links keep their lessons", () => {
  const words = ["prejudice", "Who gains", "averages", "How many", "never buy", "pie", "twins", "blind", "access"];
  for (const [at, word] of words.entries()) expect(LESSONS[lessonAt(String(at + 1)).number].title).toContain(word);
  expect(["", "11", "recap", "short-3", "short-4"].map(lessonAt)).toEqual([
    undefined,
    undefined,
    undefined,
    { number: 3, path: "short" },
    { number: 4, path: "whole" },
  ]);
});

it("always choosing the same position is right only about a third of the time", () => {
  expect(range(3).map((at) => LESSONS.filter(({ answer }) => answer === at).length)).toEqual([3, 4, 4]);
});

it.each([
  ["δ", "δ (delta) is"],
  ["surplus", "surplus is"],
  ["demand", "demand curve"],
  ["decoy", "is a decoy"],
  ["welfare", "welfare is"],
  ["TVD", "total variation distance"],
  ["take-up", "take-up is the share"],
  ["rate table", "rate table, by"],
  ["parity|EMD|paper\\b", undefined],
])("“%s” is not used before it is explained", (term, definition) => {
  for (const path of Object.values(PATHS)) {
    const texts = path
      .map((number) => LESSONS[number])
      .flatMap(({ title, setting, question, options, task, explain }) =>
        [
          title,
          setting,
          question,
          ...options,
          task,
          String(explain)
            .match(/["`].*`/s)[0]
            .replace(/\$\{.*?\}/g, ""),
        ].map((text) => text.toLowerCase()),
      );
    const first = texts.find((text) => new RegExp(term, "i").test(text));
    // The short path has no need of every term.
    if (first || path === PATHS.whole) expect(first).toEqual(definition && expect.stringContaining(definition));
  }
});

it("counts finished lessons, and only real guesses", () => {
  expect(progressSummary({})).toBe("You have finished 0 of 11 lessons.");
  expect(progressSummary({ 0: LESSONS[0].answer, 1: 0, 2: null })).toMatch(
    /finished 3 of 11 lessons\. 1 of your 2 guesses/,
  );
});

describe("what each lesson claims", () => {
  it("0: the bars are the engine's demand, and a price for each group earns more from both", async () => {
    const { before, after, answer } = await played(0);
    const pricesOf = ({ result }) => result.groups.map(({ meanPrice }) => meanPrice);
    expect([pricesOf(before), pricesOf(after), answer]).toEqual([[2, 2], [1.5, 3], "Raise one and cut the other"]);
    for (const now of [before, after])
      for (const [u, { meanPrice, sales, surplus }] of now.result.groups.entries()) {
        const buyers = valuationsOf(u).filter((value) => value >= meanPrice);
        expect(buyers.length).toBeCloseTo(sales, 9);
        expect(sum(buyers, (value) => value - meanPrice)).toBeCloseTo(surplus, 9);
      }
    const signs = (total) =>
      after.result.groups.map((group, u) => Math.sign(group[total] - before.result.groups[u][total]));
    expect(["sales", "revenue", "surplus"].map(signs)).toEqual([
      [1, -1],
      [1, 1],
      [1, -1],
    ]);
  });

  it("1: the groups start alike, and tourists' prices rise by half of their extra", async () => {
    const { before, after, answer } = await played(1);
    expect([priceGap(before.result), priceGap(after.result)]).toEqual([0, 0.7]);
    expect(after.result.groups[0].shares).toEqual(before.result.groups[0].shares);
    expect(answer).toContain("about €0.70");
  });

  it("2: the crowds meet in the middle, only tourists gain, and the first half is the cheaper", async () => {
    const { lesson, before, after, answer } = await played(2);
    const [locals, tourists] = before.result.groups.map(({ meanPrice }) => meanPrice);
    expect(after.result.groups[0].meanPrice).toBeCloseTo((locals + tourists) / 2, 1);
    expect([surplusAgainstNoRule(after, 0) < 0, surplusAgainstNoRule(after, 1) > 0, answer]).toEqual([
      true,
      true,
      "Tourists gain, and locals lose",
    ]);
    const half = cost(await evidence(lesson, { delta: 0.5 }));
    expect(half).toBeLessThan((cost(after) - half) / 4);
    expect(lesson.aside(await evidence(lesson, { delta: 0.5 }))).toMatch(/ 0\.5% .* far less than half/);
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
    const mix = await evidence(lesson, lesson.control.options["Same mix"]);
    expect([mix.result.distances.tvd, mix.result.distances.mean, cost(mix) > cost(after)]).toEqual([0, 0, true]);
    expect([lesson.aside(before), lesson.aside(mix)]).toEqual([undefined, expect.stringMatching(/one shape.* 0\.6% /)]);
  });

  it("4: the list that the explanation names is the shortest on its chart to reach 99%", async () => {
    const { lesson, after, answer } = await played(4);
    const enough = revenueShares(after.study).filter(([, share]) => share >= 0.99);
    expect([enough.map(([count]) => count), answer]).toEqual([range(4, 21), "Five or fewer"]);
    expect(lesson.explain(await evidence(lesson, lesson.control.write(15)))).toMatch(/these 15 earn.* at four prices/);
  });

  it("4: two well-placed prices sit near each group's own, and earn about as much as four even ones", async () => {
    const lesson = LESSONS[4];
    const two = await evidence(lesson, { bestPrices: true });
    const [even, placed] = [false, true].map((kind) => new Map(revenueShares(two.study, kind)));
    expect(placed.get(2)).toBeCloseTo(even.get(4), 2);
    expect([placed.get(2) > 0.985, [...even].every(([count, share]) => placed.get(count) >= share - 1e-4)]).toEqual([
      true,
      true,
    ]);
    const { groups } = (await played(2)).before.result;
    for (const [u, price] of two.setup.prices.entries())
      expect(Math.abs(price - groups[u].meanPrice)).toBeLessThan(0.1);
    expect([taskIsDone(lesson, two), lesson.explain(two)]).toEqual([
      true,
      expect.stringMatching(/go to €1\.\d\d and €2\.\d\d/),
    ]);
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
    expect([cost(buyersOnly) > 0.002, surplusAgainstNoRule(buyersOnly, 1) > 0]).toEqual([true, true]);
  });

  it("6: surplus rises at both sellers, and welfare falls at the stall and rises at the café", async () => {
    const { lesson, before, after, answer } = await played(6);
    const cafe = await evidence(lesson, { delta: 0, ...lesson.followUp.options["The café"] });
    const signs = (now) => ["surplus", "revenue", "welfare"].map((total) => Math.sign(totalChange(now, total)));
    expect([priceGap(before.result) > 0, signs(after), signs(cafe), answer]).toEqual([
      true,
      [1, -1, -1],
      [1, -1, 1],
      "It falls",
    ]);
    expect([lesson.explain(after), lesson.explain(cafe)]).toEqual([
      expect.stringMatching(/the stall.*welfare falls/),
      expect.stringMatching(/the café.*welfare rises/),
    ]);
  });

  it("7: ten pairs have whole prices in the same mix, stay apart, and the least keen locals get the top price", async () => {
    const { before, after, answer } = await played(7);
    expect(twinPairs(before, "to").map(([local, tourist]) => tourist > local)).toEqual(Array(10).fill(true));
    const [locals, tourists] = [0, 1].map((u) => twinPairs(after, "to").map((pair) => pair[u]));
    expect([locals.toSorted(), after.people.some(({ lottery }) => lottery)]).toEqual([tourists.toSorted(), false]);
    expect(locals.slice(0, 2)).toEqual([max(tourists), max(tourists)]);
    const [was, is] = [twinGaps(after, "from"), twinGaps(after, "to")];
    expect([mean(is) > 0.41, max(is) > max(was) + 0.01, answer]).toEqual([true, true, "Still more than €0.40"]);
  });

  it("8: a blind table keeps most of the gap, and keeps none where spending says nothing of the group", async () => {
    const { lesson, before, after, answer } = await played(8);
    const kept = priceGap(after.result) / priceGap(before.result);
    expect([kept > 0.65, kept < 0.95, answer]).toEqual([true, true, "Most of it stays"]);
    for (const now of [before, after])
      for (const [u, cells] of rateTableOf(now).entries())
        expect(sum(cells, ({ share, price }) => share * price)).toBeCloseTo(now.result.groups[u].meanPrice, 9);
    const [locals, tourists] = rateTableOf(after);
    expect(locals.map(({ price }) => price)).toEqual(tourists.map(({ price }) => price));
    expect([locals, tourists].map((cells) => sum(cells.slice(3), ({ share }) => share) > 0.5)).toEqual([false, true]);
    const unrelated = await evidence(lesson, { ...lesson.solution, source: { ...lesson.start.source, traitGap: 0 } });
    expect(Math.abs(priceGap(unrelated.result))).toBeLessThan(0.02);
  });

  it("9: at KSh 100 take-up is a third lower, and the rule only raises prices", async () => {
    const { before, after, answer } = await played(9);
    const of = ({ result }, name) => result.groups.find((group) => group.name === `${name} households`);
    expect(before.result.groups.map(({ meanPrice }) => meanPrice)).toEqual([100, 100]);
    expect(of(before, "non-literate").takeUp).toBeCloseTo(102 / 370, 5);
    expect(of(before, "non-literate").takeUp / of(before, "literate").takeUp).toBeCloseTo(2 / 3, 2);
    expect([before.result.groups[0].name, answer]).toEqual(["literate households", "About a third lower"]);
    for (const { takeUp, shares } of after.result.groups) {
      expect(takeUp).toBeCloseTo(102 / 370, 5);
      expect(shares[0] + shares[1]).toBeCloseTo(0, 9);
    }
    expect(of(after, "literate").shares[3]).toBeCloseTo((235 / 569 - 102 / 370) / (235 / 569 - 5 / 103), 4);
  });

  it("10: a few locals get a price that nobody pays, and forbidding that more than triples the cost", async () => {
    const { lesson, before, after, answer } = await played(10);
    const atTop = ({ result }) => result.groups.map(({ shares }) => Math.round(100 * shares.at(-1)));
    expect([after.setup.prices.at(-1), after.setup.demandCurves.map((units) => units.at(-1))]).toEqual([12, [0, 0]]);
    expect([atTop(before), atTop(after), priceGap(after.result), answer]).toEqual([
      [0, 0],
      [5, 0],
      0,
      "Offer it to a few locals",
    ]);
    const { dots } = await query("dots", { scenario: after.scenario });
    expect(
      mean(
        dots.filter(({ group }) => group === 1),
        ({ from, to }) => Number(from === to),
      ),
    ).toBeGreaterThan(0.55);
    const honest = await evidence(lesson, { delta: 0, noDecoys: true });
    expect([atTop(honest), priceGap(honest.result), cost(honest) > 3 * cost(after)]).toEqual([[0, 0], 0, true]);
    const moves = honest.result.groups.map(({ meanPrice }, u) => meanPrice - before.result.groups[u].meanPrice);
    expect([moves[0] > 0.25, moves[1] < -0.25]).toEqual([true, true]);
  });
});
