import { bisectLeft, cross, range, sum } from "d3-array";
import { profitAtOnePrice } from "../../model/groupProfits.ts";
import { commonLevels } from "../../model/guardrails.ts";
import { chargeAt, costAt } from "../../model/market.ts";
import { change } from "../../model/outcome.ts";
import { quantityOf } from "../../model/quantity.ts";
import { lotteryAt, offersOf } from "../../plan/offers.ts";
import type { FittedSource } from "../../prepare/fit/fittedSource.ts";
import { refit } from "../../prepare/fit/otherFits.ts";
import { classesOf } from "../../prepare/fit/pastPrices.ts";
import { evidenceOf, reweigh } from "../../prepare/reweigh.ts";
import type { Roster } from "../../prepare/roster.ts";
import { sampleOf } from "../../prepare/rows/customerId.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { OutOfReach } from "../../solver/optimum.ts";
import { ranked } from "../../stats/describe.ts";
import { type Difference, meanOf } from "../../stats/interval.ts";
import { splitInto } from "../../stats/resample.ts";
import { effectiveSize, type Sample } from "../../stats/sample.ts";
import { percent, tidy } from "../../support/format.ts";
import { seeded } from "../../support/random.ts";
import { refusal, Refusal } from "../../support/refusal.ts";
import { type Job, stepOf } from "../job.ts";
import { makePlan } from "../plans/makePlan.ts";
import { marketsAt } from "../pricing/markets.ts";
import { type Pricing, pricingOf } from "../pricing/pricing.ts";
import type { Solved } from "../session.ts";
import { onePriceForAll } from "../setup.ts";
import { replayRefusal } from "./available.ts";
import { remembered } from "./resamples.ts";

/** The prices of an experiment as a price list. The arrays of offers go as the fit's do. */
interface OfferedPrices {
  /** With a base price, these are multiples. */
  prices: number[];
  /** Whether each is the average of a band of prices. */
  banded: boolean;
  /** Each offer's place in the list; −1 for a free offer, which no list can hold. */
  place: Int32Array;
  /** The chance that each listed price had of being drawn for an offer, which is its share of the offers in that class. It is 0 where that is too slim. */
  chanceFor(offer: number): number[];
}

/** An outcome counts for 1 ÷ its price's chance, so a rare price would let a few offers decide the estimate. */
const FEWEST_OFFERS = 20;
const SMALLEST_CHANCE = 0.025;
const MOST_BANDS = 8;

function offeredPrices({ money: { base } }: Roster, { input }: FittedSource, sample: Sample): OfferedPrices {
  const { offers, divisor, classes } = input;
  if (base && !divisor) {
    throw refusal(
      "not-available",
      "The base price is the price that was offered, so no rise or discount on it was ever tried, and none can be replayed.",
      "Take off the base price, or choose the price that the offers were changes on.",
    );
  }
  // Rounding to the cent blurs the multiple that was offered, and single precision blurs a price.
  const offered = offers.prices.map((price) => (base ? Math.round(price * 200) / 200 : tidy(price, 6)) || NaN);
  const { distinct, codes } = ranked(offered);
  const [shares, total] = [new Float64Array(distinct.length), sum(offers.weight)];
  codes.forEach((code, i) => code >= 0 && (shares[code] += offers.weight[i] / total));
  const least = Math.max(SMALLEST_CHANCE, FEWEST_OFFERS / effectiveSize(sample));
  const banded = shares.some((share) => share < least);
  const tops = banded ? bandTops(shares, Math.max(least, 1 / MOST_BANDS)) : range(distinct.length);
  if (tops.length < 2) {
    throw refusal(
      "not-available",
      `A replay needs two or more prices above 0 that were each offered at least ${FEWEST_OFFERS} times, and in at least one offer in ${1 / SMALLEST_CHANCE}.`,
      "Gather more offers, at more than one price.",
    );
  }
  const bands = tops.map((top, band) => range((tops[band - 1] ?? -1) + 1, top + 1));
  const place = codes.map((code) => (code < 0 ? -1 : bisectLeft(tops, code)));
  const [classOf, weights]: [Int32Array, number[][]] = [classesOf(offers.rows, classes), []];
  // Free offers count towards a class's total, in a last place of their own.
  place.forEach(
    (j, i) => ((weights[classOf[i]] ??= [...tops, 0].fill(0))[j < 0 ? tops.length : j] += offers.weight[i]),
  );
  const chances = weights.map((own) =>
    own
      .map((weight) => weight / sum(own))
      .map((chance) => (classes.length > 0 && chance < SMALLEST_CHANCE ? 0 : chance)),
  );
  return {
    prices: bands.map((band) =>
      tidy(sum(band, (code) => shares[code] * distinct[code]) / sum(band, (code) => shares[code]), 6),
    ),
    banded,
    place,
    chanceFor: (offer) => chances[classOf[offer]],
  };
}

