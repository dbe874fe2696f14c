import { range, sum } from "d3-array";
import type { ReachedSet } from "../../plan/distances.ts";
import type { PlanErrors } from "../../plan/schema.ts";
import { type Difference, differenceOf, meanOf, welchDegrees } from "../../stats/interval.ts";
import { effectiveSize, positionsWhere, subsample } from "../../stats/sample.ts";
import type { Offers } from "./later.ts";

/** A total as it was promised and as it came out. `low` and `high` are the promise's 99% range. */
export type Promised = Record<"promised" | "observed" | "low" | "high", number>;

export interface Totals {
  /** The offers for which the plan promises something: their rows, times any weights. */
  offers: number;
  sales: Promised;
  profit: Promised;
}

/** In all, in each set that the rule compares, and in each segment of a table. */
export type AllTotals = Totals & { groups: (ReachedSet & Totals)[]; segments: ({ label: string } & Totals)[] };

/** Without errors of its own to go by, a fit is taken to be as unsure as an average of half its customers. */
export const FIT_EFFICIENCY = 0.5;

/** How much more a total varies where one customer has several rows. */
function designEffect(offers: Offers): number {
  const { rows, cluster, observed, promised } = offers;
  if (!cluster) return 1;
  const [misses, sample] = [Array.from(rows, (row) => observed[row] - promised[row] || 0), subsample(offers, rows)];
  const [joined, apart] = [sample, { ...sample, cluster: undefined }].map((own) => meanOf(misses, own).standardError);
  return Math.max(1, (joined / apart) ** 2 || 1);
}

/** Sums over some rows: of their worth, of what was expected and found, of that whatever its sign, and of two variances. */
type Sums = Record<"size" | "expected" | "found" | "gross" | "squares" | "least", number>;

/** Half the width of a 99% range, in standard errors. */
const RANGE = 2.576;

/** Promised against observed. A range allows for chance in the outcomes, and for the errors of the plan's fit. */
export function totalsOf(offers: Offers, sets: ReachedSet[]): AllTotals {
  const { rows, weight, counts, charged, cost, observed, promised, group, segment, profitNeeds } = offers;
  const { fairness, pricing, demand, origin } = offers.plan;
  const none = (): Sums => ({ size: 0, expected: 0, found: 0, gross: 0, squares: 0, least: 0 });
  function add(sums: Sums, row: number, worth: number): void {
    const spread = (worth * worth) / (counts ? weight[row] : 1);
    const fraction = promised[row] - Math.floor(promised[row]);
    sums.size += worth;
    sums.expected += worth * promised[row];
    sums.found += worth * observed[row];
    sums.gross += Math.abs(worth) * promised[row];
    sums.squares += spread * (observed[row] - promised[row]) ** 2;
    // Whole units vary at least this much around their mean, even in a small file where nobody happened to buy.
    if (Number.isInteger(observed[row]) || weight[row] !== 1) sums.least += spread * fraction * (1 - fraction);
  }
  const cells: { first: number; sales: Sums; profit: Sums }[][] = [];
  for (const row of rows) {
    if (Number.isNaN(promised[row])) continue;
    const inGroup = (cells[group[row] + 1 || 0] ??= []);
    const cell = (inGroup[segment[row]] ??= { first: row, sales: none(), profit: none() });
    add(cell.sales, row, weight[row]);
    add(cell.profit, row, weight[row] * (charged[row] - cost[row]));
  }
  const errors = origin.promise?.errors;
  // Where a promise has no errors and is not exact, the plan's own customers add their chance to that of these.
  const share = demand.kind === "fit" && !errors ? FIT_EFFICIENCY : Number(profitNeeds.length > 0);
  const chance = designEffect(offers) + (share && effectiveSize(subsample(offers, rows)) / (share * origin.evidence));
  const allCells = cells.flat();
  function among(isIn: (row: number) => boolean, error?: PlanErrors): Totals {
    const chosen = allCells.filter(({ first }) => isIn(first));
    const [sales, profit] = (["sales", "profit"] as const).map((of): Promised => {
      const total = (part: keyof Sums): number => sum(chosen, (cell) => cell[of][part]);
      const variance = chance * Math.max(total("squares"), total("least")) + (total("gross") * (error?.[of] ?? 0)) ** 2;
      const [expected, reach] = [total("expected"), RANGE * Math.sqrt(variance)];
      const low = of === "sales" ? Math.max(0, expected - reach) : expected - reach;
      return { promised: expected, observed: total("found"), low, high: expected + reach };
    });
    return { offers: sum(chosen, (cell) => cell.sales.size), sales, profit };
  }
  const groups = sets.map((set) => {
    const at = fairness.sets.findIndex(({ name, label }) => name === set.name && label === set.label);
    return { ...set, ...among((row) => fairness.sets[at].groups.includes(group[row]), errors?.sets[at]) };
  });
  const segments = (pricing.kind === "table" ? pricing.segments.combinations : [])
    .map((names, at) => ({ label: names.join(", "), ...among((row) => segment[row] === at, errors?.segments[at]) }))
    .filter((own) => own.offers > 0);
  return { ...among(() => true, errors?.all), groups, segments };
}

const FEWEST_IN_ARM = 20;

/** The profit for each customer over the control group's, by the outcomes alone. */
export function gainOverControl(offers: Offers): Difference | undefined {
  const { selection, charged, cost, observed, control, fixed } = offers;
  if (!control) return undefined;
  // Those who could not have had the control group's price count in neither arm.
  const isCompared = (row: number): boolean => fixed![row] > 0 && cost[row] >= 0 && !selection.reason(row);
  const [priced, held] = [0, 1].map((arm) => {
    const among = positionsWhere(control.length, (row) => control[row] === arm && isCompared(row));
    const profits = range(among.length).map((i) => (charged[among[i]] - cost[among[i]]) * observed[among[i]]);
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
export function showResponse({ rows, weight, counts, charged, observed, choice, amounts }: Offers): boolean {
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
    const [move, miss] = [weight[row] * (priceOf(row) - price / total), observed[row] - units / total];
    // Each offer that a row sums up is an observation, and their whole units vary at least this much around their mean.
    const [offers, fraction] = counts && weight[row] > 1 ? [weight[row], observed[row] % 1] : [1, 0];
    score += move * miss;
    squares += (move ** 2 * (miss ** 2 + fraction * (1 - fraction))) / offers;
  }
  return score < -CLEAR_RESPONSE * Math.sqrt(squares);
}
