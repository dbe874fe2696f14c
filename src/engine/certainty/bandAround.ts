import type { Band, TotalRanges } from "./intervals.ts";
import type { Range } from "./ranges.ts";

/**
 * The range about a curve's value at any δ, for a total or for group u's part of it. The band has few points, so its
 * reach below and above the curve is interpolated between them.
 */
export function bandAround(
  { points }: Band,
  delta: number,
  estimate: number,
  total: keyof TotalRanges,
  u?: number,
): Range | undefined {
  const [before, after] = [points.findLast((at) => at.delta <= delta), points.find((at) => at.delta >= delta)];
  if (!before) return undefined;
  const [from, to] = [before, after ?? before].map((point) => (u === undefined ? point : point.groups[u])[total]);
  const along = after && after !== before ? (delta - before.delta) / (after.delta - before.delta) : 0;
  const end = (side: "low" | "high"): number =>
    estimate + (1 - along) * (from[side] - from.estimate) + along * (to[side] - to.estimate);
  const range = { estimate, low: end("low"), high: end("high") };
  return Number.isFinite(range.high - range.low) ? range : undefined;
}
