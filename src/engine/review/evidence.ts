import { sum } from "d3-array";
import type { PlanPromise } from "../../plan/schema.ts";
import { differenceOf, type Difference, meanOf, welchDegrees } from "../../stats/interval.ts";
import { effectiveSize, positionsWhere, type Sample, subsample } from "../../stats/sample.ts";

/** A total as it was promised and as it came out. `low` and `high` are the promise's 99% range. */
export type Promised = Record<"promised" | "observed" | "low" | "high", number>;

export interface Totals {
  /** The offers for which the plan promises something: their rows, times any weights. */
  offers: number;
  sales: Promised;
  profit: Promised;
}

/** The rows that are reviewed. Every array has one entry for each of them. */
export interface Offers extends Sample {
  /** The price charged less the unit cost. */
  margin: Float64Array;
  /** The units that one customer bought, and those that the plan expects; NaN where it cannot say. */
  observed: Float64Array;
  promised: Float64Array;
}

type Errors = NonNullable<PlanPromise["errors"]>["all"];

/** Half the width of a 99% range, in standard errors. */
const RANGE = 2.576;

/** How much more a total varies where one customer has several rows. */
function designEffect(offers: Offers): number {
  const { cluster, margin, observed, promised } = offers;
  if (!cluster) return 1;
  const misses = Array.from(margin, (own, i) => own * (observed[i] - promised[i]) || 0);
  const [joined, apart] = [cluster, undefined].map((own) => meanOf(misses, { ...offers, cluster: own }).standardError);
  return Math.max(1, (joined / apart) ** 2 || 1);
}

/**
 * Gives what sets promised against observed totals for some of the offers. The range allows for chance in the outcomes,
 * and for the `errors` of the fit. Where a plan holds none, its own customers count as `ownEvidence` observations.
 */
export function totalling(offers: Offers, ownEvidence: number): (among: number[], errors?: Errors) => Totals {
  const { weight, counts, margin, observed, promised } = offers;
  const inflation = designEffect(offers) + effectiveSize(offers) / ownEvidence;
  const whole = observed.every((units, i) => Number.isInteger(units) || weight[i] !== 1);
  return (among, errors) => {
    const known = among.filter((i) => !Number.isNaN(promised[i]));
    const total = (of: keyof Errors): Promised => {
      let [expected, found, gross, squares, least] = [0, 0, 0, 0, 0];
      for (const i of known) {
        const worth = weight[i] * (of === "profit" ? margin[i] : 1);
        const spread = (worth * worth) / (counts ? weight[i] : 1);
        expected += worth * promised[i];
        found += worth * observed[i];
        gross += Math.abs(worth) * promised[i];
        squares += spread * (observed[i] - promised[i]) ** 2;
        // Whole units vary at least this much around their mean, even in a small file where nobody happened to buy.
        const fraction = promised[i] - Math.floor(promised[i]);
        if (whole) least += spread * fraction * (1 - fraction);
      }
      const reach = RANGE * Math.hypot(Math.sqrt(inflation * Math.max(squares, least)), gross * (errors?.[of] ?? 0));
      const low = of === "sales" ? Math.max(0, expected - reach) : expected - reach;
      return { promised: expected, observed: found, low, high: expected + reach };
    };
    return { offers: sum(known, (i) => weight[i]), sales: total("sales"), profit: total("profit") };
  };
}

/** The profit for each customer over the control group's, by the outcomes alone. An arm is 0, 1 for control, or −1 for neither. */
export function gainOverControl(offers: Offers, armOf: (i: number) => number): Difference | undefined {
  const arms = [0, 1].map((arm) => positionsWhere(offers.weight.length, (i) => armOf(i) === arm));
  // A row is drawn into its arm whole, however many customers it stands for.
  const samples = arms.map((among) => ({ ...subsample(offers, among), counts: false }));
  const [first, second] = samples.map(effectiveSize);
  if (Math.min(first, second) < FEWEST_IN_ARM) return undefined;
  const [plan, control] = arms.map((among, arm) =>
    meanOf(
      Array.from(among, (i) => offers.margin[i] * offers.observed[i]),
      samples[arm],
    ),
  );
  const error = Math.hypot(plan.standardError, control.standardError);
  return differenceOf(plan.estimate - control.estimate, error, welchDegrees(first, second));
}

const FEWEST_IN_ARM = 20;
/** Sales must fall with price by this many standard errors for a fit to stand on it. */
const CLEAR_RESPONSE = 4;

/**
 * Whether the prices varied enough to fit demand again. Between customers whom the plan treats differently, a price is
 * mixed up with its reasons. So only what varies among those with one offer counts: lotteries, a control group, exceptions.
 */
export function showResponse(offers: Offers, prices: Float64Array, offerOf: (i: number) => number): boolean {
  const { weight, observed } = offers;
  const alike = new Map<number, Record<"weight" | "price" | "units", number>>();
  weight.forEach((own, i) => {
    const key = offerOf(i);
    const totals = alike.get(key) ?? alike.set(key, { weight: 0, price: 0, units: 0 }).get(key)!;
    totals.weight += own;
    totals.price += own * prices[i];
    totals.units += own * observed[i];
  });
  let [score, squares] = [0, 0];
  weight.forEach((own, i) => {
    const totals = alike.get(offerOf(i))!;
    const product = (prices[i] - totals.price / totals.weight) * (observed[i] - totals.units / totals.weight);
    score += own * product;
    squares += (own * product) ** 2;
  });
  return score < -CLEAR_RESPONSE * Math.sqrt(squares);
}
