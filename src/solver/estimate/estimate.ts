import { max, mean, sum } from "d3-array";
import { addedUp } from "../../model/policy.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { type Terms, termsOf } from "../fairnessRows.ts";
import type { Problem } from "../problem.ts";
import type { Adjustment } from "../refine/cell.ts";
import { tablesOf } from "../refine/partition.ts";
import { type Population, thinned } from "../refine/population.ts";

/** What one pair's terms are likely to be at the optimum. */
interface PairEstimate {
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
/** A price stays in play while a step leaves it within this chance of being offered. */
const NEARLY_OFFERED = 2e-3;

/** One customer's lottery, which moves step by step towards the prices that are worth most. */
interface Mover {
  atom: number;
  weight: number;
  /** The length of a step times their profit, the floor's μ included. */
  pull: Float64Array;
  chances: Float64Array;
  /** Few prices matter to any one customer, so between sweeps a step looks only at these. */
  inPlay: number[];
}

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
  const terms = termsOf(problem);
  const size = market.prices.length;
  if (!terms || market.pooled) return undefined;

  const { order } = thinned(problem, population, Math.ceil(population.order.length / MOST_CUSTOMERS));
  const { profit, sales } = tablesOf(problem);
  const primalStep = STEP_LENGTH / unconstrained.typicalProfit;
  const zeros = (): Float64Array => new Float64Array(size);
  const offered = market.atoms.groups.map(zeros);
  const movers = Array.from(order, (i): Mover => {
    const [atom, weight, chances] = [market.atoms.of[i], market.weight[i], zeros()];
    const worth = (at: number): number => profit[at] + (sales ? unconstrained.saleWorth * sales[at] : 0);
    chances[unconstrained.best[i]] = 1;
    offered[atom][unconstrained.best[i]] += weight;
    return { atom, weight, pull: chances.map((_, j) => primalStep * worth(i * size + j)), chances, inPlay: [] };
  });
  const setWeights = comparison.sets.map(({ atoms }) => sum(addedUp(offered, atoms)));
  const leverage = setWeights.map((weight) => mean(setWeights)! / weight);

  // The method converges while the two step lengths times the squared norm of the limits' matrix stay under 1.
  const norm =
    (terms.cumulative ? ((2 * size) / Math.PI) ** 2 : 1) * (sum(setWeights) / sum(order, (i) => market.weight[i]));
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

  const levelsNow = (): Float64Array[] =>
    comparison.sets.map(({ atoms }, u) => {
      const levels = addedUp(offered, atoms);
      for (let j = 0; j < size; j++)
        levels[j] = levels[j] / setWeights[u] + (terms.cumulative && j > 0 ? levels[j - 1] : 0);
      return levels;
    });
  /** λ for each atom, times the length of a step. */
  const added = offered.map(zeros);
  let levels = levelsNow();
  for (let step = 0; step < STEPS; step++) {
    if (step % STEPS_PER_SWEEP === 0) {
      await checkpoint({ stage: "solving" });
      for (const mover of movers) chooseInPlay(mover, added[mover.atom]);
    }
    for (const weights of offered) weights.fill(0);
    for (const mover of movers) move(mover, added[mover.atom], offered[mover.atom]);
    const ahead = levels;
    levels = levelsNow();
    for (let u = 0; u < ahead.length; u++) for (let j = 0; j < size; j++) ahead[u][j] = 2 * levels[u][j] - ahead[u][j];
    const pulls = levels.map(zeros);
    for (const pair of pairs) {
      const { first, second, duals } = pair;
      pair.cap = stepDuals(duals, ahead[first], ahead[second], pair.step, pair.limit, terms.weights);
      if (pair.cap > 0) addOpposed(pulls[second], pulls[first], duals);
    }
    for (const own of added) own.fill(0);
    comparison.sets.forEach(({ atoms }, u) => {
      const pull = pulls[u];
      if (terms.cumulative) for (let j = size - 2; j >= 0; j--) pull[j] += pull[j + 1];
      for (const a of atoms) for (let j = 0; j < size; j++) added[a][j] += primalStep * leverage[u] * pull[j];
    });
  }
  return {
    terms,
    adjustments: added.map((own) => ({
      price: own.map((amount) => amount / primalStep),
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

function chooseInPlay({ pull, chances, inPlay }: Mover, added: Float64Array): void {
  let held = 0;
  for (let j = 0; j < pull.length; j++) if (chances[j] > 0) held += chances[j] * (pull[j] + added[j]);
  inPlay.length = 0;
  for (let j = 0; j < pull.length; j++)
    if (chances[j] > 0 || pull[j] + added[j] > held - NEARLY_OFFERED) inPlay.push(j);
}

/** x ← the lottery nearest to x + length · (profit + λ). It takes one amount off every chance, and stops at 0. */
function move({ weight, pull, chances, inPlay }: Mover, added: Float64Array, offered: Float64Array): void {
  let total = 0;
  for (let k = 0; k < inPlay.length; k++) total += chances[inPlay[k]] += pull[inPlay[k]] + added[inPlay[k]];
  let cut = (total - 1) / inPlay.length;
  for (let left = inPlay.length; left > 1;) {
    let above = 0;
    total = 0;
    for (let k = 0; k < inPlay.length; k++) {
      if (chances[inPlay[k]] <= cut) continue;
      above++;
      total += chances[inPlay[k]];
    }
    if (above >= left || above === 0) break;
    left = above;
    cut = (total - 1) / above;
  }
  for (let k = 0; k < inPlay.length; k++)
    offered[inPlay[k]] += weight * (chances[inPlay[k]] = Math.max(0, chances[inPlay[k]] - cut));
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
