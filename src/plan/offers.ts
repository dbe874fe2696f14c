import { RowSelection } from "../prepare/rows/rowSelection.ts";
import { type Checkpoint, unwatched } from "../support/progress.ts";
import type { Table } from "../table/table.ts";
import { loadPlan } from "./load.ts";
import { reasonsFor } from "./program/cells.ts";
import { compile, type PlanProgram, pricedBy } from "./program/compile.ts";
import { evaluate, type Evaluation } from "./program/evaluate.ts";
import { columnsRead, type Expression, requiredSteps } from "./program/expression.ts";
import type { Lottery, Plan } from "./schema.ts";

/** What a plan offers each row of a table, before any lottery is drawn. The arrays go by the table's rows. */
export interface PlanOffersByRow {
  /** The rows that have an offer, and for each of the others the reason why not. */
  selection: RowSelection;
  /** A price's place in the list, or the number of prices plus a place in `lotteries`; −1 for no offer. */
  choice: Int32Array;
  lotteries: Lottery[];
}

const ROWS_PER_STEP = 65_536;

/** The columns that a plan needs to price a customer. */
export const columnsNeeded = (plan: Plan): string[] => columnsRead(pricedBy(compile(loadPlan(plan))));

/**
 * Sets up the evaluation of a plan's offers, and of any `further` values. After each batch, `record` notes the
 * batch's offers and leaves out its rows that have none.
 */
export function startOffers(
  plan: Plan,
  program: PlanProgram,
  selection: RowSelection,
  further: readonly Expression[] = [],
): { offers: PlanOffersByRow; evaluation: Evaluation; record(start: number, size: number): void } {
  const { table } = selection;
  const evaluation = evaluate([...pricedBy(program), ...further], table, plan);
  const checks = requiredSteps(program.needed).map((step) => ({
    values: evaluation.valuesOf(step),
    reasonAt: reasonsFor(table, step.required!, plan),
  }));
  const [offered, choice] = [evaluation.valuesOf(program.offer), new Int32Array(table.rowCount)];
  return {
    offers: { selection, choice, lotteries: program.lotteries },
    evaluation,
    record(start, size) {
      for (const { values, reasonAt } of checks) {
        for (let i = 0; i < size; i++)
          if (Number.isNaN(values[i]) && !selection.reason(start + i))
            selection.leaveOut(start + i, reasonAt(start + i));
      }
      for (let i = 0; i < size; i++) choice[start + i] = selection.reason(start + i) ? -1 : offered[i];
    },
  };
}

/** Visits each batch of an evaluation, and lets the caller report progress or cancel now and then. */
export async function eachBatch(
  evaluation: Evaluation,
  rowCount: number,
  checkpoint: Checkpoint,
  visit: (start: number, size: number) => void,
): Promise<void> {
  for (const [start, size] of evaluation.batches()) {
    visit(start, size);
    if (start % ROWS_PER_STEP === 0) await checkpoint({ stage: "preparing", done: start / rowCount });
  }
}

export async function offersOf(plan: Plan, table: Table, checkpoint: Checkpoint = unwatched): Promise<PlanOffersByRow> {
  const { offers, evaluation, record } = startOffers(plan, compile(plan), new RowSelection(table));
  await eachBatch(evaluation, table.rowCount, checkpoint, record);
  return offers;
}

/** A row's prices, as places in the list with their chances. It is empty for a row that has no offer. */
export function lotteryAt({ prices }: Plan, { choice, lotteries }: PlanOffersByRow, row: number): Lottery {
  const chosen = choice[row];
  return chosen < 0 ? [] : chosen < prices.length ? [[chosen, 1]] : lotteries[chosen - prices.length];
}
