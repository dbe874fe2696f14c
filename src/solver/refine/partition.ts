import { maxIndex, range, sum } from "d3-array";
import { allowedProfitOf, type Atoms } from "../../model/market.ts";
import { quantityOf } from "../../model/quantity.ts";
import type { Problem } from "../problem.ts";
import { type Adjustment, type ByQuantity, type Cell, type Members, type PriceRange, worthOf } from "./cell.ts";

/** Each customer's weight, and their profit and tracked quantities at each price. Profit is −∞ where it is forbidden. */
interface Tables extends ByQuantity {
  size: number;
  weight: Float64Array;
  profit: Float64Array;
}

export function tablesOf({ market, tracked }: Problem, ignoreProfit = false): Tables {
  const [sales, surplus] = (["sales", "surplus"] as const).map((name) =>
    tracked.includes(name) ? quantityOf(market, name).values : undefined,
  );
  const allowed = allowedProfitOf(market);
  const profit = ignoreProfit ? allowed.map((own) => (own > -Infinity ? 0 : own)) : allowed;
  return { size: market.prices.length, weight: market.weight, profit, sales, surplus };
}

/** How many margins are sorted to place the edges of the bands. */
const BAND_SAMPLE = 128;
const MOST_BANDS = 4;

/** Customers, ordered so that each cell is one run of them. The passes over customers all happen here. */
export class Partition {
  readonly #order: Int32Array;
  readonly #tables: Tables;
  // What the last scan saw at each position of `order`.
  readonly #wanted: Uint8Array;
  readonly #runnerUp: Uint8Array;
  readonly #margin: Float64Array;
  readonly #childOfKey: Int32Array;
  // Room to work in: small typed arrays cost more to allocate than to fill.
  readonly #child: Uint16Array;
  readonly #spare: Int32Array;
  readonly #added: Float64Array;

  constructor(tables: Tables, order: Int32Array) {
    this.#tables = tables;
    this.#order = order;
    this.#wanted = new Uint8Array(order.length);
    this.#runnerUp = new Uint8Array(order.length);
    this.#margin = new Float64Array(order.length);
    this.#childOfKey = new Int32Array(tables.size ** 2 * (MOST_BANDS + 1)).fill(-1);
    this.#child = new Uint16Array(order.length);
    this.#spare = new Int32Array(order.length);
    this.#added = new Float64Array(tables.size);
  }

