import { bisectLeft, cumsum, range } from "d3-array";
import { tidy } from "../../../support/format.ts";

/** Up to this many distinct values are each a knot. */
const FEW_VALUES = 16;

/** The distinct values in order, the value at a share of the offers, and those that cut the offers into equal parts. */
export function spreadOf(
  values: Float64Array,
  weight: Float64Array,
): {
  distinct: Float64Array;
  at: (share: number) => number;
  cuts: (parts: number) => number[];
  shareBelow: (value: number) => number;
} {
  const weights = new Map<number, number>();
  values.forEach((value, i) => weights.set(value, (weights.get(value) ?? 0) + weight[i]));
  const distinct = Float64Array.from(weights.keys()).sort();
  const running = cumsum(distinct, (value) => weights.get(value));
  const total = running[running.length - 1];
  const at = (share: number): number => distinct[bisectLeft(running, share * total)];
  // A measured number is cut at round values, which a seller can read.
  const unit = 10 ** Math.floor(Math.log10((at(0.9) - at(0.1)) / 30));
  const round = (value: number): number =>
    distinct.length > 100 && unit > 0 ? tidy(Math.round(value / unit) * unit) : value;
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
