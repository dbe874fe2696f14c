import { max, zip } from "d3-array";
import { type ReactNode, useId } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import type { CurvePoint } from "../../engine/explore/deltaCurve.ts";
import { surplusChange, takeUpOf } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import type { Measured } from "../../engine/result.ts";
import type { Setup } from "../../engine/setup.ts";
import { change } from "../../model/outcome.ts";
import { signed, signedPercent } from "../../support/format.ts";
import { axisOver, NO_AXIS } from "../charts/axis.ts";
import { type Area, Chart } from "../charts/Chart.tsx";
import { cellOf, type DataTable, type TableCell } from "../charts/DataTable.tsx";
import { Figure } from "../charts/Figure.tsx";
import { type Box, clipped, type Margin, textWidth } from "../charts/layout.ts";
import { ghostLegend, groupLook, INK, type Look } from "../charts/look.ts";
import { Texture } from "../charts/Swatch.tsx";
import type { CurvesProps } from "./Curves.tsx";
import { canOverlay } from "./measures.ts";

interface SignedBar extends Look {
  label: string;
  value: number;
  text: string;
  /** Drawn as a pale ghost behind, for comparison. */
  before?: number;
}

/** The height of a row, in type sizes, from which a name fits above its bar. In lower rows it stands beside it. */
const TALL_ROW = 2.6;
/** The room for a figure beyond the longest bar, so that the scale holds still as figures change. */
const USUAL_FIGURE = "−88.8%";

/** In pixels: a row's height, the type size of a figure, the width of the names, and the room that both need beside the bars. */
type Sizes = Record<"row" | "figureSize" | "names", number> & { above: boolean; margin: Partial<Margin> };

function sizesOf(bars: SignedBar[], { width, height, em }: Box): Sizes {
  const row = Math.min(5 * em, height / bars.length);
  const above = row >= TALL_ROW * em;
  const figureSize = above ? 1.1 * em : em;
  const figures = max([USUAL_FIGURE, ...bars.map(({ text }) => text)], textWidth)! * figureSize * 1.04 + 6;
  const names = above ? 0 : Math.min(width * 0.45, (max(bars, ({ label }) => textWidth(label))! + 0.5) * em);
  return { row, above, figureSize, names, margin: { left: names + figures, right: figures } };
}

/** Bars to the left or right of zero. Each has its figure at its tip, and so they need no axis. */
function Rows({ area, bars }: { area: Area; bars: SignedBar[] }): ReactNode {
  const id = useId();
  const { width, height, em, x: pixel } = area;
  const { row, above, figureSize, names } = sizesOf(bars, area);
  const zero = pixel(0);
  const thickness = above ? Math.min(1.7 * em, row - 1.7 * em) : Math.min(1.4 * em, row * 0.7);
  const span = (value: number): { x: number; width: number } => ({
    x: Math.min(zero, pixel(value)),
    width: Math.abs(pixel(value) - zero),
  });
  return (
    <>
      {bars.map(({ label, value, text, before, ...look }, at) => {
        const middle = (height - row * bars.length) / 2 + (at + 0.5) * row + (above ? 0.7 * em : 0);
        const top = middle - thickness / 2;
        const name = clipped(label, (above ? width : names) / em - 0.4);
        const half = (textWidth(name) * em) / 2;
        const over = {
          x: Math.max(half, Math.min(width - half, zero)),
          y: top - 0.55 * em,
          textAnchor: "middle",
        } as const;
        return (
          <g key={at} fill="var(--ink)">
            <Texture id={`${id}${at}`} look={look} />
            {before !== undefined && <rect {...span(before)} y={top - 3} height={thickness + 6} fill="var(--ghost)" />}
            <rect {...span(value)} y={top} height={thickness} fill={`url(#${id}${at})`} />
            <path d={`M${zero},${top - 3}v${thickness + 6}`} stroke="var(--ink)" />
            <text {...(above ? over : { y: middle, dy: "0.35em" })}>{name}</text>
            <text
              x={pixel(value) + (value < 0 ? -5 : 5)}
              y={middle}
              dy="0.35em"
              textAnchor={value < 0 ? "end" : "start"}
              fontSize={figureSize}
              fontWeight={650}
            >
              {text}
            </text>
          </g>
        );
      })}
    </>
  );
}

/** The change in each group's surplus, and then in the seller's profit. NaN where a percentage would mislead. */
const changesOf = ({ groups, profit }: Pick<CurvePoint, "profit" | "groups">, { unconstrained }: Setup): number[] => [
  ...groups.map((group, u) => surplusChange(group, unconstrained.groups[u])),
  unconstrained.profit > 0 ? change(profit, unconstrained.profit) : NaN,
];

type Props = Pick<CurvesProps, "snapshot"> & Partial<CurvesProps>;

/** The chart's figures, with the amounts behind them. */
function gainsTable({ scenario, setup, result }: Snapshot, bars: SignedBar[]): DataTable {
  const { earnings, money } = unitsOf(scenario);
  const { name, write } = takeUpOf(setup);
  const measures = [`Surplus or ${earnings}`, "Average price", name];
  const cellsOf = (side: Measured, u: number): TableCell[] => {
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
export function Gains({ snapshot, curve = [], curveOf = snapshot, pinned, compact }: Props): ReactNode {
  const { scenario, setup, result } = snapshot;
  const { earnings, money } = unitsOf(scenario);
  const labels = setup.groups.map(({ label }) => label);
  const free = setup.unconstrained;
  const now = changesOf(result, setup);
  const ghost = pinned && canOverlay(pinned, snapshot, "groups") ? changesOf(pinned.result, pinned.setup) : undefined;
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
          room={(box) => sizesOf(bars, box).margin}
          marks={(area) => <Rows area={area} bars={bars} />}
        />
      </div>
    </Figure>
  );
}
