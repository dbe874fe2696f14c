import { group, max, sum } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { effectiveSize } from "../../../stats/sample.ts";
import { LIMITS } from "../../../support/limits.ts";
import type { Checkpoint } from "../../../support/progress.ts";
import type { Table } from "../../../table/table.ts";
import type { Additions } from "../added.ts";
import { plainLayout } from "../fit.ts";
import type { SearchSummary } from "../fitSummary.ts";
import type { FitInput } from "../offers.ts";
import { LINE } from "../priceShape.ts";
import { sampleOf } from "../sampleOf.ts";
import { PRICE } from "../terms.ts";
import { type CandidateScale, type CandidateTerm, candidatesFor } from "./candidates.ts";
import { linksFor } from "./links.ts";
import { type Move, movesFrom, placeOf, sortOf } from "./moves.ts";
import { patternsOf } from "./patterns.ts";
import { productsFor } from "./products.ts";
import { enoughToSearch, offersToSearch } from "./sample.ts";
import { additionsOf, startTrials, type TrialFit } from "./trial.ts";

export interface Search {
  summary: SearchSummary;
  /** Absent if the plain fit stands. */
  additions?: Additions;
}

const MOST_TERMS = 20;
/** A round ends the search once this many promising candidates have failed their refit. */
const MOST_FAILURES = 6;
/** The best move of another sort is refitted too if it promises this share of the leader's gain. */
const RIVAL = 0.7;
/** A fall in BIC below this is no evidence against a straight line. */
const SLIGHT = 2;
/** Residuals this small, relative to the outcomes, are rounding. */
const EXACT = 1e-12;

/** Starts from the plain fit, and adds, replaces and drops terms while BIC falls. */
export async function search(model: Model, whole: FitInput, table: Table, watch: Checkpoint): Promise<Search> {
  let steps = 0;
  const checkpoint: Checkpoint = () => watch({ stage: "searching", done: steps / (steps + 4) });
  const { offers, tilted } = offersToSearch(model, whole.offers);
  const input = { ...whole, offers };
  const { cluster } = sampleOf(table, offers);
  const sample = { weight: offers.weight, counts: offers.counts && !cluster, cluster };
  const evidence = effectiveSize(sample);
  const searched = offers.counts ? sum(offers.weight) : offers.rows.length;
  if (!enoughToSearch(offers, evidence)) return { summary: { offers: 0, terms: [], patterns: [], bicDrop: 0 } };

  const plain = plainLayout(model, input);
  const context = { table, sample: { ...sample, weight: plain.design.weight }, top: max(whole.offers.prices)! };
  const { first, falling, perfect, attempt } = await startTrials(model, input, plain, context, checkpoint);
  const { terms, scales } = candidatesFor(model, input, plain, evidence);
  const links = model === "logistic" && falling && !tilted ? linksFor(first) : [];
  const candidates = {
    terms: [...terms, ...productsFor(input, first, evidence), ...links].filter(({ added }) => falling || !added.price),
    scales: falling ? scales : [],
  };
  const exact = EXACT * sum(offers.units, (units, i) => plain.design.weight[i] * units ** 2);
  let [best, gained, doubt] = [first, 0, Infinity];
  /** The largest fall in BIC among the fits that were turned down for each cause. */
  const denied = { rising: 0, limit: 0 };

  const costOf = (term?: CandidateTerm): number => (term ? Math.log(evidence) + term.surcharge : 0);
  const presentScale = (): CandidateScale => scales.find(({ shape }) => shape === best.scale)!;
  const gainOf = ({ add, drop, scale }: Move, fall: number): number =>
    fall - costOf(add) + costOf(drop) - (scale ? scale.cost - presentScale().cost : 0);

  /** On one scale no move is tried twice, and another scale only once for each number of terms, so the search ends. */
  const tried: (Move & { from: TrialFit["scale"]; size: number })[] = [];
  const isNew = (move: Move): boolean =>
    !tried.some(
      ({ add, drop, scale, from, size }) =>
        add === move.add &&
        drop === move.drop &&
        scale === move.scale &&
        from === best.scale &&
        (!scale || size === best.chosen.length),
    );

  /** The fit after a move, if BIC then really falls. */
  async function make(move: Move): Promise<(Move & { trial: TrialFit; gain: number }) | undefined> {
    tried.push({ ...move, from: best.scale, size: best.chosen.length });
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
    return gain > 0 ? { ...move, trial, gain } : undefined;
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
      for (const [sort, [rival]] of group(moves.filter(isNew), sortOf)) {
        const other = sort !== sortOf(move) && rival.hope > RIVAL * move.hope ? await make(rival) : undefined;
        if (other && other.gain > made.gain) made = other;
      }
      const { trial, gain } = made;
      if (trial.chosen.length > MOST_TERMS || trial.terms.length > LIMITS.fittedTerms) {
        denied.limit = gained + gain;
        return false;
      }
      if (best.scale === LINE) doubt = made.doubt ?? Infinity;
      [best, gained] = [trial, gained + gain];
      return true;
    }
    return false;
  }

  while (!perfect && best.deviance > exact && (await improve())) steps++;
  const cause = denied.limit > 0 ? "limit" : "rising";
  const unmet: SearchSummary["unmet"] =
    denied[cause] > gained + SLIGHT ? { cause, bicDrop: denied[cause] - gained } : undefined;
  if (best.scale === LINE && gained < SLIGHT)
    return { summary: { offers: searched, terms: [], patterns: [], bicDrop: 0, unmet } };
  // A power is chosen on weaker evidence than any term, so empirical Bayes takes a little of it back.
  const shrunk = presentScale().shrunk(doubt);
  if (shrunk !== best.scale) best = await attempt(best, best.chosen, shrunk);
  const rescaled = best.scale === LINE ? [] : [{ name: best.terms[PRICE].name, added: { price: best.scale } }];
  const found = [...rescaled, ...best.terms.slice(plain.terms.length)];
  return {
    summary: {
      offers: searched,
      terms: found.map(({ name }) => name),
      patterns: patternsOf(
        best.demand,
        found.map(({ added }) => added!),
        input,
        table,
      ),
      bicDrop: gained + sum(best.chosen, ({ surcharge }) => surcharge),
      unmet,
    },
    additions: additionsOf(best, tilted),
  };
}
