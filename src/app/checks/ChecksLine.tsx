import type { ReactNode } from "react";
import { checksLine } from "../../engine/checks/text.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { useStore } from "../store/state.ts";
import { CheckList } from "./CheckList.tsx";
import { Mark } from "./Mark.tsx";
import { useChecks } from "./useChecks.ts";

/** The checks and warnings in one line, which opens into their list. Decide shows the list itself. */
export function ChecksLine({ snapshot, editable }: { snapshot: Snapshot; editable: boolean }): ReactNode {
  const known = useChecks(snapshot);
  const deciding = useStore(({ view }) => view === "decide");
  const line = checksLine(known.checks, snapshot.setup.warnings);
  if (deciding || !line) return null;
  return (
    <details className="checks-line">
      <summary>
        <Mark status={line.status} />
        <span>{line.text}</span>
      </summary>
      <CheckList snapshot={snapshot} known={known} editable={editable} />
    </details>
  );
}
