// The columns that describe a customer: the features of a fit or an audit, and those of a survey's rate table.
import { bisectRight, group, mean, sort } from "d3-array";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { correlation } from "../../stats/describe.ts";
import { givesAway } from "../../stats/leak.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";
import { categoryOf } from "./groups.ts";
import { computedFromPrice, moveTogether, restatesPrice } from "./proofs.ts";

export const MOST_FEATURES = 8;
const MOST_LEVELS = 12;
/** A fit needs about this many of the rarer outcome for each of its terms, and a segment this many rows. */
const [ROWS_PER_TERM, ROWS_PER_SEGMENT] = [10, 30];

const sizesOf = (labels: number[]): number[] =>
  [...group(labels, Number)].flatMap(([label, { length }]) => (Number.isNaN(label) ? [] : length));

/** The χ² for each term with which numbers, or labels that each predict by their own mean, explain `values`. */
function strength(own: number[], values: number[], numeric = false): number {
  const means = new Map(
    [...group(numeric ? [] : own.keys(), (i) => own[i])].map(([label, rows]) => [
      label,
      mean(rows, (i) => values[i]) ?? NaN,
    ]),
  );
  const predicted = numeric ? own : own.map((label) => means.get(label)!);
  return (correlation(predicted, values) ** 2 * values.length) / Math.max(1, means.size - 1);
}

/** A near copy of the price, or its change, would take over the price's effect. */
export const auditFeatures = (free: Column[], price: Column, all: Column[]): Column[] =>
  free.filter((one) => {
    const usable = one.numeric
      ? one.column.type() === "number" && Math.abs(correlation(one.values, price.values)) <= 0.9
      : one.distinct <= MOST_LEVELS;
    return usable && one.distinct > 1 && one.missingShare <= 0.05 && !computedFromPrice(one, price, all);
  });

/** Those that say most about the `units` bought, without any that give them away or repeat one another. */
export function fitFeatures(
  described: Column[],
  price: Column,
  offered: number[],
  units?: number[],
  base?: Column,
): Column[] {
  // Prices must not follow a second protected attribute unasked, nor whatever stands in for the price.
  const fair = described.filter((one) => {
    const scales =
      (base && one.says("price", "amount") && moveTogether(one, base, 0.5)) ||
      (/total/.test(one.words) && moveTogether(one, price, 0.5));
    const restates = restatesPrice(one, offered) || (one.numeric && Math.abs(correlation(one.values, offered)) > 0.9);
    return !one.is.protected && !scales && !restates && !(units && givesAway(one.values, units, offered, one.numeric));
  });
  if (!units) return fair.slice(0, MOST_FEATURES);
  // What price leaves unexplained, so that a feature hidden by its link with price still counts.
  const [meanPrice, meanUnits] = [mean(offered)!, mean(units)!];
  const slope =
    mean(units, (y, i) => (y - meanUnits) * (offered[i] - meanPrice))! /
    (mean(offered, (p) => (p - meanPrice) ** 2) || 1);
  const rest = units.map((y, i) => y - slope * offered[i]);
  const [buyers, others] = [units.filter((y) => y > 0).length, units.filter((y) => y === 0).length];
  let termsLeft = (units.some((y) => y > 1) ? buyers : Math.min(buyers, others)) / ROWS_PER_TERM;
  // Of dozens of columns some go with the outcome by chance. One that goes with the price is a control all the same.
  const chance = fair.length > 2 * MOST_FEATURES ? 2 * Math.log(fair.length) + 3 : 0;
  const chosen: Column[] = [];
  for (const [one, effect] of sort(
    fair.map((one) => [one, strength(one.values, rest, one.numeric)] as const),
    ([, effect]) => -effect,
  )) {
    const { values, numeric, distinct, levels = [] } = one;
    // A label that the sample hardly holds can only be fitted roughly, which a weak feature is not worth.
    const rough = !numeric && effect < 10 && (levels.length > distinct || Math.min(...sizesOf(values)) < ROWS_PER_TERM);
    const terms = numeric ? 1 : distinct - 1;
    if (
      chosen.length === MOST_FEATURES ||
      terms > termsLeft ||
      rough ||
      (effect < chance && strength(values, offered, numeric) < chance)
    )
      continue;
    if (chosen.some((other) => Math.abs(correlation(other.values, values)) >= 0.8)) continue;
    chosen.push(one);
    termsLeft -= terms;
  }
  return fair.filter((one) => chosen.includes(one));
}

/** The one or two columns, of those that a seller could know, that say most about what respondents would pay. */
export function rateTable(free: Column[], worth: number[]): CategoryColumn[] | undefined {
  const splits = free.flatMap((one) => {
    const [fact, spec] = [one.says("fact"), categoryOf(one)];
    const opinion = !fact && (one.form === "scale" || one.currency || one.words.split(" ").length > 8);
    if (
      opinion ||
      one.missingShare > 0.05 ||
      one.is.protected ||
      one.says("valuation", "nearValuation", "price", "buying", "result")
    )
      return [];
    const labels = one.values.map((value) =>
      spec.cuts && !Number.isNaN(value) ? bisectRight(spec.cuts, value) : value,
    );
    const [sizes, effect] = [sizesOf(labels), strength(labels, worth)];
    // What all but settles the answer is the answer in other words.
    const usable =
      sizes.length > 1 &&
      sizes.length <= Math.min(8, worth.length / ROWS_PER_SEGMENT) &&
      effect * (sizes.length - 1) < 0.8 * worth.length;
    return usable ? { spec, fact, effect, smallest: Math.min(...sizes) / worth.length } : [];
  });
  const [first, ...rest] = sort(splits, (a, b) => Number(b.fact) - Number(a.fact) || b.effect - a.effect);
  const second = rest.find(
    ({ fact, effect, smallest }) =>
      fact === first.fact && effect >= 4 && smallest * first.smallest * worth.length >= ROWS_PER_SEGMENT,
  );
  return first && (second ? [first.spec, second.spec] : [first.spec]);
}
