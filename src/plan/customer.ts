import { moneyFor, roundingStepOf } from "../model/rounding.ts";
import { RowSelection } from "../prepare/rows/rowSelection.ts";
import { tableOf } from "../table/generated.ts";
import type { ReadOptions, Table } from "../table/table.ts";
import { absentFrom, matchColumns } from "./columns.ts";
import { type Arm, drawn, idIn, isControl, saltOf, ticketOf } from "./draw.ts";
import { loadPlan } from "./load.ts";
import { lotteryAt, startOffers } from "./offers.ts";
import { compile, pricedBy } from "./program/compile.ts";
import { columnsRead } from "./program/expression.ts";
import type { Plan } from "./schema.ts";

/** A customer's cells by column. A cell that is null, undefined or not there is missing. */
export type Customer = Record<string, string | number | bigint | boolean | null | undefined>;

/** A price in money, with its lottery if it was drawn, and its arm if there is a control group; or why there is none. */
export type Quote =
  { price: number; lottery?: { price: number; chance: number }[]; arm?: Arm } | { price: null; reason: string };

export type Pricer = (customer: Customer, id: string | number | bigint) => Quote;

/** A number gets a fourth decimal where three could be taken for thousands. */
const cellOf = (value: Customer[string]): string =>
  typeof value === "number" ? `${value}`.replace(/^-?[1-9]\d?\d?\.\d{3}$/, "$&0") : String(value ?? "");

/** A customer as a table of one row. Their own names for the plan's columns match as a file's do. */
function rowOf(customer: Customer, needed: string[]): Table {
  const tableWith = (names: string[]): Table =>
    tableOf(
      Object.fromEntries(names.map((name) => [name, [Object.hasOwn(customer, name) ? cellOf(customer[name]) : ""]])),
    );
  if (needed.every((name) => Object.hasOwn(customer, name))) return { ...tableWith(needed), rowCount: 1 };
  const { table } = matchColumns(tableWith(Object.keys(customer)), needed);
  return { ...table, rowCount: 1, columns: [...table.columns, ...tableWith(absentFrom(table, needed)).columns] };
}

/** Prices one customer at a time, exactly as a file of them is priced. The id settles the arm and any lottery. */
export function createPricer(given: Plan, { dateOrder }: Pick<ReadOptions, "dateOrder"> = {}): Pricer {
  const plan = loadPlan(given);
  for (const form of plan.numbers) if (form.date && dateOrder) form.date = { dayFirst: dateOrder === "dmy" };
  const program = compile(plan);
  const needed = columnsRead(pricedBy(program));
  const step = plan.roundTo === undefined ? undefined : roundingStepOf(plan.roundTo);
  return (customer, id) => {
    const table = rowOf(customer, needed);
    const { offers, evaluation, record } = startOffers(plan, program, new RowSelection(table));
    for (const [start, size] of evaluation.batches()) record(start, size);
    const lottery = lotteryAt(plan, offers, 0);
    if (lottery.length === 0) return { price: null, reason: offers.selection.reason(0) };
    const key = idIn(String(id ?? ""), plan.ids);
    if (key === "" && (plan.holdout || lottery.length > 1))
      return {
        price: null,
        reason: `the id is missing, and ${plan.holdout ? "the control group" : "a lottery"} needs it`,
      };
    const control = isControl(plan, key);
    const arm = plan.holdout && { arm: control ? ("control" as const) : ("plan" as const) };
    if (program.fixed && (control || plan.pricing.kind === "today")) {
      const [price] = evaluation.valuesOf(program.fixed.money);
      return Number.isNaN(price) ? { price: null, reason: program.fixed.reason } : { price, ...arm };
    }
    const amounts = Object.fromEntries(
      Object.entries(program.amounts).map(([name, value]) => [name, evaluation.valuesOf(value)[0]]),
    );
    const money = (place: number): number => moneyFor(plan.prices[place], amounts, step);
    if (lottery.length === 1) return { price: money(lottery[0][0]), ...arm };
    return {
      price: money(drawn(lottery, ticketOf(saltOf(plan.seed), key))),
      lottery: lottery.map(([place, chance]) => ({ price: money(place), chance })),
      ...arm,
    };
  };
}
