import { max, nice, range } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import type { GroupOutcome, Outcome } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import { type Job, stepOf } from "../job.ts";
import type { Measured, Result } from "../result.ts";
import type { Setup } from "../setup.ts";

/** An outcome without the groups' mixes of prices, which are most of its size. */
export interface OutcomeFigures extends Omit<Outcome, "groups"> {
  groups: Omit<GroupOutcome, "shares">[];
}

/** What charts over δ draw of a result. */
export interface CurvePoint extends OutcomeFigures, Pick<Result, "delta" | "distances"> {
  /** The largest share of any compared set at any price. */
  peakShare: number;
}

const STEPS = 20;

/** The end of δ's scale: 1, or for an absolute limit a round amount that spans the list or the gap with no rule. */
export function deltaRange(
  { rule, absolute }: Pick<Scenario, "rule" | "absolute">,
  prices: readonly number[],
  unconstrained?: Measured,
): number {
  const { measure, unit } = traitsOf(rule);
  if (!absolute || unit === "share") return 1;
  const span = unit === "price" ? prices.at(-1)! - prices[0] : (unconstrained?.distances[measure] ?? 1);
  return nice(0, tidy(span) || 1, 4)[1];
}

/** The number of steps on the slider for δ. */
export const deltaSteps = ({ absolute }: Pick<Scenario, "absolute">): number => (absolute ? 200 : 100);

export function pointOf(result: Result, delta = result.delta): CurvePoint {
  const { revenue, profit, surplus, welfare, sales, takeUp, gini, distances, compared } = result;
  const groups = result.groups.map((group) => ({ ...group, shares: undefined }));
  const peakShare = max(compared, ({ shares }) => max(shares))!;
  return { delta, revenue, profit, surplus, welfare, sales, takeUp, gini, groups, distances, peakShare };
}

export interface DeltaCurve {
  scenario: Scenario;
  /** What its points are read against. */
  setup: Setup;
  /** By rising δ. Under `single` they are the exact steps: each point holds until the next. */
  points: CurvePoint[];
  /** Present once a smaller δ has proved out of reach: the smallest that can be met, where the points start. */
  smallestDelta?: number;
}

export async function curve(
  scenario: Scenario,
  { session, checkpoint, partial }: Job<DeltaCurve>,
): Promise<DeltaCurve> {
  const setup = await session.setup(scenario, checkpoint);
  const top = deltaRange(scenario, setup.prices, setup.unconstrained);
  const points: CurvePoint[] = [];
  const found = { scenario, setup, points };
  const solveAt = async (delta: number): Promise<Result> => {
    const step = stepOf(checkpoint, 1 - delta / top);
    await step({ stage: "solving" });
    return (await session.result({ ...scenario, delta }, step, { nearest: true })).result;
  };
  if (!traitsOf(scenario.rule).onePricePerGroup) {
    for (const step of range(STEPS, -1, -1)) {
      const result = await solveAt(tidy((top * step) / STEPS));
      if (points.length === 0 || result.delta < points[0].delta) points.unshift(pointOf(result));
      if (result.askedDelta !== undefined) return { ...found, smallestDelta: points[0].delta };
      partial(found);
    }
    return found;
  }
  // A policy stays optimal as δ falls, until δ no longer allows it. The next solve is just below that point.
  for (let delta = top; ;) {
    const result = await solveAt(delta);
    const needed = max(result.pairs, ({ distance, reference }) =>
      distance === 0 ? 0 : scenario.absolute ? distance : distance / reference,
    )!;
    const from = Math.min(delta, tidy(needed));
    if (points.length === 0 && from < top) points.push(pointOf(result));
    points.unshift(pointOf(result, from));
    partial(found);
    if (from === 0) return found;
    delta = Math.max(0, from - 1e-5 * top);
  }
}
