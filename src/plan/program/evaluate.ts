import type { Table } from "../../table/table.ts";
import type { Conventions } from "../schema.ts";
import { readPlanInput } from "./cells.ts";
import { type Expression, isAlias, isInput, type Step, stepsOf } from "./expression.ts";
import { KERNELS } from "./kernels.ts";

/** Few enough for every step's values to stay in the processor's cache. */
export const ROWS_PER_BATCH = 256;

export interface Evaluation {
  /** Where a value is found for the rows of the current batch. */
  valuesOf(value: Expression): Float64Array;
  /** Computes each batch in turn, and yields its first row and its size. */
  batches(): Generator<[start: number, size: number]>;
}

/** Evaluates some expressions for every row of a table, a batch of rows at a time. */
export function evaluate(values: readonly Expression[], table: Table, conventions: Conventions): Evaluation {
  const width = Math.min(ROWS_PER_BATCH, table.rowCount);
  const buffers = new Map<Expression, Float64Array>();
  const valuesOf = (value: Expression): Float64Array => {
    if (typeof value !== "number" && isAlias(value)) return valuesOf(value.args[0]);
    if (!buffers.has(value)) buffers.set(value, new Float64Array(width).fill(typeof value === "number" ? value : 0));
    return buffers.get(value)!;
  };

  function taskOf(step: Step): (start: number) => void {
    const [out, args] = [valuesOf(step), step.args.map(valuesOf)];
    const copying = (rows: Float64Array) => (start: number) => out.set(rows.subarray(start, start + width));
    if (isInput(step)) return copying(readPlanInput(table, step, conventions));
    if (!("list" in step)) {
      if (step.rows) return copying(step.rows);
      const kernel = KERNELS[step.op];
      return () => kernel(out, args);
    }
    if (step.op === "pick") {
      const list = Float64Array.from(step.list);
      return () => pick(out, args[0], list);
    }
    const places = new Map(step.list.map((value, at) => [value, at]));
    return () => find(out, args[0], places);
  }

  const tasks = stepsOf(values)
    .filter((step) => !isAlias(step))
    .map(taskOf);
  return {
    valuesOf,
    *batches() {
      for (let start = 0; start < table.rowCount; start += width) {
        for (const task of tasks) task(start);
        yield [start, Math.min(width, table.rowCount - start)];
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
