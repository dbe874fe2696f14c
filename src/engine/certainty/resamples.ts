import { type GroupOutcome, ledgersOf, type Outcome, outcomeFor, outcomeOf } from "../../model/outcome.ts";
import { plausibleOf } from "../../prepare/fit/otherFits.ts";
import { reweigh } from "../../prepare/reweigh.ts";
import type { Roster } from "../../prepare/roster.ts";
import { sampleOf } from "../../prepare/rows/customerId.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { ALL_SETTINGS, stage } from "../../scenario/stage.ts";
import { resampler } from "../../stats/resample.ts";
import { positionsWhere, subsample } from "../../stats/sample.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import { type Refusal, unlessRefused } from "../../support/refusal.ts";
import type { Job } from "../job.ts";
import { marketsAt } from "../pricing/markets.ts";
import { excludedIn, type Pricing, pricingOf } from "../pricing/pricing.ts";
import type { Session } from "../session.ts";

export const RESAMPLES = 200;

/** What one policy does in one market. */
interface Standings extends Outcome {
  /** The compared sets, by `setKey`. A resample may lack some. */
  sets: Map<string, GroupOutcome>;
}

/** The file's own result or a resample's: with no rule, and at each δ that was asked for and could be met. */
export interface Trial {
  unconstrained: Standings;
  ruled: (Outcome | undefined)[];
}

/** The file's own trial and the resamples', which vary about `centre`. That is the file's, unless a sample stands for it. */
export interface Trials {
  own: Trial;
  centre: Trial;
  trials: Trial[];
}

export const setKey = ({ name, column, within }: { name: string; column?: string; within?: string }): string =>
  JSON.stringify([name, column, within]);

export async function trialOf(
  session: Session,
  pricing: Pricing,
  scenario: Scenario,
  deltas: readonly (number | undefined)[],
  checkpoint: Checkpoint,
): Promise<Trial> {
  const { market, unconstrained, comparison } = pricing;
  const excluded = excludedIn(pricing, scenario);
  const ledgers = ledgersOf(market, unconstrained.policy, excluded);
  const sets = new Map(comparison.sets.map((set) => [setKey(set), outcomeFor(ledgers, set)]));
  const ruled: Trial["ruled"] = [];
  for (const delta of deltas) {
    const solved =
      delta === undefined ? undefined : await unlessRefused(session.solve(pricing, { ...scenario, delta }, checkpoint));
    ruled.push(solved && outcomeOf(market, ledgersOf(market, solved.optimum.policy, excluded)));
  }
  return { unconstrained: { ...outcomeOf(market, ledgers), sets }, ruled };
}

/** A large file is resampled through about this many of its customers, with at least so many from each compared set. */
const [MOST_KEPT, FEWEST_KEPT] = [4000, 1000];
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * The positions of the customers who stand for the file, and their weights in each resample, or with no index in the file
 * itself. Where they are a sample, their weights vary only as much as the whole file's would.
 */
export function customerResampler(
  { selection, customers, atoms }: Roster,
  seed: number,
): { kept: Int32Array; draw(index?: number): Float64Array } {
  const whole = sampleOf(selection.table, customers);
  const shares = atoms.sizes.map((size) => Math.min(1, Math.max(FEWEST_KEPT, MOST_KEPT / atoms.sizes.length) / size));
  const kept = positionsWhere(atoms.of.length, (i) => ((whole.cluster?.[i] ?? i) * GOLDEN) % 1 < shares[atoms.of[i]]);
  const sample = subsample(whole, kept);
  const [resample, keptWeight] = [resampler(sample), shares.map(() => 0)];
  kept.forEach((i, at) => (keptWeight[atoms.of[i]] += sample.weight[at]));
  const total = atoms.customers.reduce((all, own) => all + own);
  return {
    kept,
    draw(index) {
      const drawn = index === undefined ? sample.weight : resample(seeded(seed, 1000 + index));
      const weights = sample.weight.map((own, at) => {
        const atom = atoms.of[kept[at]];
        return ((own + Math.sqrt(shares[atom]) * (drawn[at] - own)) * atoms.customers[atom]) / keptWeight[atom];
      });
      // The total weight stays the same, so that a sales floor means the same in every resample.
      const scale = total / weights.reduce((all, own) => all + own);
      return weights.map((weight) => weight * scale);
    },
  };
}

/**
 * Returns a function that gives the market of each resample, at the file's own price list and under another plausible
 * demand; it may be refused. With no index it gives what they vary about: the file, or the sample that stands for it.
 */
export async function resampledMarkets(
  pricing: Pricing,
  scenario: Scenario,
  checkpoint: Checkpoint,
): Promise<(step: Checkpoint, index?: number) => Promise<Pricing>> {
  const { roster, market } = pricing;
  const { kept, draw } = customerResampler(roster, scenario.seed);
  const plausible = roster.source.fit && (await plausibleOf(roster, checkpoint));
  const weights = new Float64Array(roster.selection.table.rowCount);
  const weightsIn = (index?: number): Float64Array => {
    draw(index).forEach((weight, at) => (weights[roster.customers.rows[kept[at]]] = weight));
    return weights;
  };
  const sample = kept.length < roster.customers.rows.length ? reweigh(roster, weightsIn()) : roster;
  return async (step, index) => {
    if (index === undefined && sample === roster) return pricing;
    const resample = index === undefined ? sample : reweigh(sample, weightsIn(index), plausible?.draw(index));
    return pricingOf(await marketsAt(resample, market.prices, scenario.cost, step), scenario);
  };
}

type Study<Answer> = (scenario: Scenario, job: Job<Answer>) => Promise<Answer>;

/** A long study that is refused at once where it does not apply, and whose answers last as long as their market does. */
export function remembered<Answer extends { scenario: Scenario }>(
  refusalOf: (scenario: Scenario) => Refusal | undefined,
  study: Study<Answer>,
): Study<Answer> {
  const answers = stage({ reads: ALL_SETTINGS, keep: 20 }, (_: Pricing, scenario, job: Job<Answer>) =>
    study(scenario, job),
  );
  return async (scenario, job) => {
    const refusal = refusalOf(scenario);
    if (refusal) throw refusal;
    // A stage puts the settings in its own order, and the page knows its answer by the scenario as it was asked.
    const asAsked = (answer: Answer): Answer => ({ ...answer, scenario });
    const partial = (answer: Answer): void => job.partial(asAsked(answer));
    return asAsked(await answers(await job.session.pricing(scenario, job.checkpoint), scenario, { ...job, partial }));
  };
}
