import { max, sum } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { heightsOf, linearised, regress, type Regression } from "../../../stats/regression.ts";
import type { Sample } from "../../../stats/sample.ts";
import { sandwich } from "../../../stats/sandwich.ts";
import { once, onceEach } from "../../../support/once.ts";
import type { Checkpoint } from "../../../support/progress.ts";
import type { Table } from "../../../table/table.ts";
import { addedTerm, type Additions, type Hold } from "../added.ts";
import { LINKS } from "../curves.ts";
import { demandOf } from "../demandOf.ts";
import { extended, METHODS, plainLayout, priorOf, regressSafely, runawayTerms, uncentring } from "../fit.ts";
import { type FittedDemand, slopeLimit } from "../fittedDemand.ts";
import { bentFit } from "../lines.ts";
import type { FitInput } from "../offers.ts";
import { LINE, type PriceShape } from "../priceShape.ts";
import { type TermLayout, PRICE } from "../terms.ts";
import type { CandidateTerm } from "./candidates.ts";

/** The plain fit with some candidates added, on the offers that are searched. */
export interface TrialFit extends TermLayout {
  chosen: CandidateTerm[];
  regression: Regression;
  demand: FittedDemand;
  hold?: Hold;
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
/** The search compares deviances to a fraction of 1, and Newton's next step would gain about the square of this share. */
const ROUGHLY = 1e-4;
/** Under a bent link the steps may creep on for long, and gain next to nothing. */
const BENT_STEPS = 10;

/** A trial's estimates for the `count` plain terms and those at `places` among its own. Where one goes, the others make up for it. */
function carriedOver({ chosen, regression }: TrialFit, places: number[], count: number): number[] {
  const { estimates, inverseInformation: inverse } = regression;
  const gone = count + chosen.findIndex((_, at) => !places.includes(at));
  const moved = estimates.map((value, t) =>
    gone < count ? value : value - (inverse[t][gone] / inverse[gone][gone]) * estimates[gone],
  );
  return [...moved.slice(0, count), ...places.map((at) => (at < 0 ? 0 : moved[count + at]))];
}

/** The estimates that best redraw a trial's lines with the same terms on another scale. */
async function redrawn(from: TrialFit, { design }: TermLayout, checkpoint: Checkpoint): Promise<number[]> {
  const outcome = heightsOf(from.design, from.regression.estimates);
  const lines = { ...design, outcome, ceiling: undefined, bends: undefined };
  const { estimates } = await regress(lines, "gaussian", checkpoint, { steps: 1 });
  return from.terms.map(({ added }, t) =>
    (added?.ceiling ?? added?.bend) ? from.regression.estimates[t] : estimates[t],
  );
}

/** The plain fit, and a function that fits other terms, starting from a trial's estimates. `top` is the highest price tried. */
export async function startTrials(
  model: Model,
  input: FitInput,
  plain: TermLayout,
  { table, sample, top }: { table: Table; sample: Sample; top: number },
  checkpoint: Checkpoint,
): Promise<{
  first: TrialFit;
  falling: boolean;
  perfect: boolean;
  attempt: (from: TrialFit, chosen: CandidateTerm[], scale: PriceShape) => Promise<TrialFit>;
}> {
  const { family } = METHODS[model];
  const { regression: straight, separated, held } = await regressSafely(plain.design, family, plain.terms, checkpoint);
  const effect = sum(plain.terms, ({ price, mean, centre }, t) =>
    price ? straight.estimates[t] * (t === PRICE ? 1 : mean - centre) : 0,
  );
  const limits: Hold = {
    pivot: plain.terms[PRICE].centre,
    top: LINKS[model].x(top),
    within: FLATTEST.within * effect,
    beyond: Math.min(FLATTEST.beyond * effect, LEAST_ELASTICITY * slopeLimit(model)),
  };

  function trialOf(layout: TermLayout, chosen: CandidateTerm[], regression: Regression): TrialFit {
    const { terms, design } = layout;
    const { estimates, covariance, inverseInformation } = regression;
    const hold =
      layout.scale !== LINE || chosen.some(({ added }) => added.price ?? added.ceiling ?? added.bend)
        ? limits
        : undefined;
    const coefficients = terms.map((_, s) => sum(uncentring(terms, s), (share, t) => share * estimates[t]));
    const demand = demandOf(model, input, terms, coefficients, hold);
    const { deviance } = hold ? bentFit(demand, table, input.offers.rows, layout) : regression;
    const runaway = runawayTerms(family, terms, regression);
    const unsound = [...terms.keys()].filter(
      (t) => runaway.includes(terms[t]) || (terms[t].added?.ceiling && !(estimates[t] > 0)),
    );
    // Independent answers of yes or no have the model's own variance. Others may vary more, and more in some places.
    const robust = once(() =>
      family === "binomial" && sample.counts
        ? covariance
        : sandwich(linearised(design, family, regression), regression, sample, "HC0"),
    );
    const noise = (t = 0): number =>
      max([covariance[0][0] / inverseInformation[0][0], t && robust()[t][t] / inverseInformation[t][t]])!;
    return { ...layout, chosen, regression, demand, hold, deviance, unsound, noise };
  }

  const plainOn = onceEach((scale: PriceShape) => (scale === LINE ? plain : plainLayout(model, input, scale)));

  async function attempt(from: TrialFit, chosen: CandidateTerm[], scale: PriceShape): Promise<TrialFit> {
    const [base, count] = [plainOn(scale), plain.terms.length];
    const places = chosen.map((candidate) => from.chosen.indexOf(candidate));
    const layout = extended(
      base,
      places.map((at, k) =>
        at < 0 || scale !== from.scale
          ? addedTerm(chosen[k].added, input, base)
          : { term: from.terms[count + at], value: from.design.blocks[plain.design.blocks.length + at].value! },
      ),
    );
    const precision = base.terms.map((term, t) => (held && separated.includes(plain.terms[t]) ? priorOf(term) : 0));
    const start = scale === from.scale ? carriedOver(from, places, count) : await redrawn(from, layout, checkpoint);
    const { ceiling, bends } = layout.design;
    if (ceiling !== undefined) start[ceiling] = Math.min(Math.max(0, start[ceiling]), 0.9);
    // With a ceiling or bends the steps close in more slowly than Newton's.
    const tolerance = ceiling === undefined && !bends ? ROUGHLY : ROUGHLY / 10;
    return trialOf(
      layout,
      chosen,
      await regress(layout.design, family, checkpoint, { precision, start, tolerance, steps: bends && BENT_STEPS }),
    );
  }
  // A line that divides all the buyers from the rest leaves nothing to find.
  const perfect = separated.includes(plain.terms[PRICE]);
  return { first: trialOf(plain, [], straight), falling: effect < slopeLimit(model), perfect, attempt };
}

/** A trial's terms, for a fit to all the offers. After a `tilted` sample its estimates are no place to start from. */
export function additionsOf({ chosen, terms, scale, regression, hold, unsound }: TrialFit, tilted: boolean): Additions {
  const start = new Map<string, number>();
  terms.forEach((term, t) => {
    if (!tilted && !unsound.includes(t)) start.set(term.name, regression.estimates[t]);
  });
  return { terms: chosen.map(({ added }) => added), scale, hold, start };
}
