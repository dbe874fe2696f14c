import type { Market } from "../model/market.ts";

/** Customers of one group whose profits all carry the same bonus at each price. */
export interface Stratum {
  group: number;
  bonus: Float64Array;
}

/** Customers who are given the same lottery over prices: `order[start]` to `order[end - 1]` of their partition. */
export interface Cell {
  stratum: Stratum;
  start: number;
  end: number;
  weight: number;
  /** The members' total profit at each price. */
  profit: Float64Array;
  /** The price that every member wanted when the cell was made. */
  wanted: number;
  /** For each price, the least by which any member's profit at `wanted` exceeds their profit there. */
  lead: Float64Array;
  /** The price that the members would take next; -1 where they differ. */
  runnerUp: number;
}

export type Members = Pick<Cell, "stratum" | "start" | "end">;

/** How many margins are sorted to place the edges of the bands. */
const BAND_SAMPLE = 128;
const MOST_BANDS = 3;

/** Customers, ordered so that each cell is one run of them. The passes over customers all happen here. */
export class Partition {
  readonly order: Int32Array;
  readonly #market: Pick<Market, "prices" | "weight" | "profit">;
  // What the last scan saw at each position of `order`.
  readonly #wanted: Uint8Array;
  readonly #runnerUp: Uint8Array;
  readonly #margin: Float64Array;
  readonly #child: Uint16Array;
  readonly #spare: Int32Array;
  readonly #childOfKey: Int32Array;

  constructor(market: Pick<Market, "prices" | "weight" | "profit">, order: Int32Array) {
    this.#market = market;
    this.order = order;
    this.#wanted = new Uint8Array(order.length);
    this.#runnerUp = new Uint8Array(order.length);
    this.#margin = new Float64Array(order.length);
    this.#child = new Uint16Array(order.length);
    this.#spare = new Int32Array(order.length);
    this.#childOfKey = new Int32Array(market.prices.length ** 2 * (MOST_BANDS + 1)).fill(-1);
  }

  /** Finds the price that each member wants once `adjustment` is added to profit, and returns their total. */
  scan({ start, end }: Members, adjustment: Float64Array): number {
    const { profit, weight } = this.#market;
    const [order, wanted, runnerUp, margins] = [this.order, this.#wanted, this.#runnerUp, this.#margin];
    const size = adjustment.length;
    let value = 0;
    for (let at = start; at < end; at++) {
      const i = order[at];
      const offset = i * size;
      let top = profit[offset] + adjustment[0];
      let next = -Infinity;
      let best = 0;
      let second = 0;
      for (let j = 1; j < size; j++) {
        const worth = profit[offset + j] + adjustment[j];
        if (worth > top) {
          next = top;
          second = best;
          top = worth;
          best = j;
        } else if (worth > next) {
          next = worth;
          second = j;
        }
      }
      wanted[at] = best;
      runnerUp[at] = second;
      margins[at] = top - next;
      value += weight[i] * top;
    }
    return value;
  }

  /**
   * Splits members, as just scanned, by the price that they want. Those nearest to wanting
   * another price go into cells of their own, by that price and by band: `bands` holds rising shares of
   * the members. The next round then finds fine cells where it needs them, and need not look at the rest.
   */
  split({ stratum, start, end }: Members, bands: readonly number[]): Cell[] {
    const { profit, weight } = this.#market;
    const [order, wanted, runnerUp, margins] = [this.order, this.#wanted, this.#runnerUp, this.#margin];
    const [child, childOfKey] = [this.#child, this.#childOfKey];
    const size = stratum.bonus.length;
    const edges = this.#bandEdges(start, end, bands);
    const cells: Cell[] = [];
    const keys: number[] = [];
    for (let at = start; at < end; at++) {
      const margin = margins[at];
      let band = edges.length;
      while (band > 0 && margin < edges[band - 1]) band--;
      const core = band === edges.length;
      const key = (band * size + wanted[at]) * size + (core ? 0 : runnerUp[at]);
      if (childOfKey[key] < 0) {
        childOfKey[key] = cells.length;
        keys.push(key);
        const sums = new Float64Array(size);
        const lead = new Float64Array(size).fill(Infinity);
        const next = core ? -1 : runnerUp[at];
        cells.push({ stratum, start, end: 0, weight: 0, profit: sums, wanted: wanted[at], lead, runnerUp: next });
      }
      const cell = cells[(child[at] = childOfKey[key])];
      const i = order[at];
      const customers = weight[i];
      const { profit: sums, lead } = cell;
      const offset = i * size;
      const own = profit[offset + cell.wanted];
      for (let j = 0; j < size; j++) {
        const earned = profit[offset + j];
        sums[j] += customers * earned;
        if (own - earned < lead[j]) lead[j] = own - earned;
      }
      cell.weight += customers;
      cell.end++;
    }
    for (const key of keys) childOfKey[key] = -1;
    this.#gather(cells, start, end);
    return cells;
  }

  #bandEdges(start: number, end: number, bands: readonly number[]): Float64Array {
    if (bands.length === 0) return new Float64Array(0);
    const sample = new Float64Array(Math.min(end - start, Math.max(BAND_SAMPLE, Math.ceil(16 / bands[0]))));
    for (let t = 0; t < sample.length; t++)
      sample[t] = this.#margin[start + Math.floor((t * (end - start)) / sample.length)];
    sample.sort();
    return Float64Array.from(bands, (share) => sample[Math.floor(share * sample.length)]);
  }

  /** A counting sort by child. On entry each cell's `end` holds its number of members. */
  #gather(cells: Cell[], start: number, end: number): void {
    const [order, spare, child] = [this.order, this.#spare, this.#child];
    const next = new Int32Array(cells.length);
    let filled = start;
    cells.forEach((cell, c) => {
      cell.start = next[c] = filled;
      cell.end = filled += cell.end;
    });
    for (let at = start; at < end; at++) spare[next[child[at]]++] = order[at];
    order.set(spare.subarray(start, end), start);
  }
}

/** Whether every member still wants the cell's price under `adjustment`, judged without looking at any of them. */
export function stillAgrees({ wanted, lead }: Cell, adjustment: Float64Array): boolean {
  for (let j = 0; j < lead.length; j++) if (adjustment[j] - adjustment[wanted] > lead[j]) return false;
  return true;
}
