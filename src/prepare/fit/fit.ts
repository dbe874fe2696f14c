import { extent, sum } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import {
  type Design,
  type Family,
  linearised,
  regress,
  type Regression,
  type RegressionOptions,
} from "../../stats/regression.ts";
import { sandwich } from "../../stats/sandwich.ts";
import { plural } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { addedTerm, type Additions, bendAt } from "./added.ts";
import { demandOf } from "./demandOf.ts";
import type { FittedDemand } from "./fittedDemand.ts";
import type { FitInput } from "./offers.ts";
import { buildTerms, INTERCEPT, type TermLayout, PRICE, type Term } from "./terms.ts";

export interface TermEstimate {
  estimate: number;
  standardError: number;
}

export interface Fit extends TermLayout {
  demand: FittedDemand;
  regression: Regression;
  /** Each term's coefficient, in its column's own units. */
  coefficients: TermEstimate[];
  /** The price's coefficient for the average customer. */
  priceEffect: TermEstimate;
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

/** The price as a line takes it. */
const scaled = (model: Model, prices: Float64Array): Float64Array =>
  model === "loglog" ? prices.map(Math.log) : prices;

export function plainLayout(model: Model, { offers, priceName, alone, timesPrice }: FitInput): TermLayout {
  const values = scaled(model, offers.prices);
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
  return { terms, design: { termCount: terms.length, blocks, outcome: offers.units, weight }, x: values };
}

const isCeiling = ({ term }: { term: Term }): boolean => term.added?.ceiling === true;

export const extended = (
  { terms, design, x }: TermLayout,
  more: { term: Term; value: Float64Array }[],
): TermLayout => ({
  terms: [...terms, ...more.map(({ term }) => term)],
  design: {
    ...design,
    termCount: terms.length + more.length,
    blocks: [...design.blocks, ...more.map(({ value }, at) => ({ term: terms.length + at, value }))],
    ceiling: more.some(isCeiling) ? terms.length + more.findIndex(isCeiling) : undefined,
  },
  x,
});

/** Centring moved a part of each term into the intercept (or, for a term times price, into the price). */
export function uncentring(terms: Term[], s: number): number[] {
  const baseOf = (t: number): number => (terms[t].onPrice && t !== PRICE ? PRICE : INTERCEPT);
  return terms.map(({ centre }, t) => (t === s ? 1 : baseOf(t) === s ? -centre : 0));
}

export async function fitDemand(
  model: Model,
  input: FitInput,
  checkpoint: Checkpoint,
  additions?: Additions,
): Promise<Fit> {
  const { offers } = input;
  const plain = plainLayout(model, input);
  const { terms, design, x } = extended(
    plain,
    (additions?.terms ?? []).map((added) => addedTerm(added, input, plain)),
  );
  const [{ weight }, { family }] = [design, METHODS[model]];
  const byName = (values: Map<string, number>): number[] => terms.map(({ name }) => values.get(name) ?? 0);
  const { regression, separated, held } = await regressSafely(design, family, terms, checkpoint, {
    start: additions?.start.size ? byName(additions.start) : undefined,
    precision: additions && byName(additions.precision),
  });
  const covariance = offers.counts
    ? regression.covariance
    : sandwich(linearised(design, family, regression), regression, { weight, counts: false }, "HC0");

  const combine = (weights: number[]): TermEstimate => ({
    estimate: sum(weights, (weight, t) => weight * regression.estimates[t]),
    standardError: Math.sqrt(sum(weights, (a, s) => (a === 0 ? 0 : sum(weights, (b, t) => a * b * covariance[s][t])))),
  });
  const coefficients = terms.map((_, s) => combine(uncentring(terms, s)));
  const [low, high] = extent(x) as [number, number];
  const steepness = ({ added }: Term): number =>
    added?.price ? (bendAt(added.price, high) - bendAt(added.price, low)) / (high - low) : 1;
  const priceEffect = combine(
    terms.map((term, t) => (t === PRICE ? 1 : term.onPrice ? (term.mean - term.centre) * steepness(term) : 0)),
  );
  const demand = demandOf(
    model,
    input,
    terms,
    coefficients.map(({ estimate }) => estimate),
    additions?.hold,
  );
  return { demand, terms, design, x, regression, coefficients, priceEffect, separated, held };
}

export const runawayTerms = (family: Family, terms: Term[], { covariance }: Regression): Term[] =>
  family === "gaussian" ? [] : terms.filter(({ scale }, t) => Math.sqrt(covariance[t][t]) * scale > RUNAWAY_ERROR);

/**
 * Where a term separates the outcomes, its estimate has no finite maximum. "Never buys" has a sound limit, demand 0,
 * and is left so. "Always buys" would mean buying at any price, so those terms are held by a weak prior.
 */
export async function regressSafely(
  design: Design,
  family: Family,
  terms: Term[],
  checkpoint: Checkpoint,
  options: RegressionOptions = {},
): Promise<{ regression: Regression; separated: Term[]; held: boolean; precision?: number[] }> {
  const regression = await regress(design, family, checkpoint, options);
  const most = design.ceiling === undefined ? 1 : 1 - regression.estimates[design.ceiling];
  const separated = runawayTerms(family, terms, regression);
  const held =
    separated.length > 0 && family === "binomial" && regression.fitted.some((chance) => chance > most - 1e-6);
  if (!held) return { regression, separated, held };
  const precision = terms.map((term, t) =>
    separated.includes(term) ? (term.scale / PRIOR_SPREAD) ** 2 : (options.precision?.[t] ?? 0),
  );
  return {
    regression: await regress(design, family, checkpoint, { ...options, precision }),
    separated,
    held,
    precision,
  };
}
