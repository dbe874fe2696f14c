import type { ReactNode } from "react";
import { type CurvePoint, pointOf } from "../../../engine/explore/deltaCurve.ts";
import { LONGEST_STUDIED } from "../../../engine/priceList/priceStudy.ts";
import type { ChartProps, Lesson } from "../../../lessons/lesson.ts";
import { revenueShares } from "../../../lessons/surprises.ts";
import { axisFrom, axisOver, deltaAxis } from "../../charts/axis.ts";
import { Figure } from "../../charts/Figure.tsx";
import { LinePlot } from "../../charts/LinePlot.tsx";
import { INK, MUTED } from "../../charts/look.ts";
import { Offered } from "../../explore/Offered.tsx";
import { useQuery } from "../../store/queries.ts";
import { withoutDelta } from "../../store/state.ts";
import { Buyers, LessonRateTable, Mixes, TakeUpChart } from "./Crowds.tsx";
import { DemandBars, Twins } from "./Individuals.tsx";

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
