import { range, sum } from "d3-array";
import { limitedOutcome } from "../../model/distance.ts";
import { rowsOf } from "../../model/market.ts";
import { quantityOf, segmentTotals } from "../../model/quantity.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import { termsOf } from "../fairnessRows.ts";
import type { Problem } from "../problem.ts";

/** A limit that is exceeded by less than this, in the rule's unit, is met. */
const ROUNDING = 1e-11;
/** The loss that a move may typically bring, as a share of a segment's profit. */
const HEAT = 0.01;
/** A price that loses this share of a segment's profit in the linear program is tried 1/e as often as one that loses nothing. */
const FOCUS = 0.0025;
/** The list of moves to draw from has this many entries for each price, and at least one. */
const COPIES = 10;
/** After a sweep, the penalty on each limit that is exceeded rises. If none is, all fall, but never to nothing. */
const [RISE, FALL, LEAST_PENALTY] = [1.02, 0.9, 1e-4];
/** The sweeps over the segments in one walk, for one pair. */
const SWEEPS = 3000;
const MOST_MOVES = 750_000;
const MOVES_PER_STEP = 50_000;

/** What each segment's price adds to the profit and the limits. Every distance is Σ_d |level_du − level_dv|. */
interface Effects {
  /** By segment and price: profit as a share of the typical total, or −∞, and sales as a share of the floor. */
  profits: Float64Array[];
  sales: Float64Array[];
  /** Segment s at price j adds `parts[s][j][u]` × `levelsAt[j][d]` to level d of set u. */
  parts: Float64Array[][];
  levelsAt: Float64Array[];
  /** For two prices, the levels that can differ between them. */
  differing: number[][][];
}

function effectsOf(problem: Problem, scale: number): Effects {
  const { market, unconstrained, comparison, unit, rule } = problem;
  const [{ prices, weight, atoms, pooled }, size] = [market, market.prices.length];
  const [outcome, terms, totals] = [limitedOutcome(rule), termsOf(problem), segmentTotals(market)];
  const values = outcome && quantityOf(market, outcome).values;
  const parts = range(pooled!.segments).map(() => prices.map(() => new Float64Array(comparison.sets.length)));
  comparison.sets.forEach((set, u) => {
    const members = range(weight.length).filter((i) => set.atoms.includes(atoms.of[i]));
    const total = sum(members, (i) => weight[i]);
    for (const i of members)
      for (let j = 0; j < size; j++)
        parts[pooled!.segment[i]][j][u] += (weight[i] / total) * (values ? values[i * size + j] / unit : 1);
  });
  const levelsAt = prices.map(
    (price, j) =>
      terms?.weights.map((own, d) => ((terms.cumulative ? j <= d : j === d) ? own : 0)) ??
      Float64Array.of(outcome ? 1 : price / unit),
  );
  const asShares = (table: Float64Array, of: number): Float64Array[] =>
    rowsOf(
      table.map((own) => own / of),
      size,
    );
  return {
    profits: asShares(totals.profit, scale),
    sales: asShares(totals.sales, unconstrained.floor || Infinity),
    parts,
    levelsAt,
    differing: levelsAt.map((from) =>
      levelsAt.map((to) => range(to.length).filter((d) => !terms || from[d] !== to[d])),
    ),
  };
}

/** A table with one price for each segment, whose profit and excess over the limits follow each change of a price. */
class Table {
  readonly chosen: number[];
  profit: number;
  /** Σ penalty × excess, over the limits and the floor. */
  penalty = 0;
  readonly #effects: Effects;
  readonly #limits: Problem["limits"];
  /** By level and then set. */
  readonly #levels: Float64Array[];
  /** How far each pair is beyond its limit, and last, how far sales are below the floor. */
  readonly #excess: Float64Array;
  readonly #penalties: Float64Array;
  // The levels and excesses after the move that is being tried.
  readonly #nextLevels: Float64Array[];
  readonly #nextExcess: Float64Array;

