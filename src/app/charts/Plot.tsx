import { max } from "d3-array";
import { type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { CartesianGrid, ComposedChart, XAxis, YAxis } from "recharts";
import type { Axis } from "./axis.ts";

/** An axis of named bands rather than numbers. */
export interface Bands {
  title: string;
  labels: string[];
}

interface Props {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  x: Axis | Bands;
  y: Axis | Bands;
  rows?: object[];
  /** A title inside the chart, for one of several panels. */
  heading?: string;
  /** Called with the x that was clicked. */
  onPick?(x: number): void;
  children: ReactNode;
}

interface Box {
  width: number;
  height: number;
  /** The type size in pixels, which every distance in the chart follows. */
  em: number;
}

function useBox(): [React.RefObject<HTMLDivElement | null>, Box | undefined] {
  const ref = useRef<HTMLDivElement>(null);
  const [box, setBox] = useState<Box>();
  useLayoutEffect(() => {
    const element = ref.current!;
    const measure = (): void => {
      const next = {
        width: element.clientWidth,
        height: element.clientHeight,
        em: parseFloat(getComputedStyle(element).fontSize),
      };
      setBox((old) => (old?.width === next.width && old.height === next.height && old.em === next.em ? old : next));
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, box];
}

/** The mean width of a character, in type sizes. */
const CHARACTER = 0.6;

/** Shortened in the middle, since long names often differ only at their ends. */
function clipped(text: string, characters: number): string {
  if (text.length <= characters + 0.01) return text;
  const kept = Math.max(2, Math.floor(characters) - 1);
  return `${text.slice(0, Math.ceil(kept / 2))}…${text.slice(-Math.floor(kept / 2))}`;
}

/** The frame that every chart shares: its size, axes, titles and grid. */
export function Plot({ label, x, y, rows, heading, onPick, children }: Props): ReactNode {
  const [ref, box] = useBox();
  const { width = 0, height = 0, em = 12 } = box ?? {};
  const fits = (pixels: number): number => pixels / (em * CHARACTER);
  const labelsOf = (axis: Axis | Bands): string[] => ("labels" in axis ? axis.labels : axis.ticks.map(axis.format));
  const longest = (axis: Axis | Bands): number => max(labelsOf(axis), (text) => text.length) ?? 0;
  const left = Math.min(width * 0.45, (longest(y) * CHARACTER + 0.8) * em);
  const margin = {
    top: (heading ? 2.2 : y.title ? 2.1 : 0.6) * em,
    right: "labels" in x && x.labels.length < 12 ? em / 2 : Math.max(8, (longest(x) * CHARACTER * em) / 2),
    bottom: x.title ? 1.4 * em : 0,
    left: 0,
  };
  const inner = width - left - margin.right;
  // Every nth label, so that those shown are evenly spaced and never touch.
  const slots = labelsOf(x).length - ("labels" in x ? 0 : 1);
  const skip = Math.max(0, Math.ceil((slots * (longest(x) + 1)) / fits(Math.max(em, inner))) - 1);
  const skipUp = Math.max(
    0,
    Math.ceil(((labelsOf(y).length - 1) * 1.25 * em) / Math.max(em, height - margin.top - margin.bottom - 1.9 * em)) -
      1,
  );
  const tick = { fontSize: em, fill: "var(--muted)" };
  const scale = (axis: Axis | Bands, room: number): object =>
    "labels" in axis
      ? { type: "category", dataKey: "band", tickFormatter: (band: number) => clipped(axis.labels[band] ?? "", room) }
      : {
          type: "number",
          domain: axis.domain,
          ticks: axis.ticks,
          tickFormatter: axis.format,
          scale: axis.log ? "log" : "linear",
          allowDataOverflow: true,
        };
  const pick = ({ clientX, currentTarget }: React.MouseEvent): void => {
    if ("labels" in x) return;
    const share = Math.max(0, Math.min(1, (clientX - currentTarget.getBoundingClientRect().left - left) / inner));
    onPick?.(x.domain[0] + share * (x.domain[1] - x.domain[0]));
  };
  const sideways = "labels" in y;
  return (
    <div ref={ref} className={onPick ? "plot pickable" : "plot"} role="img" aria-label={label} onClick={onPick && pick}>
      {width > 0 && height > 0 && (
        <ComposedChart
          width={width}
          height={height}
          data={rows}
          margin={margin}
          layout={sideways ? "vertical" : "horizontal"}
          accessibilityLayer={false}
          barGap={labelsOf(x).length > 25 ? 0 : 2}
          barCategoryGap="12%"
        >
          <CartesianGrid stroke="var(--grid)" vertical={sideways} horizontal={!sideways} syncWithTicks />
          <XAxis
            dataKey={sideways ? undefined : "x"}
            {...scale(x, Infinity)}
            interval={skip}
            height={1.9 * em}
            tick={tick}
            tickSize={4}
            stroke="var(--axis)"
          />
          <YAxis
            {...scale(y, fits(left - 0.8 * em))}
            interval={sideways ? 0 : skipUp}
            width={left}
            tick={sideways ? { ...tick, fill: "var(--ink)", width: 1000 } : tick}
            tickSize={3}
            tickLine={false}
            axisLine={false}
          />
          <text
            x={0}
            y={em}
            fontSize={em}
            fill={heading ? "var(--ink)" : "var(--muted)"}
            fontWeight={heading ? 600 : 400}
          >
            {clipped(heading ?? y.title, fits(width))}
          </text>
          <text
            x={Math.min(left + inner / 2, width - (x.title.length * CHARACTER * em) / 2.2)}
            y={height - 0.3 * em}
            fontSize={em}
            fill="var(--muted)"
            textAnchor="middle"
          >
            {clipped(x.title, fits(width * 1.1))}
          </text>
          {children}
        </ComposedChart>
      )}
    </div>
  );
}
