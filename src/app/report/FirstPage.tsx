import type { ReactNode } from "react";
import { failures } from "../../engine/checks/check.ts";
import { otherWarnings, passedLine } from "../../engine/checks/text.ts";
import type { Decision } from "../../engine/decide/document.ts";
import { assumptionsOf, describeProposal } from "../../engine/decide/report.ts";
import { TableView } from "../charts/DataTable.tsx";
import { FindingRows } from "../checks/CheckList.tsx";
import { sourceName } from "../customers/names.ts";
import { KeyFigures } from "../decide/KeyFigures.tsx";
import { PayersChart } from "../decide/PayersChart.tsx";
import type { Byline } from "./Byline.tsx";

/** All that a manager signs: the recommendation, what the prices earn, whom they affect, the checks, and what is assumed. */
export function FirstPage({ title, author, decision }: Byline & { decision: Decision }): ReactNode {
  const { scenario, setup, recommendation, chosen, figures, notes, payers, checks, groupsTable, signable } = decision;
  const { sentence, cautions, changes } = recommendation;
  const date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  const doubts = [...failures(checks), ...otherWarnings(setup.warnings).doubts];
  return (
    <section className="first-page">
      <h1>{title}</h1>
      <p className="fine">{[author, date, sourceName(scenario.source)].filter(Boolean).join(" · ")}</p>
      <p className="lead">{sentence.slice(0, sentence.length - cautions.length)}</p>
      <p>{cautions}</p>
      {changes && (
        <p className="not-these">
          The rest of this report is about other prices: those that were chosen when it was made. For a report of the
          recommended ones, press the button beside the recommendation in Decide, and download it again.
        </p>
      )}
      <h2>{chosen}</h2>
      <p>{describeProposal(decision)}</p>
      <KeyFigures figures={figures} />
      <p className="fine">{notes.join(" ")}</p>
      <PayersChart payers={payers} />
      <TableView {...groupsTable} />
      {checks.length + doubts.length > 0 && <h2>Checks</h2>}
      <FindingRows label="Checks" found={doubts} />
      {checks.length > failures(checks).length && <p>{passedLine(checks)}.</p>}
      <h2>What is assumed</h2>
      <ul className="assumed">
        {assumptionsOf(decision).map(({ head, text }) => (
          <li key={head}>
            <b>{head}</b> {text}
          </li>
        ))}
      </ul>
      {signable && (
        <p className="signature fine">
          <span>Decision</span>
          <span>Signed</span>
          <span>Date</span>
        </p>
      )}
    </section>
  );
}
