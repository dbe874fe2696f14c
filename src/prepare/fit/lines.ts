import { bisectRight } from "d3-array";
import type { Demand } from "../../model/demand.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import type { Column, Table } from "../../table/table.ts";
import type { DemandSource, RowFor } from "../demand/source.ts";
import { lowerEnds } from "../rows/bands.ts";
import { bentDemand, BentLine, cappedAt, straightDemand } from "./curves.ts";
import { type FittedColumn, type FittedDemand, type Line, scaledLine, slopeLimit } from "./fittedDemand.ts";

/** The line of a cell that is missing, or that holds what the fit never saw. */
const UNKNOWN: Line = { level: NaN, slope: NaN };

function knownLines(column: Column, fitted: FittedColumn): (row: number) => Line | null | undefined {
  if (fitted.kind === "labels") {
    const known = new Map(fitted.labels.map(({ label, line }) => [foldLabel(label), line]));
    const { codes, levels } = column.labels();
    const lines = levels.map((label) => known.get(foldLabel(label)));
    return (row) => lines[codes[row]];
  }
  const values = fitted.kind === "bands" ? lowerEnds(column) : column.numbers();
  return (row) => {
    if (Number.isNaN(values[row])) return undefined;
    if (fitted.kind === "bands") return fitted.bands[bisectRight(fitted.cuts, values[row])];
    return scaledLine(fitted.line, fitted.above === undefined ? values[row] : Math.max(0, values[row] - fitted.above));
  };
}

/** One column's part of each row's line. */
export function partOf(table: Table, fitted: FittedColumn): { column: Column; lineAt(row: number): Line } {
  const column = findColumn(table, fitted.column);
  const known = knownLines(column, fitted);
  return { column, lineAt: (row) => known(row) ?? (fitted.blank && column.missing(row) ? fitted.blank : UNKNOWN) };
}

/** Gives each row's line. `rowFor` may read a column from another row, which is how a customer is imagined in another group. */
function linesOf(table: Table, demand: FittedDemand): (row: number, rowFor?: RowFor) => Line {
  const parts = demand.columns.map((column) => partOf(table, column));
  const products = (demand.products ?? []).map(({ times, sides }) => ({
    times,
    sides: sides.map(({ part, less }) => ({ ...partOf(table, part), less })),
  }));
  return (row, rowFor = () => row) => {
    let { level, slope, bends } = demand.constant;
    for (const { column, lineAt } of parts) {
      const own = lineAt(rowFor(column));
      level += own.level;
      slope += own.slope;
      if (own.bends) bends = own.bends.map((bend, k) => bend + (bends?.[k] ?? 0));
    }
    for (const { times, sides } of products)
      level += sides.reduce((product, side) => product * (side.lineAt(rowFor(side.column)).level - side.less), times);
    return { level, slope, bends };
  };
}

/** Gives the height of each row's line at any x, with its slopes held. */
export function heightsIn(table: Table, demand: FittedDemand): (row: number, x: number, rowFor?: RowFor) => number {
  const [lineAt, bent] = [linesOf(table, demand), demand.curve && new BentLine(demand.model, demand.curve)];
  return (row, x, rowFor) => {
    const line = lineAt(row, rowFor);
    return bent ? bent.load(line).at(x) : line.level + line.slope * x;
  };
}

/** Whether a line with this slope is a finite demand curve. A bent one always is, if the customer has a line at all. */
export const falls = ({ model, curve }: FittedDemand, slope: number): boolean =>
  slope < (curve ? Infinity : slopeLimit(model));

/** Fitted demand worked out for some rows of a table. `slopes` goes by the table's rows. */
export function demandSource(
  table: Table,
  fitted: FittedDemand,
  rows: Int32Array,
  lowestOffered = 0,
): Pick<DemandSource, "demand" | "imagine"> & { slopes: Float64Array } {
  const [{ model, constant, curve }, lineAt] = [fitted, linesOf(table, fitted)];
  const [levels, slopes] = [new Float64Array(table.rowCount), new Float64Array(table.rowCount)];
  let hasOwnBends = false;
  for (const row of rows) {
    const line = lineAt(row);
    levels[row] = line.level;
    slopes[row] = line.slope;
    hasOwnBends ||= line.bends !== constant.bends;
  }
  const kept = (row: number): Line => ({ level: levels[row], slope: slopes[row], bends: constant.bends });
  const capped = (lowestPrice: number, own: Demand): Demand =>
    model === "loglog" ? cappedAt(Math.min(lowestPrice, lowestOffered), own) : own;
  return {
    slopes,
    demand: (lowestPrice) =>
      capped(
        lowestPrice,
        curve ? bentDemand(model, curve, hasOwnBends ? lineAt : kept) : straightDemand(model, levels, slopes),
      ),
    imagine(row, rowFor, lowestPrice) {
      const line = lineAt(row, rowFor);
      if (!falls(fitted, line.slope)) return undefined;
      const own = curve ? bentDemand(model, curve, () => line) : straightDemand(model, [line.level], [line.slope]);
      return capped(lowestPrice, own);
    },
  };
}
