import { range } from "d3-array";
import { useEffect } from "react";
import type { Snapshot } from "../../engine/queries.ts";
import { tidy } from "../../support/format.ts";
import { scheduler } from "../store/queries.ts";
import { keepSnapshot, keptSnapshot } from "../store/snapshots.ts";
import { fileFor } from "../store/state.ts";
import { deltaSteps, topDelta } from "./measures.ts";

/** Only solves this quick are worth doing unasked, and work starts after this much quiet. Both are in milliseconds. */
const QUICK = 80;
const QUIET = 250;

const SLOT = "snapshot, ahead";

/** While the page is idle, solves the slider's other steps, nearest first. A drag then only has to draw. */
export function useSolveAhead(idleAt: Snapshot | undefined): void {
  useEffect(() => {
    if (!idleAt || idleAt.milliseconds > 4 * QUICK) return undefined;
    const { scenario } = idleAt;
    const [top, steps] = [topDelta(idleAt), deltaSteps(scenario)];
    const distance = (delta: number): number => Math.abs(delta - scenario.delta);
    const deltas = range(steps + 1)
      .map((step) => tidy((top * step) / steps))
      .sort((one, other) => distance(one) - distance(other));
    let stopped = false;
    // The first few solves are slow while the browser compiles the solver.
    let patience = 5;
    const next = (): void => {
      const input = deltas.length > 0 && { ...scenario, delta: deltas.shift()! };
      if (!input) return;
      const key = JSON.stringify(input);
      if (keptSnapshot(key)) return next();
      scheduler.submit({
        name: "snapshot",
        slot: SLOT,
        input,
        file: fileFor(scenario.source),
        onReply(reply) {
          if (stopped || reply.status !== "done") return;
          keepSnapshot(key, reply.answer);
          if (reply.answer.milliseconds < QUICK || --patience > 0) next();
        },
      });
    };
    const timer = setTimeout(next, QUIET);
    return () => {
      stopped = true;
      clearTimeout(timer);
      scheduler.withdraw(SLOT);
    };
  }, [idleAt]);
}
