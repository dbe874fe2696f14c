import { memo, type ReactNode, useState } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import type { RuleComparison, RuleCurves } from "../../engine/compare/compare.ts";
import { describeBudget, lossUnder } from "../../engine/compare/text.ts";
import type { CurvePoint } from "../../engine/explore/deltaCurve.ts";
import { type Measure, type Measured, measureOf, MEASURES } from "../../engine/result.ts";
import { type Rule, RULE_TITLES, RULES, traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, percent, tidy } from "../../support/format.ts";
import { type Axis, axisOver, changeAxis, deltaAxis } from "../charts/axis.ts";
import { type TableCell, TableView } from "../charts/DataTable.tsx";
import { Figure, Legend } from "../charts/Figure.tsx";
import { LinePlot } from "../charts/LinePlot.tsx";
import { type LegendItem, RULE_LOOKS } from "../charts/look.ts";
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

type Figures = Pick<Measured, "profit" | "welfare" | "gini">;

const rulesOf = ({ refusals }: RuleComparison): Rule[] => RULES.filter((rule) => !refusals[rule]);
const legendOf = (rules: Rule[]): LegendItem[] =>
  rules.map((rule) => ({ label: RULE_TITLES[rule], mark: "line", ...RULE_LOOKS[rule] }));

const adoptRule = (rule: Rule, delta: number): void => update({ rule, delta, absolute: false });

/** A total as its change from no rule, or as money where there is nothing to take a percentage of. */
function totalScale({ scenario, setup }: RuleComparison, total: "profit" | "welfare"): Scale {
  const before = setup.unconstrained[total];
  return before > 0
    ? { of: (figures) => change(figures[total], before), axis: (values) => changeAxis("Against no rule", values) }
    : {
        of: (figures) => figures[total],
        axis: (values) => axisOver(`${scenario.currency ?? "Money"}, in total`, values),
      };
}

interface Scale {
  of(figures: Figures): number;
  axis(values: number[]): Axis;
}

/** A line is drawn in order of x, so points that double back on another rule's gap are left unjoined. */
function movesOneWay(points: CurvePoint[], measure: Measure): boolean {
  const steps = points.slice(1).map(({ distances }, at) => distances[measure] - points[at].distances[measure]);
  return steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
}

