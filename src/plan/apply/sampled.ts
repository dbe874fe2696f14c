import { sum } from "d3-array";
import type { Treatment } from "../../model/distance.ts";
import type { Plan } from "../schema.ts";
import type { PricedRows } from "./priceRows.ts";

/** Weighted totals over some rows. `value` is what a rule on take-up or benefit compares. */
interface Totals {
  rows: number;
  weight: number;
  squaredWeight: number;
  value: { drawn: number; expected: number; squared: number };
  drawn: Float64Array;
  expected: Float64Array;
}

export function totalsByGroup(plan: Plan, priced: PricedRows, weights: Float64Array): Totals[] {
  const { offers, place, group, limited } = priced;
  const size = plan.prices.length;
  const totals = plan.groups.combinations.map((): Totals => ({
    rows: 0,
    weight: 0,
    squaredWeight: 0,
    value: { drawn: 0, expected: 0, squared: 0 },
    drawn: new Float64Array(size),
    expected: new Float64Array(size),
  }));
  for (let row = 0; row < group.length; row++) {
    const weight = weights[row];
    if (group[row] < 0 || !(weight > 0)) continue;
    const own = totals[group[row]];
    own.rows++;
    own.weight += weight;
    own.squaredWeight += weight * weight;
    own.drawn[place[row]] += weight;
    if (offers.choice[row] < size) own.expected[place[row]] += weight;
    else for (const [j, chance] of offers.lotteries[offers.choice[row] - size]) own.expected[j] += weight * chance;
    if (!limited) continue;
    own.value.drawn += weight * limited.drawn[row];
    own.value.expected += weight * limited.expected[row];
    own.value.squared += weight * limited.drawn[row] ** 2;
  }
  return totals;
}

/** A set's averages, and how many independent observations they rest on. */
export interface Sampled extends Record<"drawn" | "expected", Treatment> {
  rows: number;
  weight: number;
  meanSquare: number;
  /** Each row draws once, whatever its weight, so the prices drawn rest on fewer observations than counts give. */
  evidence: Record<"drawn" | "expected" | "origin", number>;
}

export function sampled(parts: Totals[], origin: number, counts: boolean): Sampled {
  const weight = sum(parts, (part) => part.weight);
  const average = (of: (part: Totals) => number): number => sum(parts, of) / weight;
  const standing = (kind: "drawn" | "expected"): Treatment => {
    const value = average((part) => part.value[kind]);
    const shares = Array.from(parts[0].drawn, (_, j) => average((part) => part[kind][j]));
    return { shares, takeUp: value, benefit: value };
  };
  const independent = weight / average((part) => part.squaredWeight);
  return {
    rows: sum(parts, (part) => part.rows),
    weight,
    drawn: standing("drawn"),
    expected: standing("expected"),
    meanSquare: average((part) => part.value.squared),
    evidence: { drawn: independent, expected: counts ? weight : independent, origin },
  };
}
