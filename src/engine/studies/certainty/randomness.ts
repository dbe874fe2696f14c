import chiSquareCdf from "@stdlib/stats-base-dists-chisquare-cdf";
import { least } from "d3-array";
import type { FittedSource } from "../../../prepare/fit/fittedSource.ts";
import { buildTerms } from "../../../prepare/fit/terms.ts";
import type { Roster } from "../../../prepare/roster.ts";
import { moments } from "../../../stats/describe.ts";
import { type Design, regress } from "../../../stats/regression.ts";
import { effectiveSize, type Sample } from "../../../stats/sample.ts";
import { percent, quoted } from "../../../support/format.ts";
import type { Checkpoint } from "../../../support/progress.ts";
import { refusal } from "../../../support/refusal.ts";
import type { Labels } from "../../../table/table.ts";

/** The share of truly random experiments that are refused, at most. */
const LEVEL = 0.01;

/** What a regression of the price on something predicts for each offer, and with how many terms beside the intercept. */
interface Prediction {
  name: string;
  fitted: ArrayLike<number>;
  terms: number;
}

/**
 * Refuses offers whose price can be predicted from anything that a plan's price may depend on. Each column is tested
 * alone and the fit's columns together, by n × R², which is chi-square if prices were random.
 */
export async function checkRandomness(
  { money, segments }: Roster,
  { input: { offers, alone } }: FittedSource,
  classes: readonly (Labels & { column: { name: string } })[],
  sample: Sample,
  checkpoint: Checkpoint,
): Promise<void> {
  const { rows, prices, weight } = offers;
  const regressed = async (name: string, design: Pick<Design, "termCount" | "blocks">): Promise<Prediction> => {
    const { fitted, dropped } = await regress({ ...design, outcome: prices, weight }, "gaussian", checkpoint);
    return { name, fitted, terms: design.termCount - 1 - dropped.length };
  };
  const onNumber = (name: string, byRow: Float64Array): Promise<Prediction> => {
    const values = Float64Array.from(rows, (row) => byRow[row]);
    const value = values.map((own) => own - values[0]);
    return regressed(name, { termCount: 2, blocks: [{ term: 0 }, { term: 1, value }] });
  };
  const onLabels = (name: string, { codes, levels }: Labels): Prediction => {
    const [totals, weights] = [new Float64Array(levels.length), new Float64Array(levels.length)];
    rows.forEach((row, i) => {
      totals[codes[row]] += weight[i] * prices[i];
      weights[codes[row]] += weight[i];
    });
    const fitted = Float64Array.from(rows, (row) => totals[codes[row]] / weights[codes[row]]);
    return { name, fitted, terms: weights.filter(Boolean).length - 1 };
  };
  const [size, spread] = [effectiveSize(sample), moments(prices, weight).meanSquare];
  const tests: { name: string; explained: number; p: number }[] = [];
  const test = ({ name, fitted, terms }: Prediction): void => {
    const explained = moments(fitted, weight).meanSquare / spread;
    if (terms > 0) tests.push({ name, explained, p: 1 - chiSquareCdf(size * explained, terms) });
  };
  for (const { column, labels } of alone)
    test(labels ? onLabels(quoted(column.name), labels) : await onNumber(quoted(column.name), column.numbers()));
  for (const attribute of [...(segments?.crossing.columns ?? []), ...classes])
    test(onLabels(quoted(attribute.column.name), attribute));
  if (money.base) test(await onNumber("the base price", money.base.values));
  if (money.cost) test(await onNumber("the unit cost", money.cost.values));
  const { terms, blocks } = buildTerms(offers, alone);
  test(await regressed("the features together", { termCount: terms.length, blocks }));

  const failed = tests.filter(({ p }) => p * tests.length < LEVEL);
  // One column is a better clue than all of them together, which come last.
  const clue = least(
    failed.length > 1 ? failed.filter((own) => own !== tests.at(-1)) : failed,
    (own) => -own.explained,
  );
  if (!clue) return;
  throw refusal(
    "not-available",
    `Past prices do not look random: ${percent(clue.explained)} of their variance can be predicted from ${clue.name}, which is more than chance would give. A replay would mistake that for an effect of price.`,
    "Use offers whose prices were drawn in the same way for everyone. If they were random within a class, keep only that class's rows.",
  );
}
