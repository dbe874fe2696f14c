import { intervalsRefusal } from "../../engine/certainty/available.ts";
import type { Intervals } from "../../engine/certainty/intervals.ts";
import type { Check } from "../../engine/checks/check.ts";
import { withRanges } from "../../engine/checks/gain.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { useStudy } from "../certainty/useStudy.ts";
import { useQuery } from "../store/queries.ts";
import { sameButDelta, useStore } from "../store/state.ts";

export interface KnownChecks {
  /** While δ moves, those of the last δ stay. Those of other settings would only mislead, and are absent. */
  checks?: Check[];
  stale: boolean;
  intervals?: Intervals;
  /** Where the ranges, which the check of the gain needs, are still to come. */
  ranges?: "unasked" | "on their way";
}

/** The checks of the result on screen. Simulated customers have none, and nothing is asked for them. */
export function useChecks(snapshot: Snapshot | undefined): KnownChecks {
  const scenario = snapshot?.scenario.source.kind === "synthetic" ? undefined : snapshot?.scenario;
  const { value, current } = useQuery("checks", scenario);
  // The curves' band is seen before the ranges are, except under Decide.
  const deciding = useStore(({ view }) => view === "decide");
  const band = useStudy("band", snapshot);
  const ranges = useStudy("intervals", deciding || band.complete ? snapshot : undefined);
  if (!scenario) return { checks: snapshot && [], stale: false };
  const own = sameButDelta(value?.scenario, scenario) ? value : undefined;
  const intervals = ranges.complete ? ranges.value : undefined;
  const due = !intervals && !intervalsRefusal(scenario) && !ranges.failure && (deciding || !band.failure);
  return {
    checks: own && withRanges(own.checks, intervals),
    stale: !current,
    intervals,
    ranges: due ? (band.wanted ? "on their way" : "unasked") : undefined,
  };
}
