import { bisectRight, group, mean, sort } from "d3-array";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { correlation } from "../../stats/describe.ts";
import { categoryOf, type ColumnSummary as Column } from "./columnSummary.ts";

const ROWS_PER_SEGMENT = 30;

/** Of the columns that a seller knows, the one or two that say most about the `worth` of each sampled row. */
export function rateTable(known: Column[], worth: number[]): CategoryColumn[] | undefined {
  const splits = known.map((one) => {
    const spec = categoryOf(one);
    const labels = one.values.map((value) =>
      spec.cuts && !Number.isNaN(value) ? bisectRight(spec.cuts, value) : value,
    );
    const segments = group(labels.keys(), (i) => labels[i]);
    const means = new Map([...segments].map(([label, rows]) => [label, mean(rows, (i) => worth[i]) ?? NaN]));
    const predicted = labels.map((label) => means.get(label)!);
    // The χ² for each term with which the segments' means explain the worth.
    const effect = ((correlation(predicted, worth) || 0) ** 2 * worth.length) / Math.max(1, segments.size - 1);
    return { spec, effect, size: segments.size };
  });
  const [first, ...rest] = sort(splits, ({ effect }) => -effect);
  const second = rest.find(({ effect, size }) => effect >= 4 && size * first.size * ROWS_PER_SEGMENT <= worth.length);
  return first && (second ? [first.spec, second.spec] : [first.spec]);
}
