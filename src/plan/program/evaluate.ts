import { onceEach } from "../../support/once.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Table } from "../../table/table.ts";
import { absentFrom } from "../columns.ts";
import type { Conventions } from "../schema.ts";
import { readPlanInput } from "./cells.ts";
import { columnsRead, complete, type Expression, isAlias, isInput, type Step, when } from "./expression.ts";
import { KERNELS } from "./kernels.ts";

/** Few enough for every step's values to stay in the processor's cache. */
const ROWS_PER_BATCH = 256;
const ROWS_PER_CHECKPOINT = 65_536;

/** Work on the batch of `size` rows from the row `start` on. */
type Task = (start: number, size: number) => void;

/** Evaluates expressions for every row of a table, a batch of rows at a time. Ask for all that is wanted, and then run it. */
export interface Evaluation {
  /** Where a value will be found for the rows of the current batch. */
  valuesOf(value: Expression): Float64Array;
  /** Where it will be found for every row of the table. */
  byRow(value: Expression): Float64Array;
  /** The same, but NaN where a cell that it needs cannot be used, or the table has no such column. */
  whereKnown(value?: Expression): Float64Array;
  /** Adds a task, which sees each batch after all that was asked for before it. */
  onBatch(task: Task): void;
  runBatch(start: number): void;
  run(checkpoint: Checkpoint): Promise<void>;
}

export function evaluate(table: Table, conventions: Conventions): Evaluation {
  const { rowCount } = table;
  const width = Math.min(ROWS_PER_BATCH, rowCount);
  const tasks: Task[] = [];

  function taskOf(step: Step, out: Float64Array, args: Float64Array[]): Task {
    const copying = (rows: Float64Array) => (start: number) => out.set(rows.subarray(start, start + width));
    if (isInput(step)) return copying(readPlanInput(table, step, conventions));
    if (step.op === "same") return copying(step.rows!);
    if (!("list" in step)) return KERNELS[step.op].bind(undefined, out, args);
    if (step.op === "pick") {
      const list = Float64Array.from(step.list);
      return () => pick(out, args[0], list);
    }
    const places = new Map(step.list.map((value, at) => [value, at]));
    return () => find(out, args[0], places);
  }

  const valuesOf = onceEach((value: Expression): Float64Array => {
    if (typeof value === "number") return new Float64Array(width).fill(value);
    if (isAlias(value)) return valuesOf(value.args[0]);
    const out = new Float64Array(width);
    tasks.push(taskOf(value, out, value.args.map(valuesOf)));
    return out;
  });

  function runBatch(start: number): void {
    for (const task of tasks) task(start, Math.min(width, rowCount - start));
  }

  function byRow(value: Expression): Float64Array {
    const [batch, rows] = [valuesOf(value), new Float64Array(rowCount)];
    tasks.push((start, size) => rows.set(batch.subarray(0, size), start));
    return rows;
  }

  return {
    valuesOf,
    byRow,
    whereKnown: (value = NaN) =>
      byRow(absentFrom(table, columnsRead([value])).length > 0 ? NaN : when(complete([value]), value)),
    onBatch: (task) => void tasks.push(task),
    runBatch,
    async run(checkpoint) {
      for (let start = 0; start < rowCount; start += width) {
        runBatch(start);
        if (start % ROWS_PER_CHECKPOINT === 0) await checkpoint({ stage: "preparing", done: start / rowCount });
      }
    },
  };
}

function pick(out: Float64Array, places: Float64Array, list: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = places[i] >= 0 ? list[places[i] | 0] : NaN;
}

function find(out: Float64Array, values: Float64Array, places: Map<number, number>): void {
  for (let i = 0; i < out.length; i++) out[i] = places.get(values[i]) ?? NaN;
}
