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
import type { Hold } from "./added.ts";
import { demandOf, uncentring } from "./demandOf.ts";
import type { FittedDemand } from "./fittedDemand.ts";
import type { FitInput } from "./offers.ts";
import { bendAt, LINE, shapeName } from "./priceShape.ts";
import { buildTerms, type Factor, type TermLayout, PRICE, type Term } from "./terms.ts";

interface TermEstimate {
  estimate: number;
  standardError: number;
}

/** A regression, the terms whose estimates have no finite maximum, and whether a prior holds them. */
interface SafeRegression {
  regression: Regression;
  separated: Term[];
  held: boolean;
  /** Of each term's prior. */
  precision: readonly number[];
}

export interface Fit extends TermLayout, SafeRegression {
  demand: FittedDemand;
  /** Each term's coefficient, in its column's own units. */
  coefficients: TermEstimate[];
  /** The price's coefficient for the average customer. */
  priceEffect: TermEstimate;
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

/** With `slopes`, those columns multiply the price about its mean, in place of the ones that the user named. */
export function plainLayout(
  model: Model,
  { offers, priceName, alone, timesPrice }: FitInput,
  scale = LINE,
  slopes?: Factor[],
): TermLayout {
  const x = scaled(model, offers.prices);
  const values = scale === LINE ? x : x.map((own) => bendAt(scale, own));
  const price = {
    name: shapeName(scale, priceName),
    shape: scale,
    values,
    timesPrice: slopes ?? timesPrice,
    aboutMean: Boolean(slopes),
  };
  const { terms, blocks } = buildTerms(offers, alone, price);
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
  return { terms, design: { termCount: terms.length, blocks, outcome: offers.units, weight }, x, scale };
}

export function extended(
  { terms, design, ...rest }: TermLayout,
  more: { term: Term; value: Float64Array }[],
): TermLayout {
  const all = [...terms, ...more.map(({ term }) => term)];
  const ceiling = all.findIndex(({ added }) => added?.ceiling);
  const bends = all.flatMap(({ added }, term) => (added?.bend ? [{ ...added.bend, term }] : []));
  return {
    terms: all,
    design: {
      ...design,
      termCount: all.length,
      blocks: [...design.blocks, ...more.map(({ value }, at) => ({ term: terms.length + at, value }))],
      ceiling: ceiling < 0 ? undefined : ceiling,
      bends: bends.length > 0 ? bends : undefined,
    },
    ...rest,
  };
}

/** Maximum likelihood, with the terms that the user named. */
export async function fitPlain(model: Model, input: FitInput, checkpoint: Checkpoint): Promise<Fit> {
  const layout = plainLayout(model, input);
  const [{ design, terms }, { family }] = [layout, METHODS[model]];
  const found = await regressSafely(design, family, terms, checkpoint);
  const { regression } = found;
  const covariance = input.offers.counts
    ? regression.covariance
    : sandwich(linearised(design, family, regression), regression, { weight: design.weight, counts: false }, "HC0");
  return fitFrom(model, input, layout, { ...found, estimates: regression.estimates, covariance });
}

export function fitFrom(
  model: Model,
  input: FitInput,
  layout: TermLayout,
  { estimates, covariance, ...found }: SafeRegression & Pick<Regression, "estimates" | "covariance">,
  limits?: Hold,
): Fit {
  const { terms, x } = layout;
  const combine = (weights: number[]): TermEstimate => ({
    estimate: sum(weights, (weight, t) => weight * estimates[t]),
    standardError: Math.sqrt(sum(weights, (a, s) => (a === 0 ? 0 : sum(weights, (b, t) => a * b * covariance[s][t])))),
  });
  const coefficients = terms.map((_, s) => combine(uncentring(terms, s)));
  const [low, high] = extent(x) as [number, number];
  const priceEffect = combine(
    terms.map(({ price, mean, centre }, t) =>
      price ? (t === PRICE ? 1 : mean - centre) * ((bendAt(price, high) - bendAt(price, low)) / (high - low)) : 0,
    ),
  );
  return { ...layout, ...found, demand: demandOf(model, input, terms, estimates, limits), coefficients, priceEffect };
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
): Promise<SafeRegression> {
  let regression = await regress(design, family, checkpoint, options);
  const most = design.ceiling === undefined ? 1 : 1 - regression.estimates[design.ceiling];
  const separated = runawayTerms(family, terms, regression);
  const held =
    separated.length > 0 && family === "binomial" && regression.fitted.some((chance) => chance > most - 1e-6);
  const precision = terms.map(
    (term, t) => options.precision?.[t] || (held && separated.includes(term) ? (term.scale / PRIOR_SPREAD) ** 2 : 0),
  );
  if (held) regression = await regress(design, family, checkpoint, { ...options, precision });
  return { regression, separated, held, precision };
}
