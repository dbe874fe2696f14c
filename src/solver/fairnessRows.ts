import { sum } from "d3-array";
import { limitedOutcome, type Measure, type OutcomeRule, traitsOf } from "../model/distance.ts";
import { quantityOf } from "../model/quantity.ts";
import type { Problem } from "./problem.ts";
import type { Entries, Program } from "./program.ts";

/** The columns that the limits are written on. Every value in them is multiplied by `total`. */
export interface AtomColumns {
  /** α_aj: the share of atom a that is offered price j. Empty under a rule that does not look at prices. */
  shares: number[][];
  /** Each atom's sales and surplus per customer, divided by the quantity's typical size. */
  means: Partial<Record<OutcomeRule, number[]>>;
  /** The weight of each atom's customers. */
  weights: number[];
  total: number;
  /** When the smallest δ is sought: the column that holds how far δ must rise. */
  rise?: number;
}

/** One pair of sets u and v, as a family of constraints sees it. */
interface Pair {
  /** Its place among the problem's limits. */
  index: number;
  label: string;
  /** Its limit, in the program's scale. */
  most: number;
  prices: readonly number[];
  /** factor × (α_uj − α_vj) */
  difference(j: number, factor?: number): Entries;
  /** mean_u − mean_v, of the quantity that the rule is on. */
  meanDifference(): Entries;
  /** Adds and returns the row: distance ≤ limit, in the rule's unit. With `either`, also −distance ≤ limit. */
  limit(name: string, distance: Entries, either?: boolean): number;
}

export type RowFamily = (program: Program, pair: Pair) => void;

/** excess_j ≥ α_uj − α_vj and Σ_j excess_j ≤ limit. Both sets add up alike, so the excesses are half of Σ|·|. */
const totalVariationRows: RowFamily = (program, pair) => {
  const excesses = pair.prices.map((_, j): Entries[number] => {
    const excess = program.column(`excess_${pair.label}_${j + 1}`, 0, 0, Infinity);
    program.row(`gap_${pair.label}_${j + 1}`, -Infinity, 0, [...pair.difference(j), [excess, -1]]);
    return [excess, 1];
  });
  pair.limit("tvd", excesses);
};

/** up_j − down_j = Σ_{t≤j} (α_ut − α_vt) and Σ_j (p_{j+1} − p_j) · (up_j + down_j) ≤ limit, in top prices. */
const earthMoversRows: RowFamily = (program, pair) => {
  const { prices } = pair;
  const work: Entries = [];
  let carried: Entries = [];
  for (let j = 0; j + 1 < prices.length; j++) {
    const up = program.column(`up_${pair.label}_${j + 1}`, 0, 0, Infinity);
    const down = program.column(`down_${pair.label}_${j + 1}`, 0, 0, Infinity);
    program.row(`flow_${pair.label}_${j + 1}`, 0, 0, [...pair.difference(j), ...carried, [up, -1], [down, 1]]);
    carried = [
      [up, 1],
      [down, -1],
    ];
    const step = (prices[j + 1] - prices[j]) / prices.at(-1)!;
    work.push([up, step], [down, step]);
  }
  pair.limit("emd", work);
};

/** −limit ≤ Σ_j p_j (α_uj − α_vj) ≤ limit, in top prices. */
const meanPriceRow: RowFamily = (_, pair) =>
  pair.limit(
    "mean",
    pair.prices.flatMap((price, j) => pair.difference(j, price / pair.prices.at(-1)!)),
    true,
  );

/** −limit ≤ mean_u − mean_v ≤ limit, for sales or surplus per customer. */
const meanOutcomeRow: RowFamily = (_, pair) => pair.limit("outcome", pair.meanDifference(), true);

/** α_uj = α_vj: what a TVD or EMD of zero means. The last price follows from the others. */
const sameSharesRows: RowFamily = (program, pair) => {
  for (let j = 0; j + 1 < pair.prices.length; j++) program.row(`same_${pair.label}_${j + 1}`, 0, 0, pair.difference(j));
};

