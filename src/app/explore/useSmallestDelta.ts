import { useState } from "react";
import type { Snapshot } from "../../engine/queries.ts";
import { useLastAnswer } from "../store/queries.ts";
import { sameButDelta } from "../store/state.ts";

/** The smallest δ that can be met, once the curve or a result has shown that a smaller one cannot. */
export function useSmallestDelta(snapshot: Snapshot | undefined): number | undefined {
  const curve = useLastAnswer("curve");
  const [refused, setRefused] = useState<Snapshot>();
  if (!snapshot) return undefined;
  if (snapshot.result.askedDelta !== undefined && refused !== snapshot) setRefused(snapshot);
  if (sameButDelta(refused?.scenario, snapshot.scenario)) return refused?.result.delta;
  return sameButDelta(curve?.scenario, snapshot.scenario) ? curve?.smallestDelta : undefined;
}
