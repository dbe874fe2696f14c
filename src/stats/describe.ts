import { bisectLeft, cumsum, range } from "d3-array";
import { tidy } from "../support/format.ts";

/** The distinct values in rising order, and each value's place among them (-1 for NaN). */
export function ranked(values: Float64Array): { distinct: Float64Array; codes: Int32Array } {
  const distinct = values.toSorted().filter((value, at, all) => value !== all[at - 1] && !Number.isNaN(value));
  const codes = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) codes[i] = Number.isNaN(values[i]) ? -1 : bisectLeft(distinct, values[i]);
  return { distinct, codes };
}

/** The weighted mean, and the mean squared distance from it. */
export function moments(values: ArrayLike<number>, weight: Float64Array): { mean: number; meanSquare: number } {
  let [total, mean, squares] = [0, 0, 0];
  for (let i = 0; i < weight.length; i++) {
    const offset = values[i] - mean;
    mean += offset * (weight[i] / (total += weight[i]));
    squares += weight[i] * offset * (values[i] - mean);
  }
  return { mean, meanSquare: squares / total };
}

/** Pearson's correlation over the positions where both have a number; 0 where either is constant. */
export function correlation(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let [n, meanX, meanY, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(x[i] + y[i])) continue;
    const [dx, dy] = [x[i] - meanX, y[i] - meanY];
    meanX += dx / ++n;
    meanY += dy / n;
    xx += dx * (x[i] - meanX);
    yy += dy * (y[i] - meanY);
    xy += dx * (y[i] - meanY);
  }
  return xx > 0 && yy > 0 ? xy / Math.sqrt(xx * yy) : 0;
}

/** Up to this many distinct values are each a knot. */
const FEW_VALUES = 16;

interface Spread {
  /** In rising order. */
  distinct: Float64Array;
  /** The value at a share of the weight, and the reverse. */
  at: (share: number) => number;
  shareBelow: (value: number) => number;
  /** The values that cut the weight into equal parts. */
  cuts: (parts: number) => number[];
}

export function spreadOf(values: Float64Array, weight: Float64Array, rounded = true): Spread {
  const weights = new Map<number, number>();
  values.forEach((value, i) => weights.set(value, (weights.get(value) ?? 0) + weight[i]));
  const distinct = Float64Array.from(weights.keys()).sort();
  const running = cumsum(distinct, (value) => weights.get(value));
  const total = running[running.length - 1];
  const at = (share: number): number => distinct[bisectLeft(running, share * total)];
  // A measured number is cut at round values, which a seller can read.
  const unit = 10 ** Math.floor(Math.log10((at(0.9) - at(0.1)) / 30));
  const round = (value: number): number =>
    rounded && distinct.length > 100 && unit > 0 ? tidy(Math.round(value / unit) * unit) : value;
  return {
    distinct,
    at,
    shareBelow: (value) => (running[bisectLeft(distinct, value) - 1] ?? 0) / total,
    cuts: (parts) =>
      [
        ...new Set(distinct.length <= FEW_VALUES ? distinct : range(1, parts).map((part) => round(at(part / parts)))),
      ].filter((value) => value > distinct[0] && value <= distinct[distinct.length - 1]),
  };
}
