import type { ReactNode } from "react";
import { type CurvePoint, pointOf } from "../../engine/explore/deltaCurve.ts";
import type { Snapshot } from "../../engine/queries.ts";
import { traitsOf } from "../../model/distance.ts";
import { brief, tidy } from "../../support/format.ts";
import { type Axis, deltaAxis } from "../charts/axis.ts";
import { Figure } from "../charts/Figure.tsx";
import { LinePlot, type Marker, type Series } from "../charts/LinePlot.tsx";
import { GHOST, type LegendItem, type Look } from "../charts/look.ts";
import type { TermName } from "../controls/Term.tsx";
import { topDelta } from "./measures.ts";

/** What every chart over δ is drawn from. */
export interface CurveSource {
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
export interface CurveReading extends Look {
  label: string;
  of(point: CurvePoint, from: Snapshot): number;
  band?: Series["band"];
}

const pointAt = (shown: Snapshot): CurvePoint => pointOf(shown.result, Math.min(topDelta(shown), shown.result.delta));

/** Every value that is drawn, for an axis that holds still while δ moves. */
export function curveValues(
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

export const legendOf = (readings: CurveReading[]): LegendItem[] =>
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

export function CurveFigure({ source, readings, y, ...caption }: Props): ReactNode {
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
