import { greatest, maxIndex } from "d3-array";
import { chiSquareTail } from "../../stats/chiSquare.ts";
import { moments } from "../../stats/describe.ts";
import { regress } from "../../stats/regression.ts";
import { effectiveSize } from "../../stats/sample.ts";
import { quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { predict, type Predictor } from "../../table/predictor.ts";
import type { Column, Labels } from "../../table/table.ts";
import type { Money } from "../money.ts";
import type { Grouped } from "../rows/groups.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import type { FitInput, Offers } from "./offers.ts";
import { sampleOf } from "./sampleOf.ts";
import { buildTerms, INTERCEPT } from "./terms.ts";

/** The share of truly random experiments that fail the test, at most. */
const LEVEL = 0.01;

/** What past prices depended on, by more than chance would give. */
export interface Clue {
  /** As a sentence names it. */
  name: string;
  /** The share of the prices' variance that it predicts. */
  explained: number;
  /** Where it is a feature with labels: its commonest one. */
  commonest?: { column: string; label: string };
}

/** How the prices of past offers were set, as far as the file tells. */
export interface PastPrices {
  /** Absent where they look random. */
  clue?: Clue;
  /** The price, on the fit's scale, that the fit's other columns lead one to expect in a row. */
  expectedFor(row: number): number;
}

/** The variance of what something predicts the prices to be, and with how many terms beside the intercept. */
interface Prediction extends Omit<Clue, "explained"> {
  variance: number;
  terms: number;
}

function onNumber({ rows, prices, weight }: Offers, name: string, byRow: Float64Array): Prediction {
  const values = Float64Array.from(rows, (row) => byRow[row]);
  const { mean, meanSquare } = moments(values, weight);
  const covariance = moments(
    values.map((value, i) => (value - mean) * prices[i]),
    weight,
  ).mean;
  return { name, variance: covariance ** 2 / meanSquare, terms: Number(meanSquare > 0) };
}

function onLabels({ rows, prices, weight }: Offers, column: Column, { codes, levels }: Labels): Prediction {
  const [totals, weights] = [new Float64Array(levels.length), new Float64Array(levels.length)];
  rows.forEach((row, i) => {
    totals[codes[row]] += weight[i] * prices[i];
    weights[codes[row]] += weight[i];
  });
  const seen = weights.filter(Boolean);
  const means = totals.filter((_, code) => weights[code] > 0).map((total, at) => total / seen[at]);
  return {
    name: quoted(column.name),
    variance: moments(means, seen).meanSquare,
    terms: seen.length - 1,
    commonest: { column: column.name, label: levels[maxIndex(weights)] },
  };
}

async function onAll({ offers, alone }: FitInput, checkpoint: Checkpoint): Promise<[Prediction, Predictor]> {
  const { terms, blocks } = buildTerms(offers, alone);
  const design = { termCount: terms.length, blocks, outcome: offers.prices, weight: offers.weight };
  const { estimates, fitted, dropped } = await regress(design, "gaussian", checkpoint);
  const expected: Predictor = { constant: estimates[INTERCEPT], terms: [] };
  terms.forEach(({ variable, centre }, t) => {
    if (!variable) return;
    expected.constant -= centre * estimates[t];
    expected.terms.push({ variable, coefficient: estimates[t] });
  });
  const variance = moments(fitted, offers.weight).meanSquare;
  return [{ name: "the features together", variance, terms: terms.length - 1 - dropped.length }, expected];
}

/**
 * Tests whether the price can be predicted from anything that a new price may depend on. Each column is tested alone and
 * the fit's columns together, by n × R², which is chi-square if prices were random.
 */
export async function pastPricesOf(
  { selection, money: { base, cost }, customers }: { selection: RowSelection; money: Money; customers: Grouped },
  input: FitInput,
  classes: readonly (Labels & { column: Column })[],
  checkpoint: Checkpoint,
): Promise<PastPrices> {
  const { offers, alone, features, divisor, priceName } = input;
  const [together, expected] = await onAll(input, checkpoint);
  const unnamed = (column: Column, labels: Labels): Prediction => ({
    ...onLabels(offers, column, labels),
    commonest: undefined,
  });
  // An amount that is worked out from the price offered would predict it, however that was set.
  const fromPrice = cost?.formula.terms.some(({ variable }) => variable.column.name === priceName);
  const predictions = [
    ...alone.map((factor) => {
      const { column, labels } = factor;
      if (!labels) return onNumber(offers, quoted(column.name), column.numbers());
      return features.includes(factor) ? onLabels(offers, column, labels) : unnamed(column, labels);
    }),
    ...classes.map((labels) => unnamed(labels.column, labels)),
    ...(base && divisor ? [onNumber(offers, "the base price", base.values)] : []),
    ...(cost && !fromPrice ? [onNumber(offers, "the unit cost", cost.values)] : []),
    together,
  ].filter(({ terms }) => terms > 0);
  const sample = sampleOf(selection.table, { ...offers, surveyWeight: customers.surveyWeight });
  const [size, spread] = [effectiveSize(sample), moments(offers.prices, offers.weight).meanSquare];
  const failed = predictions.filter(
    ({ variance, terms }) => chiSquareTail((size * variance) / spread, terms) * predictions.length < LEVEL,
  );
  // One column is a better clue than all of them together.
  const best = greatest(failed.length > 1 ? failed.filter((own) => own !== together) : failed, (own) => own.variance);
  return {
    clue: best && { name: best.name, explained: best.variance / spread, commonest: best.commonest },
    expectedFor: (row) => predict(expected, row),
  };
}
