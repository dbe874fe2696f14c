import { bisectRight, group, mean, sort } from "d3-array";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { correlation } from "../../stats/describe.ts";
import { categoryOf, type ColumnSummary as Column } from "./columnSummary.ts";

const ROWS_PER_SEGMENT = 30;

/** The share of the variation in `values` that the means of a column's labels or bands explain, and how many those are. */
export function explained(one: Column, values: number[]): { share: number; size: number } {
  const { cuts } = categoryOf(one);
  const labels = one.values.map((value) => (cuts && !Number.isNaN(value) ? bisectRight(cuts, value) : value));
  const segments = group(labels.keys(), (i) => labels[i]);
  const means = new Map([...segments].map(([label, rows]) => [label, mean(rows, (i) => values[i]) ?? NaN]));
  const predicted = labels.map((label) => means.get(label)!);
  return { share: correlation(predicted, values) ** 2, size: segments.size };
}

/** Of the columns that a seller knows, the one or two that say most about the `worth` of each sampled row. */
export function rateTable(known: Column[], worth: number[]): CategoryColumn[] | undefined {
  const splits = known.map((one) => {
    const { share, size } = explained(one, worth);
    // The χ² for each term, so that many labels are no advantage.
    return { values: one.values, spec: categoryOf(one), effect: (share * worth.length) / Math.max(1, size - 1), size };
  });
  const [first, ...rest] = sort(splits, ({ effect }) => -effect);
  const second = rest.find(
    ({ values, effect, size }) =>
      effect >= 4 &&
      size * first.size * ROWS_PER_SEGMENT <= worth.length &&
      Math.abs(correlation(values, first.values)) < 0.8,
  );
  return first && (second ? [first.spec, second.spec] : [first.spec]);
}
