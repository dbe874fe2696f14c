import { cumsum, maxIndex, sum } from "d3-array";
import { isOutcomeRule, traitsOf } from "../../model/distance.ts";
import { rowsOf } from "../../model/market.ts";
import { totalByAtom } from "../../model/policy.ts";
import { quantityOf, segmentTotals } from "../../model/quantity.ts";
import { tidy } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { fullModel } from "../full/fullProgram.ts";
import { hasFeasiblePoint, type Highs, type Model, runInSlices } from "../highs.ts";
import { type Optimum, OutOfReach, PROMISED_INTEGER_GAP, relativeGap } from "../optimum.ts";
import type { Problem } from "../problem.ts";
import { ABSENT, type Program } from "../program.ts";
import { walker } from "./walk.ts";

/** The search stops by nodes and never by time, so that a scenario gives the same numbers on every machine. */
const MOST_NODES = 2000;
const FEWEST_NODES = 20;
/** A node's work grows with the program, so larger programs get fewer: this many, divided by their columns. */
const NODE_BUDGET = 500_000;
const OBJECTIVE_SIZE = 1e6;

/** With more columns times terms in the limits than this, branching takes long and hardly lowers the bound. */
const LARGEST_BRANCHED = 1e6;
/** Where the first walk and branching leave a gap, there are this many more walks. */
const LAST_WALKS = 10;

/** Once there is a table to beat, HiGHS's other ways to find one and to choose a branch cost more than they bring. */
const FROM_A_START = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_detect_symmetry: false,
  mip_pscost_minreliable: 2,
  mip_pool_soft_limit: 10,
};

/**
 * Its searches of a neighbourhood are the exception, unless the table is within this gap of the bound. Under a tight
 * limit a better table can differ in many prices at once, and a walk that changes one at a time does not reach it.
 */
const CLOSE_GAP = 0.005;

interface Search {
  scale: number;
  leastRise?: boolean;
  /** Each segment's price in a table that meets the limits. */
  start?: number[];
  /** Whether that table is close to the bound. */
  isClose?: boolean;
  /** By segment and then price, those that need not be tried. */
  hopeless?: boolean[];
}

/** The optimum with lotteries. */
interface Relaxed {
  /** The median of each segment's lottery. Medians keep the table's order. */
  chosen: number[];
  bound: number;
  /** By segment and then price, the least that choosing it takes off the bound. */
  losses: number[];
}

interface Found {
  /** Each segment's price. */
  chosen: number[];
  objective: number;
  bound: number;
}

/**
 * The integer program that gives each segment of a rate table exactly one price. A random walk from the rounded linear
 * program gives `onFirst` a table that meets the limits. Branching then improves it, and proves its gap.
 */
export async function onePriceEach(
  highs: Highs,
  problem: Problem,
  checkpoint: Checkpoint,
  onFirst?: (first: Optimum) => void,
): Promise<Optimum> {
  const { market, unconstrained, limits, rule } = problem;
  const scale = OBJECTIVE_SIZE / (unconstrained.typicalProfit * sum(market.weight));
  const relaxed = await relaxation(highs, problem, scale, checkpoint);
  let bound = Math.min(relaxed?.bound ?? Infinity, unconstrained.profit);
  const optimumOf = (chosen: number[]): Optimum => {
    const policy = { choice: market.pooled!.segment.map((s) => chosen[s]), lotteries: [] };
    const profit = sum(totalByAtom(market, policy, market.profit));
    const gap = relativeGap(bound, profit, unconstrained.profit);
    return { policy, profit, gap, constrained: true, rounds: [], tied: false };
  };
  let best = commonPrice(problem);
  const consider = (chosen?: number[]): void => {
    if (chosen && !(best && optimumOf(chosen).profit - optimumOf(best).profit <= 1e-6 / scale)) best = chosen;
  };
  const isOpen = (): boolean => !best || optimumOf(best).gap > PROMISED_INTEGER_GAP;

  if (relaxed) {
    const walk = walker(problem, relaxed.chosen, relaxed.losses, checkpoint);
    consider(await walk(0));
    if (best && isOpen()) onFirst?.(optimumOf(best));
    const terms = limits.length * (traitsOf(rule).wholeMix ? market.prices.length : 1);
    if (!best || (isOpen() && relaxed.losses.length * terms <= LARGEST_BRANCHED)) {
      // A price that loses more in the linear program than the table at hand does cannot be in a better table.
      const room = best ? relaxed.bound - optimumOf(best).profit + 1e-3 / scale : Infinity;
      const hopeless = relaxed.losses.map((loss) => loss > room);
      const isClose = best && optimumOf(best).gap <= CLOSE_GAP;
      const found = await search(highs, problem, { scale, start: best, isClose, hopeless }, checkpoint);
      consider(found?.chosen);
      bound = Math.min(bound, found?.bound ?? bound);
    }
    for (let seed = 1; seed <= LAST_WALKS && best && isOpen(); seed++) consider(await walk(seed));
  }
  if (best) return optimumOf(best);
  const nearest = await nearestMiss(highs, problem, checkpoint);
  const found = nearest.rise < 1e-10 && (await search(highs, problem, { scale, start: nearest.chosen }, checkpoint));
  if (!found) throw nearest.refusal;
  bound = Math.min(bound, found.bound);
  return optimumOf(found.chosen);
}