  /** Finds the price that each member wants once their adjustment and bonus are added, and returns their total. */
  scan({ start, end, atom, bonus }: Members, adjustments: Adjustment[], within?: PriceRange): number {
    const { profit, weight, sales, surplus, size } = this.#tables;
    const [order, wanted, runnerUp, margins] = [this.#order, this.#wanted, this.#runnerUp, this.#margin];
    const { price, sales: perSale, surplus: perSurplus } = adjustments[atom!];
    const [{ from, to }, added] = [within ?? { from: 0, to: size }, this.#added];
    for (let j = from; j < to; j++) added[j] = price[j] + bonus[j];
    let value = 0;
    for (let at = start; at < end; at++) {
      const i = order[at];
      const offset = i * size;
      let top = -Infinity;
      let next = -Infinity;
      let best = from;
      let second = from;
      for (let j = from; j < to; j++) {
        let worth = profit[offset + j] + added[j];
        if (sales !== undefined) worth += perSale * sales[offset + j];
        if (surplus !== undefined) worth += perSurplus * surplus[offset + j];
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

  /** Whether any of the members is within `margin` of wanting another price. */
  isAnyTorn(members: Members, adjustments: Adjustment[], margin: number): boolean {
    this.scan(members, adjustments);
    return this.#margin.subarray(members.start, members.end).some((own) => own <= margin);
  }

  /**
   * Splits members, as just scanned, by the price that they want. Those nearest to wanting
   * another price go into cells of their own, by that price and by band: `bands` holds rising shares of
   * the members. The next round then finds fine cells where it needs them, and need not look at the rest.
   */
  split(members: Members, adjustments: Adjustment[], bands: readonly number[]): Cell[] {
    const [order, wanted, runnerUp, margins] = [this.#order, this.#wanted, this.#runnerUp, this.#margin];
    const [tables, childOfKey, { start, end }] = [this.#tables, this.#childOfKey, members];
    const edges = this.#bandEdges(members, bands);
    const [child, spare] = [this.#child, this.#spare];
    const add = tables.sales || tables.surplus ? addWithQuantities : addMember;
    const cells: Cell[] = [];
    const keys: number[] = [];
    for (let at = start; at < end; at++) {
      let band = edges.length;
      while (band > 0 && margins[at] < edges[band - 1]) band--;
      const core = band === edges.length;
      const key = (band * tables.size + wanted[at]) * tables.size + (core ? 0 : runnerUp[at]);
      if (childOfKey[key] < 0) {
        childOfKey[key] = keys.push(key) - 1;
        cells.push(emptyCell(tables, members, adjustments, wanted[at], core ? -1 : runnerUp[at]));
      }
      add(tables, cells[(child[at] = childOfKey[key])], order[at]);
    }
    for (const key of keys) childOfKey[key] = -1;
    // A counting sort by child. So far each cell's `end` has counted its members.
    let filled = start;
    const next = cells.map((cell) => {
      cell.loads[0].weight = cell.weight;
      cell.start = filled;
      cell.end = filled += cell.end;
      return cell.start;
    });
    for (let at = start; at < end; at++) spare[next[child[at]]++] = order[at];
    for (let at = start; at < end; at++) order[at] = spare[at];
    return cells;
  }

  #bandEdges({ start, end }: Members, bands: readonly number[]): number[] {
    if (bands.length === 0) return [];
    const count = Math.min(end - start, Math.max(BAND_SAMPLE, Math.ceil(16 / bands[0])));
    const sample = new Float64Array(count);
    for (let t = 0; t < count; t++) sample[t] = this.#margin[start + Math.floor((t * (end - start)) / count)];
    sample.sort();
    return bands.map((share) => sample[Math.floor(share * count)] ?? Infinity);
  }
}

function emptyCell(
  tables: Tables,
  members: Members,
  adjustments: Adjustment[],
  wanted: number,
  runnerUp: number,
): Cell {
  const { atom, bonus, held } = members;
  const zeros = (): Float64Array => new Float64Array(tables.size);
  const byQuantity = (): ByQuantity => ({ sales: tables.sales && zeros(), surplus: tables.surplus && zeros() });
  const agreement = { under: adjustments[atom!], lead: zeros().fill(Infinity), swing: byQuantity() };
  const loads = [{ atom: atom!, weight: 0, ...byQuantity() }];
  return { start: 0, end: 0, atom, bonus, held, weight: 0, profit: zeros(), loads, wanted, runnerUp, agreement };
}

function addMember({ profit, weight, size }: Tables, cell: Cell, i: number): void {
  const sums = cell.profit;
  const lead = cell.agreement!.lead;
  const customers = weight[i];
  const own = profit[i * size + cell.wanted];
  for (let j = 0; j < size; j++) {
    const earned = profit[i * size + j];
    sums[j] += customers * earned;
    if (own - earned < lead[j]) lead[j] = own - earned;
  }
  cell.weight += customers;
  cell.end++;
}

/** The same where some limit is on sales or surplus. The paper's case is quicker without these tests. */
function addWithQuantities({ profit, weight, sales, surplus, size }: Tables, cell: Cell, i: number): void {
  const { under, lead, swing } = cell.agreement!;
  const load = cell.loads[0];
  const wanted = i * size + cell.wanted;
  for (let j = 0, at = i * size; j < size; j++, at++) {
    cell.profit[j] += weight[i] * profit[at];
    let ahead = profit[wanted] - profit[at];
    if (sales) {
      load.sales![j] += weight[i] * sales[at];
      ahead += under.sales * widen(swing.sales!, j, sales[wanted] - sales[at]);
    }
    if (surplus) {
      load.surplus![j] += weight[i] * surplus[at];
      ahead += under.surplus * widen(swing.surplus!, j, surplus[wanted] - surplus[at]);
    }
    if (ahead < lead[j]) lead[j] = ahead;
  }
  cell.weight += weight[i];
  cell.end++;
}

/** Makes a swing cover a difference, and returns the difference. */
function widen(swing: Float64Array, j: number, difference: number): number {
  if (Math.abs(difference) > swing[j]) swing[j] = Math.abs(difference);
  return difference;
}

/** A segment of a rate table is a cell that never splits, with a load in each atom that it has customers of. */
export function segmentCell(tables: Tables, atoms: Atoms, members: Members, adjustments: Adjustment[]): Cell {
  const { size, weight, sales, surplus } = tables;
  const places = range(members.start, members.end);
  const totalOf = (table: Float64Array, own: number[]): Float64Array =>
    new Float64Array(size).map((_, j) => sum(own, (i) => weight[i] * table[i * size + j]));
  const loads = places.map((i) => ({
    atom: atoms.of[i],
    weight: weight[i],
    sales: sales && totalOf(sales, [i]),
    surplus: surplus && totalOf(surplus, [i]),
  }));
  const profit = totalOf(tables.profit, places);
  const cell = { ...members, weight: sum(places, (i) => weight[i]), profit, loads, wanted: 0, runnerUp: -1 };
  return { ...cell, wanted: maxIndex(worthOf(cell, adjustments, new Float64Array(size))) };
}
