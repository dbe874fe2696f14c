import { greatest, max, range } from "d3-array";
import { memo, type ReactElement, type ReactNode, useState } from "react";
import { amountsOf, changeText, unitsOf } from "../../engine/amounts.ts";
import { type RuleComparison, studiesAreSlow } from "../../engine/compare/compare.ts";
import {
  comparisonNotes,
  describeAlike,
  describeCheapest,
  describeConflict,
  outOfReach,
  widens,
} from "../../engine/compare/text.ts";
import { type Measure, type Measured, measureOf, MEASURES } from "../../engine/result.ts";
import { type Rule, RULE_TITLES, RULES, ruleTitle } from "../../model/distance.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief } from "../../support/format.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Figure, Stale } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER } from "../charts/Histogram.tsx";
import { groupLook } from "../charts/look.ts";
import { optionsOf, Segmented } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { setLabel, totalName, TOTALS } from "../explore/measures.ts";
import { PriceList } from "../priceList/PriceList.tsx";
import { openExample } from "../shell/openExample.ts";
import { useQuery } from "../store/queries.ts";
import { goTo, sameButDelta, useScenario, useShown, useStore } from "../store/state.ts";
import "./compare.css";
import { Budget, Frontier, RuleCharts } from "./RuleCharts.tsx";

const withNote = (text: string, note?: string): ReactElement => (
  <span>
    {text} {note && <small>{note}</small>}
  </span>
);

/** What each rule earns, and what it leaves of every kind of gap. */
function RulesTable({ comparison, chosen }: { comparison: RuleComparison; chosen: Rule }): ReactNode {
  const { scenario, setup, results, refusals } = comparison;
  const free = setup.unconstrained;
  const { total: inTotal, gap, gapName } = amountsOf(scenario);
  /** A gap, over a bar on the scale that its column shares. */
  const gapCell = ({ distances }: Measured, measure: Measure, rule?: Rule): ReactElement => {
    const wider = rule && widens(setup, results[rule]!, measure);
    const widest = max([free, ...Object.values(results)], (each) => each.distances[measure])!;
    return (
      <span
        className={rule && measureOf(rule) === measure ? "meter own" : "meter"}
        data-wider={wider || undefined}
        style={{ "--share": `${(100 * distances[measure]) / (widest || 1)}%` } as React.CSSProperties}
      >
        {wider && <em>wider </em>}
        {gap(measure, distances[measure])}
      </span>
    );
  };
  const rowOf = (rule: Rule): ReactElement[] => {
    const result = results[rule];
    if (!result) return [withNote(ruleTitle(rule), refusals[rule] ?? "Solving…")];
    return [
      withNote(ruleTitle(rule), outOfReach(result)),
      ...TOTALS.map((total) => withNote(changeText(result[total], free[total], inTotal), inTotal(result[total]))),
      ...MEASURES.map((measure) => gapCell(result, measure, rule)),
    ];
  };
  const totals = TOTALS.map((total) => totalName(total, setup.cost, kindOf(scenario.demand).ownPrices));
  const noRule = [
    "No rule",
    ...TOTALS.map((each) => inTotal(free[each])),
    ...MEASURES.map((each) => gapCell(free, each)),
  ];
  return (
    <div className="rules-compared">
      <TableView
        label="Rules compared"
        stacks
        marked={RULES.indexOf(chosen)}
        columns={["Rule", ...totals, ...MEASURES.map(gapName)]}
        rows={[...RULES.map(rowOf), noRule]}
      />
    </div>
  );
}

