import { max } from "d3-array";
import type { ReactNode } from "react";
import type { Axis } from "./axis.ts";
import type { Box } from "./useBox.ts";

/** An axis of named bands rather than numbers. */
export interface Bands {
  title: string;
  labels: string[];
}

export interface Axes {
  x: Axis | Bands;
  y: Axis | Bands;
  /** A title inside the chart, for one of several panels. */
  heading?: string;
}

export type Margin = Record<"top" | "right" | "bottom" | "left", number>;

/** The mean width of a character, in type sizes. */
const CHARACTER = 0.6;

export const labelsOf = (axis: Axis | Bands): string[] =>
  "labels" in axis ? axis.labels : axis.ticks.map(axis.format);
const longest = (axis: Axis | Bands): number => max(labelsOf(axis), (text) => text.length) ?? 0;

/** Shortened in the middle, since long names often differ only at their ends. */
function clipped(text: string, characters: number): string {
  if (text.length <= characters + 0.01) return text;
  const kept = Math.max(2, Math.floor(characters) - 1);
  return `${text.slice(0, Math.ceil(kept / 2))}…${text.slice(-Math.floor(kept / 2))}`;
}

export function marginFor({ x, y, heading }: Axes, { width, em }: Box): Margin {
  const halfLabel = (longest(x) * CHARACTER * em) / 2;
  return {
    top: (heading || y.title ? 2.1 : 0.6) * em,
    right: "labels" in x && x.labels.length < 12 ? em / 2 : Math.max(em / 2, halfLabel),
    bottom: (x.title ? 3.2 : 1.8) * em,
    left: Math.max(halfLabel, Math.min(width * 0.42, (longest(y) * CHARACTER + 0.8) * em)),
  };
}

/** Where each tick lies, from 0 to 1 along its axis. */
function positions(axis: Axis | Bands): number[] {
  if ("labels" in axis) return axis.labels.map((_, band) => (band + 0.5) / axis.labels.length);
  const [low, high, ...marks] = [...axis.domain, ...axis.ticks].map((value) => (axis.log ? Math.log(value) : value));
  return marks.map((mark) => (mark - low) / (high - low));
}

/** Every nth tick, so that those shown are evenly spaced and their labels never touch. */
function thinned(pixels: number[], labels: string[], room: number): [number, string][] {
  const step = Math.min(...pixels.slice(1).map((pixel, at) => Math.abs(pixel - pixels[at])));
  const every = Math.max(1, Math.ceil(room / step));
  return pixels.flatMap((pixel, at): [number, string][] => (at % every === 0 ? [[pixel, labels[at]]] : []));
}

/** Grid, ticks and titles. recharts' own axes measure every label in the DOM, which doubles the cost of a chart. */
export function Frame({
  box: { width, height, em },
  margin,
  x,
  y,
  heading,
}: Axes & { box: Box; margin: Margin }): ReactNode {
  const [left, right, top, bottom] = [margin.left, width - margin.right, margin.top, height - margin.bottom];
  const sideways = "labels" in y;
  const fits = (pixels: number): number => pixels / (em * CHARACTER);
  const across = thinned(
    positions(x).map((share) => left + share * (right - left)),
    labelsOf(x),
    (longest(x) + 1) * CHARACTER * em,
  );
  const up = thinned(
    positions(y).map((share) => top + (sideways ? share : 1 - share) * (bottom - top)),
    labelsOf(y),
    sideways ? 0 : 1.25 * em,
  );
  const grid = sideways ? across.map(([at]) => `M${at},${top}V${bottom}`) : up.map(([at]) => `M${left},${at}H${right}`);
  return (
    <g className="frame" fill="var(--muted)">
      <path d={grid.join("")} stroke="var(--grid)" />
      <path
        d={`M${left},${bottom}H${right}${across.map(([at]) => `M${at},${bottom}v4`).join("")}`}
        stroke="var(--axis)"
      />
      {across.map(([at, label], index) => (
        <text key={index} x={at} y={bottom + 1.4 * em} textAnchor="middle">
          {label}
        </text>
      ))}
      {up.map(([at, label], index) => (
        <text
          key={index}
          x={left - 0.6 * em}
          y={at + 0.35 * em}
          textAnchor="end"
          fill={sideways ? "var(--ink)" : undefined}
        >
          {clipped(label, fits(left - 0.8 * em) * (sideways && label.length > 8 ? 1.1 : 1))}
        </text>
      ))}
      <text y={em} fill={heading ? "var(--ink)" : undefined} fontWeight={heading ? 600 : 400}>
        {clipped(heading ?? y.title, fits(width * 1.1))}
      </text>
      <text
        x={Math.min((left + right) / 2, width - (x.title.length * CHARACTER * em) / 2.2)}
        y={height - 0.3 * em}
        textAnchor="middle"
      >
        {clipped(x.title, fits(width * 1.1))}
      </text>
    </g>
  );
}
