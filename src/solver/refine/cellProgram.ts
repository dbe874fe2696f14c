import { sum } from "d3-array";
import { isOutcomeRule, type OutcomeRule } from "../../model/distance.ts";
import { quantityOf } from "../../model/quantity.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Estimate } from "../estimate/estimate.ts";
import { type SignedLimits, signedLimits } from "../estimate/signedLimits.ts";
import { addFairnessRows, addFloorRow, type AtomColumns } from "../fairnessRows.ts";
import { createModel, type Highs, type Model, runInSlices } from "../highs.ts";
import type { Problem } from "../problem.ts";
import { ABSENT, type Entries, ModelWriter } from "../program.ts";
import type { Adjustment, Cell, Load } from "./cell.ts";

/** Each atom's weight in the program. With HiGHS's tolerances it keeps shares exact to about 10⁻¹². */
const ATOM_TOTAL = 1e4;
/** The size of a typical objective coefficient. */
const TYPICAL_COST = 1e3;

/** A column's upper bound over its cell's size. It never binds, but lets one simplex step pass many columns. */
const HEADROOM = 1.001;

interface Slot {
  row: number;
  /** The column of each price, or `ABSENT`. */
  columns: Int32Array;
  /** The cell's highest total of profit and bonus at any price. */
  best: number;
}

/** The row that defines each atom's mean of a quantity, and the size that the quantity is divided by. */
interface MeanRows {
  name: OutcomeRule;
  rows: number[];
  typical: number;
}

interface Goal {
  /** The fewest units to sell per customer, or 0. */
  floor: number;
  /** Whether the goal is the least rise in δ that makes the limits possible. A rise of 1 then costs 1 per customer. */
  leastRise: boolean;
}

/** The linear program over cells. It lives in HiGHS for one solve, and each round starts from the last basis. */
export class CellProgram {
  readonly #highs: Highs;
  readonly #model: Model;
  readonly #writer = new ModelWriter();
  readonly #priceCount: number;
  readonly #shareRows: number[][];
  readonly #meanRows: MeanRows[];
  readonly #atomWeights: number[];
  /** What turns a profit per customer into the objective coefficient of an atom of weight 1. */
  readonly #costScale: number;
  readonly #riseColumn?: number;
  readonly #signedLimits?: SignedLimits;
  readonly #slots = new Map<Cell, Slot>();
  // Changes wait for the next solve, since each call to HiGHS has a cost.
  readonly #newSizes: Entries = [];
  readonly #newCosts: Entries = [];
  #values: Float64Array = new Float64Array(0);
  /** Whether the last solution meets the limits. Limits that are written in part can let it exceed them. */
  withinLimits = true;

