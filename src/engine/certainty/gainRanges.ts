import { maxIndex, range, sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { chargeAt, costAt, type Market } from "../../model/market.ts";
import { change } from "../../model/outcome.ts";
import { offersTo, type Policy } from "../../model/policy.ts";
import type { FittedDemand } from "../../prepare/fit/fittedDemand.ts";
import { plausibleOf } from "../../prepare/fit/otherFits.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { allBut, stage } from "../../scenario/stage.ts";
import { percentileInterval } from "../../stats/resample.ts";
import { spreadBy } from "../../stats/sample.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import type { Job } from "../job.ts";
import { withAnyPrice } from "../pricing/anyPrice.ts";
import { forCustomers, type Pricing } from "../pricing/pricing.ts";
import { todaysPrices } from "../pricing/today.ts";
import type { Solved, SolveOptions } from "../session.ts";
import { intervalsRefusal } from "./available.ts";
import { marginOf, type Range } from "./ranges.ts";
import { customerResampler, RESAMPLES } from "./resamples.ts";

/** 95% ranges of differences in profit, in money over all customers. Each is absent where the result has no such baseline. */
export interface GainRanges {
  /** What the solved prices earn, less what today's do. */
  overToday?: Range;
  overOnePrice?: Range;
  onePriceOverToday?: Range;
  /** What the same kind of prices earn with no rule, less what these do. */
  ruleCost?: Range;
}

/** One way to price everyone: what the file says that it earns, and the listed prices or multiples of customer i. */
interface Option {
  profit: number;
  offers(i: number): { price: number; chance: number }[];
  /** For survey answers: the class of customers who share customer i's price, where that was chosen to suit them. */
  classOf?: (i: number) => number;
}

const DRAWS = 1000;
const CUSTOMERS_SEEN = 1000;
/** In standard errors. */
const STEP = 1e-3;
/** The draws take the shape of the curve as given, though the offers chose it. This share of the width at each end allows for that. */
const MARGIN = 0.1;

/**
 * For each option, by how much the fit overstates its profit if each of many plausible demands is the true one. Profit is
 * close to linear in the coefficients, so it is worked out once for each of them and not for each draw, and on a sample.
 */
async function fitErrors(
  { roster, markets: { market } }: Pricing,
  options: Option[],
  checkpoint: Checkpoint,
): Promise<number[][]> {
  const { average, demandAt, unitsOf } = await plausibleOf(roster, checkpoint);
  const { rows, weight, profit, prices } = market;
  const middle = Math.floor(prices.length / 2);
  const seen = spreadBy(
    weight.map((own, i) => own * profit[i * prices.length + middle]),
    CUSTOMERS_SEEN,
  );
  const [seenRows, scale] = [seen.map((i) => rows[i]), sum(weight) / sum(seen, (i) => weight[i])];
  const quotes = Array.from(seen).flatMap((i) =>
    options.flatMap(({ offers }, option) =>
      offers(i).map(({ price, chance }) => {
        const charge = chargeAt(market, rows[i], price);
        return {
          option,
          row: rows[i],
          charge,
          margin: scale * weight[i] * chance * (charge - costAt(market, rows[i])),
        };
      }),
    ),
  );
  const profitsAt = (demand: FittedDemand): number[] => {
    const [units, totals] = [unitsOf(demand, seenRows), options.map(() => 0)];
    for (const { option, row, charge, margin } of quotes) totals[option] += margin * units(row, charge);
    return totals;
  };
  const [{ estimates }, dice] = [average, seeded(0)];
  const draws = range(DRAWS).map(() => average.draw(dice));
  const [claimed, expected] = [roster.source.fit!.demand, demandAt(estimates)].map(profitsAt);
  const errors = options.map((_, o) => draws.map(() => claimed[o] - expected[o]));
  for (const [t, estimate] of estimates.entries()) {
    await checkpoint({ stage: "solving" });
    const step = STEP * Math.sqrt(sum(draws, (draw) => (draw[t] - estimate) ** 2) / DRAWS);
    if (!(step > 1e-12 * Math.abs(estimate))) continue;
    profitsAt(demandAt(estimates.with(t, estimate + step))).forEach((moved, o) =>
      draws.forEach((draw, d) => (errors[o][d] -= ((moved - expected[o]) * (draw[t] - estimate)) / step)),
    );
  }
  return errors;
}

const profitOf = (market: Market, i: number, price: number): number =>
  (chargeAt(market, market.rows[i], price) - costAt(market, market.rows[i])) *
  market.demand.units(market.rows[i], price);

/**
 * The same for survey answers, if the file is the truth and a resample is the file. Prices are chosen to suit the noise,
 * so in each resample every class takes the price that then looks best. One that a limit bars counts as no better than its own.
 */
function answerErrors({ roster, markets: { market } }: Pricing, options: Option[], seed: number): number[][] {
  const { kept, draw } = customerResampler(roster, seed);
  const [usual, resamples] = [draw(), range(RESAMPLES).map((index) => draw(index))];
  return options.map(({ offers, classOf }) => {
    const listed = classOf ? market.prices.length : 0;
    // Each customer's profit under the option, and then at each listed price.
    const profits = Array.from(kept, (i) => [
      sum(offers(i), ({ price, chance }) => chance * profitOf(market, i, price)),
      ...market.profit.subarray(i * listed, (i + 1) * listed),
    ]);
    const totalsOf = (weights: Float64Array): Float64Array[] => {
      const totals: Float64Array[] = [];
      kept.forEach((i, at) => {
        const own = (totals[classOf?.(i) ?? 0] ??= new Float64Array(listed + 1));
        for (let j = 0; weights[at] > 0 && j <= listed; j++) own[j] += weights[at] * profits[at][j];
      });
      return totals.filter(Boolean);
    };
    const truth = totalsOf(usual);
    return resamples.map((weights) =>
      sum(totalsOf(weights), (totals, c) => {
        const noise = totals.map((total, j) => total - truth[c][j]);
        return noise[maxIndex(noise, (own, j) => own + Math.min(truth[c][j], truth[c][0]))];
      }),
    );
  });
}

function optionOf({ pricing, problem }: Solved, { policy, profit }: { policy: Policy; profit: number }): Option {
  const [own, { prices }] = [forCustomers(pricing, policy), pricing.market];
  const { segments, customers } = pricing.roster;
  const byGroup = traitsOf(problem.rule).onePricePerGroup && policy !== pricing.unconstrained.policy;
  const classes = pricing.pool ? segments!.crossing.of : byGroup ? customers.group : undefined;
  return {
    profit,
    offers: (i) => offersTo(own, i, prices.length).map(({ index, chance }) => ({ price: prices[index], chance })),
    classOf: classes && ((i) => classes[i]),
  };
}

const gainsStage = stage(
  { reads: allBut("charge", "holdout", "story", "roundTo", "controls", "randomPrices"), keep: 20 },
  async (pricing: Pricing, scenario, { session, checkpoint }: Job, how: SolveOptions): Promise<GainRanges> => {
    const solved = await session.solved(scenario, checkpoint, { ...how, nearest: true });
    const { anyPrice, today } = (await withAnyPrice(pricing, await session.setup(scenario, checkpoint, how))).baselines;
    const [{ rows, base }, charges] = [pricing.markets.market, todaysPrices(pricing.roster)];
    const [own, noRule] = [solved.optimum, pricing.unconstrained].map((found) => optionOf(solved, found));
    const one = anyPrice && {
      profit: anyPrice.profit,
      offers: () => [{ price: anyPrice.price, chance: 1 }],
      classOf: () => 0,
    };
    const now = today && {
      profit: today.profit,
      offers: (i: number) => [{ price: charges![rows[i]] / (base?.[rows[i]] ?? 1), chance: 1 }],
    };
    const options: Option[] = [own, noRule, one, now].filter((option) => option !== undefined);
    const errors = pricing.roster.source.fit
      ? await fitErrors(pricing, options, checkpoint)
      : answerErrors(pricing, options, scenario.seed);
    const between = (first?: Option, second?: Option): Range | undefined => {
      if (!first || !second) return undefined;
      const estimate = change(first.profit, second.profit) === 0 ? 0 : first.profit - second.profit;
      const [more, less] = [first, second].map((option) => errors[options.indexOf(option)]);
      const truths = more.map(
        (error, d) => estimate - (Math.abs(error - less[d]) < 1e-8 * Math.abs(own.profit) ? 0 : error - less[d]),
      );
      const { low, high } = percentileInterval(estimate, truths);
      const margin = Math.max(MARGIN, marginOf(scenario)) * (high - low);
      return { estimate, low: low - margin, high: high + margin };
    };
    const cost = between(noRule, own)!;
    return {
      overToday: between(own, now),
      overOnePrice: between(own, one),
      onePriceOverToday: between(one, now),
      // Where the prices with no rule only suit the noise, the rule is said to cost nothing, and not to gain.
      ruleCost: { ...cost, low: Math.max(cost.low, Math.min(0, cost.estimate)) },
    };
  },
);

/** Nothing is fitted or solved again for these. They are undefined where demand is given rather than measured. */
export async function gainRanges(
  scenario: Scenario,
  job: Job,
  { personal }: Pick<SolveOptions, "personal"> = {},
): Promise<GainRanges | undefined> {
  if (intervalsRefusal(scenario)) return undefined;
  return gainsStage(await job.session.pricing(scenario, job.checkpoint, { personal }), scenario, job, { personal });
}
