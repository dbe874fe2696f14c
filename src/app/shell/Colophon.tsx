import { type ReactNode, useState } from "react";
import { surplusNotice } from "../../engine/certainty/fitText.ts";
import { solverEvidence, tieNotice } from "../../engine/explore/evidence.ts";
import { caveatOf } from "../../engine/notices.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { EXAMPLES, findExample } from "../../scenario/examples.ts";
import { Icon } from "../controls/Icon.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import type { Query } from "../store/queries.ts";
import { explainPrice, useShown, useStore } from "../store/state.ts";

/** The way to more detail, what the prices do not promise, and what the solver has proved. */
export function Colophon({ snapshot: { value, current, complete } }: { snapshot: Query<Snapshot> }): ReactNode {
  const exploring = useStore(({ view }) => view === "explore");
  const detail = useStore((state) => state.detail);
  const [warned, setWarned] = useState(false);
  const explains = useShown("views");
  const detailed = detail || !exploring;
  const example = detailed && value && findExample(value.scenario);
  // The time taken is left out of a result that came with the page.
  const unconfirmed = current && !complete && value?.milliseconds === 0 && value.result.constrained;
  return (
    <footer className="stack tight fine colophon">
      <div className="row">
        {exploring && (
          <button className="unfold" aria-expanded={detail} onClick={() => useStore.setState({ detail: !detail })}>
            More detail <Icon name="next" />
          </button>
        )}
        <button className="unfold" aria-expanded={warned} onClick={() => setWarned(!warned)}>
          What parity does not promise <Icon name="next" />
        </button>
        {unconfirmed && <span>Solved when this page was built, and not yet confirmed here.</span>}
        {value && <span data-stale={!current || undefined}>{tieNotice(value.result)}</span>}
      </div>
      {warned && (
        <p>
          {caveatOf(value?.setup ?? {})}{" "}
          {explains && (
            <button className="link" onClick={() => explainPrice({})}>
              Compare like customers
            </button>
          )}
        </p>
      )}
      {value && detailed && !unconfirmed && (
        <p data-stale={!current || undefined}>
          {example && EXAMPLES[example].notice} {surplusNotice(value.result)}{" "}
          {solverEvidence(value.scenario, value.result, value.milliseconds)}
          <GlossaryTerm name="the proven gap" /> <a href="./licences.txt">Licences</a>
        </p>
      )}
    </footer>
  );
}
