import type { ReactNode } from "react";
import { unitsOf } from "../../../engine/amounts.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { sharesTable } from "../../charts/bars/shares.ts";
import { Figure } from "../../charts/Figure.tsx";
import { ghostLegend, MUTED } from "../../charts/look.ts";
import { People } from "../../charts/people/People.tsx";
import { Offered } from "../../explore/Offered.tsx";
import type { ChartProps } from "./chartProps.ts";
import { PriceCurve, WelfareCurve } from "./Curves.tsx";
import { DemandBars } from "./DemandBars.tsx";
import { Buyers, LessonRateTable } from "./Stacks.tsx";
import { TakeUpChart } from "./TakeUp.tsx";
import { Twins } from "./Twins.tsx";

/** Each crowd in front of the other's mix. Those who stand outside it are the total variation distance. */
function Mixes({ now: { scenario, setup, result } }: ChartProps): ReactNode {
  const shares = result.groups.map((group) => group.shares);
  const crowds = {
    prices: setup.prices,
    labels: setup.groups.map(({ label }) => label),
    units: unitsOf(scenario),
    shares,
  };
  const beforeName = "the other group's mix";
  return (
    <Figure
      title="Prices offered to each group"
      legend={[{ label: "1% of a group", mark: "person", ...MUTED }, ghostLegend(beforeName)]}
      table={() => sharesTable(crowds)}
    >
      <People {...crowds} before={shares.toReversed()} beforeName={beforeName} />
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
