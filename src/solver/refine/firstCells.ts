import { maxIndex, range, sum } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import type { Atoms } from "../../model/market.ts";
import type { Problem } from "../problem.ts";
import { type Adjustment, type Cell, type Members, worthOf } from "./cell.ts";
import type { CellProgram } from "./cellProgram.ts";
import type { Tables } from "./partition.ts";

/** A segment of a rate table is a cell that never splits, with a load in each atom that it has customers of. */
export function segmentCell(tables: Tables, atoms: Atoms, members: Members, adjustments: readonly Adjustment[]): Cell {
  const { priceCount: size, weight } = tables;
  const places = range(members.start, members.end);
  const totalOf = (table: Float64Array, own: number[]): Float64Array =>
    new Float64Array(size).map((_, j) => sum(own, (i) => weight[i] * table[i * size + j]));
  const loads = places.map((i) => ({
    atom: atoms.of[i],
    weight: weight[i],
    sales: tables.sales && totalOf(tables.sales, [i]),
    surplus: tables.surplus && totalOf(tables.surplus, [i]),
  }));
  const cell = { ...members, weight: sum(loads, (load) => load.weight), profit: totalOf(tables.profit, places), loads };
  return { ...cell, wanted: maxIndex(worthOf(cell, adjustments)), runnerUp: -1 };
}

/**
 * One price is open to everyone, which meets any limit on prices. A floor or a rule on outcomes needs each cell's
 * lowest and highest too, as do guardrails that leave no price in common. The rest are guesses, and more are added when wanted.
 */
export function offerFirstPrices(
  program: CellProgram,
  { market, rule, limits, tracked }: Problem,
  cells: Cell[],
  guessed?: Adjustment[],
): void {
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
  if (guessed) offerEveryPrice(program, cells, guessed);
}

/** Opens each price to the cell of each atom that loses least by it. A price that nobody may take has any dual. */
function offerEveryPrice(program: CellProgram, cells: Cell[], adjustments: Adjustment[]): void {
  const nearest = adjustments.map(({ price }) => Array.from(price, () => ({ loss: Infinity, cell: cells[0] })));
  for (const cell of cells) {
    const worth = worthOf(cell, adjustments);
    nearest[cell.loads[0].atom].forEach((found, j) => {
      const loss = (worth[cell.wanted] - worth[j]) / cell.weight;
      if (loss < found.loss) Object.assign(found, { loss, cell });
    });
  }
  for (const atom of nearest) atom.forEach(({ cell }, j) => program.offer(cell, j));
}
