import { greatest, groups, range, sum } from "d3-array";
import { totalVariation } from "../model/distance.ts";
import { moments } from "../stats/describe.ts";
import { effectiveSize, picked, positionsWhere } from "../stats/sample.ts";
import { chiSquare } from "../stats/twoSample.ts";
import { looseNumber } from "../table/parse/number.ts";
import type { Table } from "../table/table.ts";
import { columnIn } from "./columns.ts";
import { readPlanInput, spellingsOf } from "./program/cells.ts";
import type { Input } from "./program/expression.ts";
import type { Conventions, Plan, Profile } from "./schema.ts";

/** Rows of a table with their weights. */
export interface WeightedRows {
  table: Table;
  rows: Int32Array;
  weight: Float64Array;
}

const DEVIATIONS = [-2.1, -1.3, -0.7, -0.2, 0.2, 0.7, 1.3, 2.1];

/** Bands are set by two totals, so that no cut is a customer's own value. A constant gets a narrow band to itself. */
export const bandCutsOf = ({ mean, deviation }: { mean: number; deviation: number }): number[] =>
  DEVIATIONS.map((steps) => mean + steps * Math.max(deviation, 1e-9 * Math.abs(mean), 1e-30));

function spreadOf(values: Float64Array, { rows, weight }: WeightedRows): { mean: number; deviation: number } {
  const known = positionsWhere(rows.length, (i) => Math.abs(values[rows[i]]) < 1e50);
  const { mean, meanSquare } = moments(picked(picked(values, rows), known), picked(weight, known));
  return { mean, deviation: Math.sqrt(meanSquare) || 0 };
}

/** The weight of the rows in each of a profile's labels or bands. The last place of a list of labels is "any other". */
function tally(profile: Profile, plan: Conventions, customers: WeightedRows): { weights: number[]; mean?: number } {
  const [{ column }, { table, rows, weight }] = [profile, customers];
  if ("labels" in profile) {
    const { labels } = profile;
    const codes = readPlanInput(table, { op: "label", args: [], column, labels }, plan);
    const weights = new Array<number>(labels.length + 1).fill(0);
    for (let i = 0; i < rows.length; i++) weights[codes[rows[i]] >= 0 ? codes[rows[i]] : labels.length] += weight[i];
    return { weights };
  }
  const values = readPlanInput(table, { op: "number", args: [], column }, plan);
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
export function profilesOf(inputs: readonly Input[], conventions: Conventions, customers: WeightedRows): Profile[] {
  const readings = inputs.flatMap((input) => {
    if (input.op === "blank") return [];
    const { column } = input;
    const outline =
      input.op === "label"
        ? { column, labels: input.labels, shares: [] }
        : { column, ...spreadOf(readPlanInput(customers.table, input, conventions), customers), shares: [] };
    const { weights } = tally(outline, conventions, customers);
    const covered = sum(input.op === "label" ? weights.slice(0, -1) : weights);
    const total = sum(weights);
    return covered > 0 ? { covered, profile: { ...outline, shares: weights.map((own) => own / total) } } : [];
  });
  // A column of amounts and brackets is read both ways. The reading that covers more customers describes it.
  return groups(readings, (own) => own.profile.column).map(([, all]) => greatest(all, (own) => own.covered)!.profile);
}

/** How one column differs between the customers whom a plan was made for and those whom it priced. */
export interface Drift {
  column: string;
  /** The share of customers who would have to move to another label or band for the two to match. */
  distance: number;
  p: number;
  /** Whether it differs by more than chance, and by enough to matter. */
  drifted: boolean;
  /** The mean of a number, or the share of the label whose share changed most. */
  label?: string;
  before: number;
  after: number;
}

const FALSE_ALARMS = 0.05;
/** In a large file any difference is more than chance, so a smaller distance is not called drift. */
const SMALLEST_DRIFT = 0.05;

/** Labels that are one number in two forms, such as $500 and 500, count as the first of them. */
function byValue(profile: Profile, shares: number[]): number[] {
  if (!("labels" in profile)) return shares;
  const { values } = spellingsOf(profile.labels, profile.column, { missing: [], numbers: [] });
  const joined = shares.map(() => 0);
  shares.forEach((share, at) => (joined[values.get(looseNumber(profile.labels[at] ?? "")) ?? at] += share));
  return joined;
}

/** The drift in each of the plan's columns that the table has, largest first. */
export function driftOf(plan: Plan, customers: WeightedRows): Drift[] {
  const { origin } = plan;
  const profiles = origin.profiles.filter(({ column }) => columnIn(customers.table, column));
  const evidence = effectiveSize({ weight: customers.weight, counts: !origin.surveyWeight });
  return profiles
    .flatMap((profile): Drift[] => {
      const { weights, mean } = tally(profile, plan, customers);
      const total = sum(weights);
      if (total === 0) return [];
      const shares = weights.map((weight) => weight / total);
      const [before, after] = [byValue(profile, profile.shares), byValue(profile, shares)];
      const { p } = chiSquare(
        Float64Array.from(before, (share) => share * origin.evidence),
        Float64Array.from(after, (share) => share * evidence),
      );
      const distance = totalVariation(before, after);
      const drifted = p < FALSE_ALARMS / profiles.length && distance >= SMALLEST_DRIFT;
      const found = { column: profile.column, distance, p, drifted };
      if ("mean" in profile) return [{ ...found, before: profile.mean, after: mean! }];
      const at = greatest(range(profile.labels.length), (own) => Math.abs(after[own] - before[own])) ?? 0;
      return [{ ...found, label: profile.labels[at], before: before[at], after: after[at] }];
    })
    .sort((a, b) => b.distance - a.distance);
}
