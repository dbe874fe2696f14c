import { type ReactNode, useMemo } from "react";
import { ComposedChart, XAxis, YAxis } from "recharts";
import { type Area, type Bands } from "./area.ts";
import type { Axis } from "./axis.ts";
import { Frame } from "./Frame.tsx";
import { Surface, type SurfaceProps } from "./Surface.tsx";

interface Content {
  rows?: object[];
  children: ReactNode;
}

const scaleOf = (axis: Axis | Bands): object =>
  "labels" in axis
    ? { type: "category", dataKey: "band" }
    : { type: "number", domain: axis.domain, scale: axis.log ? "log" : "linear", allowDataOverflow: true };

/** The same object for the same contents. recharts recomputes a whole chart for any new one. */
function useSame<T>(value: T): T {
  const text = JSON.stringify([value]);
  return useMemo(() => (JSON.parse(text) as [T])[0], [text]);
}

/** A recharts chart with our scales and frame. */
function Chart({ area, rows, children }: Content & { area: Area }): ReactNode {
  const { x, y, box } = area;
  const [data, margin] = [useSame(rows), useSame(area.margin)];
  const [xScale, yScale] = [useSame(scaleOf(x)), useSame(scaleOf(y))];
  return (
    <ComposedChart width={box.width} height={box.height} data={data} margin={margin} accessibilityLayer={false}>
      <XAxis hide dataKey="x" {...xScale} />
      <YAxis hide {...yScale} />
      <Frame {...area} />
      {children}
    </ComposedChart>
  );
}

/** A surface that one recharts chart fills. */
export function Plot({ rows, children, ...surface }: SurfaceProps & Content): ReactNode {
  return (
    <Surface {...surface}>
      {(area) => (
        <Chart area={area} rows={rows}>
          {children}
        </Chart>
      )}
    </Surface>
  );
}
