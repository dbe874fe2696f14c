import { max, nice, range } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import type { GroupOutcome, Totals } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import { type Job, stepOf } from "../job.ts";
import type { Measured, Result } from "../result.ts";

/** What charts over δ draw of a result. */
export interface CurvePoint extends Totals {
  delta: number;
  gini: number;
  sales: number;
  distances: Result["distances"];
  /** The largest share of any compared set at any price. */
  peakShare: number;
  groups: (Totals & Pick<GroupOutcome, "meanPrice" | "sales" | "takeUp" | "benefit">)[];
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

const totalsOf = ({ revenue, profit, surplus, welfare }: Totals): Totals => ({ revenue, profit, surplus, welfare });

export function pointOf(result: Result, delta = result.delta): CurvePoint {
  const { gini, sales, distances, groups, compared } = result;
  const peakShare = max(compared, ({ shares }) => max(shares))!;
  return {
    delta,
    ...totalsOf(result),
    gini,
    sales,
    distances,
    peakShare,
    groups: groups.map((group) => ({
      ...totalsOf(group),
      meanPrice: group.meanPrice,
      sales: group.sales,
      takeUp: group.takeUp,
      benefit: group.benefit,
    })),
  };
}

export interface DeltaCurve {
  scenario: Scenario;
  /** By rising δ. Under `single` they are the exact steps: each point holds until the next. */
  points: CurvePoint[];
  /** Present once a smaller δ has proved out of reach: the smallest that can be met, where the points start. */
  smallestDelta?: number;
}

export async function curve(
  scenario: Scenario,
  { session, checkpoint, partial }: Job<DeltaCurve>,
): Promise<DeltaCurve> {
  const { prices, unconstrained } = await session.setup(scenario, checkpoint);
  const top = deltaRange(scenario, prices, unconstrained);
  const points: CurvePoint[] = [];
  const solveAt = async (delta: number): Promise<Result> => {
    const step = stepOf(checkpoint, 1 - delta / top);
    await step({ stage: "solving" });
    return (await session.result({ ...scenario, delta }, step, { nearest: true })).result;
  };
  if (!traitsOf(scenario.rule).onePricePerGroup) {
    for (const step of range(STEPS, -1, -1)) {
      const result = await solveAt(tidy((top * step) / STEPS));
      if (points.length === 0 || result.delta < points[0].delta) points.unshift(pointOf(result));
      if (result.askedDelta !== undefined) return { scenario, points, smallestDelta: points[0].delta };
      partial({ scenario, points });
    }
    return { scenario, points };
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
    partial({ scenario, points });
    if (from === 0) return { scenario, points };
    delta = Math.max(0, from - 1e-5 * top);
  }
}
