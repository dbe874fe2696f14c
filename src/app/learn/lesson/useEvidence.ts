import { useState } from "react";
import type { Lesson, LessonEvidence } from "../../../lessons/lesson.ts";
import { useQuery } from "../../store/queries.ts";
import { useScenario } from "../../store/state.ts";

/** The latest numbers for this lesson, and whether all of them answer the present settings. */
export function useEvidence({ start, chart }: Lesson): [LessonEvidence | undefined, boolean] {
  const scenario = useScenario();
  const snapshot = useQuery("snapshot", scenario);
  const opening = useQuery("setup", start);
  const study = useQuery("priceStudy", chart === "priceCurve" ? start : undefined);
  const people = useQuery("dots", chart === "twins" ? { scenario } : undefined);
  const split = useQuery("nonBuyers", chart === "buyers" ? scenario : undefined);
  const openingSplit = useQuery("nonBuyers", chart === "buyers" ? start : undefined, "nonBuyers, at the start");
  const ready =
    snapshot.current &&
    opening.current &&
    (chart !== "priceCurve" || study.complete) &&
    (chart !== "twins" || people.complete) &&
    (chart !== "buyers" || (split.complete && openingSplit.complete));
  // Until then, the answers at hand belong to another lesson, to an earlier visit or to the user's own work.
  const [begun, setBegun] = useState(false);
  if (ready && !begun) setBegun(true);
  if (!begun || !snapshot.value || !opening.value) return [undefined, false];
  return [
    {
      ...snapshot.value,
      opening: opening.value,
      study: study.value,
      people: people.value?.dots,
      split: split.value,
      openingSplit: openingSplit.value,
    },
    ready,
  ];
}
