import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Explanation } from "../../engine/explain/explain.ts";
import type { Stack } from "../../engine/explain/subject.ts";
import type { CurvePoint, DeltaCurve } from "../../engine/explore/deltaCurve.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { traitsOf } from "../../model/distance.ts";
import { useBand } from "../certainty/useStudy.ts";
import { Stale } from "../charts/Figure.tsx";
import { usePinned } from "../present/Pin.tsx";
import { useLastAnswer, useQuery } from "../store/queries.ts";
import { explainPrice, sameButDelta, update, useScenario, useShown, useStore, withoutDelta } from "../store/state.ts";
import { CurveChoices } from "./CurveChoices.tsx";
import { ExploreCharts } from "./ExploreCharts.tsx";
import { useSmallestDelta } from "./useSmallestDelta.ts";
import { useSolveAhead } from "./useSolveAhead.ts";

const NO_POINTS: CurvePoint[] = [];
const TOOLBAR = <CurveChoices />;
const setBars = (bars: boolean): void => useStore.setState({ bars });
const explainStack = (stack: Stack): void => explainPrice({ stack });
const setDelta = (delta: number): void => update({ delta });

/** An earlier curve stays, dimmed, only while it can share axes with the result: same customers, groups and scale of δ. */
function comparable(curve: DeltaCurve | undefined, { scenario, setup }: Snapshot): curve is DeltaCurve {
  const frameOf = ({ source, absolute, rule }: DeltaCurve["scenario"]): string =>
    JSON.stringify([
      source.kind === "synthetic" || source,
      absolute,
      absolute ? rule : traitsOf(rule).onePricePerGroup,
    ]);
  return curve?.points[0]?.groups.length === setup.groups.length && frameOf(curve.scenario) === frameOf(scenario);
}

const isOf = (explanation: Explanation | undefined, { scenario }: Snapshot): boolean =>
  JSON.stringify(explanation?.scenario) === JSON.stringify(scenario);

export function Explore(): ReactNode {
  const scenario = useScenario();
  const snapshot = useQuery("snapshot", scenario);
  // Not before the first result is drawn: on a machine with few cores, the two would compete.
  const curve = useQuery(
    "curve",
    snapshot.value && snapshot.failure?.status !== "refused" ? withoutDelta(scenario) : undefined,
  );
  const display = useStore(
    useShallow(({ byGroup, inMoney, perCustomer, bars, detail }) => ({ byGroup, inMoney, perCustomer, bars, detail })),
  );
  const presenting = useStore((state) => state.presenting);
  const movable = useShown("delta");
  const explains = useShown("views");
  const explaining = useStore((state) => state.explaining !== undefined);
  const explanation = useLastAnswer("explain");
  const pinned = usePinned();
  const pinnedCurve = useQuery("curve", pinned && withoutDelta(pinned.scenario), "pinned curve");
  const band = useBand(snapshot.value);
  const smallestDelta = useSmallestDelta(snapshot.value);
  useSolveAhead(movable && snapshot.complete && curve.complete ? snapshot.value : undefined);
  if (!snapshot.value) return <div className="placeholder" />;
  return (
    <Stale value={!snapshot.current}>
      <ExploreCharts
        {...display}
        snapshot={snapshot.value}
        curve={comparable(curve.value, snapshot.value) ? curve.value.points : NO_POINTS}
        curveStale={!sameButDelta(curve.value?.scenario, snapshot.value.scenario)}
        band={band}
        smallestDelta={smallestDelta}
        pinned={pinned}
        pinnedCurve={pinnedCurve.current ? pinnedCurve.value?.points : undefined}
        compact={presenting}
        toolbar={TOOLBAR}
        onBars={setBars}
        explained={explaining && isOf(explanation, snapshot.value) ? explanation : undefined}
        onExplain={explains ? explainStack : undefined}
        onDelta={movable ? setDelta : undefined}
      />
    </Stale>
  );
}
