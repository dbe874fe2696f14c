import { group, max, sort, sum } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { linearised } from "../../../stats/regression.ts";
import { effectiveSize } from "../../../stats/sample.ts";
import { LIMITS } from "../../../support/limits.ts";
import type { Checkpoint } from "../../../support/progress.ts";
import { METHODS, plainLayout } from "../fit.ts";
import { CLEAR, type SearchSummary } from "../fittedDemand.ts";
import { type FitInput, sampleIn } from "../offers.ts";
import { LINE } from "../priceShape.ts";
import { type Added, type Additions, type Factor, PRICE } from "../terms.ts";
import { fitWeighed, weighedLayout } from "../weighing.ts";
import {
  type Candidates,
  type CandidateScale,
  candidatesFor,
  type CandidateTerm,
  linksFor,
  productsFor,
} from "./candidates.ts";
import { patternsOf } from "./patterns.ts";
import { enoughToSearch, offersToSearch } from "./sample.ts";
import { scoreTests } from "./scores.ts";
import { redrawn, startTrials, type TrialFit } from "./trial.ts";

/** A term to add, to drop, or to put in another's place; or another scale for the price. */
interface Move {
  add?: CandidateTerm;
  drop?: CandidateTerm;
  scale?: CandidateScale;
}

/** The price gives way to a power of it only if a score test doubts the straight line, one-sided at 5%. */
const CURVED = 2.71;
/** And only if the two curves lie two standard errors apart. Over a narrow range of prices they are one curve. */
const APART = 4;

const placeOf = ({ terms, chosen }: TrialFit, term: CandidateTerm): number =>
  terms.length - chosen.length + chosen.indexOf(term);

/** Moves of one sort are ranked well against each other by their score tests, and only roughly against other sorts. */
const sortOf = ({ add, scale }: Move): string =>
  scale ? "scale" : add?.added.ceiling ? "ceiling" : add?.added.bend ? "bend" : "term";

/** Each move from a fit, and about how far it would lower the deviance, in units of noise. Nothing is refitted for this. */
function* movesFrom(model: Model, fit: TrialFit, { terms, scales }: Candidates): Generator<[Move, number]> {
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
    if (fit.scale !== LINE || isClear) yield [{ scale }, inPlaceOf(PRICE) / noise];
  }
  for (const drop of chosen) {
    const t = placeOf(fit, drop);
    yield [{ drop }, -(regression.estimates[t] ** 2) / regression.inverseInformation[t][t] / fit.noise(t)];
  }
}

export interface Search {
  summary: SearchSummary;
  additions: Additions;
}

const MOST_TERMS = 20;
/** A round ends the search once this many promising candidates have failed their refit. */
const MOST_FAILURES = 6;
/** The best move of another sort is refitted too if it promises this share of the leader's gain. */
const NEARLY_AS_GOOD = 0.7;
/** A fall in BIC below this is no evidence against a straight line. */
const SLIGHT = 2;
/** Residuals this small, relative to the outcomes, are rounding. */
const EXACT = 1e-12;
/** A term or a slope that is less likely than this to be real is left out. */
const SLIM = 0.2;
/** A power of the price is stated as a finding where it lowers BIC by this much. */
const CLEARLY_CURVED = 5;
/** The prior odds of a term that the search finds, before its surcharge. One that only just lowers BIC is then unlikely. */
const FOUND_ODDS = 1 / 25;
/** Slopes are weighed only while there are this many offers for each term. */
const OFFERS_PER_TERM = 3;

const isSlope = ({ price, cut }: Added): boolean => price?.kind === "line" && !cut;

/** Every column that there is room to multiply by the price: those named, those that the search chose, then the smallest. */
function slopesFor({ alone, timesPrice }: FitInput, { terms, chosen }: TrialFit, evidence: number): Factor[] {
  const sizeOf = (factor: Factor): number =>
    sum(terms, (term) => Number(term.factor === factor && !term.added && !term.price));
  const isChosen = (factor: Factor): boolean => chosen.some(({ added }) => added.factor === factor && isSlope(added));
  let room = Math.min(LIMITS.fittedTerms, evidence / OFFERS_PER_TERM) - terms.length;
  const others = sort(alone, (factor) => !isChosen(factor), sizeOf).filter(
    (factor) => !timesPrice.includes(factor) && (room -= sizeOf(factor)) >= 0,
  );
  return alone.filter((factor) => timesPrice.includes(factor) || others.includes(factor));
}

/**
 * Starts from the plain fit, and adds, replaces and drops terms while BIC falls. What that finds is then weighed beside a
 * slope for every column, and kept unless the offers speak against it.
 */
