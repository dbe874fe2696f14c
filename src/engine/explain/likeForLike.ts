import { bisectLeft, cumsum, greatest, groups, range, rollup, sort, sum } from "d3-array";
import { bestPrice } from "../../model/bestPrice.ts";
import { pairsOf } from "../../model/distance.ts";
import { DECOY_SHARE, isAbove, isBelow } from "../../model/guardrails.ts";
import { chargeAt, costAt, type Market } from "../../model/market.ts";
import { expectedPrice, type Policy } from "../../model/policy.ts";
import type { RowFor } from "../../prepare/demand/source.ts";
import type { Attribute } from "../../prepare/rows/groups.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Adjustment } from "../../solver/refine/cell.ts";
import { unconstrainedAdjustments } from "../../solver/refine/refine.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { predict } from "../../table/predictor.ts";
import { isIdOrDate } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";
import type { Job } from "../job.ts";
import { type ByCustomer, byCustomer } from "../pricing/byCustomer.ts";
import { atListedPrices, lowestPrice } from "../pricing/markets.ts";
import type { Solved } from "../session.ts";

/** A listed price, or an average of some, with no rule and with the rule. */
type Prices = [unconstrained: number, ruled: number];

/** Two customers who differ only in group. `customer` is the first of them. */
interface Twins {
  customer: number;
  weight: number;
  sides: { group: number; prices: Prices }[];
}

/** A twin's prices; undefined if they would yield no profit or have no price. */
type PriceOf = (customer: number, group: number, rowFor: RowFor) => Prices | undefined;

const pricesOf = ({ market, policy, unconstrained }: ByCustomer, i: number): Prices => [
  expectedPrice(unconstrained, i, market.prices),
  expectedPrice(policy, i, market.prices),
];

/** The average of some customers' prices. One that all of them have is kept exactly. */
function averageOf(all: Prices[], weights = all.map(() => 1)): Prices {
  const meanOf = (at: number): number =>
    all.every((own) => own[at] === all[0][at]) ? all[0][at] : sum(all, (own, k) => weights[k] * own[at]) / sum(weights);
  return [meanOf(0), meanOf(1)];
}

/** A band is stood for by this many of its customers, at even steps through its values. */
const BAND_STEPS = 10;

/**
 * Each buyer beside the customer that they would be in each other group. Only the columns in which the two groups
 * differ are changed. A twin in another band takes values from across that band, and their prices are averaged.
 */
async function imaginedTwins(
  solved: Solved,
  customers: ByCustomer,
  buyers: number[],
  ofGroup: (column: Column) => boolean,
  checkpoint: Checkpoint,
): Promise<Twins[]> {
  const { rows, group, weight, groupNames } = customers.market;
  const { attributes } = solved.pricing.roster;
  const priceOf = solved.pricing.pool ? tablePrices(solved, customers) : personalPrices(solved, customers);
  const members = groupNames.map((_, v) => rows[group.indexOf(v)]);
  const bands = attributes.map((attribute) => attribute.banded && acrossBands(attribute, customers));
  const swapped = new Map<Column, boolean>();
  const isSwapped = (column: Column): boolean =>
    swapped.get(column) ?? swapped.set(column, ofGroup(column)).get(column)!;
  const twins: Twins[] = [];
  for (const [done, i] of buyers.entries()) {
    if (done % 200 === 0) await checkpoint({ stage: "solving", done: done / buyers.length });
    members.forEach((member, v) => {
      if (v === group[i]) return;
      const differing = attributes.filter(({ codes }) => codes[member] !== codes[rows[i]]);
      const found = range(differing.some(({ banded }) => banded) ? BAND_STEPS : 1)
        .map((step) =>
          priceOf(i, v, (column) => {
            const at = attributes.findIndex((attribute) => attribute.column === column);
            if (at < 0 ? !isSwapped(column) : !differing.includes(attributes[at])) return rows[i];
            return bands[at] ? bands[at].get(attributes[at].codes[member])![step] : member;
          }),
        )
        .filter((pair) => pair !== undefined);
      if (found.length === 0) return;
      const own = { group: group[i], prices: pricesOf(customers, i) };
      twins.push({ customer: i, weight: weight[i], sides: [own, { group: v, prices: averageOf(found) }] });
    });
  }
  return twins;
}

/** For each band, the rows at the middles of equal shares of its weight, in order of value. */
function acrossBands({ column, codes }: Attribute, { market: { rows, weight } }: ByCustomer): Map<number, number[]> {
  const values = column.numbers();
  const across = (own: number[]): number[] => {
    const ordered = sort(own, (i) => values[rows[i]]);
    const passed = cumsum(ordered, (i) => weight[i]);
    return range(0.5, BAND_STEPS).map(
      (step) => rows[ordered[bisectLeft(passed, (step / BAND_STEPS) * passed.at(-1)!)]],
    );
  };
  return rollup(rows.keys(), across, (i) => codes[rows[i]]);
}

