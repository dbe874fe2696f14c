import type { ReactNode } from "react";
import { type CurvePoint, pointOf } from "../../../engine/studies/deltaCurve.ts";
import { LONGEST_STUDIED } from "../../../engine/studies/priceStudy.ts";
import type { Evidence, Lesson } from "../../../lessons/lesson.ts";
import { revenueShares } from "../../../lessons/priceCount.ts";
import { unitsOf } from "../../../engine/wording/units.ts";
import { change } from "../../../model/outcome.ts";
import { axisFrom, axisOver, changeAxis, deltaAxis } from "../../charts/axis.ts";
import { Figure } from "../../charts/Figure.tsx";
import { LinePlot } from "../../charts/LinePlot.tsx";
import { ghostLegend, INK, MUTED } from "../../charts/look.ts";
import { Offered } from "../../explore/Offered.tsx";
import { useQuery } from "../../store/queries.ts";
import { withoutDelta } from "../../store/state.ts";
import { Buyers } from "./Buyers.tsx";
import { Meters } from "./Meters.tsx";
import { TakeUp } from "./TakeUp.tsx";

interface Props {
  now: Evidence;
  guessed: boolean;
  /** Until the task is done, a curve is drawn only as far as the reader has moved the control. */
  done: boolean;
}

const ACCENT = { colour: "var(--accent)", variant: 0 };

function PriceCurve({ now: { study, setup }, done }: Props): ReactNode {
  const all = study ? revenueShares(study) : [];
  const points = all.filter(([count]) => done || count <= setup.prices.length);
  return (
    <Figure
      title="Revenue against the number of prices"
      legend={[{ ...MUTED, mark: "guide", label: "99%" }]}
      table={() => ({ columns: ["Prices", "Share of the revenue from thirty"], rows: points })}
    >
      <LinePlot
        label="Line chart of revenue against the number of prices"
        x={axisFrom("Number of prices", 2, LONGEST_STUDIED, 9)}
        y={axisOver("Share of what thirty earn", [0.88, 1], { percent: true, count: 6 })}
        series={[
          { ...MUTED, label: "99%", style: "guide", points: [2, LONGEST_STUDIED].map((count) => [count, 0.99]) },
          { ...ACCENT, label: "Share", points },
        ]}
        markers={points.map(([x, y]) => ({ ...ACCENT, x, y, size: x === setup.prices.length ? 7 : 3 }))}
      />
    </Figure>
  );
}

const TOTALS = [
  { total: "surplus", label: "Surplus", colour: "var(--rule-emd)", variant: 1 },
  { total: "revenue", label: "Revenue", colour: "var(--rule-single)", variant: 2 },
  { total: "welfare", label: "Welfare", ...INK },
] as const;

function WelfareCurve({ now: { scenario, setup, result }, done }: Props): ReactNode {
  const { value, current } = useQuery("curve", withoutDelta(scenario));
  const all = (current && value?.points) || [];
  const here = pointOf(result);
  const points = done ? all : [here, ...all.filter(({ delta }) => delta > here.delta)];
  const moved = (point: CurvePoint): number[] =>
    TOTALS.map(({ total }) => change(point[total], setup.unconstrained[total]));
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
        y={changeAxis("", [-0.05, 0.1])}
        series={TOTALS.map((line, at) => ({ ...line, points: points.map((point) => [point.delta, moved(point)[at]]) }))}
        markers={TOTALS.map((line, at) => ({ ...line, x: here.delta, y: moved(here)[at], size: 6 }))}
        at={here.delta}
      />
    </Figure>
  );
}

function TwinGaps({ now: { twins, scenario }, guessed }: Props): ReactNode {
  if (!twins) return null;
  const { money } = unitsOf(scenario);
  const meters = (["typical", "largest"] as const).map((gap) => ({
    ...ACCENT,
    label: gap === "typical" ? "On average" : "At most",
    value: twins.ruled[gap],
    text: money(twins.ruled[gap]),
    before: guessed ? twins.unconstrained[gap] : undefined,
  }));
  return (
    <Figure
      title="How far apart the twins' prices are"
      legend={guessed ? [ghostLegend("with no rule")] : []}
      table={() => ({
        columns: ["Gap", "Amount"],
        rows: meters.map(({ label, value, text }) => [label, { value, text }]),
      })}
    >
      <Meters meters={meters} axis={{ ...axisFrom("Gap in price", 0, 1.5, 3), format: money }} />
    </Figure>
  );
}

export function LessonChart({ chart, ...props }: Props & { chart: Lesson["chart"] }): ReactNode {
  if (chart === "twins") return <TwinGaps {...props} />;
  if (chart === "takeUp") return <TakeUp {...props} />;
  if (chart === "buyers") return <Buyers now={props.now} />;
  if (chart === "peopleUnderRule" && props.guessed) return <Offered snapshot={props.now} curve={[]} />;
  if (chart.startsWith("people") || !props.guessed) return <Offered snapshot={props.now} />;
  return chart === "priceCurve" ? <PriceCurve {...props} /> : <WelfareCurve {...props} />;
}
