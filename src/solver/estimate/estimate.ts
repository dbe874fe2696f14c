import { max, mean, sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { MEASURE_ROWS, type Terms } from "../fairnessRows.ts";
import type { Problem } from "../problem.ts";
import type { Adjustment } from "../refine/cell.ts";
import { tablesOf } from "../refine/partition.ts";
import { type Population, thinned } from "../refine/population.ts";
import { MovingLotteries } from "./movingLotteries.ts";

/** What one pair's terms are likely to be at the optimum. */
export interface PairEstimate {
  /** The sign of each difference in level. */
  signs: Int8Array;
  /** 1 where the limit binds and holds that difference at 0, so that it could take either sign. */
  atZero: Uint8Array;
}

/** A rough optimum. It chooses where the exact program starts, and has no part in the answer or the bound. */
export interface Estimate {
  terms: Terms;
  adjustments: Adjustment[];
  /** In the order of the problem's limits. */
  pairs: PairEstimate[];
}

/** Pairs times prices. Below this, the exact program is quicker alone. */
const WORTHWHILE_FROM = 1500;
const MOST_CUSTOMERS = 4000;
const STEPS = 800;
/** The whole price list is looked at, and progress reported, once in this many steps. */
const STEPS_PER_SWEEP = 10;
/** How much of a customer's lottery moves in one step, for a difference of one typical profit. */
const STEP_LENGTH = 0.5;

export const needsEstimate = ({ limits, market }: Problem): boolean =>
  limits.length * market.prices.length >= WORTHWHILE_FROM;

/**
 * With many groups and prices, simplex spends most of its time learning which pairs bind and where their histograms
 * cross. A few hundred steps of the primal-dual method of Chambolle and Pock (2011) tell it nearly all of that.
 * Undefined under a rate table, and under a rule other than TVD or EMD.
 */
export async function estimateOptimum(
  problem: Problem,
  population: Population,
  checkpoint: Checkpoint,
): Promise<Estimate | undefined> {
  const { market, unconstrained, limits, comparison, unit } = problem;
  const terms = MEASURE_ROWS[traitsOf(problem.rule).measure].terms?.(market.prices);
  const size = market.prices.length;
  if (!terms || market.pooled) return undefined;

  const { order } = thinned(problem, population, Math.ceil(population.order.length / MOST_CUSTOMERS));
  const atomWeights = market.atoms.groups.map(() => 0);
  for (const i of order) atomWeights[market.atoms.of[i]] += market.weight[i];
  const customers = Array.from(order, (index) => {
    const atom = market.atoms.of[index];
    return { index, atom, part: market.weight[index] / atomWeights[atom], price: unconstrained.best[index] };
  });
  const lotteries = new MovingLotteries(tablesOf(problem), unconstrained.saleWorth, atomWeights.length, customers);
  const setWeights = comparison.sets.map(({ atoms }) => sum(atoms, (a) => atomWeights[a]));
  const leverage = setWeights.map((weight) => mean(setWeights)! / weight);

  // The method converges while the two step lengths times the squared norm of the limits' matrix stay under 1.
  const primalStep = STEP_LENGTH / unconstrained.typicalProfit;
  const norm = (terms.cumulative ? ((2 * size) / Math.PI) ** 2 : 1) * (sum(setWeights) / sum(atomWeights));
  const partners = (u: number): number => limits.filter(({ first, second }) => first === u || second === u).length;
  const pairs = limits.map(({ first, second, limit }) => ({
    first,
    second,
    limit: limit / unit,
    step: 1 / (primalStep * norm * max([first, second], (u) => (partners(u) + 1) * leverage[u])!),
    duals: new Float64Array(terms.weights.length),
    /** The dual of the pair's limit; 0 where it does not bind. */
    cap: 0,
  }));

  const levelsOf = (shares: Float64Array): Float64Array[] =>
    comparison.sets.map(({ atoms }, u) => {
      const levels = new Float64Array(size);
      for (const a of atoms)
        for (let j = 0; j < size; j++) levels[j] += (shares[a * size + j] * atomWeights[a]) / setWeights[u];
      if (terms.cumulative) for (let j = 1; j < size; j++) levels[j] += levels[j - 1];
      return levels;
    });
  const adjustments = new Float64Array(lotteries.shares.length);
  let levels = levelsOf(lotteries.shares);
  for (let step = 0; step < STEPS; step++) {
    const sweep = step % STEPS_PER_SWEEP === 0;
    if (sweep) await checkpoint({ stage: "solving" });
    lotteries.step(primalStep, adjustments, sweep);
    const ahead = levels;
    levels = levelsOf(lotteries.shares);
    for (let u = 0; u < ahead.length; u++) for (let j = 0; j < size; j++) ahead[u][j] = 2 * levels[u][j] - ahead[u][j];
    const pulls = levels.map(() => new Float64Array(size));
    for (const pair of pairs) {
      const { first, second, duals } = pair;
      pair.cap = stepDuals(duals, ahead[first], ahead[second], pair.step, pair.limit, terms.weights);
      if (pair.cap > 0) addOpposed(pulls[second], pulls[first], duals);
    }
    adjustments.fill(0);
    comparison.sets.forEach(({ atoms }, u) => {
      const pull = pulls[u];
      if (terms.cumulative) for (let j = size - 2; j >= 0; j--) pull[j] += pull[j + 1];
      for (const a of atoms) for (let j = 0; j < size; j++) adjustments[a * size + j] += leverage[u] * pull[j];
    });
  }
  return {
    terms,
    adjustments: atomWeights.map((_, a) => ({
      price: adjustments.slice(a * size, (a + 1) * size),
      sales: unconstrained.saleWorth,
      surplus: 0,
    })),
    pairs: pairs.map(({ first, second, duals, cap }) => {
      const [u, v] = [levels[first], levels[second]];
      return {
        signs: Int8Array.from(duals, (dual, j) => ((cap > 0 ? dual : u[j] - v[j]) >= 0 ? 1 : -1)),
        atZero: Uint8Array.from(duals, (dual, j) =>
          Number(Math.abs(dual) < 0.9999 * cap * terms.weights[j] && (terms.cumulative || u[j] + v[j] > 0)),
        ),
      };
    }),
  };
}

function addOpposed(gaining: Float64Array, losing: Float64Array, amounts: Float64Array): void {
  for (let j = 0; j < amounts.length; j++) {
    gaining[j] += amounts[j];
    losing[j] -= amounts[j];
  }
}

/**
 * y ← y + step · (u − v), less its nearest point with Σ weight · |y| ≤ step · limit. What remains is y held within
 * ± cap · weight. Returns the cap.
 */
function stepDuals(
  duals: Float64Array,
  u: Float64Array,
  v: Float64Array,
  step: number,
  limit: number,
  weights: Float64Array,
): number {
  for (let j = 0; j < duals.length; j++) duals[j] += step * (u[j] - v[j]);
  let cap = 0;
  for (let left = Infinity; ;) {
    let [above, total, squares] = [0, 0, 0];
    for (let j = 0; j < duals.length; j++) {
      const size = Math.abs(duals[j]);
      if (size <= cap * weights[j]) continue;
      above++;
      total += weights[j] * size;
      squares += weights[j] * weights[j];
    }
    if (above >= left || total <= step * limit) break;
    left = above;
    cap = (total - step * limit) / squares;
  }
  for (let j = 0; j < duals.length; j++) duals[j] = Math.max(-cap * weights[j], Math.min(cap * weights[j], duals[j]));
  return cap;
}
