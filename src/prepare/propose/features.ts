import { mean, rollup } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import { givesAway } from "../../stats/leak.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import { computedFromPrice } from "./proofs.ts";

export const MOST_FEATURES = 8;
const MOST_LEVELS = 12;
/** A fit needs about this many of the rarer outcome for each of its terms. */
const ROWS_PER_TERM = 10;

/** The strength of a feature, times the rows, beyond which its effect is no accident: a χ² of one term. */
const CLEAR_EFFECT = 10;

function hasRareLabel({ numeric, values, distinct, levels = [] }: ColumnSummary): boolean {
  const sizes = rollup(
    values,
    ({ length }) => length,
    (code) => code,
  );
  return !numeric && (levels.length > distinct || [...sizes].some(([code, size]) => code >= 0 && size < ROWS_PER_TERM));
}

/** Columns that describe a customer. A near copy of the price, or its change, would take over the price's effect. */
export const describing = (free: ColumnSummary[], price: ColumnSummary, all: ColumnSummary[]): ColumnSummary[] =>
  free.filter(
    (one) =>
      one.distinct > 1 &&
      one.missingShare <= 0.05 &&
      (one.numeric ? one.column.type() === "number" : one.distinct <= MOST_LEVELS) &&
      !(one.numeric && Math.abs(correlation(one.values, price.values)) > 0.9) &&
      !computedFromPrice(one, price, all),
  );

/** The share of the variance of `values` that a column's labels explain, each predicting by its own mean. */
export function explainedBy(labels: number[], values: number[]): number {
  const means = rollup(
    labels.keys(),
    (rows) => mean(rows, (i) => values[i]) ?? NaN,
    (i) => labels[i],
  );
  return (
    correlation(
      labels.map((label) => means.get(label)!),
      values,
    ) ** 2
  );
}

/** The features that say most about the outcome, without those that give it away or repeat one another. */
export function fitFeatures(candidates: ColumnSummary[], units: number[], prices: number[]): ColumnSummary[] {
  const fair = candidates.filter(({ values, numeric }) => !givesAway(values, units, prices, numeric));
  // What price leaves unexplained, so that a feature hidden by its link with price still counts.
  const [meanPrice, meanUnits] = [mean(prices)!, mean(units)!];
  const slope =
    mean(units, (y, i) => (y - meanUnits) * (prices[i] - meanPrice))! /
    (mean(prices, (p) => (p - meanPrice) ** 2) || 1);
  const rest = units.map((y, i) => y - slope * prices[i]);
  const termsOf = ({ numeric, distinct }: ColumnSummary): number => (numeric ? 1 : distinct - 1);
  // The share of the rest that a feature explains for each term that it adds.
  const strengthOf = (one: ColumnSummary, of = rest): number =>
    one.numeric ? correlation(one.values, of) ** 2 : explainedBy(one.values, of) / termsOf(one);
  const strength = new Map(fair.map((summary) => [summary, strengthOf(summary)]));
  const [buyers, others] = [units.filter((y) => y > 0).length, units.filter((y) => y === 0).length];
  let termsLeft = (units.some((y) => y > 1) ? buyers : Math.min(buyers, others)) / ROWS_PER_TERM;
  const chosen: ColumnSummary[] = [];
  for (const summary of fair.toSorted((x, y) => strength.get(y)! - strength.get(x)!)) {
    const repeats = chosen.some((other) => Math.abs(correlation(other.values, summary.values)) >= 0.8);
    // A label so rare that the sample hardly holds it can only be fitted roughly, which a weak feature is not worth.
    const rough = hasRareLabel(summary) && strength.get(summary)! * units.length < CLEAR_EFFECT;
    // Of dozens of columns some go with the outcome by chance. One that goes with the price is a control all the same.
    const byChance =
      fair.length > 2 * MOST_FEATURES &&
      [strength.get(summary)!, strengthOf(summary, prices)].every(
        (share) => share * units.length < 2 * Math.log(fair.length) + 3,
      );
    if (repeats || rough || byChance || chosen.length === MOST_FEATURES || termsOf(summary) > termsLeft) continue;
    chosen.push(summary);
    termsLeft -= termsOf(summary);
  }
  return fair.filter((summary) => chosen.includes(summary));
}
