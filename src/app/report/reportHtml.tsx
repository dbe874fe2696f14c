import { sum } from "d3-array";
import type { ReactElement } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import { auditSections } from "../../engine/audit/tables.ts";
import { intervalsRefusal } from "../../engine/certainty/available.ts";
import { describeSearch } from "../../engine/certainty/fitText.ts";
import { surenessOf } from "../../engine/certainty/text.ts";
import { failures } from "../../engine/checks/check.ts";
import { otherWarnings, passedLine } from "../../engine/checks/text.ts";
import type { Decision } from "../../engine/decide/document.ts";
import { OF_SOLVED_PRICES, rangesParts, replayParts, resultParts, termsParts } from "../../engine/decide/evidence.ts";
import { describeRateTable, tableFigures } from "../../engine/decide/rateTable.ts";
import { assumptionsOf, describeProposal, describeSettings } from "../../engine/decide/report.ts";
import { paragraph, type Part } from "../../engine/document.ts";
import { twinsVerdict } from "../../engine/explain/text.ts";
import { solverEvidence, tieNotice } from "../../engine/explore/evidence.ts";
import { summarise } from "../../engine/explore/summary.ts";
import { describeRounding } from "../../engine/exports/roundingText.ts";
import { describeMapping } from "../../engine/inspect/text.ts";
import { hasWholePrices } from "../../engine/pricing/guardrails.ts";
import type { AnswerOf, InputOf, QueryName } from "../../engine/queries.ts";
import { printScenario } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { plural } from "../../support/format.ts";
import { AuditChart } from "../audit/AuditSection.tsx";
import { auditInput } from "../audit/auditInput.ts";
import { FitChart } from "../audit/FitPanel.tsx";
import { studyInput } from "../certainty/useStudy.ts";
import { TableView } from "../charts/DataTable.tsx";
import { FindingRows } from "../checks/CheckList.tsx";
import { leftOutTable } from "../customers/LeftOutRows.tsx";
import { sourceName } from "../customers/names.ts";
import { OptionsChart } from "../decide/OptionsChart.tsx";
import { KeyFigures, Parts } from "../decide/Parts.tsx";
import { PayersChart } from "../decide/PayersChart.tsx";
import { RateTableGrid } from "../decide/RateTable.tsx";
import { ExploreCharts } from "../explore/ExploreCharts.tsx";
import { Gains } from "../explore/Gains.tsx";
import { Offered } from "../explore/Offered.tsx";
import { answerTo } from "../share/answers.ts";
import { askOnce, failureOf } from "../store/queries.ts";
import { type Byline, DEFAULT_TITLE } from "./Byline.tsx";
import { pageHtml } from "./pageHtml.ts";

type Content = (Part | ReactElement)[];

/** A section with nothing in it has no heading either. */
const section = (title: string, ...parts: Content): Content =>
  parts.some(Boolean) ? [<h2>{title}</h2>, ...parts] : [];

const today = (): string => new Date().toLocaleDateString("en-GB", { dateStyle: "long" });

const toReproduce = (scenario: Scenario): ReactElement => (
  <details>
    <summary>The scenario, to reproduce these figures</summary>
    <pre>{printScenario(scenario)}</pre>
  </details>
);

/** A study that is refused does not stop the report, which gives the reason in its place. One with no input is not run. */
async function studied<Name extends QueryName>(
  name: Name,
  input?: InputOf<Name>,
): Promise<{ found?: AnswerOf<Name>; reason?: string }> {
  if (!input) return {};
  const reply = await askOnce(name, input);
  if (reply.status === "done") return { found: reply.answer };
  if (reply.status === "refused") return { reason: reply.finding };
  throw new Error(reply.status === "interrupted" ? "Cancelled." : failureOf(reply).message);
}

/** All that a manager signs: the recommendation, what the prices earn, whom they affect, the checks, and what is assumed. */
function firstPage(decision: Decision): Content {
  const { setup, recommendation, checks } = decision;
  const doubts = [...failures(checks), ...otherWarnings(setup.warnings).doubts];
  return [
    { verdict: decision.advice },
    recommendation.cautions,
    recommendation.changes && (
      <p className="not-these">
        The rest of this report is about other prices: those that were chosen when it was made. For a report of the
        recommended ones, press the button beside the recommendation in Decide, and download it again.
      </p>
    ),
    ...section(decision.chosen, describeProposal(decision), <KeyFigures figures={decision.figures} />),
    { fine: decision.notes },
    <PayersChart payers={decision.payers} />,
    decision.groupsTable,
    ...section(
      "Checks",
      doubts.length > 0 && <FindingRows label="Checks" found={doubts} />,
      checks.length > failures(checks).length && `${passedLine(checks)}.`,
    ),
    ...section("What is assumed", assumptionsOf(decision)),
    decision.signable && (
      <p className="signature fine">
        <span>Decision</span>
        <span>Signed</span>
        <span>Date</span>
      </p>
    ),
  ];
}

