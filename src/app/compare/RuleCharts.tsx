import { memo, type ReactNode, useState } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import type { RuleComparison, RuleCurves } from "../../engine/compare/compare.ts";
import { describeBudget, lossUnder } from "../../engine/compare/text.ts";
import type { CurvePoint, OutcomeFigures } from "../../engine/explore/deltaCurve.ts";
import { type Measure, type Measured, measureOf, MEASURES } from "../../engine/result.ts";
import { type Rule, RULE_TITLES, RULES, traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, percent, tidy } from "../../support/format.ts";
import { type Axis, axisOver, changeAxis, deltaAxis } from "../charts/axis.ts";
import { cellOf, TableView } from "../charts/DataTable.tsx";
import { Legend } from "../charts/Figure.tsx";
import { heightsOf, LineFigure, type Marker, type Series } from "../charts/LinePlot.tsx";
import { legendOf, type Look, RULE_LOOKS } from "../charts/look.ts";
import { Select } from "../controls/Choice.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { totalName } from "../explore/measures.ts";
import { useQuery } from "../store/queries.ts";
import { update } from "../store/state.ts";

interface Props {
  comparison: RuleComparison;
  curves?: RuleCurves;
  stale: boolean;
}

/** How the line of a rule is named and drawn. */
const lineOf = (rule: Rule): Look & { label: string } => ({ label: RULE_TITLES[rule], ...RULE_LOOKS[rule] });
const rulesOf = ({ refusals }: RuleComparison): Rule[] => RULES.filter((rule) => !refusals[rule]);

const adoptRule = (rule: Rule, delta: number): void => update({ rule, delta, absolute: false });

/** What is read of an outcome, and the axis for such values. */
type Scale = { of(outcome: OutcomeFigures): number; axis(values: number[]): Axis };

/** A total as its change from no rule, or as money where there is nothing to take a percentage of. */
function totalScale({ scenario, setup }: RuleComparison, total: "profit" | "welfare"): Scale {
  const [before, unit] = [setup.unconstrained[total], `${scenario.currency ?? "Money"}, in total`];
  return before > 0
    ? { of: (outcome) => change(outcome[total], before), axis: (values) => changeAxis("Against no rule", values) }
    : { of: (outcome) => outcome[total], axis: (values) => axisOver(unit, values) };
}

const GINI: Scale = { of: ({ gini }) => gini, axis: (values) => axisOver("Index (0 is even)", values, { zero: true }) };

/** A line is drawn in order of x, so points that double back on another rule's gap are left unjoined. */
function movesOneWay(points: CurvePoint[], measure: Measure): boolean {
  const steps = points.slice(1).map(({ distances }, at) => distances[measure] - points[at].distances[measure]);
  return steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
}

export function Frontier({ comparison, curves = {}, stale, chosen }: Props & { chosen: Rule }): ReactNode {
  const [measure, pick] = useState(measureOf(chosen));
  const { gap, gapName, total } = amountsOf(comparison.scenario);
  const [earnings, name, rules] = [totalName("profit", comparison.setup.cost), gapName(measure), rulesOf(comparison)];
  const all = rules.flatMap((rule) => (curves[rule] ?? []).map((point) => ({ rule, ...point })));
  const now = comparison.results[chosen];
  const shown = [comparison.setup.unconstrained, ...(now ? [now] : []), ...all];
  const scale = totalScale(comparison, "profit");
  const inPoints = gap(measure, 0).endsWith("points");
  const gaps = shown.map(({ distances }) => distances[measure]);
  const x = axisOver(inPoints ? `${name}, in points` : name, gaps, { zero: true, count: 5 });
  const spotOf = (point: Measured | CurvePoint): [number, number] => [point.distances[measure], scale.of(point)];
  const markerAt = (rule: Rule, [x, y]: [number, number]): Marker => ({ ...RULE_LOOKS[rule], x, y });
  const markers = all.toReversed().map((point): Marker => ({
    ...markerAt(point.rule, spotOf(point)),
    size: 3.5,
    title: `${RULE_TITLES[point.rule]} at δ = ${brief(point.delta)}: ${total(point.profit)}`,
    onClick: () => adoptRule(point.rule, point.delta),
  }));
  if (now) markers.unshift({ ...markerAt(chosen, spotOf(now)), variant: 0, size: 9, hollow: true });
  const joined = rules.filter((rule) => !traitsOf(rule).onePricePerGroup && movesOneWay(curves[rule] ?? [], measure));
  const measures = MEASURES.map((each) => [each, gapName(each)] as const);
  return (
    <LineFigure
      title={`The frontier: ${earnings.toLowerCase()} against the gap left`}
      term="the frontier"
      className="frontier"
      note="The same δ means different things under different rules. The ring marks the one in force."
      cue="Click to adopt"
      legend={legendOf(rules.map(lineOf))}
      stale={stale}
      tools={<Select<Measure> label="Across" value={measure} options={measures} onChange={pick} />}
      table={() => ({
        columns: ["Rule", "δ", name, earnings],
        rows: all.map(({ rule, delta, distances, profit }) => [
          RULE_TITLES[rule],
          delta,
          cellOf(distances[measure], (size) => gap(measure, size)),
          cellOf(profit, total),
        ]),
      })}
      x={inPoints ? { ...x, format: (value) => brief(tidy(value * 100)) } : x}
      y={scale.axis(shown.map(scale.of))}
      series={joined.map((rule) => ({ ...lineOf(rule), points: (curves[rule] ?? []).map(spotOf) }))}
      markers={markers}
    />
  );
}