/** A twin has the price of the segment that they would fall in. */
function tablePrices({ pricing }: Solved, customers: ByCustomer): PriceOf {
  const { columns, of } = pricing.roster.segments!.crossing;
  const keyOf = (rowFor: RowFor): string => columns.map(({ column, codes }) => codes[rowFor(column)]).join();
  const oneOfEach: number[] = [];
  of.forEach((segment, i) => (oneOfEach[segment] = i));
  const memberOf = new Map(oneOfEach.map((i) => [keyOf(() => customers.market.rows[i]), i]));
  return (_customer, _group, rowFor) => {
    const member = memberOf.get(keyOf(rowFor));
    return member === undefined ? undefined : pricesOf(customers, member);
  };
}

/** A twin takes the price with the highest adjusted profit in their atom, or the lottery of a like customer who is split. */
function personalPrices({ pricing, problem, optimum }: Solved, { market, policy, unconstrained }: ByCustomer): PriceOf {
  const { roster } = pricing;
  const { prices, rows, atoms } = market;
  const { classes } = roster.atoms;
  const size = prices.length;
  const lowest = lowestPrice(roster, prices);
  /** A customer for each lottery in each atom. */
  const splitUnder = ({ choice }: Policy): number[] => {
    const split = range(rows.length).filter((i) => choice[i] >= size);
    return groups(split, (i) => choice[i] * atoms.groups.length + atoms.of[i]).map(([, [first]]) => first);
  };
  const [splitBefore, splitAfter] = [splitUnder(unconstrained), splitUnder(policy)];
  const [noRule] = unconstrainedAdjustments(problem);
  return (i, v, rowFor) => {
    const atom = atoms.groups.findIndex((u, a) => u === v && classes?.[a] === classes?.[atoms.of[i]]);
    const imagined = atom >= 0 && roster.source.imagine!(rows[i], rowFor, lowest);
    if (!imagined) return undefined;
    const { base, cost, minPrice, maxPrice } = roster.money;
    const terms = {
      cost: cost ? predict(cost.formula, rows[i], rowFor) : costAt(market, rows[i]),
      base: base && Float64Array.of(predict(base.formula, rows[i], rowFor)),
    };
    const demand = atListedPrices(roster, imagined, terms.base);
    const units = Float64Array.from(prices, (price) => demand.units(0, price));
    const [min, max] = [minPrice, maxPrice].map((bound) => bound && predict(bound.formula, rows[i], rowFor));
    const profit = units.map((bought, j) => (chargeAt(terms, 0, prices[j]) - terms.cost) * bought);
    const outside = (charge: number): boolean => isBelow(charge, min ?? 0) || isAbove(charge, max ?? Infinity);
    const bounded = profit.map((value, j) => (outside(chargeAt(terms, 0, prices[j])) ? -Infinity : value));
    const fewest = market.guardrails?.noDecoys ? DECOY_SHARE * units[bestPrice(bounded, 0, size)] : 0;
    const allowed = bounded.map((value, j) => (units[j] < fewest ? -Infinity : value));
    if (!allowed.some((value) => value > 0)) return undefined;
    const wanted = ({ price, sales, surplus }: Adjustment, bonus?: Float64Array): number => {
      const adjusted = (value: number, j: number): number =>
        value + price[j] + (bonus?.[j] ?? 0) + sales * units[j] + (surplus && surplus * demand.surplus(0, prices[j]));
      return bestPrice(allowed.map(adjusted), 0, size);
    };
    const best = wanted(noRule);
    const { tieBreak, adjustments } = optimum;
    const ruled = tieBreak
      ? wanted(tieBreak.adjustments[atom], tieBreak.bonuses[best])
      : adjustments
        ? wanted(adjustments[atom])
        : policy.choice[market.group.indexOf(v)];
    const isAlike = (k: number): boolean =>
      atoms.of[k] === atom && profit.every((value, j) => value === market.profit[k * size + j]);
    const [before, after] = [splitBefore.findLast(isAlike), splitAfter.findLast(isAlike)];
    return [
      before === undefined ? prices[best] : expectedPrice(unconstrained, before, prices),
      after === undefined ? prices[ruled] : expectedPrice(policy, after, prices),
    ];
  };
}

