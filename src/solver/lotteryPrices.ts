import { sum } from "d3-array";
import { forEachOffer, type Policy } from "../model/policy.ts";
import type { Checkpoint } from "../support/progress.ts";
import { estimateOptimum, needsEstimate } from "./estimate/estimate.ts";
import type { Highs } from "./highs.ts";
import { sharedOut } from "./interchangeable.ts";
import { LIMIT_TOLERANCE, type Optimum, OutOfReach, PROMISED_GAP, relativeGap } from "./optimum.ts";
import type { Problem } from "./problem.ts";
import { type Population, wholePopulation } from "./refine/population.ts";
import { refine, type Refined, type RefineOptions } from "./refine/refine.ts";

/** Half of the promised gap goes to refinement, and the rest may go to choosing among ties. */
const GAP = PROMISED_GAP / 2;
/** The smallest δ is found to within this. */
const RISE_GAP = 1e-10;
/** Penalties on moving a price, as shares of the mean profit. The first that costs no profit is used. */
const MOVE_PENALTIES = [1e-5, 1e-7];
/** Makes moves of equal size differ a little by where they end, so that one policy moves least. */
const TILT = 1e-3;
/** Two policies differ if their mean squared moves, in ranges of the list, are further apart than this. */
const DIFFERENT_MOVES = 1e-7;

/** The optimum of the linear program, where each customer or segment may be given a lottery. */
export async function lotteryPrices(highs: Highs, problem: Problem, checkpoint: Checkpoint): Promise<Optimum> {
  const { market, unconstrained, excluded } = problem;
  const outside = excluded ? unconstrained.pricedOutProfit : 0;
  const population = wholePopulation(problem);
  const estimate = needsEstimate(problem) ? await estimateOptimum(problem, population, checkpoint) : undefined;
  const seekTies = !tiesAbound(problem);
  const first = await refineFromFeasible(highs, problem, population, { gap: GAP, checkpoint, estimate, seekTies });
  if (first === 0) throw new Error("HiGHS found no feasible point in a program that has one.");
  if (typeof first === "number") throw new OutOfReach(problem, first);
  const { adjustments } = first;
  const rounds = first.rounds.map(({ profit, bound }) => ({ profit: profit + outside, bound: bound + outside }));
  const optimumOf = (refined: Refined): Optimum => {
    const profit = refined.rounds.at(-1)!.profit + outside;
    const gap = relativeGap(rounds.at(-1)!.bound, profit, unconstrained.profit);
    return { policy: policyOf(problem, refined), profit, gap, adjustments, rounds, constrained: true, tied: false };
  };
  const found = optimumOf(first);
  if (seekTies && !first.mayTie) return found;

  const [moves, customers] = [movesBetween(market.prices), sum(unconstrained.offered, (weights) => sum(weights))];
  /** The optimal policy that moves prices least, or for a direction of −1, most. */
  async function extreme(direction: number): Promise<Optimum | undefined> {
    for (const share of MOVE_PENALTIES) {
      const penalty = (direction * share * Math.abs(unconstrained.profit)) / customers;
      const bonuses = moves.map((from) => from.map((move) => -penalty * move));
      const quiet: Checkpoint = () => checkpoint({ stage: "solving" });
      const options = { gap: share * 1e-7, checkpoint: quiet, known: adjustments, estimate };
      const refined = await refineFromFeasible(highs, problem, wholePopulation(problem, true), options, bonuses);
      if (typeof refined === "number") continue;
      const optimum = optimumOf(refined);
      if (optimum.gap > PROMISED_GAP) continue;
      if (direction < 0) return optimum;
      const { policy, matters } = sharedOut(problem, refined, optimum.policy);
      return { ...optimum, policy, tied: matters, tieBreak: { bonuses, adjustments: refined.adjustments } };
    }
    return undefined;
  }
  const chosen = (await extreme(1)) ?? found;
  const chosenMove = totalMove(problem, chosen.policy, moves);
  const differs = (other?: Optimum): boolean =>
    other !== undefined && Math.abs(totalMove(problem, other.policy, moves) - chosenMove) > DIFFERENT_MOVES * customers;
  return { ...chosen, tied: chosen.tied || differs(found) || differs(await extreme(-1)) };
}

/**
 * Refines, with `bonuses[from][j]` added at price j for those whose unconstrained price is `from`. If the first cells
 * cannot meet the limits, a first phase finds cells that can. Failing that, it returns how far δ must rise, which is 0 if
 * it was rounding that defeated HiGHS.
 */
async function refineFromFeasible(
  highs: Highs,
  problem: Problem,
  population: Population,
  options: RefineOptions,
  bonuses?: Float64Array[],
): Promise<Refined | number> {
  const withBonuses = ({ order, runs, floor }: Population): Population => {
    const bonusOf = (start: number): Float64Array | undefined => bonuses?.[problem.unconstrained.best[order[start]]];
    return { order, runs: runs.map((run) => ({ ...run, bonus: bonusOf(run.start) ?? run.bonus })), floor };
  };
  const direct = await refine(highs, problem, withBonuses(population), options);
  if (direct) return direct;
  const start = wholePopulation(problem, true);
  const feasible = await refine(highs, problem, start, {
    gap: RISE_GAP,
    checkpoint: options.checkpoint,
    leastRise: true,
  });
  if (!feasible) return 0;
  const runs = feasible.cells.map(({ cell, lottery }) => ({
    ...cell,
    held: [...lottery.keys()].filter((j) => lottery[j] > 0),
  }));
  // A limit that is missed only by rounding counts as met.
  const rise = feasible.rise && feasible.rise + RISE_GAP / 100;
  const limits = problem.limits.map((pair) => ({ ...pair, limit: pair.limit + rise * pair.perDelta }));
  const met = limits.every(({ perDelta }) => rise * perDelta <= (LIMIT_TOLERANCE / 2) * problem.unit);
  const refined = met && (await refine(highs, { ...problem, limits }, withBonuses({ ...start, runs }), options));
  return refined || feasible.rise;
}

/** With known valuations or priced-out customers, many customers earn the seller exactly the same. */
const tiesAbound = ({ market, unconstrained, excluded }: Problem): boolean =>
  !market.pooled && (market.demand.allOrNothing === true || (!excluded && unconstrained.pricedOut.includes(1)));

/** (The move from one listed price to another ÷ the list's range)², slightly tilted. */
function movesBetween(prices: readonly number[]): Float64Array[] {
  const range = prices.at(-1)! - prices[0];
  return prices.map((from) =>
    Float64Array.from(prices, (to, j) => ((to - from) / range) ** 2 * (1 + TILT * Math.sqrt(j / prices.length))),
  );
}

function totalMove({ market, unconstrained: { best } }: Problem, policy: Policy, moves: Float64Array[]): number {
  const totals = new Float64Array(moves.length);
  forEachOffer(market, policy, (i, j, customers) => (totals[j] += customers * moves[best[i]][j]));
  return sum(totals);
}

function policyOf({ market, unconstrained }: Problem, { order, cells }: Refined): Policy {
  const choice = new Int32Array(unconstrained.best);
  const lotteries: Float64Array[] = [];
  for (const { cell, lottery } of cells) {
    const sure = lottery.indexOf(1);
    const code = sure >= 0 ? sure : market.prices.length + lotteries.push(lottery.slice()) - 1;
    for (let at = cell.start; at < cell.end; at++) choice[order[at]] = code;
  }
  return { choice, lotteries };
}
