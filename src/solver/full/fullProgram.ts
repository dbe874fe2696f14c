import { range, sum } from "d3-array";
import { isOutcomeRule, traitsOf } from "../../model/distance.ts";
import { allowedGroupProfits } from "../../model/groupProfits.ts";
import { isAllowed } from "../../model/guardrails.ts";
import type { Market } from "../../model/market.ts";
import { quantityOf } from "../../model/quantity.ts";
import { addFairnessRows, addFloorRow, type AtomColumns } from "../fairnessRows.ts";
import { checkOptimal, createModel, type Highs, type Model } from "../highs.ts";
import type { Problem } from "../problem.ts";
import { ABSENT, type Entries, ModelWriter, type Program } from "../program.ts";

interface FullProgram {
  /** For each customer, segment or (under `single`) group, the column of each price. A forbidden one is fixed at 0. */
  choices: number[][];
  /** Whether those columns must be 0 or 1. */
  whole: boolean;
}

/** A rate table's shares are in percent. At larger scales rounding exceeds the integer program's tolerances. */
const TABLE_TOTAL = 100;

/**
 * The program as the paper writes it (13), one column for each customer (or segment) and price, with the objective
 * in money times `scale`. It is the export, the tests' cross-check, the benchmark's baseline and the integer program
 * of a lottery-free table. With `leastRise` the objective is instead minus the rise in δ, times `scale`.
 */
export function writeFullProgram(program: Program, problem: Problem, scale = 1, leastRise = false): FullProgram {
  const { market, rule, unconstrained, noLottery } = problem;
  const { onePricePerGroup } = traitsOf(rule);
  // Shares add up to the mean atom's size, so that one customer's coefficient is near 1 and no solver drops it.
  const meanAtom = Math.ceil(market.group.length / market.atoms.groups.length);
  const total = onePricePerGroup ? 1 : market.pooled ? TABLE_TOTAL : meanAtom;
  const rows = onePricePerGroup ? singlePriceRows : lotteryRows;
  const { choices, ...columns } = rows(program, problem, leastRise ? 0 : scale, total);
  if (leastRise) columns.rise = program.column("rise", -scale / total, 0, Infinity);
  addFairnessRows(program, columns, problem);
  addOrderRows(program, market, choices);
  if (unconstrained.floor > 0) addFloorRow(program, columns, problem, unconstrained.floor / sum(columns.weights));
  return { choices, whole: onePricePerGroup || noLottery };
}

/** The chances in these columns add up to 1. */
function addOneOf(program: Program, name: string, columns: number[]): void {
  const entries: Entries = columns.map((column) => [column, 1]);
  program.row(name, 1, 1, entries);
}

type Written = AtomColumns & Pick<FullProgram, "choices">;

/**
 * Σ_j f_ij = 1, Σ_i weight_i · f_ij / weight_a = α_aj, and likewise each atom's mean sales and surplus. An excluded
 * customer is fixed at the unconstrained price.
 */
