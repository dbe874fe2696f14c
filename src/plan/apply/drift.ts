import { greatest, range, sum } from "d3-array";
import { totalVariation } from "../../model/distance.ts";
import { effectiveSize } from "../../stats/sample.ts";
import { chiSquare } from "../../stats/twoSample.ts";
import { looseNumber } from "../../table/parse/number.ts";
import type { Table } from "../../table/table.ts";
import { absentFrom } from "../columns.ts";
import { tally, type WeightedRows } from "../profile.ts";
import { spellingsOf } from "../program/cells.ts";
import type { Plan, Profile } from "../schema.ts";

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
  const { values } = spellingsOf(profile.labels);
  const joined = shares.map(() => 0);
  shares.forEach((share, at) => (joined[values.get(looseNumber(profile.labels[at] ?? "")) ?? at] += share));
  return joined;
}

/** The drift in each of the plan's columns that the table has, largest first. */
export function driftOf(plan: Plan, table: Table, customers: WeightedRows): Drift[] {
  const { origin } = plan;
  const profiles = origin.profiles.filter(({ column }) => absentFrom(table, [column]).length === 0);
  const evidence = effectiveSize({ weight: customers.weight, counts: !origin.surveyWeight });
  return profiles
    .flatMap((profile): Drift[] => {
      const { weights, mean } = tally(profile, table, plan, customers);
      const total = sum(weights);
      if (total === 0) return [];
      const [before, after] = [profile.shares, weights.map((weight) => weight / total)].map((own) =>
        byValue(profile, own),
      );
      const { p } = chiSquare(
        Float64Array.from(before, (share) => share * origin.evidence),
        Float64Array.from(after, (share) => share * evidence),
      );
      const distance = totalVariation(before, after);
      const found = {
        column: profile.column,
        distance,
        p,
        drifted: p < FALSE_ALARMS / profiles.length && distance >= SMALLEST_DRIFT,
      };
      if ("mean" in profile) return [{ ...found, before: profile.mean, after: mean! }];
      const at = greatest(range(profile.labels.length), (own) => Math.abs(after[own] - before[own])) ?? 0;
      return [{ ...found, label: profile.labels[at], before: before[at], after: after[at] }];
    })
    .sort((a, b) => b.distance - a.distance);
}
