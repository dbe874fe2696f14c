import { sum } from "d3-array";
import { type GroupOutcome, ledgersOf, type Outcome, outcomeFor, outcomeOf } from "../../model/outcome.ts";
import type { Policy } from "../../model/policy.ts";
import type { FittedDemand } from "../../prepare/fit/fittedDemand.ts";
import { isFitted } from "../../prepare/fit/fittedSource.ts";
import { evidenceOf, refit, reweigh } from "../../prepare/fit/reweigh.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { ALL_SETTINGS, stage } from "../../scenario/stage.ts";
import { countedOffers } from "../../solver/problem.ts";
import { resampler } from "../../stats/resample.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import { type Refusal, unlessRefused } from "../../support/refusal.ts";
import type { Job } from "../job.ts";
import { marketsAt } from "../pricing/markets.ts";
import { fairnessOf, type Pricing, pricingOf } from "../pricing/pricing.ts";
import type { Session, Solved } from "../session.ts";

export const RESAMPLES = 200;

/** What one policy does in one market. */
export interface Standings extends Outcome {
  /** The compared sets, by `setKey`. A resample may lack some. */
  sets: Map<string, GroupOutcome>;
}

/** The file's own result or a resample's: with no rule, and at each δ that was asked for and could be met. */
export interface Trial {
  unconstrained: Standings;
  ruled: (Outcome | undefined)[];
}

export const setKey = ({ name, column, within }: { name: string; column?: string; within?: string }): string =>
  JSON.stringify([name, column, within]);

export async function trialOf(
  session: Session,
  pricing: Pricing,
  scenario: Scenario,
  deltas: readonly (number | undefined)[],
  checkpoint: Checkpoint,
  onSolved?: (solved: Solved) => void,
): Promise<Trial> {
  const { market, unconstrained, comparison } = pricing;
  const { exclude = false } = fairnessOf(scenario);
  // This refuses a group that exclusion would empty.
  countedOffers(unconstrained, comparison, exclude);
  const ledgersUnder = (policy: Policy): ReturnType<typeof ledgersOf> =>
    ledgersOf(market, policy, exclude ? unconstrained.pricedOut : undefined);
  const ledgers = ledgersUnder(unconstrained.policy);
  const sets = new Map(comparison.sets.map((set) => [setKey(set), outcomeFor(ledgers, set)]));
  const ruled: Trial["ruled"] = [];
  for (const delta of deltas) {
    const solved =
      delta === undefined ? undefined : await unlessRefused(session.solve(pricing, { ...scenario, delta }, checkpoint));
    if (solved) onSolved?.(solved);
    ruled.push(solved && outcomeOf(market, ledgersUnder(solved.optimum.policy)));
  }
  return { unconstrained: { ...outcomeOf(market, ledgers), sets }, ruled };
}

/** The refits are small and do not depend on the rule or the prices, so they are kept for as long as their roster is. */
const refits = new WeakMap<Roster, { seed: number; demands: FittedDemand[] }>();

/** Returns a function that gives the market of each resample, at the file's own price list. It may be refused. */
export function resampledMarkets(
  { roster, market }: Pricing,
  scenario: Scenario,
): (index: number, checkpoint: Checkpoint) => Promise<Pricing> {
  const { source, selection } = roster;
  const evidence = evidenceOf(roster);
  const [draw, total] = [resampler(evidence), sum(evidence.weight)];
  if (refits.get(roster)?.seed !== scenario.seed) refits.set(roster, { seed: scenario.seed, demands: [] });
  const { demands } = refits.get(roster)!;
  return async (index, checkpoint) => {
    const drawn = draw(seeded(scenario.seed, 1000 + index));
    // The total weight stays the same, so that a sales floor means the same in every resample.
    const scale = total / sum(drawn);
    const weights = new Float64Array(selection.table.rowCount);
    evidence.rows.forEach((row, i) => (weights[row] = drawn[i] * scale));
    const demand = isFitted(source) ? (demands[index] ??= await refit(source, weights, checkpoint)) : undefined;
    return pricingOf(
      await marketsAt(reweigh(roster, weights, demand), market.prices, scenario.cost, checkpoint),
      scenario,
    );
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