export interface TwinGap {
  /** The mean gap over all pairs of twins. */
  typical: number;
  largest: number;
  /** A pair at the largest gap. */
  customer: number;
  example: { label: string; price: number }[];
  /** Whether a price of that pair is an average, and not on the list. */
  averaged: boolean;
}

export interface LikeForLike {
  scenario: Scenario;
  /** `model`: demand is evaluated for the other group. `data`: the file holds such twins. */
  method: "model" | "data";
  /** The columns that twins differ in (`model`) or agree on (`data`). */
  columns: string[];
  pairs: number;
  sampled: boolean;
  unconstrained: TwinGap;
  ruled: TwinGap;
}

const MOST_PAIRS = 40_000;

/** Null where neither the demand model nor the data can say. Customers who are priced out are passed over. */
export async function likeForLike(scenario: Scenario, { session, checkpoint }: Job): Promise<LikeForLike | null> {
  const solved = await session.solved(scenario, checkpoint, { nearest: true });
  const { roster } = solved.pricing;
  const customers = byCustomer(solved);
  const { market } = customers;
  const { table } = roster.selection;
  const sensitive = roster.attributes.map(({ column }) => column);
  const ofGroup = (column: Column): boolean => sensitive.includes(column) || constantInGroups(market, column);
  const inTable = roster.segments?.crossing.columns.map(({ column }) => column);
  // A rate table's price follows from its own columns, whatever demand is.
  const swapped = (inTable ?? roster.source.columns).filter(ofGroup);
  const modelled = inTable !== undefined || (roster.source.imagine !== undefined && swapped.length > 0);
  const describes = (column: Column): boolean =>
    !roster.source.columns.includes(column) && column.name !== scenario.weight && !isIdOrDate(table, column);
  const changed = swapped.length > 0 ? swapped : sensitive;
  const columns = modelled ? changed : table.columns.filter((column) => describes(column) && !ofGroup(column));
  const twinsEach = (market.groupNames.length - 1) * (roster.attributes.some(({ banded }) => banded) ? BAND_STEPS : 1);
  const sample = evenlySpread(market.rows.length, modelled ? Math.floor(MOST_PAIRS / twinsEach) : MOST_PAIRS * 2);
  const buyers = sample.filter((i) => !customers.pricedOut(i));
  const twins = modelled
    ? await imaginedTwins(solved, customers, buyers, ofGroup, checkpoint)
    : twinsInData(customers, buyers, columns);
  if (twins.length === 0) return null;
  const [unconstrained, ruled] = [0, 1].map((at): TwinGap => {
    const gap = ({ sides: [one, other] }: Twins): number => Math.abs(one.prices[at] - other.prices[at]);
    const widest = greatest(twins, gap)!;
    const typical = sum(twins, (pair) => pair.weight * gap(pair)) / sum(twins, (pair) => pair.weight);
    const example = widest.sides.map(({ group, prices }) => ({ label: roster.groups[group].label, price: prices[at] }));
    const averaged = !example.every(({ price }) => market.prices.includes(price));
    return { typical, largest: gap(widest), customer: widest.customer, example, averaged };
  });
  return {
    scenario,
    method: modelled ? "model" : "data",
    columns: columns.map(({ name }) => name),
    pairs: twins.length,
    sampled: sample.length < market.rows.length,
    unconstrained,
    ruled,
  };
}

/** Whether the column says which group a row is in and nothing more, as `s` does for synthetic customers. */
function constantInGroups(market: Market, column: Column): boolean {
  const values = column.type() === "number" ? column.numbers() : column.labels().codes;
  const seen: number[] = [];
  return (
    market.rows.every((row, i) => (seen[market.group[i]] ??= values[row]) === values[row]) && new Set(seen).size > 1
  );
}

/** Rows that agree on every other column. Where a group has several such rows, their mean price is compared. */
function twinsInData(customers: ByCustomer, buyers: number[], columns: Column[]): Twins[] {
  if (columns.length === 0) return [];
  const { rows, group, weight } = customers.market;
  const alike = groups(buyers, (i) => columns.map((column) => column.labels().codes[rows[i]]).join());
  return alike.flatMap(([, members]) => {
    const sides = groups(members, (i) => group[i]).map(([u, own]) => {
      const [prices, weights] = [own.map((i) => pricesOf(customers, i)), own.map((i) => weight[i])];
      return { group: u, first: own[0], total: sum(weights), prices: averageOf(prices, weights) };
    });
    const pairs = pairsOf(sides.length).map(([s, t]) => [sides[s], sides[t]]);
    return pairs.map((pair) => ({ customer: pair[0].first, weight: pair[0].total + pair[1].total, sides: pair }));
  });
}
