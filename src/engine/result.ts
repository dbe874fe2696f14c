import { max } from "d3-array";
import type { Comparison } from "../model/comparison.ts";
import { gapBetween, type Measure, MEASURES, type Rule, traitsOf } from "../model/distance.ts";
import { type GroupOutcome, type Ledger, ledgersOf, type Outcome, outcomeFor, outcomeOf } from "../model/outcome.ts";
import { chancesOf, offersTo, type Policy } from "../model/policy.ts";
import type { Optimum } from "../solver/optimum.ts";
import type { Problem } from "../solver/problem.ts";
import { evenlySpread } from "../support/evenlySpread.ts";
import type { Pricing } from "./pricing/pricing.ts";

export { type Measure, MEASURES };

/** The measure that a rule limits. */
export const measureOf = (rule: Rule): Measure => traitsOf(rule).measure;

/** What some prices do, whether or not a rule chose them. */
export interface Measured extends Outcome {
  /** The outcome of each set in `Setup.compared`. Unless the scenario says otherwise, those are the groups. */
  compared: GroupOutcome[];
  /** The largest gap in any compared pair, by each measure. */
  distances: Record<Measure, number>;
  /** Under a rate table: each segment's chance of each price. */
  segments?: { name: string; size: number; shares: number[] }[];
}

export interface PairResult {
  groups: [string, string];
  /** The two sets' places in `compared`. */
  sets: [number, number];
  /** The sensitive column, where each is compared separately, and the class that the pair lies in. */
  column?: string;
  within?: string;
  distance: number;
  limit: number;
  /** The distance that a relative limit is δ times. */
  reference: number;
  /** Whether the pair is held at its limit, short of where it would be with no rule. */
  binds: boolean;
}

/** What a policy does, and how it stands against the limits. */
export interface Assessment extends Measured, Pick<Optimum, "constrained"> {
  delta: number;
  pairs: PairResult[];
}

export interface Result extends Assessment, Pick<Optimum, "gap" | "tied"> {
  /** Whether, of the optimal policies, this is known to be the one that moves prices least. */
  movesLeast: boolean;
  /** Where the δ asked for is out of reach and `delta` is the smallest that can be met: the one asked for. */
  askedDelta?: number;
  /** On fitted demand: about what share of the surplus lies above the highest price tried. */
  surplusBeyond?: number;
}

/** Gaps below this share of the values compared are the solver's rounding. */
const NOISE = 1e-10;

function distancesOf(
  { pairs }: Comparison,
  sets: readonly GroupOutcome[],
  prices: readonly number[],
): Measured["distances"] {
  const sizes = {
    share: 1,
    price: prices.at(-1)!,
    sales: max(sets, (set) => set.takeUp)!,
    surplus: max(sets, (set) => set.benefit)!,
  };
  const largest = (measure: Measure): number => {
    const { gap, unit } = traitsOf(measure);
    const found = max(pairs, ([u, v]) =>
      // Today's prices are not on the list, so only their own averages give that gap exactly.
      measure === "mean" ? Math.abs(sets[u].meanPrice - sets[v].meanPrice) : gap(sets[u], sets[v], prices),
    )!;
    return found < NOISE * sizes[unit] ? 0 : found;
  };
  return Object.fromEntries(MEASURES.map((measure) => [measure, largest(measure)])) as Measured["distances"];
}

export function measureLedgers({ market, comparison }: Pricing, ledgers: readonly Ledger[]): Measured {
  const outcome = outcomeOf(market, ledgers);
  const compared = comparison.sets.map((set) => outcomeFor(ledgers, set));
  return {
    ...outcome,
    gini: outcome.gini < 1e-7 ? 0 : outcome.gini,
    compared,
    distances: distancesOf(comparison, compared, market.prices),
  };
}

export function measurePolicy(pricing: Pricing, policy: Policy, excluded?: Uint8Array): Measured {
  const { market, roster } = pricing;
  const measured = measureLedgers(pricing, ledgersOf(market, policy, excluded));
  if (!market.pooled) return measured;
  const places: number[] = [];
  market.pooled.segment.forEach((segment, place) => (places[segment] = place));
  const segments = roster.segments!.table.segments.map(({ name, size }, s) => ({
    name,
    size,
    shares: chancesOf(policy, places[s], market.prices.length),
  }));
  return { ...measured, segments };
}

export function assess(problem: Problem, measured: Measured, constrained: boolean): Assessment {
  const { market, comparison, rule, limits, basis, unit, delta } = problem;
  const { prices } = market;
  const pairs = limits.map(({ first, second, limit }): PairResult => {
    const { name, column, within } = comparison.sets[first];
    const apart = gapBetween(rule, measured.compared[first], measured.compared[second], prices);
    return {
      groups: [name, comparison.sets[second].name],
      sets: [first, second],
      column,
      within,
      distance: apart < NOISE * unit ? 0 : apart,
      limit,
      reference: gapBetween(rule, basis[first], basis[second], prices),
      binds: constrained && apart >= limit - 100 * NOISE * unit,
    };
  });
  return { delta, ...measured, pairs, constrained };
}

const CUSTOMERS_SEEN = 2000;

/** Of the surplus under a policy, the share that lies above the highest price that a fit saw. It is estimated on a sample. */
function surplusBeyond({ roster: { source }, markets, pool }: Pricing, policy: Policy): number | undefined {
  if (!source.fit) return undefined;
  const { rows, weight, prices, demand, base } = markets.market;
  let [all, beyond] = [0, 0];
  for (const i of evenlySpread(rows.length, CUSTOMERS_SEEN)) {
    const top = source.fit.offered[1] / (base && !source.inMultiples ? base[rows[i]] : 1);
    for (const { index, chance } of offersTo(policy, pool ? pool.placeOf[i] : i, prices.length)) {
      all += weight[i] * chance * demand.surplus(rows[i], prices[index]);
      beyond += weight[i] * chance * demand.surplus(rows[i], Math.max(top, prices[index]));
    }
  }
  return all > 0 ? beyond / all : 0;
}

export function resultOf(
  pricing: Pricing,
  problem: Problem,
  { policy, constrained, gap, tied, tieBreak }: Optimum,
): Result {
  const measured = measurePolicy(pricing, policy, problem.excluded);
  return {
    ...assess(problem, measured, constrained),
    gap,
    tied,
    movesLeast: tieBreak !== undefined,
    surplusBeyond: surplusBeyond(pricing, policy),
  };
}
