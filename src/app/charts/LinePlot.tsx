import { least } from "d3-array";
import { type ReactNode, useId, useState } from "react";
import { brief } from "../../support/format.ts";
import { type Area, pixelX, pixelY } from "./area.ts";
import type { Axis } from "./axis.ts";
import { Frame } from "./Frame.tsx";
import { dashOf, type Look, markerPath } from "./look.ts";
import { Layer, Surface } from "./Surface.tsx";

export interface Series extends Look {
  label: string;
  points: [x: number, y: number][];
  /** `step` holds each value until the next point; `guide` is a thin reference line. */
  style?: "step" | "guide";
  /** A range around the line, drawn as a band. */
  band?: [x: number, low: number, high: number][];
}

export interface Marker extends Look {
  x: number;
  y: number;
  size?: number;
  hollow?: boolean;
  title?: string;
  onClick?(): void;
}

interface Props {
  label: string;
  x: Axis;
  y: Axis;
  series: Series[];
  markers?: Marker[];
  /** Values of x to mark behind the lines, in rising order. */
  stripes?: readonly number[];
  /** Draws a vertical line at the current setting. */
  at?: number;
  /** Shades the part of the x axis below this value as out of reach. */
  reachableFrom?: number;
  onPick?(x: number): void;
}

/** A value that an axis cannot place, such as 0 on a log scale, is passed over. */
function linePath(area: Area, { points, style }: Series): string {
  return points
    .toSorted(([one], [other]) => one - other)
    .map(([x, y]) => [pixelX(area, x), pixelY(area, y)].map((pixel) => Math.round(pixel * 100) / 100))
    .filter(([x, y]) => Number.isFinite(x + y))
    .map(([x, y], at, all) =>
      at === 0 ? `M${x},${y}` : `${style === "step" ? `L${x},${all[at - 1][1]}` : ""}L${x},${y}`,
    )
    .join("");
}

function bandPath(area: Area, band: NonNullable<Series["band"]>): string {
  const edge = (side: 1 | 2): string[] => band.map((point) => `${pixelX(area, point[0])},${pixelY(area, point[side])}`);
  return `M${[...edge(1), ...edge(2).reverse()].join("L")}z`;
}

/** The values of the lines at the point nearest the pointer. */
function Readings({ area, x, y, series }: Pick<Props, "x" | "y" | "series"> & { area: Area }): ReactNode {
  const [pointer, setPointer] = useState<number>();
  const lines = series.filter(({ style }) => style !== "guide");
  const nearest =
    pointer === undefined
      ? undefined
      : least(
          lines.flatMap(({ points }) => points),
          (point) => Math.abs(pixelX(area, point[0]) - pointer),
        )?.[0];
  const left = pixelX(area, nearest ?? 0);
  return (
    <div
      className="readings-layer"
      onPointerMove={({ clientX, currentTarget }) => setPointer(clientX - currentTarget.getBoundingClientRect().left)}
      onPointerLeave={() => setPointer(undefined)}
    >
      {nearest !== undefined && (
        <div
          className={left > area.box.width / 2 ? "cursor late" : "cursor"}
          style={{ left, marginBlock: `${area.margin.top}px ${area.margin.bottom}px` }}
        >
          <div className="hover">
            <b>{`${x.title || "At"} ${(x.exact ?? brief)(nearest)}`}</b>
            {lines.map(({ label, points }, line) => {
              const point = points.find(([position]) => position === nearest);
              return (
                point && (
                  <div key={line}>
                    <span>{label}</span> {(y.exact ?? brief)(point[1])}
                  </div>
                )
              );
            })}
          </div>
        </div>
      )}
    </div>
  );
}

function Drawing({ area, series, markers = [], stripes, at, reachableFrom = 0 }: Props & { area: Area }): ReactNode {
  const clip = useId();
  const { margin, box } = area;
  const height = box.height - margin.top - margin.bottom;
  const scale = Math.max(1, box.em / 12);
  const upright = (x: number): string => `M${pixelX(area, x)},${margin.top}v${height}`;
  const between = (from: number, to: number): string => `M${from},${margin.top}H${to}v${height}H${from}z`;
  return (
    <Layer area={area}>
      {stripes && (
        <path
          d={between(pixelX(area, stripes[0]), pixelX(area, stripes.at(-1)!))}
          fill="var(--accent-wash)"
          opacity={0.6}
        />
      )}
      <Frame {...area} />
      {stripes && (
        <path className="stripes" d={stripes.map(upright).join("")} stroke="var(--accent)" strokeOpacity={0.22} />
      )}
      {reachableFrom > 0 && (
        <path d={between(margin.left, pixelX(area, reachableFrom))} fill="var(--ghost)" opacity={0.6} />
      )}
      {series.map(
        ({ band, colour }, index) =>
          band &&
          band.length > 1 && (
            <path key={index} className="band" d={bandPath(area, band)} fill={colour} opacity={0.13} />
          ),
      )}
      <clipPath id={clip}>
        <rect
          x={margin.left - 2}
          y={margin.top - 2}
          width={box.width - margin.left - margin.right + 4}
          height={height + 4}
        />
      </clipPath>
      <g clipPath={`url(#${clip})`}>
        {series.map((line, index) => (
          <path
            key={index}
            className="line"
            d={linePath(area, line)}
            fill="none"
            stroke={line.colour}
            strokeWidth={(line.style === "guide" ? 1 : 2) * scale}
            strokeDasharray={dashOf(line)}
            strokeLinejoin="round"
          />
        ))}
      </g>
      {at !== undefined && <path d={upright(at)} stroke="var(--accent)" strokeOpacity={0.6} />}
      {markers.map(
        ({ x, y, size = 4.5, hollow, title, onClick, ...look }, index) =>
          Number.isFinite(x + y) && (
            <path
              key={index}
              className={onClick ? "marker pickable" : "marker"}
              d={markerPath(look, pixelX(area, x), pixelY(area, y), size * scale)}
              fill={hollow ? "var(--surface)" : look.colour}
              stroke={hollow ? look.colour : "var(--surface)"}
              strokeWidth={hollow ? 1.5 : 1}
              onClick={onClick}
            >
              {title && <title>{title}</title>}
            </path>
          ),
      )}
    </Layer>
  );
}

/** Lines and markers in plain SVG, so that they can move on every frame. */
export function LinePlot(props: Props): ReactNode {
  const { label, x, y, series, markers, onPick } = props;
  return (
    <Surface label={label} x={x} y={y} onPick={onPick}>
      {(area) => (
        <>
          <Drawing {...props} area={area} />
          {!markers?.some(({ onClick }) => onClick) && <Readings area={area} x={x} y={y} series={series} />}
        </>
      )}
    </Surface>
  );
}
