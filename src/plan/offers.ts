import { type ChargeAmounts, moneyByRow } from "../model/rounding.ts";
import { RowSelection } from "../prepare/rows/rowSelection.ts";
import { quoted } from "../support/format.ts";
import { type Checkpoint, unwatched } from "../support/progress.ts";
import { tableOf } from "../table/generated.ts";
import type { ReadOptions, Table } from "../table/table.ts";
import { absentFrom, matchColumns } from "./columns.ts";
import { type Arm, drawn, idIn, isControl, saltOf, thresholdsOf, ticketOf } from "./draw.ts";
import { loadPlan } from "./load.ts";
import { reasonsFor } from "./program/cells.ts";
import { compile, type PlanProgram, pricedBy } from "./program/compile.ts";
import { evaluate, type Evaluation } from "./program/evaluate.ts";
import { columnsRead, requiredSteps } from "./program/expression.ts";
import type { Lottery, Plan } from "./schema.ts";

/** The columns that a plan needs to price a customer. */
export const columnsNeeded = (plan: Plan): string[] => columnsRead(pricedBy(compile(loadPlan(plan))));

/** What a plan offers and charges each row of a table. The arrays go by row, and are filled in as `evaluation` runs. */
export interface Charges {
  program: PlanProgram;
  evaluation: Evaluation;
  /** The rows that have a price, and for each of the others the reason why not. */
  selection: RowSelection;
  /** The program's offer, before the arm and any lottery are drawn; −1 for none. */
  choice: Int32Array;
  /** The money charged; NaN for a row with no price. */
  charged: Float64Array;
  /** The place of the listed price drawn; −1 for none. */
  place: Int16Array;
  /** The lottery that a row drew its price in, if it did. */
  lotteryOf(row: number): Lottery | undefined;
  /** Under a holdout, 1 for each row of the control group. */
  control?: Uint8Array;
  /** What each row would pay in the control group, or pays under a plan of today's prices; NaN where it cannot. */
  fixed?: Float64Array;
  amounts: ChargeAmounts<Float64Array>;
  /** What the row is charged at a place in the list. */
  money(row: number, place: number): number;
}

/** `idOf` gives what settles a row's draws, and `idName` is what a reason calls that. */
export function startCharges(
  plan: Plan,
  program: PlanProgram,
  selection: RowSelection,
  { idOf, idName }: { idOf(row: number): string; idName: string },
): Charges {
  const [{ prices, pricing, holdout }, { table }] = [plan, selection];
  const [{ lotteries }, evaluation] = [program, evaluate(table, plan)];
  for (const step of requiredSteps(program.needed)) {
    const [values, reasonAt] = [evaluation.valuesOf(step), reasonsFor(table, step.required!, plan)];
    evaluation.onBatch((start, size) => {
      for (let i = 0, row = start; i < size; i++, row++)
        if (Number.isNaN(values[i]) && !selection.reason(row)) selection.leaveOut(row, reasonAt(row));
    });
  }
  const [offered, choice] = [evaluation.valuesOf(program.offer), new Int32Array(table.rowCount)];
  // Only today's prices can be charged without the columns of a base price and bounds.
  const known = Object.entries(program.amounts).filter(
    ([, value]) => pricing.kind !== "today" || absentFrom(table, columnsRead([value])).length === 0,
  );
  const amounts = Object.fromEntries(known.map(([name, value]) => [name, evaluation.byRow(value)]));
  const moneyAt = moneyByRow(amounts, plan.roundTo);
  const fixed = program.fixed && evaluation.byRow(program.fixed.money);
  const control = holdout && new Uint8Array(table.rowCount);
  const [charged, place] = [new Float64Array(table.rowCount).fill(NaN), new Int16Array(table.rowCount).fill(-1)];
  const [salt, thresholds] = [saltOf(plan.seed), [] as number[][]];

  /** Charges a row that has an offer, or says why it cannot. */
  function charge(row: number): string | undefined {
    const at = choice[row] - prices.length;
    const id = at >= 0 || control ? idOf(row) : undefined;
    if (id === "") return `${idName} is missing, and ${control ? "the control group" : "a lottery"} needs it`;
    if (control) control[row] = Number(isControl(plan, id!));
    if (control?.[row] || pricing.kind === "today") {
      charged[row] = fixed![row];
      return Number.isNaN(charged[row]) ? program.fixed!.reason : undefined;
    }
    if (at < 0) place[row] = choice[row];
    else place[row] = drawn(lotteries[at], ticketOf(salt, id!), (thresholds[at] ??= thresholdsOf(lotteries[at])));
    charged[row] = moneyAt(row, prices[place[row]]);
    return undefined;
  }

  evaluation.onBatch((start, size) => {
    for (let row = start; row < start + size; row++) {
      choice[row] = selection.reason(row) ? -1 : offered[row - start];
      const reason = choice[row] < 0 ? undefined : charge(row);
      if (reason) selection.leaveOut(row, reason);
    }
  });
  const lotteryOf = (row: number): Lottery | undefined =>
    place[row] >= 0 && choice[row] >= prices.length ? lotteries[choice[row] - prices.length] : undefined;
  const money = (row: number, j: number): number => moneyAt(row, prices[j]);
  return { program, evaluation, selection, choice, charged, place, lotteryOf, control, fixed, amounts, money };
}

