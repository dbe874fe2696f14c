import type { ReactNode } from "react";
import { type Units, unitsOf } from "../../../engine/amounts.ts";
import { type CurvePoint, pointOf } from "../../../engine/explore/deltaCurve.ts";
import { LONGEST_STUDIED } from "../../../engine/priceList/priceStudy.ts";
import { valuationsOf } from "../../../lessons/basics.ts";
import type { ChartProps, Lesson } from "../../../lessons/lesson.ts";
import { revenueShares, twinPairs } from "../../../lessons/surprises.ts";
import { axisFrom, axisOver, deltaAxis } from "../../charts/axis.ts";
import { type Area, Chart } from "../../charts/Chart.tsx";
import { Figure } from "../../charts/Figure.tsx";
import { LinePlot } from "../../charts/LinePlot.tsx";
import { GHOST, groupLegend, groupLook, INK, MUTED } from "../../charts/look.ts";
import { STATURE } from "../../charts/people/crowd.ts";
import { Person } from "../../charts/people/Person.tsx";
import { Offered } from "../../explore/Offered.tsx";
import { useQuery } from "../../store/queries.ts";
import { withoutDelta } from "../../store/state.ts";
import { Buyers, LessonRateTable, Mixes, TakeUpChart } from "./Crowds.tsx";

interface Queue {
  name: string;
  price: number;
  /** The one price for all, where this is another. */
  before?: number;
  /** Keenest first. */
  valuations: number[];
}

function Bars({ area, u, money, ...queue }: Queue & { area: Area; u: number; money: Units["money"] }): ReactNode {
  const { name, price, before, valuations } = queue;
  const { em } = area;
  const at = (rank: number): number => area.x(u * (valuations.length + 1) + rank);
  const size = 0.86 * (at(1) - at(0));
  const [ground, line] = [area.y(0), area.y(price)];
  const [left, right] = [at(0) - size / 2, at(valuations.length - 1) + size / 2];
  const { colour } = groupLook(u);
  const figure = Math.min(size, 1.1 * em);
  const buyers = valuations.filter((value) => value >= price).length;
  return (
    <g fill="var(--ink)">
      {valuations.map((value, rank) => {
        const [x, top, buys] = [at(rank) - size / 2, area.y(value), value >= price];
        const paint = buys ? { fill: colour, opacity: 0.35 } : { fill: "var(--ghost)" };
        return (
          <g key={rank}>
            <rect x={x} y={top} width={size} height={ground - top} {...paint} />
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
      <text x={right} y={line + (price < (before ?? 0) ? 1.1 : -0.5) * em} textAnchor="end" fontWeight={650}>
        {money(price)}
      </text>
      <text x={(left + right) / 2} y={ground + 2.9 * em} textAnchor="middle">
        <tspan fontWeight={650}>{name}</tspan>: {buyers} buy, for {money(buyers * price)}
      </text>
    </g>
  );
}

/** Each customer as a bar of their willingness to pay, split at the price into revenue and surplus. */
function DemandBars({ now }: ChartProps): ReactNode {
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
function Twins({ now }: ChartProps): ReactNode {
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

const ACCENT = { colour: "var(--accent)", variant: 0 };

function PriceCurve({ now: { scenario, study, setup }, done }: ChartProps): ReactNode {
  const lists = [
    { ...ACCENT, label: "Evenly spaced", placed: false },
    ...(scenario.bestPrices ? [{ colour: "var(--rule-emd)", variant: 1, label: "Well placed", placed: true }] : []),
  ].map(({ placed, ...look }) => ({
    ...look,
    points: (study ? revenueShares(study, placed) : []).filter(([count]) => done || count <= setup.prices.length),
  }));
  const { points, colour, variant } = lists.at(-1)!;
  return (
    <Figure
      title="Revenue against the number of prices"
      legend={[...lists.map((list) => ({ ...list, mark: "line" as const })), { ...MUTED, mark: "guide", label: "99%" }]}
      table={() => ({
        columns: ["List", "Prices", "Share of the revenue from thirty"],
        rows: lists.flatMap((list) => list.points.map((point) => [list.label, ...point])),
      })}
    >
      <LinePlot
        label="Line chart of revenue against the number of prices"
        x={axisFrom("Number of prices", 2, LONGEST_STUDIED, 9)}
        y={axisOver("Share of what thirty earn", [0.88, 1], { percent: true, count: 6 })}
        series={[
          { ...MUTED, label: "99%", style: "guide", points: [2, LONGEST_STUDIED].map((count) => [count, 0.99]) },
          ...lists,
        ]}
        markers={points.map(([x, y]) => ({ colour, variant, x, y, size: x === setup.prices.length ? 7 : 3 }))}
      />
    </Figure>
  );
}

const TOTALS = [
  { total: "surplus", label: "Surplus", colour: "var(--rule-emd)", variant: 1 },
  { total: "revenue", label: "Revenue", colour: "var(--rule-single)", variant: 2 },
  { total: "welfare", label: "Welfare", ...INK },
] as const;

function WelfareCurve({ now: { scenario, setup, result }, done }: ChartProps): ReactNode {
  const { value, current } = useQuery("curve", withoutDelta(scenario));
  const all = (current && value?.points) || [];
  const here = pointOf(result);
  const points = done ? all : [here, ...all.filter(({ delta }) => delta > here.delta)];
  const moved = (point: CurvePoint): number[] => TOTALS.map(({ total }) => point[total] - setup.unconstrained[total]);
  return (
    <Figure
      title="Change against no rule"
      legend={TOTALS.map((line) => ({ ...line, mark: "line" }))}
      table={() => ({
        columns: ["δ", ...TOTALS.map(({ label }) => `Change in ${label.toLowerCase()}`)],
        rows: points.map((point) => [point.delta, ...moved(point)]),
      })}
    >
      <LinePlot
        label="Line chart of the change in surplus, revenue and welfare against δ"
        x={deltaAxis(1, false)}
        y={axisOver("Change, in €", [-300, 300], { count: 6 })}
        series={TOTALS.map((line, at) => ({ ...line, points: points.map((point) => [point.delta, moved(point)[at]]) }))}
        markers={TOTALS.map((line, at) => ({ ...line, x: here.delta, y: moved(here)[at], size: 6 }))}
        at={here.delta}
      />
    </Figure>
  );
}

const CHARTS: Record<Lesson["chart"], (props: ChartProps) => ReactNode> = {
  demand: DemandBars,
  mixes: Mixes,
  people: ({ now }) => <Offered snapshot={now} curve={[]} />,
  buyers: Buyers,
  priceCurve: PriceCurve,
  welfareCurve: WelfareCurve,
  twins: Twins,
  rateTable: LessonRateTable,
  takeUp: TakeUpChart,
};

/** These would give the answer away, or make no sense yet, so the plain crowds stand in until the guess. */
const AFTER_GUESS: Lesson["chart"][] = ["mixes", "people", "priceCurve", "welfareCurve"];

export function LessonChart({ chart, ...props }: ChartProps & { chart: Lesson["chart"] }): ReactNode {
  const Chart = CHARTS[chart];
  return !props.guessed && AFTER_GUESS.includes(chart) ? <Offered snapshot={props.now} /> : <Chart {...props} />;
}
