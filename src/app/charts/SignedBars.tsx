import { type ReactNode, useId } from "react";
import { Bar, type BarShapeProps, ReferenceLine } from "recharts";
import type { Axis } from "./axis.ts";
import { groupLook } from "./look.ts";
import { Plot } from "./Plot.tsx";
import { Texture } from "./Swatch.tsx";

interface Props {
  heading: string;
  labels: string[];
  values: number[];
  /** Symmetric about 0. */
  axis: Axis;
  format(value: number): string;
}

/** One bar for each group, left or right of zero. Its figure stands on the empty side, where there is always room. */
export function SignedBars({ heading, labels, values, axis, format }: Props): ReactNode {
  const id = useId();
  const bar = ({ x, y, width, height, payload }: BarShapeProps): React.ReactElement => {
    const { band: u } = payload as { band: number };
    return (
      <g>
        <rect x={Math.min(x, x + width)} y={y} width={Math.abs(width)} height={height} fill={`url(#${id}${u})`} />
        <text
          x={x + (values[u] < 0 ? 6 : -6)}
          y={y + height / 2}
          dy="0.35em"
          textAnchor={values[u] < 0 ? "start" : "end"}
          fill="var(--ink)"
          fontWeight={600}
        >
          {format(values[u])}
        </text>
      </g>
    );
  };
  return (
    <Plot
      label={`${heading}: ${labels.map((label, u) => `${label} ${format(values[u])}`).join(", ")}`}
      heading={heading}
      x={axis}
      y={{ title: "", labels }}
      rows={values.map((value, band) => ({ band, value: value || 0 }))}
    >
      <defs>
        {labels.map((_, u) => (
          <Texture key={u} id={`${id}${u}`} look={groupLook(u)} />
        ))}
      </defs>
      <ReferenceLine x={0} stroke="var(--axis)" />
      <Bar dataKey="value" isAnimationActive={false} maxBarSize={26} shape={bar} />
    </Plot>
  );
}
