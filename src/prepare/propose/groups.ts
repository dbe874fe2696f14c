import type { CategoryColumn, Scenario } from "../../scenario/schema.ts";
import { foldLabel } from "../../table/find.ts";
import type { ColumnSummary } from "./columnSummary.ts";

/** A number with many values is cut into thirds. `F` beside `Female` is one group, and `female` says what its 1 means. */
export function categoryOf(summary: ColumnSummary): CategoryColumn {
  const { column, words, distinct, levels = [], thirds } = summary;
  if (thirds && distinct > 8) return { column: column.name, cuts: thirds };
  const rename = levels.flatMap((level): [string, string][] => {
    if (/^(fe)?male$/.test(words) && /^[01]$/.test(level))
      return [[level, (level === "1") === (words === "female") ? "female" : "male"]];
    const longer = levels.filter(
      (other) => /^\p{L}{2,}$/u.test(other) && /^\p{L}$/u.test(level) && foldLabel(other).startsWith(foldLabel(level)),
    );
    return longer.length === 1 && summary.is.gender ? [[level, longer[0]]] : [];
  });
  return { column: column.name, ...(rename.length > 0 && { rename }) };
}

export function proposeWeight(all: ColumnSummary[], hasIds: boolean): Pick<Scenario, "weight" | "surveyWeight"> {
  const positive = all.filter(({ numeric, values }) => numeric && !values.some((value) => value < 0));
  // Beside a height, or where all lie between 30 and 400, a weight is the body's.
  const heights = all.some(({ words }) => /^(height|ht)( |$)/.test(words));
  const ofBodies = ({ words, values }: ColumnSummary): boolean =>
    /^(weights?|wt)$/.test(words) && (heights || !values.some((value) => value < 30 || value > 400));
  const possible = positive.filter((summary) => !ofBodies(summary));
  const sampling = possible.find(
    (summary) => summary.says("samplingWeight") || (/^weights?$/.test(summary.words) && !summary.is.counts),
  );
  if (sampling) return { weight: sampling.column.name, surveyWeight: true };
  // A row that names one customer stands for no others: its count is of visits or orders.
  const counts = possible.find(({ says, words }) => says("count") && (!hasIds || words.startsWith("weight")));
  return counts ? { weight: counts.column.name } : {};
}
