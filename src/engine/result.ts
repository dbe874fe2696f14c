import { max } from "d3-array";
import { distance, distanceUnit, pairsOf } from "../model/distance.ts";
import { type Outcome, outcomeOf } from "../model/outcome.ts";
import type { Policy } from "../model/policy.ts";
import type { Optimum } from "../solver/optimise.ts";
import type { Problem } from "../solver/problem.ts";

/** The largest distance between any two groups, by each measure. */
export type Distances = Record<"tvd" | "emd" | "mean", number>;

export interface PairResult {
  groups: [string, string];
  distance: number;
  limit: number;
  /** The distance that a relative limit is δ times. */
  reference: number;
  /** Whether the pair is held at its limit, short of where it would be with no rule. */
  binds: boolean;
}

/** What a policy does, and how it stands against the limits. */
export interface Assessment extends Outcome {
  delta: number;
  pairs: PairResult[];
  distances: Distances;
  /** Whether the limits change anything. If not, the best prices meet them as they are and nothing was solved. */
  constrained: boolean;
}

export interface Result extends Assessment {
  /** (proven upper bound − profit) / |profit| */
  gap: number;
  /** Whether other policies may earn the same. This is then the one that moves prices least. */
  tied: boolean;
}

/** Distances below this, in the rule's unit, are the solver's rounding. */
const NOISE = 1e-10;

export function distancesOf(shares: readonly number[][], prices: readonly number[]): Distances {
  const largest = (rule: keyof Distances): number => {
    const found = max(pairsOf(shares.length), ([u, v]) => distance(rule, shares[u], shares[v], prices))!;
    return found < NOISE * distanceUnit(rule, prices) ? 0 : found;
  };
  return { tvd: largest("tvd"), emd: largest("emd"), mean: largest("mean") };
}

export function resultOf(problem: Problem, delta: number, { policy, shares, gap, tied }: Optimum): Result {
  return { ...assess(problem, delta, policy, shares), gap, tied };
}

export function assess(problem: Problem, delta: number, policy: Policy, shares: number[][]): Assessment {
  const { market, rule, limits, reference } = problem;
  const { prices, groupNames } = market;
  const noise = NOISE * distanceUnit(rule, prices);
  const moved = shares.some((row, u) => row.some((share, j) => share !== reference[u][j]));
  const pairs = limits.map(({ first, second, limit }): PairResult => {
    const apart = distance(rule, shares[first], shares[second], prices);
    return {
      groups: [groupNames[first], groupNames[second]],
      distance: apart < noise ? 0 : apart,
      limit,
      reference: distance(rule, reference[first], reference[second], prices),
      binds: moved && apart >= limit - 100 * noise,
    };
  });
  const outcome = outcomeOf(market, policy, shares);
  return {
    delta,
    ...outcome,
    gini: outcome.gini < 1e-7 ? 0 : outcome.gini,
    pairs,
    distances: distancesOf(shares, prices),
    constrained: moved,
  };
}
