import type { ReactNode } from "react";
import type { Snapshot } from "../../engine/queries.ts";
import { solverEvidence, tieNotice } from "../../engine/wording/evidence.ts";
import { caveatOf } from "../../engine/wording/notices.ts";
import { Term } from "../controls/Term.tsx";
import type { Query } from "../store/queries.ts";
import { explainPrice, useShown } from "../store/state.ts";

/** What the prices do not promise, and in one quiet line what the solver has proved. */
export function Colophon({ snapshot: { value, current, complete } }: { snapshot: Query<Snapshot> }): ReactNode {
  return (
    <footer className="fine colophon">
      <p>
        <b>What parity does not promise.</b> {caveatOf(value?.setup ?? {})}{" "}
        {useShown("views") && (
          <button className="link" onClick={() => explainPrice({})}>
            Compare like customers
          </button>
        )}
      </p>
      {value && (
        <p data-stale={!current || undefined}>
          {current && !complete
            ? "Solved when this page was built, and not yet confirmed here."
            : solverEvidence(value.scenario, value.result, value.milliseconds)}
          <Term name="the proven gap" /> {tieNotice(value.result)}
        </p>
      )}
    </footer>
  );
}
