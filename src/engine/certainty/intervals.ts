import { range } from "d3-array";
import { change, type Totals } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import { unlessRefused } from "../../support/refusal.ts";
import { deltaRange } from "../explore/deltaCurve.ts";
import { type Job, stepOf } from "../job.ts";
import { hasWholePrices } from "../pricing/guardrails.ts";
import type { Pricing } from "../pricing/pricing.ts";
import { intervalsRefusal } from "./available.ts";
import { type GainRanges, gainRanges } from "./gainRanges.ts";
import { effectRanges, type Gaps, gapsOf, type Range } from "./ranges.ts";
import { remembered, resampledMarkets, RESAMPLES, trialOf, type Trials } from "./resamples.ts";

/** How far a study has come. Until `done` reaches `resamples`, its ranges are provisional. */
export interface Resampled extends Gaps {
  scenario: Scenario;
  resamples: number;
  done: number;
  /** How many resamples could not be solved. The ranges are of the others. */
  unsolvable: number;
}

export interface Intervals extends Resampled {
  /** The δ that was solved, which is the smallest that can be met if the scenario's is out of reach. */
  delta: number;
  /** 1 − profit / profit with no rule */
  cost: Range;
  gain: GainRanges;
  /** Whether "today's" prices are those of a trial. */
  tried?: boolean;
  groups: {
    name: string;
    label: string;
    /** The change in surplus as a share of that with no rule; absent where there is next to none to compare with. */
    surplus?: Range;
    /** The same change in money per customer. */
    surplusPerCustomer: Range;
  }[];
}

/** Ranges of the change from no rule, as shares of it. */
export type TotalRanges = Record<Exclude<keyof Totals, "revenue">, Range>;

export interface Band extends Resampled {
  /** By rising δ. A δ that is out of reach has no point. */
  points: (TotalRanges & { delta: number; groups: TotalRanges[] })[];
}

/** The band solves each resample at every point, so it has few points, and fewer resamples. */
const BAND_STEPS = 4;
const BAND_RESAMPLES = 80;
const REPORT_EVERY = 20;
/** Fewer resamples than this cannot mark off 2.5% at each end. */
const FEWEST = 39;

/** With more compared sets than this, or with no lotteries, each solve is slow, and there are fewer resamples. */
const [MANY_SETS, SLOW_RESAMPLES] = [4, 40];
/** A fit's figures vary more smoothly than those of answers, and need fewer too. */
const FIT_RESAMPLES = 120;

/** Nobody can lose more than all their surplus. */
const atMostAll = (range: Range): Range => ({ ...range, low: Math.max(-1, range.low) });

/** Solves the file and then each resample, the first `solved` of them at the δs, and sums up as it goes. */
async function resampling<Answer>(
  scenario: Scenario,
  { session, checkpoint, partial }: Job<Answer>,
  { deltas, solved }: { deltas: number[]; solved: number },
  sumUp: (pricing: Pricing, found: Trials, progress: Resampled) => Answer,
): Promise<Answer> {
  const pricing = await session.pricing(scenario, checkpoint);
  const isSlow = hasWholePrices(scenario) || pricing.comparison.sets.length > MANY_SETS;
  const resamples = isSlow ? SLOW_RESAMPLES : pricing.roster.source.fit ? FIT_RESAMPLES : RESAMPLES;
  const marketOf = await resampledMarkets(pricing, scenario, checkpoint);
  const [own, kept] = [await trialOf(session, pricing, scenario, deltas, checkpoint), await marketOf(checkpoint)];
  const reachable = deltas.map((delta, at) => (own.ruled[at] ? delta : undefined));
  const centre = kept === pricing ? own : await trialOf(session, kept, scenario, reachable, checkpoint);
  const found: Trials = { own, centre, trials: [] };
  for (let done = 1; ; done++) {
    const step = stepOf(checkpoint, (done - 1) / resamples);
    await step({ stage: "solving" });
    const asked = done <= solved ? reachable : [];
    const trial = await unlessRefused(
      marketOf(step, done).then((market) => trialOf(session, market, scenario, asked, step)),
    );
    if (trial) found.trials.push(trial);
    if (done < resamples && (done < FEWEST || done % REPORT_EVERY !== 0)) continue;
    const progress = { scenario, resamples, done, unsolvable: done - found.trials.length };
    const answer = sumUp(pricing, found, { ...progress, ...gapsOf(pricing, scenario.rule, found) });
    if (done === resamples) return answer;
    partial(answer);
  }
}

/** 95% ranges for a result, from resampling the customers and solving again, each time under another plausible demand. */
export const intervals = remembered(intervalsRefusal, async (scenario, job: Job<Intervals>) => {
  const { delta } = (await job.session.solved(scenario, job.checkpoint, { nearest: true })).problem;
  const { tried } = (await job.session.setup(scenario, job.checkpoint)).baselines;
  const gain = (await gainRanges(scenario, { ...job, partial: () => undefined }))!;
  return resampling(scenario, job, { deltas: [delta], solved: RESAMPLES }, ({ roster }, found, progress) => {
    const { own, trials } = found;
    const { of, cost } = effectRanges(found, 0, progress);
    const { groups } = own.unconstrained;
    return {
      ...progress,
      delta,
      unsolvable: progress.done - trials.filter(({ ruled }) => ruled[0]).length,
      cost,
      gain,
      tried,
      groups: roster.groups.map(({ name, label }, u) => ({
        name,
        label,
        surplus:
          groups[u].surplus > 0.02 * groups[u].revenue
            ? atMostAll(of((ruled, unconstrained) => change(ruled.groups[u].surplus, unconstrained.groups[u].surplus)))
            : undefined,
        surplusPerCustomer: of((ruled, unconstrained) => ruled.groups[u].benefit - unconstrained.groups[u].benefit),
      })),
    };
  });
});

/** The same ranges over δ, for the curves. The scenario's own δ plays no part. */
export const band = remembered(intervalsRefusal, async (scenario, job: Job<Band>) => {
  const { prices, unconstrained } = await job.session.setup(scenario, job.checkpoint);
  const top = deltaRange(scenario, prices, unconstrained);
  const deltas = range(BAND_STEPS + 1).map((step) => tidy((top * step) / BAND_STEPS));
  return resampling(scenario, job, { deltas, solved: BAND_RESAMPLES }, ({ roster }, found, progress) => ({
    ...progress,
    points: deltas.flatMap((delta, at) => {
      if (!found.own.ruled[at]) return [];
      const { of, cost } = effectRanges(found, at, progress);
      const rangesFor = (u?: number): TotalRanges => {
        const changeIn = (total: keyof Totals): Range =>
          of((after, before) =>
            u === undefined
              ? change(after[total], before[total])
              : change(after.groups[u][total], before.groups[u][total]),
          );
        return { profit: changeIn("profit"), surplus: changeIn("surplus"), welfare: changeIn("welfare") };
      };
      const profit = { estimate: -cost.estimate, low: -cost.high, high: -cost.low };
      return [{ delta, ...rangesFor(), profit, groups: roster.groups.map((_, u) => rangesFor(u)) }];
    }),
  }));
});
