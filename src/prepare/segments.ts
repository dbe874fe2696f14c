import { max, maxIndex, sum, transpose } from "d3-array";
import type { Customers } from "../model/market.ts";
import { splitInto } from "../stats/resample.ts";
import type { Sample } from "../stats/sample.ts";
import { count, listQuoted } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { seeded } from "../support/random.ts";
import { refusal } from "../support/refusal.ts";
import { cross, type Crossing, listedInOrder } from "./crossing.ts";
import type { Attribute, Grouped } from "./rows/groups.ts";
import { defineWarning, type Warning } from "./warning.ts";

export interface Segment {
  name: string;
  /** Its label in each of the table's columns. */
  labels: string[];
  /** Rows used, and the customers that they stand for. */
  size: number;
  customers: number;
  /** Each group's share of those customers. */
  groupShares: number[];
}

/** The segments of a rate table. */
export interface RateTable {
  /** Each column with its labels that are in use, in order. */
  columns: { name: string; labels: string[] }[];
  segments: Segment[];
  /** Whether no sensitive column is among the columns. */
  blind: boolean;
  /** The share of customers whose group is guessed rightly from the others in their segment, and by naming the largest group. */
  guessedFromSegment: number;
  guessedWithout: number;
}

const SMALL_SEGMENT = 30;

export const segmentsOf = (columns: readonly Attribute[], { rows }: Customers): Crossing =>
  cross(columns, rows, (found) => {
    if (found <= LIMITS.segments) return;
    throw refusal(
      "over-limit",
      `Pricing by ${listQuoted(columns.map(({ column }) => column.name))} makes ${count(found)} segments; the limit is ${count(LIMITS.segments)}.`,
      "Use fewer columns, or cut numbers into bands.",
    );
  });

const PARTS = 5;

/**
 * The share of customers who are in the group that is largest in their segment, once their own fifth of the customers is
 * set aside. Counted on all rows, many small segments would always seem to give the group away.
 */
function guessedHeldOut(weights: number[][], segment: ArrayLike<number>, group: Uint8Array, sample: Sample): number {
  const largest = maxIndex(transpose<number>(weights), (own) => sum(own));
  const right = sum(splitInto(PARTS, sample, seeded(0)), (part) => {
    const held = weights.map((own) => own.map(() => 0));
    part.forEach((weight, i) => (held[segment[i]][group[i]] += weight));
    return sum(held, (own, s) => {
      const others = own.map((weight, u) => weights[s][u] - weight);
      return own[others[largest] >= max(others)! ? largest : maxIndex(others)];
    });
  });
  return right / sum(sample.weight);
}

export function describeTable(
  { columns, of, labels, names }: Crossing,
  { groupNames, group, weight }: Customers,
  sensitive: readonly Attribute[],
  sample: Sample,
): RateTable {
  const sizes = new Int32Array(names.length);
  const weights = names.map(() => groupNames.map(() => 0));
  for (let i = 0; i < of.length; i++) {
    sizes[of[i]]++;
    weights[of[i]][group[i]] += weight[i];
  }
  const guessedWithout = max(groupNames, (_, u) => sum(weights, (own) => own[u]))! / sum(weights.flat());
  return {
    columns: columns.map((own, at) => ({
      name: own.column.name,
      labels: listedInOrder(own, [...new Set(labels.map((segment) => segment[at]))]),
    })),
    segments: names.map((name, s) => {
      const customers = sum(weights[s]);
      return {
        name,
        labels: labels[s],
        size: sizes[s],
        customers,
        groupShares: weights[s].map((own) => own / customers),
      };
    }),
    blind: !columns.some(({ column }) => sensitive.some((attribute) => attribute.column === column)),
    guessedFromSegment: Math.max(guessedWithout, guessedHeldOut(weights, of, group, sample)),
    guessedWithout,
  };
}

const smallSegment = defineWarning(
  "small-segment",
  ({ small, of, name, size, blind }: { small: number; of: number; name: string; size: number; blind: boolean }) => ({
    finding: `${count(small)} of ${count(of)} segments ${small === 1 ? "has" : "have"} fewer than ${SMALL_SEGMENT} customers; the smallest, ${listQuoted([name])}, has ${count(size)}. A segment that small all but names its people${blind ? ", so there the table is blind only on paper" : ""}.`,
    remedy: "Use fewer columns or wider bands, or merge labels.",
  }),
);

export function smallSegments({ segments, blind }: RateTable, { surveyWeight }: Grouped): Warning[] {
  const sizeOf = ({ size, customers }: Segment): number => (surveyWeight ? size : customers);
  const small = segments.filter((segment) => sizeOf(segment) < SMALL_SEGMENT).sort((a, b) => sizeOf(a) - sizeOf(b));
  if (small.length === 0) return [];
  return [
    smallSegment({ small: small.length, of: segments.length, name: small[0].name, size: sizeOf(small[0]), blind }),
  ];
}