function lotteryRows(program: Program, problem: Problem, scale: number, total: number): Written {
  const { market, unconstrained, excluded, rule, tracked, noLottery } = problem;
  const { prices, atoms, weight, profit, pooled } = market;
  const size = prices.length;
  const weights = atoms.groups.map(() => 0);
  const choices: number[][] = [];
  const columnsOf: number[][] = [];
  const counted = atoms.groups.map((): number[] => []);
  for (let start = 0, end = 1; start < weight.length; start = end++) {
    while (pooled && pooled.segment[end] === pooled.segment[start]) end++;
    const [members, number] = [range(start, end), (pooled?.segment ?? market.rows)[start] + 1];
    const chances = (excluded?.[start] ? [unconstrained.best[start]] : range(size)).map((j) => {
      const name = `f_${number}_${j + 1}`;
      if (!isAllowed(market, start, j)) return program.column(name, 0, 0, 0);
      const earned = sum(members, (i) => weight[i] * profit[i * size + j]);
      return program.column(name, earned * scale, 0, noLottery ? 1 : Infinity);
    });
    addOneOf(program, `${pooled ? "segment" : "customer"}_${number}`, chances);
    choices.push(chances);
    for (const i of members.filter((member) => !excluded?.[member])) {
      columnsOf[i] = chances;
      weights[atoms.of[i]] += weight[i];
      counted[atoms.of[i]].push(i);
    }
  }
  const part = (i: number): number => (weight[i] * total) / weights[atoms.of[i]];
  const defined = (column: string, row: string, entries: Entries): number => {
    const value = program.column(column, 0, 0, Infinity);
    program.row(row, 0, 0, [...entries, [value, -1]]);
    return value;
  };
  const shares = (isOutcomeRule(rule) ? [] : counted).map((members, a) =>
    prices.map((_, j) => {
      const entries: Entries = members.map((i) => [columnsOf[i][j], part(i)]);
      return defined(`alpha_${a + 1}_${j + 1}`, `share_${a + 1}_${j + 1}`, entries);
    }),
  );
  const means: AtomColumns["means"] = {};
  for (const name of tracked) {
    const { values, typical } = quantityOf(market, name);
    const entriesOf = (i: number): Entries =>
      prices
        .map((_, j): Entries[number] => [columnsOf[i][j], (part(i) * values[i * size + j]) / typical])
        .filter(([, value]) => value > 0);
    means[name] = counted.map((members, a) =>
      defined(`${name}_${a + 1}`, `mean_${name}_${a + 1}`, members.flatMap(entriesOf)),
    );
  }
  return { choices, shares, means, weights, total };
}

/** Σ_{t≥j} f_lower,t ≤ Σ_{t≥j} f_higher,t. A row for each j makes the linear relaxation as tight as it can be. */
function addOrderRows(program: Program, { pooled, prices }: Market, choices: number[][]): void {
  if (!pooled?.order) return;
  const from = (segment: number, j: number, sign: number): Entries =>
    choices[segment].slice(j).map((column) => [column, sign]);
  for (const [lower, higher] of pooled.order)
    for (let j = 1; j < prices.length; j++)
      program.row(`order_${lower + 1}_${higher + 1}_${j + 1}`, -Infinity, 0, [
        ...from(lower, j, 1),
        ...from(higher, j, -1),
      ]);
}

/** Σ_j α_uj = 1, with each α_uj 0 or 1. */
function singlePriceRows(program: Program, { market }: Problem, scale: number, total: number): Written {
  const shares = allowedGroupProfits(market).map((profits, u) => {
    const columns = Array.from(profits, (profit, j) => {
      const name = `alpha_${u + 1}_${j + 1}`;
      return profit > -Infinity ? program.column(name, profit * scale, 0, 1) : program.column(name, 0, 0, 0);
    });
    addOneOf(program, `one_price_${u + 1}`, columns);
    return columns;
  });
  return { choices: shares, shares, means: {}, weights: shares.map(() => 1), total };
}

/** The full program in HiGHS. The caller disposes of the model. */
export function fullModel(
  highs: Highs,
  problem: Problem,
  scale: number,
  leastRise = false,
  through = (program: Program): Program => program,
): FullProgram & { model: Model } {
  const model = createModel(highs);
  const writer = new ModelWriter();
  const written = writeFullProgram(through(writer), problem, scale, leastRise);
  writer.flush(model);
  if (written.whole) {
    const indices = Int32Array.from(written.choices.flat()).filter((column) => column !== ABSENT);
    model.changeColsIntegrality(
      { kind: "set", indices },
      indices.map(() => highs.constants.variableType.integer),
    );
  }
  return { ...written, model };
}

/** Hands `use` the full program in HiGHS, and a function that solves it exactly and returns its objective. */
export function withFullModel<T>(
  highs: Highs,
  problem: Problem,
  use: (solve: () => number, model: Model) => T,
  leastRise = false,
): T {
  const scale = problem.market.group.length / (leastRise ? 1 : Math.abs(problem.unconstrained.profit));
  const { model, whole } = fullModel(highs, problem, scale, leastRise);
  try {
    model.options.set({ presolve: whole ? "off" : "choose", mip_rel_gap: 0, mip_abs_gap: 0 });
    return use(() => {
      model.run();
      checkOptimal(highs, model);
      return model.getObjectiveValue() / scale;
    }, model);
  } finally {
    model.dispose();
  }
}
