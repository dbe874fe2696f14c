import { max } from "d3-array";
import { once } from "../support/once.ts";
import { type Design, type Family, linearised, type Regression } from "./regression.ts";
import { clustersOf, type Sample } from "./sample.ts";

/**
 * The covariance B M B, which holds whatever the outcomes' variances are. B is the inverse of the information, and M adds
 * up the outer product of each independent observation's score. HC3, for least squares, first divides each residual by
 * 1 − its leverage, which keeps small samples from looking surer than they are.
 */
export function sandwich(
  { blocks, outcome, termCount }: Design,
  { inverseInformation: bread, fitted }: Regression,
  sample: Sample,
  kind: "HC0" | "HC3",
): number[][] {
  const meat = bread.map(() => new Float64Array(termCount));
  const [terms, values] = [new Int32Array(blocks.length), new Float64Array(blocks.length)];
  const score = new Float64Array(termCount);
  const scoredIn = new Int32Array(termCount).fill(-1);
  const { order, starts } = clustersOf(sample);
  for (let c = 0; c + 1 < starts.length; c++) {
    const scored: number[] = [];
    for (let at = starts[c]; at < starts[c + 1]; at++) {
      const i = order[at];
      let used = 0;
      for (const { term, value } of blocks) {
        terms[used] = typeof term === "number" ? term : term[i];
        if (terms[used] >= 0) values[used++] = value ? value[i] : 1;
      }
      let leverage = 0;
      if (kind === "HC3") {
        for (let s = 0; s < used; s++)
          for (let t = 0; t < used; t++) leverage += values[s] * bread[terms[s]][terms[t]] * values[t];
        if (!sample.counts) leverage *= sample.weight[i];
      }
      // A row with a term of its own is fitted exactly, and says nothing about the other terms.
      if (leverage > 1 - 1e-9) continue;
      // The squares of w independent scores add up to w times one square.
      const size = sample.counts ? Math.sqrt(sample.weight[i]) : sample.weight[i];
      const residual = (size * (outcome[i] - fitted[i])) / (1 - leverage);
      for (let s = 0; s < used; s++) {
        if (scoredIn[terms[s]] !== c) scored.push(terms[s]);
        scoredIn[terms[s]] = c;
        score[terms[s]] += residual * values[s];
      }
    }
    for (const s of scored) for (const t of scored) meat[s][t] += score[s] * score[t];
    for (const s of scored) score[s] = 0;
  }
  return product(product(bread, meat), bread);
}

/**
 * Returns the fall in deviance that a useless term brings on average; with a term's place, allowing for the observations
 * behind it. Independent answers of yes or no have the model's own variance. Others may vary more, and more in some places.
 */
export function noiseOf(
  design: Design,
  family: Family,
  regression: Regression,
  sample: Sample,
): (t?: number) => number {
  const { covariance, inverseInformation } = regression;
  const robust = once(() =>
    family === "binomial" && sample.counts
      ? covariance
      : sandwich(linearised(design, family, regression), regression, sample, "HC0"),
  );
  return (t = 0) => max([covariance[0][0] / inverseInformation[0][0], t && robust()[t][t] / inverseInformation[t][t]])!;
}

const product = (left: number[][], right: ArrayLike<number>[]): number[][] =>
  left.map((row) => row.map((_, t) => row.reduce((sum, value, k) => sum + value * right[k][t], 0)));
