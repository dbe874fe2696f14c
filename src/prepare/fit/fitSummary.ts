import type { Model } from "../../model/demandModels.ts";
import type { CalibrationPoint } from "../../stats/calibration.ts";
import type { FittedDemand } from "./fittedDemand.ts";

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
