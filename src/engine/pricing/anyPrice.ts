import { bisectCenter, greatest, maxIndex, range } from "d3-array";
import { BOUND_TOLERANCE, type Bounds, isAbove, isBelow } from "../../model/guardrails.ts";
import { chargeAt, costAt, type Market } from "../../model/market.ts";
import { change } from "../../model/outcome.ts";
import { stage } from "../../scenario/stage.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { tidy } from "../../support/format.ts";
import { highestPeak, lastAtOrAboveZero } from "../../support/lineSearch.ts";
import { measureLedgers } from "../result.ts";
import { type Baselines, onePriceForAll, type Setup } from "../setup.ts";
import type { Pricing } from "./pricing.ts";
import { ledgersAt } from "./today.ts";

/** Profit may have several peaks. A grid of prices for a few customers shows where to start, and more climb from there. */
const GRID_CUSTOMERS = 200;
const CLIMB_CUSTOMERS = 20_000;
/** Fewer customers make a bumpier curve, and get more steps: these are shared among them. */
const GRID_STEPS = 6400;

const anyPriceStage = stage({ reads: [] }, (pricing: Pricing): Baselines["anyPrice"] => {
  const { roster, markets, bounds, unconstrained } = pricing;
  const [{ market }, listed] = [markets, onePriceForAll(pricing)];
  // Predicted demand exists only at the listed prices.
  const price = roster.source.prices ? undefined : bestAnyPrice(market, bounds, unconstrained.floor, listed?.price);
  if (price === undefined) return listed;
  const chargeOf = (row: number): number => chargeAt(market, row, price);
  const ledgers = ledgersAt(market, () => price, chargeOf);
  const found = measureLedgers(pricing, ledgers);
  return listed && change(found.profit, listed.profit) <= 0 ? listed : { price, ...found };
});

/** Adds `baselines.anyPrice`. The search takes many passes over the customers, so no chart waits for it. */
export async function withAnyPrice(pricing: Pricing, setup: Setup): Promise<Setup> {
  return { ...setup, baselines: { ...setup.baselines, anyPrice: await anyPriceStage(pricing, {}) } };
}

/**
 * The one price for all as it is exported, or with a base price the multiple. It is the better of the two round amounts
 * beside the best: multiples of the rounding step, or else with four digits. Undefined if the bounds and floor allow none.
 */
export const onePrice = stage({ reads: ["roundTo"] }, async (pricing: Pricing, { roundTo }) => {
  const best = (await anyPriceStage(pricing, {}))?.price;
  if (best === undefined || pricing.roster.source.prices) return best;
  const { market } = pricing.markets;
  const inSteps = roundTo !== undefined && !market.base;
  const step = inSteps ? roundTo : market.base ? 0.001 : 10 ** (Math.floor(Math.log10(best)) - 3);
  const [low, high] = commonRange(market, pricing.bounds, 0, Infinity);
  const allowed = [...new Set([Math.floor, Math.ceil].map((round) => tidy(round(tidy(best / step)) * step)))]
    .filter((price) => price > 0 && !isBelow(price, low) && !isAbove(price, high))
    .map((price) => ({ price, ...totalsAt(market, price) }))
    .filter(({ sales }) => sales >= pricing.unconstrained.floor * (1 - 1e-9));
  return greatest(allowed, ({ profit }) => profit)?.price ?? (inSteps ? undefined : best);
});

/** The part of a range of listed prices that is within everyone's bounds. */
function commonRange({ rows, base }: Market, { min, max }: Bounds, low: number, high: number): [number, number] {
  for (const row of min || max ? rows : []) {
    if (min) low = Math.max(low, min[row] / (base ? base[row] : 1));
    if (max) high = Math.min(high, max[row] / (base ? base[row] : 1));
  }
  return [low, high];
}

/**
 * The one price for all that earns most, on or off the list: between its ends, within everyone's bounds, and selling
 * at least `floor`. With a base price it is a multiple. Undefined if there is none. `listed` is the best on the list.
 */
function bestAnyPrice(market: Market, bounds: Bounds, floor: number, listed?: number): number | undefined {
  const { prices, rows } = market;
  let [low, high] = commonRange(market, bounds, prices[0], prices.at(-1)!);
  if (low > high * (1 + BOUND_TOLERANCE)) return undefined;
  [low, high] = [tidy(Math.min(low, high)), tidy(high)];
  const least = floor * (1 - 1e-12);
  if (market.demand.allOrNothing) return bestValuation(market, low, high, least);
  if (floor > 0) {
    const spare = (price: number): number => totalsAt(market, price).sales - least;
    if (spare(low) < 0) return undefined;
    high = lastAtOrAboveZero(spare, low, high);
  }
  const profitOf = (customers: number): ((price: number) => number) => {
    const sample = rows.length > customers ? evenlySpread(rows.length, customers) : undefined;
    return (price) => totalsAt(market, price, sample).profit;
  };
  // Equal ratios, so that one very high price on the list does not hide the rest.
  const steps = Math.ceil(GRID_STEPS / Math.min(rows.length, GRID_CUSTOMERS));
  const grid = range(steps + 1).map((step) => (step === steps ? high : low * (high / low) ** (step / steps)));
  const starts = [maxIndex(grid, profitOf(GRID_CUSTOMERS))];
  if (listed !== undefined) starts.push(bisectCenter(grid, listed));
  return highestPeak(profitOf(CLIMB_CUSTOMERS), grid, starts);
}

function totalsAt(market: Market, price: number, sample?: number[]): { profit: number; sales: number } {
  const { rows, weight, demand } = market;
  let profit = 0;
  let sales = 0;
  for (let at = 0; at < (sample ?? rows).length; at++) {
    const i = sample ? sample[at] : at;
    const units = weight[i] * demand.units(rows[i], price);
    profit += (chargeAt(market, rows[i], price) - costAt(market, rows[i])) * units;
    sales += units;
  }
  return { profit, sales };
}

/** Where each buys one unit or none, the best price is someone's valuation, or the highest allowed. */
function bestValuation(market: Market, low: number, high: number, least: number): number | undefined {
  const { rows, weight, demand, base } = market;
  /** The totals of the buyers who would pay at most each price. */
  const buyers = new Map<number, { sales: number; bases: number; costs: number }>();
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!(demand.units(row, low) > 0)) continue;
    const own = Math.min(high, tidy(low + demand.surplus(row, low) / (base ? base[row] : 1)));
    // Rounding must not lift the price past what this customer would pay.
    const most = demand.units(row, own) > 0 ? own : own * (1 - 1e-11);
    const alike = buyers.get(most) ?? buyers.set(most, { sales: 0, bases: 0, costs: 0 }).get(most)!;
    alike.sales += weight[i];
    alike.bases += weight[i] * (base ? base[row] : 1);
    alike.costs += weight[i] * costAt(market, row);
  }
  let [sales, bases, costs, top] = [0, 0, 0, least > 0 || buyers.has(high) ? -Infinity : 0];
  let best = top === 0 ? high : undefined;
  for (const most of Float64Array.from(buyers.keys()).sort().reverse()) {
    const alike = buyers.get(most)!;
    sales += alike.sales;
    bases += alike.bases;
    costs += alike.costs;
    const profit = most * bases - costs;
    if (sales >= least && profit >= top) [top, best] = [profit, most];
  }
  return best;
}
