import { max } from "d3-array";
import { type ReactNode, useId, useState } from "react";
import type { Stack } from "../../../engine/explain/subject.ts";
import { type Area, pixelX, pixelY } from "../area.ts";
import { axisOver } from "../axis.ts";
import { Frame } from "../Frame.tsx";
import { groupLook, type Look } from "../look.ts";
import { Layer, Surface } from "../Surface.tsx";
import { Texture } from "../Swatch.tsx";
import { priceBands, type ShareSeries, stackText } from "./shares.ts";
import { StackPicker } from "./StackPicker.tsx";

export interface HistogramProps extends ShareSeries {
  /** Taller bars stop at the top of the axis; the heading must then say how tall they are. */
  capped?: boolean;
  heading?: string;
  /** For each set of customers, the group whose colour it takes, where that is not its own place. */
  colours?: number[];
}

/** The share of its place that a bar takes when a ghost stands behind it. Being narrower, it cannot look stacked. */
const IN_FRONT = 0.62;

/** The widest that a bar's place may be, in pixels. */
const WIDEST = 64;

type Props = HistogramProps & { groups: number[]; small?: boolean };

function Bars({ area, ...props }: Props & { area: Area }): ReactNode {
  const { prices, shares, before, groups, onExplain } = props;
  const id = useId();
  const lookOf = (u: number): Look => groupLook(props.colours?.[u] ?? u);
  const band = pixelX(area, 1) - pixelX(area, 0);
  const gap = band < 24 ? 0 : 2;
  const place = Math.min(WIDEST, (0.84 * band) / groups.length);
  const ground = pixelY(area, 0);
  const outline = (at: number, j: number, share: number, width: number): string => {
    const left = pixelX(area, j) + (at - (groups.length - 1) / 2) * place - width / 2;
    return share > 0 ? `M${left},${ground}V${Math.max(area.margin.top, pixelY(area, share))}h${width}V${ground}z` : "";
  };
  const narrow = (place - gap) * (before ? IN_FRONT : 1);
  const stackAt = ({ clientX, currentTarget }: React.MouseEvent): Stack | undefined => {
    const x = clientX - currentTarget.getBoundingClientRect().left + area.margin.left;
    const price = Math.min(prices.length - 1, Math.floor((x - area.margin.left) / band));
    const at = Math.floor((x - pixelX(area, price)) / place + groups.length / 2);
    return shares[groups[at]]?.[price] > 0 ? { set: groups[at], price, height: 0.5 } : undefined;
  };
  const [pointed, point] = useState<Stack>();
  const tip = pointed && shares[pointed.set]?.[pointed.price] > 0 ? pointed : undefined;
  return (
    <Layer area={area}>
      <Frame {...area} />
      {groups.map((u, at) => (
        <g key={u}>
          <Texture id={`${id}${u}`} look={lookOf(u)} />
          {before && (
            <path d={before[u].map((share, j) => outline(at, j, share, place - gap)).join("")} fill="var(--ghost)" />
          )}
          <path
            className="bars"
            d={shares[u].map((share, j) => outline(at, j, share, narrow)).join("")}
            fill={narrow < 5 ? lookOf(u).colour : `url(#${id}${u})`}
          />
        </g>
      ))}
      <rect
        className={onExplain && tip ? "hit pickable" : "hit"}
        x={area.margin.left}
        width={band * prices.length}
        height={ground}
        fill="none"
        onMouseMove={(event) => point(stackAt(event))}
        onClick={(event) => {
          const stack = stackAt(event);
          if (stack) onExplain?.(stack);
        }}
      >
        <title>{tip && stackText(props, tip.set, tip.price)}</title>
      </rect>
    </Layer>
  );
}

export function BarPanel(props: Props): ReactNode {
  const { labels, shares, before, peak, capped, heading, groups, small, onExplain } = props;
  const bands = priceBands(props);
  const y = axisOver(
    small ? "" : "Share of the group",
    [peak ?? 0, capped ? 0 : max([...shares, ...(before ?? [])].flat())!],
    { zero: true, percent: true, count: small ? 2 : 4 },
  );
  return (
    <Surface
      label={`Bar chart of the share of ${groups.map((u) => labels[u]).join(" and ")} at each price`}
      x={small ? { ...bands, title: "" } : bands}
      y={y}
      heading={heading}
      leading={onExplain !== undefined && !small}
      controls={onExplain && ((area) => <StackPicker {...props} area={area} sets={groups} />)}
    >
      {(area) => <Bars {...props} area={area} />}
    </Surface>
  );
}
