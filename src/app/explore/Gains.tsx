import { max, zip } from "d3-array";
import { type ReactNode, useId } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import type { OutcomeFigures } from "../../engine/explore/deltaCurve.ts";
import { surplusChange, takeUpOf } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import type { Setup } from "../../engine/setup.ts";
import { change } from "../../model/outcome.ts";
import { signed, signedPercent } from "../../support/format.ts";
import { axisOver, NO_AXIS } from "../charts/axis.ts";
import { type Area, Chart } from "../charts/Chart.tsx";
import { cellOf, type DataTable, type TableCell } from "../charts/DataTable.tsx";
import { Figure } from "../charts/Figure.tsx";
import { clipped, textWidth } from "../charts/layout.ts";
import { ghostLegend, groupLook, INK, type Look } from "../charts/look.ts";
import { Texture } from "../charts/Swatch.tsx";
import { canOverlay, type Explored } from "./measures.ts";

interface SignedBar extends Look {
  label: string;
  value: number;
  text: string;
  /** Drawn as a pale ghost behind, for comparison. */
  before?: number;
}

/** The room for a figure beyond the longest bar, so that the scale holds still as figures change. */
const USUAL_FIGURE = "−88.8%";

/** Bars to the left or right of zero. Each has its name above it and its figure at its tip, and so they need no axis. */
function Rows({ area: { width, height, em, x }, bars }: { area: Area; bars: SignedBar[] }): ReactNode {
  const id = useId();
  const row = Math.min(5 * em, height / bars.length);
  const [zero, thickness] = [x(0), Math.min(1.7 * em, row - 1.7 * em)];
  return bars.map(({ label, value, text, before, ...look }, at) => {
    const middle = (height - row * bars.length) / 2 + (at + 0.5) * row + 0.7 * em;
    const outline = (to: number, size: number): string => `M${zero},${middle - size / 2}H${x(to)}v${size}H${zero}z`;
    const name = clipped(label, width / em - 0.4);
    const half = (textWidth(name) * em) / 2;
    const tip = value < 0 ? ({ x: x(value) - 5, textAnchor: "end" } as const) : { x: x(value) + 5 };
    return (
      <g key={at} fill="var(--ink)">
        <Texture id={`${id}${at}`} look={look} />
        {before !== undefined && <path d={outline(before, thickness + 6)} fill="var(--ghost)" />}
        <path d={outline(value, thickness)} fill={`url(#${id}${at})`} />
        <path d={outline(0, thickness + 6)} stroke="var(--ink)" />
        <text
          x={Math.max(half, Math.min(width - half, zero))}
          y={middle - thickness / 2}
          dy="-0.55em"
          textAnchor="middle"
        >
          {name}
        </text>
        <text {...tip} y={middle} dy="0.35em" fontSize={1.1 * em} fontWeight={650}>
          {text}
        </text>
      </g>
    );
  });
}

/** The change in each group's surplus, and then in the seller's profit. NaN where a percentage would mislead. */
const changesOf = ({ groups, profit }: OutcomeFigures, { unconstrained }: Setup): number[] => [
  ...groups.map((group, u) => surplusChange(group, unconstrained.groups[u])),
  unconstrained.profit > 0 ? change(profit, unconstrained.profit) : NaN,
];

/** The chart's figures, with the amounts behind them. */
function gainsTable({ scenario, setup, result }: Snapshot, bars: SignedBar[]): DataTable {
  const { earnings, money } = unitsOf(scenario);
  const { name, write } = takeUpOf(setup);
  const measures = [`Surplus or ${earnings}`, "Average price", name];
  const cellsOf = (side: OutcomeFigures, u: number): TableCell[] => {
    const group = side.groups.at(u);
    return group
      ? [cellOf(group.surplus, money), cellOf(group.meanCharge, money), cellOf(group.takeUp, write)]
      : [cellOf(side.profit, money), "", cellOf(side.takeUp, write)];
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

/** It is given a curve only where δ can move. */
export function Gains({ snapshot, curve = [], curveOf = snapshot, pinned, compact }: Explored): ReactNode {
  const { scenario, setup, result } = snapshot;
  const { earnings, money } = unitsOf(scenario);
  const labels = setup.groups.map(({ label }) => label);
  const free = setup.unconstrained;
  const now = changesOf(result, setup);
  const ghost = pinned && canOverlay(pinned, snapshot) ? changesOf(pinned.result, pinned.setup) : undefined;
  // Wide enough for every δ, so that the scale holds still.
  const reached = [-0.01, 0.01, ...now, ...(ghost ?? []), ...curve.flatMap((point) => changesOf(point, curveOf.setup))];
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
  const figures = 1.15 * max([USUAL_FIGURE, ...bars.map(({ text }) => text)], textWidth)!;
  return (
    <Figure
      title="Who gains, who loses"
      term="who gains"
      className="gains"
      note="Change in surplus"
      legend={compact ? undefined : ghost && [ghostLegend("pinned")]}
      table={() => gainsTable(snapshot, bars)}
    >
      <div className="signed-bars" style={{ "--bars": bars.length } as React.CSSProperties}>
        <Chart
          label={`Change in each group's surplus and the seller's ${earnings}: ${bars.map((bar) => `${bar.label} ${bar.text}`).join(", ")}`}
          x={{ ...axisOver("", reached, { count: 20 }), ticks: [] }}
          y={NO_AXIS}
          room={({ em }) => ({ left: figures * em + 6, right: figures * em + 6 })}
          marks={(area) => <Rows area={area} bars={bars} />}
        />
      </div>
    </Figure>
  );
}
