import type { ReactNode } from "react";
import { type Check, failures, headOf } from "../../engine/checks/check.ts";
import { checksLine, otherWarnings, passedLine } from "../../engine/checks/text.ts";
import type { Snapshot } from "../../engine/queries.ts";
import type { Warning } from "../../prepare/warning.ts";
import { plural } from "../../support/format.ts";
import { ExportButton, savePriceTest } from "../share/Export.tsx";
import { useQuery } from "../store/queries.ts";
import { sameButDelta, update } from "../store/state.ts";
import "./checks.css";

type Status = Check["status"] | "warning" | "note";

const NOTE = "M8 4.6v.1M8 7.4v4";
const MARKS: Record<Status, [name: string, path: string]> = {
  passed: ["Passed", "M4.8 8.3l2.2 2.2 4.2-4.6"],
  failed: ["Failed", "M8 4.4v4.2M8 11.4v.1"],
  unknown: ["Not made", "M5.2 8h5.6"],
  warning: ["Warning", NOTE],
  note: ["Note", NOTE],
};

/** It is drawn inline, so that a saved report keeps it. */
function Mark({ status }: { status: Status }): ReactNode {
  const [name, path] = MARKS[status];
  return (
    <svg className="mark" data-status={status} viewBox="0 0 16 16" role="img" aria-label={name}>
      <circle cx="8" cy="8" r="7.2" />
      <path d={path} />
    </svg>
  );
}

export const PriceTestButton = ({ className }: { className?: string }): ReactNode => (
  <ExportButton className={className} make={savePriceTest}>
    Download a price test
  </ExportButton>
);

interface RowsProps {
  label: string;
  /** Checks, and warnings, which take `status`. */
  found: (Check | Warning)[];
  status?: Status;
  /** Whether fixes are offered. */
  editable?: boolean;
  /** Whether a price test is offered elsewhere on the page, and need not be again. */
  testOffered?: boolean;
}

/** Findings, each with its fixes as buttons. The remedy is spelt out only where no button says it. */
export function FindingRows({ label, found, status = "warning", editable, testOffered }: RowsProps): ReactNode {
  const row = (own: Check | Warning, at: number): ReactNode => {
    const check = "title" in own ? own : undefined;
    const fixes = own.fixes.filter(({ priceTest }) => editable && !(priceTest && testOffered));
    return (
      <li key={at} data-status={check?.status ?? status}>
        <Mark status={check?.status ?? status} />
        <p>
          {check && <b>{headOf(check)}</b>} {editable && own.fixes.length === 0 ? own.message : own.finding}
        </p>
        {fixes.length > 0 && (
          <div className="remedies" aria-live="polite">
            {fixes.map(({ label: name, changes, priceTest }) =>
              priceTest ? (
                <PriceTestButton key={name} />
              ) : (
                <button key={name} onClick={() => update(changes)}>
                  {name}
                </button>
              ),
            )}
          </div>
        )}
      </li>
    );
  };
  return (
    found.length > 0 && (
      <ul className="checks" aria-label={label}>
        {found.map(row)}
      </ul>
    )
  );
}

interface ListProps extends Pick<Snapshot, "setup">, Pick<RowsProps, "editable" | "testOffered"> {
  checks?: Check[];
}

/** The checks that failed and the other warnings. The other checks, and the notes on the file, are each one line. */
export function CheckList({ setup, checks = [], ...offers }: ListProps): ReactNode {
  const { doubts, notes } = otherWarnings(setup.warnings);
  const others = checks.filter(({ status }) => status !== "failed");
  return (
    <>
      <FindingRows label="Checks" found={[...failures(checks), ...doubts]} {...offers} />
      {others.length > 0 && (
        <details className="fine">
          <summary>{passedLine(checks)}</summary>
          <FindingRows label="Other checks" found={others} />
        </details>
      )}
      {notes.length > 0 && (
        <details className="fine">
          <summary>
            {plural(notes.length, "note")} on the data
            {notes.some(({ code }) => code === "rows-left-out") && "; some rows are left out"}
          </summary>
          <FindingRows label="Notes" found={notes} status="note" {...offers} />
        </details>
      )}
    </>
  );
}

/** The checks of the result on screen. While δ moves, those of the last δ stay. Simulated customers have none. */
export function useChecks(snapshot: Snapshot | undefined): { checks?: Check[]; stale?: boolean } {
  const scenario = snapshot?.scenario.source.kind === "synthetic" ? undefined : snapshot?.scenario;
  const { value, current } = useQuery("checks", scenario && { ...scenario, charge: undefined });
  if (!scenario) return { checks: snapshot && [] };
  const isOwn = sameButDelta(value?.scenario, { ...scenario, charge: undefined });
  return { checks: isOwn ? value!.checks : undefined, stale: !current };
}

/** The checks and warnings in one line, which opens into their list. */
export function ChecksLine({ snapshot, editable }: { snapshot: Snapshot; editable: boolean }): ReactNode {
  const { checks, stale } = useChecks(snapshot);
  const line = checksLine(checks, snapshot.setup.warnings);
  return (
    line && (
      <details className="checks-line">
        <summary>
          <Mark status={line.status} />
          <span>{line.text}</span>
        </summary>
        <div data-stale={stale || undefined}>
          <CheckList setup={snapshot.setup} checks={checks} editable={editable} />
        </div>
      </details>
    )
  );
}
