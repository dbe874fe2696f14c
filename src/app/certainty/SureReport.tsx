import type { ReactNode } from "react";
import { describeReplay, describeResamples, rangesTable, replayVerdict } from "../../engine/certainty/text.ts";
import { TableView } from "../charts/DataTable.tsx";
import type { Certainty } from "./certaintyOf.ts";

export function SureReport({ sure: { intervals, replay } }: { sure: Certainty }): ReactNode {
  return (
    <>
      <h2>How sure is this?</h2>
      {typeof intervals === "string" ? (
        <p>{intervals}</p>
      ) : (
        <>
          <TableView {...rangesTable(intervals)} />
          <p className="fine">{describeResamples(intervals)}</p>
        </>
      )}
      {typeof replay === "string" && <p>The plan could not be tested on unseen customers. {replay}</p>}
      {typeof replay === "object" && (
        <>
          <p>{replayVerdict(replay)}</p>
          <p className="fine">{describeReplay(replay)}</p>
        </>
      )}
    </>
  );
}
