import type { ReactNode } from "react";
import type { Check } from "../../engine/checks/check.ts";
import { checksTally, otherWarnings } from "../../engine/checks/text.ts";
import { openedGap, thinMargin, whoPaysMore } from "../../engine/decide/againstToday.ts";
import { keyFigures } from "../../engine/decide/keyFigures.ts";
import type { Options } from "../../engine/decide/options.ts";
import { verdictOf } from "../../engine/decide/optionsText.ts";
import type { PriceChanges } from "../../engine/decide/priceChanges.ts";
import { recommendationOf } from "../../engine/decide/recommendation.ts";
import { assumptionsOf, describeProposal } from "../../engine/decide/report.ts";
import { headlineOf } from "../../engine/explore/summary.ts";
import type { Certainty } from "../certainty/certaintyOf.ts";
import { CheckRow, checkTitle } from "../checks/CheckList.tsx";
import { sourceName } from "../customers/names.ts";
import { Findings } from "../decide/Findings.tsx";
import { GroupsTable } from "../decide/GroupsTable.tsx";
import { GuardrailCosts } from "../decide/GuardrailCosts.tsx";
import type { Byline } from "./Byline.tsx";

export interface FirstPageContent extends Byline {
  options: Options;
  changes: PriceChanges[] | null;
  checks: Check[];
  sure: Certainty;
}

/** All that a manager signs: the recommendation, the checks, what it costs, whom it affects, and what is assumed. */
export function FirstPage({ title, author, options, changes, checks, sure }: FirstPageContent): ReactNode {
  const { scenario, setup, result } = options;
  const { reach } = headlineOf(scenario, setup, result);
  const { doubts } = otherWarnings(setup.warnings);
  const date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  return (
    <section className="first-page">
      <h1>{title}</h1>
      <p className="fine">{[author, date, sourceName(scenario.source)].filter(Boolean).join(" · ")}</p>
      <p className="lead">
        {recommendationOf(options, checks, typeof sure.replay === "object" ? sure.replay : undefined)}
      </p>
      <p>
        <b>The prices studied.</b> {[describeProposal(options), reach].filter(Boolean).join(" ")}
      </p>
      <Findings
        findings={keyFigures(options, {
          changes,
          checks,
          intervals: typeof sure.intervals === "string" ? undefined : sure.intervals,
        })}
      />
      {checks.length + doubts.length > 0 && (
        <>
          <h2>{checks.length > 0 ? checksTally(checks) : "Warnings"}</h2>
          <ul className="checks">
            {checks.map((check) => (
              <CheckRow key={check.code} status={check.status} title={checkTitle(check)} text={check.finding} />
            ))}
            {doubts.map(({ finding }) => (
              <CheckRow key={finding} status="warning" text={finding} />
            ))}
          </ul>
        </>
      )}
      <h2>What it earns, and whom it affects</h2>
      <p>{[verdictOf(options, checks), thinMargin(options)].filter(Boolean).join(" ")}</p>
      <GuardrailCosts options={options} />
      <p>
        {[changes && !setup.baselines.tried && whoPaysMore(options, changes), openedGap(options)?.finding]
          .filter(Boolean)
          .join(" ")}
      </p>
      <GroupsTable options={options} changes={changes} />
      <h2>What is assumed</h2>
      <ul className="assumed">
        {assumptionsOf(options).map(({ head, text }) => (
          <li key={head}>
            <b>{head}</b> {text}
          </li>
        ))}
      </ul>
      <p className="signature fine">
        <span>Decision</span>
        <span>Signed</span>
        <span>Date</span>
      </p>
    </section>
  );
}
