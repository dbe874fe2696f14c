import type { Model } from "../../model/demandModels.ts";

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

export const scaledLine = ({ level, slope, bends }: Line, by: number): Line => ({
  level: level * by + 0,
  slope: slope * by + 0,
  bends: bends?.map((bend) => bend * by + 0),
});

/** The slope must be below this for the line to describe a finite demand curve that falls with price. */
export const slopeLimit = (model: Model): number => (model === "loglog" ? -1 : 0);
