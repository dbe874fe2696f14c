import type { ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import type { CurvePoint } from "../../engine/explore/deltaCurve.ts";
import { surplusChange, takeUpOf } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import type { Setup } from "../../engine/setup.ts";
import { change } from "../../model/outcome.ts";
import { signed, signedPercent } from "../../support/format.ts";
import { axisOver } from "../charts/axis.ts";
import { type SignedBar, SignedBars } from "../charts/bars/SignedBars.tsx";
import { Figure } from "../charts/Figure.tsx";
import { ghostLegend, groupLook, INK } from "../charts/look.ts";
import { canOverlay } from "./measures.ts";

interface Props {
  snapshot: Snapshot;
  /** Given where δ can move. */
  curve?: CurvePoint[];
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

export function Gains({ snapshot, curve = [], pinned, compact }: Props): ReactNode {
  const { scenario, setup, result } = snapshot;
  const { earnings, money } = unitsOf(scenario);
  const labels = setup.groups.map(({ label }) => label);
  const free = setup.unconstrained;
  const now = changesOf(result, setup);
  const ghost = pinned && canOverlay(pinned, snapshot, "groups") ? changesOf(pinned.result, pinned.setup) : undefined;
  // Wide enough for every δ, so that the scale holds still.
  const { domain } = axisOver(
    "",
    [-0.01, 0.01, ...now, ...(ghost ?? []), ...curve.flatMap((point) => changesOf(point, setup))],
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
      table={() => ({
        columns: [
          "Group",
          "Surplus",
          "Surplus with no rule",
          "Average price",
          "Average price with no rule",
          takeUpOf(setup).name,
          `${takeUpOf(setup).name} with no rule`,
        ],
        rows: result.groups.map((group, u) => [
          labels[u],
          group.surplus,
          free.groups[u].surplus,
          group.meanCharge,
          free.groups[u].meanCharge,
          group.takeUp,
          free.groups[u].takeUp,
        ]),
      })}
    >
      <SignedBars label={`Change in each group's surplus and the seller's ${earnings}`} domain={domain} bars={bars} />
    </Figure>
  );
}