/** A distance that is Σ_j weight_j · |level_uj − level_vj|, in the rule's unit. */
export interface Terms {
  /** Whether a set's level is its share of the prices up to j, rather than of price j. */
  cumulative: boolean;
  weights: Float64Array;
}

/** Undefined under a rule on averages. */
export function termsOf({ rule, market: { prices } }: Problem): Terms | undefined {
  if (rule === "tvd") return { cumulative: false, weights: new Float64Array(prices.length).fill(0.5) };
  const weights = Float64Array.from(prices.slice(1), (price, j) => (price - prices[j]) / prices.at(-1)!);
  return rule === "emd" ? { cumulative: true, weights } : undefined;
}

const FAMILIES: Record<Measure, RowFamily> = {
  tvd: totalVariationRows,
  emd: earthMoversRows,
  mean: meanPriceRow,
  sales: meanOutcomeRow,
  surplus: meanOutcomeRow,
};

/** distance(u, v) ≤ limit for each pair. Zero limits are transitive, so k sets need only k − 1 of them. */
export function addFairnessRows(program: Program, columns: AtomColumns, problem: Problem, family?: RowFamily): void {
  const { measure, wholeMix } = traitsOf(problem.rule);
  const within = family ?? FAMILIES[measure];
  const equal = wholeMix ? sameSharesRows : within;
  let alike = problem.comparison.sets.map((_, u) => u);
  for (const [index, limit] of problem.limits.entries()) {
    const pair = pairOf(program, columns, problem, index);
    const [first, second] = [alike[limit.first], alike[limit.second]];
    if (limit.limit > 0 || (columns.rise !== undefined && limit.perDelta > 0)) within(program, pair);
    else if (first !== second) {
      equal(program, pair);
      alike = alike.map((set) => (set === second ? first : set));
    }
  }
}

/** Σ_a weight_a · sales_a / Σ_a weight_a ≥ the floor per customer. */
export function addFloorRow(program: Program, columns: AtomColumns, { market }: Problem, perCustomer: number): void {
  const { means, weights, total } = columns;
  const sales = averageOver([...weights.keys()], weights, (a) => means.sales![a], 1);
  program.row("sales_floor", (perCustomer / quantityOf(market, "sales").typical) * total, Infinity, sales);
}

/** factor × the average of a column over some atoms, each counting by its weight. */
function averageOver(atoms: number[], weights: number[], column: (atom: number) => number, factor: number): Entries {
  const weight = sum(atoms, (a) => weights[a]);
  return atoms.filter((a) => weights[a] > 0).map((a) => [column(a), (factor * weights[a]) / weight]);
}

function pairOf(program: Program, columns: AtomColumns, problem: Problem, index: number): Pair {
  const { first, second, limit, perDelta } = problem.limits[index];
  const { market, comparison, rule, unit } = problem;
  const { shares, means, weights, total, rise } = columns;
  const label = `${first + 1}_${second + 1}`;
  const apart = (column: (atom: number) => number, factor: number): Entries => [
    ...averageOver(comparison.sets[first].atoms, weights, column, factor),
    ...averageOver(comparison.sets[second].atoms, weights, column, -factor),
  ];
  const most = (limit / unit) * total;
  return {
    index,
    label,
    most,
    prices: market.prices,
    difference: (j, factor = 1) => apart((a) => shares[a][j], factor),
    meanDifference: () => apart((a) => means[limitedOutcome(rule)!]![a], 1),
    limit(name, distance, either = false) {
      if (rise === undefined || perDelta === 0)
        return program.row(`${name}_${label}`, either ? -most : -Infinity, most, distance);
      if (either) program.row(`${name}_${label}_low`, -most, Infinity, [...distance, [rise, perDelta / unit]]);
      return program.row(`${name}_${label}`, -Infinity, most, [...distance, [rise, -perDelta / unit]]);
    },
  };
}
