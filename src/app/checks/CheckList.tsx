import type { ReactNode } from "react";
import type { Check, Snapshot, Warning } from "../../engine/forPage.ts";
import { otherWarnings } from "../../engine/wording/forPage.ts";
import { plural } from "../../support/format.ts";
import { askForRanges } from "../certainty/useStudy.ts";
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
      {children && <div className="remedies">{children}</div>}
    </li>
  );
}

export const checkTitle = ({ status, title }: Check): string => (status === "unknown" ? title : `${title}.`);

const isGain = ({ code }: Check): boolean => code === "gain-in-noise";

const buttonsFor = (warning: Warning | undefined): ReactNode =>
  warning?.remedy &&
  [warning.remedy, warning.otherRemedy].map(
    (remedy) =>
      remedy && (
        <button key={remedy.label} onClick={() => update(remedy.changes)}>
          {remedy.label}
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
        {editable && buttonsFor(warning)}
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
            text={
              isGain(check) && ranges === "on their way"
                ? "Resampling the customers…"
                : (check.warning?.message ?? check.finding)
            }
          >
            {isGain(check) && ranges === "unasked" ? (
              <button onClick={() => askForRanges(snapshot.scenario)}>Work out the ranges</button>
            ) : (
              editable && buttonsFor(check.warning)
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
