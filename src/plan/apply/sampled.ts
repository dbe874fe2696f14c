import { bisectCenter, deviation, mean, range, sum } from "d3-array";
import { randomNormal } from "d3-random";
import { gapBetween, type Treatment } from "../../model/distance.ts";
import { seeded } from "../../support/random.ts";
import type { Plan } from "../schema.ts";
import type { PricedRows } from "./priceRows.ts";

/** At the prices drawn, or on average over the lotteries. */
export type Kind = "drawn" | "expected";

/** Weighted totals over some rows. `value` is what a rule on take-up or benefit compares. */
interface Totals extends Record<Kind, { shares: Float64Array; price: number; value: number }> {
  rows: number;
  weight: number;
  squaredWeight: number;
  squaredValue: number;
}

/** Each row counts at the money that it is charged: exactly in the mean, and in the shares at the nearest listed price. */
export function totalsByGroup({ prices, groups }: Plan, priced: PricedRows, weights: Float64Array): Totals[] {
  const { charged, place, group, limited, amounts } = priced;
  const none = (): Totals[Kind] => ({ shares: new Float64Array(prices.length), price: 0, value: 0 });
  const totals = groups.combinations.map((): Totals => ({
    rows: 0,
    weight: 0,
    squaredWeight: 0,
    squaredValue: 0,
    drawn: none(),
    expected: none(),
  }));
  const nearest = (price: number, likely: number): number =>
    Math.abs(prices[likely] - price) <= 1e-12 * price ? likely : bisectCenter(prices, price);
  for (let row = 0; row < group.length; row++) {
    const weight = weights[row];
    if (group[row] < 0 || !(weight > 0)) continue;
    const own = totals[group[row]];
    const base = amounts.base ? amounts.base[row] : 1;
    const lottery = priced.lotteryOf(row);
    own.rows++;
    own.weight += weight;
    own.squaredWeight += weight * weight;
    const price = charged[row] / base;
    const at = nearest(price, Math.max(place[row], 0));
    own.drawn.shares[at] += weight;
    own.drawn.price += weight * price;
    if (lottery) {
      for (const [j, chance] of lottery) {
        const other = priced.money(row, j) / base;
        own.expected.shares[nearest(other, j)] += weight * chance;
        own.expected.price += weight * chance * other;
      }
    } else {
      own.expected.shares[at] += weight;
      own.expected.price += weight * price;
    }
    if (!limited) continue;
    own.drawn.value += weight * limited.drawn[row];
    own.expected.value += weight * limited.expected[row];
    own.squaredValue += weight * limited.drawn[row] ** 2;
  }
  return totals;
}

/** A set's averages, and how many independent observations they rest on. */
export interface Sampled extends Record<Kind, Treatment & { price: number }> {
  rows: number;
  weight: number;
  meanSquare: number;
  /** Each row draws once, whatever its weight, so the prices drawn rest on fewer observations than counts give. */
  evidence: Record<Kind | "origin", number>;
}

export function sampled(parts: Totals[], origin: number, counts: boolean): Sampled {
  const weight = sum(parts, (part) => part.weight);
  const average = (of: (part: Totals) => number): number => sum(parts, of) / weight;
  const standing = (kind: Kind): Sampled[Kind] => {
    const value = average((part) => part[kind].value);
    const shares = Array.from(parts[0].drawn.shares, (_, j) => average((part) => part[kind].shares[j]));
    return { shares, takeUp: value, benefit: value, price: average((part) => part[kind].price) };
  };
  const independent = weight / average((part) => part.squaredWeight);
  return {
    rows: sum(parts, (part) => part.rows),
    weight,
    drawn: standing("drawn"),
    expected: standing("expected"),
    meanSquare: average((part) => part.squaredValue),
    evidence: { drawn: independent, expected: counts ? weight : independent, origin },
  };
}

const FALSE_ALARMS = 0.05;
const SIMULATIONS = 300;
/** A set's spread is judged as if it held this many more customers from both sets, since a handful shows none. */
const BORROWED = 4;

/** Draws the error in a set's averages: that of this sample, and that of the one that the plan was made from. */
function errorsOf(own: Sampled, other: Sampled, kind: Kind, normal: () => number): () => Treatment {
  const size = 1 / (1 / own.evidence[kind] + 1 / own.evidence.origin);
  const borrowed = BORROWED / 2 / (own.evidence[kind] + BORROWED);
  const blend = (of: (set: Sampled) => number): number => (1 - borrowed) * of(own) + borrowed * of(other);
  const shares = own[kind].shares.map((_, j) => blend((set) => set[kind].shares[j]));
  const variance = Math.max(0, blend((set) => set.meanSquare) - blend((set) => set.drawn.takeUp) ** 2);
  return () => {
    // The normal limit of a multinomial: independent errors, less each share's part of their sum.
    const errors = shares.map((share) => Math.sqrt(share / size) * normal());
    const [total, value] = [sum(errors), Math.sqrt(variance / size) * normal()];
    return { shares: errors.map((error, j) => error - shares[j] * total), takeUp: value, benefit: value };
  };
}

/**
 * How far sampling can raise a distance. Every distance obeys the triangle inequality, so it rises by at most the
 * distance between the two errors. This is that distance's mean plus √(2 ln(pairs / 5%)) standard deviations.
 */
export function chanceMargin({ fairness, prices }: Plan, x: Sampled, y: Sampled, kind: Kind): number {
  const normal = randomNormal.source(seeded(1))();
  const [first, second] = [errorsOf(x, y, kind, normal), errorsOf(y, x, kind, normal)];
  const distances = range(SIMULATIONS).map(() => gapBetween(fairness.rule, first(), second(), prices));
  return mean(distances)! + Math.sqrt(2 * Math.log(fairness.pairs.length / FALSE_ALARMS)) * deviation(distances)!;
}
