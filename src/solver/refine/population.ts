import { pairs, sum } from "d3-array";
import { offersTo } from "../../model/policy.ts";
import { quantityOf } from "../../model/quantity.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import type { Problem } from "../problem.ts";
import type { Members } from "./cell.ts";

/** The customers that the limits count, in runs that each lie in one atom, or under a rate table are one segment. */
export interface Population {
  order: Int32Array;
  runs: Members[];
  /** The fewest units to sell per customer, or 0. */
  floor: number;
}

/** With `byLottery`, runs are also split by their members' unconstrained lottery and hold its prices, which meet the floor. */
export function wholePopulation({ market, unconstrained, excluded }: Problem, byLottery = false): Population {
  const [{ atoms, pooled }, { policy }, size] = [market, unconstrained, market.prices.length];
  const units = pooled?.segment ?? atoms.of;
  const kinds = byLottery ? size + policy.lotteries.length : 1;
  const keys = byLottery ? new Int32Array(units) : units;
  if (byLottery) for (let i = 0; i < keys.length; i++) keys[i] = units[i] * kinds + policy.choice[i];
  // A counting sort by key.
  const next = new Int32Array((pooled?.segments ?? atoms.groups.length) * kinds + 1);
  for (let i = 0; i < keys.length; i++) if (!excluded?.[i]) next[keys[i] + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  const edges = [...new Set(next)];
  const order = new Int32Array(edges.at(-1)!);
  for (let i = 0; i < keys.length; i++) if (!excluded?.[i]) order[next[keys[i]]++] = i;
  const bonus = new Float64Array(size);
  const runs = pairs(edges, (start, end) => {
    const held = byLottery ? offersTo(policy, order[start], size).map(({ index }) => index) : undefined;
    return { start, end, atom: pooled ? undefined : atoms.of[order[start]], bonus, held };
  });
  return { order, runs, floor: unconstrained.floor / sum(unconstrained.offered, (weights) => sum(weights)) };
}

/** One customer in `step`, and at least one of each run. */
export function thinned(
  { market, unconstrained }: Problem,
  { order, runs, floor }: Population,
  step: number,
): Population {
  const kept: number[] = [];
  const parts = runs.map((run) => {
    const [start, size] = [kept.length, run.end - run.start];
    for (const at of evenlySpread(size, Math.ceil(size / step))) kept.push(order[run.start + at]);
    return { ...run, start, end: kept.length };
  });
  // A floor that binds is what the unconstrained policy sells. A sample's own figure for that keeps its μ right.
  const [{ weight, prices }, { best, saleWorth }] = [market, unconstrained];
  const sold = (i: number): number => weight[i] * quantityOf(market, "sales").values[i * prices.length + best[i]];
  const own = saleWorth > 0 ? sum(kept, sold) / sum(kept, (i) => weight[i]) : floor;
  return { order: new Int32Array(kept), runs: parts, floor: own };
}
