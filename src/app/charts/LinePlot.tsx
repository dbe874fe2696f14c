import { sort } from "d3-array";
import { memo, type ReactNode } from "react";
import { type Coordinate, Curve, type CurveProps, DefaultZIndexes, Line, ZIndexLayer } from "recharts";
import { useReusedId } from "../controls/useReusedId.ts";
import type { Axis } from "./axis.ts";
import { type Area, Chart, useSame } from "./Chart.tsx";
import { cellOf, type DataTable, rowTip } from "./DataTable.tsx";
import { Figure, type FigureProps } from "./Figure.tsx";
import { dashOf, legendOf, type Look, markerPath } from "./look.ts";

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
  /** Whether the lines may change on every frame. They are then drawn as marks, which is quicker than as series. */
  moving?: boolean;
  markers?: Marker[];
  /** Values of x to mark behind the lines, in rising order. */
  stripes?: readonly number[];
  /** Draws a vertical line at the current setting. */
  at?: number;
  /** Shades the part of the x axis below this value as out of reach. */
  reachableFrom?: number;
  onPick?(x: number): void;
}

const isData = ({ style }: Series): boolean => style !== "guide";

/** Every height that is drawn, for an axis that has room for them. */
export const heightsOf = (series: Series[], markers: Marker[] = []): number[] => [
  ...series.flatMap(({ points, band = [] }) => [...points, ...band].flatMap(([, ...heights]) => heights)),
  ...markers.map(({ y }) => y),
];

/** A series would be clipped to the plot, which halves a line that runs along its edge. */
const PlainCurve = ({ points, type, stroke, strokeWidth, strokeDasharray }: CurveProps): ReactNode => (
  <Curve
    {...{ points, type, stroke, strokeWidth, strokeDasharray }}
    className="line"
    fill="none"
    strokeLinejoin="round"
  />
);

const strokeOf = (line: Series): Pick<CurveProps, "type" | "stroke" | "strokeWidth" | "strokeDasharray"> => ({
  type: line.style === "step" ? "stepAfter" : "linear",
  stroke: line.colour,
  strokeWidth: isData(line) ? 2 : 1,
  strokeDasharray: dashOf(line),
});

const StillLine = memo(Line);
const PLAIN = { dot: false, activeDot: false, isAnimationActive: false };

/** A line that has not changed is left alone, so that recharts has nothing to do while only the markers move. */
function Trace({ line }: { line: Series }): ReactNode {
  const id = useReusedId();
  const data = useSame(sort(line.points, ([x]) => x).map(([x, y]) => ({ x, y })));
  // With no layer of their own, lines are painted in the order given and not in the order in which they arrive.
  return (
    id && <StillLine id={id} data={data} dataKey="y" shape={PlainCurve} zIndex={0} {...PLAIN} {...strokeOf(line)} />
  );
}

function Marks({ area, ...props }: Props & { area: Area }): ReactNode {
  const { series, moving, markers = [], stripes, at, reachableFrom = 0 } = props;
  const { x, y, top, bottom } = area;
  const bands = series.filter(({ band = [] }) => band.length > 1);
  const scale = Math.max(1, area.em / 12);
  const upright = (value: number): string => `M${x(value)},${top}V${bottom}`;
  const between = (from: number, to: number): string => `M${from},${top}H${to}V${bottom}H${from}z`;
  const placed = (points: number[][], side = 1): Coordinate[] => points.map((at) => ({ x: x(at[0]), y: y(at[side]) }));
  return (
    <>
      <ZIndexLayer zIndex={DefaultZIndexes.barBackground}>
        {stripes && <path d={between(x(stripes[0]), x(stripes.at(-1)!))} fill="var(--accent)" opacity={0.06} />}
        {stripes && (
          <path className="stripes" d={stripes.map(upright).join("")} stroke="var(--accent)" strokeOpacity={0.22} />
        )}
        {reachableFrom > 0 && <path d={between(area.left, x(reachableFrom))} fill="var(--ghost)" opacity={0.6} />}
        {bands.map(({ band = [], colour }, at) => (
          <Curve
            key={at}
            className="band"
            points={placed(band)}
            baseLine={placed(band, 2)}
            fill={colour}
            opacity={0.13}
          />
        ))}
      </ZIndexLayer>
      {moving &&
        series.map((line, index) => <PlainCurve key={index} {...strokeOf(line)} points={placed(line.points)} />)}
      {at !== undefined && <path d={upright(at)} stroke="var(--accent)" strokeOpacity={0.6} />}
      {markers.map(
        ({ size = 4.5, hollow, title, onClick, ...marker }, index) =>
          Number.isFinite(marker.x + marker.y) && (
            <path
              key={index}
              className={onClick ? "marker pickable" : "marker"}
              d={markerPath(marker, x(marker.x), y(marker.y), size * scale)}
              fill={hollow ? "var(--surface)" : marker.colour}
              stroke={hollow ? marker.colour : "var(--surface)"}
              strokeWidth={hollow ? 1.5 : 1}
              onClick={onClick}
            >
              {title && <title>{title}</title>}
            </path>
          ),
      )}
    </>
  );
}

/** Lines, with markers over them that can move on every frame. */
export function LinePlot(props: Props): ReactNode {
  const { label, x, y, series, moving, markers, onPick } = props;
  const tipped = series.some(isData) && !markers?.some(({ onClick }) => onClick);
  return (
    <Chart
      label={label}
      x={x}
      y={y}
      rows={moving ? series[0].points.map(([place]) => ({ x: place })) : undefined}
      marks={(area) => <Marks {...props} area={area} />}
      tip={tipped ? (place) => rowTip(tableOf(props), place) : undefined}
      onPick={onPick}
    >
      {!moving && (
        <ZIndexLayer zIndex={DefaultZIndexes.scatter}>
          {series.map((line, index) => (
            <Trace key={index} line={line} />
          ))}
        </ZIndexLayer>
      )}
    </Chart>
  );
}

/** A row for each x, and a column for each line that is no guide. */
function tableOf({ x, y, series }: Pick<Props, "x" | "y" | "series">): DataTable {
  const lines = series.filter(isData);
  const values = lines.map(({ points }) => new Map(points));
  return {
    columns: [x.title || "At", ...lines.map(({ label }) => label)],
    rows: sort(new Set(values.flatMap((own) => [...own.keys()]))).map((place) => [
      cellOf(place, x.exact),
      ...values.map((own) => (own.has(place) ? cellOf(own.get(place)!, y.exact) : "")),
    ]),
  };
}

/** A figure of lines. Unless they are given, its table and, with several lines, its legend are those of the series. */
export function LineFigure(props: Omit<Props, "label"> & Pick<FigureProps, "title"> & Partial<FigureProps>): ReactNode {
  const { title, series } = props;
  const legend = series.flatMap((line) => legendOf([line], isData(line) ? "line" : "guide"));
  return (
    <Figure legend={series.length > 1 ? legend : []} table={() => tableOf(props)} {...props}>
      <LinePlot {...props} label={`Line chart: ${title}`} />
    </Figure>
  );
}
