import type { ReactNode } from "react";
import { unitsOf } from "../../../engine/amounts.ts";
import { pointOf } from "../../../engine/explore/deltaCurve.ts";
import { LONGEST_STUDIED } from "../../../engine/priceList/priceStudy.ts";
import { rateTableOf, valuationsOf } from "../../../lessons/core.ts";
import { revenueShares, twinPairs } from "../../../lessons/further.ts";
import { inMoney, type Lesson, type LessonEvidence } from "../../../lessons/lesson.ts";
import { percent } from "../../../support/format.ts";
import { axisFrom, axisOver, deltaAxis } from "../../charts/axis.ts";
import { type Area, Chart } from "../../charts/Chart.tsx";
import { cellOf } from "../../charts/DataTable.tsx";
import { Figure } from "../../charts/Figure.tsx";
import { LineFigure, type Series } from "../../charts/LinePlot.tsx";
import { GHOST, ghostLegend, groupLegend, groupLook, INK, MUTED } from "../../charts/look.ts";
import { STATURE } from "../../charts/people/crowd.ts";
import { People, Person } from "../../charts/people/People.tsx";
import { priceBands, sharesTable } from "../../charts/stacks.tsx";
import { Offered } from "../../explore/Offered.tsx";
import { useQuery } from "../../store/queries.ts";
import { withoutDelta } from "../../store/state.ts";
import { Crowds, ONE_PERCENT } from "./Crowds.tsx";

interface Props {
  now: LessonEvidence;
  guessed: boolean;
  /** Until the task is done, a curve is drawn only as far as the reader has moved the control. */
  done: boolean;
}

/** One group's customers. The one price for all stays as a dashed line where theirs is another. */
function Bars({ area, now, u }: { area: Area; now: LessonEvidence; u: number }): ReactNode {
  const { name, meanPrice: price } = now.result.groups[u];
  const [valuations, onePrice] = [valuationsOf(u), now.opening.baselines.uniform!.groups[u].meanPrice];
  const at = (rank: number): number => area.x(u * (valuations.length + 1) + rank);
  const [size, ground, line, { em }] = [0.86 * (at(1) - at(0)), area.y(0), area.y(price), area];
  const [left, right] = [at(0) - size / 2, at(valuations.length - 1) + size / 2];
  const figure = Math.min(size, 1.1 * em);
  const buyers = valuations.filter((value) => value >= price).length;
  return (
    <g fill="var(--ink)">
      {valuations.map((value, rank) => {
        const [x, top, buys] = [at(rank) - size / 2, area.y(value), value >= price];
        const { colour } = buys ? groupLook(u) : GHOST;
        return (
          <g key={rank} fill={colour}>
            <rect x={x} y={top} width={size} height={ground - top} opacity={0.35} />
            {buys && <rect x={x} y={line} width={size} height={ground - line} />}
            <Person x={at(rank) - figure / 2} y={ground + 0.2 * em} size={figure} colour={colour} />
          </g>
        );
      })}
      <path d={`M${left},${area.y(onePrice)}H${right}`} stroke="var(--ink)" strokeDasharray="3 3" />
      <path d={`M${left},${line}H${right}`} stroke="var(--ink)" strokeWidth={2} />
      <text x={right} y={line + (price < onePrice ? 1.1 : -0.5) * em} textAnchor="end" fontWeight={650}>
        {inMoney(now, price)}
      </text>
      <text x={(left + right) / 2} y={ground + 2.9 * em} textAnchor="middle">
        <tspan fontWeight={650}>{name}</tspan>: {buyers} buy, for {inMoney(now, buyers * price)}
      </text>
    </g>
  );
}

