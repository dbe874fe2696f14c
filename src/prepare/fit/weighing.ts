import { groups, mean, sum } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { type Average, average, type Effect } from "../../stats/averaging.ts";
import { moments } from "../../stats/describe.ts";
import type { Family, Regression } from "../../stats/regression.ts";
import { noiseOf } from "../../stats/sandwich.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { extended, type Fit, fitFrom, METHODS, plainLayout, regressSafely } from "./fit.ts";
import { type FitInput, sampleIn } from "./offers.ts";
import type { Additions, Term, TermLayout } from "./terms.ts";

/** A fit in which the offers decide how far each column, each difference in slope and each added term is believed. */
export interface WeighedFit extends Fit {
  average: Average;
  /** The first term of each such effect, with its estimate and the chance that the effect is real. */
  beliefs: { term: Term; estimate: number; chance: number }[];
}

interface Prior {
  /** The usual size of a real effect on demand, and on the reaction to price, for one standard deviation. */
  level: number;
  slope: number;
  /** The odds of the latter. Under a log link it is all that can move a best price. */
  slopeOdds: number;
}

/** Sizes are in log odds, in log units, or for a straight line as a share of the mean outcome. */
const PRIORS: Record<Family, Prior> = {
  binomial: { level: 0.5, slope: 0.4, slopeOdds: 1 / 9 },
  poisson: { level: 0.25, slope: 0.12, slopeOdds: 1 / 2 },
  gaussian: { level: 0.25, slope: 0.2, slopeOdds: 1 / 9 },
};
/** The prior odds that a column moves demand, and that it moves the reaction to price where the user says so. */
const ODDS = { level: 1 / 2, namedSlope: 1 };
/** The usual share who never buy, where there are any. */
const USUAL_CEILING = 0.25;
/** Those sizes count as this many coefficients when an effect's own size is estimated. */
const TRUST = 2;
/** A slope that chance has flattened asks for the top price and claims a windfall, so its prior's variance grows at most so much. */
const WIDEST_SLOPE = 1.5;
/** An effect of this many standard errors is taken at face value, by a prior with so many times the variance. */
const [BEYOND_DOUBT, NEARLY_FLAT] = [15, 1e4];
/** The prior matters to a term where it gives this share of the term's precision. */
const MATTERS = 0.05;
const MOST_FITS = 4;

/** The terms that are in doubt, by effect. The classes that prices were drawn within never are. */
function effectsOf(
  { terms }: TermLayout,
  { classes, timesPrice }: FitInput,
  { level, slope, slopeOdds }: Prior,
  dropped: number[],
): Effect[] {
  const doubted = [...terms.keys()].filter((t) => {
    const { added, factor, price } = terms[t];
    return !dropped.includes(t) && (added ?? (factor && (price ?? !classes.includes(factor))));
  });
  return groups(
    doubted,
    (t) => terms[t].added ?? terms[t].factor,
    (t) => Boolean(terms[t].price),
  )
    .flatMap(([, kinds]) => kinds)
    .map(([, own]) => {
      const { added, factor, price, scale } = terms[own[0]];
      const [isSlope, isLabels] = [!added && price, !added && factor!.labels];
      // A term's scale is twice the standard deviation of each number in it.
      const spread = scale / 2 ** (Number(!isLabels) + Number(Boolean(isSlope)));
      const size = added?.ceiling ? USUAL_CEILING : (isSlope ? slope : level) / spread;
      // Each label has an effect of its own, and a term is one's difference from the reference label's.
      const shared = isLabels ? 1 / (own.length + 1) : 0;
      return {
        terms: own,
        precision: own.map((s) => own.map((t) => (Number(s === t) - shared) / size ** 2)),
        odds: added?.odds ?? (!isSlope ? ODDS.level : timesPrice.includes(factor!) ? ODDS.namedSlope : slopeOdds),
      };
    });
}

