import type { Charges } from "../../plan/offers.ts";
import type { PlanErrors } from "../../plan/schema.ts";
import { differenceOf, type Difference, meanOf, welchDegrees } from "../../stats/interval.ts";
import { effectiveSize, subsample } from "../../stats/sample.ts";
import type { Offers } from "./later.ts";

/** A total as it was promised and as it came out. `low` and `high` are the promise's 99% range. */
export type Promised = Record<"promised" | "observed" | "low" | "high", number>;

export interface Totals {
  /** The offers for which the plan promises something: their rows, times any weights. */
  offers: number;
  sales: Promised;
  profit: Promised;
}

/** The rows of each class, where classes are numbered from 0. */
export function rowsBy(rows: Int32Array, classOf: ArrayLike<number>): number[][] {
  const classes: number[][] = [];
  for (let i = 0; i < rows.length; i++) if (classOf[rows[i]] >= 0) (classes[classOf[rows[i]]] ??= []).push(rows[i]);
  return classes;
}

/** How much more a total varies where one customer has several rows. */
export function designEffect(offers: Offers): number {
  const { rows, cluster, observed, promised } = offers;
  if (!cluster) return 1;
  const [misses, sample] = [Array.from(rows, (row) => observed[row] - promised[row] || 0), subsample(offers, rows)];
  const [joined, apart] = [sample, { ...sample, cluster: undefined }].map((own) => meanOf(misses, own).standardError);
  return Math.max(1, (joined / apart) ** 2 || 1);
}

/** Half the width of a 99% range, in standard errors. */
const RANGE = 2.576;

/** The range allows for the `errors` of the fit, and for `chance` times the variance of independent outcomes. */
export function totalsOf(offers: Offers, rows: ArrayLike<number>, chance: number, errors?: PlanErrors): Totals {
  const { weight, counts, offered, cost, observed, promised } = offers;
  const [sales, profit] = (["sales", "profit"] as const).map((of) => {
    let [size, expected, found, gross, squares, least] = [0, 0, 0, 0, 0, 0];
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (Number.isNaN(promised[row])) continue;
      const worth = weight[row] * (of === "sales" ? 1 : offered[row] - cost[row]);
      const spread = (worth * worth) / (counts ? weight[row] : 1);
      const fraction = promised[row] - Math.floor(promised[row]);
      size += weight[row];
      expected += worth * promised[row];
      found += worth * observed[row];
      gross += Math.abs(worth) * promised[row];
      squares += spread * (observed[row] - promised[row]) ** 2;
      // Whole units vary at least this much around their mean, even in a small file where nobody happened to buy.
      if (Number.isInteger(observed[row]) || weight[row] !== 1) least += spread * fraction * (1 - fraction);
    }
    const reach = RANGE * Math.sqrt(chance * Math.max(squares, least) + (gross * (errors?.[of] ?? 0)) ** 2);
    const low = of === "sales" ? Math.max(0, expected - reach) : expected - reach;
    return { size, total: { promised: expected, observed: found, low, high: expected + reach } };
  });
  return { offers: sales.size, sales: sales.total, profit: profit.total };
}

const FEWEST_IN_ARM = 20;

/** The profit for each customer over the control group's, by the outcomes alone. */
export function gainOverControl(offers: Offers, { control, fixed }: Charges): Difference | undefined {
  if (!control) return undefined;
  const { rows, offered, cost, observed } = offers;
  const [priced, held] = [0, 1].map((arm) => {
    // Those who could not have had the control group's price count in neither arm.
    const among = rows.filter((row) => control[row] === arm && fixed![row] > 0 && cost[row] >= 0);
    const profits = Array.from(among, (row) => (offered[row] - cost[row]) * observed[row]);
    // A row is drawn into its arm whole, however many customers it stands for.
    const sample = { ...subsample(offers, among), counts: false };
    return { size: effectiveSize(sample), ...meanOf(profits, sample) };
  });
  if (Math.min(priced.size, held.size) < FEWEST_IN_ARM) return undefined;
  const error = Math.hypot(priced.standardError, held.standardError);
  return differenceOf(priced.estimate - held.estimate, error, welchDegrees(priced.size, held.size));
}

/** Sales must fall with price by this many standard errors for a fit to stand on it. */
const CLEAR_RESPONSE = 4;

/**
 * Whether the prices varied enough to fit demand again. Between customers whom the plan treats differently, a price is
 * mixed up with its reasons. So only what varies among those with one offer counts: lotteries, a control group, exceptions.
 */
export function showResponse({ rows, weight, offered, observed }: Offers, { choice, amounts }: Charges): boolean {
  const priceOf = (row: number): number => offered[row] / (amounts.base?.[row] ?? 1);
  let [score, squares] = [0, 0];
  rowsBy(rows, choice).forEach((alike) => {
    const total = alike.reduce((sum, row) => sum + weight[row], 0);
    const price = alike.reduce((sum, row) => sum + weight[row] * priceOf(row), 0) / total;
    const units = alike.reduce((sum, row) => sum + weight[row] * observed[row], 0) / total;
    for (const row of alike) {
      const product = weight[row] * (priceOf(row) - price) * (observed[row] - units);
      score += product;
      squares += product ** 2;
    }
  });
  return score < -CLEAR_RESPONSE * Math.sqrt(squares);
}
