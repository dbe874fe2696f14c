import type { Model } from "../../../model/demandModels.ts";
import { linearised } from "../../../stats/regression.ts";
import { METHODS } from "../fit.ts";
import { LINE } from "../priceShape.ts";
import { PRICE } from "../terms.ts";
import type { Candidates, CandidateScale, CandidateTerm } from "./candidates.ts";
import { scoreTests } from "./scores.ts";
import type { TrialFit } from "./trial.ts";

/** A term to add, to drop, or to put in another's place; or another scale for the price. */
export interface Move {
  add?: CandidateTerm;
  drop?: CandidateTerm;
  scale?: CandidateScale;
  /** With a scale: the score statistic against the present one. */
  doubt?: number;
}

/** The price gives way to a power of it only if a score test doubts the straight line, one-sided at 5%. */
const CURVED = 2.71;
/** And only if the two curves lie two standard errors apart. Over a narrow range of prices they are one curve. */
const APART = 4;

export const placeOf = ({ terms, chosen }: TrialFit, term: CandidateTerm): number =>
  terms.length - chosen.length + chosen.indexOf(term);

/** Moves of one sort are ranked well against each other by their score tests, and only roughly against other sorts. */
export const sortOf = ({ add, scale }: Move): string =>
  scale ? "scale" : add?.added.ceiling ? "ceiling" : add?.added.bend ? "bend" : "term";

/** Each move from a fit, and about how far it would lower the deviance, in units of noise. Nothing is refitted for this. */
export function* movesFrom(model: Model, fit: TrialFit, { terms, scales }: Candidates): Generator<[Move, number]> {
  const { chosen, design, regression } = fit;
  const noise = fit.noise();
  const open = terms.filter((candidate) => !chosen.includes(candidate));
  const sketches = [...open, ...scales].map((candidate) => candidate.sketch(fit));
  const prospects = scoreTests(linearised(design, METHODS[model].family, regression), regression, sketches);
  for (const [at, add] of open.entries()) {
    const { alone, positive, inPlaceOf } = prospects[at];
    if (add.added.ceiling && !positive) continue;
    yield [{ add }, alone / noise];
    for (const drop of chosen) yield [{ add, drop }, inPlaceOf(placeOf(fit, drop)) / noise];
  }
  for (const [at, scale] of scales.entries()) {
    const { alone, inPlaceOf, apartFrom } = prospects[open.length + at];
    const isClear = Math.min(alone / CURVED, apartFrom(PRICE) / APART) > fit.noise(PRICE);
    if (fit.scale !== LINE || isClear) yield [{ scale, doubt: alone / fit.noise(PRICE) }, inPlaceOf(PRICE) / noise];
  }
  for (const drop of chosen) {
    const t = placeOf(fit, drop);
    yield [{ drop }, -(regression.estimates[t] ** 2) / regression.inverseInformation[t][t] / fit.noise(t)];
  }
}
