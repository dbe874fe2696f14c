import { range, sum } from "d3-array";
import { limitedOutcome, traitsOf } from "../../model/distance.ts";
import { allowedProfitOf } from "../../model/guardrails.ts";
import { quantityOf } from "../../model/quantity.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import { MEASURE_ROWS } from "../fairnessRows.ts";
import type { Problem } from "../problem.ts";

/** A limit that is exceeded by less than this, in the rule's unit, is met. */
const ROUNDING = 1e-11;
/** The loss that a move may typically bring, as a share of a segment's profit, at the start and at the end. */
const [HOT, COLD] = [0.005, 0.001];
/** The share of moves that go to any price, and not to the next. */
const FAR = 0.3;
/** After a sweep, the penalty on each limit that is exceeded rises. If none is, all fall, but never to nothing. */
const [RISE, FALL, LEAST_PENALTY] = [1.05, 0.75, 1e-4];
const MOVES_PER_STEP = 50_000;

/** A table with one price for each segment, whose profit and excess over the limits follow each change of a price. */
class Table {
  readonly chosen: number[];
  /** Each segment's profit at each price, as a share of the typical total; −∞ where it is forbidden. */
  readonly profits: Float64Array[];
  profit: number;
  /** Σ penalty × excess, over the limits and the floor. */
  penalty = 0;
  /** Every distance is Σ_d |level_du − level_dv|. `#adds[segment][price]` is what that adds to each level. */
  readonly #adds: Float64Array[][];
  readonly #levels: Float64Array;
  /** For two prices, where the levels that differ between them start. Each level has an entry for every set. */
  readonly #differing: number[][][];
  readonly #sets: number;
  readonly #pairs: Int32Array;
  /** Each segment's sales at each price, as a share of the floor. */
  readonly #sales: Float64Array[];
  /** How far each pair is beyond its limit, and last, how far sales are below the floor. */
  #excess: Float64Array;
  readonly #penalties: Float64Array;
  // The levels and excesses after the move that is being tried.
  readonly #nextLevels: Float64Array;
  #nextExcess: Float64Array;