export async function search(model: Model, whole: FitInput, watch: Checkpoint): Promise<Search> {
  let steps = 0;
  const checkpoint: Checkpoint = () => watch({ stage: "searching", done: steps / (steps + 4) });
  const { offers, tilted } = offersToSearch(model, whole);
  const input = { ...whole, offers };
  const evidence = effectiveSize(sampleIn(input));
  const enough = enoughToSearch(offers, evidence);
  const plain = plainLayout(model, input);
  const top = max(whole.offers.prices)!;
  const { first, limits, perfect, attempt } = await startTrials(model, input, plain, top, checkpoint);
  const { terms, scales } = candidatesFor(model, input, plain, evidence);
  const links = model === "logistic" && limits && !tilted ? linksFor(first, evidence) : [];
  const candidates = {
    terms: [...terms, ...productsFor(input, first, evidence), ...links].filter(({ added }) => limits ?? !added.price),
    scales: limits ? scales : [],
  };
  const exact = EXACT * sum(offers.units, (units, i) => plain.design.weight[i] * units ** 2);
  let [best, gained, curved] = [first, 0, 0];
  /** The largest fall in BIC among the fits that were turned down for each cause. */
  const denied = { rising: 0, limit: 0 };

  const costOf = (term?: CandidateTerm): number => (term ? Math.log(evidence) + term.surcharge : 0);
  const presentScale = (): CandidateScale => scales.find(({ shape }) => shape === best.scale)!;
  const gainOf = ({ add, drop, scale }: Move, fall: number): number =>
    fall - costOf(add) + costOf(drop) - (scale ? scale.cost - presentScale().cost : 0);

  /** On one scale no move is tried twice, and another scale only once for each number of terms, so the search ends. */
  const tried = new Set<string>();
  const keyOf = ({ add, drop, scale }: Move): string =>
    [add, drop].map((term) => candidates.terms.indexOf(term!)).join() +
    [best.scale.power, scale?.shape.power, scale && best.chosen.length].join();
  const isNew = (move: Move): boolean => !tried.has(keyOf(move));

  /** The fit after a move, if BIC then really falls. */
  async function make(move: Move): Promise<{ trial: TrialFit; gain: number } | undefined> {
    tried.add(keyOf(move));
    const { add, drop, scale } = move;
    const chosen = [...best.chosen.filter((term) => term !== drop), ...(add ? [add] : [])];
    const trial = await attempt(best, chosen, scale?.shape ?? best.scale);
    if (
      trial.unsound.some((t) => !first.unsound.includes(t)) ||
      trial.regression.dropped.length > best.regression.dropped.length
    )
      return undefined;
    const noise = Math.max(
      trial.noise(add ? placeOf(trial, add) : scale && PRICE),
      drop ? best.noise(placeOf(best, drop)) : 0,
    );
    const [gain, unheld] = [trial, trial.regression].map(({ deviance }) =>
      gainOf(move, (best.deviance - deviance) / noise),
    );
    denied.rising = Math.max(denied.rising, gained + unheld);
    return gain > 0 ? { trial, gain } : undefined;
  }

  async function improve(): Promise<boolean> {
    await checkpoint({ stage: "searching" });
    const moves: (Move & { hope: number })[] = [];
    for (const [move, fall] of movesFrom(model, best, candidates)) {
      const hope = gainOf(move, fall);
      if (hope > 0 && isNew(move)) moves.push({ ...move, hope });
    }
    moves.sort((one, other) => other.hope - one.hope);
    for (const move of moves.slice(0, MOST_FAILURES)) {
      let made = await make(move);
      if (!made) continue;
      for (const [sort, [second]] of group(moves.filter(isNew), sortOf)) {
        const other = sort !== sortOf(move) && second.hope > NEARLY_AS_GOOD * move.hope && (await make(second));
        if (other && other.gain > made.gain) made = other;
      }
      const { trial, gain } = made;
      if (trial.chosen.length > MOST_TERMS || trial.terms.length > LIMITS.fittedTerms) {
        denied.limit = gained + gain;
        return false;
      }
      if (trial.scale !== best.scale) curved += gain;
      [best, gained] = [trial, gained + gain];
      return true;
    }
    return false;
  }

  while (enough && !perfect && best.deviance > exact && (await improve())) steps++;
  const cause = denied.limit > 0 ? "limit" : "rising";
  // A column's slopes are all weighed afterwards, however many of them the search had room for.
  const isMet = cause === "limit" && best.chosen.filter(({ added }) => isSlope(added)).length > MOST_TERMS / 2;
  const unmet: SearchSummary["unmet"] =
    !isMet && denied[cause] > gained + SLIGHT ? { cause, bicDrop: denied[cause] - gained } : undefined;

  const slopes = limits && !perfect ? slopesFor(input, best, evidence) : input.timesPrice;
  const found = best.chosen
    .filter(({ added }) => !(isSlope(added) && slopes.includes(added.factor!)))
    .map(({ added, surcharge }) => ({ ...added, odds: FOUND_ODDS * Math.exp(-surcharge / 2) }));
  const all: Additions = { terms: found, slopes, scale: best.scale, limits };
  const layout = weighedLayout(model, input, all);
  const byName = (estimates: number[]): Additions["start"] =>
    new Map(layout.terms.map(({ name }, t) => [name, estimates[t]]));
  const start = best.unsound.length === 0 ? byName(await redrawn(best, layout, checkpoint)) : undefined;
  const { demand, beliefs, average } = await fitWeighed(model, input, { ...all, start }, checkpoint, layout);
  const above = (least: number): typeof beliefs =>
    beliefs.filter(({ term, chance }) => chance >= least && (term.added ?? term.price));
  const kept = above(SLIM).map(({ term }) => term);
  const price = best.terms[PRICE].name;
  const clear = above(CLEAR).map(({ term, estimate }) => ({
    ...(term.added ?? { factor: term.factor, price: LINE }),
    estimate,
  }));
  if (best.scale !== LINE && curved >= CLEARLY_CURVED) clear.unshift({ price: best.scale, estimate: 0 });
  return {
    summary: {
      offers: !enough ? 0 : offers.counts ? sum(offers.weight) : offers.rows.length,
      terms: [
        ...(best.scale === LINE ? [] : [price]),
        ...kept.map(({ name, added, factor }) => (added ? name : `${factor!.column.name} × ${price}`)),
      ],
      patterns: patternsOf(demand, clear, input),
      bicDrop: gained + sum(best.chosen, ({ surcharge }) => surcharge),
      unmet,
    },
    additions: {
      ...all,
      terms: kept.flatMap(({ added }) => added ?? []),
      slopes: slopes.filter(
        (factor) => input.timesPrice.includes(factor) || kept.some((term) => !term.added && term.factor === factor),
      ),
      // A tilted sample has another intercept.
      start: tilted ? undefined : byName(average.estimates),
    },
  };
}
