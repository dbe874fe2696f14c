import { bisectRight, greatest, sum } from "d3-array";
import { chiSquareTail } from "../../stats/chiSquare.ts";
import { moments, spreadOf } from "../../stats/describe.ts";
import { regress } from "../../stats/regression.ts";
import { effectiveSize, picked, positionsWhere } from "../../stats/sample.ts";
import { quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Column, Labels } from "../../table/table.ts";
import { combinationsOf } from "../crossing.ts";
import type { Money } from "../money.ts";
import { type FitInput, sampleIn } from "./offers.ts";
import { buildTerms, type Factor, INTERCEPT, numbersOf, operandValues } from "./terms.ts";

/** The share of truly random experiments that fail the test, at most. */
const LEVEL = 0.01;
/** Dates are cut into this many periods, since a trial may change at any time and in any direction. */
const PERIODS = 8;
/** A feature that predicts more of the prices' variance than this leaves too little inside its classes. */
const MOST_BY_CLASS = 0.9;

/** What past prices depended on, by more than chance would give. */
export interface Clue {
  /** As a sentence names it. */
  name: string;
  /** The share of the prices' variance, within any classes, that it predicts. */
  explained: number;
  /** Where it is a feature: its name, and whether prices would look random within its classes. */
  feature?: { column: string; randomWithin: boolean };
}

/** How the prices of past offers were set, as far as the file tells. */
export interface PastPrices {
  /** Absent where they look random. */
  clue?: Clue;
  /** The price, on the fit's scale, that the fit's columns lead one to expect in a row. Absent where all had the same chances. */
  expectedFor?: (row: number) => number;
}

/** Something that may predict the price. */
interface Suspect {
  name: string;
  /** By row: numbers, with NaN for none; or as integers the codes of labels, with −1 for none. */
  values: Float64Array | Int32Array;
  factor?: Factor;
}

/** Each offer's class, numbered from 0, where the classes are the combinations of these columns' labels. */
export function classesOf(rows: Int32Array, columns: Factor[]): Int32Array {
  const labels = columns.map((factor) => factor.labels!);
  return combinationsOf(labels, rows).combination;
}

/** For each value, the mean of those in its class; and the number of classes. */
function classMeans(values: Float64Array, weight: Float64Array, of: ArrayLike<number>): [Float64Array, number] {
  const [totals, weights]: number[][] = [[], []];
  for (let i = 0; i < values.length; i++) {
    totals[of[i]] = (totals[of[i]] ?? 0) + weight[i] * values[i];
    weights[of[i]] = (weights[of[i]] ?? 0) + weight[i];
  }
  return [values.map((_, i) => totals[of[i]] / weights[of[i]]), weights.filter(Boolean).length];
}

function lessClassMeans(values: Float64Array, weight: Float64Array, of: ArrayLike<number>): Float64Array {
  // Measured from the first value, so that a constant becomes exactly 0.
  const offsets = values.map((value) => value - values[0]);
  return classMeans(offsets, weight, of)[0].map((mean, i) => offsets[i] - mean);
}

/** The period of each row, for each date column, used or not, in each order of day and month that its cells allow. */
const datesIn = ({ table, offers: { rows, weight } }: FitInput): Suspect[] =>
  table.columns
    .filter((column) => column.type() === "date")
    .flatMap((column) =>
      (column.twoWayDate?.() ? [column.years!(true), column.years!(false)] : [column.numbers()]).map((years) => {
        const dated = positionsWhere(rows.length, (i) => !Number.isNaN(years[rows[i]]));
        const starts = spreadOf(picked(picked(years, rows), dated), picked(weight, dated), false).cuts(PERIODS);
        const values = Int32Array.from(years, (year) => (Number.isNaN(year) ? -1 : bisectRight(starts, year)));
        return { name: quoted(column.name), values };
      }),
    );

/** Least squares on the fit's columns: what it predicts for the offers and for any row, and with how many terms. */
async function onAll(
  { offers, alone }: FitInput,
  outcome: Float64Array,
  checkpoint: Checkpoint,
): Promise<{ fitted: Float64Array; terms: number; at: (row: number) => number }> {
  const { terms, blocks } = buildTerms(offers, alone);
  const design = { termCount: terms.length, blocks, outcome, weight: offers.weight };
  const { estimates, fitted, dropped } = await regress(design, "gaussian", checkpoint, { roughly: true });
  const parts = terms.slice(1).map(({ factor, code, centre }) => operandValues({ factor: factor!, code, centre }));
  const at = (row: number): number =>
    parts.reduce((total, part, t) => total + estimates[t + 1] * part(row), estimates[INTERCEPT]);
  return { fitted, terms: terms.length - 1 - dropped.length, at };
}