  constructor({ market, unconstrained, comparison, limits, unit, rule }: Problem, start: readonly number[]) {
    const { prices, weight, atoms, pooled } = market;
    const [size, sets, { floor }] = [prices.length, (this.#sets = comparison.sets.length), unconstrained];
    const outcome = limitedOutcome(rule);
    const values = outcome && quantityOf(market, outcome).values;
    const terms = MEASURE_ROWS[traitsOf(rule).measure].terms?.(prices);
    const levelsAt = prices.map((price, j) =>
      terms ? terms.weights.map((own, d) => ((terms.cumulative ? j <= d : j === d) ? own : 0)) : [price / unit],
    );
    const starts = range(0, levelsAt[0].length * sets, sets);
    this.#differing = levelsAt.map((from) => levelsAt.map((to) => starts.filter((_, d) => from[d] !== to[d])));
    this.profits = start.map(() => new Float64Array(size));
    this.#sales = start.map(() => new Float64Array(size));
    this.#adds = start.map(() => prices.map(() => new Float64Array(starts.length * sets)));
    const [profit, sales] = [allowedProfitOf(market), quantityOf(market, "sales").values];
    const scale = unconstrained.typicalProfit * sum(weight);
    const totals = comparison.sets.map((set) => sum(weight, (own, i) => (set.atoms.includes(atoms.of[i]) ? own : 0)));
    pooled!.segment.forEach((s, i) => {
      const within = range(sets).filter((u) => comparison.sets[u].atoms.includes(atoms.of[i]));
      for (let j = 0, at = i * size; j < size; j++, at++) {
        this.profits[s][j] += (weight[i] * profit[at]) / scale;
        if (floor > 0) this.#sales[s][j] += (weight[i] * sales[at]) / floor;
        for (const u of within)
          for (let d = 0; d < starts.length; d++)
            this.#adds[s][j][starts[d] + u] += (weight[i] / totals[u]) * (values ? values[at] / unit : levelsAt[j][d]);
      }
    });
    this.chosen = [...start];
    this.profit = sum(start, (j, s) => this.profits[s][j]);
    this.#pairs = Int32Array.from(limits.flatMap(({ first, second }) => [first, second]));
    const levels = (this.#levels = this.#adds[0][0].map((_, at) => sum(start, (j, s) => this.#adds[s][j][at])));
    this.#excess = Float64Array.of(
      ...limits.map(
        ({ first, second, limit }) =>
          sum(starts, (at) => Math.abs(levels[at + first] - levels[at + second])) - limit / unit,
      ),
      Number(floor > 0) - sum(start, (j, s) => this.#sales[s][j]),
    ).map((excess) => excess - ROUNDING);
    this.#penalties = this.#excess.map(() => 1);
    this.#nextLevels = levels.slice();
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
    const from = this.chosen[segment];
    const gain = this.profits[segment][to] - this.profits[segment][from];
    const most = this.penalty + gain + allowed;
    if (most < 0) return;
    const before = this.#adds[segment][from];
    const after = this.#adds[segment][to];
    const differing = this.#differing[from][to];
    const [levels, next, excess, pairs] = [this.#levels, this.#nextLevels, this.#nextExcess, this.#pairs];
    for (const start of differing)
      for (let at = start; at < start + this.#sets; at++) next[at] = levels[at] + after[at] - before[at];
    const last = excess.length - 1;
    excess[last] = this.#excess[last] - this.#sales[segment][to] + this.#sales[segment][from];
    let penalty = Math.max(0, excess[last]) * this.#penalties[last];
    for (let pair = 0; pair < last && penalty <= most; pair++) {
      let over = this.#excess[pair];
      for (let k = 0; k < differing.length; k++) {
        const u = differing[k] + pairs[2 * pair];
        const v = differing[k] + pairs[2 * pair + 1];
        over += Math.abs(next[u] - next[v]) - Math.abs(levels[u] - levels[v]);
      }
      if ((excess[pair] = over) > 0) penalty += over * this.#penalties[pair];
    }
    if (penalty > most) return;
    for (const start of differing) for (let at = start; at < start + this.#sets; at++) levels[at] = next[at];
    this.#nextExcess = this.#excess;
    this.#excess = excess;
    this.penalty = penalty;
    this.profit += gain;
    this.chosen[segment] = to;
  }
}

/**
 * Simulated annealing from a table that is in order, but need not meet the limits. Returns the most profitable table
 * seen that does meet them, if any. It is seeded, and it counts sweeps over the segments and never time.
 */
export async function annealed(
  problem: Problem,
  start: readonly number[],
  { sweeps, seed }: { sweeps: number; seed: number },
  checkpoint: Checkpoint,
): Promise<number[] | undefined> {
  const table = new Table(problem, start);
  const [{ chosen }, size, random] = [table, problem.market.prices.length, seeded(seed)];
  const orders = start.map((_, s) => problem.market.pooled!.order?.filter((pair) => pair.includes(s)) ?? []);
  const keepsOrder = (s: number, to: number): boolean =>
    orders[s].every(([lower, higher]) => (lower === s ? to <= chosen[higher] : chosen[lower] <= to));
  let [top, best]: [number, number[]?] = [-Infinity];
  function sweep(heat: number): void {
    for (let s = 0; s < chosen.length; s++) {
      const draw = random();
      const to = draw < FAR ? Math.floor((draw / FAR) * size) : chosen[s] + (draw < (1 + FAR) / 2 ? -1 : 1);
      if (to !== chosen[s] && to >= 0 && to < size && keepsOrder(s, to))
        table.tryPrice(s, to, -heat * Math.log(random()));
      if (table.penalty === 0 && table.profit > top + ROUNDING) [top, best] = [table.profit, [...chosen]];
    }
    table.reweigh();
  }
  for (let done = 0; done < sweeps; done++) {
    if (done % Math.ceil(MOVES_PER_STEP / chosen.length) === 0) await checkpoint({ stage: "solving" });
    sweep((HOT / chosen.length) * (COLD / HOT) ** (done / sweeps));
  }
  return best;
}
