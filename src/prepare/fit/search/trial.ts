import { sum } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { heightsOf, regress, type Regression } from "../../../stats/regression.ts";
import { noiseOf } from "../../../stats/sandwich.ts";
import { onceEach } from "../../../support/once.ts";
import type { Checkpoint } from "../../../support/progress.ts";
import { LINKS } from "../curves.ts";
import {
  averageSlopes,
  demandOf,
  extended,
  fitOnOffers,
  METHODS,
  plainLayout,
  regressSafely,
  runawayTerms,
} from "../fit.ts";
import { slopeLimit } from "../fittedDemand.ts";
import { type FitInput, sampleIn } from "../offers.ts";
import { LINE, type PriceShape } from "../priceShape.ts";
import { type Hold, PRICE, type TermLayout } from "../terms.ts";
import type { CandidateTerm } from "./candidates.ts";

/** The plain fit with some candidates added, on the offers that are searched. */
export interface TrialFit extends TermLayout {
  chosen: CandidateTerm[];
  regression: Regression;
  /** With the slopes held, so it is no lower than the regression's. */
  deviance: number;
  /** The places of the terms that have no finite estimate, or for a ceiling none above 0. */
  unsound: number[];
  /** The fall in deviance that a useless term brings on average. With a term's place, allowing for the offers behind it. */
  noise: (t?: number) => number;
}

/** Every customer's demand falls at least this share as steeply as the plain fit's: among the prices tried, and beyond. */
const FLATTEST = { within: 0.01, beyond: 0.25 };
/** The least elasticity of bent log-log demand beyond the prices tried. At 1 or less, surplus would be infinite. */
const LEAST_ELASTICITY = 1.1;

/** The estimates that best redraw a trial's lines with other terms, or on another scale. */
export async function redrawn(
  from: TrialFit,
  { terms, design }: TermLayout,
  checkpoint: Checkpoint,
): Promise<number[]> {
  const outcome = heightsOf(from.design, from.regression.estimates);
  const lines = { ...design, outcome, ceiling: undefined, bends: undefined };
  const { estimates } = await regress(lines, "gaussian", checkpoint, { roughly: true });
  return terms.map(({ name, added }, t) =>
    (added?.ceiling ?? added?.bend)
      ? (from.regression.estimates[from.terms.findIndex((term) => term.name === name)] ?? 0)
      : estimates[t],
  );
}

/** The plain fit, and a function that fits other terms, starting from a trial's estimates. `top` is the highest price tried. */
export async function startTrials(
  model: Model,
  input: FitInput,
  plain: TermLayout,
  top: number,
  checkpoint: Checkpoint,
): Promise<{
  first: TrialFit;
  /** Absent where demand does not fall with price. */
  limits?: Hold;
  perfect: boolean;
  attempt: (from: TrialFit, chosen: CandidateTerm[], scale: PriceShape) => Promise<TrialFit>;
}> {
  const [{ family }, sample] = [METHODS[model], sampleIn(input, plain.design.weight)];
  const safe = await regressSafely(plain.design, family, plain.terms, checkpoint);
  const { regression: straight, separated, precision: priors } = safe;
  const effect = sum(averageSlopes(plain), (share, t) => share * straight.estimates[t]);
  const limits: Hold = {
    pivot: plain.terms[PRICE].centre,
    top: LINKS[model].x(top),
    within: FLATTEST.within * effect,
    beyond: Math.min(FLATTEST.beyond * effect, LEAST_ELASTICITY * slopeLimit(model)),
  };

  function trialOf(layout: TermLayout, chosen: CandidateTerm[], regression: Regression): TrialFit {
    const { terms, design } = layout;
    const { estimates } = regression;
    const demand =
      chosen.length > 0 || layout.scale !== LINE ? demandOf(model, input, terms, estimates, limits) : undefined;
    const { deviance } = demand?.curve ? fitOnOffers(demand, input, layout) : regression;
    const runaway = runawayTerms(family, terms, regression);
    const unsound = [...terms.keys()].filter(
      (t) => runaway.includes(terms[t]) || (terms[t].added?.ceiling && !(estimates[t] > 0)),
    );
    return { ...layout, chosen, regression, deviance, unsound, noise: noiseOf(design, family, regression, sample) };
  }

  const plainOn = onceEach((scale: PriceShape) => (scale === LINE ? plain : plainLayout(model, input, scale)));

  async function attempt(from: TrialFit, chosen: CandidateTerm[], scale: PriceShape): Promise<TrialFit> {
    const [base, additions] = [plainOn(scale), chosen.map(({ added }) => added)];
    const layout = extended(base, input, additions);
    const precision = base.terms.map(({ scale: own }, t) => priors[t] && priors[t] * (own / plain.terms[t].scale) ** 2);
    const start = await redrawn(from, layout, checkpoint);
    const regression = await regress(layout.design, family, checkpoint, { precision, start, roughly: true });
    return trialOf(layout, chosen, regression);
  }
  // A line that divides all the buyers from the rest leaves nothing to find.
  const perfect = separated.includes(plain.terms[PRICE]);
  return {
    first: trialOf(plain, [], straight),
    limits: effect < slopeLimit(model) ? limits : undefined,
    perfect,
    attempt,
  };
}