/** Revenue, welfare and the Gini index against δ for each rule (the paper's Figure 6). */
export const RuleCharts = memo(function RuleCharts({ comparison, curves = {}, stale }: Props): ReactNode {
  const rules = rulesOf(comparison);
  const chart = (title: string, { of, axis }: Scale): ReactNode => {
    const markers = rules.flatMap((rule) => {
      const result = comparison.results[rule];
      return result ? [{ ...RULE_LOOKS[rule], x: Math.min(1, result.delta), y: of(result) }] : [];
    });
    const series = rules.map((rule): Series => ({
      ...lineOf(rule),
      style: traitsOf(rule).onePricePerGroup ? "step" : undefined,
      points: (curves[rule] ?? []).map((point) => [point.delta, of(point)]),
    }));
    return (
      <LineFigure
        title={`${title} under each rule`}
        legendElsewhere
        stale={stale}
        x={deltaAxis(1, false)}
        y={axis(heightsOf(series, markers))}
        series={series}
        markers={markers}
        at={Math.min(1, comparison.delta)}
        onPick={(picked) => update({ delta: tidy(Math.round(picked * 100) / 100), absolute: false })}
      />
    );
  };
  return (
    <>
      <Legend items={legendOf(rules.map(lineOf))} />
      <div className="columns thirds">
        {chart(totalName("profit", comparison.setup.cost), totalScale(comparison, "profit"))}
        {chart("Welfare", totalScale(comparison, "welfare"))}
        {chart("Gini index", GINI)}
      </div>
    </>
  );
});

export function Budget({ scenario, chosen, stale }: { scenario: Scenario; chosen: Rule; stale: boolean }): ReactNode {
  const [percentage, setPercentage] = useState(1);
  const { value, current, complete } = useQuery("budgetSearch", { scenario, budget: percentage / 100 });
  const { earnings, gap, gapName } = amountsOf(value?.scenario ?? scenario);
  const rules = RULES.filter((rule) => value?.fairest[rule] !== undefined);
  const [measure, behind] = [measureOf(chosen), stale || !current];
  const adoptButton = (rule: Rule, delta?: number): ReactNode =>
    delta !== undefined && (
      <button aria-label={`Adopt ${RULE_TITLES[rule]}`} disabled={behind} onClick={() => adoptRule(rule, delta)}>
        Adopt
      </button>
    );
  return (
    <section className="card stack">
      <h2 className="card-title">The fairest policy within a budget</h2>
      <div className="row">
        Give up at most{" "}
        <NumberField
          label={`Budget, in percent of ${earnings}`}
          value={percentage}
          least={0}
          most={100}
          percent
          onChange={setPercentage}
        />{" "}
        % of {earnings}.
      </div>
      {value && (
        <div className="stack" data-stale={behind || undefined}>
          <p className="answer">{describeBudget(value, chosen, complete)}</p>
          <TableView
            label="The fairest policy under each rule"
            marked={rules.indexOf(chosen)}
            columns={["Rule", "Smallest δ", "Cost", gapName(measure)]}
            rows={rules.map((rule) => {
              const found = value.fairest[rule];
              if (!found) return [RULE_TITLES[rule], "over budget", "", ""];
              const left = cellOf(found.distances[measure], (size) => gap(measure, size));
              return [RULE_TITLES[rule], found.delta, cellOf(lossUnder(value, found), percent), left];
            })}
            action={(row) => adoptButton(rules[row], value.fairest[rules[row]]?.delta)}
          />
        </div>
      )}
    </section>
  );
}
