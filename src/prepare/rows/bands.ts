import { bisectRight, min, quantile } from "d3-array";
import { brief, tidy } from "../../support/format.ts";
import { sampleRows } from "../../table/profile.ts";
import type { Column, Labels, Table } from "../../table/table.ts";
import { type Bracket, bracketsIn, excludesTop, type Worded } from "../demand/brackets.ts";

/** The brackets among a column's numbers. "Under 18" stops just short of the band that starts at 18. */
export const wordedIn = (column: Column): Worded[] =>
  bracketsIn(column, ".").map((one) =>
    excludesTop(one.label) ? { ...one, range: [one.range[0], one.range[1] * (1 - Number.EPSILON)] } : one,
  );

/** A column's numbers, with each worded cell at one end of its range. */
export function endsOf(column: Column, end: 0 | 1, worded = wordedIn(column)): Float64Array {
  if (worded.length === 0) return column.numbers();
  const values = column.numbers().slice();
  for (const { range, rows } of worded) for (const row of rows) values[row] = range[end];
  return values;
}

export const lowerEnds = (column: Column): Float64Array => endsOf(column, 0);

/** The band that holds all of a range, or −1 if a cut divides it. */
export const bandOf = (cuts: readonly number[], [low, high]: Bracket): number =>
  bisectRight(cuts, low) === bisectRight(cuts, high) ? bisectRight(cuts, low) : -1;

/** Each row's band, or −1. Each of the rising cuts starts a band. */
export function bandsOf(column: Column, cuts: readonly number[], worded: Worded[]): Labels {
  const values = column.numbers();
  const codes = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++)
    codes[row] = Number.isNaN(values[row]) ? -1 : bisectRight(cuts, values[row]);
  for (const { range, rows } of worded) for (const row of rows) codes[row] = bandOf(cuts, range);
  const text = cuts.map((cut) => brief(cut, 12));
  const later = text.map((from, at) =>
    at + 1 < text.length ? `${from} to under ${text[at + 1]}` : `${from} and over`,
  );
  return { codes, levels: [`under ${text[0]}`, ...later], merged: [] };
}

/** The cuts, each moved down to the start of any range that it divides. */
export const cutsAround = (cuts: readonly number[], worded: Worded[]): number[] => {
  const moved = cuts.map(
    (cut) => min(worded, ({ range: [low, high] }) => (low < cut && cut <= high ? low : cut)) ?? cut,
  );
  return [...new Set(moved)].filter((cut, at) => cut > 0 || cut === cuts[at]).sort((a, b) => a - b);
};

/** Thirds. Where a third or more share the lowest value, as with no claims, that is one band, and the rest are halved. */
export function defaultCuts(table: Table, column: Column): number[] | undefined {
  const worded = wordedIn(column);
  const ends = endsOf(column, 0, worded);
  const values = sampleRows(table).flatMap((row) => (Number.isNaN(ends[row]) ? [] : ends[row]));
  const lowest = min(values) ?? NaN;
  const rest = values.filter((value) => value > lowest);
  if (rest.length === 0) return undefined;
  const whole = values.every(Number.isInteger);
  const at = (among: number[], share: number): number => {
    const value = quantile(among, share)!;
    // Two digits, unless the values lie too close together for that, as years do.
    const rough = tidy(value, 2);
    const near = Math.abs(rough - value) <= (quantile(among, 0.9)! - quantile(among, 0.1)!) / 8;
    const cut = near && rough > lowest ? rough : tidy(value, 6);
    return whole ? Math.ceil(cut) : cut;
  };
  const piled = quantile(values, 1 / 3) === lowest;
  const cuts = piled ? [min(rest)!, at(rest, 1 / 2)] : [at(values, 1 / 3), at(values, 2 / 3)];
  return cutsAround(cuts, worded);
}
