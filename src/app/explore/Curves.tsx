import { sum } from "d3-array";
import type { ReactNode } from "react";
import { changeText, points, unitsOf } from "../../engine/amounts.ts";
import { bandAround } from "../../engine/certainty/bandAround.ts";
import type { CurvePoint, OutcomeFigures } from "../../engine/explore/deltaCurve.ts";
import { limitedFigure } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import type { Setup } from "../../engine/setup.ts";
import { traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { fixed, tidy } from "../../support/format.ts";
import { type Axis, axisOver, changeAxis, deltaAxis } from "../charts/axis.ts";
import { type FigureProps, Legend } from "../charts/Figure.tsx";
import { heightsOf, LineFigure, type Marker, type Series } from "../charts/LinePlot.tsx";
import { GHOST, groupLook, INK, legendOf } from "../charts/look.ts";
import {
  type Basis,
  canOverlay,
  type Explored,
  topDelta,
  type Total,
  TOTAL_TERMS,
  totalName,
  TOTALS,
} from "./measures.ts";

/** One line of a chart. An outcome is read against the set-up that it belongs to. */
type Reading = Omit<Series, "points"> & { of(outcome: OutcomeFigures, setup: Setup): number };

type Lines = Pick<FigureProps, "legend"> & { series: Series[]; markers: Marker[] };

/** One chart over δ. */
type Panel = Lines & Pick<FigureProps, "title" | "about" | "value" | "detail"> & { y: Axis };

/** The line of each reading with a marker at the result, and beneath those the same for the pinned result. */
function linesOf(readings: Reading[], { snapshot, curve = [], curveOf, pinned, pinnedCurve = [] }: Explored): Lines {
  const line = ({ of, ...look }: Reading, along: CurvePoint[], { scenario, setup }: Basis): Series => ({
    ...look,
    style: traitsOf(scenario.rule).onePricePerGroup ? "step" : undefined,
    points: along.map((point): [number, number] => [point.delta, of(point, setup)]).filter(([, y]) => !isNaN(y)),
  });
  const markersAt = (shown: Snapshot, hollow: boolean): Marker[] => {
    const x = Math.min(topDelta(shown), shown.result.delta);
    return readings.map(({ of, ...look }) => ({ ...look, hollow, x, y: of(shown.result, shown.setup) }));
  };
  const series = readings.map((reading) => line(reading, curve, curveOf ?? snapshot));
  const present = { series, markers: markersAt(snapshot, false), legend: series.length > 1 ? legendOf(series) : [] };
  if (!pinned || !canOverlay(pinned, snapshot, "δ")) return present;
  const ghosts = readings.map(({ of, label, variant }) => ({ ...GHOST, of, label: `${label}, pinned`, variant }));
  series.unshift(...ghosts.map((ghost) => line(ghost, pinnedCurve, pinned)));
  return { ...present, markers: [...markersAt(pinned, true), ...present.markers] };
}

const headcount = (groups: Setup["groups"]): number => sum(groups, ({ customers }) => customers);

/** A total, for everyone or for group `u`, on the scale that was chosen. */
function readTotal(total: Total, props: Explored, u?: number): Pick<Reading, "of" | "band"> {
  const { band, snapshot, curve = [], curveOf, inMoney, perCustomer } = props;
  const amount = (outcome: OutcomeFigures): number => (u === undefined ? outcome : outcome.groups[u])[total];
  if (perCustomer) return { of: (at, { groups }) => amount(at) / headcount(u === undefined ? groups : [groups[u]]) };
  if (inMoney) return { of: amount };
  const of: Reading["of"] = (outcome, { unconstrained }) => change(amount(outcome), amount(unconstrained));
  if (!band || curveOf) return { of };
  // No rule can add to the total profit.
  const most = total === "profit" && u === undefined ? 0 : Infinity;
  const ranges = curve.flatMap((point): NonNullable<Reading["band"]> => {
    const range = bandAround(band, point.delta, of(point, snapshot.setup), total, u);
    return range ? [[point.delta, range.low, Math.min(most, range.high)]] : [];
  });
  return { of, band: ranges };
}

function totalPanels(props: Explored): Panel[] {
  const { snapshot, byGroup, inMoney, perCustomer, detail, compact } = props;
  const { scenario, setup, result } = snapshot;
  const { money } = unitsOf(scenario);
  const panels = TOTALS.filter((total) => detail || total !== "surplus").map((total) => {
    const title = totalName(total, setup.cost, kindOf(scenario.demand).ownPrices && !compact);
    const readings = byGroup
      ? setup.groups.map(({ label }, u) => ({ label, ...groupLook(u), ...readTotal(total, props, u) }))
      : [{ label: title, ...INK, ...readTotal(total, props) }];
    const value = changeText(result[total], setup.unconstrained[total], money);
    const amount = money(result[total] / (perCustomer ? headcount(setup.groups) : 1));
    return { title, about: TOTAL_TERMS[total], value, detail: amount, ...linesOf(readings, props) };
  });
  const heights = panels.map(({ series, markers }) => heightsOf(series, markers));
  // One axis for all, so that a 1% wiggle does not look like a 9% fall.
  const shared = changeAxis("Against no rule", heights.flat());
  const unit = `${scenario.currency || "Money"} ${perCustomer ? "per customer" : "in total"}`;
  return panels.map((panel, at) => ({
    ...panel,
    y: inMoney || perCustomer ? { ...axisOver(unit, heights[at], { count: 3 }), exact: money } : shared,
  }));
}

function giniPanel(props: Explored): Panel {
  const [title, value] = ["Gini index", fixed(props.snapshot.result.gini, 2)];
  const lines = linesOf([{ label: title, ...INK, of: ({ gini }) => gini }], props);
  const y = axisOver("0 is even", heightsOf(lines.series, lines.markers), { zero: true, count: 3 });
  return { title, about: "the Gini index", value, detail: "can exceed 1", ...lines, y };
}

/** What a rule on outcomes evens out, for each group. */
function outcomePanels(props: Explored): Panel[] {
  const { scenario, setup, result } = props.snapshot;
  const figure = limitedFigure(scenario.rule, setup, unitsOf(scenario));
  if (!figure) return [];
  const { key, name, isShare, write } = figure;
  const lines = linesOf(
    setup.groups.map(({ label }, u) => ({ label, ...groupLook(u), of: ({ groups }) => groups[u][key] })),
    props,
  );
  const heights = heightsOf(lines.series, lines.markers);
  const y = { ...axisOver(isShare ? "Share who buy" : name, heights, { count: 3, percent: isShare }), exact: write };
  const value = (isShare ? points : write)(result.distances[traitsOf(scenario.rule).measure]);
  return [{ title: name, about: key === "takeUp" ? "take-up" : "surplus", value, detail: "apart", ...lines, y }];
}

/** Revenue, surplus, welfare and the Gini index against δ (the paper's Figures 1 and 2), and then any last card. */
export function Curves(props: Explored & { children?: ReactNode }): ReactNode {
  const { snapshot, curveOf, smallestDelta = 0, byGroup, compact, onDelta, children } = props;
  const top = topDelta(snapshot);
  const panels = [...totalPanels(props), giniPanel(props), ...outcomePanels(props)];
  return (
    <>
      {byGroup && <Legend items={panels[0].legend!} />}
      <div className="curves">
        {panels.map((panel) => (
          <LineFigure
            key={panel.title}
            {...panel}
            stale={curveOf !== undefined}
            legendElsewhere={byGroup || compact}
            x={deltaAxis(top, snapshot.scenario.absolute, compact)}
            y={compact ? { ...panel.y, title: "" } : panel.y}
            at={Math.min(top, snapshot.result.delta)}
            reachableFrom={Math.min(top, smallestDelta)}
            onPick={onDelta && ((delta) => onDelta(tidy((Math.round((delta / top) * 100) * top) / 100)))}
          />
        ))}
        {children}
      </div>
    </>
  );
}
