import { type ReactNode, useMemo } from "react";
import { ComposedChart, XAxis, YAxis } from "recharts";
import type { Axis } from "./axis.ts";
import { type Axes, type Bands, Frame, labelsOf, marginFor } from "./Frame.tsx";
import { useBox } from "./useBox.ts";

interface Props extends Axes {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  rows?: object[];
  /** Whether this is the chart to paint first. */
  leading?: boolean;
  /** Called with the x that was clicked. */
  onPick?(x: number): void;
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

/** What every chart shares: its size, its scales and its frame. */
export function Plot({ label, rows, leading = false, onPick, children, ...axes }: Props): ReactNode {
  const [ref, box] = useBox(leading);
  const { x, y } = axes;
  const margin = useSame(box && marginFor(axes, box));
  const [data, xScale, yScale] = [useSame(rows), useSame(scaleOf(x)), useSame(scaleOf(y))];
  const pick = ({ clientX, currentTarget }: React.MouseEvent): void => {
    if ("labels" in x || !margin) return;
    const { left, width } = currentTarget.getBoundingClientRect();
    const share = (clientX - left - margin.left) / (width - margin.left - margin.right);
    onPick?.(x.domain[0] + Math.max(0, Math.min(1, share)) * (x.domain[1] - x.domain[0]));
  };
  const sideways = "labels" in y;
  return (
    <div ref={ref} className={onPick ? "plot pickable" : "plot"} role="img" aria-label={label} onClick={onPick && pick}>
      {box && margin && box.width > 0 && box.height > 0 && (
        <ComposedChart
          width={box.width}
          height={box.height}
          data={data}
          margin={margin}
          layout={sideways ? "vertical" : "horizontal"}
          accessibilityLayer={false}
          barGap={box.width / labelsOf(x).length < 24 ? 0 : 2}
          barCategoryGap="12%"
        >
          <XAxis hide dataKey={sideways ? undefined : "x"} {...xScale} />
          <YAxis hide {...yScale} />
          <Frame {...axes} box={box} margin={margin} />
          {children}
        </ComposedChart>
      )}
    </div>
  );
}
