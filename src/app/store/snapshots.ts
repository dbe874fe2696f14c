import type { Snapshot } from "../../engine/queries.ts";
import { sameButDelta } from "./state.ts";

/** What a query replied. The key is the JSON of its input. */
export interface Answer<Value = unknown> {
  key: string;
  value: Value;
  complete: boolean;
}

/** Room for every step of the slider, and for typed values besides. */
const MOST_KEPT = 400;

/** Results of one scenario at different δ, so that a drag need not wait for the worker. */
const kept = new Map<string, Answer<Snapshot>>();

export const keptSnapshot = (key: string): Answer<Snapshot> | undefined => kept.get(key);

export const forgetSnapshots = (): void => kept.clear();

/** Those that are kept share what δ leaves alone, so that it is not drawn again. A warning may belong to one δ. */
export function keepSnapshot(key: string, snapshot: Snapshot): Answer<Snapshot> {
  const [earlier] = kept.values();
  const sibling = sameButDelta(earlier?.value.scenario, snapshot.scenario);
  if (!sibling || kept.size >= MOST_KEPT) kept.clear();
  const value = { ...snapshot };
  if (sibling) {
    const { setup, demand } = earlier.value;
    const { warnings } = snapshot.setup;
    value.setup = JSON.stringify(warnings) === JSON.stringify(setup.warnings) ? setup : { ...setup, warnings };
    value.demand = demand;
  }
  const answer = { key, value, complete: true };
  kept.set(key, answer);
  return answer;
}
