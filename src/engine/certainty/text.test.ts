import { expect, it } from "vitest";
import { bandAround } from "./bandAround.ts";
import { noiseNote, rangesTable, replayVerdict, surenessOf } from "./text.ts";

const range = (estimate, low = estimate, high = estimate) => ({ estimate, low, high });
const pair = (meanGap, clear) => ({ groups: ["A", "B"], labels: ["A", "B"], meanGap, clear });
const NOISY = { pairs: [pair(range(0.1, -0.2, 0.4), false)], limitedGapClear: false };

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
  limitedGapClear: true,
  ruleGap: 0.3,
  ...changes,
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

it("where no gap stands out, the headline gives the cost only as a range", () =>
  expect(surenessOf(found({ ...NOISY, cost: range(0.0047, 0, 0.016) }), {}).about(0.0047)).toBe(
    "anything from 0% to 1.6%",
  ));

it("ranges from almost no resamples are not passed off as narrow", () => {
  const lost = found({ unsolvable: 200, cost: range(0.02) });
  expect(rangesTable(lost).rows[0][2].text).toBe("unknown");
  expect(noiseNote(lost)).toContain("do not rely");
});

it("a replay that finds less than the model claims says so", () =>
  expect(replayVerdict({ ...found(), gain: range(0.3, 0.2, 0.4), claimed: 0.9, fromMixing: 0 })).toMatch(
    /\+0\.30 per customer .* claims \+0\.90\. The gain is more than noise, but smaller than the model claims\.$/,
  ));

it("a replay is said to rule out a claim only where it overrules the recommendation", () => {
  const gain = { ...range(0, -1.96, 1.96), standardError: 1 };
  const said = (claimed) => replayVerdict({ ...found(), gain, claimed, fromMixing: 0 });
  expect(said(2.3)).toContain("too rough");
  expect(said(2.7)).toContain("rules out the model's claim");
});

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
