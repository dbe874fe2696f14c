import { range } from "d3-array";
import { expect, it } from "vitest";
import { unwatched } from "../support/progress.ts";
import { linearised, regress } from "./regression.ts";

/** Log odds that move at 0.4 of the height below −1 and at 2.5 from 0.5 to 1.5, under a ceiling of 80%. */
function chanceAt(x) {
  const height = 0.3 + 1.2 * x;
  const odds = height - 0.6 * Math.min(0, height + 1) + 1.5 * (Math.min(Math.max(height, 0.5), 1.5) - 1);
  return 0.8 / (1 + Math.exp(-odds));
}

// Each x has a sale and a refusal, weighted by their true chances, so the truth is the best fit.
const xs = range(-4, 4, 0.05).flatMap((x) => [x, x]);
const none = new Float64Array(xs.length);
const design = {
  termCount: 5,
  blocks: [{ term: 0 }, { term: 1, value: Float64Array.from(xs) }, ...[2, 3, 4].map((term) => ({ term, value: none }))],
  outcome: Float64Array.from(xs, (_, i) => i % 2),
  weight: Float64Array.from(xs, (x, i) => 100 * (i % 2 ? chanceAt(x) : 1 - chanceAt(x))),
  bends: [
    { term: 2, from: -Infinity, to: -1 },
    { term: 3, from: 0.5, to: 1.5 },
  ],
  ceiling: 4,
};
const fitted = () => regress(design, "binomial", unwatched, { start: [0, 1, 0, 0, 0.1] });

it("a regression finds the bends of its link, under a ceiling too", async () => {
  const { estimates } = await fitted();
  [0.3, 1.2, -0.6, 1.5, 0.2].forEach((truth, t) => expect(estimates[t]).toBeCloseTo(truth, 4));
});

it("its linearised design has the regression's own information", async () => {
  const regression = await fitted();
  const { information, ...lines } = linearised(design, "binomial", regression);
  const same = { ...lines, weight: information, bends: undefined, ceiling: undefined };
  const { inverseInformation } = await regress(same, "gaussian", unwatched);
  regression.inverseInformation
    .flat()
    .forEach((value, at) => expect(inverseInformation.flat()[at] / value).toBeCloseTo(1, 6));
});
