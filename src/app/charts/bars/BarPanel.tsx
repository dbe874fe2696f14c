import { max } from "d3-array";
import { type ReactNode, useId } from "react";
import { Bar, type BarShapeProps } from "recharts";
import { percent } from "../../../support/format.ts";
import { axisOver } from "../axis.ts";
import { Hover } from "../Hover.tsx";
import { groupLook } from "../look.ts";
import { Plot } from "../Plot.tsx";
import { Texture } from "../Swatch.tsx";
import { priceBands, type Shares } from "./shares.ts";
import { StackPicker } from "./StackPicker.tsx";

export interface HistogramProps extends Shares {
  /** Taller bars stop at the top of the axis; the heading must then say how tall they are. */
  capped?: boolean;
  heading?: string;
  /** For each set of customers, the group whose colour it takes, where that is not its own place. */
  colours?: number[];
}

/** The share of its place that a bar takes when a ghost stands behind it. Being narrower, it cannot look stacked. */
const IN_FRONT = 0.62;

export function BarPanel(props: HistogramProps & { groups: number[]; small?: boolean }): ReactNode {
  const { prices, labels, shares, before, beforeName = "with no rule", peak, capped, heading, groups, small } = props;
  const { onExplain } = props;
  const id = useId();
  const lookOf = (u: number): ReturnType<typeof groupLook> => groupLook(props.colours?.[u] ?? u);
  const bands = priceBands(props);
  const y = axisOver(
    small ? "" : "Share of the group",
    [peak ?? 0, capped ? 0 : max([...shares, ...(before ?? [])].flat())!],
    { zero: true, percent: true, count: small ? 2 : 4 },
  );
  const top = (u: number, j: number): number => Math.min(y.domain[1], Math.max(shares[u][j], before?.[u][j] ?? 0));
  const rows = prices.map((_, j) => ({ band: j, ...shares.map((_group, u) => top(u, j)) }));
  const bar = (u: number, { x, y: from, width, height, payload }: BarShapeProps): React.ReactElement => {
    const { band: j } = payload as { band: number };
    const part = (share: number): { y: number; height: number } => ({
      y: from + height * (1 - share / top(u, j)),
      height: (height * share) / top(u, j),
    });
    const narrow = before ? width * IN_FRONT : width;
    return (
      <g
        className={onExplain && shares[u][j] > 0 ? "pickable" : undefined}
        onClick={() => shares[u][j] > 0 && onExplain?.({ set: u, price: j, height: 0.5 })}
      >
        {before && before[u][j] > 0 && <rect x={x} width={width} {...part(before[u][j])} fill="var(--ghost)" />}
        {shares[u][j] > 0 && (
          <rect
            x={x + (width - narrow) / 2}
            width={narrow}
            {...part(Math.min(top(u, j), shares[u][j]))}
            fill={narrow < 5 ? lookOf(u).colour : `url(#${id}${u})`}
          />
        )}
      </g>
    );
  };
  return (
    <Plot
      label={`Bar chart of the share of ${groups.map((u) => labels[u]).join(" and ")} at each price`}
      x={small ? { ...bands, title: "" } : bands}
      y={y}
      rows={rows}
      heading={heading}
      controls={onExplain && ((area) => <StackPicker {...props} area={area} sets={groups} />)}
    >
      <defs>
        {groups.map((u) => (
          <Texture key={u} id={`${id}${u}`} look={lookOf(u)} />
        ))}
      </defs>
      {groups.map((u) => (
        <Bar
          key={u}
          dataKey={String(u)}
          isAnimationActive={false}
          maxBarSize={64}
          shape={(shape: BarShapeProps) => bar(u, shape)}
        />
      ))}
      <Hover
        at={(j) => [
          `Price ${bands.labels[j]}`,
          ...groups.map((u): [string, string] => [
            labels[u],
            percent(shares[u][j]) + (before ? ` (${beforeName}: ${percent(before[u][j])})` : ""),
          ]),
        ]}
      />
    </Plot>
  );
}
