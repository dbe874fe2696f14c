import { bisectLeft, max, sum } from "d3-array";
import type { ReactNode } from "react";
import { brief } from "../../../support/format.ts";
import { type Area, clipped, pixelX, textWidth } from "../area.ts";
import { priceBands, type ShareSeries, stackText } from "../bars/shares.ts";
import { StackPicker } from "../bars/StackPicker.tsx";
import { Frame } from "../Frame.tsx";
import { groupLook } from "../look.ts";
import { Layer, Surface } from "../Surface.tsx";
import { crowdOf, packing, STATURE, strength } from "./crowd.ts";
import { Person } from "./Person.tsx";

export interface PeopleProps extends ShareSeries {
  /** Each group's shares with no rule, which is where its figures come from. */
  home?: number[][];
  /** Each group's average units bought at each price. With `home`, it fades those who buy less. */
  bought?: number[][];
  /** For each group, what to write beside its average price. The first wording that has room is used. */
  notes?: string[][];
  /** For each set of customers, the group whose colour it takes, where that is not its own place. */
  colours?: number[];
}

/** The figures in each group's crowd. With more than two groups, a hundred each would be too small to see. */
export const crowdSize = (groups: number): number => (groups > 2 ? 50 : 100);

/** Where a price lies among the listed ones, as an index with a fraction. */
function placeOf(price: number, prices: readonly number[]): number {
  const above = bisectLeft(prices, price, 1, prices.length - 1);
  return above - (prices[above] - price) / (prices[above] - prices[above - 1]) || 0;
}

function Row({ area, u, ...props }: PeopleProps & { area: Area; u: number }): ReactNode {
  const { prices, labels, shares, before, home, bought, units, onExplain } = props;
  const { width, height, em } = area.box;
  const { left, right, bottom } = area.margin;
  const rowHeight = (height - bottom) / labels.length;
  const [top, ground] = [u * rowHeight, (u + 1) * rowHeight];
  const band = (width - left - right) / prices.length;
  const headcount = crowdSize(labels.length);
  const tallest = Math.ceil(headcount * Math.max(props.peak ?? 0, max([...shares, ...(before ?? [])].flat())!));
  const { abreast, size } = packing(tallest, band * 0.88, rowHeight - 1.9 * em);
  const startOf = (price: number): number => pixelX(area, price) - (abreast * size) / 2;
  const { colour } = groupLook(props.colours?.[u] ?? u);

  const average = sum(prices, (price, j) => price * shares[u][j]);
  const averageAt = pixelX(area, placeOf(average, prices));
  const name = clipped(labels[u], (width / em) * 0.6);
  const nameEnd = (1.1 * textWidth(name) + 0.8) * em;
  const note = (props.notes?.[u] ?? [`average ${(units?.average ?? brief)(average)}`]).find(
    (text) => nameEnd + textWidth(text) * em <= width,
  );
  const half = (textWidth(note ?? "") * em) / 2;
  const explainAt = (price: number, { clientY, currentTarget }: React.MouseEvent): void => {
    const tall = Math.ceil((shares[u][price] * headcount) / abreast) * size * STATURE;
    const above = currentTarget.getBoundingClientRect().bottom - clientY;
    if (tall > 0) onExplain?.({ set: u, price, height: Math.min(1, above / tall) });
  };
  return (
    <g className="crowd">
      {before?.[u].map((share, j) => {
        const tall = ((share * headcount) / abreast) * size * STATURE;
        const wide = Math.min(band * 0.96, abreast * size + 6);
        const x = pixelX(area, j) - wide / 2;
        return share > 0 && <rect key={j} x={x} y={ground - tall} width={wide} height={tall} fill="var(--ghost)" />;
      })}
      <path d={`M${left},${ground}H${width - right}`} stroke="var(--axis)" />
      <path d={`M${averageAt},${top + 1.75 * em}V${ground}`} stroke={colour} strokeDasharray="2 3" />
      {props.marked?.set === u &&
        props.marked.prices.map((j) => (
          <rect
            key={j}
            className="marked"
            x={pixelX(area, j) - band / 2}
            y={top + 1.8 * em}
            width={band}
            height={rowHeight - 1.8 * em}
            rx={3}
            fill="none"
            stroke="var(--accent)"
            strokeWidth={2}
          />
        ))}
      <g fill={colour}>
        {crowdOf(shares[u], home?.[u] ?? shares[u], headcount).map((figure, rank) => (
          <Person
            key={rank}
            x={startOf(figure.price) + (figure.place % abreast) * size}
            y={ground - (Math.floor(figure.place / abreast) + 1) * size * STATURE}
            size={size}
            price={figure.price}
            opacity={bought ? strength(bought[u][figure.price], bought[u][figure.home]) : 1}
          />
        ))}
      </g>
      <text y={top + 1.4 * em} fill="var(--ink)" fontWeight={650}>
        {name}
      </text>
      <text
        x={Math.min(width - half, Math.max(nameEnd + half, averageAt))}
        y={top + 1.4 * em}
        textAnchor="middle"
        fill="var(--ink)"
      >
        {note}
      </text>
      {prices.map((_, j) => (
        <rect
          key={j}
          className={onExplain && shares[u][j] > 0 ? "hit pickable" : "hit"}
          onClick={(event) => explainAt(j, event)}
          x={pixelX(area, j) - band / 2}
          y={top}
          width={band}
          height={rowHeight}
          fill="none"
        >
          <title>{stackText(props, u, j)}</title>
        </rect>
      ))}
    </g>
  );
}

const NO_AXIS = { title: "", labels: [] };

/** Each group as a crowd that stands at the prices which it is offered. */
export function People(props: PeopleProps): ReactNode {
  const { labels } = props;
  return (
    <div className="people" style={{ "--rows": labels.length } as React.CSSProperties}>
      <Surface
        label={`The share of ${labels.join(" and ")} at each price, drawn as people`}
        x={priceBands(props)}
        y={NO_AXIS}
        leading
        controls={
          props.onExplain && ((area) => <StackPicker {...props} area={area} sets={[...labels.keys()]} stacked />)
        }
      >
        {(area) => (
          <Layer area={area}>
            <Frame {...area} />
            {labels.map((_, u) => (
              <Row key={u} {...props} area={area} u={u} />
            ))}
          </Layer>
        )}
      </Surface>
    </div>
  );
}
