import { extent, sum } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { type Design, type Family, linearised, regress, type Regression } from "../../stats/regression.ts";
import { sandwich } from "../../stats/sandwich.ts";
import { plural } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { addedTerm, type Additions } from "./added.ts";
import { demandOf } from "./demandOf.ts";
import type { FittedDemand } from "./fittedDemand.ts";
import type { FitInput } from "./offers.ts";
import { bendAt, LINE, shapeName } from "./priceShape.ts";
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

export function plainLayout(
  model: Model,
  { offers, priceName, alone, timesPrice }: FitInput,
  scale = LINE,
): TermLayout {
  const x = scaled(model, offers.prices);
  const values = scale === LINE ? x : x.map((own) => bendAt(scale, own));
  const price = { name: shapeName(scale, priceName), shape: scale, values, timesPrice };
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

/** Centring moved a part of each term into the intercept (or, for a term times price, into the price). */
export function uncentring(terms: Term[], s: number): number[] {
  const baseOf = (t: number): number => (terms[t].price && t !== PRICE ? PRICE : INTERCEPT);
  return terms.map(({ centre }, t) => (t === s ? 1 : baseOf(t) === s ? -centre : 0));
}

export async function fitDemand(
  model: Model,
  input: FitInput,
  checkpoint: Checkpoint,
  additions?: Additions,
): Promise<Fit> {
  const { offers } = input;
  const plain = plainLayout(model, input, additions?.scale);
  const { terms, design, x, scale } = extended(
    plain,
    (additions?.terms ?? []).map((added) => addedTerm(added, input, plain)),
  );
  const [{ weight }, { family }] = [design, METHODS[model]];
  const start = additions?.start.size ? terms.map(({ name }) => additions.start.get(name) ?? 0) : undefined;
  const { regression, separated, held } = await regressSafely(design, family, terms, checkpoint, start);
  const covariance = offers.counts
    ? regression.covariance
    : sandwich(linearised(design, family, regression), regression, { weight, counts: false }, "HC0");

  const combine = (weights: number[]): TermEstimate => ({
    estimate: sum(weights, (weight, t) => weight * regression.estimates[t]),
    standardError: Math.sqrt(sum(weights, (a, s) => (a === 0 ? 0 : sum(weights, (b, t) => a * b * covariance[s][t])))),
  });
  const coefficients = terms.map((_, s) => combine(uncentring(terms, s)));
  const [low, high] = extent(x) as [number, number];
  const priceEffect = combine(
    terms.map(({ price, mean, centre }, t) =>
      price ? (t === PRICE ? 1 : mean - centre) * ((bendAt(price, high) - bendAt(price, low)) / (high - low)) : 0,
    ),
  );
  const demand = demandOf(
    model,
    input,
    terms,
    coefficients.map(({ estimate }) => estimate),
    additions?.hold,
  );
  return { demand, terms, design, x, scale, regression, coefficients, priceEffect, separated, held };
}

/** The precision of that prior. */
export const priorOf = ({ scale }: Term): number => (scale / PRIOR_SPREAD) ** 2;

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
  start?: number[],
): Promise<{ regression: Regression; separated: Term[]; held: boolean }> {
  const regression = await regress(design, family, checkpoint, { start });
  const most = design.ceiling === undefined ? 1 : 1 - regression.estimates[design.ceiling];
  const separated = runawayTerms(family, terms, regression);
  const held =
    separated.length > 0 && family === "binomial" && regression.fitted.some((chance) => chance > most - 1e-6);
  if (!held) return { regression, separated, held };
  const precision = terms.map((term) => (separated.includes(term) ? priorOf(term) : 0));
  return {
    regression: await regress(design, family, checkpoint, { start, precision }),
    separated,
    held,
  };
}
