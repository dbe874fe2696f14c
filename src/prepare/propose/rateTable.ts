import { bisectRight, rollup, sort, sum } from "d3-array";
import type { CategoryColumn } from "../../scenario/schema.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import { explainedBy } from "./features.ts";
import { categoryOf } from "./groups.ts";
import * as is from "./kinds.ts";
import { formOf } from "./outcome.ts";
import * as named from "./words.ts";

const MOST_LEVELS = 8;
const SMALLEST_SEGMENT = 30;
/** A second column is added where its F statistic is at least this. */
const CLEAR_F = 4;

const isFact = ({ words }: ColumnSummary): boolean => named.PLACE_OR_AGE.test(words) || named.INCOME.test(words);

/** A seller does not know a customer's opinions, or their other answers about price. */
const mayBeKnown = (one: ColumnSummary): boolean =>
  one.missingShare <= 0.05 &&
  !is.protectedByLaw(one) &&
  ![named.VALUATION, named.NEAR_VALUATION, named.PRICE, named.BUYING, named.RESULT].some((pattern) =>
    pattern.test(one.words),
  ) &&
  (isFact(one) || (formOf(one) !== "scale" && !one.currency && one.words.split(" ").length <= 8));

/** One or two columns that say most about what respondents would pay (`worth`), in segments that are not too small. */
export function proposeRateTable(columns: ColumnSummary[], worth: number[]): CategoryColumn[] | undefined {
  const splits = columns.filter(mayBeKnown).flatMap((one) => {
    const { cuts } = categoryOf(one);
    const labels = cuts
      ? one.values.map((value) => (Number.isNaN(value) ? NaN : bisectRight(cuts, value)))
      : one.values;
    const sizes = [
      ...rollup(
        labels.filter((label) => !Number.isNaN(label)),
        ({ length }) => length,
        Number,
      ).values(),
    ];
    const explained = explainedBy(labels, worth);
    // What all but settles the answer is the answer in other words.
    if (
      sizes.length < 2 ||
      sizes.length > MOST_LEVELS ||
      sum(sizes) < SMALLEST_SEGMENT * sizes.length ||
      explained > 0.8
    )
      return [];
    const f = (explained / (sizes.length - 1) / (1 - explained)) * (labels.length - sizes.length);
    return { one, f, smallest: Math.min(...sizes) / labels.length };
  });
  const [first, ...rest] = sort(
    splits,
    ({ one }) => !isFact(one),
    ({ f }) => -f,
  );
  if (!first) return undefined;
  const second = rest.find(
    ({ one, f, smallest }) =>
      isFact(one) === isFact(first.one) && f >= CLEAR_F && smallest * first.smallest * worth.length >= SMALLEST_SEGMENT,
  );
  return [first, ...(second ? [second] : [])].map(({ one }) => categoryOf(one));
}