/** The other options, the detail of the prices that are exported, and the audit of those before them. */
async function choices(decision: Decision): Promise<Content> {
  const { scenario, setup, checks, optionsTable, optionNotes } = decision;
  const rounding = await answerTo("rounding", scenario);
  const { found: audit, reason } = await studied("audit", auditInput(scenario));
  const gaps = audit ? auditSections(audit).filter(({ name }) => name === "prices" || name === "controlled") : [];
  const table = setup.rateTable && !scenario.charge;
  return [
    ...section("What each option earns", <OptionsChart decision={decision} />, optionsTable, { fine: optionNotes }),
    ...section(
      "The rate table",
      table && describeRateTable(decision),
      table && <RateTableGrid options={decision} />,
      table && <KeyFigures figures={tableFigures(decision)} />,
    ),
    ...section(
      "What rounding changes",
      rounding !== null && rounding.moved + rounding.unpriced > 0 && describeRounding(rounding, amountsOf(scenario)),
    ),
    ...section("Every check", checks.length > 0 && <FindingRows label="Every check" found={checks} />),
    ...section(
      "Were the groups charged alike until now?",
      reason && `The past prices could not be audited. ${reason}`,
      ...gaps.flatMap(({ parts }) => parts),
      audit && <AuditChart audit={audit} />,
    ),
  ];
}

const GLOSSARY =
  "Surplus is the most that customers are willing to pay, less what they do pay. " +
  "Welfare is the customers' surplus and the seller's profit together. " +
  "TVD is the share of one group whose price would have to change to match another group's mix of prices, and EMD also weighs how far those prices would move. " +
  "The Gini index is 0 when all groups get the same mix of prices, and can exceed 1.";

/** What the rule does to the solved prices, and how sure that is. */
async function ruleEffects(decision: Decision): Promise<Content> {
  const { scenario, setup, result, checks } = decision;
  const ranges = await studied("intervals", studyInput("intervals", decision));
  const band = await studied("band", studyInput("band", decision));
  const replay = await studied("replay", studyInput("replay", decision));
  const twins = await answerTo("likeForLike", scenario);
  // For a table with no lotteries, each point of a curve would be an integer program.
  const curve = setup.rateTable && hasWholePrices(scenario) ? undefined : await answerTo("curve", scenario);
  return [
    <h2>What the rule costs, and who gains</h2>,
    { fine: scenario.charge ? OF_SOLVED_PRICES : "The figures from here on are those before any draw or rounding." },
    summarise(
      scenario,
      { ...setup, checks },
      result,
      ranges.found && surenessOf(ranges.found, result, decision.ruleCost),
    ),
    ...(curve
      ? [<ExploreCharts snapshot={decision} curve={curve.points} band={band.found} />]
      : [<Offered snapshot={decision} curve={[]} />, <Gains snapshot={decision} />]),
    ...resultParts({ ...scenario, charge: undefined }, setup, result),
    { fine: GLOSSARY },
    <h2>How sure is this?</h2>,
    ...(ranges.found ? rangesParts(ranges.found) : [ranges.reason ?? intervalsRefusal(scenario)?.finding]),
    ...(replay.found ? replayParts(replay.found) : []),
    replay.reason && `The plan could not be tested on unseen customers. ${replay.reason}`,
    ...section("Like for like", twins !== null && twinsVerdict(twins, scenario)),
  ];
}

function method(decision: Decision): Content {
  const { scenario, setup, result } = decision;
  const { groups, fit, leftOut, warnings } = setup;
  const rows = sum(groups, ({ size }) => size);
  const credit =
    "Made with Fair Pricing Explorer, after Chen, Xu, Zhao and Zhou, “Personalized Pricing with Group Fairness Constraint”, FAccT 2023.";
  return [
    <h2>Data and settings</h2>,
    `${sourceName(scenario.source)}: ${plural(rows, "row")} used. ${describeMapping(scenario)}`,
    { label: "Settings", columns: ["Setting", "In force"], rows: describeSettings(decision) },
    ...otherWarnings(warnings).notes.map(({ finding }) => ({ fine: finding })),
    leftOut.length > 0 && <TableView label="Rows left out" {...leftOutTable(leftOut)} />,
    ...(fit ? section("The fit", describeSearch(fit), <FitChart fit={fit} groups={groups} />, ...termsParts(fit)) : []),
    { fine: paragraph(solverEvidence(scenario, result), tieNotice(result), credit) },
    toReproduce(scenario),
  ];
}

export async function reportHtml(scenario: Scenario, byline: Byline): Promise<string> {
  const title = byline.title?.trim() || scenario.story?.title || DEFAULT_TITLE;
  const about = [byline.author?.trim(), today(), sourceName(scenario.source)].filter(Boolean).join(" · ");
  const decision = await answerTo("decision", scenario);
  const first = (
    <section className="first-page">
      <Parts of={[<h1>{title}</h1>, { fine: about }, ...firstPage(decision)]} />
    </section>
  );
  const parts = [first, ...(await choices(decision)), ...(await ruleEffects(decision)), ...method(decision)];
  return pageHtml(title, <Parts of={parts} />);
}

export async function auditHtml(scenario: Scenario): Promise<string> {
  const input = auditInput(scenario)!;
  const audit = await answerTo("audit", input);
  const rows = sum(audit.groups, ({ size }) => size);
  const parts = [
    <h1>Audit of the prices charged</h1>,
    { fine: `An audit of ${sourceName(scenario.source)} · ${today()} · Fair Pricing Explorer` },
    ...auditSections(audit).flatMap(({ title, parts: own }, at) =>
      section(title, ...own, at === 0 && <AuditChart audit={audit} />),
    ),
    ...section("Warnings", audit.warnings.length > 0 && audit.warnings.map(({ message }) => message)),
    ...section("Data", `The audit uses ${plural(rows, "row")}. ${describeMapping(input)}`, toReproduce(scenario)),
  ];
  return pageHtml("Audit of prices charged", <Parts of={parts} />);
}
