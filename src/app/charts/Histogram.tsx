import { max } from "d3-array";
import { type ReactNode, useId } from "react";
import { axisOver } from "./axis.ts";
import { type Area, Chart } from "./Chart.tsx";
import { rowTip } from "./DataTable.tsx";
import { groupLook } from "./look.ts";
import { priceBands, type ShareSeries, sharesTable, StackPicker } from "./stacks.tsx";
import { Texture } from "./Swatch.tsx";

/** Beyond this many groups, each has a panel of its own. */
export const MOST_TOGETHER = 4;

/** The share of its place that a bar takes when a ghost stands behind it. Being narrower, it cannot look stacked. */
const IN_FRONT = 0.62;

/** The widest that a bar's place may be, in pixels. */
const WIDEST = 64;

type Props = ShareSeries & { heading?: string };
type PanelProps = Props & { sets: number[]; small?: boolean };

/** They move on every frame of a drag, so all the bars of a group are one path. */
function Bars({ area, ...props }: PanelProps & { area: Area }): ReactNode {
  const { shares, before, sets, colours, onExplain } = props;
  const { x, y, top, bottom } = area;
  const id = useId();
  const band = x(1) - x(0);
  const place = Math.min(WIDEST, (0.84 * band) / sets.length);
  const wide = place - (band < 24 ? 0 : 2);
  const narrow = wide * (before ? IN_FRONT : 1);
  const middleOf = (at: number, price: number): number => x(price) + (at - (sets.length - 1) / 2) * place;
  const outline = (at: number, heights: number[], width: number): string =>
    heights
      .map((share, j) => (share > 0 ? `M${middleOf(at, j) - width / 2},${bottom}V${y(share)}h${width}V${bottom}z` : ""))
      .join("");
  return (
    <>
      {sets.map((u, at) => {
        const look = groupLook(colours?.[u] ?? u);
        return (
          <g key={u}>
            <Texture id={`${id}${u}`} look={look} />
            {before && <path d={outline(at, before[u], wide)} fill="var(--ghost)" />}
            <path
              className="bars"
              d={outline(at, shares[u], narrow)}
              fill={narrow < 5 ? look.colour : `url(#${id}${u})`}
            />
          </g>
        );
      })}
      {onExplain && (
        <StackPicker
          {...props}
          boxOf={(at, j) => ({ x: middleOf(at, j) - place / 2, y: top, width: place, height: bottom - top })}
          heightOf={(set, price) => bottom - y(shares[set][price])}
        />
      )}
    </>
  );
}

function Panel(props: PanelProps): ReactNode {
  const { labels, shares, before, peak = 0, heading, sets, small, onExplain } = props;
  const bands = priceBands(props);
  const tallest = max([...shares, ...(before ?? [])].flat())!;
  const scale = { zero: true, percent: true, count: small ? 2 : 4 };
  return (
    <Chart
      label={`Bar chart of the share of ${sets.map((u) => labels[u]).join(" and ")} at each price`}
      x={small ? { ...bands, title: "" } : bands}
      y={axisOver(small ? "" : "Share of the group", [peak, tallest], scale)}
      heading={heading}
      leading={onExplain !== undefined && !small}
      operable={onExplain !== undefined}
      marks={(area) => <Bars {...props} area={area} />}
      tip={(at) => rowTip(sharesTable(props, sets), props.prices[at])}
    />
  );
}

/** Each group's share of each price, as bars. */
export function Histogram(props: Props): ReactNode {
  const { labels, heading, colours } = props;
  const shareColours = colours !== undefined && new Set(colours).size < colours.length;
  if (labels.length <= MOST_TOGETHER && !shareColours) return <Panel {...props} sets={[...labels.keys()]} />;
  return (
    <div className="stack snug">
      <p className="fine" data-export="text">
        {heading && <b>{heading}. </b>}Each panel shows the share of one group (up) at each price (across).
      </p>
      <div className="multiples">
        {labels.map((label, u) => (
          <div key={u}>
            <p data-export="text">{label}</p>
            <Panel {...props} sets={[u]} heading={undefined} small />
          </div>
        ))}
      </div>
    </div>
  );
}
