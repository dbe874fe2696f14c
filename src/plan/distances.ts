import { bisectCenter, deviation, max, mean, range, sum } from "d3-array";
import { randomNormal } from "d3-random";
import {
  distanceUnit,
  gapBetween,
  isOutcomeRule,
  limitedOutcome,
  traitsOf,
  type Treatment,
} from "../model/distance.ts";
import { positionsWhere } from "../stats/sample.ts";
import { onceEach } from "../support/once.ts";
import { seeded } from "../support/random.ts";
import { absentFrom } from "./columns.ts";
import type { Charges } from "./offers.ts";
import { moneyExpression, type Outcome } from "./program/compile.ts";
import { all, columnsRead, complete, type Expression, when } from "./program/expression.ts";
import type { Plan } from "./schema.ts";

/** At the prices drawn, and on average over the lotteries. */
export type ByDraw<Value> = Record<"drawn" | "expected", Value>;

/** What a report needs to know of a table's rows besides their prices. A row's value is NaN where it is not known. */
export interface Outcomes {
  /** The row's place among the plan's groups, if the limits count such a customer. */
  group: Float64Array;
  /** The columns that the distances need and the table lacks. */
  absent: string[];
  /** What a rule on take-up or benefit compares. */
  limited?: ByDraw<Float64Array>;
  /** At the money charged and before any rounding, unless the table lacks the columns in `profitNeeds`. */
  profit?: ByDraw<Float64Array>;
  unroundedProfit?: ByDraw<Float64Array>;
  profitNeeds: string[];
}

/** The limits count the customers whose group and base price are known, and the values that the rule has `compared`. */
export function startGroups(charges: Charges, compared: Expression[]): Pick<Outcomes, "group" | "absent"> {
  const { program, evaluation, selection } = charges;
  const needs = [program.group, program.amounts.base ?? 1, ...compared];
  const group = evaluation.whereKnown(when(all(program.counted ?? 1, complete(needs)), program.group));
  return { group, absent: absentFrom(selection.table, columnsRead(needs)) };
}

/** What the plan's demand expects at its own prices. A row that lacks what that needs still gets its price. */
export function startOutcomes({ prices, pricing, demand, roundTo, fairness }: Plan, charges: Charges): Outcomes {
  const { program, evaluation, selection, place, lotteryOf } = charges;
  const { outcomes, outcomeAt, amounts, fixed } = program;
  const lacking = (values: Expression[]): string[] => absentFrom(selection.table, columnsRead(values));
  const inTable = pricing.kind === "table" && new Set(pricing.lotteries.flat().map(([j]) => j));
  const partOf = (own: Outcome[], part: keyof Outcome): Expression[] =>
    own.map((outcome, j) => (inTable && !inTable.has(j) ? 0 : outcome[part]));

  function byRow(own: Outcome[], part: keyof Outcome): ByDraw<Float64Array> | undefined {
    const [listed, unlisted] = [partOf(own, part), fixed ? outcomeAt(fixed.money)[part] : NaN];
    if (lacking(listed).length > 0) return undefined;
    const [usable, atFixed, ...values] = [complete(listed), unlisted, ...listed].map(evaluation.valuesOf);
    const [drawn, expected] = [0, 1].map(() => new Float64Array(place.length));
    evaluation.onBatch((start, size) => {
      for (let i = 0, row = start; i < size; i++, row++) {
        drawn[row] = !usable[i] ? NaN : place[row] >= 0 ? values[place[row]][i] : atFixed[i];
        const lottery = usable[i] && lotteryOf(row);
        if (lottery) for (const [j, chance] of lottery) expected[row] += chance * values[j][i];
        else expected[row] = drawn[row];
      }
    });
    return { drawn, expected };
  }

  // Demand that is given at each listed price cannot follow the rounding.
  const roundedAt = (listed: number): Outcome =>
    outcomeAt(moneyExpression(listed, amounts, roundTo), "columns" in demand ? listed : undefined);
  const rounded = roundTo === undefined ? outcomes : prices.map(roundedAt);
  const outcome = limitedOutcome(fairness.rule);
  const quantity = outcome && ({ sales: "units", surplus: "surplus" } as const)[outcome];
  const groups = startGroups(charges, quantity ? partOf(rounded, quantity) : []);
  const [profit, unroundedProfit] = [rounded, outcomes].map(onceEach((own) => byRow(own, "profit")));
  const profitNeeds = lacking(partOf(outcomes, "profit"));
  return { ...groups, limited: quantity && byRow(rounded, quantity), profit, unroundedProfit, profitNeeds };
}

/** A table's rows once they are priced, with their weights. */
type Priced = Charges & Outcomes & { weight: Float64Array };

/** A set's averages. `takeUp` and `benefit` are both what a rule on either compares, and `meanSquare` is its square's. */
interface Averages extends Treatment, Record<"rows" | "weight" | "price" | "meanSquare", number> {
  /** How many independent observations they rest on, here and in the file that the plan was made from. */
  evidence: number;
  origin: number;
}

