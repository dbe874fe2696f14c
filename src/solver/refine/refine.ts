import { greatest, maxIndex, sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { commonLevels } from "../../model/guardrails.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Estimate } from "../estimate/estimate.ts";
import type { Highs } from "../highs.ts";
import type { Problem } from "../problem.ts";
import { type Adjustment, type Cell, contested, INDIFFERENT, worthOf } from "./cell.ts";
import { CellProgram } from "./cellProgram.ts";
import { Partition, segmentCell, tablesOf } from "./partition.ts";
import { type Population, thinned } from "./population.ts";

/** One round's profit, which a feasible policy earns, and a proven upper bound on the full program's. */
export interface Round {
  profit: number;
  bound: number;
}

/** What a round learns about a cell. */
interface Review {
  cell: Cell;
  lottery: Float64Array;
  profit: number;
  /** What the members would gain, adjustments included, if each took the price that they want. */
  regret: number;
  /** The price that every member now wants; undefined where they may differ. */
  wanted?: number;
}

/** Duals that choose the first cells, and the rising shares of customers whom they may misplace. */
interface Guess {
  adjustments: Adjustment[];
  bands: number[];
}

export interface Refined {
  order: Int32Array;
  cells: { cell: Cell; lottery: Float64Array }[];
  /** What the limits add to one customer's profit, by atom. */
  adjustments: Adjustment[];
  rounds: Round[];
  /** How far δ must rise, where that was the goal. */
  rise: number;
  /** False where no other policy can earn the same. Known only where it was asked for. */
  mayTie?: boolean;
}

export interface RefineOptions {
  /** The relative gap between profit and bound at which to stop. For the least rise in δ, the gap in δ itself. */
  gap: number;
  checkpoint: Checkpoint;
  /** The duals of nearly the same problem, if one was just solved. */
  known?: Adjustment[];
  /** A rough optimum, where the program is large enough to need one. */
  estimate?: Estimate;
  /** Seeks the least rise in δ that makes the limits possible, and ignores profit. */
  leastRise?: boolean;
  seekTies?: boolean;
}

/** From this many customers on, the first duals come from solving a sample. They only choose the first cells. */
const SAMPLE_FROM = 50_000;
/** A pass over customers costs more where it also adds up their sales or surplus, so a sample pays sooner. */
const TRACKED_SAMPLE_FROM = 10_000;
const SAMPLE_STEP = 61;
const SMALLEST_SAMPLE = 600;
const SAMPLE_GAP = 1e-6;
/** A sample of m from a group misplaces about 1/√m of it. The first bands are these multiples of that share. */
const SAMPLE_BANDS = [0.5, 2.5, 12];
/** The duals of nearly the same problem misplace only those who are all but indifferent. */
const KNOWN_BAND = [0.01];
/** A rough optimum, or the last round, misplaces more: a cell sets apart this share, the nearest to changing their minds. */
const NEAR_BAND = [0.3];
/**
 * A cell may have only the prices that all its members may. Where bounds differ by customer that can be just one,
 * so everyone is set apart by the price that they would take next, and each first cell can move.
 */
const EVERYONE = 1;
const SMALLEST_BANDED = 8;

/**
 * Solves the full program through a small one over cells. Given the duals, each customer wants the allowed price with the
 * highest profit + λ + μ · units + ν · surplus, and what all would gain by taking it bounds the distance to the
 * optimum. Cells whose members want different prices are split until that bound is within the gap. Returns
 * undefined if the first cells cannot meet the limits.
 */
export async function refine(
  highs: Highs,
  problem: Problem,
  population: Population,
  options: RefineOptions,
): Promise<Refined | undefined> {
  const { gap, checkpoint, estimate, leastRise = false } = options;
  const { market } = problem;
  const { order, floor } = population;
  const tables = tablesOf(problem, leastRise);
  const partition = new Partition(tables, order);
  const guess = leastRise ? undefined : await guessOf(highs, problem, population, options);
  const first = guess?.adjustments ?? unconstrainedAdjustments(problem);
  const hemmedIn = market.guardrails?.levels && (problem.tracked.length > 0 || commonLevels(market).length === 0);
  const bands = [...(guess?.bands ?? []), ...(hemmedIn ? [EVERYONE] : [])];
  let cells: Cell[] = [];
  for (const members of population.runs) {
    if (market.pooled) cells.push(segmentCell(tables, market.atoms, members, first));
    else {
      partition.scan(members, first);
      cells.push(...partition.split(members, first, bands));
      await checkpoint({ stage: "solving" });
    }
  }
  const program = new CellProgram(highs, problem, cells, { floor, leastRise }, estimate);
  try {
    offerFirstPrices(program, problem, cells, guess !== undefined);
    const rounds: Round[] = [];
    let reached: number | undefined;
    for (;;) {
      const adjustments = await program.solve(() => checkpoint({ stage: "solving", gap: reached }));
      if (!adjustments) return undefined;
      const reviews = review(program, partition, cells, adjustments);
      const profit = sum(reviews, (seen) => seen.profit);
      const regret = sum(reviews, (seen) => seen.regret);
      if (program.withinLimits) rounds.push({ profit, bound: profit + regret });
      const scale = leastRise ? sum(cells, (cell) => cell.weight) : Math.abs(profit);
      const done = program.withinLimits && (regret <= gap * scale || (leastRise && program.rise === 0));
      if (!done) {
        cells = reviews.flatMap((seen) =>
          seen.regret > (gap * scale) / reviews.length ? improve(program, partition, seen, adjustments) : [seen.cell],
        );
      }
      if (done || !program.changed) {
        const margin = INDIFFERENT * problem.unconstrained.typicalProfit;
        const tie = options.seekTies && mayTie(program, partition, reviews, adjustments, margin);
        return { order, cells: reviews, adjustments, rounds, rise: program.rise, mayTie: tie };
      }
      if (!leastRise && program.withinLimits) reached = regret / scale;
      await checkpoint({ stage: "solving", gap: reached });
    }
  } finally {
    program.dispose();
  }
}

/** With no rule, only the floor adjusts anyone's profit. */
export const unconstrainedAdjustments = ({ market, unconstrained }: Problem): Adjustment[] =>
  market.atoms.groups.map(() => ({
    price: new Float64Array(market.prices.length),
    sales: unconstrained.saleWorth,
    surplus: 0,
  }));

async function guessOf(
  highs: Highs,
  problem: Problem,
  population: Population,
  { checkpoint, known, estimate }: RefineOptions,
): Promise<Guess | undefined> {
  if (known) return { adjustments: known, bands: KNOWN_BAND };
  const customers = population.order.length;
  if (customers < (problem.tracked.length > 0 ? TRACKED_SAMPLE_FROM : SAMPLE_FROM) || problem.market.pooled)
    return estimate && { adjustments: estimate.adjustments, bands: NEAR_BAND };
  const sample = thinned(problem, population, Math.min(SAMPLE_STEP, customers / SMALLEST_SAMPLE));
  const quiet: Checkpoint = () => checkpoint({ stage: "solving" });
  const solved = await refine(highs, problem, sample, { gap: SAMPLE_GAP, estimate, checkpoint: quiet });
  const misplaced = 1 / Math.sqrt(sample.order.length / problem.market.atoms.groups.length);
  return solved && { adjustments: solved.adjustments, bands: SAMPLE_BANDS.map((width) => width * misplaced) };
}

/**
 * One price is open to everyone, which meets any limit on prices. A floor or a rule on outcomes needs each cell's
 * lowest and highest too, as do guardrails that leave no price in common. The rest are guesses, and more are added when wanted.
 */
function offerFirstPrices(program: CellProgram, problem: Problem, cells: Cell[], guessed: boolean): void {
  const { market, rule, limits, tracked } = problem;
  const size = market.prices.length;
  const common = maxIndex(market.prices, (_, j) => sum(cells, (cell) => cell.profit[j]));
  const needsEnds = tracked.length > 0 || cells.some(({ profit }) => profit[common] === -Infinity);
  // A rule on the whole mix moves customers across much of the list, and finding that out by rounds takes longer.
  const far = limits.some(({ limit }) => limit === 0) ? size : Math.max(10, Math.ceil(size / 4));
  const reach = traitsOf(rule).wholeMix && !guessed ? far : 2;
  for (const cell of cells) {
    const ends = needsEnds ? [cell.profit.findIndex(Number.isFinite), cell.profit.findLastIndex(Number.isFinite)] : [];
    for (const price of [common, cell.runnerUp, ...ends, ...(cell.held ?? [])]) program.offer(cell, price);
    for (let j = cell.wanted - reach; j <= cell.wanted + reach; j++) program.offer(cell, j);
  }
}

function review(program: CellProgram, partition: Partition, cells: Cell[], adjustments: Adjustment[]): Review[] {
  const size = cells[0].profit.length;
  // Thousands of small typed arrays cost more to allocate than to fill.
  const [worth, chances] = [new Float64Array(size), new Float64Array(cells.length * size)];
  return cells.map((cell, c) => {
    const lottery = program.lottery(cell, chances.subarray(c * size, (c + 1) * size));
    worthOf(cell, adjustments, worth);
    let [profit, held, best] = [0, 0, 0];
    for (let j = 0; j < size; j++) {
      if (worth[j] > worth[best]) best = j;
      if (lottery[j] === 0) continue;
      profit += lottery[j] * cell.profit[j];
      held += lottery[j] * worth[j];
    }
    const range = contested(cell, adjustments);
    const most = range ? partition.scan(cell, adjustments, range) : worth[best];
    return { cell, lottery, profit, regret: Math.max(0, most - held), wanted: range ? undefined : best };
  });
}

/**
 * The duals are fixed by making some customers indifferent between two prices, and those prices are in the basis. Any
 * other indifference is a coincidence in the data, which another optimum needs.
 */
function mayTie(
  program: CellProgram,
  partition: Partition,
  reviews: Review[],
  adjustments: Adjustment[],
  margin: number,
): boolean {
  const [isBasic, worth] = [program.basis(), new Float64Array(reviews[0].lottery.length)];
  return reviews.some(({ cell, lottery }) => {
    const [held, slack] = [maxIndex(lottery), margin * cell.weight];
    worthOf(cell, adjustments, worth);
    let torn = false;
    for (let j = 0; j < worth.length; j++) {
      if (j === held || worth[held] - worth[j] > slack) continue;
      if (!isBasic(cell, j) || Math.abs(cell.profit[held] - cell.profit[j]) <= slack) return true;
      torn = true;
    }
    return !torn && contested(cell, adjustments, margin) && partition.isAnyTorn(cell, adjustments, margin);
  });
}

/** Lets a cell's members have the prices that they want. Parts keep the cell's prices, so its policy stays feasible. */
function improve(program: CellProgram, partition: Partition, seen: Review, adjustments: Adjustment[]): Cell[] {
  const { cell, lottery, wanted } = seen;
  if (wanted !== undefined) {
    program.offer(cell, wanted);
    return [cell];
  }
  const parts = partition.split(cell, adjustments, cell.end - cell.start > SMALLEST_BANDED ? NEAR_BAND : []);
  if (parts.length === 1) {
    // The members agree after all. The cell keeps its place in the program, with what is now known of them.
    [{ wanted: cell.wanted, agreement: cell.agreement }] = parts;
    for (const price of [cell.wanted, parts[0].runnerUp]) program.offer(cell, price);
    return [cell];
  }
  const heir = greatest(parts, (part) => part.weight);
  for (const part of parts) {
    if (part === heir) program.replace(cell, part);
    else program.add(part);
    program.offer(part, part.wanted);
    program.offer(part, part.runnerUp);
    lottery.forEach((chance, j) => chance > 0 && program.offer(part, j));
  }
  return parts;
}
