import type { ReactNode } from "react";
import { type Units, unitsOf } from "../../../engine/amounts.ts";
import { valuationsOf } from "../../../lessons/basics.ts";
import type { ChartProps } from "../../../lessons/lesson.ts";
import { twinPairs } from "../../../lessons/surprises.ts";
import { axisFrom } from "../../charts/axis.ts";
import { type Area, Chart } from "../../charts/Chart.tsx";
import { Figure } from "../../charts/Figure.tsx";
import { GHOST, groupLegend, groupLook, INK, MUTED } from "../../charts/look.ts";
import { STATURE } from "../../charts/people/crowd.ts";
import { Person } from "../../charts/people/Person.tsx";

interface Queue {
  name: string;
  price: number;
  /** The one price for all, where this is another. */
  before?: number;
  /** Keenest first. */
  valuations: number[];
}

function Bars({
  area,
  u,
  money,
  name,
  price,
  before,
  valuations,
}: Queue & { area: Area; u: number; money: Units["money"] }): ReactNode {
  const { em } = area;
  const at = (rank: number): number => area.x(u * (valuations.length + 1) + rank);
  const size = 0.86 * (at(1) - at(0));
  const [ground, line] = [area.y(0), area.y(price)];
  const [left, right] = [at(0) - size / 2, at(valuations.length - 1) + size / 2];
  const { colour } = groupLook(u);
  const figure = Math.min(size, 1.1 * em);
  const buyers = valuations.filter((value) => value >= price).length;
  return (
    <g>
      {valuations.map((value, rank) => {
        const [x, top, buys] = [at(rank) - size / 2, area.y(value), value >= price];
        return (
          <g key={rank}>
            <rect
              x={x}
              y={top}
              width={size}
              height={ground - top}
              fill={buys ? colour : "var(--ghost)"}
              opacity={buys ? 0.35 : 1}
            />
            {buys && <rect x={x} y={line} width={size} height={ground - line} fill={colour} />}
            <Person
              x={at(rank) - figure / 2}
              y={ground + 0.2 * em}
              size={figure}
              colour={buys ? colour : GHOST.colour}
            />
          </g>
        );
      })}
      {before !== undefined && (
        <path d={`M${left},${area.y(before)}H${right}`} stroke="var(--ink)" strokeDasharray="3 3" />
      )}
      <path d={`M${left},${line}H${right}`} stroke="var(--ink)" strokeWidth={2} />
      <text
        x={right}
        y={line + (price < (before ?? 0) ? 1.1 : -0.5) * em}
        textAnchor="end"
        fill="var(--ink)"
        fontWeight={650}
      >
        {money(price)}
      </text>
      <text x={(left + right) / 2} y={ground + 2.9 * em} textAnchor="middle" fill="var(--ink)">
        <tspan fontWeight={650}>{name}</tspan>: {buyers} buy, for {money(buyers * price)}
      </text>
    </g>
  );
}

/** Each customer as a bar of their willingness to pay, split at the price into revenue and surplus. */
export function DemandBars({ now }: ChartProps): ReactNode {
  const { money, listed } = unitsOf(now.scenario);
  const onePrice = now.opening.baselines.uniform!.groups[0].meanPrice;
  const queues = now.result.groups.map(({ name, meanPrice }, u) => ({
    name,
    price: meanPrice,
    before: meanPrice === onePrice ? undefined : onePrice,
    valuations: valuationsOf(now, u),
  }));
  return (
    <Figure
      title="Demand for coffee"
      legend={[
        { label: "Revenue", mark: "bar", ...INK },
        { label: "Surplus", mark: "bar", colour: "color-mix(in srgb, var(--ink) 35%, transparent)", variant: 0 },
        { label: "Does not buy", mark: "pale person", ...MUTED },
      ]}
      table={() => ({
        columns: ["Group", "Willing to pay", "Price", "Surplus"],
        rows: queues.flatMap(({ name, price, valuations }) =>
          valuations.map((value) => [name, value, price, Math.max(0, value - price)]),
        ),
      })}
    >
      <Chart
        label={`What each customer is willing to pay. The price is ${queues.map(({ name, price }) => `${money(price)} for ${name}`).join(" and ")}`}
        // A blank title leaves room for the people and their group's name.
        x={{ title: " ", domain: [-0.5, 2 * queues[0].valuations.length + 0.5], ticks: [], format: String }}
        y={{ ...axisFrom("Willing to pay", 0, 6, 6), format: listed }}
        leading
        marks={(area) => queues.map((queue, u) => <Bars key={u} {...queue} area={area} u={u} money={money} />)}
      />
    </Figure>
  );
}

/** The local stands just left of their price and the tourist just right, so that twins at one price are both seen. */
function Pair({ area, row, prices }: { area: Area; row: number; prices: number[] }): ReactNode {
  const size = Math.min((area.y(1) - area.y(0)) / STATURE, 0.45 * (area.x(0.2) - area.x(0)));
  const y = area.y(row);
  const lefts = prices.map((price, u) => area.x(price) + (u - 1) * size);
  return (
    <g>
      <path
        d={`M${lefts[0] + size / 2},${y + 0.3 * size}H${lefts[1] + size / 2}`}
        stroke="var(--axis)"
        strokeWidth={2}
      />
      {prices.map((price, u) => (
        <Person
          key={u}
          x={lefts[u]}
          y={y - (size * STATURE) / 2}
          size={size}
          price={price}
          colour={groupLook(u).colour}
        />
      ))}
    </g>
  );
}

/** A row for each pair of twins, who stand at their prices. */
export function Twins({ now }: ChartProps): ReactNode {
  const { money } = unitsOf(now.scenario);
  const pairs = twinPairs(now, "to").toReversed();
  const names = now.setup.groups.map(({ label }) => label);
  const ends = pairs.map((_, row) => (row === 0 ? "keenest" : row === pairs.length - 1 ? "least keen" : ""));
  return (
    <Figure
      title="Prices offered to each pair of twins"
      legend={groupLegend(names, "person")}
      table={() => ({
        columns: ["Pair, keenest first", ...names],
        rows: pairs.map((prices, row) => [row + 1, ...prices.map((value) => ({ value, text: money(value) }))]),
      })}
    >
      <Chart
        label="Ten pairs of twins, each at the price that they are offered"
        x={{ ...axisFrom("Price", 1.05, 2.95, 9), format: money }}
        y={{ title: "", labels: ends }}
        leading
        marks={(area) => pairs.map((prices, row) => <Pair key={row} area={area} row={row} prices={prices} />)}
      />
    </Figure>
  );
}