/** Each customer as a bar of their willingness to pay, split at the price into revenue and surplus. */
function DemandBars({ now }: Props): ReactNode {
  const { groups } = now.result;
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
        rows: groups.flatMap(({ name, meanPrice }, u) =>
          valuationsOf(u).map((value) => [name, value, meanPrice, Math.max(0, value - meanPrice)]),
        ),
      })}
    >
      <Chart
        label={`What each customer is willing to pay. The price is ${groups.map(({ name, meanPrice }) => `${inMoney(now, meanPrice)} for ${name}`).join(" and ")}`}
        // A blank title leaves room for the people and their group's name.
        x={{ title: " ", domain: [-0.5, 2 * valuationsOf(0).length + 0.5], ticks: [], format: String }}
        y={{ ...axisFrom("Willing to pay", 0, 6, 6), format: unitsOf(now.scenario).listed }}
        leading
        marks={(area) => groups.map((_, u) => <Bars key={u} area={area} now={now} u={u} />)}
      />
    </Figure>
  );
}

/** Each crowd in front of the other's mix. Those who stand outside it are the total variation distance. */
function Mixes({ now: { scenario, setup, result } }: Props): ReactNode {
  const [shares, beforeName] = [result.groups.map((group) => group.shares), "the other group's mix"];
  const crowds = {
    prices: setup.prices,
    labels: setup.groups.map(({ label }) => label),
    units: unitsOf(scenario),
    shares,
  };
  return (
    <Figure title="Prices offered" legend={[ONE_PERCENT, ghostLegend(beforeName)]} table={() => sharesTable(crowds)}>
      <People {...crowds} before={shares.toReversed()} beforeName={beforeName} />
    </Figure>
  );
}

function Buyers({ now: { scenario, setup, split = [], openingSplit }, guessed }: Props): ReactNode {
  const crowds = split.map(({ buyers, nonBuyers }, u) => ({
    name: setup.groups[u].label,
    shares: buyers,
    grey: nonBuyers,
    ghost: guessed ? openingSplit?.[u].buyers : undefined,
  }));
  const x = priceBands({ prices: setup.prices, units: unitsOf(scenario) });
  return <Crowds title="Prices offered" x={x} crowds={crowds} tallest={0.54} grey="Never buys" />;
}

/** Who buys at each price. The second group's take-up is what the reader has to guess. */
function TakeUp({ now: { scenario, setup, result }, guessed }: Props): ReactNode {
  const crowds = result.groups.map(({ name, takeUp, shares }, u) => {
    if (!guessed && u > 0) return { name: `${name}: ?`, shares: [] };
    const buying = (offered: number[]): number[] => offered.map((share, j) => share * setup.demandCurves[u][j]);
    return {
      name: `${name}: ${percent(takeUp)} buy`,
      shares: buying(shares),
      grey: buying(shares).map((buyers, j) => shares[j] - buyers),
      ghost: guessed ? buying(setup.unconstrained.groups[u].shares) : undefined,
    };
  });
  const x = priceBands({ prices: setup.prices, units: unitsOf(scenario) });
  return <Crowds title="Who buys the drugs" x={x} crowds={crowds} tallest={1} grey="Goes without" />;
}

/** The groups by their spending, under the prices of a rate table. */
function RateTable({ now }: Props): ReactNode {
  const crowds = rateTableOf(now).map((cells, u) => ({
    name: now.setup.groups[u].label,
    shares: cells.map(({ share }) => share),
    prices: cells.map(({ price }) => inMoney(now, price)),
  }));
  const x = { title: "Usual spending", labels: ["least", "low", "lowish", "highish", "high", "most"] };
  return <Crowds title="The price at each level of spending" x={x} crowds={crowds} tallest={0.32} />;
}

/** The local stands just left of their price and the tourist just right, so that twins at one price are both seen. */
function Pair({ area, row, prices }: { area: Area; row: number; prices: number[] }): ReactNode {
  const size = Math.min((area.y(1) - area.y(0)) / STATURE, 0.45 * (area.x(0.2) - area.x(0)));
  const [y, lefts] = [area.y(row) - (size * STATURE) / 2, prices.map((price, u) => area.x(price) + (u - 1) * size)];
  return (
    <g>
      <path d={`M${lefts[0] + size / 2},${y + size}H${lefts[1] + size / 2}`} stroke="var(--axis)" strokeWidth={2} />
      {prices.map((price, u) => (
        <Person key={u} x={lefts[u]} y={y} size={size} price={price} colour={groupLook(u).colour} />
      ))}
    </g>
  );
}

