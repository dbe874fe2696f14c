import { createContext, lazy, memo, type ReactNode, Suspense, use, useMemo, useState } from "react";
import { flushSync } from "react-dom";
import {
  CartesianGrid,
  ComposedChart,
  DefaultZIndexes,
  usePlotArea,
  useXAxisInverseScale,
  useXAxisScale,
  useYAxisScale,
  XAxis,
  YAxis,
  ZIndexLayer,
} from "recharts";
import { type Axes, type AxisLayout, type Box, type Layout, layoutOf, type Margin, useBox } from "./layout.ts";

/** The same object for the same plain data. recharts recomputes a whole chart for any new one. */
export function useSame<T>(value: T): T {
  const text = JSON.stringify({ value });
  return useMemo(() => (JSON.parse(text) as { value: T }).value, [text]);
}

/** What marks are drawn with: recharts' scales, and the edges of the plot, in pixels. */
export interface Area extends Box, Margin {
  x(value: number): number;
  y(value: number): number;
}

interface Props extends Axes {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  /** Plain data for the series. Each row has its place in `x`, or in `y` where bands run down the side. */
  rows?: object[];
  /** Ordinary recharts series. */
  children?: ReactNode;
  /** Plain SVG over the series. It can change on every frame, since recharts then recomputes nothing. */
  marks?(area: Area): ReactNode;
  /** The tooltip for the row whose place is nearest the pointer. */
  tip?(place: number): ReactNode;
  /** Called with the x that was clicked. */
  onPick?(x: number): void;
  /** Margins for marks that reach beyond the plot. */
  room?(box: Box): Partial<Margin>;
  /** Whether the marks hold controls, which an image would hide from a screen reader. */
  operable?: boolean;
  /** Whether this is the chart to paint first. */
  leading?: boolean;
}

/** All that may change on every frame. It goes round the chart's own props, which hold still. */
const Content = createContext<(Props & { layout: Layout }) | undefined>(undefined);

const Series = (): ReactNode => use(Content)!.children;

/** recharts' scale for bands across a chart runs from 0 to 1, and they share that out. So a drag of their number changes only the ticks. */
const ACROSS_BANDS: Partial<AxisLayout> = { domain: [0, 1], ticks: [], labels: [], bands: undefined };
const middleOf = (band: number, bands: number): number => (band + 0.5) / bands;

/** Its code is no part of the first load. A chart does without it if it cannot be fetched. */
const LoadedTip = lazy(() => import("./Tip.tsx").catch(() => ({ default: () => null })));

function Tip({ sideways }: { sideways: boolean }): ReactNode {
  const { tip, layout } = use(Content)!;
  return <Suspense>{tip && <LoadedTip tip={tip} bands={layout.x.bands} sideways={sideways} />}</Suspense>;
}

function Marks(): ReactNode {
  const { marks, onPick, layout } = use(Content)!;
  const [toX, toY, fromX, plot] = [useXAxisScale(), useYAxisScale(), useXAxisInverseScale(), usePlotArea()];
  if (!toX || !toY || !fromX || !plot) return null;
  const [{ width, height, em }, { bands }] = [layout, layout.x];
  const [left, right, top, bottom] = [plot.x, plot.x + plot.width, plot.y, plot.y + plot.height];
  const x = (value: number): number => toX(bands ? middleOf(value, bands) : value) ?? NaN;
  const pick = ({ clientX, currentTarget }: React.MouseEvent<SVGGElement>): void => {
    const pixel = clientX - currentTarget.ownerSVGElement!.getBoundingClientRect().left;
    onPick?.(Number(fromX(Math.max(left, Math.min(right, pixel)))));
  };
  return (
    <ZIndexLayer zIndex={DefaultZIndexes.activeDot}>
      <g className={onPick ? "marks pickable" : "marks"} onClick={onPick && pick}>
        {onPick && <rect width={width} height={height} fill="none" pointerEvents="all" />}
        {marks?.({ width, height, em, left, right, top, bottom, x, y: (value) => toY(value) ?? NaN })}
      </g>
    </ZIndexLayer>
  );
}

const scaleProps = ({ domain, ticks, scale }: AxisLayout) =>
  ({ type: "number", domain, ticks, scale, interval: 0, niceTicks: "none", allowDataOverflow: true }) as const;

type AxisProps = { axis: AxisLayout; em: number; size: number; dataKey?: string };

