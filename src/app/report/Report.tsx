import { sum } from "d3-array";
import type { ReactNode } from "react";
import { amountsOf, capitalised, rivalNames } from "../../engine/amounts.ts";
import type { Audit } from "../../engine/audit/audit.ts";
import { describeFit, surplusNotice } from "../../engine/certainty/fitText.ts";
import { otherWarnings } from "../../engine/checks/text.ts";
import type { Decision } from "../../engine/decide/document.ts";
import type { Options } from "../../engine/decide/options.ts";
import { describeRateTable, tableFigures } from "../../engine/decide/rateTable.ts";
import { GLOSSARY } from "../../engine/decide/report.ts";
import { describeSettings } from "../../engine/decide/settings.ts";
import type { LikeForLike } from "../../engine/explain/likeForLike.ts";
import { twinsVerdict } from "../../engine/explain/text.ts";
import type { CurvePoint } from "../../engine/explore/deltaCurve.ts";
import { solverEvidence, tieNotice } from "../../engine/explore/evidence.ts";
import { summarise } from "../../engine/explore/summary.ts";
import type { SolvedRounding } from "../../engine/exports/rounding.ts";
import { describeRounding } from "../../engine/exports/roundingText.ts";
import { describeMapping } from "../../engine/inspect/text.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { printScenario } from "../../scenario/load.ts";
import { fixed, plural } from "../../support/format.ts";
import { AuditSummary } from "../audit/AuditReport.tsx";
import { FitChart, FitFindings, termsTable } from "../audit/FitPanel.tsx";
import type { Certainty } from "../certainty/certaintyOf.ts";
import { SureReport } from "../certainty/SureReport.tsx";
import { type DataTable, TableView } from "../charts/DataTable.tsx";
import { sharesTable } from "../charts/Histogram.tsx";
import { FindingRows } from "../checks/CheckList.tsx";
import { leftOutTable } from "../customers/LeftOutRows.tsx";
import { sourceName } from "../customers/names.ts";
import { KeyFigures } from "../decide/KeyFigures.tsx";
import { OptionsChart } from "../decide/OptionsChart.tsx";
import { RateTableGrid } from "../decide/RateTable.tsx";
import { pairsTable } from "../explain/BindingPairs.tsx";
import { ExploreCharts } from "../explore/ExploreCharts.tsx";
import { Gains } from "../explore/Gains.tsx";
import { totalName, TOTALS } from "../explore/measures.ts";
import { Offered } from "../explore/Offered.tsx";
import type { Byline } from "./Byline.tsx";
import { FirstPage } from "./FirstPage.tsx";

export interface ReportContent extends Byline {
  decision: Decision;
  sure: Certainty;
  /** Absent for a table with no lotteries, where each point would be an integer program. */
  curve?: CurvePoint[];
  twins: LikeForLike | null;
  rounding: SolvedRounding | null;
  /** Where the file has past prices: their audit, or why it was refused. */
  audit?: Audit | string;
}

function totalsTable(options: Options): DataTable {
  const { scenario, setup, result } = options;
  const { total } = amountsOf(scenario);
  const { today } = setup.baselines;
  const outcomes = [...(today ? [today] : []), setup.unconstrained, result];
  const names = [...(setup.cost > 0 ? (["revenue"] as const) : []), ...TOTALS];
  return {
    columns: [
      "Total",
      ...(today ? [capitalised(rivalNames(scenario, setup.baselines.tried).then)] : []),
      "With no rule",
      "With the rule",
    ],
    rows: [
      ...names.map((name) => [
        name === "revenue" ? "Revenue" : totalName(name, setup.cost, kindOf(scenario.demand).ownPrices),
        ...outcomes.map((outcome) => ({ value: outcome[name], text: total(outcome[name]) })),
      ]),
      ["Gini index", ...outcomes.map(({ gini }) => ({ value: gini, text: fixed(gini, 2) }))],
    ],
  };
}

