import { bisectCenter, deviation, max, mean, range, sum } from "d3-array";
import { randomNormal } from "d3-random";
import { distanceUnit, gapBetween, isOutcomeRule, traitsOf, type Treatment } from "../../model/distance.ts";
import { seeded } from "../../support/random.ts";
import type { Plan } from "../schema.ts";
import type { ByDraw, PricedRows } from "./priceRows.ts";

type Kind = keyof ByDraw<unknown>;

/** Weighted totals over some rows. `value` is what a rule on take-up or benefit compares. */
interface Totals extends ByDraw<{ shares: Float64Array; price: number; value: number }> {
  rows: number;
  weight: number;
  squaredWeight: number;
  squaredValue: number;
}

/** Each row counts at the money that it is charged: exactly in the mean, and in the shares at the nearest listed price. */
function totalsByGroup({ prices, groups }: Plan, priced: PricedRows, weights: Float64Array): Totals[] {
  const { selection, charged, place, control, group, limited, amounts } = priced;
  const none = (): Totals[Kind] => ({ shares: new Float64Array(prices.length), price: 0, value: 0 });
  const totals = groups.combinations.map((): Totals => ({
    rows: 0,
    weight: 0,
    squaredWeight: 0,
    squaredValue: 0,
    drawn: none(),
    expected: none(),
  }));
  function add(to: Totals[Kind], weight: number, price: number, likely: number): void {
    to.shares[Math.abs(prices[likely] - price) <= 1e-12 * price ? likely : bisectCenter(prices, price)] += weight;
    to.price += weight * price;
  }
  const used = selection.used();
  for (let i = 0; i < used.length; i++) {
    const row = used[i];
    const weight = weights[row];
    if (!(group[row] >= 0 && weight > 0) || control?.[row]) continue;
    const own = totals[group[row] | 0];
    const base = amounts.base ? amounts.base[row] : 1;
    const price = charged[row] / base;
    const likely = Math.max(place[row], 0);
    const lottery = priced.lotteryOf(row);
    own.rows++;
    own.weight += weight;
    own.squaredWeight += weight * weight;
    add(own.drawn, weight, price, likely);
    if (lottery) for (const [j, chance] of lottery) add(own.expected, weight * chance, priced.money(row, j) / base, j);
    else add(own.expected, weight, price, likely);
    if (!limited) continue;
    own.drawn.value += weight * limited.drawn[row];
    own.expected.value += weight * limited.expected[row];
    own.squaredValue += weight * limited.drawn[row] ** 2;
  }
  return totals;
}

/** A set's averages, and how many independent observations they rest on. */
interface Sampled extends ByDraw<Treatment & { price: number }> {
  rows: number;
  weight: number;
  meanSquare: number;
  /** Each row draws once, whatever its weight, so the prices drawn rest on fewer observations than counts give. */
  evidence: Record<Kind | "origin", number>;
}

function sampled(totals: Totals[], { groups, evidence }: Plan["fairness"]["sets"][number], counts: boolean): Sampled {
  const parts = groups.map((group) => totals[group]);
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
    evidence: { drawn: independent, expected: counts ? weight : independent, origin: evidence },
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
function chanceMargin({ fairness, prices }: Plan, x: Sampled, y: Sampled, kind: Kind): number {
  const normal = randomNormal.source(seeded(1))();
  const [first, second] = [errorsOf(x, y, kind, normal), errorsOf(y, x, kind, normal)];
  const distances = range(SIMULATIONS).map(() => gapBetween(fairness.rule, first(), second(), prices));
  return mean(distances)! + Math.sqrt(2 * Math.log(fairness.pairs.length / FALSE_ALARMS)) * deviation(distances)!;
}

/** One of the sets that the plan's rule compares, as it is found among the priced rows. */
export interface ReachedSet {
  name: string;
  label: string;
  /** Rows, and the customers that they stand for. */
  size: number;
  customers: number;
  /** The share charged each listed price or an amount nearest to it, and their mean, which with a base price is a multiple. */
  shares: number[];
  meanPrice: number;
}

export interface ReachedPair {
  groups: [string, string];
  /** The two sets' places among the sets reached. */
  sets: [number, number];
  column?: string;
  within?: string;
  /** At the prices drawn, and on average over the lotteries. */
  distance: number;
  expected: number;
  limit: number;
  /** An excess comes from the `draw` alone, is one that `chance` explains, or is more than that. */
  verdict: "met" | "draw" | "chance" | "exceeded";
}

/** An excess this small, in the rule's unit, is the rounding of the plan's duals. */
const ROUNDING = 1e-6;

/** The distances that the priced rows reach, for the pairs of which both sets are present. Weights go by row. */
export function distancesReached(
  plan: Plan,
  priced: PricedRows,
  weights: Float64Array,
): { sets: ReachedSet[]; pairs: ReachedPair[]; rows: number } {
  const { fairness, prices, origin } = plan;
  const { rule } = fairness;
  const totals = totalsByGroup(plan, priced, weights);
  const found = fairness.sets.map((set) => sampled(totals, set, !origin.surveyWeight));
  const present = range(found.length).filter((at) => found[at].rows > 0);
  const unit = isOutcomeRule(rule) ? (max(found, (set) => set.expected.takeUp) ?? 0) : distanceUnit(rule, prices);
  const sets = present.map((at): ReachedSet => {
    const [{ name, label }, { rows, weight, drawn }] = [fairness.sets[at], found[at]];
    return { name, label, size: rows, customers: weight, shares: drawn.shares, meanPrice: drawn.price };
  });
  const pairs = fairness.pairs
    .filter((pair) => pair.sets.every((at) => found[at].rows > 0))
    .map(({ sets: [first, second], limit }): ReachedPair => {
      const [x, y] = [found[first], found[second]];
      const [distance, expected] = (["drawn", "expected"] as const).map((kind) => {
        const ofMeans = traitsOf(rule).measure === "mean";
        const gap = ofMeans ? Math.abs(x[kind].price - y[kind].price) : gapBetween(rule, x[kind], y[kind], prices);
        return gap < 1e-10 * unit ? 0 : gap;
      });
      const allowed = limit + ROUNDING * unit;
      const beyondChance = (): boolean =>
        distance > allowed + chanceMargin(plan, x, y, "drawn") ||
        expected > allowed + chanceMargin(plan, x, y, "expected");
      const { name, column, within } = fairness.sets[first];
      return {
        groups: [name, fairness.sets[second].name],
        sets: [present.indexOf(first), present.indexOf(second)],
        column,
        within,
        distance,
        expected,
        limit,
        verdict: distance <= allowed ? "met" : beyondChance() ? "exceeded" : expected <= allowed ? "draw" : "chance",
      };
    });
  return { sets, pairs, rows: sum(totals, (own) => own.rows) };
}