/** Each row counts at the money that it is charged: exactly in the mean, and in the shares at the nearest listed price. */
function averagesOf(plan: Plan, priced: Priced, rows: Int32Array, kind: keyof ByDraw<unknown>): Averages[] {
  const { charged, place, group, weight: weights, limited, amounts } = priced;
  const [{ prices, groups, fairness, origin }, values] = [plan, limited?.[kind]];
  const totals = fairness.sets.map(() => {
    const shares = new Float64Array(prices.length);
    return { rows: 0, weight: 0, squaredWeight: 0, price: 0, value: 0, squaredValue: 0, shares };
  });
  const setsOf = groups.combinations.map((_, at) => totals.filter((_, set) => fairness.sets[set].groups.includes(at)));
  function offer(to: (typeof totals)[number], weight: number, price: number, likely: number): void {
    to.shares[Math.abs(prices[likely] - price) <= 1e-12 * price ? likely : bisectCenter(prices, price)] += weight;
    to.price += weight * price;
  }
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const weight = weights[row];
    const base = amounts.base ? amounts.base[row] : 1;
    const lottery = kind === "expected" && priced.lotteryOf(row);
    for (const own of setsOf[group[row] | 0]) {
      own.rows++;
      own.weight += weight;
      own.squaredWeight += weight * weight;
      if (lottery) for (const [j, chance] of lottery) offer(own, weight * chance, priced.money(row, j) / base, j);
      else offer(own, weight, charged[row] / base, Math.max(place[row], 0));
      if (!values) continue;
      own.value += weight * values[row];
      own.squaredValue += weight * values[row] ** 2;
    }
  }
  return totals.map(({ rows: size, weight, squaredWeight, price, value, squaredValue, shares }, set) => ({
    rows: size,
    weight,
    shares: Array.from(shares, (share) => share / weight),
    price: price / weight,
    takeUp: value / weight,
    benefit: value / weight,
    meanSquare: squaredValue / weight,
    // Each row draws once, whatever its weight, so the prices drawn rest on fewer observations than counts give.
    evidence: kind === "expected" && !origin.surveyWeight ? weight : weight ** 2 / squaredWeight,
    origin: fairness.sets[set].evidence,
  }));
}

const FALSE_ALARMS = 0.05;
const SIMULATIONS = 300;
/** A set's spread is judged as if it held this many more customers from both sets, since a handful shows none. */
const BORROWED = 4;

/** Draws the error in a set's averages: that of this sample, and that of the one that the plan was made from. */
function errorsOf(own: Averages, other: Averages, normal: () => number): () => Treatment {
  const size = 1 / (1 / own.evidence + 1 / own.origin);
  const borrowed = BORROWED / 2 / (own.evidence + BORROWED);
  const blend = (of: (set: Averages) => number): number => (1 - borrowed) * of(own) + borrowed * of(other);
  const shares = own.shares.map((_, j) => blend((set) => set.shares[j]));
  const variance = Math.max(0, blend((set) => set.meanSquare) - blend((set) => set.takeUp) ** 2);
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
function chanceMargin({ fairness, prices }: Plan, [x, y]: Averages[]): number {
  const normal = randomNormal.source(seeded(1))();
  const [first, second] = [errorsOf(x, y, normal), errorsOf(y, x, normal)];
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

/** The distances that the priced rows reach, for the pairs of which both sets are present, and the rows that they count. */
export function distancesReached(
  plan: Plan,
  priced: Priced,
): { groups: ReachedSet[]; pairs: ReachedPair[]; measured: number } {
  const { selection, group, weight, control } = priced;
  const { fairness, prices } = plan;
  const { rule } = fairness;
  const isCounted = (row: number): boolean => group[row] >= 0 && weight[row] > 0 && !control?.[row];
  const rows = positionsWhere(group.length, (row) => isCounted(row) && !selection.reason(row));
  const [drawn, onAverage] = [averagesOf(plan, priced, rows, "drawn"), averagesOf(plan, priced, rows, "expected")];
  const present = range(drawn.length).filter((at) => drawn[at].rows > 0);
  const unit = isOutcomeRule(rule) ? (max(onAverage, (set) => set.takeUp) ?? 0) : distanceUnit(rule, prices);
  function gapOf([x, y]: Averages[]): number {
    const gap = traitsOf(rule).measure === "mean" ? Math.abs(x.price - y.price) : gapBetween(rule, x, y, prices);
    return gap < 1e-10 * unit ? 0 : gap;
  }
  const groups = present.map((at): ReachedSet => {
    const [{ name, label }, { rows: size, weight: customers, shares, price }] = [fairness.sets[at], drawn[at]];
    return { name, label, size, customers, shares, meanPrice: price };
  });
  const pairs = fairness.pairs
    .filter((pair) => pair.sets.every((at) => present.includes(at)))
    .map(({ sets: [first, second], limit }): ReachedPair => {
      const bothWays = [drawn, onAverage].map((sets) => [sets[first], sets[second]]);
      const [[distance, expected], allowed] = [bothWays.map(gapOf), limit + ROUNDING * unit];
      const beyondChance = (): boolean => bothWays.some((pair) => gapOf(pair) > allowed + chanceMargin(plan, pair));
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
  return { groups, pairs, measured: rows.length };
}
