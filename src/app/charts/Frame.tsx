import type { ReactNode } from "react";
import { type Area, type Bands, clipped, labelsOf, pixelX, pixelY, textWidth, widest } from "./area.ts";
import type { Axis } from "./axis.ts";

/** Every nth tick, so that those shown are evenly spaced and their labels never touch. Zero is always among them. */
function thinned(axis: Axis | Bands, toPixel: (value: number) => number, room: number): [number, string][] {
  const labels = labelsOf(axis);
  const pixels = ("labels" in axis ? [...labels.keys()] : axis.ticks).map(toPixel);
  const step = Math.min(...pixels.slice(1).map((pixel, at) => Math.abs(pixel - pixels[at])));
  const every = Math.max(1, Math.ceil(room / step));
  const anchor = "labels" in axis ? 0 : Math.max(0, axis.ticks.indexOf(0));
  return pixels.flatMap((pixel, at): [number, string][] => ((at - anchor) % every === 0 ? [[pixel, labels[at]]] : []));
}

/** Grid, ticks and titles. recharts' own axes measure every label in the DOM, which doubles the cost of a chart. */
export function Frame(area: Area): ReactNode {
  const { box, margin, x, y, heading } = area;
  const { width, height, em } = box;
  const [left, right, top, bottom] = [margin.left, width - margin.right, margin.top, height - margin.bottom];
  const named = "labels" in y;
  const across = thinned(x, (value) => pixelX(area, value), (widest(x) + 0.6) * em);
  const up = thinned(y, (value) => pixelY(area, value), named ? 0 : 1.25 * em);
  const grid = !named
    ? up.map(([at]) => `M${left},${at}H${right}`)
    : "labels" in x
      ? []
      : across.map(([at]) => `M${at},${top}V${bottom}`);
  const title = clipped(x.title, width / em);
  return (
    <g className="frame" fill="var(--muted)">
      <path className="grid" d={grid.join("")} stroke="var(--grid)" />
      {!named && y.domain[0] < 0 && y.domain[1] > 0 && (
        <path d={`M${left},${pixelY(area, 0)}H${right}`} stroke="var(--axis)" strokeOpacity={0.6} />
      )}
      {across.length > 0 && (
        <path
          d={`M${left},${bottom}H${right}${across.map(([at]) => `M${at},${bottom}v4`).join("")}`}
          stroke="var(--axis)"
        />
      )}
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
          fill={named ? "var(--ink)" : undefined}
        >
          {named ? clipped(label, left / em - 0.6) : label}
        </text>
      ))}
      <text y={em} fill={heading ? "var(--ink)" : undefined} fontWeight={heading ? 600 : 400}>
        {clipped(heading ?? y.title, width / em + 1)}
      </text>
      <text
        x={Math.min((left + right) / 2, width - (textWidth(title) * em) / 2)}
        y={height - 0.3 * em}
        textAnchor="middle"
      >
        {title}
      </text>
    </g>
  );
}
