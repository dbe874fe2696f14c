import type { ReactNode } from "react";
import type { Snapshot } from "../../engine/queries.ts";
import { Notice } from "../controls/Notice.tsx";
import type { Query } from "../store/queries.ts";

/** Says that the result on screen is only the first that was found. */
export function Provisional({ snapshot: { provisional, failure } }: { snapshot: Query<Snapshot> }): ReactNode {
  return (
    provisional && (
      <Notice tone="note">
        Not final: the dimmed figures are those of a first table that meets the limits.{" "}
        {failure ? "The search for a better one was stopped." : "The search for a better one goes on."}
      </Notice>
    )
  );
}
