import { greatest, maxIndex, range, sum } from "d3-array";
import { isOutcomeRule } from "../../model/distance.ts";
import { isAllowed } from "../../model/guardrails.ts";
import { totalByAtom } from "../../model/policy.ts";
import { quantityOf } from "../../model/quantity.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { fullModel } from "../full/fullProgram.ts";
import type { Highs, Model } from "../highs.ts";
import { type Optimum, PROMISED_INTEGER_GAP, relativeGap } from "../optimum.ts";
import { OutOfReach } from "../outOfReach.ts";
import type { Problem } from "../problem.ts";
import { groupProfits } from "./singlePrice.ts";

/** The search stops by nodes and never by time, so that a scenario gives the same numbers on every machine. */
const MOST_NODES = 2000;
const FEWEST_NODES = 20;
/** A node's work grows with the program, so larger programs get fewer: this many, divided by their columns. */
const NODE_BUDGET = 500_000;
const OBJECTIVE_SIZE = 1e6;

interface Found {
  /** Each segment's price. */
  chosen: number[];
  objective: number;
  bound: number;
}

/** The integer program that gives each segment of a rate table exactly one price. */
export async function onePriceEach(highs: Highs, problem: Problem, checkpoint: Checkpoint): Promise<Optimum> {
  const { market, unconstrained } = problem;
  const scale = OBJECTIVE_SIZE / (unconstrained.typicalProfit * sum(market.weight));
  let found = await search(highs, problem, scale, false, commonPrice(problem), checkpoint);
  if (!found) {
    const nearest = await nearestMiss(highs, problem, checkpoint);
    found = nearest.rise < 1e-10 ? await search(highs, problem, scale, false, nearest.chosen, checkpoint) : undefined;
    if (!found) throw nearest.refusal;
  }
  const { chosen, bound } = found;
  const policy = { choice: market.pooled!.segment.map((s) => chosen[s]), lotteries: [] };
  const profit = sum(totalByAtom(market, policy, market.profit));
  const gap = relativeGap(Math.min(bound, unconstrained.profit), profit, unconstrained.profit);
  return { policy, profit, gap, constrained: true, rounds: [], tied: false };
}

/** The whole prices that need the least rise in δ, and the refusal that names it. */
export async function nearestMiss(
  highs: Highs,
  problem: Problem,
  checkpoint: Checkpoint,
): Promise<{ chosen: number[]; rise: number; refusal: OutOfReach }> {
  const nearest = await search(highs, problem, OBJECTIVE_SIZE, true, undefined, checkpoint);
  if (!nearest) {
    const ordered = problem.market.pooled?.order;
    throw refusal(
      "out-of-reach",
      `No table with one price for each segment${ordered ? ", in the order asked for," : ""} was found that meets the rule at any δ.`,
      ordered
        ? "Drop the order, loosen any bounds or sales floor, or use an absolute limit."
        : "Allow lotteries, or use an absolute limit.",
    );
  }
  const rise = Math.max(0, -nearest.objective);
  const proven = nearest.bound - nearest.objective <= 1e-3 * rise;
  return { chosen: nearest.chosen, rise, refusal: new OutOfReach(problem, rise, proven) };
}

/** One price for every segment meets any order and any limit on prices, so the search has a policy from its start. */
function commonPrice({ market, unconstrained: { floor }, rule }: Problem): number[] | undefined {
  if (isOutcomeRule(rule)) return undefined;
  const enough = range(market.prices.length).filter(
    (j) => quantityOf(market, "sales").totals[j] >= floor && market.rows.every((_, i) => isAllowed(market, i, j)),
  );
  const best = greatest(enough, (j) => sum(groupProfits(market), (totals) => totals[j]));
  return best === undefined ? undefined : new Array<number>(market.pooled!.segments).fill(best);
}

async function search(
  highs: Highs,
  problem: Problem,
  scale: number,
  leastRise: boolean,
  start: number[] | undefined,
  checkpoint: Checkpoint,
): Promise<Found | undefined> {
  await checkpoint({ stage: "solving" });
  const { model, choices } = fullModel(highs, problem, scale, leastRise);
  try {
    const columns = choices.flat();
    model.options.set({
      mip_rel_gap: PROMISED_INTEGER_GAP,
      mip_abs_gap: 0,
      mip_feasibility_tolerance: 1e-9,
      mip_max_nodes: Math.max(FEWEST_NODES, Math.min(MOST_NODES, Math.floor(NODE_BUDGET / columns.length))),
    });
    if (start)
      model.setSolution({
        indices: columns,
        values: choices.flatMap((own, s) => own.map((_, j) => Number(j === start[s]))),
      });
    await runWatched(highs, model, checkpoint);
    if (model.info.get("primal_solution_status") !== highs.constants.solutionStatus.feasible) return undefined;
    const { colValue } = model.getSolution();
    return {
      chosen: choices.map((own) => maxIndex(own, (column) => colValue[column])),
      objective: model.getObjectiveValue() / scale,
      bound: Number(model.info.get("mip_dual_bound")) / scale,
    };
  } finally {
    model.dispose();
  }
}

/**
 * A search cannot be paused, so the checkpoint is called from inside it. One that throws stops the search. One that
 * wants to wait is awaited afterwards, and whoever runs this in a worker cancels by ending the worker.
 */
async function runWatched(highs: Highs, model: Model, checkpoint: Checkpoint): Promise<void> {
  let waiting: Promise<void> | undefined;
  model.run({
    [highs.constants.callbackType.mipInterrupt](event) {
      if (waiting) return;
      const gap = event.data.mip_gap;
      try {
        waiting = checkpoint({ stage: "solving", gap: Number.isFinite(gap) ? gap : undefined }) ?? undefined;
      } catch (error) {
        waiting = Promise.reject(error);
        event.interrupt();
      }
    },
  });
  await waiting;
}
