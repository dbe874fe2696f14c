import { deviation, mean, range, sum } from "d3-array";
import { randomNormal } from "d3-random";
import { gapBetween, type Treatment } from "../../model/distance.ts";
import { seeded } from "../../support/random.ts";
import type { Plan } from "../schema.ts";
import type { Sampled } from "./sampled.ts";

const FALSE_ALARMS = 0.05;
const SIMULATIONS = 300;
/** A set's spread is judged as if it held this many more customers from both sets, since a handful shows none. */
const BORROWED = 4;

/** Draws the error in a set's averages: that of this sample, and that of the one that the plan was made from. */
function errorsOf(own: Sampled, other: Sampled, kind: "drawn" | "expected", normal: () => number): () => Treatment {
  const size = 1 / (1 / own.evidence[kind] + 1 / own.evidence.origin);
  const borrowed = BORROWED / 2 / (own.evidence[kind] + BORROWED);
  const blend = (of: (set: Sampled) => number): number => (1 - borrowed) * of(own) + borrowed * of(other);
  const shares = own[kind].shares.map((_, j) => blend((set) => set[kind].shares[j]));
  const variance = Math.max(0, blend((set) => set.meanSquare) - blend((set) => set.drawn.takeUp) ** 2);
  return () => {
    // The normal limit of a multinomial: independent errors, less each share's part of their sum.
    const errors = shares.map((share) => Math.sqrt(share / size) * normal());
    const [total, value] = [sum(errors), Math.sqrt(variance / size) * normal()];
    return { shares: errors.map((error, j) => error - shares[j] * total), takeUp: value, benefit: value };
  };
}

/**
 * How far sampling can raise a distance. Every distance obeys the triangle inequality, so it rises by at most the
 * distance between the two errors. This is that distance's mean plus √(2 ln(pairs / 5%)) standard deviations.
 */
export function chanceMargin({ fairness, prices }: Plan, x: Sampled, y: Sampled, kind: "drawn" | "expected"): number {
  const normal = randomNormal.source(seeded(1))();
  const [first, second] = [errorsOf(x, y, kind, normal), errorsOf(y, x, kind, normal)];
  const distances = range(SIMULATIONS).map(() => gapBetween(fairness.rule, first(), second(), prices));
  return mean(distances)! + Math.sqrt(2 * Math.log(fairness.pairs.length / FALSE_ALARMS)) * deviation(distances)!;
}
