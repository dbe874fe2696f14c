import type { Market } from "./market.ts";

const SAMPLE = 1000;

/** Each group's mean units bought at each price, over an even sample of a large group. */
export function meanUnits({ groupNames, rows, group, weight, demand }: Market, prices: readonly number[]): number[][] {
  const sizes = new Float64Array(groupNames.length);
  for (let i = 0; i < group.length; i++) sizes[group[i]]++;
  const strides = Int32Array.from(sizes, (size) => Math.ceil(size / SAMPLE));
  const [seen, weights] = [strides.map(() => 0), sizes.map(() => 0)];
  const totals = groupNames.map(() => prices.map(() => 0));
  for (let i = 0; i < rows.length; i++) {
    const u = group[i];
    if (seen[u]++ % strides[u] !== 0) continue;
    weights[u] += weight[i];
    for (let j = 0; j < prices.length; j++) totals[u][j] += weight[i] * demand.units(rows[i], prices[j]);
  }
  return totals.map((units, u) => units.map((total) => total / weights[u]));
}
