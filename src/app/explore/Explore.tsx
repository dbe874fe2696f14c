import { type ReactNode, useState } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Stack } from "../../engine/explain/subject.ts";
import type { CurvePoint, DeltaCurve } from "../../engine/explore/deltaCurve.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { traitsOf } from "../../model/distance.ts";
import { useBand } from "../certainty/useStudy.ts";
import { Stale } from "../charts/Figure.tsx";
import { Segmented } from "../controls/Choice.tsx";
import { usePinned } from "../present/Pin.tsx";
import { useLastAnswer, useQuery } from "../store/queries.ts";
import { explainPrice, sameButDelta, update, useScenario, useShown, useStore, withoutDelta } from "../store/state.ts";
import { ExploreCharts } from "./ExploreCharts.tsx";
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
const setBars = (bars: boolean): void => useStore.setState({ bars });
const explainStack = (stack: Stack): void => explainPrice({ stack });
const setDelta = (delta: number): void => update({ delta });

interface Drawn {
  curve: DeltaCurve;
  /** A result of the curve's own settings. */
  of: Snapshot;
}

/** An earlier curve stays, dimmed, only while it can share axes with the result: same customers, groups and scale of δ. */
function useDrawnCurve(curve?: DeltaCurve, snapshot?: Snapshot): Drawn | undefined {
  const [drawn, setDrawn] = useState<Drawn>();
  if (!snapshot) return undefined;
  if (curve && curve !== drawn?.curve && sameButDelta(curve.scenario, snapshot.scenario))
    setDrawn({ curve, of: snapshot });
  const frameOf = ({ scenario: { source, absolute, rule }, setup }: Snapshot): string =>
    JSON.stringify([
      source.kind === "synthetic" || source,
      setup.groups.length,
      absolute,
      absolute ? rule : traitsOf(rule).onePricePerGroup,
    ]);
  return drawn && frameOf(drawn.of) === frameOf(snapshot) ? drawn : undefined;
}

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
  const drawn = useDrawnCurve(curve.value, snapshot.value);
  useQuery("solveAhead", movable && curve.complete ? snapshot.value?.scenario : undefined);
  if (!snapshot.value) return <div className="placeholder" />;
  const explained = explaining && JSON.stringify(explanation?.scenario) === JSON.stringify(snapshot.value.scenario);
  return (
    <Stale value={!snapshot.current}>
      <ExploreCharts
        {...display}
        snapshot={snapshot.value}
        curve={drawn?.curve.points ?? NO_POINTS}
        curveOf={sameButDelta(drawn?.of.scenario, snapshot.value.scenario) ? undefined : drawn?.of}
        band={band}
        smallestDelta={smallestDelta}
        pinned={pinned}
        pinnedCurve={pinnedCurve.current ? pinnedCurve.value?.points : undefined}
        compact={presenting}
        toolbar={TOOLBAR}
        onBars={setBars}
        explained={explained ? explanation : undefined}
        onExplain={explains ? explainStack : undefined}
        onDelta={movable ? setDelta : undefined}
      />
    </Stale>
  );
}
