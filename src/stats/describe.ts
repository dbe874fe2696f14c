import { bisectLeft } from "d3-array";

/** The distinct values in rising order, and each value's place among them (-1 for NaN). */
export function ranked(values: Float64Array): { distinct: Float64Array; codes: Int32Array } {
  const distinct = values.toSorted().filter((value, at, all) => value !== all[at - 1] && !Number.isNaN(value));
  const codes = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) codes[i] = Number.isNaN(values[i]) ? -1 : bisectLeft(distinct, values[i]);
  return { distinct, codes };
}

/** For each group, the weight at each code. Codes of -1 are passed over. */
export function countsBy(
  group: Uint8Array,
  groupCount: number,
  codes: Int32Array,
  codeCount: number,
  weight: Float64Array,
): Float64Array[] {
  const counts = Array.from({ length: groupCount }, () => new Float64Array(codeCount));
  for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) counts[group[i]][codes[i]] += weight[i];
  return counts;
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
