import { evenlySpread } from "../support/evenlySpread.ts";

/** Weighted rows, and how much evidence they hold. */
export interface Sample {
  weight: Float64Array;
  /** Whether a row stands for as many independent observations as its weight. Otherwise weights add no evidence. */
  counts: boolean;
  /** Where several rows are one observation, such as one customer's: each row's cluster. The weights are then no counts. */
  cluster?: Int32Array;
}

export const picked = (values: ArrayLike<number>, positions: Int32Array): Float64Array =>
  new Float64Array(positions.length).map((_, at) => values[positions[at]]);

/** The rows at these positions. */
export const subsample = ({ weight, counts, cluster }: Sample, positions: Int32Array): Sample => ({
  weight: picked(weight, positions),
  counts,
  cluster: cluster && positions.map((i) => cluster[i]),
});

/** The positions from 0 to below `length` that pass a test. */
export function positionsWhere(length: number, keep: (i: number) => boolean): Int32Array {
  const positions = new Int32Array(length);
  let size = 0;
  for (let i = 0; i < length; i++) if (keep(i)) positions[size++] = i;
  return positions.subarray(0, size);
}

/** The rows in an order that keeps each cluster together. Cluster c runs from `starts[c]` to below `starts[c + 1]`. */
export function clustersOf({ weight, cluster }: Sample): { order: Int32Array; starts: Int32Array } {
  const order = positionsWhere(weight.length, () => true);
  if (!cluster) return { order, starts: positionsWhere(weight.length + 1, () => true) };
  order.sort((i, j) => cluster[i] - cluster[j]);
  const begins = (at: number): boolean =>
    at === 0 || at === order.length || cluster[order[at]] !== cluster[order[at - 1]];
  return { order, starts: positionsWhere(order.length + 1, begins) };
}

/** How many independent observations of equal weight hold as much evidence. It is Kish's (Σw)² / Σw², unless w counts. */
export function effectiveSize(sample: Sample): number {
  const total = sample.weight.reduce((sum, weight) => sum + weight, 0);
  if (sample.counts || total === 0) return total;
  return total ** 2 / clusterSquares(sample, (i) => sample.weight[i]);
}

/** The sum over the clusters of the square of each one's total. */
export function clusterSquares(sample: Sample, valueAt: (row: number) => number): number {
  if (!sample.cluster) return sample.weight.reduce((squares, _, row) => squares + valueAt(row) ** 2, 0);
  const { order, starts } = clustersOf(sample);
  let squares = 0;
  for (let c = 0; c + 1 < starts.length; c++) {
    let total = 0;
    for (let at = starts[c]; at < starts[c + 1]; at++) total += valueAt(order[at]);
    squares += total ** 2;
  }
  return squares;
}

/**
 * Up to `most` positions, spread evenly over the order of their keys. Rows with equal keys are taken to be alike, so the
 * choice does not depend on the order that the rows came in.
 */
export function spreadBy(keys: Float64Array, most: number): Int32Array {
  if (keys.length <= most) return positionsWhere(keys.length, () => true);
  const [sorted, wanted] = [keys.toSorted(), new Map<number, number>()];
  for (const at of evenlySpread(keys.length, most)) wanted.set(sorted[at], (wanted.get(sorted[at]) ?? 0) + 1);
  return positionsWhere(keys.length, (i) => {
    const left = wanted.get(keys[i]);
    if (left) wanted.set(keys[i], left - 1);
    return Boolean(left);
  }).slice();
}
