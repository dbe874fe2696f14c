import { range, sum } from "d3-array";
import { offersTo } from "../../model/policy.ts";
import { quantityOf } from "../../model/quantity.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import type { Problem } from "../problem.ts";
import type { Members, Stratum } from "./cell.ts";

/** The customers that the limits count, in runs that each lie in one stratum. */
export interface Population {
  order: Int32Array;
  runs: Members[];
  /** The fewest units to sell per customer, or 0. */
  floor: number;
}

/** One run for each atom, or under a rate table for each segment. */
export function wholePopulation(problem: Problem): Population {
  const { atoms, prices, pooled } = problem.market;
  const bonus = new Float64Array(prices.length);
  const strata = pooled
    ? range(pooled.segments).map(() => ({ bonus }))
    : atoms.groups.map((_, atom) => ({ atom, bonus }));
  return stratify(problem, pooled?.segment ?? atoms.of, strata);
}

/** Adds `bonuses[from][j]` to the profit at price j of each customer whose unconstrained price is `from`. */
export function byStartingPrice(problem: Problem, bonuses: Float64Array[]): Population {
  const { atoms, prices, pooled } = problem.market;
  const { best } = problem.unconstrained;
  if (pooled) {
    const { runs, ...rest } = wholePopulation(problem);
    return { ...rest, runs: runs.map((run) => ({ ...run, stratum: { bonus: bonuses[best[run.start]] } })) };
  }
  const keys = new Int32Array(atoms.of.length);
  for (let i = 0; i < keys.length; i++) keys[i] = atoms.of[i] * prices.length + best[i];
  const strata = atoms.groups.flatMap((_, atom) => bonuses.map((bonus) => ({ atom, bonus })));
  return stratify(problem, keys, strata);
}

function stratify({ excluded, unconstrained }: Problem, keys: Uint8Array | Int32Array, strata: Stratum[]): Population {
  const next = new Int32Array(strata.length);
  for (let i = 0; i < keys.length; i++) if (excluded === undefined || !excluded[i]) next[keys[i]]++;
  let filled = 0;
  const runs = strata.map((stratum, key) => {
    const start = filled;
    filled += next[key];
    next[key] = start;
    return { stratum, start, end: filled };
  });
  const order = new Int32Array(filled);
  for (let i = 0; i < keys.length; i++) if (excluded === undefined || !excluded[i]) order[next[keys[i]]++] = i;
  const floor = unconstrained.floor && unconstrained.floor / sum(unconstrained.offered, (weights) => sum(weights));
  return { order, runs: runs.filter(({ start, end }) => end > start), floor };
}

/** Splits each run by its members' unconstrained lottery and holds those prices, so that the floor can be met. */
export function holdingUnconstrained(
  { unconstrained: { policy }, market }: Problem,
  { order, runs, floor }: Population,
): Population {
  const sorted = order.slice();
  const parts = runs.flatMap(({ stratum, start, end }) => {
    // A segment's members share one lottery, so it stays whole and in order.
    sorted.subarray(start, end).sort((i, k) => policy.choice[i] - policy.choice[k] || i - k);
    const found: Members[] = [];
    for (let at = start; at < end; at++) {
      if (at > start && policy.choice[sorted[at]] === policy.choice[sorted[at - 1]]) found.at(-1)!.end++;
      else
        found.push({
          stratum,
          start: at,
          end: at + 1,
          held: offersTo(policy, sorted[at], market.prices.length).map(({ index }) => index),
        });
    }
    return found;
  });
  return { order: sorted, runs: parts, floor };
}

/** One customer in `step`, and at least one of each run. */
export function thinned(problem: Problem, { order, runs, floor }: Population, step: number): Population {
  const kept: number[] = [];
  const parts = runs.map(({ stratum, start, end }) => {
    const first = kept.length;
    for (const at of evenlySpread(end - start, Math.ceil((end - start) / step))) kept.push(order[start + at]);
    return { stratum, start: first, end: kept.length };
  });
  // A floor that binds is what the unconstrained policy sells. A sample's own figure for that keeps its μ right.
  const binds = problem.unconstrained.saleWorth > 0;
  return { order: new Int32Array(kept), runs: parts, floor: binds ? unconstrainedTakeUp(problem, kept) : floor };
}

function unconstrainedTakeUp({ market, unconstrained: { best } }: Problem, customers: number[]): number {
  const [{ weight, prices }, { values }] = [market, quantityOf(market, "sales")];
  return sum(customers, (i) => weight[i] * values[i * prices.length + best[i]]) / sum(customers, (i) => weight[i]);
}
