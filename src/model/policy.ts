import { type Market, rowsOf } from "./market.ts";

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

/** Visits each customer at each price that they may be offered, with their weight times the chance of that. */
export function forEachOffer(
  { prices, weight }: Market,
  { choice, lotteries }: Policy,
  visit: (customer: number, j: number, customers: number) => void,
): void {
  for (let i = 0, size = prices.length; i < choice.length; i++) {
    if (choice[i] < size) visit(i, choice[i], weight[i]);
    else
      for (let j = 0, own = lotteries[choice[i] - size]; j < size; j++) if (own[j] > 0) visit(i, j, weight[i] * own[j]);
  }
}

/** For each atom, the weight of those offered each price. Customers marked in `excluded` are not counted. */
export function offeredByAtom(market: Market, policy: Policy, excluded?: Uint8Array): Float64Array[] {
  const [{ atoms }, size] = [market, market.prices.length];
  const totals = new Float64Array(atoms.groups.length * size);
  forEachOffer(market, policy, (i, j, customers) => {
    if (!excluded?.[i]) totals[atoms.of[i] * size + j] += customers;
  });
  return rowsOf(totals, size);
}

/** For each atom, the total under a policy of a table laid out like the market's `profit`. */
export function totalByAtom(market: Market, policy: Policy, table: Float64Array | Float32Array): Float64Array {
  const [{ atoms }, size] = [market, market.prices.length];
  const totals = new Float64Array(atoms.groups.length);
  forEachOffer(market, policy, (i, j, customers) => {
    totals[atoms.of[i]] += customers * table[i * size + j];
  });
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
