import type { Model } from "../../model/demandModels.ts";
import type { CalibrationPoint } from "../../stats/calibration.ts";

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

export interface FittedTerm {
  name: string;
  estimate: number;
  standardError: number;
  /** "In a product" is a product of two columns, or the price or a column that also enters in a product. "In a curve" is one of the terms that together draw a bend. */
  role: "intercept" | "price" | "alone" | "times price" | "in a product" | "in a curve";
}

/** Something that one straight line misses. Reactions to price are compared on the model's own scale. */
export type Pattern =
  /** Customers with one label or number react `ratio` times as strongly as those with another. */
  | { kind: "sensitivity"; column: string; most: string | number; least: string | number; ratio: number }
  /** Above a price, customers react `ratio` times as strongly as below it. */
  | { kind: "kink"; at: number; ratio: number; among?: { column: string; label: string } }
  /** The same for the upper half of the prices tried, where the change is gradual. */
  | { kind: "taper"; ratio: number; among?: { column: string; label: string } }
  | { kind: "cliff"; from: number; to: number; among?: { column: string; label: string } }
  /** The most that would buy, at any price. */
  | { kind: "ceiling"; share: number }
  /** Where take-up lies between two shares, customers react `ratio` times as strongly as elsewhere. */
  | { kind: "stretch"; from?: number; to?: number; ratio: number }
  /** Two columns together go with more demand than their sum, or with less. A number has no label. */
  | { kind: "together"; of: { column: string; label?: string }[]; more: boolean }
  /** How demand at the same price goes with a number. */
  | { kind: "peak" | "dip" | "step up" | "step down" | "bend"; column: string; at: number[] };

/** An effect is stated as a finding from this chance of being real on. */
export const CLEAR = 0.9;

export interface SearchSummary {
  /** The offers that were searched, which are a sample of a large file's. It is 0 where they are too few to search. */
  offers: number;
  /** The names of the terms added, led by any power of the price that takes the price's place. */
  terms: string[];
  /** Those that are clear. */
  patterns: Pattern[];
  /** How much lower BIC is with those terms. */
  bicDrop: number;
  /** How much further BIC would fall with a term that could not be added, and why it could not. */
  unmet?: { bicDrop: number; cause: "rising" | "limit" };
}

export interface FitSummary {
  model: Model;
  method: string;
  deviance: number;
  rows: number;
  terms: FittedTerm[];
  errors: "classical" | "sandwich";
  dropped: string[];
  /** The lowest and highest price offered, on the fit's scale: money, or multiples of the base price. */
  offered: [number, number];
  calibration: CalibrationPoint[];
  demand: FittedDemand;
  /** Present if an automatic fit was asked for. */
  search?: SearchSummary;
  /** For an automatic fit: each column, and the chance that it makes a difference in one way or another. */
  believed?: { column: string; chance: number }[];
}
