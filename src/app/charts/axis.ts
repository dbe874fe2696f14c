import { extent, nice, ticks } from "d3-array";
import type { Units } from "../../engine/amounts.ts";
import { brief, compact, fixed, signed, signedPercent, tidy } from "../../support/format.ts";

export interface Axis {
  title: string;
  domain: [number, number];
  ticks: number[];
  format(value: number): string;
  /** Writes any value, for tips and tables; `format` is for round ticks. */
  exact?(value: number): string;
  log?: boolean;
}

/** An axis of named bands rather than numbers. A band's place is its index, from the left or from the top. */
export interface Bands {
  title: string;
  labels: string[];
}

export const NO_AXIS: Bands = { title: "", labels: [] };

/** Differences under this share of the values are never stretched over a whole axis. */
const LEAST_SPAN = 0.01;

/** Round ticks around the values. */
export function axisOver(
  title: string,
  values: readonly number[],
  { zero = false, count = 4, least = 0, percent = false } = {},
): Axis {
  let [low = 0, high = 0] = extent(zero ? [0, ...values] : values);
  const lacking = (Math.max(least, LEAST_SPAN * Math.max(-low, high)) || 1) - (high - low);
  if (lacking > 0)
    [low, high] =
      low >= 0 && (zero || low < lacking / 2) ? [low, high + lacking] : [low - lacking / 2, high + lacking / 2];
  const domain = nice(tidy(low, 9), tidy(high, 9), count);
  const marks = ticks(...domain, count);
  return {
    title,
    domain,
    ticks: marks,
    format: percent ? (value) => `${brief(tidy(value * 100, 6), 6)}%` : tickFormat(marks),
  };
}

/** An axis that spans exactly from `low` to `high`. */
export function axisFrom(title: string, low: number, high: number, count = 4): Axis {
  const marks = ticks(low, high, count);
  return { title, domain: [low, high], ticks: marks, format: (value) => (high >= 1e6 ? compact : brief)(value, 5) };
}

/** All ticks with the same number of decimals. */
function tickFormat(marks: number[]): (value: number) => string {
  const step = marks[1] - marks[0];
  const digits = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  return Math.max(-marks[0], marks.at(-1)!) >= 1e6 || digits > 5
    ? (value) => compact(value, 5)
    : (value) => fixed(value, digits);
}

/** Shares of change, such as −5% and +10%, on an axis that holds 0. */
export const changeAxis = (title: string, changes: readonly number[]): Axis => ({
  ...axisOver(title, changes, { zero: true, count: 3, least: 0.01 }),
  format: (value) => signed(value, (size) => `${brief(tidy(size * 100, 6), 6)}%`),
  exact: signedPercent,
});

/** A `terse` axis has no title, and names δ in its first tick. */
export function deltaAxis(top: number, absolute: boolean, terse = false): Axis {
  const axis = axisFrom(absolute ? "Limit δ" : "Fairness δ", 0, top, 2);
  return terse ? { ...axis, title: "", format: (value) => (value === 0 ? "δ = 0" : axis.format(value)) } : axis;
}

export const priceTitle = (units?: Units): string =>
  units?.multiples ? "Change from the base price" : (units?.withProduct("Price", "of") ?? "Price");

/** The span of the price list, in money or as changes on the base price. */
export const priceAxis = (prices: readonly number[], units: Units): Axis => ({
  ...axisFrom(priceTitle(units), prices[0], prices.at(-1)!),
  format: units.listed,
  exact: units.listed,
});