/** A row for each pair of twins, who stand at their prices. */
function Twins({ now }: Props): ReactNode {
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
        rows: pairs.map((prices, row) => [row + 1, ...prices.map((value) => cellOf(value, money))]),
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

function PriceCurve({ now: { scenario, study, setup }, done }: Props): ReactNode {
  const pointsOf = (placed: boolean): Series["points"] =>
    (study ? revenueShares(study, placed) : []).filter(([count]) => done || count <= setup.prices.length);
  const even = { label: "Evenly spaced", colour: "var(--accent)", variant: 0, points: pointsOf(false) };
  const placed = { label: "Well placed", colour: "var(--rule-emd)", variant: 1, points: pointsOf(true) };
  const guide: Series = { label: "99%", ...MUTED, style: "guide", points: [2, LONGEST_STUDIED].map((x) => [x, 0.99]) };
  const inUse = scenario.bestPrices ? placed : even;
  return (
    <LineFigure
      title="Revenue against the number of prices"
      x={axisFrom("Number of prices", 2, LONGEST_STUDIED, 9)}
      y={{ ...axisOver("Share of what thirty earn", [0.88, 1], { percent: true, count: 6 }), exact: percent }}
      series={scenario.bestPrices ? [even, placed, guide] : [even, guide]}
      markers={inUse.points.map(([x, y]) => ({ ...inUse, x, y, size: x === setup.prices.length ? 7 : 3 }))}
    />
  );
}

const TOTALS = [
  { total: "surplus", label: "Surplus", colour: "var(--rule-emd)", variant: 1 },
  { total: "revenue", label: "Revenue", colour: "var(--rule-single)", variant: 2 },
  { total: "welfare", label: "Welfare", ...INK },
] as const;

function WelfareCurve({ now: { scenario, setup, result }, done }: Props): ReactNode {
  const { value, current } = useQuery("curve", withoutDelta(scenario));
  const [all, free] = [(current && value?.points) || [], setup.unconstrained];
  const points = done ? all : [pointOf(result), ...all.filter(({ delta }) => delta > result.delta)];
  return (
    <LineFigure
      title="Change against no rule"
      x={deltaAxis(1, false)}
      y={axisOver("Change, in €", [-300, 300], { count: 6 })}
      series={TOTALS.map(({ total, ...line }) => ({
        ...line,
        points: points.map((point) => [point.delta, point[total] - free[total]]),
      }))}
      markers={TOTALS.map(({ total, ...line }) => ({
        ...line,
        x: result.delta,
        y: result[total] - free[total],
        size: 6,
      }))}
      at={result.delta}
    />
  );
}

const CHARTS: Record<Lesson["chart"], (props: Props) => ReactNode> = {
  demand: DemandBars,
  mixes: Mixes,
  people: ({ now }) => <Offered snapshot={now} curve={[]} />,
  buyers: Buyers,
  priceCurve: PriceCurve,
  welfareCurve: WelfareCurve,
  twins: Twins,
  rateTable: RateTable,
  takeUp: TakeUp,
};

/** These would give the answer away, or make no sense yet, so the plain crowds stand in until the guess. */
const AFTER_GUESS: Lesson["chart"][] = ["mixes", "people", "priceCurve", "welfareCurve"];

export function LessonChart({ chart, ...props }: Props & { chart: Lesson["chart"] }): ReactNode {
  const Chart = CHARTS[chart];
  return !props.guessed && AFTER_GUESS.includes(chart) ? <Offered snapshot={props.now} /> : <Chart {...props} />;
}