const Across = memo(function Across({ axis, em, size, dataKey }: AxisProps): ReactNode {
  return (
    <XAxis
      {...scaleProps(axis)}
      dataKey={dataKey}
      height={size}
      stroke="var(--axis)"
      axisLine={axis.labelled}
      tickSize={4}
      tickMargin={1.4 * em - 4}
      tick={({ x, y, index }) => (
        <text x={x} y={y} textAnchor="middle" fill="var(--muted)">
          {axis.labels[index]}
        </text>
      )}
    />
  );
});

const Up = memo(function Up({ axis, em, size, dataKey }: AxisProps): ReactNode {
  return (
    <YAxis
      {...scaleProps(axis)}
      dataKey={dataKey}
      width={size}
      axisLine={false}
      tickLine={false}
      tickSize={0}
      tickMargin={0.6 * em}
      tick={({ x, y, index }) => (
        <text x={x} y={y} dy="0.35em" textAnchor="end" fill={axis.bands ? "var(--ink)" : "var(--muted)"}>
          {axis.labels[index]}
        </text>
      )}
    />
  );
});

/** The axis across, with the ticks of the bands that it has now. */
function AcrossNow(props: AxisProps): ReactNode {
  const { bands, ticks, labels } = use(Content)!.layout.x;
  const named = useSame(bands ? { ticks: ticks.map((band) => middleOf(band, bands)), labels } : undefined);
  const axis = useMemo(() => ({ ...props.axis, ...named }), [props.axis, named]);
  return <Across {...props} axis={axis} />;
}

type StillProps = Layout & { rows?: object[]; tipped: boolean };

const Still = memo(function Still({ rows, tipped, ...layout }: StillProps): ReactNode {
  const { width, height, em, margin, headed } = layout;
  const [x, y, outer] = [useSame(layout.x), useSame(layout.y), useSame({ top: margin.top, right: margin.right })];
  const sideways = y.bands !== undefined && y.labelled;
  return (
    <ComposedChart
      width={width}
      height={height}
      margin={outer}
      layout={sideways ? "vertical" : "horizontal"}
      data={rows}
      accessibilityLayer={false}
    >
      {(sideways || !y.bands) && (
        <CartesianGrid stroke="var(--grid)" horizontal={!sideways} vertical={sideways} syncWithTicks />
      )}
      <AcrossNow axis={x} em={em} size={margin.bottom} dataKey={sideways ? undefined : "x"} />
      <Up axis={y} em={em} size={margin.left} dataKey={sideways ? "y" : undefined} />
      {!y.bands && y.domain[0] < 0 && y.domain[1] > 0 && (
        <CartesianGrid horizontalValues={[0]} vertical={false} stroke="var(--axis)" strokeOpacity={0.6} />
      )}
      <text y={em} fill={headed ? "var(--ink)" : "var(--muted)"} fontWeight={headed ? 600 : 400}>
        {y.title}
      </text>
      <text x={layout.titleAt} y={height - 0.3 * em} textAnchor="middle" fill="var(--muted)">
        {x.title}
      </text>
      <Series />
      <Marks />
      {tipped && <Tip sideways={sideways} />}
    </ComposedChart>
  );
});

/** A recharts chart with our look. It fills its room, and stays empty until that has been measured. */
export function Chart(props: Props): ReactNode {
  const { label, tip, room, operable, leading = false } = props;
  const [ref, box] = useBox(leading);
  const layout = box && box.width > 0 && box.height > 0 && layoutOf(props, box, room?.(box));
  const still = useSame(layout && { ...layout, x: { ...layout.x, ...(layout.x.bands && ACROSS_BANDS) } });
  // A tooltip adds to the work of every change, so there is one only under the pointer.
  const [pointed, setPointed] = useState(false);
  const tipped = pointed && tip !== undefined;
  const bands = "labels" in props.x && props.x.labels.map((_, at, all) => ({ x: middleOf(at, all.length) }));
  const rows = useSame(tipped || props.children ? (props.rows ?? (bands || undefined)) : undefined);
  return (
    <div
      ref={ref}
      className="plot"
      role={operable ? "group" : "img"}
      aria-label={label}
      // At once, since recharts finds the row under the pointer on the move that follows, and a tap makes only one.
      onPointerEnter={() => flushSync(() => setPointed(true))}
      onMouseLeave={() => setPointed(false)}
    >
      {layout && still && (
        <Content value={{ ...props, layout }}>
          <Still {...still} rows={rows} tipped={tipped} />
        </Content>
      )}
    </div>
  );
}
