import { bisectRight, sum } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { type Design, type Family, regress, type Regression } from "../../stats/regression.ts";
import { sandwich } from "../../stats/sandwich.ts";
import { plural } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import type { FittedColumn, FittedDemand, Line } from "./fittedDemand.ts";
import type { FitInput } from "./offers.ts";
import { buildTerms, type Factor, INTERCEPT, PRICE, type Term } from "./terms.ts";

export interface Estimate {
  estimate: number;
  standardError: number;
}

export interface Fit {
  demand: FittedDemand;
  terms: Term[];
  regression: Regression;
  /** Each term's coefficient, in its column's own units. */
  coefficients: Estimate[];
  /** The price's coefficient for the average customer. */
  priceEffect: Estimate;
  /** The terms whose estimates have no finite maximum, and whether a prior holds them. */
  separated: Term[];
  held: boolean;
}

export const METHODS: Record<Model, { family: Family; method: string }> = {
  linear: { family: "gaussian", method: "least squares" },
  exponential: { family: "poisson", method: "Poisson regression" },
  logistic: { family: "binomial", method: "logistic regression" },
  loglog: { family: "poisson", method: "Poisson regression on the logarithm of price" },
};

/** A term whose standard error spans this much of the link scale has run off towards infinity. */
const RUNAWAY_ERROR = 100;
/** The standard deviation of the prior that then holds it, for a typical difference in the term. */
const PRIOR_SPREAD = 2.5;

export async function fitDemand(model: Model, input: FitInput, checkpoint: Checkpoint): Promise<Fit> {
  const { offers, priceName, divisor, alone, timesPrice } = input;
  const values = model === "loglog" ? offers.prices.map(Math.log) : offers.prices;
  const { terms, blocks } = buildTerms(offers, alone, { name: priceName, values, timesPrice });
  const evidence = offers.counts ? sum(offers.weight) : offers.rows.length;
  if (evidence <= terms.length) {
    throw refusal(
      "cannot-fit",
      `${plural(evidence, "offer is", "offers are")} too few to fit ${terms.length} terms.`,
      "Use fewer features or more offers.",
    );
  }
  // Survey weights are scaled to a mean of 1, so that their unit changes neither the deviance nor a prior's strength.
  const unit = sum(offers.weight) / evidence;
  const weight = offers.counts ? offers.weight : offers.weight.map((value) => value / unit);
  const design = { termCount: terms.length, blocks, outcome: offers.units, weight };
  const { regression, separated, held } = await regressSafely(design, METHODS[model].family, terms, checkpoint);
  const covariance = offers.counts
    ? regression.covariance
    : sandwich(design, regression, { weight, counts: false }, "HC0");

  const combine = (weights: number[]): Estimate => ({
    estimate: sum(weights, (weight, t) => weight * regression.estimates[t]),
    standardError: Math.sqrt(sum(weights, (a, s) => (a === 0 ? 0 : sum(weights, (b, t) => a * b * covariance[s][t])))),
  });
  // Centring moved a part of each term into the intercept (or, for a term times price, into the price).
  const baseOf = (t: number): number => (terms[t].onPrice && t !== PRICE ? PRICE : INTERCEPT);
  const coefficients = terms.map((_, s) =>
    combine(terms.map(({ centre }, t) => (t === s ? 1 : baseOf(t) === s ? -centre : 0))),
  );
  const priceEffect = combine(terms.map((term, t) => (t === PRICE ? 1 : term.onPrice ? term.mean - term.centre : 0)));
  const lineOf = (factor: Factor, code?: number): Line => {
    const part = (onPrice: boolean): number =>
      coefficients[terms.findIndex((term) => term.factor === factor && term.code === code && term.onPrice === onPrice)]
        ?.estimate ?? 0;
    return { level: part(false), slope: part(true) };
  };
  const demand: FittedDemand = {
    model,
    priceScale: divisor ? "multiple" : "money",
    constant: { level: coefficients[INTERCEPT].estimate, slope: coefficients[PRICE].estimate },
    columns: alone.map((factor) => fittedColumn(factor, offers.rows, (code) => lineOf(factor, code))),
  };
  return { demand, terms, regression, coefficients, priceEffect, separated, held };
}

/** States a factor's lines in the file's own labels or numbers, so that they need no renaming or banding to apply. */
function fittedColumn(
  { column, labels, cuts }: Factor,
  rows: Int32Array,
  lineOf: (code?: number) => Line,
): FittedColumn {
  if (!labels) return { kind: "number", column: column.name, line: lineOf() };
  const seen = new Uint8Array(labels.levels.length);
  for (const row of rows) seen[labels.codes[row]] = 1;
  const own = cuts ? column.numbers() : column.labels().codes;
  const lines: (Line | null)[] = Array.from(
    { length: cuts ? cuts.length + 1 : column.labels().levels.length },
    () => null,
  );
  labels.codes.forEach((code, row) => {
    if (code >= 0 && seen[code]) lines[cuts ? bisectRight(cuts, own[row]) : own[row]] ??= lineOf(code);
  });
  if (cuts) return { kind: "bands", column: column.name, cuts, bands: lines };
  const known = lines.flatMap((line, at) => (line ? [{ label: column.labels().levels[at], line }] : []));
  return { kind: "labels", column: column.name, labels: known };
}

/**
 * Where a term separates the outcomes, its estimate has no finite maximum. "Never buys" has a sound limit, demand 0,
 * and is left so. "Always buys" would mean buying at any price, so those terms are held by a weak prior.
 */
async function regressSafely(
  design: Design,
  family: Family,
  terms: Term[],
  checkpoint: Checkpoint,
): Promise<{ regression: Regression; separated: Term[]; held: boolean }> {
  const regression = await regress(design, family, checkpoint);
  const separated =
    family === "gaussian"
      ? []
      : terms.filter(({ scale }, t) => Math.sqrt(regression.covariance[t][t]) * scale > RUNAWAY_ERROR);
  const held = separated.length > 0 && family === "binomial" && regression.fitted.some((chance) => chance > 1 - 1e-6);
  if (!held) return { regression, separated, held };
  const precision = terms.map((term) => (separated.includes(term) ? (term.scale / PRIOR_SPREAD) ** 2 : 0));
  return { regression: await regress(design, family, checkpoint, precision), separated, held };
}
