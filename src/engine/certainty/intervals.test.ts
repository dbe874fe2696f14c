import { range, rollups, sum } from "d3-array";
import { describe, expect, it } from "vitest";
import { seeded } from "../../support/random.ts";
import { experiment, firstReport, FIT, studied } from "./certainty.fixtures.ts";
import { band, intervals } from "./intervals.ts";
import { noiseNote, rangesTable } from "./text.ts";

const ANSWERS = { demand: { kind: "valuation", column: "worth" } };
const width = ({ low, high }) => high - low;

describe("survey answers of 1 or 3, with no limit", () => {
  // Half of each group gives each answer, so each has a variance of 1 and the gap's error is √(2/50) = 0.2.
  const rows = range(100).map((i) => ({ id: i, group: "AB"[i % 2], worth: i % 4 < 2 ? 1 : 3, w: 1 }));
  const counted = rollups(
    rows,
    (same) => ({ ...same[0], w: same.length }),
    ({ group, worth }) => group + worth,
  ).map(([, row]) => row);

  it.each([
    ["one row each", rows, {}],
    ["counted", counted, { weight: "w" }],
    ["with heavy survey weights", rows.map((row) => ({ ...row, w: 900 })), { weight: "w", surveyWeight: true }],
    ["on four rows each", [...rows, ...rows, ...rows, ...rows], {}],
  ])("give the range of a hand calculation: %s", async (_, file, changes) => {
    const found = await studied(intervals, file, { ...ANSWERS, delta: 1, ...changes });
    expect(Math.abs(width(found.pairs[0].meanGap) / (2 * 1.96 * 0.2) - 1)).toBeLessThan(0.2);
    expect(found.pairs[0].clear).toBe(false);
  });
});

it("a real gap is called one, and the same seed gives the same ranges", async () => {
  const rows = experiment(800, 1.5);
  const found = await firstReport(intervals, rows);
  expect(found.pairs[0]).toMatchObject({ groups: ["A", "B"], clear: true });
  expect(found.cost.high).toBeGreaterThan(found.cost.estimate);
  expect(noiseNote(found)).toBeUndefined();
  expect(await firstReport(intervals, rows)).toEqual(found);
});

it("with no real gap the cost may be nothing, though the file's own is not", async () => {
  const rows = range(120).map((i) => ({ group: "AB"[i % 2], worth: 1 + ((i * i * 7 + i) % 23) / 10 }));
  const found = await firstReport(intervals, rows, ANSWERS);
  expect(found.cost.estimate).toBeGreaterThan(0);
  expect(found.cost.low).toBe(0);
  expect(noiseNote(found)).toBe("The gap being closed may be noise.");
});

it("a survey's range allows that a group which seems to gain may gain nothing", async () => {
  // In the population, halving the gap prices some of A out and leaves B alone. Noise in a file always favours B.
  const chance = seeded(1, 11);
  const rows = range(200).map((i) => ({ group: "AB"[i % 2], worth: 1 + 2.5 * chance() + 0.4 * (i % 2) }));
  const { groups, pairs } = await studied(intervals, rows, { ...ANSWERS, delta: 0.5 });
  expect(pairs[0].clear).toBe(true);
  expect(groups[1].surplus.estimate).toBeGreaterThan(0);
  expect(groups[1].surplus.low).toBeLessThan(0);
});

it("equal averages do not make a gap in the mix of prices noise", async () => {
  const rows = range(200).map((i) => ({ group: "AB"[i % 2], worth: i % 2 ? 2 : i % 4 ? 1 : 3 }));
  const found = await firstReport(intervals, rows, ANSWERS);
  expect(noiseNote(found)).toContain("the gap that this rule measures stands out");
  expect(found.cost.low).toBeGreaterThan(0.1);
});

it("resamples that lose a whole group are counted, and that is said", async () => {
  const rows = range(60).map((i) => ({ group: i === 0 ? "B" : "A", worth: 1 + (i % 3) }));
  const found = await studied(intervals, rows, { ...ANSWERS, delta: 1 });
  // One customer is missed by a resample with chance 1/e.
  expect(found.unsolvable / 200).toBeCloseTo(1 / Math.E, 0.8);
  expect(noiseNote(found)).toContain("do not rely");
});