/** Undefined where even lotteries cannot meet the limits. */
async function relaxation(
  highs: Highs,
  problem: Problem,
  scale: number,
  checkpoint: Checkpoint,
): Promise<Relaxed | undefined> {
  const { model, choices } = fullModel(highs, { ...problem, noLottery: false }, scale, false, rounding);
  try {
    const solution = await runInSlices(highs, model, () => checkpoint({ stage: "solving" }));
    if (!solution) return undefined;
    const { colValue, colDual } = solution;
    return {
      // Just short of a half, so that rounding does not decide an even lottery.
      chosen: choices.map((own) => cumsum(own, (column) => colValue[column]).findIndex((chance) => chance > 0.4999)),
      bound: model.getObjectiveValue() / scale,
      losses: choices.flat().map((column) => -colDual[column] / scale),
    };
  } finally {
    model.dispose();
  }
}

/** The whole prices that need the least rise in δ, and the refusal that names it. */
export async function nearestMiss(
  highs: Highs,
  problem: Problem,
  checkpoint: Checkpoint,
): Promise<{ chosen: number[]; rise: number; refusal: OutOfReach }> {
  const nearest = await search(highs, problem, { scale: OBJECTIVE_SIZE, leastRise: true }, checkpoint);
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
  const [profits, sold] = [
    rowsOf(segmentTotals(market).profit, market.prices.length),
    quantityOf(market, "sales").totals,
  ];
  const earned = sold.map((units, j) => (units >= floor ? sum(profits, (own) => own[j]) : -Infinity));
  const best = maxIndex(earned);
  return isOutcomeRule(rule) || earned[best] === -Infinity ? undefined : profits.map(() => best);
}

/** In the program's scale, more than rounding can add to a row. */
const SLACK = 2e-9;

/**
 * Where a search ends hangs on the last digits, which the order of the rows and the unit of money would change, so they
 * are rounded. The prices' columns come first, and hopeless ones are left out: fixed at 0, they would slow every step.
 */
const rounding = (program: Program, hopeless?: Iterator<boolean>): Program => ({
  column: (name, cost, lower, upper) =>
    hopeless?.next().value ? ABSENT : program.column(name, tidy(cost, 10), lower, upper),
  row(name, lower, upper, entries) {
    const slack = lower < upper && upper !== 0 ? SLACK : 0;
    return program.row(
      name,
      tidy(lower) - slack,
      tidy(upper) + slack,
      entries.map(([column, value]) => [column, tidy(value)]),
    );
  },
});

async function search(
  highs: Highs,
  problem: Problem,
  { scale, leastRise, start, isClose, hopeless }: Search,
  checkpoint: Checkpoint,
): Promise<Found | undefined> {
  await checkpoint({ stage: "solving" });
  const { model, choices } = fullModel(highs, problem, scale, leastRise, (own) => rounding(own, hopeless?.values()));
  try {
    const columns = choices.flat();
    model.options.set({
      mip_rel_gap: PROMISED_INTEGER_GAP,
      mip_abs_gap: 0,
      mip_feasibility_tolerance: 1e-9,
      mip_max_nodes: Math.max(FEWEST_NODES, Math.min(MOST_NODES, Math.floor(NODE_BUDGET / columns.length))),
    });
    if (start) {
      const [indices, taken] = [columns.filter((column) => column !== ABSENT), start.map((j, s) => choices[s][j])];
      model.options.set({ ...FROM_A_START, mip_heuristic_run_rins: !isClose, mip_heuristic_run_rens: !isClose });
      model.setSolution({ indices, values: indices.map((column) => Number(taken.includes(column))) });
    }
    await runWatched(highs, model, checkpoint);
    if (!hasFeasiblePoint(highs, model)) return undefined;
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
