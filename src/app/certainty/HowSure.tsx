import type { ReactNode } from "react";
import {
  describeReplay,
  describeResamples,
  OF_SOLVED_PRICES,
  rangesTable,
  replayVerdict,
  resamplesSoFar,
} from "../../engine/certainty/text.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { TableView } from "../charts/DataTable.tsx";
import { Checkbox } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { update, useScenario } from "../store/state.ts";
import "./certainty.css";
import { useStudy } from "./useStudy.ts";

/** The ranges of a result and its replay, as they come in. */
export function HowSure({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { scenario } = snapshot;
  const { randomPrices = false, charge } = useScenario();
  const [ranges, replay] = [useStudy("intervals", snapshot), useStudy("replay", snapshot)];
  const [rangesDue, replayDue] = [ranges, replay].map(
    ({ wanted, complete, failure }) => wanted && !complete && !failure,
  );
  // While δ moves, the last figures stay, dimmed. Those of other customers would only mislead.
  const [found, replayed] = [shown(ranges, snapshot), shown(replay, snapshot)];
  return (
    <div className="stack how-sure" aria-busy={rangesDue || replayDue}>
      {charge && <p className="fine">{OF_SOLVED_PRICES}</p>}
      {ranges.failure?.status === "refused" ? (
        <Notice tone="warning">{ranges.failure.message}</Notice>
      ) : (
        <>
          {!ranges.complete && <p className="fine">{resamplesSoFar(ranges.current ? found : undefined, !rangesDue)}</p>}
          {found && (
            <div className="stack tight ranges" data-stale={!ranges.current || undefined}>
              <TableView {...rangesTable(found)} />
              <p className="fine">{describeResamples(found)}</p>
            </div>
          )}
        </>
      )}
      {kindOf(scenario.demand).evidence === "offers" && (
        <div className="stack tight">
          <h3>Would it work on new customers?</h3>
          <Checkbox
            label="Past prices were set at random, so test the plan on customers that it has not seen"
            checked={randomPrices}
            onChange={(checked) => update({ randomPrices: checked || undefined })}
          />
          {replay.failure?.status === "refused" && <Notice tone="warning">{replay.failure.message}</Notice>}
          {replayDue && !replayed && <p className="fine">Replaying the offers…</p>}
          {replayed && (
            <div className="stack tight" data-stale={!replay.current || undefined}>
              <p>{replayVerdict(replayed)}</p>
              <p className="fine">{describeReplay(replayed)}</p>
            </div>
          )}
        </div>
      )}
    </div>
  );
}

function shown<Answer extends Pick<Snapshot, "scenario">>(
  { value, wanted, failure }: { value?: Answer; wanted: boolean; failure?: { status: string } },
  { scenario }: Snapshot,
): Answer | undefined {
  const sameCustomers = JSON.stringify(value?.scenario.source) === JSON.stringify(scenario.source);
  return wanted && sameCustomers && failure?.status !== "refused" ? value : undefined;
}
