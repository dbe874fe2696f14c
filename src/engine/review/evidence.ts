import type { PricedRows } from "../../plan/apply/priceRows.ts";
import type { PlanPromise } from "../../plan/schema.ts";
import { differenceOf, type Difference, meanOf, welchDegrees } from "../../stats/interval.ts";
import { effectiveSize, subsample } from "../../stats/sample.ts";
import type { Expected, Later } from "./later.ts";

/** A total as it was promised and as it came out. `low` and `high` are the promise's 99% range. */
export type Promised = Record<"promised" | "observed" | "low" | "high", number>;

export interface Totals {
  /** The offers for which the plan promises something: their rows, times any weights. */
  offers: number;
  sales: Promised;
  profit: Promised;
}

export type Offers = Later & Expected;
type Errors = NonNullable<PlanPromise["errors"]>["all"];

/** Half the width of a 99% range, in standard errors. */
const RANGE = 2.576;

/** How much more a total varies where one customer has several rows. */
function designEffect(offers: Offers): number {
  const { rows, cluster, observed, promised } = offers;
  if (!cluster) return 1;
  const [misses, sample] = [Array.from(rows, (row) => observed[row] - promised[row] || 0), subsample(offers, rows)];
  const [joined, apart] = [sample, { ...sample, cluster: undefined }].map((own) => meanOf(misses, own).standardError);
  return Math.max(1, (joined / apart) ** 2 || 1);
}

/**
 * Gives what sets promised against observed totals for some of the offers. The range allows for chance in the outcomes,
 * and for the `errors` of the fit. Where a plan holds none, its own customers count as `ownEvidence` observations.
 */
export function totalling(
  offers: Offers,
  ownEvidence: number,
): (among: Int32Array | number[], errors?: Errors) => Totals {
  const { rows, weight, counts, charged, cost, observed, promised } = offers;
  const inflation = designEffect(offers) + effectiveSize(subsample(offers, rows)) / ownEvidence;
  const whole = rows.every((row) => Number.isInteger(observed[row]) || weight[row] !== 1);
  return (among, errors) => {
    let counted = 0;
    const total = (of: keyof Errors): Promised => {
      let [expected, found, gross, squares, least] = [0, 0, 0, 0, 0];
      for (const row of among) {
        if (Number.isNaN(promised[row])) continue;
        if (of === "sales") counted += weight[row];
        const worth = weight[row] * (of === "profit" ? charged[row] - cost[row] : 1);
        const spread = (worth * worth) / (counts ? weight[row] : 1);
        expected += worth * promised[row];
        found += worth * observed[row];
        gross += Math.abs(worth) * promised[row];
        squares += spread * (observed[row] - promised[row]) ** 2;
        // Whole units vary at least this much around their mean, even in a small file where nobody happened to buy.
        const fraction = promised[row] - Math.floor(promised[row]);
        if (whole) least += spread * fraction * (1 - fraction);
      }
      const reach = RANGE * Math.hypot(Math.sqrt(inflation * Math.max(squares, least)), gross * (errors?.[of] ?? 0));
      const low = of === "sales" ? Math.max(0, expected - reach) : expected - reach;
      return { promised: expected, observed: found, low, high: expected + reach };
    };
    return { sales: total("sales"), profit: total("profit"), offers: counted };
  };
}

const FEWEST_IN_ARM = 20;

/** The profit for each customer over the control group's, by the outcomes alone. */
export function gainOverControl(offers: Offers, { control, fixed }: PricedRows): Difference | undefined {
  if (!control) return undefined;
  const { rows, charged, cost, observed } = offers;
  // Those who could not have had the control group's price count in neither arm.
  const arms = [0, 1].map((arm) => rows.filter((row) => control[row] === arm && fixed![row] > 0 && cost[row] >= 0));
  // A row is drawn into its arm whole, however many customers it stands for.
  const samples = arms.map((among) => ({ ...subsample(offers, among), counts: false }));
  const [first, second] = samples.map(effectiveSize);
  if (Math.min(first, second) < FEWEST_IN_ARM) return undefined;
  const [priced, held] = arms.map((among, arm) =>
    meanOf(
      Array.from(among, (row) => (charged[row] - cost[row]) * observed[row]),
      samples[arm],
    ),
  );
  const error = Math.hypot(priced.standardError, held.standardError);
  return differenceOf(priced.estimate - held.estimate, error, welchDegrees(first, second));
}

/** Sales must fall with price by this many standard errors for a fit to stand on it. */
const CLEAR_RESPONSE = 4;

/**
 * Whether the prices varied enough to fit demand again. Between customers whom the plan treats differently, a price is
 * mixed up with its reasons. So only what varies among those with one offer counts: lotteries, a control group, exceptions.
 */
export function showResponse({ rows, weight, charged, observed }: Later, { choice, amounts }: PricedRows): boolean {
  const priceOf = (row: number): number => charged[row] / (amounts.base?.[row] ?? 1);
  const alike: Record<"weight" | "price" | "units", number>[] = [];
  for (const row of rows) {
    const totals = (alike[choice[row]] ??= { weight: 0, price: 0, units: 0 });
    totals.weight += weight[row];
    totals.price += weight[row] * priceOf(row);
    totals.units += weight[row] * observed[row];
  }
  let [score, squares] = [0, 0];
  for (const row of rows) {
    const { weight: total, price, units } = alike[choice[row]];
    const product = weight[row] * (priceOf(row) - price / total) * (observed[row] - units / total);
    score += product;
    squares += product ** 2;
  }
  return score < -CLEAR_RESPONSE * Math.sqrt(squares);
}
