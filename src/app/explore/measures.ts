import { capitalised } from "../../engine/amounts.ts";
import type { Band } from "../../engine/certainty/intervals.ts";
import type { Explanation } from "../../engine/explain/explain.ts";
import type { Stack } from "../../engine/explain/subject.ts";
import { type CurvePoint, deltaRange } from "../../engine/explore/deltaCurve.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { earningsName } from "../../engine/rules.ts";
import type { TermName } from "../controls/Term.tsx";

/** The settings that a result or a curve belongs to, and what it is read against. */
export type Basis = Pick<Snapshot, "scenario" | "setup">;

/** What Explore's charts are drawn from. */
export interface Explored {
  snapshot: Snapshot;
  /** Without a curve there is no rule in play, and so no ghost to compare with. */
  curve?: CurvePoint[];
  /** Present where the curve is of earlier settings. */
  curveOf?: Basis;
  /** The smallest δ that can be met, where that is above 0. */
  smallestDelta?: number;
  /** A result and its curve, drawn as ghosts. */
  pinned?: Snapshot;
  pinnedCurve?: CurvePoint[];
  /** Ranges of the change from no rule. Curves in money have none. */
  band?: Band;
  /** The customer who is being explained. */
  explained?: Explanation;
  /** Every curve has a line for each group, and they share one legend. */
  byGroup?: boolean;
  inMoney?: boolean;
  perCustomer?: boolean;
  /** Whether bars take the place of people. Where it is given, the chart's menu offers the choice. */
  bars?: boolean;
  /** Whether there is a curve of surplus too. */
  detail?: boolean;
  /** Leaves out the axes' titles, and names δ in its first tick. */
  compact?: boolean;
  onDelta?(delta: number): void;
  onExplain?(stack: Stack): void;
}

export const TOTALS = ["profit", "surplus", "welfare"] as const;
export type Total = (typeof TOTALS)[number];
export const TOTAL_TERMS: Record<Total, TermName> = { profit: "revenue", surplus: "surplus", welfare: "welfare" };

export const totalName = (total: Total, cost: number, estimated = false): string =>
  total === "profit" ? capitalised(earningsName(cost)) : capitalised(total) + (estimated ? " (estimate)" : "");

export const setLabel = ({ label, withinLabel }: Snapshot["setup"]["compared"][number]): string =>
  withinLabel === undefined ? label : `${label} (${withinLabel})`;

export const topDelta = ({ scenario, setup }: Basis): number => deltaRange(scenario, setup.prices, setup.unconstrained);

/** Whether one result can be drawn behind another: it needs the same groups, and the same axis where one is named. */
export function canOverlay(ghost: Basis, shown: Basis, axis?: "prices" | "δ"): boolean {
  const frameOf = ({ scenario, setup }: Basis): unknown[] => [
    setup.groups.map(({ name }) => name),
    axis === "prices" && [setup.prices, scenario.basePrice, setup.compared.map(({ name, within }) => [name, within])],
    axis === "δ" && [scenario.absolute, topDelta({ scenario, setup })],
  ];
  return JSON.stringify(frameOf(ghost)) === JSON.stringify(frameOf(shown));
}
