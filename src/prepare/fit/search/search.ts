import { max, sum } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { linearised } from "../../../stats/regression.ts";
import { effectiveSize } from "../../../stats/sample.ts";
import { LIMITS } from "../../../support/limits.ts";
import type { Checkpoint } from "../../../support/progress.ts";
import type { Table } from "../../../table/table.ts";
import { type Additions, nameOf } from "../added.ts";
import { METHODS, plainLayout } from "../fit.ts";
import type { SearchSummary } from "../fitSummary.ts";
import type { FitInput } from "../offers.ts";
import { sampleOf } from "../sampleOf.ts";
import { type CandidateTerm, candidatesFor, CEILING } from "./candidates.ts";
import { patternsOf } from "./patterns.ts";
import { enoughToSearch, offersToSearch } from "./sample.ts";
import { scoreTests } from "./scores.ts";
import { additionsOf, startTrials, type TrialFit } from "./trial.ts";

export interface Search {
  summary: SearchSummary;
  /** Absent if the plain fit stands. */
  additions?: Additions;
}

const MOST_TERMS = 20;
/** A round ends the search once this many promising candidates have failed their refit. */
const MOST_FAILURES = 6;
/** A fall in BIC below this is no evidence against a straight line. */
const SLIGHT = 2;
/** Residuals this small, relative to the outcomes, are rounding. */
const EXACT = 1e-12;

/** A term to add, to drop, or to put in another's place. */
interface Move {
  add?: CandidateTerm;
  drop?: CandidateTerm;
}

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
  const candidates = candidatesFor(model, input, plain, evidence, falling);
  if (model === "logistic" && falling && !tilted) candidates.push(CEILING);
  const costOf = (term?: CandidateTerm): number => (term ? Math.log(evidence) + term.surcharge : 0);
  const placeOf = ({ chosen }: TrialFit, term?: CandidateTerm): number =>
    term ? plain.terms.length + chosen.indexOf(term) : 0;
  const gainOf = ({ add, drop }: Move, fall: number): number => fall - costOf(add) + costOf(drop);
  const exact = EXACT * sum(offers.units, (units, i) => plain.design.weight[i] * units ** 2);
  let [best, gained] = [first, 0];
  /** The largest fall in BIC among the fits that were turned down for each cause. */
  const denied = { rising: 0, limit: 0 };
  /** No move is tried twice, so the search ends. */
  const tried: Move[] = [];

  /** The moves that seem to lower BIC, the best first. Nothing is refitted for this. */
  function promisingMoves(): Move[] {
    const { chosen, design, regression } = best;
    const moves: (Move & { gain: number })[] = [];
    const consider = (move: Move, fall: number): void => {
      const gain = gainOf(move, fall);
      if (gain > 0 && !tried.some(({ add, drop }) => add === move.add && drop === move.drop))
        moves.push({ ...move, gain });
    };
    const noise = best.noise();
    const open = candidates.filter((candidate) => !chosen.includes(candidate));
    const sketches = open.map((candidate) => candidate.sketch(regression.fitted));
    const prospects = scoreTests(linearised(design, METHODS[model].family, regression), regression, sketches);
    prospects.forEach(({ alone, positive, inPlaceOf }, at) => {
      const add = open[at];
      if (add === CEILING && !positive) return;
      consider({ add }, alone / noise);
      for (const drop of chosen) consider({ add, drop }, inPlaceOf(placeOf(best, drop)) / noise);
    });
    for (const drop of chosen) {
      const t = placeOf(best, drop);
      consider({ drop }, -(regression.estimates[t] ** 2) / regression.inverseInformation[t][t] / best.noise(t));
    }
    return moves.sort((one, other) => other.gain - one.gain).slice(0, MOST_FAILURES);
  }

  async function improve(): Promise<boolean> {
    await checkpoint({ stage: "searching" });
    for (const move of promisingMoves()) {
      tried.push(move);
      const { add, drop } = move;
      const trial = await attempt(best, [...best.chosen.filter((term) => term !== drop), ...(add ? [add] : [])]);
      if (
        trial.unsound.some((term) => !first.unsound.includes(term)) ||
        trial.regression.dropped.length > best.regression.dropped.length
      )
        continue;
      const noise = Math.max(trial.noise(placeOf(trial, add)), drop ? best.noise(placeOf(best, drop)) : 0);
      const [gain, unheld] = [trial, trial.regression].map(({ deviance }) =>
        gainOf(move, (best.deviance - deviance) / noise),
      );
      denied.rising = Math.max(denied.rising, gained + unheld);
      if (!(gain > 0)) continue;
      if (trial.chosen.length > MOST_TERMS || trial.terms.length > LIMITS.fittedTerms) {
        denied.limit = gained + gain;
        return false;
      }
      [best, gained] = [trial, gained + gain];
      return true;
    }
    return false;
  }

  while (!perfect && best.deviance > exact && (await improve())) steps++;
  const cause = denied.limit > 0 ? "limit" : "rising";
  const unmet: SearchSummary["unmet"] =
    denied[cause] > gained + SLIGHT ? { cause, bicDrop: denied[cause] - gained } : undefined;
  if (gained < SLIGHT) return { summary: { offers: searched, terms: [], patterns: [], bicDrop: 0, unmet } };
  const terms = best.chosen.map(({ added }) => added);
  return {
    summary: {
      offers: searched,
      terms: terms.map((added) => nameOf(added, input.priceName)),
      patterns: patternsOf(best.demand, terms, input, table),
      bicDrop: gained + sum(best.chosen, ({ surcharge }) => surcharge),
      unmet,
    },
    additions: additionsOf(best, tilted),
  };
}
