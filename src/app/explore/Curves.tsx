import { sum } from "d3-array";
import type { ReactNode } from "react";
import { changeText, unitsOf } from "../../engine/amounts.ts";
import { bandAround } from "../../engine/certainty/bandAround.ts";
import type { Band } from "../../engine/certainty/intervals.ts";
import { type CurvePoint, pointOf } from "../../engine/explore/deltaCurve.ts";
import { takeUpOf } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { limitedOutcome, traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { fixed, tidy } from "../../support/format.ts";
import { type Axis, axisOver, changeAxis, deltaAxis } from "../charts/axis.ts";
import { cellOf } from "../charts/DataTable.tsx";
import { Figure, Legend } from "../charts/Figure.tsx";
import { LinePlot, type Marker, type Series } from "../charts/LinePlot.tsx";
import { GHOST, groupLook, INK, legendOf, type Look } from "../charts/look.ts";
import type { TermName } from "../controls/Term.tsx";
import { canOverlay, topDelta, type Total, TOTAL_TERMS, totalName, TOTALS } from "./measures.ts";

export interface CurvesProps {
  snapshot: Snapshot;
  curve: CurvePoint[];
  /** Where the curve is of earlier settings, a result of those. */
  curveOf?: Snapshot;
  /** The smallest δ that can be met, where that is above 0. */
  smallestDelta?: number;
  /** A result and its curve, drawn as ghosts. */
  pinned?: Snapshot;
  pinnedCurve?: CurvePoint[];
  /** Ranges of the change from no rule. Curves in money have none. */
  band?: Band;
  /** Every chart has a line for each group, and they share one legend. */
  byGroup?: boolean;
  inMoney?: boolean;
  perCustomer?: boolean;
  /** Whether there is a curve of surplus too. */
  detail?: boolean;
  /** Leaves out the axes' titles, and names δ in its first tick. */
  compact?: boolean;
  onDelta?(delta: number): void;
  /** A last card. */
  children?: ReactNode;
}

/** One line of a chart. A point is read against the result that it belongs to. */
interface Reading extends Look {
  label: string;
  of(point: CurvePoint, from: Snapshot): number;
  band?: Series["band"];
}

/** One chart over δ. */
interface Panel extends Record<"id" | "title" | "value" | "detail", string> {
  about: TermName;
  readings: Reading[];
  y: Axis;
}

const pointAt = (shown: Snapshot): CurvePoint => pointOf(shown.result, Math.min(topDelta(shown), shown.result.delta));

/** Every value that is drawn, for an axis that holds still while δ moves. */
function valuesOf(readings: Reading[], source: CurvesProps): number[] {
  const { snapshot, curve, curveOf = snapshot, pinned, pinnedCurve = [] } = source;
  return readings.flatMap(({ of, band = [] }) => [
    of(pointAt(snapshot), snapshot),
    ...curve.map((point) => of(point, curveOf)),
    ...(pinned ? [pointAt(pinned), ...pinnedCurve].map((point) => of(point, pinned)) : []),
    ...band.flatMap(([, low, high]) => [low, high]),
  ]);
}

function CurveFigure({ source, readings, y, ...caption }: Omit<Panel, "id"> & { source: CurvesProps }): ReactNode {
  const { snapshot, curve, curveOf = snapshot, pinned, pinnedCurve = [], compact, onDelta } = source;
  const top = topDelta(snapshot);
  const line = ({ of, ...look }: Reading, points: CurvePoint[], from: Snapshot): Series => ({
    ...look,
    style: traitsOf(from.scenario.rule).onePricePerGroup ? "step" : undefined,
    points: points.map((point): [number, number] => [point.delta, of(point, from)]).filter(([, at]) => !isNaN(at)),
  });
  const markers = (from: Snapshot, hollow: boolean): Marker[] => {
    const point = pointAt(from);
    return readings.map(({ of, colour, variant }) => ({ colour, variant, hollow, x: point.delta, y: of(point, from) }));
  };
  const ghosts = readings.flatMap(({ of, label, variant }) =>
    pinned ? line({ of, label: `${label}, pinned`, colour: GHOST.colour, variant }, pinnedCurve, pinned) : [],
  );
  return (
    <Figure
      {...caption}
      stale={curveOf !== snapshot}
      legend={readings.length > 1 ? legendOf(readings) : undefined}
      legendElsewhere={source.byGroup === true || compact}
      table={() => ({
        columns: ["δ", ...readings.map(({ label }) => label)],
        rows: curve.map((point) => [point.delta, ...readings.map(({ of }) => cellOf(of(point, curveOf), y.exact))]),
      })}
    >
      <LinePlot
        label={`Line chart of ${caption.title} against δ`}
        x={deltaAxis(top, snapshot.scenario.absolute, compact)}
        y={compact ? { ...y, title: "" } : y}
        series={[...ghosts, ...readings.map((reading) => line(reading, curve, curveOf))]}
        markers={[...(pinned ? markers(pinned, true) : []), ...markers(snapshot, false)]}
        at={Math.min(top, snapshot.result.delta)}
        reachableFrom={source.smallestDelta && Math.min(top, source.smallestDelta)}
        onPick={onDelta && ((delta) => onDelta(tidy((Math.round((delta / top) * 100) * top) / 100)))}
      />
    </Figure>
  );
}

const headcount = (groups: Snapshot["setup"]["groups"]): number => sum(groups, ({ customers }) => customers);

/** A total, for everyone or for group `u`, on the scale that was chosen. */
function readTotal(total: Total, props: CurvesProps, u?: number): Pick<Reading, "of" | "band"> {
  const { band, snapshot, curve, curveOf, inMoney, perCustomer } = props;
  const amount = (side: Pick<CurvePoint, Total | "groups">): number => (u === undefined ? side : side.groups[u])[total];
  const of: Reading["of"] = (point, { setup: { groups, unconstrained } }) => {
    if (perCustomer) return amount(point) / headcount(u === undefined ? groups : [groups[u]]);
    return inMoney ? amount(point) : change(amount(point), amount(unconstrained));
  };
  if (!band || curveOf || inMoney || perCustomer) return { of };
  // No rule can add to the total profit.
  const most = total === "profit" && u === undefined ? 0 : Infinity;
  const ranges = curve.flatMap((point): NonNullable<Reading["band"]> => {
    const range = bandAround(band, point.delta, of(point, snapshot), total, u);
    return range ? [[point.delta, range.low, Math.min(most, range.high)]] : [];
  });
  return { of, band: ranges };
}

function totalPanels(source: CurvesProps): Panel[] {
  const { snapshot, byGroup, inMoney, perCustomer, detail, compact } = source;
  const { scenario, setup, result } = snapshot;
  const { money } = unitsOf(scenario);
  const panels = TOTALS.filter((total) => detail || total !== "surplus").map((total) => {
    const title = totalName(total, setup.cost, kindOf(scenario.demand).ownPrices && !compact);
    return {
      id: total,
      title,
      about: TOTAL_TERMS[total],
      value: changeText(result[total], setup.unconstrained[total], money),
      detail: money(result[total] / (perCustomer ? headcount(setup.groups) : 1)),
      readings: byGroup
        ? setup.groups.map(({ label }, u) => ({ label, ...groupLook(u), ...readTotal(total, source, u) }))
        : [{ label: title, ...INK, ...readTotal(total, source) }],
    };
  });
  const values = panels.map(({ readings }) => valuesOf(readings, source));
  // One axis for all, so that a 1% wiggle does not look like a 9% fall.
  const shared = changeAxis("Against no rule", values.flat());
  const unit = `${scenario.currency || "Money"} ${perCustomer ? "per customer" : "in total"}`;
  return panels.map((panel, at) => ({
    ...panel,
    y: inMoney || perCustomer ? { ...axisOver(unit, values[at], { count: 3 }), exact: money } : shared,
  }));
}

function giniPanel(source: CurvesProps): Panel {
  const title = "Gini index";
  const readings: Reading[] = [{ label: title, ...INK, of: (point) => point.gini }];
  const y = axisOver("0 is even", valuesOf(readings, source), { zero: true, count: 3 });
  const value = fixed(source.snapshot.result.gini, 2);
  return { id: "gini", title, about: "the Gini index", value, detail: "can exceed 1", readings, y };
}

/** What a rule on outcomes evens out, for each group. */
function outcomePanel(source: CurvesProps): Panel | undefined {
  const { scenario, setup, result } = source.snapshot;
  const outcome = limitedOutcome(scenario.rule);
  if (!outcome) return undefined;
  const { money } = unitsOf(scenario);
  const charts = {
    sales: { ...takeUpOf(setup), about: "take-up", key: "takeUp" },
    surplus: {
      name: "Surplus per customer",
      isShare: false,
      write: money,
      gap: money,
      about: "surplus",
      key: "benefit",
    },
  } as const;
  const { name, isShare, write, gap, about, key } = charts[outcome];
  const readings = setup.groups.map(({ label }, u): Reading => ({
    label,
    ...groupLook(u),
    of: (at) => at.groups[u][key],
  }));
  const y = axisOver(isShare ? "Share who buy" : name, valuesOf(readings, source), { count: 3, percent: isShare });
  const value = gap(result.distances[outcome]);
  return { id: "outcome", title: name, about, value, detail: "apart", readings, y: { ...y, exact: write } };
}

/** Revenue, surplus, welfare and the Gini index against δ (the paper's Figures 1 and 2). */
export function Curves(props: CurvesProps): ReactNode {
  const { snapshot, pinned, byGroup, children } = props;
  const source = { ...props, pinned: pinned && canOverlay(pinned, snapshot, "δ") ? pinned : undefined };
  const panels = [...totalPanels(source), giniPanel(source), outcomePanel(source)].filter((panel) => !!panel);
  return (
    <>
      {byGroup && <Legend items={legendOf(panels[0].readings)} />}
      <div className="curves">
        {panels.map(({ id, ...panel }) => (
          <CurveFigure key={id} source={source} {...panel} />
        ))}
        {children}
      </div>
    </>
  );
}