/** Tests each suspect alone and the fit's columns together, by n × R², which is chi-square if prices were random within the classes. */
async function strongest(
  input: FitInput,
  suspects: Suspect[],
  within: Factor[],
  checkpoint: Checkpoint,
): Promise<(Clue & Pick<Suspect, "factor">) | undefined> {
  const { rows, prices, weight } = input.offers;
  const [classes, size] = [classesOf(rows, within), effectiveSize(sampleIn(input))];
  // Each class's prices are put on one scale, so that a class with a wide range does not outweigh the others.
  const offsets = lessClassMeans(prices, weight, classes);
  const squares = offsets.map((offset) => offset ** 2);
  const [variances] = classMeans(squares, weight, classes);
  const scores = offsets.map((offset, i) =>
    variances[i] > (1e-9 * prices[i]) ** 2 ? offset / Math.sqrt(variances[i]) : 0,
  );
  const tests = suspects.map((suspect) => {
    const [all, isLabels] = [picked(suspect.values, rows), suspect.values instanceof Int32Array];
    // A date that only buyers have, say, is tested among them: that it is blank for the rest is the price's doing.
    const known = positionsWhere(all.length, (i) => (isLabels ? all[i] >= 0 : !Number.isNaN(all[i])));
    const [values, own, w] = [all, scores, weight].map((each) => picked(each, known));
    const [share, spread] = [sum(w) / sum(weight), moments(own, w).meanSquare];
    if (isLabels) {
      const [means, labels] = classMeans(own, w, values);
      return { ...suspect, share, terms: labels - 1, explained: moments(means, w).meanSquare / spread };
    }
    const x = lessClassMeans(values, w, picked(classes, known));
    const products = x.map((value, i) => value * own[i]);
    const [variance, covariance] = [moments(x, w).meanSquare, moments(products, w).mean];
    return { ...suspect, share, terms: Number(variance > 0), explained: covariance ** 2 / variance / spread };
  });
  const { fitted, terms } = await onAll(input, scores, checkpoint);
  const explained = moments(fitted, weight).meanSquare / moments(scores, weight).meanSquare;
  const together = { name: "the features together", share: 1, terms, explained };
  const count = [...tests, together].filter((test) => test.terms > 0).length;
  const fails = (test: typeof together): boolean =>
    test.terms > 0 && chiSquareTail(size * test.share * test.explained, test.terms) * count < LEVEL;
  // One column is a better clue than all of them together.
  return greatest(tests.filter(fails), (test) => test.explained) ?? [together].find(fails);
}

/** Whether the price can be predicted from a date, or from anything that a new price may depend on. */
export async function pastPricesOf(
  { money: { base, cost } }: { money: Money },
  input: FitInput,
  others: readonly (Labels & { column: Column })[],
  checkpoint: Checkpoint,
): Promise<PastPrices> {
  const { offers, alone, features, classes, divisor, priceName } = input;
  // An amount that is worked out from the price offered would predict it, however that was set.
  const fromPrice = cost?.formula.terms.some(({ variable }) => variable.column.name === priceName);
  const suspects = [
    ...alone.map((factor) => ({
      name: quoted(factor.column.name),
      values: factor.labels?.codes ?? numbersOf(factor),
      factor: features.includes(factor) ? factor : undefined,
    })),
    ...others.map(({ column, codes }) => ({ name: quoted(column.name), values: codes })),
    ...(base && divisor ? [{ name: "the base price", values: base.values }] : []),
    ...(cost && !fromPrice ? [{ name: "the unit cost", values: cost.values }] : []),
    ...datesIn(input),
  ];
  const found = await strongest(input, suspects, classes, checkpoint);
  const expectedFor = (found ?? classes.length > 0) ? (await onAll(input, offers.prices, checkpoint)).at : undefined;
  if (!found) return { expectedFor };
  const { name, explained, factor } = found;
  const hasClasses = factor?.labels !== undefined && !factor.marksBlanks && explained < MOST_BY_CLASS;
  const feature = factor && {
    column: factor.column.name,
    randomWithin: hasClasses && !(await strongest(input, suspects, [...classes, factor], checkpoint)),
  };
  return { clue: { name, explained, feature }, expectedFor };
}
