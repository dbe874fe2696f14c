import { type ReactNode, useState } from "react";
import { type RuleComparison, studiesAreSlow } from "../../engine/compare/compare.ts";
import {
  comparisonNotes,
  describeAlike,
  describeCheapest,
  describeConflict,
  slowStudyNotice,
} from "../../engine/compare/text.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Stale } from "../charts/Figure.tsx";
import { Notice } from "../controls/Notice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { openExample } from "../shell/openExample.ts";
import { useQuery } from "../store/queries.ts";
import { sameButDelta, useScenario, useShown } from "../store/state.ts";
import { Budget } from "./Budget.tsx";
import { Frontier, RuleCharts } from "./RuleCharts.tsx";
import { RuleHistograms } from "./RuleHistograms.tsx";
import { RulesTable } from "./RulesTable.tsx";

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
        {slowStudyNotice(input)}
      </Notice>
    );
  const behind = !sameButDelta(input, overAllRules(scenario));
  const shared = { comparison, curves: curves.current ? curves.value : undefined, stale: behind };
  return (
    <>
      <RuleCharts {...shared} />
      <div className="columns halves snug">
        <Frontier {...shared} rule={scenario.rule} />
        <Budget scenario={input} rule={scenario.rule} stale={behind} />
      </div>
    </>
  );
}

function Alike({ comparison }: { comparison: RuleComparison }): ReactNode {
  const alike = describeAlike(comparison);
  const offersExample = useShown("data") && comparison.scenario.source.kind !== "file";
  return (
    alike && (
      <p className="fine">
        {alike}{" "}
        {offersExample && (
          <button className="link" onClick={() => openExample("rides")}>
            See them differ in the taxi example
          </button>
        )}
      </p>
    )
  );
}

export function Rules(): ReactNode {
  const scenario = useScenario();
  const { value, current, failure } = useQuery("compare", scenario.absolute ? scenario : { ...scenario, rule: "tvd" });
  const refusedHereOnly = !useQuery("snapshot", scenario).failure && failure?.status === "refused";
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
            <Alike comparison={value} />
            <p className="fine">{comparisonNotes(value).join(" ")}</p>
          </section>
          <RuleHistograms comparison={value} />
          <Studies comparison={value} scenario={scenario} />
        </>
      )}
    </Stale>
  );
}
