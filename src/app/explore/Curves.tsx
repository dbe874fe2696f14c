import { sum } from "d3-array";
import type { ReactNode } from "react";
import { changeText, unitsOf } from "../../engine/amounts.ts";
import { bandAround } from "../../engine/certainty/bandAround.ts";
import type { Band } from "../../engine/certainty/intervals.ts";
import { type CurvePoint, pointOf } from "../../engine/explore/deltaCurve.ts";
import { takeUpOf } from "../../engine/explore/groupNotes.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { limitedOutcome, type OutcomeRule, traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { brief, fixed, tidy } from "../../support/format.ts";
import { type Axis, axisOver, changeAxis, deltaAxis } from "../charts/axis.ts";
import { Figure, Legend } from "../charts/Figure.tsx";
import { LinePlot, type Marker, type Series } from "../charts/LinePlot.tsx";
import { GHOST, groupLook, INK, type LegendItem, type Look } from "../charts/look.ts";
import type { TermName } from "../controls/Term.tsx";
import { canOverlay, topDelta, type Total, TOTAL_TERMS, totalName, TOTALS } from "./measures.ts";

/** What every chart over δ is drawn from. */
interface CurveSource {
  snapshot: Snapshot;
  curve: CurvePoint[];
  /** Where the curve is of earlier settings, a result of those. */
  curveOf?: Snapshot;
  /** The smallest δ that can be met, where that is above 0. */
  smallestDelta?: number;
  /** A result and its curve, drawn as ghosts. */
  pinned?: Snapshot;
  pinnedCurve?: CurvePoint[];
  /** Every chart has a line for each group, and they share one legend. */
  byGroup?: boolean;
  /** Leaves out the axes' titles, and names δ in its first tick. */
  compact?: boolean;
  onDelta?(delta: number): void;
}

/** One line of a chart. A point is read against the result that it belongs to. */
interface CurveReading extends Look {
  label: string;
  of(point: CurvePoint, from: Snapshot): number;
  band?: Series["band"];
}

const pointAt = (shown: Snapshot): CurvePoint => pointOf(shown.result, Math.min(topDelta(shown), shown.result.delta));

/** Every value that is drawn, for an axis that holds still while δ moves. */
function curveValues(
  readings: CurveReading[],
  { snapshot, curve, curveOf = snapshot, pinned, pinnedCurve = [] }: CurveSource,
): number[] {
  return readings.flatMap(({ of, band = [] }) => [
    of(pointAt(snapshot), snapshot),
    ...curve.map((point) => of(point, curveOf)),
    ...(pinned ? [pointAt(pinned), ...pinnedCurve].map((point) => of(point, pinned)) : []),
    ...band.flatMap(([, low, high]) => [low, high]),
  ]);
}

const legendOf = (readings: CurveReading[]): LegendItem[] =>
  readings.map(({ label, colour, variant }) => ({ label, colour, variant, mark: "line" }));

interface Props {
  source: CurveSource;
  title: string;
  about: TermName;
  value: string;
  detail: string;
  readings: CurveReading[];
  y: Axis;
}