/** The mixes of prices that each rule gives. Where many sets are compared, only the two furthest apart are drawn. */
const RuleHistograms = memo(function RuleHistograms({ comparison }: { comparison: RuleComparison }): ReactNode {
  const { scenario, setup, results, delta } = comparison;
  const { prices, unconstrained, compared } = setup;
  const units = unitsOf(scenario);
  const policies = [
    { name: "No rule", outcome: unconstrained },
    ...RULES.flatMap((rule) => (results[rule] ? [{ name: RULE_TITLES[rule], outcome: results[rule] }] : [])),
  ];
  const labels = compared.map(setLabel);
  const all = compared.length <= MOST_TOGETHER && compared[0].within === undefined;
  const drawn = all
    ? range(compared.length)
    : (greatest(results.tvd?.pairs ?? [], ({ reference }) => reference)?.sets ?? [0, 1]);
  const colours = drawn.map((at) => compared[at].group ?? at % 16);
  // One price takes all of a group, which would flatten every other panel.
  const peak = max(
    policies.filter(({ outcome }) => outcome !== results.single),
    ({ outcome }) => max(drawn, (at) => max(outcome.compared[at].shares)),
  );
  const which = all ? "" : ` Of the ${compared.length} sets compared, these two are furthest apart with no rule.`;
  const but = results.single ? ` but “${RULE_TITLES.single}”, which runs to 100%` : "";
  return (
    <Figure
      title={`Prices offered under each rule, at δ = ${brief(delta)}`}
      term="the rules"
      note={`Each bar is the share of a group at a price.${which} All panels share one scale${but}.`}
      legend={drawn.map((at, place) => ({ label: labels[at], mark: "bar", ...groupLook(colours[place]) }))}
      table={() => ({
        columns: ["Rule", "Group", ...prices.map((price) => `Share at ${units.listed(price)}`)],
        rows: policies.flatMap(({ name, outcome }) =>
          outcome.compared.map(({ shares }, at) => [name, labels[at], ...shares]),
        ),
      })}
    >
      <div className="columns rule-panels">
        {policies.map(({ name, outcome }) => (
          <Histogram
            key={name}
            heading={name}
            prices={prices}
            units={units}
            labels={drawn.map((at) => labels[at])}
            colours={colours}
            shares={drawn.map((at) => outcome.compared[at].shares)}
            peak={peak}
          />
        ))}
      </div>
    </Figure>
  );
});

/** The input for studies over every rule and δ, which the rule and δ in force must not disturb. */
const overAllRules = (scenario: Scenario): Scenario => ({ ...scenario, rule: "tvd", delta: 0, absolute: false });

/** They follow the settings of the comparison on screen, so they never start before it is known how slow they will be. */
function Studies({ comparison, scenario }: { comparison: RuleComparison; scenario: Scenario }): ReactNode {
  const input = overAllRules(comparison.scenario);
  const [allowed, allow] = useState<Scenario>();
  const waiting = studiesAreSlow(input, comparison.setup) && !sameButDelta(allowed, input);
  const curves = useQuery("ruleCurves", waiting ? undefined : input);
  if (waiting)
    return (
      <Notice tone="note" action={{ label: "Draw the curves", run: () => allow(input) }}>
        Curves and a budget for every rule take about 150 solves, and with these settings each takes a while.
      </Notice>
    );
  const behind = !sameButDelta(input, overAllRules(scenario));
  const shared = { comparison, curves: curves.current ? curves.value : undefined, stale: behind };
  return (
    <>
      <RuleCharts {...shared} />
      <div className="columns halves snug">
        <Frontier {...shared} chosen={scenario.rule} />
        <Budget scenario={input} chosen={scenario.rule} stale={behind} />
      </div>
    </>
  );
}

function Rules(): ReactNode {
  const scenario = useScenario();
  const { value, current, failure } = useQuery("compare", scenario.absolute ? scenario : { ...scenario, rule: "tvd" });
  const refusedHereOnly = !useQuery("snapshot", scenario).failure && failure?.status === "refused";
  const alike = value && describeAlike(value);
  const offersExample = useShown("data") && value?.scenario.source.kind !== "file";
  return (
    <Stale value={!current}>
      {refusedHereOnly && <Notice tone="error">{failure.message}</Notice>}
      {value && (
        <>
          <section className="card stack tight" data-stale={!current || undefined}>
            <h2 className="card-title">
              What each rule earns, and the gaps that it leaves
              <GlossaryTerm name="the rules" />
            </h2>
            <p className="answer">
              {describeCheapest(value)} {describeConflict(value, scenario.rule)}
            </p>
            <RulesTable comparison={value} chosen={scenario.rule} />
            {alike && (
              <p className="fine">
                {alike}{" "}
                {offersExample && (
                  <button className="link" onClick={() => openExample("rides")}>
                    See them differ in the taxi example
                  </button>
                )}
              </p>
            )}
            <p className="fine">{comparisonNotes(value).join(" ")}</p>
          </section>
          <RuleHistograms comparison={value} />
          <Studies comparison={value} scenario={scenario} />
        </>
      )}
    </Stale>
  );
}

const STUDIES = { compare: "Which rule?", "price-list": "How many prices?" };

/** Two studies, of which only the one in sight is computed. */
export default function Compare(): ReactNode {
  const study = useStore(({ page }) => (page === "prices" ? "price-list" : "compare"));
  return (
    <>
      {useShown("views") && (
        <div className="studies">
          <Segmented
            label="What to compare"
            value={study}
            options={optionsOf(STUDIES)}
            onChange={(name) => goTo(name)}
          />
        </div>
      )}
      {study === "compare" ? <Rules /> : <PriceList />}
    </>
  );
}