/** The prior widened for an effect that is far larger than usual, or narrowed for many labels that hardly differ. */
function resized(all: Term[], effect: Effect, { estimates, inverseInformation }: Regression, noise: number): Effect {
  const { terms, precision } = effect;
  const squares = sum(terms, (s, a) =>
    sum(terms, (t, b) => precision[a][b] * (estimates[s] * estimates[t] + noise * inverseInformation[s][t])),
  );
  const { price, added } = all[terms[0]];
  const isPlain = mean(terms, (t) => estimates[t] ** 2 / (noise * inverseInformation[t][t]))! > BEYOND_DOUBT ** 2;
  const most = price && !added ? WIDEST_SLOPE : Infinity;
  const wider = isPlain ? NEARLY_FLAT : Math.min(most, (TRUST + squares) / (TRUST + terms.length));
  return { ...effect, precision: precision.map((row) => row.map((value) => value / wider)) };
}

/** For each term, its prior's precision in the units of the deviance. */
function ridgeOf({ terms }: TermLayout, effects: Effect[], noise: number): number[] {
  const ridge = terms.map(() => 0);
  for (const { terms: own, precision } of effects) own.forEach((t, at) => (ridge[t] = noise * precision[at][at]));
  return ridge;
}

export const weighedLayout = (model: Model, input: FitInput, { scale, slopes, terms }: Additions): TermLayout =>
  extended(plainLayout(model, input, scale, slopes), input, terms);

/** Fits once with everything in, and averages over what may be left out under the normal approximation at that fit. */
export async function fitWeighed(
  model: Model,
  input: FitInput,
  additions: Additions,
  checkpoint: Checkpoint,
  layout = weighedLayout(model, input, additions),
): Promise<WeighedFit> {
  const [{ terms, design }, { family }] = [layout, METHODS[model]];
  const outcome = moments(design.outcome, design.weight);
  const [usual, unit] = [PRIORS[family], family === "gaussian" ? outcome.mean : 1];
  const prior = { ...usual, level: unit * usual.level, slope: unit * usual.slope };
  const unexplained = family === "binomial" ? 1 : outcome.meanSquare / (family === "poisson" ? outcome.mean : 1);
  const sample = sampleIn(input, design.weight);
  let start = additions.start && terms.map(({ name }) => additions.start!.get(name) ?? 0);
  let ridge = ridgeOf(layout, effectsOf(layout, input, prior, []), unexplained);
  for (let fits = 1; ; fits++) {
    const found = await regressSafely(design, family, terms, checkpoint, { start, precision: ridge, roughly: true });
    const { regression, precision } = found;
    const { estimates, information, inverseInformation, score, dropped } = regression;
    const kept = [...terms.keys()].filter((t) => !dropped.includes(t));
    // Outcomes with no noise at all would leave the evidence to rounding.
    const noise = Math.max(1e-8 * unexplained, mean(kept, noiseOf(design, family, regression, sample))!);
    const effects = effectsOf(layout, input, prior, dropped).map((effect) => resized(terms, effect, regression, noise));
    const better = ridgeOf(layout, effects, noise);
    const isOff = (t: number): boolean =>
      Math.abs(Math.log(better[t] / ridge[t])) > 1 &&
      Math.max(ridge[t], better[t]) * inverseInformation[t][t] > MATTERS;
    if (fits < MOST_FITS && kept.some(isOff)) {
      [start, ridge] = [estimates, better];
      continue;
    }
    // Only the prior that holds a runaway estimate stays in the likelihood.
    const quadratic = {
      information: information.map((row, s) =>
        Array.from(row, (value, t) => (value + (s === t ? precision[s] - ridge[s] : 0)) / noise),
      ),
      pull: information.map(
        (row, s) => (sum(row, (value, t) => value * estimates[t]) + score[s] + precision[s] * estimates[s]) / noise,
      ),
    };
    const free = kept.filter((t) => ridge[t] === 0);
    const averaged = await average(quadratic, free, effects, checkpoint);
    const { chances } = averaged;
    const covariance = inverseInformation.map((row) => row.map((value) => value * noise));
    return {
      ...fitFrom(model, input, layout, { ...found, estimates: averaged.estimates, covariance }, additions.limits),
      average: averaged,
      beliefs: effects.map(({ terms: [t] }, at) => ({ term: terms[t], estimate: estimates[t], chance: chances[at] })),
    };
  }
}