  constructor(highs: Highs, problem: Problem, cells: readonly Cell[], { floor, leastRise }: Goal, estimate?: Estimate) {
    const { market, unconstrained, rule, tracked } = problem;
    const weights = (this.#atomWeights = market.atoms.groups.map(() => 0));
    for (const { loads } of cells) for (const { atom, weight } of loads) weights[atom] += weight;
    this.#highs = highs;
    this.#priceCount = market.prices.length;
    this.#costScale = (TYPICAL_COST / (leastRise ? 1 : unconstrained.typicalProfit)) * (weights.length / sum(weights));
    this.#model = createModel(highs);
    // The program is scaled already, and scaling it again each round costs more than it saves.
    this.#model.options.set({
      simplex_scale_strategy: 0,
      dual_feasibility_tolerance: 1e-9,
      primal_feasibility_tolerance: 1e-8,
    });
    const writer = this.#writer;
    const defined = (less: Entries = []): [column: number, row: number] => {
      const column = writer.column("", 0, -Infinity, Infinity);
      return [column, writer.row("", 0, 0, [[column, -1], ...less])];
    };
    // Signed limits under EMD are written on running totals of the shares. The rows, and so their duals, are the same.
    const levels = (): [column: number, row: number][] => {
      const found = [defined()];
      while (found.length < market.prices.length)
        found.push(defined(estimate?.terms.cumulative ? [[found.at(-1)![0], 1]] : []));
      return found;
    };
    const shares = isOutcomeRule(rule) ? [] : weights.map(levels);
    this.#shareRows = shares.map((atom) => atom.map(([, row]) => row));
    const columns: AtomColumns = {
      shares: shares.map((atom) => atom.map(([column]) => column)),
      means: {},
      weights,
      total: ATOM_TOTAL,
    };
    this.#meanRows = tracked.map((name) => {
      const means = weights.map(() => defined());
      columns.means[name] = means.map(([column]) => column);
      return { name, rows: means.map(([, row]) => row), typical: quantityOf(market, name).typical };
    });
    if (leastRise) this.#riseColumn = columns.rise = writer.column("", -this.#costScale * sum(weights), 0, Infinity);
    this.#signedLimits = estimate && signedLimits(writer, estimate);
    addFairnessRows(writer, columns, problem, this.#signedLimits?.family);
    if (floor > 0) addFloorRow(writer, columns, problem, floor);
    for (const cell of cells) this.add(cell);
  }

  /** Whether anything was added since the last solve. */
  get changed(): boolean {
    return this.#writer.hasNewColumns;
  }

  /** How far δ had to rise in the last solution. */
  get rise(): number {
    return this.#riseColumn === undefined ? 0 : Math.max(0, this.#values[this.#riseColumn] / ATOM_TOTAL);
  }

  /** Σ_j x_cj = the cell's weight. */
  add(cell: Cell): void {
    const size = this.#size(cell);
    const columns = new Int32Array(cell.profit.length).fill(ABSENT);
    this.#slots.set(cell, { row: this.#writer.row("", size, size, []), columns, best: bestOf(cell) });
  }

  /** Gives a split cell's row and columns to one of its parts, so that nothing is deleted and the basis stays good. */
  replace(parent: Cell, heir: Cell): void {
    const { row, columns } = this.#slots.get(parent)!;
    this.#slots.delete(parent);
    this.#slots.set(heir, { row, columns, best: bestOf(heir) });
    this.#newSizes.push([row, this.#size(heir)]);
    for (let price = 0; price < columns.length; price++) {
      if (columns[price] === ABSENT) continue;
      this.#newCosts.push([columns[price], this.#cost(heir, price)]);
      for (const mean of this.#meanRows)
        this.#model.changeCoefficient(mean.rows[heir.atom!], columns[price], meanOf(mean, heir.loads[0], price));
    }
  }

  /** Lets the cell be offered a price. An index outside the list is ignored, as is a price that a member may not have. */
  offer(cell: Cell, price: number): void {
    const { row, columns } = this.#slots.get(cell)!;
    if (price < 0 || price >= columns.length || columns[price] !== ABSENT || cell.profit[price] === -Infinity) return;
    const size = this.#size(cell);
    const entries: Entries = [[row, 1]];
    for (const load of cell.loads) {
      const part = ((load.weight / this.#atomWeights[load.atom]) * ATOM_TOTAL) / size;
      if (this.#shareRows.length > 0) entries.push([this.#shareRows[load.atom][price], part]);
      for (const mean of this.#meanRows) entries.push([mean.rows[load.atom], part * meanOf(mean, load, price)]);
    }
    columns[price] = this.#writer.column("", this.#cost(cell, price), 0, HEADROOM * size, entries);
  }

  /** Solves, and returns each atom's adjustment; undefined if the cells' prices cannot meet the limits. */
  async solve(pause: () => ReturnType<Checkpoint>): Promise<Adjustment[] | undefined> {
    if (this.#newSizes.length > 0) {
      const [rows, sizes] = selection(this.#newSizes.splice(0));
      this.#model.changeRowsBounds(rows, sizes, sizes);
      this.#model.changeColsCost(...selection(this.#newCosts.splice(0)));
    }
    this.#writer.flush(this.#model);
    const solution = await runInSlices(this.#highs, this.#model, pause);
    if (!solution) return undefined;
    this.#values = solution.colValue;
    this.withinLimits = this.#signedLimits?.areMet(this.#values) ?? true;
    return this.#atomWeights.map((weight, atom) => {
      // HiGHS's reduced cost is cost − Σ dual, so the adjustment is the dual with its sign turned.
      const dual = (row: number): number => (weight > 0 ? -solution.rowDual[row] / (this.#costScale * weight) : 0);
      const adjustment = { price: new Float64Array(this.#priceCount), sales: 0, surplus: 0 };
      this.#shareRows[atom]?.forEach((row, j) => (adjustment.price[j] = dual(row)));
      for (const { name, rows, typical } of this.#meanRows) adjustment[name] = dual(rows[atom]) / typical;
      return adjustment;
    });
  }

  /** The chance of each price for the cell's members in the last solution, written over zeros. */
  lottery(cell: Cell, chances: Float64Array): Float64Array {
    const { columns } = this.#slots.get(cell)!;
    const noise = Math.min(1e-10, 1e-6 * this.#size(cell));
    let total = 0;
    for (let j = 0; j < columns.length; j++) {
      if (columns[j] >= 0 && this.#values[columns[j]] > noise) total += chances[j] = this.#values[columns[j]];
    }
    // A cell lighter than the solver's tolerance can come back empty.
    if (total === 0) total = chances[cell.wanted] = 1;
    for (let j = 0; j < columns.length; j++) if (chances[j] > 0) chances[j] /= total;
    return chances;
  }

  /** Returns a test of whether a cell's column for a price is in the last solution's basis. */
  basis(): (cell: Cell, price: number) => boolean {
    const { colStatus } = this.#model.getBasis();
    return (cell, price) =>
      colStatus[this.#slots.get(cell)!.columns[price]] === this.#highs.constants.basisStatus.basic;
  }

  dispose(): void {
    this.#model.dispose();
  }

  #size({ loads }: Cell): number {
    let size = 0;
    for (const { atom, weight } of loads) size += (weight / this.#atomWeights[atom]) * ATOM_TOTAL;
    return size;
  }

  /** Costs count from the cell's best price. None is then positive, so dual simplex needs no first phase. */
  #cost(cell: Cell, price: number): number {
    const worth = cell.profit[price] + cell.weight * cell.bonus[price];
    return ((worth - this.#slots.get(cell)!.best) * this.#costScale * ATOM_TOTAL) / this.#size(cell);
  }
}

const meanOf = ({ name, typical }: MeanRows, load: Load, price: number): number =>
  load[name]![price] / load.weight / typical;

function bestOf({ profit, weight, bonus }: Cell): number {
  let best = -Infinity;
  for (let j = 0; j < profit.length; j++) best = Math.max(best, profit[j] + weight * bonus[j]);
  return best;
}

/** HiGHS wants the indices of a set in rising order. */
function selection(changes: Entries): [{ kind: "set"; indices: number[] }, number[]] {
  changes.sort((a, b) => a[0] - b[0]);
  return [{ kind: "set", indices: changes.map(([index]) => index) }, changes.map(([, value]) => value)];
}
