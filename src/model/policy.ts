import type { Market } from "./market.ts";

/** Who is offered which price. */
export interface Policy {
  /** For each customer: a price's index, or the number of prices plus an index into `lotteries`. */
  choice: Uint8Array | Int32Array;
  /** The chance of each price, for customers who are split. */
  lotteries: Float64Array[];
}

export interface Offer {
  /** The price's index in the list. */
  index: number;
  chance: number;
}

export function offersTo(policy: Policy, customer: number, priceCount: number): Offer[] {
  const choice = policy.choice[customer];
  if (choice < priceCount) return [{ index: choice, chance: 1 }];
  return Array.from(policy.lotteries[choice - priceCount], (chance, index) => ({ index, chance })).filter(
    ({ chance }) => chance > 0,
  );
}

export function expectedPrice(policy: Policy, customer: number, prices: readonly number[]): number {
  const choice = policy.choice[customer];
  if (choice < prices.length) return prices[choice];
  return policy.lotteries[choice - prices.length].reduce((total, chance, j) => total + chance * prices[j], 0);
}

/** Each group's shares of the prices. Customers marked in `excluded` are not counted. */
export function sharesOf(
  { groupNames, prices, group, weight }: Market,
  { choice, lotteries }: Policy,
  excluded?: Uint8Array,
): number[][] {
  const size = prices.length;
  const totals = new Float64Array(groupNames.length * size);
  for (let i = 0; i < group.length; i++) {
    if (excluded !== undefined && excluded[i]) continue;
    const at = group[i] * size;
    if (choice[i] < size) totals[at + choice[i]] += weight[i];
    else for (let j = 0; j < size; j++) totals[at + j] += weight[i] * lotteries[choice[i] - size][j];
  }
  return groupNames.map((_, u) => normalised(totals.subarray(u * size, (u + 1) * size)));
}

export function normalised(weights: Float64Array): number[] {
  const total = weights.reduce((sum, value) => sum + value, 0);
  return Array.from(weights, (value) => value / total);
}