it.each([
  { minSales: "today", priceBy: [{ column: "area" }], cost: 0.2 },
  { within: [{ column: "area" }], rule: "sales", delta: 0.5 },
  { groups: [{ column: "group" }, { column: "area" }], separately: true, rule: "emd", pricedOut: "exclude" },
  { basePrice: "2", prices: { kind: "list", values: [0.5, 0.75, 1] }, rule: "single" },
])("the estimates are the result's own with %j", async (settings) => {
  const [rows, changes] = [experiment(300, 1), { ...settings, demand: { ...FIT, fit: "plain" } }];
  const [setup, { result }] = await studied(
    async (scenario, { session, checkpoint }) => [
      await session.setup(scenario, checkpoint),
      await session.result(scenario, checkpoint, { nearest: true }),
    ],
    rows,
    changes,
  );
  const found = await studied(intervals, rows, changes);
  expect(found.cost.estimate).toBeCloseTo(1 - result.profit / setup.unconstrained.profit, 7);
  expect(found.pairs.map(({ groups }) => groups)).toEqual(result.pairs.map(({ groups }) => groups));
  expect(found.unsolvable).toBeLessThan(4);
  expect(width(found.pairs[0].meanGap)).toBeGreaterThan(0);
});

it("the band passes through the ranges, and closes where there is no limit", async () => {
  const rows = experiment(200, 1);
  const [{ points }, { cost }] = [await firstReport(band, rows), await firstReport(intervals, rows)];
  expect(points.map(({ delta }) => delta)).toEqual([0, 0.25, 0.5, 0.75, 1]);
  expect(points[0].profit).toEqual({ estimate: -cost.estimate, low: -cost.high, high: -cost.low });
  expect(width(points[4].surplus)).toBe(0);
});

it("demand from formulas has no ranges, and says why", () =>
  expect(
    studied(intervals, experiment(20, 0), { demand: { kind: "formula", model: "linear", a: "1", c: "4" } }),
  ).rejects.toThrow(/given rather than measured/));

it.each([
  [{ estimate: 0.00091, low: 0, high: 0.0234 }, ["0.1%", "0% to 2.4%"]],
  [{ estimate: 0.3127, low: 0.1149, high: 0.6203 }, ["30%", "10% to 70%"]],
  [{ estimate: 0.03127, low: 0.03012, high: 0.03251 }, ["3.13%", "3.01% to 3.26%"]],
])("a cost of %j is rounded to what its range supports", (cost, words) => {
  const [[, ...cells]] = rangesTable({ scenario: { cost: 0 }, cost, gain: {}, groups: [], pairs: [] }).rows;
  expect(cells.map(({ text }) => text)).toEqual(words);
});

it("a study names its scenario as it was asked, whatever the order of the settings", async () => {
  const reversed = (scenario) => Object.fromEntries(Object.entries(scenario).reverse());
  const found = await firstReport((scenario, job) => intervals(reversed(scenario), job), experiment(100, 1));
  expect(Object.keys(found.scenario).at(-1)).toBe("version");
});

it("a large file is resampled through a sample, and its range is as narrow as its own size makes it", async () => {
  // Answers of 1 or 3 have a variance of 1, so the gap's error is √(2/12,000).
  const dice = seeded(5);
  const rows = range(24_000).map((i) => ({ group: "AB"[i % 2], worth: dice() < 0.5 ? 1 : 3 }));
  const [{ meanGap }] = (await studied(intervals, rows, { ...ANSWERS, delta: 1 })).pairs;
  expect(meanGap.estimate).toBeCloseTo(sum(rows, ({ worth }, i) => (i % 2 ? worth : -worth)) / 12_000, 9);
  expect(Math.abs(width(meanGap) / (2 * 1.96 * Math.sqrt(2 / 12_000)) - 1)).toBeLessThan(0.2);
});
