import { sum } from "d3-array";
import { addFairnessRows } from "./fairnessRows.ts";
import { checkOptimal, createModel, type Highs, type Model } from "./highs.ts";
import type { Problem } from "./problem.ts";
import { type Entries, ModelWriter, type Program } from "./program.ts";
import { groupProfits } from "./singlePrice.ts";

export interface FullProgram {
  /** The columns that must be 0 or 1. */
  binaries: number[];
}

/**
 * The program as the paper writes it (13), one column for each customer and price, with the objective in money
 * times `scale`. It is the export, the tests' cross-check and the benchmark's baseline.
 */
export function writeFullProgram(program: Program, problem: Problem, scale = 1): FullProgram {
  const { market, rule, limits } = problem;
  // Shares add up to the mean group size, so that one customer's coefficient is near 1 and no solver drops it.
  const total = rule === "single" ? 1 : Math.ceil(market.group.length / market.groupNames.length);
  const columns =
    rule === "single" ? singlePriceRows(program, problem, scale) : customerRows(program, problem, scale, total);
  addFairnessRows(program, { columns, prices: market.prices, total }, rule, limits);
  return { binaries: rule === "single" ? columns.flat() : [] };
}

/** Σ_j f_ij = 1 and Σ_i weight_i · f_ij / weight_u = α_uj. An excluded customer is fixed at the unconstrained price. */
function customerRows(program: Program, { market, free, excluded }: Problem, scale: number, total: number): number[][] {
  const { prices, group, weight, profit } = market;
  const members = market.groupNames.map(() => prices.map((): Entries => []));
  for (let i = 0; i < group.length; i++) {
    const offered = excluded?.[i] ? [free.best[i]] : [...prices.keys()];
    const chances = offered.map((j): Entries[number] => {
      const cost = weight[i] * profit[i * prices.length + j] * scale;
      const chance = program.column(`f_${market.rows[i] + 1}_${j + 1}`, cost, 0, Infinity);
      if (!excluded?.[i]) members[group[i]][j].push([chance, weight[i]]);
      return [chance, 1];
    });
    program.row(`customer_${market.rows[i] + 1}`, 1, 1, chances);
  }
  return members.map((atPrice, u) => {
    const factor = total / sum(atPrice[0], ([, customers]) => customers);
    return atPrice.map((entries, j) => {
      const share = program.column(`alpha_${u + 1}_${j + 1}`, 0, 0, Infinity);
      for (const entry of entries) entry[1] *= factor;
      program.row(`share_${u + 1}_${j + 1}`, 0, 0, [...entries, [share, -1]]);
      return share;
    });
  });
}

/** Σ_j α_uj = 1, with each α_uj 0 or 1. */
function singlePriceRows(program: Program, { market }: Problem, scale: number): number[][] {
  return groupProfits(market).map((profits, u) => {
    const columns = Array.from(profits, (profit, j) => program.column(`alpha_${u + 1}_${j + 1}`, profit * scale, 0, 1));
    program.row(
      `one_price_${u + 1}`,
      1,
      1,
      columns.map((column) => [column, 1]),
    );
    return columns;
  });
}

/** Hands `use` the full program in HiGHS, and a function that solves it and returns its profit. */
export function withFullModel<T>(highs: Highs, problem: Problem, use: (solve: () => number, model: Model) => T): T {
  const scale = problem.market.group.length / Math.abs(problem.free.profit);
  const model = createModel(highs);
  try {
    const writer = new ModelWriter(model);
    const { binaries } = writeFullProgram(writer, problem, scale);
    writer.flush();
    for (const column of binaries) model.changeColIntegrality(column, highs.constants.variableType.integer);
    model.options.set({ mip_rel_gap: 0, mip_abs_gap: 0 });
    return use(() => {
      model.run();
      checkOptimal(highs, model);
      return model.getObjectiveValue() / scale;
    }, model);
  } finally {
    model.dispose();
  }
}