export function Frontier({ comparison, curves = {}, stale, rule: chosen }: Props & { rule: Rule }): ReactNode {
  const [picked, pick] = useState<Measure>();
  const [first] = useState(measureOf(chosen));
  const measure = picked ?? first;
  const { gap, gapName, total } = amountsOf(comparison.scenario);
  const [earnings, name, rules] = [totalName("profit", comparison.setup.cost), gapName(measure), rulesOf(comparison)];
  const all = rules.flatMap((rule) => (curves[rule] ?? []).map((point) => ({ rule, ...point })));
  const now = comparison.results[chosen];
  const shown = [comparison.setup.unconstrained, ...(now ? [now] : []), ...all];
  const scale = totalScale(comparison, "profit");
  const inPoints = gap(measure, 0).endsWith("points");
  const x = axisOver(
    inPoints ? `${name}, in points` : name,
    shown.map(({ distances }) => distances[measure]),
    { zero: true, count: 5 },
  );
  return (
    <Figure
      title={`The frontier: ${earnings.toLowerCase()} against the gap left`}
      term="the frontier"
      className="frontier"
      note="The same δ means different things under different rules. The ring marks the one in force."
      hint="Click a point to adopt its rule and δ."
      legend={legendOf(rules)}
      stale={stale}
      tools={
        <div className="row">
          <Select<Measure>
            label="Across"
            value={measure}
            options={MEASURES.map((each) => [each, gapName(each)])}
            onChange={pick}
          />
        </div>
      }
      table={() => ({
        columns: ["Rule", "δ", name, earnings],
        rows: all.map(({ rule, delta, distances, profit }) => [
          RULE_TITLES[rule],
          delta,
          { value: distances[measure], text: gap(measure, distances[measure]) },
          { value: profit, text: total(profit) },
        ]),
      })}
    >
      <LinePlot
        label={`Chart of ${earnings} against the gap that each rule leaves`}
        x={inPoints ? { ...x, format: (value) => brief(tidy(value * 100)) } : x}
        y={scale.axis(shown.map(scale.of))}
        series={rules
          .filter((rule) => !traitsOf(rule).onePricePerGroup && movesOneWay(curves[rule] ?? [], measure))
          .map((rule) => ({
            label: RULE_TITLES[rule],
            ...RULE_LOOKS[rule],
            points: (curves[rule] ?? []).map((point) => [point.distances[measure], scale.of(point)]),
          }))}
        markers={[
          ...(now
            ? [
                {
                  ...RULE_LOOKS[chosen],
                  variant: 0,
                  x: now.distances[measure],
                  y: scale.of(now),
                  size: 9,
                  hollow: true,
                },
              ]
            : []),
          ...all.toReversed().map((point) => ({
            ...RULE_LOOKS[point.rule],
            x: point.distances[measure],
            y: scale.of(point),
            size: 3.5,
            title: `${RULE_TITLES[point.rule]} at δ = ${brief(point.delta)}: ${total(point.profit)}`,
            onClick: () => adoptRule(point.rule, point.delta),
          })),
        ]}
      />
    </Figure>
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
    const points = rules.flatMap((rule) =>
      (curves[rule] ?? []).map((point) => ({ rule, delta: point.delta, value: of(point) })),
    );
    const y = axis([...markers.map((marker) => marker.y), ...points.map(({ value }) => value)]);
    return (
      <Figure
        title={`${title} under each rule`}
        legend={legendOf(rules)}
        legendElsewhere
        stale={stale}
        table={() => ({
          columns: ["Rule", "δ", title],
          rows: points.map(({ rule, delta, value }) => [
            RULE_TITLES[rule],
            delta,
            { value, text: (y.exact ?? brief)(value) },
          ]),
        })}
      >
        <LinePlot
          label={`Line chart of ${title} against δ under each rule`}
          x={deltaAxis(1, false)}
          y={y}
          series={rules.map((rule) => ({
            label: RULE_TITLES[rule],
            ...RULE_LOOKS[rule],
            style: traitsOf(rule).onePricePerGroup ? "step" : undefined,
            points: (curves[rule] ?? []).map((point) => [point.delta, of(point)]),
          }))}
          markers={markers}
          at={Math.min(1, comparison.delta)}
          onPick={(picked) => update({ delta: tidy(Math.round(picked * 100) / 100), absolute: false })}
        />
      </Figure>
    );
  };
  return (
    <>
      <Legend items={legendOf(rules)} />
      <div className="columns thirds">
        {chart(totalName("profit", comparison.setup.cost), totalScale(comparison, "profit"))}
        {chart("Welfare", totalScale(comparison, "welfare"))}
        {chart("Gini index", {
          of: ({ gini }) => gini,
          axis: (values) => axisOver("Index (0 is even)", values, { zero: true }),
        })}
      </div>
    </>
  );
});

export function Budget({
  scenario,
  rule: chosen,
  stale,
}: {
  scenario: Scenario;
  rule: Rule;
  stale: boolean;
}): ReactNode {
  const [percentage, setPercentage] = useState(1);
  const { value, current, complete } = useQuery("budgetSearch", { scenario, budget: percentage / 100 });
  const { earnings, gap, gapName } = amountsOf(value?.scenario ?? scenario);
  const rules = RULES.filter((rule) => value?.fairest[rule] !== undefined);
  const measure = measureOf(chosen);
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
        <div className="stack" data-stale={stale || !current || undefined}>
          <p className="answer">{describeBudget(value, chosen, complete)}</p>
          <TableView
            label="The fairest policy under each rule"
            marked={rules.indexOf(chosen)}
            columns={["Rule", "Smallest δ", "Cost", gapName(measure)]}
            rows={rules.map((rule): TableCell[] => {
              const found = value.fairest[rule];
              if (!found) return [RULE_TITLES[rule], "over budget", "", ""];
              const [loss, left] = [lossUnder(value, found), found.distances[measure]];
              return [
                RULE_TITLES[rule],
                found.delta,
                { value: loss, text: percent(loss) },
                { value: left, text: gap(measure, left) },
              ];
            })}
            action={(row) => {
              const found = value.fairest[rules[row]];
              return (
                found && (
                  <button
                    aria-label={`Adopt ${RULE_TITLES[rules[row]]}`}
                    disabled={stale || !current}
                    onClick={() => adoptRule(rules[row], found.delta)}
                  >
                    Adopt
                  </button>
                )
              );
            }}
          />
        </div>
      )}
    </section>
  );
}
