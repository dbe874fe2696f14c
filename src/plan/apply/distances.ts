import { max, range, sum } from "d3-array";
import { distanceUnit, gapBetween, isOutcomeRule, traitsOf } from "../../model/distance.ts";
import type { Plan } from "../schema.ts";
import type { PricedRows } from "./priceRows.ts";
import { chanceMargin, sampled, totalsByGroup } from "./sampled.ts";

/** One of the sets that the plan's rule compares, as it is found among the priced rows. */
export interface ReachedSet {
  name: string;
  label: string;
  /** Rows, and the customers that they stand for. */
  size: number;
  customers: number;
  /** The share charged each listed price or an amount nearest to it, and their mean, which with a base price is a multiple. */
  shares: number[];
  meanPrice: number;
}

export interface ReachedPair {
  groups: [string, string];
  /** The two sets' places among the sets reached. */
  sets: [number, number];
  column?: string;
  within?: string;
  /** At the prices drawn, and on average over the lotteries. */
  distance: number;
  expected: number;
  limit: number;
  /** An excess comes from the `draw` alone, is one that `chance` explains, or is more than that. */
  verdict: "met" | "draw" | "chance" | "exceeded";
}

/** An excess this small, in the rule's unit, is the rounding of the plan's duals. */
const ROUNDING = 1e-6;

/** The distances that the priced rows reach, for the pairs of which both sets are present. Weights go by row. */
export function distancesReached(
  plan: Plan,
  priced: PricedRows,
  weights: Float64Array,
): { sets: ReachedSet[]; pairs: ReachedPair[]; rows: number } {
  const { fairness, prices, origin } = plan;
  const { rule } = fairness;
  const totals = totalsByGroup(plan, priced, weights);
  const found = fairness.sets.map(({ groups, evidence }) =>
    sampled(
      groups.map((group) => totals[group]),
      evidence,
      !origin.surveyWeight,
    ),
  );
  const present = range(found.length).filter((at) => found[at].rows > 0);
  const unit = isOutcomeRule(rule) ? (max(found, (set) => set.expected.takeUp) ?? 0) : distanceUnit(rule, prices);
  const sets = present.map((at): ReachedSet => {
    const [{ name, label }, { rows, weight, drawn }] = [fairness.sets[at], found[at]];
    return {
      name,
      label,
      size: rows,
      customers: weight,
      shares: drawn.shares,
      meanPrice: drawn.price,
    };
  });
  const pairs = fairness.pairs
    .filter((pair) => pair.sets.every((at) => found[at].rows > 0))
    .map(({ sets: [first, second], limit }): ReachedPair => {
      const [x, y] = [found[first], found[second]];
      const [distance, expected] = (["drawn", "expected"] as const).map((kind) => {
        const ofMeans = traitsOf(rule).measure === "mean";
        const gap = ofMeans ? Math.abs(x[kind].price - y[kind].price) : gapBetween(rule, x[kind], y[kind], prices);
        return gap < 1e-10 * unit ? 0 : gap;
      });
      const allowed = limit + ROUNDING * unit;
      const beyondChance = (): boolean =>
        distance > allowed + chanceMargin(plan, x, y, "drawn") ||
        expected > allowed + chanceMargin(plan, x, y, "expected");
      const { name, column, within } = fairness.sets[first];
      return {
        groups: [name, fairness.sets[second].name],
        sets: [present.indexOf(first), present.indexOf(second)],
        column,
        within,
        distance,
        expected,
        limit,
        verdict: distance <= allowed ? "met" : beyondChance() ? "exceeded" : expected <= allowed ? "draw" : "chance",
      };
    });
  return { sets, pairs, rows: sum(totals, (own) => own.rows) };
}