function Method({ options }: { options: Options }): ReactNode {
  const { scenario, setup, result } = options;
  const { groups, fit, leftOut, warnings } = setup;
  const rows = sum(groups, ({ size }) => size);
  return (
    <>
      <h2>Data and settings</h2>
      <p>
        {sourceName(scenario.source)}: {plural(rows, "row")} used. {describeMapping(scenario)}
      </p>
      <div className="settings-in-force">
        <TableView label="Settings" columns={["Setting", "In force"]} rows={describeSettings(options)} />
      </div>
      {otherWarnings(warnings).notes.map((note, at) => (
        <p key={at} className="fine">
          {note.finding}
        </p>
      ))}
      {leftOut.length > 0 && <TableView label="Rows left out" {...leftOutTable(leftOut)} />}
      {fit && (
        <>
          <h2>The fit</h2>
          <FitFindings fit={fit} />
          <p>{describeFit(fit)}</p>
          <FitChart fit={fit} groups={groups} />
          <TableView label="Fitted terms" {...termsTable(fit)} />
        </>
      )}
      <p className="fine">
        {solverEvidence(scenario, result)} {tieNotice(result)} Made with Fair Pricing Explorer, after Chen, Xu, Zhao and
        Zhou, “Personalized Pricing with Group Fairness Constraint”, FAccT 2023.
      </p>
      <details>
        <summary>The scenario, to reproduce these figures</summary>
        <pre>{printScenario(scenario)}</pre>
      </details>
    </>
  );
}

export function Report({ curve, twins, audit, rounding, sure, ...first }: ReportContent): ReactNode {
  const { decision: options } = first;
  const { scenario, setup, result } = options;
  const shares = sharesTable({
    prices: setup.prices,
    labels: setup.groups.map(({ label }) => label),
    shares: result.groups.map((group) => group.shares),
    units: amountsOf(scenario),
  });
  return (
    <>
      <FirstPage {...first} />
      <h2>What each option earns</h2>
      <OptionsChart decision={options} />
      <TableView {...options.optionsTable} marked={options.alternatives.findIndex(({ chosen }) => chosen)} />
      <p className="fine">{options.optionNotes.join(" ")}</p>
      {setup.rateTable && !scenario.charge && (
        <>
          <h2>The rate table</h2>
          <p>{describeRateTable(options)}</p>
          <RateTableGrid options={options} />
          <KeyFigures figures={tableFigures(options)} />
        </>
      )}
      {rounding && rounding.moved + rounding.unpriced > 0 && (
        <>
          <h2>What rounding changes</h2>
          <p>{describeRounding(rounding, amountsOf(scenario))}</p>
        </>
      )}
      {options.checks.length > 0 && <h2>Every check</h2>}
      <FindingRows label="Every check" found={options.checks} />
      {audit !== undefined && (
        <>
          <h2>Were the groups charged alike until now?</h2>
          {typeof audit === "string" ? (
            <p>The past prices could not be audited. {audit}</p>
          ) : (
            <AuditSummary audit={audit} />
          )}
        </>
      )}
      <h2>What the rule costs, and who gains</h2>
      <p className="fine">
        The rest of this report is about the prices that were solved,{" "}
        {scenario.charge ? "which are not those on page one" : "before any draw or rounding"}.
      </p>
      <p>{summarise(scenario, { ...setup, checks: options.checks }, result, sure.sureness)}</p>
      {curve ? (
        <ExploreCharts snapshot={options} curve={curve} band={sure.band} />
      ) : (
        <>
          <Offered snapshot={options} curve={[]} />
          <Gains snapshot={options} />
        </>
      )}
      <TableView label="Totals" {...totalsTable(options)} />
      <p className="fine">
        {GLOSSARY} {surplusNotice(result)}
      </p>
      <SureReport sure={sure} />
      {twins && (
        <>
          <h2>Like for like</h2>
          <p>{twinsVerdict(twins, scenario)}</p>
        </>
      )}
      <h2>The limits, and each group's share at each price</h2>
      <TableView label="Limits" {...pairsTable(options)} />
      <TableView label="Shares" {...shares} />
      <Method options={options} />
    </>
  );
}
