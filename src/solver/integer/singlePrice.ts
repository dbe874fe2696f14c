import { sum } from "d3-array";
import { allowedGroupProfits, groupProfits } from "../../model/groupProfits.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { createModel, type Highs, runInSlices } from "../highs.ts";
import type { Optimum } from "../optimum.ts";
import { type Problem, violations } from "../problem.ts";
import { ModelWriter, type Program } from "../program.ts";
import { nearestMiss } from "./onePriceEach.ts";

/** The optimum where each group has one price. */
export async function singlePrices(highs: Highs, problem: Problem, checkpoint: Checkpoint): Promise<Optimum> {
  const { market, basis } = problem;
  const constrained = violations(problem, basis).length > 0;
  const chosen = constrained
    ? await withinLimits(highs, problem, checkpoint)
    : basis.map(({ shares }) => shares.indexOf(1));
  if (!chosen) throw (await nearestMiss(highs, problem, checkpoint)).refusal;
  const policy = { choice: market.group.map((u) => chosen[u]), lotteries: [] };
  const profit = sum(groupProfits(market), (totals, u) => totals[chosen[u]]);
  return { policy, profit, gap: 0, constrained, rounds: [], tied: false };
}

/**
 * The integer program of one price for each group, over the 0/1 columns atLeast_uj = [p_u ≥ p_j]. Every row says
 * "this column implies that one". Such a matrix is totally unimodular, so the simplex method ends on whole numbers
 * with no branching, and no tolerance blurs which two prices are within a limit. Undefined if the guardrails leave
 * no prices that meet the limits.
 */
async function withinLimits(highs: Highs, problem: Problem, checkpoint: Checkpoint): Promise<number[] | undefined> {
  const { market, limits } = problem;
  const [{ prices }, profits] = [market, groupProfits(market)];
  const scale = 1e6 / sum(profits, (totals) => sum(totals, Math.abs) / totals.length);
  const model = createModel(highs);
  try {
    model.options.set("dual_feasibility_tolerance", 1e-9);
    const program = new ModelWriter();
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
      // Listed prices carry 12 digits, so steps that are meant to be equal can differ in the last of them.
      const reach = limit + 1e-10 * prices.at(-1)!;
      // Where either group has at least p_j, the other has at least the lowest listed price within reach of it.
      prices.forEach((price, j) => {
        const lowest = prices.findIndex((other) => price - other <= reach);
        if (lowest === 0) return;
        implies(program, atLeast[first][j], atLeast[second][lowest]);
        implies(program, atLeast[second][j], atLeast[first][lowest]);
      });
    }
    program.flush(model);
    const solution = await runInSlices(highs, model, () => checkpoint({ stage: "solving" }));
    return solution && atLeast.map((columns) => columns.findLastIndex((column) => solution.colValue[column] > 0.5));
  } finally {
    model.dispose();
  }
}

function implies(program: Program, cause: number, effect: number): void {
  program.row("", -Infinity, 0, [
    [cause, 1],
    [effect, -1],
  ]);
}
