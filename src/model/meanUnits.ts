import type { Market } from "./market.ts";

const SAMPLE = 1000;

/** Each group's mean units bought at each price, over an even sample of a large group. */
export function meanUnits({ groupNames, rows, group, weight, demand }: Market, prices: readonly number[]): number[][] {
  const sizes = new Float64Array(groupNames.length);
  for (const u of group) sizes[u]++;
  const [seen, weights] = [sizes.map(() => 0), sizes.map(() => 0)];
  const totals = groupNames.map(() => prices.map(() => 0));
  for (let i = 0; i < rows.length; i++) {
    const u = group[i];
    if (seen[u]++ % Math.ceil(sizes[u] / SAMPLE) !== 0) continue;
    weights[u] += weight[i];
    for (let j = 0; j < prices.length; j++) totals[u][j] += weight[i] * demand.units(rows[i], prices[j]);
  }
  return totals.map((units, u) => units.map((total) => total / weights[u]));
}
