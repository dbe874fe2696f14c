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
  const offers = Array.from(policy.lotteries[choice - priceCount], (chance, index) => ({ index, chance }));
  return offers.filter(({ chance }) => chance > 0);
}

export function expectedPrice(policy: Policy, customer: number, prices: ArrayLike<number>): number {
  const choice = policy.choice[customer];
  if (choice < prices.length) return prices[choice];
  return policy.lotteries[choice - prices.length].reduce((total, chance, j) => total + chance * prices[j], 0);
}

/** For each atom, the weight of those offered each price. Customers marked in `excluded` are not counted. */
export function offeredByAtom(
  { atoms, prices, weight }: Market,
  { choice, lotteries }: Policy,
  excluded?: Uint8Array,
): Float64Array[] {
  const [size, atom] = [prices.length, atoms.of];
  const totals = new Float64Array(atoms.groups.length * size);
  for (let i = 0; i < atom.length; i++) {
    if (excluded !== undefined && excluded[i]) continue;
    const at = atom[i] * size;
    if (choice[i] < size) totals[at + choice[i]] += weight[i];
    else for (let j = 0; j < size; j++) totals[at + j] += weight[i] * lotteries[choice[i] - size][j];
  }
  return atoms.groups.map((_, a) => totals.subarray(a * size, (a + 1) * size));
}

/** For each atom, the total under a policy of a table laid out like the market's `profit`. */
export function totalByAtom(
  { atoms, prices, weight }: Market,
  { choice, lotteries }: Policy,
  table: Float64Array | Float32Array,
): Float64Array {
  const [size, atom] = [prices.length, atoms.of];
  const totals = new Float64Array(atoms.groups.length);
  for (let i = 0; i < atom.length; i++) {
    if (choice[i] < size) totals[atom[i]] += weight[i] * table[i * size + choice[i]];
    else
      for (let j = 0; j < size; j++)
        totals[atom[i]] += weight[i] * lotteries[choice[i] - size][j] * table[i * size + j];
  }
  return totals;
}

/** The chance of each price for one customer. */
export function chancesOf({ choice, lotteries }: Policy, customer: number, priceCount: number): number[] {
  const chosen = choice[customer];
  return Array.from({ length: priceCount }, (_, j) =>
    chosen < priceCount ? Number(j === chosen) : lotteries[chosen - priceCount][j],
  );
}

/** The sum of some of the rows, price by price. */
export function addedUp(rows: readonly Float64Array[], chosen: readonly number[]): Float64Array {
  const total = new Float64Array(rows[0].length);
  for (const at of chosen) for (let j = 0; j < total.length; j++) total[j] += rows[at][j];
  return total;
}

export function normalised(weights: Float64Array): number[] {
  const total = weights.reduce((sum, value) => sum + value, 0);
  return Array.from(weights, (value) => value / total);
}
