import { ascending, greatest, groups, range, sum } from "d3-array";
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

/** Two customers who differ only in group, and the listed price of each without and with the rule. */
interface Twin {
  customer: number;
  weight: number;
  groups: [number, number];
  unconstrained: [number, number];
  ruled: [number, number];
}

/** A twin's price with no rule and with it; undefined if they would yield no profit or have no price. */
type PriceOf = (customer: number, group: number, rowFor: RowFor) => [number, number] | undefined;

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
): Promise<Twin[]> {
  const { market, policy, unconstrained } = customers;
  const { prices, rows, group } = market;
  const { attributes } = solved.pricing.roster;
  const priceOf = solved.pricing.pool ? tablePrices(solved, customers) : personalPrices(solved, customers);
  const members = market.groupNames.map((_, v) => rows[group.indexOf(v)]);
  const bands = new Map(
    attributes.filter(({ banded }) => banded).map((attribute) => [attribute.column, acrossBands(attribute, customers)]),
  );
  const swapped = new Map<Column, boolean>();
  const isSwapped = (column: Column): boolean =>
    swapped.get(column) ?? swapped.set(column, ofGroup(column)).get(column)!;
  const twins: Twin[] = [];
  for (const [done, i] of buyers.entries()) {
    if (done % 200 === 0) await checkpoint({ stage: "solving", done: done / buyers.length });
    members.forEach((member, v) => {
      if (v === group[i]) return;
      const differing = attributes.filter(({ codes }) => codes[member] !== codes[rows[i]]);
      const found = range(differing.some(({ banded }) => banded) ? BAND_STEPS : 1)
        .map((step) =>
          priceOf(i, v, (column) => {
            const attribute = attributes.find((candidate) => candidate.column === column);
            if (!attribute) return isSwapped(column) ? member : rows[i];
            if (!differing.includes(attribute)) return rows[i];
            return bands.get(column)?.get(attribute.codes[member])![step] ?? member;
          }),
        )
        .filter((pair) => pair !== undefined);
      if (found.length === 0) return;
      const meanOf = (side: number): number =>
        found.every((pair) => pair[side] === found[0][side])
          ? found[0][side]
          : sum(found, (pair) => pair[side]) / found.length;
      twins.push({
        customer: i,
        weight: market.weight[i],
        groups: [group[i], v],
        unconstrained: [expectedPrice(unconstrained, i, prices), meanOf(0)],
        ruled: [expectedPrice(policy, i, prices), meanOf(1)],
      });
    });
  }
  return twins;
}

/** For each band, the rows at the middles of equal shares of its weight, in order of value. */
function acrossBands({ column, codes }: Attribute, { market: { rows, weight } }: ByCustomer): Map<number, number[]> {
  const values = column.numbers();
  const entries = groups(rows.keys(), (i) => codes[rows[i]]).map(([band, own]): [number, number[]] => {
    own.sort((i, k) => ascending(values[rows[i]], values[rows[k]]));
    const total = sum(own, (i) => weight[i]);
    let [at, passed] = [0, 0];
    const chosen = range(BAND_STEPS).map((step) => {
      while (at + 1 < own.length && passed + weight[own[at]] < ((step + 0.5) / BAND_STEPS) * total)
        passed += weight[own[at++]];
      return rows[own[at]];
    });
    return [band, chosen];
  });
  return new Map(entries);
}

/** A twin has the price of the segment that they would fall in. */
function tablePrices({ pricing }: Solved, { market: { rows, prices }, policy, unconstrained }: ByCustomer): PriceOf {
  const { columns, of } = pricing.roster.segments!.crossing;
  const keyOf = (rowFor: RowFor): string => columns.map(({ column, codes }) => codes[rowFor(column)]).join();
  const oneOfEach: number[] = [];
  of.forEach((segment, i) => (oneOfEach[segment] = i));
  const memberOf = new Map(oneOfEach.map((i) => [keyOf(() => rows[i]), i]));
  return (_customer, _group, rowFor) => {
    const member = memberOf.get(keyOf(rowFor));
    return member === undefined
      ? undefined
      : [expectedPrice(unconstrained, member, prices), expectedPrice(policy, member, prices)];
  };
}

