import { sum } from "d3-array";
import type { Policy } from "../model/policy.ts";
import { quantityOf } from "../model/quantity.ts";
import type { Problem } from "./problem.ts";
import { contested, INDIFFERENT } from "./refine/cell.ts";
import { tablesOf } from "./refine/partition.ts";
import type { Refined } from "./refine/refine.ts";

/** Customers who could swap these prices among themselves, at no change in profit or in any limit. */
interface Alike {
  prices: number[];
  members: number[];
}

function alikeIn(problem: Problem, { order, cells, adjustments }: Refined): Alike[] {
  const { size, profit, sales, surplus } = tablesOf(problem);
  const tracked = problem.tracked.map((name) => quantityOf(problem.market, name));
  const [margin, worth] = [INDIFFERENT * problem.unconstrained.typicalProfit, new Float64Array(size)];
  const found = new Map<string, Alike>();
  for (const { cell, lottery } of cells.filter((own) => contested(own.cell, adjustments, margin))) {
    const { atom, bonus } = cell;
    const added = adjustments[atom!];
    for (const i of order.subarray(cell.start, cell.end)) {
      let top = -Infinity;
      for (let j = 0, at = i * size; j < size; j++, at++) {
        const quantities = (sales ? added.sales * sales[at] : 0) + (surplus ? added.surplus * surplus[at] : 0);
        top = Math.max(top, (worth[j] = profit[at] + bonus[j] + added.price[j] + quantities));
      }
      const prices: number[] = [];
      for (let j = 0; j < size; j++) if (top - worth[j] <= margin) prices.push(j);
      if (prices.length < 2 || lottery.some((chance, j) => chance > 0 && !prices.includes(j))) continue;
      const steps = tracked.map(({ values, typical }) =>
        prices.map((j) => Math.round((1e11 * (values[i * size + j] - values[i * size + prices[0]])) / typical)),
      );
      const key = [atom, problem.unconstrained.best[i], prices, ...steps].join(";");
      (found.get(key) ?? found.set(key, { prices, members: [] }).get(key)!).members.push(i);
    }
  }
  return [...found.values()].filter(({ members }) => members.length > 1);
}

/**
 * Gives interchangeable customers one lottery, so that who gets which price does not depend on the order of the rows.
 * `matters` says whether sharing those prices out otherwise would change the surplus.
 */
export function sharedOut(problem: Problem, refined: Refined, own: Policy): { policy: Policy; matters: boolean } {
  const { weight, prices: listed, demand, rows } = problem.market;
  const policy = { choice: Int32Array.from(own.choice), lotteries: [...own.lotteries] };
  let matters = false;
  for (const { prices, members } of alikeIn(problem, refined)) {
    const [total, lottery] = [sum(members, (i) => weight[i]), new Float64Array(listed.length)];
    for (const i of members) {
      const [choice, part] = [own.choice[i], weight[i] / total];
      if (choice < listed.length) lottery[choice] += part;
      else for (const j of prices) lottery[j] += part * own.lotteries[choice - listed.length][j];
    }
    const [first, ...others] = prices.filter((j) => lottery[j] > 0);
    if (others.length === 0) continue;
    const code = listed.length + policy.lotteries.push(lottery) - 1;
    for (const i of members) policy.choice[i] = code;
    const lost = (i: number, j: number): number =>
      demand.surplus(rows[i], listed[first]) - demand.surplus(rows[i], listed[j]);
    const slack = 1e-9 * problem.unconstrained.typicalProfit;
    matters ||= others.some((j) => members.some((i) => Math.abs(lost(i, j) - lost(members[0], j)) > slack));
  }
  return { policy, matters };
}
