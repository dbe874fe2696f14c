import { zip } from "d3-array";
import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import type { CurvePoint } from "../../engine/explore/deltaCurve.ts";
import { surplusChange, takeUpOf } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import type { Measured } from "../../engine/result.ts";
import type { Setup } from "../../engine/setup.ts";
import { change } from "../../model/outcome.ts";
import { signed, signedPercent } from "../../support/format.ts";
import { axisOver } from "../charts/axis.ts";
import { type SignedBar, SignedBars } from "../charts/bars/SignedBars.tsx";
import type { DataTable, TableCell } from "../charts/DataTable.tsx";
import { Figure } from "../charts/Figure.tsx";
import { ghostLegend, groupLook, INK } from "../charts/look.ts";
import { canOverlay } from "./measures.ts";

interface Props {
  snapshot: Snapshot;
  /** Given where δ can move. */
  curve?: CurvePoint[];
  /** Where the curve is of earlier settings, a result of those. */
  curveOf?: Snapshot;
  pinned?: Snapshot;
  /** Leaves out the legend. */
  compact?: boolean;
}

type Outcome = Pick<CurvePoint, "profit" | "groups">;

/** The change in each group's surplus, and then in the seller's profit. NaN where a percentage would mislead. */
const changesOf = ({ groups, profit }: Outcome, { unconstrained }: Setup): number[] => [
  ...groups.map((group, u) => surplusChange(group, unconstrained.groups[u])),
  unconstrained.profit > 0 ? change(profit, unconstrained.profit) : NaN,
];

/** The chart's figures, with the amounts behind them. */
function gainsTable({ scenario, setup, result }: Snapshot, bars: SignedBar[]): DataTable {
  const { earnings, money } = unitsOf(scenario);
  const { name, write } = takeUpOf(setup);
  const measures = [`Surplus or ${earnings}`, "Average price", name];
  const cellsOf = (side: Measured, u: number): TableCell[] => {
    const group = side.groups.at(u);
    const amount = (value: number): TableCell => ({ value, text: money(value) });
    return group
      ? [amount(group.surplus), amount(group.meanCharge), { value: group.takeUp, text: write(group.takeUp) }]
      : [amount(side.profit), "", { value: side.takeUp, text: write(side.takeUp) }];
  };
  const shares = changesOf(result, setup);
  return {
    columns: ["Who", "Change", ...measures.flatMap((measure) => [measure, `${measure} with no rule`])],
    rows: bars.map(({ label, text }, u) => [
      label,
      Number.isNaN(shares[u]) ? text : { value: shares[u], text },
      ...zip(cellsOf(result, u), cellsOf(setup.unconstrained, u)).flat(),
    ]),
  };
}

export function Gains({ snapshot, curve = [], curveOf = snapshot, pinned, compact }: Props): ReactNode {
  const { scenario, setup, result } = snapshot;
  const { earnings, money } = unitsOf(scenario);
  const labels = setup.groups.map(({ label }) => label);
  const free = setup.unconstrained;
  const now = changesOf(result, setup);
  const ghost = pinned && canOverlay(pinned, snapshot, "groups") ? changesOf(pinned.result, pinned.setup) : undefined;
  // Wide enough for every δ, so that the scale holds still.
  const x = axisOver(
    "",
    [-0.01, 0.01, ...now, ...(ghost ?? []), ...curve.flatMap((point) => changesOf(point, curveOf.setup))],
    { count: 20 },
  );
  const bars = now.map((share, u): SignedBar => {
    const seller = u === labels.length;
    const amount = seller ? result.profit - free.profit : result.groups[u].benefit - free.groups[u].benefit;
    return {
      ...(seller ? { label: `seller's ${earnings}`, ...INK } : { label: labels[u], ...groupLook(u) }),
      // An amount is on another scale, so it has a side but no length.
      ...(Number.isNaN(share)
        ? { value: Math.sign(amount) * Number.EPSILON, text: signed(amount, money) + (seller ? "" : " each") }
        : { value: share, text: signedPercent(share) }),
      before: ghost?.[u] || undefined,
    };
  });
  return (
    <Figure
      title="Who gains, who loses"
      term="who gains"
      className="gains"
      note="Change in surplus"
      legend={compact ? undefined : ghost && [ghostLegend("pinned")]}
      table={() => gainsTable(snapshot, bars)}
    >
      <SignedBars label={`Change in each group's surplus and the seller's ${earnings}`} x={x} bars={bars} />
    </Figure>
  );
}
