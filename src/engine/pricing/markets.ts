import { sum } from "d3-array";
import { type Demand, demandAtMultiples } from "../../model/demand.ts";
import { levelsWithin, masked } from "../../model/guardrails.ts";
import { buildMarket, type Customers, type Market, someCustomers, totalsBy } from "../../model/market.ts";
import { placer } from "../../model/placement.ts";
import { type Pool, poolBySegment } from "../../model/pool.ts";
import { candidatePrices } from "../../model/priceList.ts";
import { quantityOf } from "../../model/quantity.ts";
import { choosePrices } from "../../prepare/choosePrices.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { stage } from "../../scenario/stage.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { once, onceEach } from "../../support/once.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { allowedLevels, boundsOf, segmentsIn, withoutUnpriced } from "./guardrails.ts";
import { type Today, todayOf } from "./today.ts";

/** How a list was placed where it earns most. */
export interface Placed {
  /** The ends of the list as it was given, and the number of prices between them that were tried. */
  from: number;
  to: number;
  among: number;
  /** Whether no other choice of as many prices earns more with no rule. Otherwise it is the best that was found. */
  exact: boolean;
  /** Where the file is large, the number of customers that the prices were placed on. */
  sample?: number;
}

/** A roster at one price list and cost. */
export interface Markets {
  roster: Roster;
  /** One entry for each customer, whether or not there is a rate table. */
  market: Market;
  /** Under a rate table, the same market by segment. */
  pool(): Pool | undefined;
  today(): Today;
  placed?: Placed;
}

/** The unit cost, or its average where each customer has their own. */
export function meanCost({ money, customers: { rows, weight } }: Roster, cost: number): number {
  const own = money.cost?.values;
  return own ? sum(rows, (row, i) => weight[i] * own[row]) / sum(weight) : cost;
}

/** A source's demand at listed prices, which with a base price are multiples. `base` goes by the demand's rows. */
export const atListedPrices = ({ source }: Roster, demand: Demand, base: Float64Array | undefined): Demand =>
  base ? demandAtMultiples(demand, base, source.inMultiples) : demand;

/** The lowest price that anyone could be offered, in the units that the source of demand takes. */
export function lowestPrice({ money: { base }, source, customers }: Roster, prices: readonly number[]): number {
  if (!base || source.inMultiples) return prices[0];
  return prices[0] * customers.rows.reduce((least, row) => Math.min(least, base.values[row]), Infinity);
}

/** Those who can be priced at a list. Where they are not all of the roster and may not be left, pricing refuses. */
const priceable = (roster: Roster, prices: readonly number[]): Roster =>
  (roster.leaveUnpriced && withoutUnpriced(roster, prices)) || roster;

function marketOf(
  roster: Roster,
  customers: Customers & Partial<Pick<Market, "atoms">>,
  prices: readonly number[],
  cost: number,
  checkpoint: Checkpoint,
): Promise<Market> {
  const { money, source } = roster;
  const terms = { cost: meanCost(roster, cost), costs: money.cost?.values, base: money.base?.values };
  const demand = atListedPrices(roster, source.demand(lowestPrice(roster, prices)), terms.base);
  return buildMarket(customers, demand, prices, terms, checkpoint);
}

export async function marketsAt(
  everyone: Roster,
  prices: readonly number[],
  cost: number,
  checkpoint: Checkpoint,
): Promise<Markets> {
  const roster = priceable(everyone, prices);
  const { customers, atoms, segments } = roster;
  const market = await marketOf(roster, { ...customers, atoms }, prices, cost, checkpoint);
  return {
    roster,
    market,
    pool: once(() => segments && poolBySegment(market, segments.crossing.of, segments.crossing.names.length)),
    today: once(() => todayOf(roster, market)),
  };
}

export const LIST_SETTINGS = ["prices", "cost", "bestPrices", "roundTo", "minSales"] as const;
type ListSettings = Pick<Scenario, (typeof LIST_SETTINGS)[number]>;

/** The scenario without the settings that only a placed list reads, if its list is not placed. */
export const asListed = (scenario: ListSettings): ListSettings =>
  scenario.bestPrices ? scenario : { prices: scenario.prices, cost: scenario.cost };

/** The markets at the scenario's list, which is placed where it earns most if that is asked for. */
export async function listedMarkets(roster: Roster, settings: ListSettings, checkpoint: Checkpoint): Promise<Markets> {
  const { cost, minSales } = settings;
  const given = choosePrices(roster, settings.prices, meanCost(roster, cost));
  // Predicted demand exists only at its own prices.
  if (!settings.bestPrices || roster.source.prices) return marketsAt(roster, given, cost, checkpoint);
  // With a base price, it is the money that is rounded and not the multiple.
  const values = candidatePrices(given, roster.money.base ? undefined : settings.roundTo);
  const { place, sample } = await placing(roster, { prices: { kind: "list", values }, cost, minSales }, checkpoint);
  const { chosen, exact } = place(given.length);
  const prices = chosen.map((j) => values[j]);
  const placed = { from: given[0], to: given.at(-1)!, among: values.length, exact: exact && !sample, sample };
  return { ...(await marketsAt(roster, prices, cost, checkpoint)), placed };
}

const MOST_PLACED_ON = 30_000;

/** Each customer's or segment's profit at every candidate price is kept, so that another count costs little. */
const placing = stage(
  { reads: ["prices", "cost", "minSales"] },
  async (everyone: Roster, { prices: spec, cost, minSales = 0 }, checkpoint: Checkpoint) => {
    const prices = spec.kind === "list" ? spec.values : [];
    const roster = priceable(everyone, prices);
    const [{ rows, weight }, segments] = [roster.customers, segmentsIn(roster)];
    const levels = allowedLevels(roster, prices, boundsOf(roster), segments);
    const seen = Int32Array.from(evenlySpread(rows.length, MOST_PLACED_ON));
    const market = await marketOf(roster, someCustomers(roster.customers, seen), prices, cost, checkpoint);
    const floor =
      minSales === "today"
        ? sum(todayOf(roster, market).ledgers ?? [], ({ sales }) => sales)
        : (minSales * sum(market.weight)) / sum(weight);

    const [size, units] = [prices.length, segments?.count ?? seen.length];
    const unitOf = seen.map((i, at) => (segments ? segments.of[i] : at));
    const allowed = levels && (segments ? levels : levelsWithin(market, boundsOf(roster)));
    const profit = masked(totalsBy(market, market.profit, unitOf, units), size, allowed);
    const sales =
      floor > 0 ? totalsBy(market, quantityOf(market, "sales").values, unitOf, units) : new Float64Array(profit.length);
    const place = placer({ priceCount: size, weight: new Float64Array(units).fill(1), profit, sales }, floor);
    return { place: onceEach(place), sample: seen.length < rows.length ? seen.length : undefined };
  },
);