/** A twin takes the price with the highest adjusted profit in their atom, or the lottery of a like customer who is split. */
function personalPrices({ pricing, problem, optimum }: Solved, { market, policy, unconstrained }: ByCustomer): PriceOf {
  const { roster } = pricing;
  const { prices, rows, atoms } = market;
  const { classes } = roster.atoms;
  const size = prices.length;
  const lowest = lowestPrice(roster, prices);
  // A quick test of whether a twin can be like a customer who is split.
  const firstProfits = new Set<number>();
  const splitUnder = (chosen: Policy): Map<string, number> => {
    const [seen, split] = [new Set<number>(), new Map<string, number>()];
    for (let i = 0; i < rows.length; i++) {
      const key = chosen.choice[i] * atoms.groups.length + atoms.of[i];
      if (chosen.choice[i] < size || seen.has(key)) continue;
      seen.add(key);
      const profits = market.profit.subarray(i * size, (i + 1) * size);
      firstProfits.add(profits[0]);
      split.set(`${atoms.of[i]} ${profits.join()}`, expectedPrice(chosen, i, prices));
    }
    return split;
  };
  const splits = [splitUnder(unconstrained), splitUnder(policy)];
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
    const bounded = profit.map((value, j) => {
      const charge = chargeAt(terms, 0, prices[j]);
      return isBelow(charge, min ?? 0) || isAbove(charge, max ?? Infinity) ? -Infinity : value;
    });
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
    const key = firstProfits.has(profit[0]) ? `${atom} ${profit.join()}` : "";
    return [splits[0].get(key) ?? prices[best], splits[1].get(key) ?? prices[ruled]];
  };
}

export interface TwinGap {
  /** The mean gap over all pairs of twins. */
  typical: number;
  largest: number;
  /** A pair at the largest gap. */
  example: { customer: number; labels: string[]; prices: [number, number]; averaged: boolean };
}

export interface LikeForLike {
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
  const gaps = (side: "unconstrained" | "ruled"): TwinGap => {
    const gap = (twin: Twin): number => Math.abs(twin[side][0] - twin[side][1]);
    const widest = greatest(twins, gap)!;
    return {
      typical: sum(twins, (twin) => twin.weight * gap(twin)) / sum(twins, (twin) => twin.weight),
      largest: gap(widest),
      example: {
        customer: widest.customer,
        labels: widest.groups.map((u) => roster.groups[u].label),
        prices: widest[side],
        averaged: !widest[side].every((price) => market.prices.includes(price)),
      },
    };
  };
  return {
    method: modelled ? "model" : "data",
    columns: columns.map(({ name }) => name),
    pairs: twins.length,
    sampled: sample.length < market.rows.length,
    unconstrained: gaps("unconstrained"),
    ruled: gaps("ruled"),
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
function twinsInData({ market, policy, unconstrained }: ByCustomer, buyers: number[], columns: Column[]): Twin[] {
  if (columns.length === 0) return [];
  const { prices, rows, group, weight } = market;
  const alike = groups(buyers, (i) => columns.map((column) => column.labels().codes[rows[i]]).join());
  return alike.flatMap(([, members]) => {
    const sides = groups(members, (i) => group[i]).map(([u, own]) => {
      const total = sum(own, (i) => weight[i]);
      const meanUnder = (chosen: Policy): number =>
        sum(own, (i) => weight[i] * expectedPrice(chosen, i, prices)) / total;
      return { u, first: own[0], total, unconstrained: meanUnder(unconstrained), ruled: meanUnder(policy) };
    });
    return pairsOf(sides.length).map(([s, t]): Twin => {
      const [x, y] = [sides[s], sides[t]];
      return {
        customer: x.first,
        weight: x.total + y.total,
        groups: [x.u, y.u],
        unconstrained: [x.unconstrained, y.unconstrained],
        ruled: [x.ruled, y.ruled],
      };
    });
  });
}
