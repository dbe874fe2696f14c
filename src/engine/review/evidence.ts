import { range, sum } from "d3-array";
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

/** Sums over some rows: of what was expected and found, of its size whatever its sign, and of two measures of its variance. */
type Sums = Record<"expected" | "found" | "gross" | "squares" | "least", number>;

/** The rows that share a group and a segment with their `first`. */
interface Cell extends Record<keyof Errors, Sums> {
  first: number;
  offers: number;
}

function cellsOf(offers: Offers): Cell[] {
  const { rows, weight, counts, charged, cost, observed, promised, group, segment } = offers;
  const none = (): Sums => ({ expected: 0, found: 0, gross: 0, squares: 0, least: 0 });
  function add(sums: Sums, row: number, worth: number): void {
    const spread = (worth * worth) / (counts ? weight[row] : 1);
    const fraction = promised[row] - Math.floor(promised[row]);
    sums.expected += worth * promised[row];
    sums.found += worth * observed[row];
    sums.gross += Math.abs(worth) * promised[row];
    sums.squares += spread * (observed[row] - promised[row]) ** 2;
    // Whole units vary at least this much around their mean, even in a small file where nobody happened to buy.
    if (Number.isInteger(observed[row]) || weight[row] !== 1) sums.least += spread * fraction * (1 - fraction);
  }
  const cells: Cell[][] = [];
  for (const row of rows) {
    if (Number.isNaN(promised[row])) continue;
    const inGroup = (cells[group[row] + 1 || 0] ??= []);
    const cell = (inGroup[segment[row]] ??= { first: row, offers: 0, sales: none(), profit: none() });
    cell.offers += weight[row];
    add(cell.sales, row, weight[row]);
    add(cell.profit, row, weight[row] * (charged[row] - cost[row]));
  }
  return cells.flat();
}

/** Chooses rows by their group or segment. */
type RowTest = (row: number) => boolean;

/**
 * Gives what sets promised against observed totals for some of the offers. The range allows for chance in the outcomes,
 * and for the `errors` of the fit. Where a plan holds none, its own customers count as `ownEvidence` observations.
 */
export function totalling(offers: Offers, ownEvidence: number): (isIn: RowTest, errors?: Errors) => Totals {
  const cells = cellsOf(offers);
  const chance =
    designEffect(offers) + (ownEvidence < Infinity ? effectiveSize(subsample(offers, offers.rows)) / ownEvidence : 0);
  return (isIn, errors) => {
    const chosen = cells.filter(({ first }) => isIn(first));
    const [sales, profit] = (["sales", "profit"] as const).map((of): Promised => {
      const total = (part: keyof Sums): number => sum(chosen, (cell) => cell[of][part]);
      const variance =
        chance * Math.max(total("squares"), total("least")) + (total("gross") * (errors?.[of] ?? 0)) ** 2;
      const [promised, reach] = [total("expected"), RANGE * Math.sqrt(variance)];
      const low = of === "sales" ? Math.max(0, promised - reach) : promised - reach;
      return { promised, observed: total("found"), low, high: promised + reach };
    });
    return { offers: sum(chosen, (cell) => cell.offers), sales, profit };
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
      range(among.length).map((i) => (charged[among[i]] - cost[among[i]]) * observed[among[i]]),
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
