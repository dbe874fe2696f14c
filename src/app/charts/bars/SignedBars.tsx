import { max } from "d3-array";
import { type ReactNode, useId } from "react";
import { type Axis, NO_AXIS } from "../axis.ts";
import { type Area, Chart } from "../Chart.tsx";
import { clipped, textWidth } from "../layout.ts";
import type { Look } from "../look.ts";
import { Texture } from "../Swatch.tsx";
import type { Box } from "../useBox.ts";

export interface SignedBar extends Look {
  label: string;
  value: number;
  text: string;
  /** Drawn as a pale ghost behind, for comparison. */
  before?: number;
}

interface Props {
  label: string;
  bars: SignedBar[];
  /** It holds 0 and every bar. */
  x: Axis;
}

/** The height of a row, in type sizes, from which a name fits above its bar. In lower rows it stands beside it. */
const TALL_ROW = 2.6;
/** The room for a figure beyond the longest bar, so that the scale holds still as figures change. */
const USUAL_FIGURE = "−88.8%";

/** In pixels: a row's height, the type size of a figure, and the widths that figures and names take beside the bars. */
type Sizes = Record<"row" | "figureSize" | "figures" | "names", number> & { above: boolean };

function sizesOf(bars: SignedBar[], { width, height, em }: Box): Sizes {
  const row = Math.min(5 * em, height / bars.length);
  const above = row >= TALL_ROW * em;
  const figureSize = above ? 1.1 * em : em;
  const figures = max([USUAL_FIGURE, ...bars.map(({ text }) => text)], textWidth)! * figureSize * 1.04 + 6;
  const names = above ? 0 : Math.min(width * 0.45, (max(bars, ({ label }) => textWidth(label))! + 0.5) * em);
  return { row, above, figureSize, figures, names };
}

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
        return (
          <g key={at} fill="var(--ink)">
            <Texture id={`${id}${at}`} look={look} />
            {before !== undefined && <rect {...span(before)} y={top - 3} height={thickness + 6} fill="var(--ghost)" />}
            <rect {...span(value)} y={top} height={thickness} fill={`url(#${id}${at})`} />
            <path d={`M${zero},${top - 3}v${thickness + 6}`} stroke="var(--ink)" />
            {above ? (
              <text x={Math.max(half, Math.min(width - half, zero))} y={top - 0.55 * em} textAnchor="middle">
                {name}
              </text>
            ) : (
              <text y={middle} dy="0.35em">
                {name}
              </text>
            )}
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

/** Bars to the left or right of zero. Each has its figure at its tip, and so they need no axis. */
export function SignedBars({ label, bars, x }: Props): ReactNode {
  return (
    <div className="signed-bars" style={{ "--bars": bars.length } as React.CSSProperties}>
      <Chart
        label={`${label}: ${bars.map((bar) => `${bar.label} ${bar.text}`).join(", ")}`}
        x={{ ...x, ticks: [] }}
        y={NO_AXIS}
        room={(box) => {
          const { names, figures } = sizesOf(bars, box);
          return { left: names + figures, right: figures };
        }}
        marks={(area) => <Rows area={area} bars={bars} />}
      />
    </div>
  );
}
