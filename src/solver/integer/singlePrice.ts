import { sum } from "d3-array";
import { bestPrice } from "../../model/bestPrice.ts";
import { DECOY_SHARE, sharedLevels } from "../../model/guardrails.ts";
import { type Market, unitsAt } from "../../model/market.ts";
import { plural, quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { createModel, type Highs, runInSlices } from "../highs.ts";
import type { PairLimit } from "../pairLimit.ts";
import { ModelWriter, type Program } from "../program.ts";

const known = new WeakMap<Market, Float64Array[]>();

/** Each group's total profit when all of it is offered each price. */
export function groupProfits(market: Market): Float64Array[] {
  if (!known.has(market)) {
    const { prices, group, weight, profit } = market;
    const totals = market.groupNames.map(() => new Float64Array(prices.length));
    for (let i = 0, at = 0; i < group.length; i++) {
      const total = totals[group[i]];
      for (let j = 0; j < total.length; j++) total[j] += weight[i] * profit[at++];
    }
    known.set(market, totals);
  }
  return known.get(market)!;
}

const knownAllowed = new WeakMap<Market, Float64Array[]>();

/** The same, with −∞ at forbidden prices. A group is a segment here: its bounds are all its members', and its decoys its own. */
export function allowedGroupProfits(market: Market): Float64Array[] {
  const { guardrails, group, groupNames, weight, prices } = market;
  if (!guardrails) return groupProfits(market);
  if (knownAllowed.has(market)) return knownAllowed.get(market)!;
  const levels = guardrails.levels && sharedLevels(guardrails.levels, group, groupNames.length);
  const sold = groupNames.map(() => new Float64Array(prices.length));
  if (guardrails.noDecoys)
    for (let i = 0; i < group.length; i++)
      for (let j = 0; j < prices.length; j++) sold[group[i]][j] += weight[i] * unitsAt(market, i, j);
  const allowed = groupProfits(market).map((totals, u) => {
    if (levels && levels.from[u] >= levels.to[u]) {
      const customers = group.reduce((total, own) => total + Number(own === u), 0);
      throw refusal(
        "no-allowed-price",
        `No listed price is within the bounds of all ${plural(customers, "customer")} in the group ${quoted(groupNames[u])}, so it cannot have one price.`,
        "Choose another rule, or widen the bounds.",
        { facts: { customers, group: groupNames[u] } },
      );
    }
    const bounded = totals.map((total, j) =>
      !levels || (j >= levels.from[u] && j < levels.to[u]) ? total : -Infinity,
    );
    const fewest = DECOY_SHARE * sold[u][bestPrice(bounded, 0, prices.length)];
    return bounded.map((total, j) => (sold[u][j] < fewest ? -Infinity : total));
  });
  knownAllowed.set(market, allowed);
  return allowed;
}

export function bestSinglePrices(market: Market): number[] {
  return allowedGroupProfits(market).map((totals) => bestPrice(totals, 0, totals.length));
}

/**
 * The integer program of one price for each group, over the 0/1 columns atLeast_uj = [p_u ≥ p_j]. Every row says
 * "this column implies that one". Such a matrix is totally unimodular, so the simplex method ends on whole numbers
 * with no branching, and no tolerance blurs which two prices are within a limit. Undefined if the guardrails leave
 * no prices that meet the limits.
 */
export async function solveSinglePrices(
  highs: Highs,
  market: Market,
  limits: readonly PairLimit[],
  checkpoint: Checkpoint,
): Promise<number[] | undefined> {
  const profits = groupProfits(market);
  const scale = 1e6 / sum(profits, (totals) => sum(totals, Math.abs) / totals.length);
  const model = createModel(highs);
  try {
    model.options.set({ presolve: "off", dual_feasibility_tolerance: 1e-9 });
    const program = new ModelWriter(model);
    const atLeast = profits.map((totals) =>
      Array.from(totals, (total, j) =>
        program.column("", j === 0 ? 0 : (total - totals[j - 1]) * scale, j === 0 ? 1 : 0, 1),
      ),
    );
    for (const columns of atLeast)
      for (let j = 1; j < columns.length; j++) implies(program, columns[j], columns[j - 1]);
    allowedGroupProfits(market).forEach((totals, u) =>
      totals.forEach((total, j) => {
        if (total > -Infinity) return;
        // A group that reaches a forbidden price goes past it.
        if (j + 1 < totals.length) implies(program, atLeast[u][j], atLeast[u][j + 1]);
        else program.row("", 0, 0, [[atLeast[u][j], 1]]);
      }),
    );
    for (const { first, second, limit } of limits) {
      notFarBelow(program, atLeast[first], atLeast[second], market.prices, limit);
      notFarBelow(program, atLeast[second], atLeast[first], market.prices, limit);
    }
    program.flush();
    const solution = await runInSlices(highs, model, () => checkpoint({ stage: "solving" }));
    return solution && atLeast.map((columns) => columns.findLastIndex((column) => solution.colValue[column] > 0.5));
  } finally {
    model.dispose();
  }
}

/** p_u ≥ p_j implies p_v ≥ the lowest listed price within the limit of p_j. */
function notFarBelow(
  program: Program,
  leader: number[],
  follower: number[],
  prices: readonly number[],
  limit: number,
): void {
  // Listed prices carry 12 digits, so steps that are meant to be equal can differ in the last of them.
  const reach = limit + 1e-10 * prices.at(-1)!;
  prices.forEach((price, j) => {
    const lowest = prices.findIndex((other) => price - other <= reach);
    if (lowest > 0) implies(program, leader[j], follower[lowest]);
  });
}

function implies(program: Program, cause: number, effect: number): void {
  program.row("", -Infinity, 0, [
    [cause, 1],
    [effect, -1],
  ]);
}
