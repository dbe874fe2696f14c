import { range, sum } from "d3-array";
import { pairsOf } from "../../model/distance.ts";
import { buildTerms, featureFactors } from "../../prepare/fit/terms.ts";
import { moments } from "../../stats/describe.ts";
import { type Difference, differenceOf, shareDifference, welchDegrees } from "../../stats/interval.ts";
import { type Block, regress } from "../../stats/regression.ts";
import { positionsWhere, subsample } from "../../stats/sample.ts";
import { sandwich } from "../../stats/sandwich.ts";
import { weightAtCodes } from "../../stats/shuffle.ts";
import { chiSquare, kolmogorovSmirnov } from "../../stats/twoSample.ts";
import { listQuoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { entersAsNumber } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import { byGroup, type Charges, type GroupValues, onCommonValues } from "./charges.ts";
import { type ControlledGap, type FeatureTest, type Gap, LEVEL } from "./findings.ts";

/** The rows whose cell is filled, but is not the number that the column needs. */
export const unreadRows = (column: Column, rows: Int32Array): Int32Array =>
  entersAsNumber(column)
    ? rows.filter((row) => Number.isNaN(column.numbers()[row]) && !column.missing(row))
    : new Int32Array();

/** A column's numbers, or the codes of its labels, in these rows. A blank is a label, or lies below all numbers. */
function valuesOf(column: Column, rows: Int32Array): Float64Array {
  const numeric = entersAsNumber(column);
  const values = numeric ? column.numbers() : column.labels().codes;
  return Float64Array.from(rows, (row) =>
    Number.isNaN(values[row]) && column.missing(row) ? -Number.MAX_VALUE : values[row],
  );
}

/** Tests each column on the rows that have it. A group counts for its effective size, so survey weights add no evidence. */
export async function testFeatures(
  charges: Charges,
  columns: Column[],
  checkpoint: Checkpoint,
): Promise<FeatureTest[]> {
  const { groupNames, rows } = charges;
  const pairs = pairsOf(groupNames.length);
  const features: FeatureTest[] = [];
  for (const column of columns) {
    const numeric = entersAsNumber(column);
    const groups = byGroup(charges, valuesOf(column, rows));
    for (const [u, v] of pairs.filter((pair) => pair.every((side) => groups[side].size > 0))) {
      await checkpoint({ stage: "solving" });
      const { distinct, coded } = onCommonValues([groups[u], groups[v]]);
      const [first, second] = coded.map((side, at) => {
        const evidence = groups[[u, v][at]].size / sum(side.weight);
        return weightAtCodes(side, distinct.length).map((weight) => weight * evidence);
      });
      const { statistic, p } = (numeric ? kolmogorovSmirnov : chiSquare)(first, second);
      const [test, differs] = [numeric ? "ks" : "chi-square", p * pairs.length * columns.length < LEVEL] as const;
      features.push({ feature: column.name, groups: [groupNames[u], groupNames[v]], test, statistic, p, differs });
    }
  }
  return features;
}

const judged = (difference: Difference, pairs: number): Gap => ({
  ...difference,
  differs: difference.p * pairs < LEVEL,
});

/** A spread cannot be measured from fewer customers than this. */
const FEWEST = 2 - 1e-9;

/**
 * Each pair's contrast in one least-squares fit of price on the controls and the group, with HC3 errors. The raw gap
 * splits exactly into the contrast and, for each control, its coefficients times the groups' difference in it (Gelbach,
 * Journal of Labor Economics 2016). That split does not depend on the controls' order.
 */
export async function priceGaps(
  charges: Charges,
  controls: Column[],
  checkpoint: Checkpoint,
): Promise<({ gap: Gap; split: Omit<ControlledGap, keyof Gap> } | undefined)[]> {
  const complete = completeRows(charges, controls);
  const { group, weight, prices } = complete;
  const groups = byGroup(complete, prices);
  const pairs = pairsOf(groups.length);
  const present = range(groups.length).filter((u) => groups[u].size > 0);
  if (present.length < 2) return pairs.map(() => undefined);
  const factors = controls.flatMap((column) => featureFactors(column, complete.rows));
  const { terms, blocks } = buildTerms(complete, factors);
  // The groups' terms come last, so that they are the ones dropped if the controls determine the group.
  const termOf = groups.map((_, u) => (present.indexOf(u) > 0 ? terms.length + present.indexOf(u) - 1 : -1));
  const design = {
    termCount: terms.length + present.length - 1,
    blocks: [...blocks, { term: Int16Array.from(group, (u) => termOf[u]) }],
    // Measured from the first price, so that equal prices give a gap of exactly 0.
    outcome: prices.map((price) => price - prices[0]),
    weight,
  };
  const names = controls.map(({ name }) => name);
  const regression = await regress(design, "gaussian", checkpoint);
  if (regression.dropped.some((t) => t >= terms.length))
    throw refusal(
      "bad-column",
      `A customer's group can be told exactly from ${listQuoted(names, 6)}, so some groups have no customers alike to compare.`,
      "Hold fewer columns equal: leave out any that names the customer or stands in for the group.",
    );
  const covariance = sandwich(design, regression, complete, "HC3");
  const [means, ...effects] = [
    design.outcome,
    ...blocks.slice(1).map((block) => effectOf(block, regression.estimates, prices.length)),
  ].map((values) => byGroup(complete, values).map((own) => moments(own.values, own.weight).mean));
  const spare = sum(groups, ({ size }) => size) - design.termCount + regression.dropped.length;
  // Where the controls fix every price, what is left of the gap is rounding, and so is its error.
  const rounding = 1e-9 * prices.reduce((most, price) => Math.max(most, price), 0);
  return pairs.map(([u, v]) => {
    if (groups[u].size < FEWEST || groups[v].size < FEWEST || spare < 1) return undefined;
    const [s, t] = [termOf[u], termOf[v]];
    const at = (row: number, column: number): number => covariance[row]?.[column] ?? 0;
    const [estimate, standardError] = [
      (regression.estimates[t] ?? 0) - (regression.estimates[s] ?? 0),
      Math.sqrt(Math.max(0, at(s, s) + at(t, t) - 2 * at(s, t))),
    ].map((value) => (Math.abs(value) < rounding ? 0 : value));
    const degrees = Math.min(spare, welchDegrees(groups[u].size, groups[v].size));
    const parts = controls.map((column) => ({
      control: column.name,
      gap: sum(effects, (effect, k) => (factors[k].column === column ? effect[v] - effect[u] : 0)),
    }));
    const gap = judged(differenceOf(estimate, standardError, degrees), pairs.length);
    return { gap, split: { raw: means[v] - means[u], parts } };
  });
}

/** A blank is a value of its own, so only a cell that cannot be read costs its row. */
function completeRows(charges: Charges, controls: Column[]): Charges {
  const unread = new Set(controls.flatMap((column) => [...unreadRows(column, charges.rows)]));
  const kept = positionsWhere(charges.rows.length, (i) => !unread.has(charges.rows[i]));
  if (kept.length === charges.rows.length) return charges;
  return {
    ...charges,
    ...subsample(charges, kept),
    rows: kept.map((i) => charges.rows[i]),
    group: Uint8Array.from(kept, (i) => charges.group[i]),
    prices: Float64Array.from(kept, (i) => charges.prices[i]),
  };
}

/** What one control adds to each row's fitted price. */
const effectOf = ({ term, value }: Block, estimates: number[], length: number): Float64Array =>
  new Float64Array(length).map(
    (_, i) => (estimates[typeof term === "number" ? term : term[i]] ?? 0) * (value?.[i] ?? 1),
  );

export function standardisedGap(first: GroupValues, second: GroupValues): number | undefined {
  const [a, b] = [first, second].map(({ values, weight, size, counts }) => {
    const { mean, meanSquare } = moments(values, weight);
    const observations = counts ? size : values.length;
    return { mean, variance: observations > 1 ? (meanSquare * observations) / (observations - 1) : 0 };
  });
  return a.variance + b.variance > 0 ? (b.mean - a.mean) / Math.sqrt((a.variance + b.variance) / 2) : undefined;
}

/** The share of each group that bought, and each pair's gap, on the rows that have an outcome. */
export function takeUp(
  charges: Charges,
  unitsAt: (row: number) => number,
): { shares: (number | undefined)[]; gaps: (Gap | undefined)[] } {
  const bought = Float64Array.from(charges.rows, (row) => (unitsAt(row) >= 0 ? Math.sign(unitsAt(row)) : NaN));
  const groups = byGroup(charges, bought).map(({ values, weight, size }) =>
    size > 0 ? { share: moments(values, weight).mean, size } : undefined,
  );
  return {
    shares: groups.map((own) => own?.share),
    gaps: pairsOf(groups.length).map(
      ([u, v], _, pairs) => groups[u] && groups[v] && judged(shareDifference(groups[u], groups[v]), pairs.length),
    ),
  };
}
