import type { Table } from "../table/table.ts";
import { readPlanInput } from "./program/cells.ts";
import type { Input } from "./program/expression.ts";
import type { Conventions, Profile } from "./schema.ts";

/** Rows of a table with their weights. */
export interface WeightedRows {
  rows: Int32Array;
  weight: Float64Array;
}

const DEVIATIONS = [-2.1, -1.3, -0.7, -0.2, 0.2, 0.7, 1.3, 2.1];

/** Bands are set by two totals, so that no cut is a customer's own value. A constant gets a narrow band to itself. */
export const bandCutsOf = ({ mean, deviation }: { mean: number; deviation: number }): number[] =>
  DEVIATIONS.map((steps) => mean + steps * Math.max(deviation, 1e-9 * Math.abs(mean), 1e-30));

function moments(values: Float64Array, { rows, weight }: WeightedRows): { mean: number; deviation: number } {
  let [total, mean, squares] = [0, 0, 0];
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]];
    if (!(Math.abs(value) < 1e50)) continue;
    total += weight[i];
    const step = value - mean;
    mean += (step * weight[i]) / total;
    squares += weight[i] * step * (value - mean);
  }
  return { mean, deviation: Math.sqrt(squares / total) || 0 };
}

/** The weight of the rows in each of a profile's labels or bands. The last place of a list of labels is "any other". */
export function tally(
  profile: Profile,
  table: Table,
  conventions: Conventions,
  customers: WeightedRows,
): { weights: number[]; mean?: number } {
  const { rows, weight } = customers;
  const { column } = profile;
  if ("labels" in profile) {
    const { labels } = profile;
    const codes = readPlanInput(table, { op: "label", args: [], column, labels }, conventions);
    const weights = new Array<number>(labels.length + 1).fill(0);
    for (let i = 0; i < rows.length; i++) weights[codes[rows[i]] >= 0 ? codes[rows[i]] : labels.length] += weight[i];
    return { weights };
  }
  const values = readPlanInput(table, { op: "number", args: [], column }, conventions);
  const cuts = Float64Array.from(bandCutsOf(profile));
  const weights = new Float64Array(cuts.length + 1);
  let [total, amount] = [0, 0];
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]];
    if (Number.isNaN(value)) continue;
    let band = 0;
    for (let k = 0; k < cuts.length; k++) band += +(value >= cuts[k]);
    weights[band] += weight[i];
    total += weight[i];
    amount += weight[i] * value;
  }
  return { weights: [...weights], mean: amount / total };
}

/** How some customers are spread over each column that a plan reads. */
export function profilesOf(
  inputs: readonly Input[],
  table: Table,
  conventions: Conventions,
  customers: WeightedRows,
): Profile[] {
  const best = new Map<string, { profile: Profile; covered: number }>();
  for (const input of inputs) {
    if (input.op === "blank") continue;
    const { column } = input;
    const outline =
      input.op === "label"
        ? { column, labels: input.labels, shares: [] }
        : { column, ...moments(readPlanInput(table, input, conventions), customers), shares: [] };
    const { weights } = tally(outline, table, conventions, customers);
    const total = weights.reduce((sum, own) => sum + own, 0);
    // A column of amounts and brackets is read both ways. The reading that covers more customers describes it.
    const covered = input.op === "label" ? total - weights.at(-1)! : total;
    if (covered > (best.get(column)?.covered ?? 0))
      best.set(column, { covered, profile: { ...outline, shares: weights.map((own) => own / total) } });
  }
  return [...best.values()].map(({ profile }) => profile);
}
