import type { ReactNode } from "react";
import type { Check } from "../../engine/checks/check.ts";
import { otherWarnings } from "../../engine/checks/text.ts";
import type { Snapshot } from "../../engine/queries.ts";
import type { Warning } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { plural } from "../../support/format.ts";
import { askForRanges } from "../certainty/useStudy.ts";
import { Notice } from "../controls/Notice.tsx";
import { savePriceTest } from "../share/priceTest.ts";
import { useExport } from "../share/useExport.ts";
import { update } from "../store/state.ts";
import "./checks.css";
import { Mark, type Status } from "./Mark.tsx";
import type { KnownChecks } from "./useChecks.ts";

interface RowProps {
  status: Status;
  title?: string;
  text: string;
  children?: ReactNode;
}

export function CheckRow({ status, title, text, children }: RowProps): ReactNode {
  return (
    <li data-status={status}>
      <Mark status={status} />
      <p>
        {title && <b>{title}</b>} {text}
      </p>
      {children && (
        <div className="remedies" aria-live="polite">
          {children}
        </div>
      )}
    </li>
  );
}

export const checkTitle = ({ status, title }: Check): string => (status === "unknown" ? title : `${title}.`);

const isGain = ({ code }: Check): boolean => code === "gain-in-noise";

function PriceTestButton({ scenario }: { scenario: Scenario }): ReactNode {
  const { button, outcome } = useExport(scenario, () => savePriceTest(scenario));
  return (
    <>
      <button {...button}>Download a price test</button>
      {outcome && <Notice tone={outcome.tone}>{outcome.text}</Notice>}
    </>
  );
}

const buttonsFor = (warning: Warning | undefined, scenario: Scenario): ReactNode =>
  warning?.fixes.map(({ label, changes, priceTest }) =>
    priceTest ? (
      <PriceTestButton key={label} scenario={scenario} />
    ) : (
      <button key={label} onClick={() => update(changes)}>
        {label}
      </button>
    ),
  );

interface Props {
  snapshot: Snapshot;
  known: KnownChecks;
  editable: boolean;
}

/** All that limits a result, each with its remedy: the checks, the other warnings, and folded notes on the file. */
export function CheckList({ snapshot, known: { checks = [], stale, ranges }, editable }: Props): ReactNode {
  const { doubts, notes } = otherWarnings(snapshot.setup.warnings);
  const rows = (warnings: Warning[], status: Status): ReactNode =>
    warnings.map((warning) => (
      <CheckRow key={warning.message} status={status} text={warning.message}>
        {editable && buttonsFor(warning, snapshot.scenario)}
      </CheckRow>
    ));
  return (
    <>
      <ul className="checks" aria-label="Checks" data-stale={stale || undefined}>
        {checks.map((check) => (
          <CheckRow
            key={check.code}
            status={check.status}
            title={checkTitle(check)}
            text={isGain(check) && ranges === "on their way" ? "Resampling the customers…" : check.message}
          >
            {isGain(check) && ranges === "unasked" ? (
              <button onClick={() => askForRanges(snapshot.scenario)}>Work out the ranges</button>
            ) : (
              editable && buttonsFor(check, snapshot.scenario)
            )}
          </CheckRow>
        ))}
        {rows(doubts, "warning")}
      </ul>
      {notes.length > 0 && (
        <details className="fine">
          <summary>
            {plural(notes.length, "note")} on how the file was read
            {notes.some(({ code }) => code === "rows-left-out") && "; some rows are left out"}
          </summary>
          <ul className="checks">{rows(notes, "note")}</ul>
        </details>
      )}
    </>
  );
}
