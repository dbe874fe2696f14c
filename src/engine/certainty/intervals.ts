import { range } from "d3-array";
import { change, type Totals } from "../../model/outcome.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import { unlessRefused } from "../../support/refusal.ts";
import { deltaRange } from "../explore/deltaCurve.ts";
import { type Job, stepOf } from "../job.ts";
import { withAnyPrice } from "../pricing/anyPrice.ts";
import type { Pricing } from "../pricing/pricing.ts";
import type { Solved } from "../session.ts";
import { intervalsRefusal } from "./available.ts";
import { gainStudy, type OverRivals } from "./gains.ts";
import { mayDoNothing } from "./limitedGap.ts";
import { effectRanges, type Gaps, gapsOf, type Range } from "./ranges.ts";
import { remembered, resampledMarkets, RESAMPLES, type Trial, trialOf } from "./resamples.ts";

/** How far a study has come. Until `done` reaches `resamples`, its ranges are provisional. */
export interface Resampled extends Gaps {
  scenario: Scenario;
  resamples: number;
  done: number;
  /** How many resamples could not be fitted or solved. The ranges are of the others. */
  unsolvable: number;
}

export interface Intervals extends Resampled {
  /** The δ that was solved, which is the smallest that can be met if the scenario's is out of reach. */
  delta: number;
  /** 1 − profit / profit with no rule */
  cost: Range;
  /** What these prices earn in all, less what today's prices do, and less what the best one price for all does. */
  gain: OverRivals<Range>;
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
  /** The end of the list, if everyone is there both with the rule and without. */
  everyoneAt?: "lowest" | "highest";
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

/**
 * Survey answers are all or nothing, so many policies earn almost the same, and who bears the cost jumps with a few
 * answers. Resampling understates that. This margin restores the ranges' coverage in the benchmark.
 */
const marginOf = ({ demand }: Scenario): number => (kindOf(demand).evidence === "answers" ? 0.25 : 0);

/** Nobody can lose more than all their surplus. */
const atMostAll = (range: Range): Range => ({ ...range, low: Math.max(-1, range.low) });

/** Solves the file and then each resample, the first `solved` of them at the δs, and sums up as it goes. */
async function resampling<Answer>(
  scenario: Scenario,
  { session, checkpoint, partial }: Job<Answer>,
  { deltas, solved, onSolved }: { deltas: number[]; solved: number; onSolved?: (resample: Solved) => void },
  sumUp: (pricing: Pricing, own: Trial, trials: Trial[], progress: Resampled) => Answer,
): Promise<Answer> {
  const pricing = await session.pricing(scenario, checkpoint);
  const own = await trialOf(session, pricing, scenario, deltas, checkpoint);
  const marketOf = resampledMarkets(pricing, scenario);
  const reachable = deltas.map((delta, at) => (own.ruled[at] ? delta : undefined));
  const trials: Trial[] = [];
  for (let done = 1; ; done++) {
    const step = stepOf(checkpoint, (done - 1) / RESAMPLES);
    await step({ stage: "solving" });
    const asked = done <= solved ? reachable : [];
    const trial = await unlessRefused(
      marketOf(done, step).then((market) => trialOf(session, market, scenario, asked, step, onSolved)),
    );
    if (trial) trials.push(trial);
    if (done < RESAMPLES && (done < FEWEST || done % REPORT_EVERY !== 0)) continue;
    const gaps = gapsOf(pricing, scenario.rule, own, trials);
    const answer = sumUp(pricing, own, trials, {
      scenario,
      resamples: RESAMPLES,
      done,
      unsolvable: done - trials.length,
      ...gaps,
    });
    if (done === RESAMPLES) return answer;
    partial(answer);
  }
}

/** 95% ranges for a result, from resampling the customers, fitting again and solving again. */
export const intervals = remembered(intervalsRefusal, async (scenario, job: Job<Intervals>) => {
  const file = await job.session.solved(scenario, job.checkpoint, { nearest: true });
  const { delta } = file.problem;
  const { anyPrice, tried } = (await withAnyPrice(file.pricing, await job.session.setup(scenario, job.checkpoint)))
    .baselines;
  const gains = gainStudy(file, anyPrice?.price);
  const overstated: OverRivals<number>[] = [];
  const onSolved = (resample: Solved): void => void overstated.push(gains.overstated(resample));
  return resampling(
    scenario,
    job,
    { deltas: [delta], solved: RESAMPLES, onSolved },
    ({ roster }, own, trials, progress) => {
      const { of, cost } = effectRanges(own, trials, 0, mayDoNothing(progress), marginOf(scenario));
      const { groups } = own.unconstrained;
      const everyoneAt = (end: number): boolean =>
        [...groups, ...own.ruled[0]!.groups].every(({ shares }) => shares.at(end)! > 1 - 1e-9);
      return {
        ...progress,
        delta,
        unsolvable: progress.done - trials.filter(({ ruled }) => ruled[0]).length,
        cost,
        gain: gains.ranges(overstated, marginOf(scenario)),
        tried,
        groups: roster.groups.map(({ name, label }, u) => ({
          name,
          label,
          surplus:
            groups[u].surplus > 0.02 * groups[u].revenue
              ? atMostAll(
                  of((ruled, unconstrained) => change(ruled.groups[u].surplus, unconstrained.groups[u].surplus)),
                )
              : undefined,
          surplusPerCustomer: of((ruled, unconstrained) => ruled.groups[u].benefit - unconstrained.groups[u].benefit),
        })),
        everyoneAt: everyoneAt(0) ? "lowest" : everyoneAt(-1) ? "highest" : undefined,
      };
    },
  );
});

/** The same ranges over δ, for the curves. The scenario's own δ plays no part. */
export const band = remembered(intervalsRefusal, async (scenario, job: Job<Band>) => {
  const { prices, unconstrained } = await job.session.setup(scenario, job.checkpoint);
  const top = deltaRange(scenario, prices, unconstrained);
  const deltas = range(BAND_STEPS + 1).map((step) => tidy((top * step) / BAND_STEPS));
  return resampling(scenario, job, { deltas, solved: BAND_RESAMPLES }, ({ roster }, own, trials, progress) => ({
    ...progress,
    points: deltas.flatMap((delta, at) => {
      if (!own.ruled[at]) return [];
      const { of, cost } = effectRanges(own, trials, at, mayDoNothing(progress), marginOf(scenario));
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
