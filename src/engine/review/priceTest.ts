import { greatest, sum } from "d3-array";
import { levelsWithin } from "../../model/guardrails.ts";
import { chargeAt, costAt } from "../../model/market.ts";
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
import { dealTest, placesTested, type PriceTest, type TestSize } from "./dealTest.ts";

export type PriceTestFile = PriceTest & TestSize;

const CUSTOMERS = 1000;
/** A 95% range lies above 0 four times in five where the truth is this many standard errors above 0: 1.96 + 0.84. */
const SHOWN = 2.8;
/** No test is smaller than this, or than it takes to put the response to price this many standard errors from 0. */
const FEWEST_OFFERS = 200;
const CLEAR_RESPONSE = 5;
/** A gain below this share of profit is not worth the offers that would show it. */
const SMALLEST_GAIN = 0.005;

/** An offer to a sampled customer: its share of all offers, that times its margin, the units bought, and its terms in a fit. */
type Offered = Record<"share" | "margin" | "units", number> & { terms: number[] };

/** How many times their mean the past offers' quantities varied around the fit. Without a fit, they are taken as counts. */
function dispersionOf({ roster: { source }, markets: { market } }: Pricing): number {
  if (!isFitted(source)) return 1;
  const { offers, offeredPrices } = source.input;
  const some = evenlySpread(offers.rows.length, 10 * CUSTOMERS);
  const rows = some.map((i) => offers.rows[i]);
  const fitted = rows.map((row) => market.demand.units(row, offeredPrices[row] / (market.base?.[row] ?? 1)));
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
  const { prices, rows, weight, base, demand } = market;
  const [policy, { from, to }] = [forCustomers(pricing, optimum.policy), levelsWithin(market, pricing.bounds)];
  const sample = evenlySpread(rows.length, CUSTOMERS);
  const sampled = sum(sample, (i) => weight[i]);
  const scaled = (price: number): number => (2 * price - prices[0] - prices.at(-1)!) / prices.at(-1)!;
  function offer(i: number, price: number, chance = 1): Offered {
    const [share, x, own] = [(chance * weight[i]) / sampled, scaled(price), scaled(expectedPrice(policy, i, prices))];
    const margin = share * (chargeAt(market, rows[i], price) - costAt(market, rows[i]));
    return { share, margin, units: demand.units(rows[i], price), terms: [1, x, own, x * own] };
  }
  const tested = sample.flatMap((i) =>
    placesTested(prices.length, from[i], to[i]).map((j, _, all) => offer(i, prices[j], 1 / all.length)),
  );
  const solved = sample.flatMap((i) =>
    offersTo(policy, i, prices.length).map((own) => offer(i, prices[own.index], own.chance)),
  );
  const { anyPrice, tried } = baselines;
  const today = baselines.today && !tried ? todaysPrices(pricing.roster) : undefined;
  const others = {
    today: today && sample.map((i) => offer(i, today[rows[i]] / (base?.[rows[i]] ?? 1))),
    anyPrice: anyPrice && sample.map((i) => offer(i, anyPrice.price)),
  };

  const family = kindOf(scenario.demand).yesOrNo(scenario.demand) ? "binomial" : "poisson";
  const column = (of: (offer: Offered) => number): Float64Array => Float64Array.from(tested, of);
  const blocks = tested[0].terms.map((_, term) => ({ term, value: column(({ terms }) => terms[term]) }));
  const design = { termCount: 4, blocks, outcome: column(({ units }) => units), weight: column(({ share }) => share) };
  const { estimates, inverseInformation } = await regress(design, family, checkpoint);
  const [{ mean, variance }, dispersion] = [LIKELIHOODS[family], family === "binomial" ? 1 : dispersionOf(pricing)];
  /** The offers that put an amount so many standard errors from 0, given how it changes with each estimate. */
  const needed = (amount: number, errors: number, gradient: number[]): number =>
    dispersion * (errors / amount) ** 2 * sum(inverseInformation, (row, term) => gradient[term] * dot(row, gradient));
  const change = (offers: Offered[], term: number): number =>
    sum(offers, ({ margin, terms }) => margin * variance(mean(dot(terms, estimates))) * terms[term]);
  const claims = (["today", "anyPrice"] as const).flatMap((over) => {
    const [other, gain] = [others[over], optimum.profit - (baselines[over]?.profit ?? 0)];
    if (!other || !(gain > SMALLEST_GAIN * Math.abs(optimum.profit))) return [];
    const gradient = estimates.map((_, term) => change(solved, term) - change(other, term));
    return { over, offers: needed(gain / sum(weight), SHOWN, gradient) };
  });
  const hardest = greatest(claims, ({ offers }) => offers);
  const slope = [0, 1, 0, sum(solved, ({ share, terms: [, price] }) => share * price)];
  const least = Math.max(
    FEWEST_OFFERS,
    hardest?.offers ?? 0,
    needed(dot(slope, estimates), CLEAR_RESPONSE, slope) || 0,
  );
  const offers = Number(Math.min(least, 1e9).toPrecision(2));
  const earned = (own: Offered[]): number => sum(own, ({ margin, units }) => margin * units);
  return { offers, cost: offers * (earned(others.today ?? solved) - earned(tested)), over: hardest?.over };
}

const dot = (x: number[], y: number[]): number => sum(x, (value, at) => value * y[at]);

export async function priceTestFile(scenario: Scenario, job: Job): Promise<PriceTestFile> {
  const { roster, markets, bounds } = await job.session.pricing(scenario, job.checkpoint);
  const [{ prices, base }, { selection }, { seed, roundTo }] = [markets.market, roster, scenario];
  const test = { selection, prices, amounts: { base, ...bounds }, seed, roundTo };
  const dealt = await dealTest(selection.table.split?.file ?? selection.table, test, job.checkpoint);
  return { ...dealt, ...(await testSize(scenario, job)) };
}
