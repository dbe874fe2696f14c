import type { ReactNode } from "react";
import type { Stack } from "../../engine/explain/subject.ts";
import type { CurvePoint } from "../../engine/explore/deltaCurve.ts";
import { useBand } from "../certainty/useStudy.ts";
import { Stale } from "../charts/Figure.tsx";
import { Segmented } from "../controls/Choice.tsx";
import { usePinned } from "../present/Pin.tsx";
import { useLastAnswer, useQuery } from "../store/queries.ts";
import {
  explainPrice,
  sameButDelta,
  update,
  useParts,
  useScenario,
  useShown,
  useStore,
  withoutDelta,
} from "../store/state.ts";
import { ExploreCharts } from "./ExploreCharts.tsx";
import { canOverlay } from "./measures.ts";
import { useSmallestDelta } from "./useSmallestDelta.ts";

/** Whose curves are drawn, and on what scale. */
function CurveChoices(): ReactNode {
  const byGroup = useStore((state) => state.byGroup);
  const scale = useStore(({ inMoney, perCustomer }) => (perCustomer ? "each" : inMoney ? "total" : "change"));
  return (
    <>
      <Segmented
        label="Curves"
        value={byGroup ? "groups" : "all"}
        options={[
          ["all", "Overall"],
          ["groups", "By group"],
        ]}
        onChange={(value) => useStore.setState({ byGroup: value === "groups" })}
      />
      <Segmented
        label="Scale"
        value={scale}
        options={[
          ["change", "Change"],
          ["total", "Total"],
          ["each", "Per customer"],
        ]}
        onChange={(value) => useStore.setState({ inMoney: value !== "change", perCustomer: value === "each" })}
      />
    </>
  );
}

const NO_POINTS: CurvePoint[] = [];
const TOOLBAR = <CurveChoices />;
const explainStack = (stack: Stack): void => explainPrice({ stack });
const setDelta = (delta: number): void => update({ delta });

export function Explore(): ReactNode {
  const scenario = useScenario();
  const snapshot = useQuery("snapshot", scenario);
  // Not before the first result is drawn: on a machine with few cores, the two would compete.
  const solved = snapshot.value && snapshot.failure?.status !== "refused";
  const curve = useQuery("curve", solved ? withoutDelta(scenario) : undefined);
  const display = useParts("byGroup", "inMoney", "perCustomer", "bars", "detail");
  const presenting = useStore((state) => state.presenting);
  const movable = useShown("delta");
  const explains = useShown("views");
  const explaining = useStore((state) => state.explaining !== undefined);
  const explanation = useLastAnswer("explain");
  const pinned = usePinned();
  const pinnedCurve = useQuery("curve", pinned && withoutDelta(pinned.scenario), "pinned curve");
  const band = useBand(snapshot.value);
  const smallestDelta = useSmallestDelta(snapshot.value);
  useQuery("solveAhead", movable && curve.complete ? snapshot.value?.scenario : undefined);
  if (!snapshot.value) return <div className="placeholder" />;
  // An earlier curve stays, dimmed, while it can share axes with the result.
  const drawn = curve.value && canOverlay(curve.value, snapshot.value, "δ") ? curve.value : undefined;
  const explained = explaining && JSON.stringify(explanation?.scenario) === JSON.stringify(snapshot.value.scenario);
  return (
    <Stale value={!snapshot.current}>
      <ExploreCharts
        {...display}
        snapshot={snapshot.value}
        curve={drawn?.points ?? NO_POINTS}
        curveOf={sameButDelta(drawn?.scenario, snapshot.value.scenario) ? undefined : drawn}
        band={band}
        smallestDelta={smallestDelta}
        pinned={pinned}
        pinnedCurve={pinnedCurve.current ? pinnedCurve.value?.points : undefined}
        compact={presenting}
        toolbar={TOOLBAR}
        explained={explained ? explanation : undefined}
        onExplain={explains ? explainStack : undefined}
        onDelta={movable ? setDelta : undefined}
      />
    </Stale>
  );
}