/** For a caller who wants the offers, and not the draws. */
export async function offersOf(plan: Plan, table: Table, checkpoint: Checkpoint = unwatched): Promise<Charges> {
  const charges = startCharges(plan, compile(plan), new RowSelection(table), { idOf: String, idName: "the row" });
  await charges.evaluation.run(checkpoint);
  return charges;
}

/** A row's prices, as places in the list with their chances. It is empty for a row that has no offer. */
export const lotteryAt = ({ prices }: Plan, { choice, program }: Charges, row: number): Lottery =>
  choice[row] < 0 ? [] : (program.lotteries[choice[row] - prices.length] ?? [[choice[row], 1]]);

/** A price in money, with its lottery if it was drawn, and its arm if there is a control group; or why there is none. */
export type Quote =
  { price: number; lottery?: { price: number; chance: number }[]; arm?: Arm } | { price: null; reason: string };

export function quoteAt({ selection, charged, lotteryOf, money, control }: Charges, row: number): Quote {
  if (!(charged[row] > 0)) return { price: null, reason: selection.reason(row) };
  const quote: Quote = { price: charged[row] };
  const lottery = lotteryOf(row);
  if (lottery) quote.lottery = lottery.map(([j, chance]) => ({ price: money(row, j), chance }));
  if (control) quote.arm = control[row] ? "control" : "plan";
  return quote;
}

/** A customer's cells by column. A cell that is null or undefined is blank. A column that is not there gets no price. */
export type Customer = Record<string, string | number | bigint | boolean | null | undefined>;

export type Pricer = (customer: Customer, id: string | number | bigint) => Quote;

/** A number gets a fourth decimal where three could be taken for thousands. */
const cellOf = (value: Customer[string]): string =>
  typeof value === "number" ? `${value}`.replace(/^-?[1-9]\d?\d?\.\d{3}$/, "$&0") : String(value ?? "");

/** A customer as a table of one row. Their own names for the plan's columns match as a file's do. */
function rowOf(customer: Customer, needed: string[]): Table {
  const isComplete = needed.every((name) => Object.hasOwn(customer, name));
  const names = isComplete ? needed : Object.keys(customer);
  const table = { ...tableOf(Object.fromEntries(names.map((name) => [name, [cellOf(customer[name])]]))), rowCount: 1 };
  return isComplete ? table : matchColumns(table, needed).table;
}

/** Prices one customer at a time, exactly as a file of them is priced. The id settles the arm and any lottery. */
export function createPricer(given: Plan, { dateOrder }: Pick<ReadOptions, "dateOrder"> = {}): Pricer {
  const plan = loadPlan(given);
  for (const form of plan.numbers) if (form.date && dateOrder) form.date = { dayFirst: dateOrder === "dmy" };
  const program = compile(plan);
  const needed = columnsRead(pricedBy(program));
  return (customer, id) => {
    const table = rowOf(customer, needed);
    // A misspelt key must not pass for a blank, which may have a price of its own.
    const [absent] = absentFrom(table, needed);
    if (absent !== undefined) return { price: null, reason: `${quoted(absent)} is missing` };
    const ids = { idOf: () => idIn(String(id ?? ""), plan.ids), idName: "the id" };
    const charges = startCharges(plan, program, new RowSelection(table), ids);
    charges.evaluation.runBatch(0);
    return quoteAt(charges, 0);
  };
}