  constructor({ limits, unit, unconstrained }: Problem, effects: Effects, start: number[]) {
    const { profits, sales, parts, levelsAt } = (this.#effects = effects);
    this.#limits = limits;
    this.chosen = [...start];
    this.profit = sum(start, (j, s) => profits[s][j]);
    const levels = (this.#levels = Array.from(levelsAt[0], (_, d) =>
      parts[0][0].map((_, u) => sum(start, (j, s) => parts[s][j][u] * levelsAt[j][d])),
    ));
    this.#excess = Float64Array.of(
      ...limits.map(
        ({ first, second, limit }) => sum(levels, (own) => Math.abs(own[first] - own[second])) - limit / unit,
      ),
      Number(unconstrained.floor > 0) - sum(start, (j, s) => sales[s][j]),
    ).map((excess) => excess - ROUNDING);
    this.#penalties = this.#excess.map(() => 1);
    this.#nextLevels = levels.map((own) => own.slice());
    this.#nextExcess = this.#excess.slice();
    this.reweigh();
  }

  /** Keeps the table near the edge of what is allowed, where the best tables lie. */
  reweigh(): void {
    const [penalties, excess, met] = [this.#penalties, this.#excess, this.penalty === 0];
    this.penalty = 0;
    for (let k = 0; k < excess.length; k++) {
      if (excess[k] > 0) this.penalty += excess[k] * (penalties[k] = Math.min(1 / LEAST_PENALTY, RISE * penalties[k]));
      else if (met) penalties[k] = Math.max(LEAST_PENALTY, FALL * penalties[k]);
    }
  }

  /** Gives a segment another price, unless that loses more than `allowed` in profit and penalty. */
  tryPrice(segment: number, to: number, allowed: number): void {
    const { profits, sales, parts, levelsAt } = this.#effects;
    const from = this.chosen[segment];
    const gain = profits[segment][to] - profits[segment][from];
    const most = this.penalty + gain + allowed;
    if (most < 0) return;
    const [levels, next, excess, limits] = [this.#levels, this.#nextLevels, this.#nextExcess, this.#limits];
    const [before, after, differing] = [parts[segment][from], parts[segment][to], this.#effects.differing[from][to]];
    for (const d of differing)
      for (let u = 0; u < after.length; u++)
        next[d][u] = levels[d][u] + after[u] * levelsAt[to][d] - before[u] * levelsAt[from][d];
    const last = limits.length;
    excess[last] = this.#excess[last] - sales[segment][to] + sales[segment][from];
    let penalty = Math.max(0, excess[last]) * this.#penalties[last];
    for (let pair = 0; pair < last && penalty <= most; pair++) {
      const { first: u, second: v } = limits[pair];
      let over = this.#excess[pair];
      for (const d of differing) over += Math.abs(next[d][u] - next[d][v]) - Math.abs(levels[d][u] - levels[d][v]);
      if ((excess[pair] = over) > 0) penalty += over * this.#penalties[pair];
    }
    if (penalty > most) return;
    for (const d of differing) levels[d].set(next[d]);
    this.#excess.set(excess);
    this.penalty = penalty;
    this.profit += gain;
    this.chosen[segment] = to;
  }
}

/**
 * Returns a seeded random walk from a table that is in order, but need not meet the limits. It mostly tries the prices
 * whose `losses` in the linear program, by segment and then price, are small. It gives the most profitable table seen
 * that does meet the limits, if any, and it counts moves and never time.
 */
export function walker(
  problem: Problem,
  start: number[],
  losses: number[],
  checkpoint: Checkpoint,
): (seed: number) => Promise<number[] | undefined> {
  const { market, unconstrained, limits } = problem;
  const [size, segments] = [market.prices.length, start.length];
  const scale = unconstrained.typicalProfit * sum(market.weight);
  const effects = effectsOf(problem, scale);
  const allowed = range(losses.length).filter((at) => effects.profits[Math.floor(at / size)][at % size] > -Infinity);
  const odds = (at: number): number => Math.exp((-losses[at] * segments) / (FOCUS * scale));
  const copies = (COPIES * allowed.length) / sum(allowed, odds);
  const moves = allowed.flatMap((at) => new Array<number>(1 + Math.floor(copies * odds(at))).fill(at));
  const orders = start.map((_, s) => market.pooled!.order?.filter((pair) => pair.includes(s)) ?? []);
  const sweeps = Math.min(SWEEPS * Math.sqrt(limits.length), MOST_MOVES / segments);
  return async (seed) => {
    const table = new Table(problem, effects, start);
    const [{ chosen }, random] = [table, seeded(seed)];
    const keepsOrder = (s: number, to: number): boolean =>
      orders[s].every(([lower, higher]) => (lower === s ? to <= chosen[higher] : chosen[lower] <= to));
    let [top, best]: [number, number[]?] = [-Infinity];
    function sweep(): void {
      for (let tried = 0; tried < segments; tried++) {
        const at = moves[Math.floor(random() * moves.length)];
        const s = Math.floor(at / size);
        const to = at % size;
        if (to !== chosen[s] && keepsOrder(s, to)) table.tryPrice(s, to, (-HEAT / segments) * Math.log(random()));
        if (table.penalty === 0 && table.profit > top + ROUNDING) [top, best] = [table.profit, [...chosen]];
      }
      table.reweigh();
    }
    for (let done = 0; done < sweeps; done++) {
      if (done % Math.ceil(MOVES_PER_STEP / segments) === 0) await checkpoint({ stage: "solving" });
      sweep();
    }
    return best;
  };
}
