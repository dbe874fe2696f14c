import { type ReactNode, useEffect, useState } from "react";
import { brief } from "../../support/format.ts";
import type { Progress } from "../../support/progress.ts";
import { scheduler, useProgress } from "../store/queries.ts";

const SHOWN_AFTER = 500;

const DOING: Record<Progress["stage"], string> = {
  reading: "Reading the file",
  preparing: "Preparing customers",
  searching: "Looking for bends in demand",
  fitting: "Fitting demand",
  solving: "Solving",
  writing: "Writing",
};

/** Mounted while the page is busy. It shows itself once that has lasted half a second. */
export function Activity({ task }: { task?: string }): ReactNode {
  const [shown, setShown] = useState(false);
  const progress = useProgress((state) => state.progress);
  useEffect(() => {
    const timer = setTimeout(() => setShown(true), SHOWN_AFTER);
    return () => clearTimeout(timer);
  }, []);
  if (!shown) return null;
  const doing = task ?? (progress ? DOING[progress.stage] : "Working");
  return (
    <div className="activity card">
      <span>
        {doing}…{progress?.gap !== undefined && ` within ${brief(progress.gap * 100, 1)}% of the best`}
      </span>
      <progress aria-label={doing} value={progress?.done} />
      <button onClick={() => scheduler.cancelAll()}>Cancel</button>
    </div>
  );
}
