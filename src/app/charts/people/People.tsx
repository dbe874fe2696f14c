import { bisectLeft, max, sum } from "d3-array";
import { memo, type ReactNode, useLayoutEffect, useRef } from "react";
import { brief } from "../../../support/format.ts";
import { sweeping } from "../../store/timing.ts";
import { NO_AXIS } from "../axis.ts";
import { type Area, Chart } from "../Chart.tsx";
import { rowTip } from "../DataTable.tsx";
import { clipped, textWidth } from "../layout.ts";
import { groupLook, PERSON } from "../look.ts";
import { priceBands, type ShareSeries, sharesTable, StackPicker } from "../stacks.tsx";
import { crowdOf, type Stand, standsFor, strength } from "./crowd.ts";

interface PersonProps extends Record<"x" | "y" | "size", number> {
  colour: string;
  opacity?: number;
  /** A faded figure keeps its outline, so that it stands out from a grey bar behind it. */
  outlined?: boolean;
  /** The index of the price that they stand at. They walk when it changes. */
  price?: number;
}

/** Each walk is added to the figure's place, so that one may start before the last has ended. */
const WALK = { duration: 350, easing: "ease-out", composite: "add" } as const;

const REDUCED_MOTION = "(prefers-reduced-motion: reduce)";

/** In a drag the frames themselves are the motion, and walking would only lag. */
const shouldWalk = (): boolean => !sweeping() && !matchMedia(REDUCED_MOTION).matches;

/**
 * Placed by `translate`, since browsers would give each figure with an animated `transform` a layer of its own. A
 * transition would also animate those who only close ranks within a stack, which doubles the cost of a frame.
 */
export const Person = memo(function Person({
  x,
  y,
  size,
  colour,
  opacity = 1,
  outlined,
  price,
}: PersonProps): ReactNode {
  const ref = useRef<SVGPathElement>(null);
  const last = useRef({ x, y, price });
  useLayoutEffect(() => {
    const from = last.current;
    last.current = { x, y, price };
    if (from.price === price || !shouldWalk()) return;
    ref.current!.animate({ translate: [`${from.x - x}px ${from.y - y}px`, "0px 0px"] }, WALK);
  }, [x, y, price]);
  return (
    <path
      ref={ref}
      className="person"
      d={PERSON}
      fill={colour}
      stroke={outlined && opacity < 1 ? colour : undefined}
      strokeWidth={size < 8 ? 1.3 : 0.8}
      style={{ translate: `${x}px ${y}px`, scale: size / 10, fillOpacity: opacity }}
    />
  );
});

interface Props extends ShareSeries {
  /** Each group's shares with no rule, which is where its figures come from. */
  home?: number[][];
  /** Each group's average units bought at each price. With `home`, it fades those who buy less. */
  bought?: number[][];
  /** For each group, what to write beside its average price. The first wording that has room is used. */
  notes?: string[][];
}

/** The figures in each group's crowd. With more than two groups, a hundred each would be too small to see. */
export const crowdSize = (groups: number): number => (groups > 2 ? 50 : 100);

/** Where a price lies among the listed ones, as an index with a fraction. */
function placeOf(price: number, prices: readonly number[]): number {
  const above = bisectLeft(prices, price, 1, prices.length - 1);
  return above - (prices[above] - price) / (prices[above] - prices[above - 1]) || 0;
}

interface GroundProps {
  area: Area;
  stand: Stand;
  name: string;
  /** Shares to draw as pale bars behind the stacks. */
  ghost?: number[];
}

/** The line that a crowd stands on, with its name. */
export function Ground({ area, stand, name, ghost = [] }: GroundProps): ReactNode {
  const { top, ground, wide, heightOf } = stand;
  const bar = (share: number, j: number): string =>
    share > 0 ? `M${area.x(j) - wide / 2},${ground}v${-heightOf(share)}h${wide}V${ground}z` : "";
  return (
    <>
      {ghost.length > 0 && <path className="ghost" d={ghost.map(bar).join("")} fill="var(--ghost)" />}
      <path d={`M${area.left},${ground}H${area.right}`} stroke="var(--axis)" />
      <text y={top + 1.4 * area.em} fill="var(--ink)" fontWeight={650}>
        {name}
      </text>
    </>
  );
}

function Row({ area, stand, u, ...props }: Props & { area: Area; stand: Stand; u: number }): ReactNode {
  const { prices, labels, shares, before, home, bought, units, marked } = props;
  const { width, em } = area;
  const { colour } = groupLook(props.colours?.[u] ?? u);
  const average = sum(prices, (price, j) => price * shares[u][j]);
  const averageAt = area.x(placeOf(average, prices));
  const name = clipped(labels[u], (width / em) * 0.6);
  const nameEnd = (1.1 * textWidth(name) + 0.8) * em;
  const note = (props.notes?.[u] ?? [`average ${(units?.average ?? brief)(average)}`]).find(
    (text) => nameEnd + textWidth(text) * em <= width,
  );
  const half = (textWidth(note ?? "") * em) / 2;
  const noteAt = Math.min(width - half, Math.max(nameEnd + half, averageAt));
  return (
    <g className="crowd">
      <Ground area={area} stand={stand} name={name} ghost={before?.[u]} />
      <path d={`M${averageAt},${stand.top + 1.75 * em}V${stand.ground}`} stroke={colour} strokeDasharray="2 3" />
      {(marked?.set === u ? marked.prices : []).map((j) => (
        <rect
          key={j}
          className="marked"
          {...stand.boxOf(j)}
          rx={3}
          fill="none"
          stroke="var(--accent)"
          strokeWidth={2}
        />
      ))}
      {crowdOf(shares[u], home?.[u] ?? shares[u], crowdSize(labels.length)).map((figure, rank) => (
        <Person
          key={rank}
          {...stand.spotOf(figure.price, figure.place)}
          price={figure.price}
          colour={colour}
          opacity={bought ? strength(bought[u][figure.price], bought[u][figure.home]) : 1}
          outlined
        />
      ))}
      <text x={noteAt} y={stand.top + 1.4 * em} textAnchor="middle" fill="var(--ink)">
        {note}
      </text>
    </g>
  );
}

/** Each group as a crowd that stands at the prices which it is offered. */
export function People(props: Props): ReactNode {
  const { labels, shares, before = [], peak = 0, onExplain } = props;
  const sets = [...labels.keys()];
  const tallest = Math.max(peak, max([...shares, ...before].flat())!);
  const marks = (area: Area): ReactNode => {
    const stands = standsFor(area, { rows: sets.length, headcount: crowdSize(sets.length), tallest });
    return (
      <>
        {stands.map((stand, u) => (
          <Row key={u} {...props} area={area} stand={stand} u={u} />
        ))}
        {onExplain && (
          <StackPicker
            {...props}
            sets={sets}
            boxOf={(u, price) => stands[u].boxOf(price)}
            heightOf={(u, price) => stands[u].heightOf(shares[u][price])}
          />
        )}
      </>
    );
  };
  return (
    <div className="people" style={{ "--rows": labels.length } as React.CSSProperties}>
      <Chart
        label={`The share of ${labels.join(" and ")} at each price, drawn as people`}
        x={priceBands(props)}
        y={NO_AXIS}
        leading
        operable={onExplain !== undefined}
        marks={marks}
        tip={(at) => rowTip(sharesTable(props), props.prices[at])}
      />
    </div>
  );
}
