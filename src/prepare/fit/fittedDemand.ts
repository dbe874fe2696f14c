import { bisectRight } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import type { Column, Table } from "../../table/table.ts";
import { lowerEnds } from "../rows/bands.ts";

/**
 * The line level + slope × x, where x is the price, or its logarithm under log-log demand. The line is the units bought
 * under linear demand, their logarithm under exponential and log-log demand, and the log odds under logistic demand.
 */
export interface Line {
  level: number;
  slope: number;
  /** What is added to the slope from each of the curve's knots on. */
  bends?: number[];
}

/** Where an automatic fit's line bends. The knots cut x into pieces, and the last knot is the highest price tried. */
export interface Curve {
  knots: number[];
  /** For each piece, the most that its slope may be. This keeps every customer's demand falling with price. */
  flattest: number[];
  /** Where a slope is held to that, the line keeps its height at this x. */
  pivot: number;
  /** The share who would buy if price were no object, which multiplies demand. */
  ceiling?: number;
  /** Present where the line's height is not itself the log odds. */
  link?: BentLink;
}

/** The log odds at a line's height: level + slope × height up to the first knot, and then the next slope from each knot on. */
export interface BentLink {
  level: number;
  knots: number[];
  slopes: number[];
}

/** What one column adds to a customer's line. A label or a band that the fit never saw has no line. */
export type FittedColumn =
  /** The line is multiplied by the column's number, or by how far that lies above `above`, if it does. */
  (
    | { kind: "number"; column: string; line: Line; above?: number }
    /** Labels are the file's own, before any renaming, and match whatever their case and spaces. */
    | { kind: "labels"; column: string; labels: { label: string; line: Line }[] }
    /** The cuts rise, and each starts a band, so there is one more band than cuts. */
    | { kind: "bands"; column: string; cuts: number[]; bands: (Line | null)[] }
  ) & {
    /** What a blank cell adds instead. Absent if the fit saw none. */
    blank?: Line;
  };

/** Two columns multiplied. Each side is the level of a column's part, less a constant. */
export interface FittedProduct {
  times: number;
  sides: { part: FittedColumn; less: number }[];
}

/** Fitted demand as plain data, which survives JSON and applies to any table that has the same columns. */
export interface FittedDemand {
  model: Model;
  /** Whether the price is money, or a multiple of the customer's base price. */
  priceScale: "money" | "multiple";
  constant: Line;
  /** A column may have several parts. */
  columns: FittedColumn[];
  /** Each is added to the level. */
  products?: FittedProduct[];
  curve?: Curve;
}

/** One column's part of each row's line. */
export interface BoundColumn {
  column: Column;
  /** Whether the column is read as numbers. */
  numeric: boolean;
  /** NaN where the cell is missing, or holds what the fit never saw. */
  level(row: number): number;
  slope(row: number): number;
  /** Present if the column changes the bends. */
  bends?(row: number): number[] | undefined;
  /** In a product: the other side, whose level multiplies this one. */
  times?: BoundColumn;
}

export const scaledLine = ({ level, slope, bends }: Line, by: number): Line => ({
  level: level * by + 0,
  slope: slope * by + 0,
  ...(bends && { bends: bends.map((bend) => bend * by + 0) }),
});

export function bindColumn(table: Table, fitted: FittedColumn): BoundColumn {
  const column = findColumn(table, fitted.column);
  type Known = Line | null | undefined;
  const unread = (row: number): Known => (fitted.blank && column.missing(row) ? fitted.blank : undefined);
  const fromLines = (numeric: boolean, lines: Known[], lineAt: (row: number) => Known): BoundColumn => ({
    column,
    numeric,
    level: (row) => lineAt(row)?.level ?? NaN,
    slope: (row) => lineAt(row)?.slope ?? NaN,
    bends: [...lines, fitted.blank].some((line) => line?.bends) ? (row) => lineAt(row)?.bends : undefined,
  });
  if (fitted.kind === "labels") {
    const known = new Map(fitted.labels.map(({ label, line }) => [foldLabel(label), line]));
    const { codes, levels } = column.labels();
    const lines = levels.map((label) => known.get(foldLabel(label)));
    return fromLines(false, lines, (row) => (codes[row] < 0 ? unread(row) : lines[codes[row]]));
  }
  const values = fitted.kind === "bands" ? lowerEnds(column) : column.numbers();
  if (fitted.kind === "bands") {
    const { cuts, bands } = fitted;
    return fromLines(true, bands, (row) =>
      Number.isNaN(values[row]) ? unread(row) : bands[bisectRight(cuts, values[row])],
    );
  }
  const { line, above } = fitted;
  const at = above === undefined ? (row: number) => values[row] : (row: number) => Math.max(0, values[row] - above);
  const lineAt = (row: number): Known => (Number.isNaN(values[row]) ? unread(row) : scaledLine(line, at(row)));
  const bound = fromLines(true, [line], lineAt);
  return fitted.blank
    ? bound
    : { ...bound, level: (row) => line.level * at(row), slope: (row) => line.slope * at(row) };
}

export function bindProduct(table: Table, { times, sides }: FittedProduct): BoundColumn {
  const [first, second] = sides.map(({ part, less }): BoundColumn => {
    const bound = bindColumn(table, part);
    return { ...bound, level: (row) => bound.level(row) - less };
  });
  return { ...first, level: (row) => times * first.level(row), times: second };
}

/** A row's line. `rowFor` may read a column from another row, which is how a customer is imagined in another group. */
export function lineOf(
  constant: Line,
  columns: readonly BoundColumn[],
  row: number,
  rowFor?: (column: Column) => number,
): Line {
  let { level, slope, bends } = constant;
  for (const part of columns) {
    const from = rowFor ? rowFor(part.column) : row;
    level += part.level(from) * (part.times?.level(rowFor ? rowFor(part.times.column) : row) ?? 1);
    slope += part.slope(from);
    const own = part.bends?.(from);
    if (own) bends = own.map((bend, k) => bend + (bends?.[k] ?? 0));
  }
  return { level, slope, bends };
}

/** The slope must be below this for the line to describe a finite demand curve that falls with price. */
export const slopeLimit = (model: Model): number => (model === "loglog" ? -1 : 0);