/** The last price of each band, where a band holds about this share of the offers. A short remainder joins the last. */
function bandTops(shares: Float64Array, size: number): number[] {
  const tops: number[] = [];
  let held = 0;
  shares.forEach((share, code) => {
    held += share;
    if (held < size - Math.min(share, size / 5) / 2) return;
    tops.push(code);
    held = 0;
  });
  if (held < size / 2) tops.pop();
  return [...tops, shares.length - 1];
}

/** What the prices would have earned on customers that they were not fitted to. Amounts are money per customer. */
export interface Replay {
  scenario: Scenario;
  /** The largest δ that was solved. It exceeds the scenario's where the prices offered cannot meet that. */
  delta: number;
  /** The profit over one price for all. */
  gain: Difference;
  /** The same gain as the model sees it, on the customers that it was fitted to. */
  claimed: number;
  /** The part of `claimed` that needs no personalising: under a floor, one lottery for all can beat one price for all. */
  fromMixing: number;
  /** The prices that were offered, or the averages of their bands. */
  prices: number[];
  banded: boolean;
  folds: number;
  /** The share of customers whose class was hardly offered their price or the one price for all. They count as no gain. */
  untested: number;
}

const FOLDS = 5;

async function solveAt(roster: Roster, prices: number[], scenario: Scenario, job: Job<Replay>): Promise<Solved> {
  const { session, checkpoint } = job;
  const pricing = pricingOf(await marketsAt(roster, prices, scenario.cost, checkpoint), scenario);
  return session.solve(pricing, scenario, checkpoint).catch((error: unknown) => {
    if (!(error instanceof OutOfReach)) throw error;
    return session.solve(pricing, { ...scenario, delta: error.smallestDelta }, checkpoint);
  });
}

/**
 * Returns each offer's doubly robust score for the gain. At a listed price the score is the model's profit, plus, if that
 * price was the one offered, what the model missed ÷ the price's chance. Its average is right even if the model is wrong.
 * The score is NaN where a price that it needs had no chance.
 */
async function scorer(
  solved: Solved,
  { input }: FittedSource,
  { prices, place, chanceFor }: OfferedPrices,
  scenario: Scenario,
  { checkpoint }: Job<Replay>,
): Promise<(offer: number) => number> {
  const { markets, roster } = solved.pricing;
  // The replay is of the solved prices, whatever the exports hold.
  const plan = await makePlan(solved, { ...scenario, charge: undefined, holdout: undefined }, checkpoint);
  const planned = await offersOf(plan, roster.selection.table, checkpoint);
  const uniform = prices.indexOf(benchmarkOf(solved.pricing).price);
  const { market } = markets;
  return (offer) => {
    const row = input.offers.rows[offer];
    const [cost, chance] = [costAt(market, row), chanceFor(offer)];
    const scoreAt = (j: number): number => {
      if (chance[j] === 0) return NaN;
      const predicted = (chargeAt(market, row, prices[j]) - cost) * market.demand.units(row, prices[j]) || 0;
      if (place[offer] !== j) return predicted;
      return predicted + ((input.offeredPrices[row] - cost) * input.offers.units[offer] - predicted) / chance[j];
    };
    // Someone whom the plan cannot price has an empty lottery, and so gets the one price for all.
    return lotteryAt(plan, planned, row).reduce(
      (total, [j, share]) => (j === uniform ? total : total + share * (scoreAt(j) - scoreAt(uniform))),
      0,
    );
  };
}

