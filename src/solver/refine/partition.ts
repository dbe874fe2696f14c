import type { OutcomeRule } from "../../model/distance.ts";
import { allowedProfitOf } from "../../model/guardrails.ts";
import { quantityOf } from "../../model/quantity.ts";
import type { Problem } from "../problem.ts";
import type { Adjustment, Cell, Members, PriceRange, Swing } from "./cell.ts";

/** Each customer's weight, and their profit and tracked quantities at each price. Profit is −∞ where it is forbidden. */
export interface Tables extends Partial<Record<OutcomeRule, Float64Array>> {
  priceCount: number;
  weight: Float64Array;
  profit: Float64Array;
}

export function tablesOf({ market, tracked }: Problem, ignoreProfit = false): Tables {
  const [sales, surplus] = (["sales", "surplus"] as const).map((name) =>
    tracked.includes(name) ? quantityOf(market, name).values : undefined,
  );
  const allowed = allowedProfitOf(market);
  const profit = ignoreProfit ? new Float64Array(allowed.length) : allowed;
  if (ignoreProfit && market.guardrails)
    for (let at = 0; at < allowed.length; at++) if (allowed[at] === -Infinity) profit[at] = -Infinity;
  return { priceCount: market.prices.length, weight: market.weight, profit, sales, surplus };
}

/** How many margins are sorted to place the edges of the bands. */
const BAND_SAMPLE = 128;
const MOST_BANDS = 4;

/** Customers, ordered so that each cell is one run of them. The passes over customers all happen here. */
export class Partition {
  readonly order: Int32Array;
  readonly #tables: Tables;
  // What the last scan saw at each position of `order`.
  readonly #wanted: Uint8Array;
  readonly #runnerUp: Uint8Array;
  readonly #margin: Float64Array;
  readonly #added: Float64Array;
  readonly #child: Uint16Array;
  readonly #spare: Int32Array;
  readonly #childOfKey: Int32Array;

  constructor(tables: Tables, order: Int32Array) {
    this.#tables = tables;
    this.order = order;
    this.#wanted = new Uint8Array(order.length);
    this.#runnerUp = new Uint8Array(order.length);
    this.#margin = new Float64Array(order.length);
    this.#added = new Float64Array(tables.priceCount);
    this.#child = new Uint16Array(order.length);
    this.#spare = new Int32Array(order.length);
    this.#childOfKey = new Int32Array(tables.priceCount ** 2 * (MOST_BANDS + 1)).fill(-1);
  }

