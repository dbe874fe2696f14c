import { sum } from "d3-array";
import { chiSquareTail } from "./chiSquare.ts";

export interface TestResult {
  statistic: number;
  p: number;
}

/** P(K > x) for Kolmogorov's limiting distribution, by whichever of its two series converges faster. */
function kolmogorovTail(x: number): number {
  if (!(x > 0)) return 1;
  const terms = [1, 2, 3, 4, 5, 6];
  if (x >= 1) return 2 * sum(terms, (k) => (-1) ** (k - 1) * Math.exp(-2 * (k * x) ** 2));
  return 1 - (Math.sqrt(2 * Math.PI) / x) * sum(terms, (k) => Math.exp(-(((2 * k - 1) * Math.PI) ** 2) / (8 * x * x)));
}

/** Two samples, as counts over the same rising values; so ties are handled by construction. */
export function kolmogorovSmirnov(first: Float64Array, second: Float64Array): TestResult {
  const [n, m] = [sum(first), sum(second)];
  let [below, otherBelow, statistic] = [0, 0, 0];
  for (let j = 0; j < first.length; j++) {
    below += first[j];
    otherBelow += second[j];
    statistic = Math.max(statistic, Math.abs(below / n - otherBelow / m));
  }
  return { statistic, p: kolmogorovTail(statistic * Math.sqrt((n * m) / (n + m))) };
}

/** Pearson's test of two samples, as counts over the same categories, with no continuity correction. */
export function chiSquare(first: Float64Array, second: Float64Array): TestResult {
  const [n, m] = [sum(first), sum(second)];
  let [statistic, categories] = [0, 0];
  for (let j = 0; j < first.length; j++) {
    if (first[j] + second[j] === 0) continue;
    categories++;
    statistic += (m * first[j] - n * second[j]) ** 2 / (n * m * (first[j] + second[j]));
  }
  return { statistic, p: categories < 2 ? 1 : chiSquareTail(statistic, categories - 1) };
}