function modelGains({ pricing, optimum }: Solved): Pick<Replay, "claimed" | "fromMixing"> {
  const { market, roster } = pricing;
  const { floor } = pricing.unconstrained;
  const uniform = benchmarkOf(pricing).profit;
  const sales = quantityOf(market, "sales").totals;
  const profits = market.prices.map((_, j) => profitAtOnePrice(market, j));
  // The best lottery that just meets a floor mixes a price that sells more with one that sells less.
  const mixes = cross(commonLevels(market), commonLevels(market))
    .filter(([j, k]) => sales[j] >= floor && sales[k] < floor)
    .map(([j, k]) => profits[k] + ((profits[j] - profits[k]) * (floor - sales[k])) / (sales[j] - sales[k]));
  const perCustomer = (profit: number): number =>
    change(profit, uniform) === 0 ? 0 : (profit - uniform) / sum(roster.customers.weight);
  return { claimed: perCustomer(optimum.profit), fromMixing: perCustomer(Math.max(uniform, ...mixes)) };
}

function benchmarkOf(pricing: Pricing): { price: number; profit: number } {
  const uniform = onePriceForAll(pricing);
  if (uniform) return uniform;
  throw refusal(
    "not-available",
    "The replay measures the gain over one price for all, and no price offered suits everyone's bounds and any sales floor.",
    "Widen the bounds, or lift them for the replay.",
  );
}

const refusedIn =
  (where: string) =>
  (error: unknown): never => {
    throw error instanceof Refusal
      ? refusal("not-available", `The replay cannot be solved ${where}.`, error.message)
      : error;
  };

/** Prices each fifth of a price experiment by a plan made from the rest, and weighs what those customers really did. */
export const replay = remembered(replayRefusal, async (scenario, job: Job<Replay>) => {
  const roster = await job.session.roster(scenario, job.checkpoint);
  const source = roster.source as FittedSource;
  const { table } = roster.selection;
  const { offers } = source.input;
  const sample = sampleOf(table, { ...offers, surveyWeight: roster.customers.surveyWeight });
  const offered = offeredPrices(roster, source, sample);
  const { clue } = roster.pastPrices!;
  if (clue) {
    throw refusal(
      "not-available",
      `Past prices do not look random: ${percent(clue.explained)} of their variance can be predicted from ${clue.name}, which is more than chance would give. A replay would mistake that for an effect of price.`,
      "Use offers whose prices were drawn in the same way for everyone. If they were random within classes, name the columns of those classes (--random-within).",
    );
  }
  const whole = await solveAt(roster, offered.prices, scenario, job).catch(
    refusedIn("at the prices that were offered"),
  );

  const evidence = evidenceOf(roster);
  const held: { score: number; weight: number; cluster?: number }[] = [];
  let { delta } = whole.problem;
  for (const [fold, part] of splitInto(FOLDS, evidence, seeded(scenario.seed, 999)).entries()) {
    const step = { ...job, checkpoint: stepOf(job.checkpoint, fold / FOLDS) };
    // The total weight stays the same, so that a sales floor means the same in every part.
    const scale = 1 / (1 - sum(part) / sum(evidence.weight));
    const [others, own] = [new Float64Array(table.rowCount), new Float64Array(table.rowCount)];
    evidence.rows.forEach((row, i) => {
      others[row] = evidence.weight[i] - part[i];
      own[row] = part[i];
    });
    const scaled = others.map((weight) => weight * scale);
    const solved = await refit(source, others, step.checkpoint, true)
      .then((demand) => solveAt(reweigh(roster, scaled, demand), offered.prices, scenario, step))
      .catch(refusedIn("once a fifth of the customers are set aside"));
    delta = Math.max(delta, solved.problem.delta);
    const scoreOf = await scorer(solved, source, offered, scenario, step);
    offers.rows.forEach((row, i) => {
      if (own[row] > 0) held.push({ score: scoreOf(i), weight: own[row], cluster: sample.cluster?.[i] });
    });
  }
  const gain = meanOf(
    held.map(({ score }) => score || 0),
    {
      weight: Float64Array.from(held, ({ weight }) => weight),
      counts: sample.counts,
      cluster: sample.cluster && Int32Array.from(held, ({ cluster }) => cluster!),
    },
  );
  const untested = sum(held, ({ score, weight }) => (Number.isNaN(score) ? weight : 0)) / sum(offers.weight);
  return {
    scenario,
    delta,
    gain,
    untested,
    ...modelGains(whole),
    prices: offered.prices,
    banded: offered.banded,
    folds: FOLDS,
  };
});
