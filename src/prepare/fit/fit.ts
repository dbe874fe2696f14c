import { bisectRight, extent, group, sort, sum } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import {
  type Design,
  type Family,
  LIKELIHOODS,
  linearised,
  regress,
  type Regression,
  type RegressionOptions,
} from "../../stats/regression.ts";
import { sandwich } from "../../stats/sandwich.ts";
import { plural } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { BLANK } from "../../table/predictor.ts";
import { lowerEnds } from "../rows/bands.ts";
import { bentLink, LINKS, oddsAt, piecesOf } from "./curves.ts";
import {
  type FittedColumn,
  type FittedDemand,
  type FittedProduct,
  type FittedTerm,
  type Line,
  scaledLine,
} from "./fittedDemand.ts";
import { heightsIn } from "./lines.ts";
import type { FitInput } from "./offers.ts";
import { bendAt, LINE, shapeName } from "./priceShape.ts";
import {
  type Added,
  addedTerm,
  buildTerms,
  type Factor,
  type Hold,
  INTERCEPT,
  PRICE,
  type Term,
  type TermLayout,
} from "./terms.ts";

type TermEstimate = Pick<FittedTerm, "estimate" | "standardError">;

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

/** With `slopes`, those columns multiply the price about its mean, in place of the ones that the user named. */
export function plainLayout(
  model: Model,
  { offers, priceName, alone, timesPrice }: FitInput,
  scale = LINE,
  slopes?: Factor[],
): TermLayout {
  const x = offers.prices.map((price) => LINKS[model].x(price));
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

/** The layout with terms that the search added. */
export function extended(plain: TermLayout, input: FitInput, additions: Added[]): TermLayout {
  const { terms, design } = plain;
  const more = additions.map((added) => addedTerm(added, input, plain));
  const all = [...terms, ...more.map(({ term }) => term)];
  const ceiling = all.findIndex(({ added }) => added?.ceiling);
  const bends = all.flatMap(({ added }, term) => (added?.bend ? [{ ...added.bend, term }] : []));
  return {
    ...plain,
    terms: all,
    design: {
      ...design,
      termCount: all.length,
      blocks: [...design.blocks, ...more.map(({ value }, at) => ({ term: terms.length + at, value }))],
      ceiling: ceiling < 0 ? undefined : ceiling,
      bends: bends.length > 0 ? bends : undefined,
    },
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
  const { terms } = layout;
  const combine = (weights: number[]): TermEstimate => ({
    estimate: sum(weights, (weight, t) => weight * estimates[t]),
    standardError: Math.sqrt(sum(weights, (a, s) => (a === 0 ? 0 : sum(weights, (b, t) => a * b * covariance[s][t])))),
  });
  const coefficients = terms.map((_, s) => combine(uncentring(terms, s)));
  const priceEffect = combine(averageSlopes(layout));
  return { ...layout, ...found, demand: demandOf(model, input, terms, estimates, limits), coefficients, priceEffect };
}

/** What each term adds to the average customer's slope, over the prices tried. */
export function averageSlopes({ terms, x }: TermLayout): number[] {
  const [low, high] = extent(x) as [number, number];
  return terms.map(({ price, mean, centre }, t) =>
    price ? (t === PRICE ? 1 : mean - centre) * ((bendAt(price, high) - bendAt(price, low)) / (high - low)) : 0,
  );
}

/** How demand does on the offers once it is averaged and its slopes are held, which a regression knows nothing of. */
export function fitOnOffers(
  demand: FittedDemand,
  { table, offers: { rows } }: FitInput,
  { x, design: { outcome, weight } }: TermLayout,
): Pick<Regression, "deviance" | "fitted"> {
  const { ceiling, link = { level: 0, knots: [], slopes: [1] } } = demand.curve ?? {};
  const [heightAt, pieces, likelihood] = [
    heightsIn(table, demand),
    piecesOf(link),
    LIKELIHOODS[METHODS[demand.model].family],
  ];
  const heights = x.map((own, i) => oddsAt(pieces, heightAt(rows[i], own)));
  const fitted = heights.map((height) => (ceiling ?? 1) * likelihood.mean(height));
  const linear = ceiling ? fitted.map((mean) => likelihood.link(mean)) : heights;
  return { fitted, deviance: sum(fitted, (mean, i) => weight[i] * likelihood.deviance(outcome[i], linear[i], mean)) };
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

/** Term s's coefficient in its column's own units, as a mix of the estimates. Centring moved parts of them elsewhere. */
const uncentring = (terms: Term[], s: number): number[] =>
  terms.map(({ centre, price }, t) => {
    if (t === s) return 1;
    if (!price || t === PRICE) return s === INTERCEPT ? -centre : 0;
    return s === PRICE ? -centre : s === INTERCEPT ? centre * (terms[PRICE].price!.level - price.level) : 0;
  });

const NOTHING: Line = { level: 0, slope: 0 };

/** A fit as plain data. The `limits` apply if any term beside the price itself changes the curve's slope or shape. */
export function demandOf(
  model: Model,
  { alone, divisor, offers }: FitInput,
  terms: Term[],
  estimates: number[],
  limits?: Hold,
): FittedDemand {
  const coefficients = estimates.map((own, s) =>
    s > PRICE ? own : sum(uncentring(terms, s), (share, t) => share * estimates[t]),
  );
  const isShaped = terms.some(({ price, added }, t) =>
    t === PRICE ? price!.bends.length > 0 : (price ?? added?.ceiling ?? added?.bend),
  );
  const hold = isShaped ? limits : undefined;
  const inner = terms.flatMap(({ price }) => price?.bends.map(([knot]) => knot) ?? []);
  const knots = hold ? sort(new Set([...inner, hold.top])) : [];
  const lineOf = (belongs: (term: Term) => boolean): Line => {
    const line: Line = { level: 0, slope: 0 };
    terms.forEach((term, t) => {
      if (!belongs(term)) return;
      const shape = term.price ?? { level: 1, slope: 0, bends: [] };
      line.level += coefficients[t] * shape.level;
      line.slope += coefficients[t] * shape.slope;
      for (const [knot, bend] of shape.bends)
        (line.bends ??= knots.map(() => 0))[knots.indexOf(knot)] += coefficients[t] * bend;
    });
    return line;
  };
  const whole = alone.map((factor) =>
    fittedColumn(factor, offers.rows, (code) =>
      lineOf((term) => term.factor === factor && term.code === code && !term.added?.cut),
    ),
  );
  const cuts = [...group(terms, ({ added }) => added?.cut)].flatMap(([cut, own]): FittedColumn[] => {
    if (!cut) return [];
    const [{ kind, at }, { column, filled }] = [cut, own[0].factor!];
    const line = lineOf((term) => own.includes(term));
    const blank =
      filled && scaledLine(line, kind === "hinge" ? Math.max(0, filled.blank - at) : Number(filled.blank >= at));
    const part = { column: column.name, ...(blank && { blank }) };
    return kind === "hinge"
      ? [{ kind: "number", ...part, line, above: at }]
      : [{ kind: "bands", ...part, cuts: [at], bands: [NOTHING, line] }];
  });
  const products = terms.flatMap(({ added }, t): FittedProduct[] => {
    const sides = added?.product?.map(({ factor, code, centre }) => ({
      part: fittedColumn(factor, offers.rows, (own) => ({ level: Number(own === code), slope: 0 })),
      less: centre,
    }));
    return sides ? [{ times: coefficients[t], sides }] : [];
  });
  const bends = terms.flatMap(({ added }, t) => (added?.bend ? [{ ...added.bend, term: t }] : []));
  const link = bends.length > 0 ? bentLink(bends, coefficients) : undefined;
  const never = coefficients[terms.findIndex(({ added }) => added?.ceiling)] ?? 0;
  return {
    model,
    priceScale: divisor ? "multiple" : "money",
    constant: lineOf(({ factor, added }) => !factor && (!added || !!added.price)),
    columns: [...whole, ...cuts],
    ...(products.length > 0 && { products }),
    ...(hold && {
      curve: {
        knots,
        flattest: [...knots.map(() => hold.within), hold.beyond / Math.min(1, link?.slopes[0] ?? 1)],
        pivot: hold.pivot,
        ...(never > 0 && { ceiling: 1 - never }),
        ...(link && { link }),
      },
    }),
  };
}

/** For each of the file's own labels or bands, and last for a blank: its place among a factor's labels, if an offer has it. */
const places = new WeakMap<Factor, { rows: Int32Array; found: Int32Array }>();

function placesOf(factor: Factor, rows: Int32Array): Int32Array {
  const known = places.get(factor);
  if (known?.rows === rows) return known.found;
  const { column, cuts } = factor;
  const { codes, levels } = factor.labels!;
  const [own, seen] = [cuts ? lowerEnds(column) : column.labels().codes, new Uint8Array(levels.length)];
  for (const row of rows) seen[codes[row]] = 1;
  const found = new Int32Array((cuts ? cuts.length + 1 : column.labels().levels.length) + 1).fill(-1);
  codes.forEach((code, row) => {
    const at = levels[code] === BLANK ? found.length - 1 : cuts ? bisectRight(cuts, own[row]) : own[row];
    if (seen[code] && found[at] < 0) found[at] = code;
  });
  places.set(factor, { rows, found });
  return found;
}

/** States a factor's lines in the file's own labels or numbers, so that they need no renaming or banding to apply. */
function fittedColumn(factor: Factor, rows: Int32Array, lineOf: (code?: number) => Line): FittedColumn {
  const { column, labels, cuts, filled, marksBlanks } = factor;
  if (marksBlanks) return { kind: "number", column: column.name, line: NOTHING, blank: lineOf(0) };
  if (!labels) {
    const line = lineOf();
    return { kind: "number", column: column.name, line, ...(filled && { blank: scaledLine(line, filled.blank) }) };
  }
  const lines = Array.from(placesOf(factor, rows), (code) => (code < 0 ? null : lineOf(code)));
  const blank = lines.pop();
  const part = { column: column.name, ...(blank && { blank }) };
  if (cuts) return { kind: "bands", ...part, cuts, bands: lines };
  const known = lines.flatMap((line, at) => (line ? [{ label: column.labels().levels[at], line }] : []));
  return { kind: "labels", ...part, labels: known };
}
