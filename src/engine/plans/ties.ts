import { sum } from "d3-array";
import { isOutcomeRule } from "../../model/distance.ts";
import { offersTo } from "../../model/policy.ts";
import { quantityOf } from "../../model/quantity.ts";
import { compile } from "../../plan/program/compile.ts";
import { evaluate } from "../../plan/program/evaluate.ts";
import type { Lottery, PersonalPricing, Plan } from "../../plan/schema.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Solved } from "../session.ts";

/** The least and the most that the tolerance starts from, as shares of a typical customer's profit. */
const SMALLEST_TOLERANCE = 1e-10;
const LARGEST_TOLERANCE = 1e-4;
/** It is then widened by an irrational factor, so that it is no multiple of anyone's shortfall. */
const CLEARANCE = 2 ** (1 / 32);

/** Chances of 0 are dropped, and the rest are made to add up to 1. */
export function lotteryOf(chances: ArrayLike<number>): Lottery {
  const total = sum(Array.from(chances));
  return Array.from(chances, (chance, j): Lottery[number] => [j, chance / total]).filter(([, chance]) => chance > 0);
}

/** Visits each customer whom the limits count, with how far each price falls short of their best under the plan. */
async function eachShortfall(
  plan: Plan,
  { pricing: { roster, market }, problem: { excluded } }: Solved,
  checkpoint: Checkpoint,
  visit: (customer: number, shortfalls: Float64Array) => void,
): Promise<void> {
  const evaluation = evaluate(roster.selection.table, plan);
  const columns = compile(plan).shortfalls!.map(evaluation.valuesOf);
  const own = new Float64Array(columns.length);
  // A resample may hold its rows in any order, and more than once.
  const order = market.rows.map((_, i) => i).sort((i, k) => market.rows[i] - market.rows[k]);
  let at = 0;
  evaluation.onBatch((start, size) => {
    for (; at < order.length && market.rows[order[at]] < start + size; at++) {
      const i = order[at];
      for (let j = 0; j < own.length; j++) own[j] = columns[j][market.rows[i] - start];
      if (!excluded?.[i]) visit(i, own);
    }
  });
  await evaluation.run(checkpoint);
}

/**
 * The tolerance is wide enough for every price in the policy to count as a best one, whatever the solver's rounding.
 * It lies clear of their shortfalls, so that the last digits of e^x, in which database engines differ, decide no tie.
 */
async function toleranceOf(plan: Plan, solved: Solved, checkpoint: Checkpoint): Promise<number> {
  const { optimum, problem } = solved;
  const { typicalProfit, saleWorth } = problem.unconstrained;
  if (!optimum.constrained && saleWorth === 0) return 0;
  const [smallest, largest] = [SMALLEST_TOLERANCE * typicalProfit, LARGEST_TOLERANCE * typicalProfit];
  let widest = smallest;
  await eachShortfall(plan, solved, checkpoint, (i, shortfalls) => {
    for (const { index } of offersTo(optimum.policy, i, shortfalls.length))
      if (shortfalls[index] > widest && shortfalls[index] < 2 * largest) widest = Math.min(largest, shortfalls[index]);
  });
  return CLEARANCE * widest;
}

/**
 * For each set of tied prices in each group, the average of the lotteries of those who tie on it. That keeps the
 * group's shares. Under a rule on sales or surplus, each customer counts by how much the tie can change theirs, which
 * keeps that total instead. A tie that always takes its lowest price needs no entry.
 */
export async function tiesOf(
  plan: Plan,
  solved: Solved,
  checkpoint: Checkpoint,
): Promise<Pick<PersonalPricing, "tolerance" | "ties">> {
  const tolerance = await toleranceOf(plan, solved, checkpoint);
  const { market, rule } = solved.problem;
  const size = market.prices.length;
  const quantity = isOutcomeRule(rule) ? quantityOf(market, rule) : undefined;
  const found = new Map<string, { group: number; prices: number[]; weights: Float64Array }>();
  await eachShortfall(plan, solved, checkpoint, (i, shortfalls) => {
    const prices: number[] = [];
    for (let j = 0; j < size; j++) if (shortfalls[j] <= tolerance) prices.push(j);
    if (prices.length < 2) return;
    const group = market.atoms.of[i];
    const key = `${group} ${prices.join()}`;
    const { weights } = found.get(key) ?? found.set(key, { group, prices, weights: new Float64Array(size) }).get(key)!;
    const values = quantity && prices.map((j) => quantity.values[i * size + j] / quantity.typical);
    const stake = values ? Math.max(...values) - Math.min(...values) + 1e-12 : 1;
    for (const { index, chance } of offersTo(solved.optimum.policy, i, size))
      if (prices.includes(index)) weights[index] += market.weight[i] * stake * chance;
  });
  const ties = [...found]
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([, { group, prices, weights }]) => ({ group, prices, lottery: lotteryOf(weights) }))
    .filter(({ prices, lottery }) => lottery.some(([place]) => place !== prices[0]));
  return { tolerance, ties };
}
