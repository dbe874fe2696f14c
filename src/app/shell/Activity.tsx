import type { ReactNode } from "react";
import { brief } from "../../support/format.ts";
import type { Progress } from "../../support/progress.ts";
import { scheduler, useLastAnswer, useProgress } from "../store/queries.ts";
import { useStill } from "../store/timing.ts";

const SHOWN_AFTER = 500;
const SMALLEST_GAP = 1e-5;

const DOING: Record<Progress["stage"], string> = {
  reading: "Reading the file",
  preparing: "Preparing customers",
  searching: "Looking for bends in demand",
  fitting: "Fitting demand",
  solving: "Solving",
  writing: "Writing",
};

/** Mounted while the page is busy. It shows itself after half a second with no new result, so never in a quick drag. */
export function Activity({ task }: { task?: string }): ReactNode {
  const progress = useProgress((state) => state.progress);
  if (!useStill(useLastAnswer("snapshot"), SHOWN_AFTER)) return null;
  const doing = task ?? (progress ? DOING[progress.stage] : "Working");
  return (
    <div className="row activity">
      <span>
        {doing}…
        {progress?.gap !== undefined && ` within ${brief(Math.max(progress.gap, SMALLEST_GAP) * 100, 1)}% of the best`}
      </span>
      <progress aria-label={doing} value={progress?.done} />
      <button onClick={() => scheduler.cancelAll()}>Cancel</button>
    </div>
  );
}