function CurveFigure({ source, readings, y, ...caption }: Props): ReactNode {
  const { snapshot, curve, curveOf = snapshot, pinned, pinnedCurve = [], compact, onDelta } = source;
  const top = topDelta(snapshot);
  const line = ({ of, ...look }: CurveReading, points: CurvePoint[], from: Snapshot): Series => ({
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
        rows: curve.map((point) => [
          point.delta,
          ...readings.map(({ of }) => ({ value: of(point, curveOf), text: (y.exact ?? brief)(of(point, curveOf)) })),
        ]),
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

export interface CurvesProps extends CurveSource {
  /** Ranges of the change from no rule. Curves in money have none. */
  band?: Band;
  inMoney?: boolean;
  perCustomer?: boolean;
  /** Whether there is a curve of surplus too. */
  detail?: boolean;
  /** A last card. */
  children?: ReactNode;
}

const headcount = ({ groups }: Snapshot["setup"]): number => sum(groups, ({ customers }) => customers);

const eachGroup = ({ setup }: Snapshot, of: (u: number) => CurveReading["of"]): CurveReading[] =>
  setup.groups.map(({ label }, u) => ({ label, ...groupLook(u), of: of(u) }));

function readingsOf(
  total: Total,
  name: string,
  { snapshot, byGroup, inMoney, perCustomer }: CurvesProps,
): CurveReading[] {
  const scaled = (value: number, free: number, customers: number): number =>
    perCustomer ? value / customers : inMoney ? value : change(value, free);
  if (!byGroup) {
    const of: CurveReading["of"] = (point, { setup }) =>
      scaled(point[total], setup.unconstrained[total], headcount(setup));
    return [{ label: name, ...INK, of }];
  }
  return eachGroup(
    snapshot,
    (u) =>
      (point, { setup }) =>
        scaled(point.groups[u][total], setup.unconstrained.groups[u][total], setup.groups[u].customers),
  );
}

function withBands(readings: CurveReading[], total: Total, props: CurvesProps): CurveReading[] {
  const { band, snapshot, curve, curveOf, byGroup, inMoney, perCustomer } = props;
  if (!band || curveOf || inMoney || perCustomer) return readings;
  // No rule can add to the total profit.
  const most = total === "profit" && !byGroup ? 0 : Infinity;
  return readings.map((reading, u) => ({
    ...reading,
    band: curve.flatMap((point): NonNullable<CurveReading["band"]> => {
      const range = bandAround(band, point.delta, reading.of(point, snapshot), total, byGroup ? u : undefined);
      return range ? [[point.delta, range.low, Math.min(most, range.high)]] : [];
    }),
  }));
}

function GiniCurve(source: CurveSource): ReactNode {
  const readings: CurveReading[] = [{ label: "Gini index", ...INK, of: (point) => point.gini }];
  return (
    <CurveFigure
      source={source}
      title="Gini index"
      about="the Gini index"
      value={fixed(source.snapshot.result.gini, 2)}
      detail="can exceed 1"
      readings={readings}
      y={axisOver("0 is even", curveValues(readings, source), { zero: true, count: 3 })}
    />
  );
}

interface OutcomeChart extends Pick<ReturnType<typeof takeUpOf>, "name" | "isShare" | "write" | "gap"> {
  about: TermName;
  key: "takeUp" | "benefit";
}

const OUTCOME_CHARTS: Record<OutcomeRule, (snapshot: Snapshot) => OutcomeChart> = {
  sales: ({ setup }) => ({ ...takeUpOf(setup), about: "take-up", key: "takeUp" }),
  surplus({ scenario }) {
    const { money } = unitsOf(scenario);
    return { name: "Surplus per customer", isShare: false, write: money, gap: money, about: "surplus", key: "benefit" };
  },
};

/** What a rule on outcomes evens out, for each group. */
function OutcomeCurve({ outcome, ...source }: CurveSource & { outcome: OutcomeRule }): ReactNode {
  const { name, isShare, write, gap, about, key } = OUTCOME_CHARTS[outcome](source.snapshot);
  const readings = eachGroup(source.snapshot, (u) => (point) => point.groups[u][key]);
  return (
    <CurveFigure
      source={source}
      title={name}
      about={about}
      value={gap(source.snapshot.result.distances[outcome])}
      detail="apart"
      readings={readings}
      y={{
        ...axisOver(isShare ? "Share who buy" : name, curveValues(readings, source), { count: 3, percent: isShare }),
        exact: write,
      }}
    />
  );
}

/** Revenue, surplus, welfare and the Gini index against δ (the paper's Figures 1 and 2). */
export function Curves(props: CurvesProps): ReactNode {
  const { snapshot, pinned, byGroup, inMoney, perCustomer, detail, children } = props;
  const { scenario, setup, result } = snapshot;
  const units = unitsOf(scenario);
  const source = { ...props, pinned: pinned && canOverlay(pinned, snapshot, "δ") ? pinned : undefined };
  const totals = TOTALS.filter((total) => detail || total !== "surplus").map((total) => {
    const name = totalName(total, setup.cost, kindOf(scenario.demand).ownPrices && !props.compact);
    return { total, name, readings: withBands(readingsOf(total, name, props), total, props) };
  });
  // One axis for all, so that a 1% wiggle does not look like a 9% fall.
  const shared = changeAxis(
    "Against no rule",
    totals.flatMap(({ readings }) => curveValues(readings, source)),
  );
  const unit = `${scenario.currency || "Money"} ${perCustomer ? "per customer" : "in total"}`;
  const moneyAxis = (readings: CurveReading[]): Axis => ({
    ...axisOver(unit, curveValues(readings, source), { count: 3 }),
    exact: units.money,
  });
  const outcome = limitedOutcome(scenario.rule);
  return (
    <>
      {byGroup && <Legend items={legendOf(totals[0].readings)} />}
      <div className="curves">
        {totals.map(({ total, name, readings }) => (
          <CurveFigure
            key={total}
            source={source}
            title={name}
            about={TOTAL_TERMS[total]}
            value={changeText(result[total], setup.unconstrained[total], units.money)}
            detail={units.money(result[total] / (perCustomer ? headcount(setup) : 1))}
            readings={readings}
            y={inMoney || perCustomer ? moneyAxis(readings) : shared}
          />
        ))}
        <GiniCurve {...source} />
        {outcome && <OutcomeCurve {...source} outcome={outcome} />}
        {children}
      </div>
    </>
  );
}
