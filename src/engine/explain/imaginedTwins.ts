import { ascending, group as groupBy, range, sum } from "d3-array";
import { bestPrice } from "../../model/bestPrice.ts";
import { DECOY_SHARE, isAbove, isBelow } from "../../model/guardrails.ts";
import { chargeAt, costAt } from "../../model/market.ts";
import { expectedPrice, type Policy } from "../../model/policy.ts";
import type { RowFor } from "../../prepare/demand/source.ts";
import type { Attribute } from "../../prepare/rows/groups.ts";
import type { Adjustment } from "../../solver/refine/cell.ts";
import { unconstrainedAdjustments } from "../../solver/refine/refine.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { predict } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import type { ByCustomer } from "../pricing/byCustomer.ts";
import { atListedPrices, lowestPrice } from "../pricing/markets.ts";
import type { Solved } from "../session.ts";

/** Two customers who differ only in group, and the listed price of each without and with the rule. */
export interface Twin {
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
export async function imaginedTwins(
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
  const entries = [...groupBy(rows.keys(), (i) => codes[rows[i]])].map(([band, own]): [number, number[]] => {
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
  const splitUnder = (chosen: Policy): Map<string, number> => {
    const [seen, split] = [new Set<number>(), new Map<string, number>()];
    for (let i = 0; i < rows.length; i++) {
      const key = chosen.choice[i] * atoms.groups.length + atoms.of[i];
      if (chosen.choice[i] < size || seen.has(key)) continue;
      seen.add(key);
      split.set(
        `${atoms.of[i]} ${market.profit.subarray(i * size, (i + 1) * size).join()}`,
        expectedPrice(chosen, i, prices),
      );
    }
    return split;
  };
  const splits = [splitUnder(unconstrained), splitUnder(policy)];
  const splitFirstProfits = new Set(
    splits.flatMap((split) => [...split.keys()].map((key) => parseFloat(key.split(" ")[1]))),
  );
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
    const wanted = ({ price, sales, surplus }: Adjustment, bonus?: Float64Array): number =>
      bestPrice(
        allowed.map(
          (value, j) =>
            value +
            price[j] +
            (bonus?.[j] ?? 0) +
            sales * units[j] +
            (surplus && surplus * demand.surplus(0, prices[j])),
        ),
        0,
        size,
      );
    const best = wanted(noRule);
    const { tieBreak, adjustments } = optimum;
    const ruled = tieBreak
      ? wanted(tieBreak.adjustments[atom], tieBreak.bonuses[best])
      : adjustments
        ? wanted(adjustments[atom])
        : policy.choice[market.group.indexOf(v)];
    const key = splitFirstProfits.has(profit[0]) ? `${atom} ${profit.join()}` : "";
    return [splits[0].get(key) ?? prices[best], splits[1].get(key) ?? prices[ruled]];
  };
}
