import { greatest, sum } from "d3-array";
import { levelsWithin } from "../../model/guardrails.ts";
import { chargeAt, costAt, type Market } from "../../model/market.ts";
import { expectedPrice, offersTo } from "../../model/policy.ts";
import { isFitted } from "../../prepare/fit/fittedSource.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { LIKELIHOODS, regress } from "../../stats/regression.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import type { Job } from "../job.ts";
import { withAnyPrice } from "../pricing/anyPrice.ts";
import { forCustomers, type Pricing } from "../pricing/pricing.ts";
import { todaysPrices } from "../pricing/today.ts";
import { dealTest, placesTested, type DealtTest, type TestSize } from "./dealTest.ts";

export type PriceTestFile = DealtTest & TestSize;

const CUSTOMERS = 1000;
/** A 95% range lies above 0 four times in five where the truth is this many standard errors above 0: 1.96 + 0.84. */
const SHOWN = 2.8;
/** No test is smaller than this, or than it takes to put the response to price this many standard errors from 0. */
const FEWEST_OFFERS = 200;
const CLEAR_RESPONSE = 5;
/** A gain below this share of profit is not worth the offers that would show it. */
const SMALLEST_GAIN = 0.005;

/** A customer at a listed price, with a weight. */
interface Offered {
  i: number;
  price: number;
  weight: number;
}

const marginOf = (market: Market, { i, price }: Offered): number =>
  chargeAt(market, market.rows[i], price) - costAt(market, market.rows[i]);

/** How many times their mean the past offers' quantities varied around the fit. Without a fit, they are taken as counts. */
function dispersionOf({ roster: { source }, markets: { market } }: Pricing): number {
  if (!isFitted(source)) return 1;
  const { offers, offeredPrices } = source.input;
  const some = evenlySpread(offers.rows.length, 10 * CUSTOMERS);
  const fitted = some.map((i) => {
    const row = offers.rows[i];
    return market.demand.units(row, offeredPrices[row] / (market.base?.[row] ?? 1));
  });
  return sum(some, (i, at) => (offers.units[i] - fitted[at]) ** 2) / sum(fitted);
}

/**
 * The offers that would show the claimed gains, if demand is as the scenario has it. The fit that follows the test is
 * stood in for by one on four terms: a constant, the price, the customer's own solved price, and the two multiplied.
 * Each gain's variance under that fit, by the delta method, falls as one over the number of offers.
 */
export async function testSize(scenario: Scenario, { session, checkpoint }: Job): Promise<TestSize> {
  const { pricing, optimum } = await session.solved(scenario, checkpoint, { nearest: true });
  const { baselines } = await withAnyPrice(pricing, await session.setup(scenario, checkpoint));
  const { market } = pricing.markets;
  const { prices, rows, base, demand } = market;
  const [policy, { from, to }] = [forCustomers(pricing, optimum.policy), levelsWithin(market, pricing.bounds)];
  const sample = evenlySpread(rows.length, CUSTOMERS);
  const sampled = sum(sample, (i) => market.weight[i]);
  const offering = (offersOf: (i: number) => [price: number, chance: number][]): Offered[] =>
    sample.flatMap((i) =>
      offersOf(i).map(([price, odds]) => ({ i, price, weight: (odds * market.weight[i]) / sampled })),
    );
  const earned = (offers: Offered[]): number =>
    sum(offers, (offer) => offer.weight * marginOf(market, offer) * demand.units(rows[offer.i], offer.price));

  const tested = offering((i) =>
    placesTested(prices.length, from[i], to[i]).map((j, _, all) => [prices[j], 1 / all.length]),
  );
  const solved = offering((i) =>
    offersTo(policy, i, prices.length).map(({ index, chance }) => [prices[index], chance]),
  );
  const { anyPrice, tried } = baselines;
  const today = baselines.today && !tried ? todaysPrices(pricing.roster) : undefined;
  const rivals = {
    today: today && offering((i) => [[today[rows[i]] / (base?.[rows[i]] ?? 1), 1]]),
    anyPrice: anyPrice && offering(() => [[anyPrice.price, 1]]),
  };

  const scaled = (price: number): number => (2 * price - prices[0] - prices.at(-1)!) / prices.at(-1)!;
  const termsOf = ({ i, price }: Offered): number[] => {
    const [offered, own] = [scaled(price), scaled(expectedPrice(policy, i, prices))];
    return [1, offered, own, offered * own];
  };
  const family = kindOf(scenario.demand).yesOrNo(scenario.demand) ? "binomial" : "poisson";
  const terms = tested.map(termsOf);
  const design = {
    termCount: 4,
    blocks: terms[0].map((_, term) => ({ term, value: Float64Array.from(terms, (own) => own[term]) })),
    outcome: Float64Array.from(tested, ({ i, price }) => demand.units(rows[i], price)),
    weight: Float64Array.from(tested, ({ weight }) => weight),
  };
  const { estimates, inverseInformation } = await regress(design, family, checkpoint);
  const dispersion = family === "binomial" ? 1 : dispersionOf(pricing);
  /** The offers that put an amount so many standard errors from 0, given how it changes with each estimate. */
  function needed(amount: number, errors: number, gradient: number[]): number {
    const spread = sum(inverseInformation, (row, term) => gradient[term] * dot(row, gradient));
    return dispersion * (errors / amount) ** 2 * spread;
  }
  const { mean, variance } = LIKELIHOODS[family];
  const gradientOf = (offers: Offered[]): number[] =>
    estimates.map((_, term) =>
      sum(offers, (offer) => {
        const own = termsOf(offer);
        return offer.weight * marginOf(market, offer) * variance(mean(dot(own, estimates))) * own[term];
      }),
    );

  const claims = (["today", "anyPrice"] as const).flatMap((over) => {
    const [rival, gain] = [rivals[over], optimum.profit - (baselines[over]?.profit ?? 0)];
    if (!rival || !(gain > SMALLEST_GAIN * Math.abs(optimum.profit))) return [];
    const gradient = gradientOf([...solved, ...rival.map((offer) => ({ ...offer, weight: -offer.weight }))]);
    return [{ over, offers: needed(gain / sum(market.weight), SHOWN, gradient) }];
  });
  const hardest = greatest(claims, ({ offers }) => offers);
  const typical = scaled(sum(solved, ({ price, weight }) => price * weight));
  const slope = [0, 1, 0, typical];
  const forResponse = needed(dot(slope, estimates), CLEAR_RESPONSE, slope) || 0;
  const least = Math.max(FEWEST_OFFERS, hardest?.offers ?? 0, forResponse);
  const offers = Number(Math.min(least, 1e9).toPrecision(2));
  return { offers, cost: offers * (earned(rivals.today ?? solved) - earned(tested)), over: hardest?.over };
}

const dot = (x: number[], y: number[]): number => sum(x, (value, at) => value * y[at]);

export async function priceTestFile(scenario: Scenario, job: Job): Promise<PriceTestFile> {
  const { roster, markets, bounds } = await job.session.pricing(scenario, job.checkpoint);
  const [{ prices, rows, base }, { selection }, { seed, roundTo }] = [markets.market, roster, scenario];
  const test = { selection, rows, prices, amounts: { base, ...bounds }, seed, roundTo };
  const dealt = await dealTest(selection.table.split?.file ?? selection.table, test, job.checkpoint);
  return { ...dealt, ...(await testSize(scenario, job)) };
}
