import { count } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { type Checkpoint, unwatched } from "../support/progress.ts";
import { type Refusal, refusal } from "../support/refusal.ts";
import { chargeFor, type Demand } from "./demand.ts";

export interface Customers {
  groupNames: readonly string[];
  /** Each customer's row in the table. */
  rows: Int32Array;
  group: Uint8Array;
  weight: Float64Array;
}

/** The customers at these positions. */
export const someCustomers = <T extends Customers>(customers: T, kept: Int32Array): T => ({
  ...customers,
  rows: kept.map((i) => customers.rows[i]),
  group: new Uint8Array(kept.length).map((_, at) => customers.group[kept[at]]),
  weight: new Float64Array(kept.length).map((_, at) => customers.weight[kept[at]]),
});

/** The smallest sets that a limit can name: one for each group, or for each group in each class. */
export interface Atoms {
  /** Each customer's atom. */
  of: Uint8Array;
  /** Each atom's group. */
  groups: number[];
}

/** What a sale costs and what the listed prices apply to. The arrays go by the table's rows. */
export interface CostAndBase {
  /** The unit cost, or its average where each customer has their own. */
  cost: number;
  costs?: Float64Array;
  /** With a base price, the listed prices are multiples of it. */
  base?: Float64Array;
}

/** Customer i may have the prices of index `from[i]` up to, but not including, `to[i]`. */
export interface Levels {
  from: Uint8Array;
  to: Uint8Array;
}

/** All that the solver knows. Every source of demand ends here. */
export interface Market extends Customers, CostAndBase {
  atoms: Atoms;
  prices: readonly number[];
  /** Takes a listed price, which with a base price is a multiple. Surplus is in money. */
  demand: Demand;
  /** Profit from one customer at each price: `profit[customer * prices.length + j]`. */
  profit: Float64Array;
  /** Present where some customers may not have some prices. */
  guardrails?: {
    /** A copy of `profit` with −∞ at each forbidden price, so that no search for a best price needs another test. */
    allowedProfit: Float64Array;
    /** What the bounds alone allow each customer, or under a rate table each segment. */
    levels?: Levels;
    noDecoys: boolean;
  };
  /** Present under a rate table, where each "customer" is the average of those who share a segment and an atom. */
  pooled?: {
    /** Each one's segment. They come in order of segment. */
    segment: Int32Array;
    segments: number;
    /** Laid out like `profit`. */
    revenue: Float64Array;
    /** Pairs of segments, of which the first may not have a higher price than the second. */
    order?: [lower: number, higher: number][];
  };
}

/** The money that a listed price means for the customer in a row. */
export const chargeAt = ({ base }: Pick<CostAndBase, "base">, row: number, price: number): number =>
  base ? chargeFor(base[row], price) : price;

export const costAt = ({ cost, costs }: CostAndBase, row: number): number => (costs ? costs[row] : cost);

/** The table that prices are chosen by: profit, and −∞ where a guardrail forbids the price. */
export const allowedProfitOf = ({ guardrails, profit }: Market): Float64Array => guardrails?.allowedProfit ?? profit;

/** The rows of a table that is laid out like `profit`. They are views, not copies. */
export const rowsOf = (table: Float64Array, size: number): Float64Array[] =>
  Array.from({ length: table.length / size }, (_, i) => table.subarray(i * size, (i + 1) * size));

/** Adds up a table by set of customers, each counting by their weight. Both are laid out like `profit`. */
export function totalsBy(market: Market, table: Float64Array, setOf: ArrayLike<number>, sets: number): Float64Array {
  const [{ weight }, size] = [market, market.prices.length];
  const totals = new Float64Array(sets * size);
  for (let i = 0; i < weight.length; i++)
    for (let j = 0; j < size; j++) totals[setOf[i] * size + j] += weight[i] * table[i * size + j];
  return totals;
}

/** The units that a customer buys at the price of index j. Dividing profit by the margin spares evaluating demand. */
export function unitsAt(market: Market, customer: number, j: number): number {
  const { prices, rows } = market;
  const margin = market.pooled ? 0 : chargeAt(market, rows[customer], prices[j]) - costAt(market, rows[customer]);
  return margin === 0
    ? market.demand.units(rows[customer], prices[j])
    : market.profit[customer * prices.length + j] / margin;
}

const CUSTOMERS_PER_STEP = 50_000;

export function checkMarketSize(customers: number, prices: number): void {
  if (customers * prices <= LIMITS.customerPricePairs) return;
  throw refusal(
    "over-limit",
    `${count(customers)} customers at ${prices} prices make ${count(customers * prices)} customer-price pairs; ` +
      `the limit is ${LIMITS.customerPricePairs / 1e6} million.`,
    `Use at most ${Math.floor(LIMITS.customerPricePairs / customers)} prices.`,
  );
}

export async function buildMarket(
  customers: Customers & { atoms?: Atoms },
  demand: Demand,
  prices: readonly number[],
  terms: CostAndBase,
  checkpoint: Checkpoint = unwatched,
): Promise<Market> {
  const { rows } = customers;
  checkMarketSize(rows.length, prices.length);
  const profit = new Float64Array(rows.length * prices.length);
  const atoms = customers.atoms ?? { of: customers.group, groups: [...customers.groupNames.keys()] };
  const market = { ...customers, ...terms, atoms, prices, demand, profit };
  for (let start = 0; start < rows.length; start += CUSTOMERS_PER_STEP) {
    await checkpoint({ stage: "preparing", done: start / rows.length });
    fillProfit(market, start, Math.min(rows.length, start + CUSTOMERS_PER_STEP));
  }
  return market;
}

/** The steps of a list whose prices are evenly spaced, to rounding. */
function evenSteps(prices: readonly number[]): { first: number; step: number; count: number } | undefined {
  const [first, count] = [prices[0], prices.length];
  const step = (prices[count - 1] - first) / (count - 1);
  const even = prices.every((price, j) => Math.abs(first + j * step - price) <= 4 * Number.EPSILON * price);
  return even ? { first, step, count } : undefined;
}

function fillProfit(market: Market, start: number, end: number): void {
  const { rows, prices, demand, profit, base } = market;
  // A small market gains nothing by steps, so there each figure is that of the curve's own formula.
  const steps = demand.unitsInSteps && !base && rows.length > CUSTOMERS_PER_STEP ? evenSteps(prices) : undefined;
  let total = 0;
  for (let i = start, at = start * prices.length; i < end; i++) {
    const row = rows[i];
    const cost = costAt(market, row);
    if (steps) {
      demand.unitsInSteps!(row, steps, profit, at);
      for (let j = 0; j < steps.count; j++) total += profit[at++] *= prices[j] - cost;
    } else {
      for (let j = 0; j < prices.length; j++)
        total += profit[at++] = (chargeAt(market, row, prices[j]) - cost) * demand.units(row, prices[j]);
    }
  }
  if (!(Math.abs(total) < 1e150)) throw tooLarge();
}

export const tooLarge = (): Refusal =>
  refusal("bad-demand", "Demand times price is too large to compute with.", "Use smaller units for demand or money.");
