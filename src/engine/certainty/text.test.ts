import { describe, expect, it } from "vitest";
import { advice } from "./advice.ts";
import { bandAround } from "./bandAround.ts";
import { noiseNote, rangesTable, replayVerdict, surenessOf } from "./text.ts";

const range = (estimate, low = estimate, high = estimate) => ({ estimate, low, high });
const pair = (meanGap, clear) => ({ groups: ["A", "B"], labels: ["A", "B"], meanGap, clear });
const NOISY = { pairs: [pair(range(0.1, -0.2, 0.4), false)], ruleGapClear: false };

/** A clear gap that costs 1% to 3% to halve, with some things changed. */
const found = (changes = {}, settings = {}) => ({
  scenario: { rule: "tvd", absolute: false, cost: 0, ...settings },
  done: 200,
  unsolvable: 0,
  delta: 0.5,
  cost: range(0.02, 0.01, 0.03),
  gain: {},
  groups: [],
  pairs: [pair(range(-2, -3, -1), true)],
  ruleGapClear: true,
  ruleGap: 0.3,
  ...changes,
});

describe("the advice", () => {
  it.each([
    ["names the dearer group", found(), /1\.0 to 3\.0 higher for “A” than for “B”.*budget 1\.0% to 3\.0% of revenue/],
    ["has no rule to adopt at δ = 1", found({ ...NOISY, delta: 1, cost: range(0) }), /between the groups .*: lower δ/],
    ["offers no tighter limit than parity", found({ delta: 0, cost: range(0) }), /costs nothing, so keep it\.$/],
    ["calls no gap noise where the file has none", found({ ...NOISY, ruleGap: 0 }), /^The file shows no gap/],
    ["speaks of take-up under a rule on it", found({}, { rule: "sales" }), /groups' take-up would differ/],
    [
      "does not take a gap in price for one in take-up",
      found({ ruleGapClear: false }, { rule: "sales" }),
      /^The gap being closed may be noise/,
    ],
  ])("%s", (_, intervals, sentence) => expect(advice(intervals)).toMatch(sentence));

  it("prefers one price where personalising is unproven, unless one price would break the rule", () => {
    const withReplay = (rule, gain) => {
      const intervals = found({}, { rule });
      return advice(intervals, { scenario: intervals.scenario, gain, claimed: 0.5 });
    };
    expect(withReplay("tvd", range(0.1, -0.2, 0.4))).toMatch(/^Give everyone one price.*did not clearly earn more/);
    expect(withReplay("tvd", range(0.3, 0.2, 0.4))).toMatch(/^With no rule/);
    expect(withReplay("sales", range(0.1, -0.2, 0.4))).toMatch(/^With no rule/);
  });
});

it("the headline doubts only a gap that the file has", () => {
  expect(noiseNote(found(NOISY))).toBe("The gap being closed may be noise.");
  expect(noiseNote(found(NOISY), false)).toBe("The gap between the groups may be noise.");
  expect(noiseNote(found({ ...NOISY, ruleGap: 0 }))).toBeUndefined();
});

it("the headline keeps only the digits that the range supports", () => {
  const groups = [{ surplus: range(0.183, -0.1, 0.5) }, {}];
  const { about } = surenessOf(found({ cost: range(0.0047, 0, 0.016), groups }), {});
  expect([about(0.0047), about(0.183, 0), about(0.032, 0)]).toEqual(["about 0.5%", "about 20%", "about 3%"]);
  expect(about(0.183, 1)).toBeUndefined();
});

it("ranges from almost no resamples are not passed off as narrow", () => {
  const lost = found({ unsolvable: 200, cost: range(0.02) });
  expect(rangesTable(lost).rows[0][2].text).toBe("unknown");
  expect(noiseNote(lost)).toContain("do not rely");
});

it("a replay that finds less than the model claims says so", () =>
  expect(replayVerdict({ ...found(), gain: range(0.3, 0.2, 0.4), claimed: 0.9, fromMixing: 0 })).toMatch(
    /\+0\.30 per customer .* claims \+0\.90\. The gain is more than noise, but smaller than the model claims\.$/,
  ));

it("the band follows the curve between its points, and starts where δ can be met", () => {
  const band = {
    points: [
      { delta: 0.5, profit: range(-4, -8, -2) },
      { delta: 1, profit: range(0) },
    ],
  };
  expect(bandAround(band, 0.75, -1, "profit")).toEqual(range(-1, -3, 0));
  expect(bandAround(band, 0.25, -9, "profit")).toBeUndefined();
});