  /** Finds the price that each member wants once `adjustment` and their bonus are added, and returns their total. */
  scan({ start, end, stratum }: Members, adjustment: Adjustment, range?: PriceRange): number {
    const { profit, weight, sales, surplus, priceCount: size } = this.#tables;
    const [order, wanted, runnerUp, margins] = [this.order, this.#wanted, this.#runnerUp, this.#margin];
    const { from, to } = range ?? { from: 0, to: size };
    const added = this.#added;
    for (let j = from; j < to; j++) added[j] = adjustment.price[j] + stratum.bonus[j];
    const { sales: perSale, surplus: perSurplus } = adjustment;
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

  /** Whether any of the members, as just scanned, is within `margin` of wanting another price. */
  isAnyTorn({ start, end }: Members, margin: number): boolean {
    return this.#margin.subarray(start, end).some((own) => own <= margin);
  }

  /**
   * Splits members, as just scanned, by the price that they want. Those nearest to wanting
   * another price go into cells of their own, by that price and by band: `bands` holds rising shares of
   * the members. The next round then finds fine cells where it needs them, and need not look at the rest.
   */
  split({ stratum, start, end, held }: Members, adjustment: Adjustment, bands: readonly number[]): Cell[] {
    const [order, wanted, runnerUp, margins] = [this.order, this.#wanted, this.#runnerUp, this.#margin];
    const [child, childOfKey] = [this.#child, this.#childOfKey];
    const tables = this.#tables;
    const size = tables.priceCount;
    const add = tables.sales || tables.surplus ? addWithQuantities : addMember;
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
        const members = { stratum, start, end: 0, held };
        cells.push(emptyCell(tables, members, adjustment, wanted[at], core ? -1 : runnerUp[at]));
      }
      const cell = cells[(child[at] = childOfKey[key])];
      add(tables, cell, order[at]);
      cell.end++;
    }
    for (const key of keys) childOfKey[key] = -1;
    for (const cell of cells) cell.loads[0].weight = cell.weight;
    this.#gather(cells, start, end);
    return cells;
  }

  #bandEdges(start: number, end: number, bands: readonly number[]): Float64Array {
    if (bands.length === 0) return new Float64Array(0);
    const sample = new Float64Array(Math.min(end - start, Math.max(BAND_SAMPLE, Math.ceil(16 / bands[0]))));
    for (let t = 0; t < sample.length; t++)
      sample[t] = this.#margin[start + Math.floor((t * (end - start)) / sample.length)];
    sample.sort();
    return Float64Array.from(bands, (share) => sample[Math.floor(share * sample.length)] ?? Infinity);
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

function emptyCell(
  tables: Tables,
  { stratum, start, end, held }: Members,
  under: Adjustment,
  wanted: number,
  runnerUp: number,
): Cell {
  const zeros = (): Float64Array => new Float64Array(tables.priceCount);
  const forEach = <Kept>(make: () => Kept): Record<OutcomeRule, Kept | undefined> => ({
    sales: tables.sales && make(),
    surplus: tables.surplus && make(),
  });
  const swing = forEach(() => ({ least: zeros().fill(Infinity), most: zeros().fill(-Infinity) }));
  const agreement = { under, lead: zeros().fill(Infinity), swing };
  const loads = [{ atom: stratum.atom!, weight: 0, ...forEach(zeros) }];
  return { stratum, start, end, held, weight: 0, profit: zeros(), loads, wanted, runnerUp, agreement };
}

function addMember({ profit, weight, priceCount: size }: Tables, cell: Cell, i: number): void {
  const sums = cell.profit;
  const lead = cell.agreement!.lead;
  const customers = weight[i];
  const offset = i * size;
  const own = profit[offset + cell.wanted];
  for (let j = 0; j < size; j++) {
    const earned = profit[offset + j];
    sums[j] += customers * earned;
    if (own - earned < lead[j]) lead[j] = own - earned;
  }
  cell.weight += customers;
}

function addWithQuantities({ profit, weight, sales, surplus, priceCount: size }: Tables, cell: Cell, i: number): void {
  const { under, lead, swing } = cell.agreement!;
  const sums = cell.profit;
  const load = cell.loads[0];
  const customers = weight[i];
  const offset = i * size;
  const wanted = offset + cell.wanted;
  const { sales: perSale, surplus: perSurplus } = under;
  let own = profit[wanted];
  if (sales !== undefined) own += perSale * addQuantity(sales, offset, wanted, customers, load.sales!, swing.sales!);
  if (surplus !== undefined)
    own += perSurplus * addQuantity(surplus, offset, wanted, customers, load.surplus!, swing.surplus!);
  for (let j = 0; j < size; j++) {
    const earned = profit[offset + j];
    sums[j] += customers * earned;
    let ahead = own - earned;
    if (sales !== undefined) ahead -= perSale * sales[offset + j];
    if (surplus !== undefined) ahead -= perSurplus * surplus[offset + j];
    if (ahead < lead[j]) lead[j] = ahead;
  }
  cell.weight += customers;
}

/** Adds one member's row of a table to a cell's totals and swing, and returns their value at the wanted price. */
function addQuantity(
  table: Float64Array,
  offset: number,
  wanted: number,
  customers: number,
  totals: Float64Array,
  { least, most }: Swing,
): number {
  const own = table[wanted];
  for (let j = 0; j < totals.length; j++) {
    const value = table[offset + j];
    totals[j] += customers * value;
    if (own - value < least[j]) least[j] = own - value;
    if (own - value > most[j]) most[j] = own - value;
  }
  return own;
}
