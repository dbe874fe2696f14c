import { max, maxIndex, sum, transpose } from "d3-array";
import type { Customers } from "../model/market.ts";
import { splitInto } from "../stats/resample.ts";
import type { Sample } from "../stats/sample.ts";
import { count, listQuoted } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { once } from "../support/once.ts";
import { seeded } from "../support/random.ts";
import { refusal } from "../support/refusal.ts";
import { cross, type Crossing } from "./crossing.ts";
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

/** Sorts customers into the segments of a rate table on these columns. */
export function segmentsOf(
  columns: readonly Attribute[],
  { rows, groupNames, group, weight }: Customers,
  sensitive: readonly Attribute[],
  sample: Sample,
): { crossing: Crossing; table: RateTable } {
  const crossing = cross(columns, rows, (found) => {
    if (found <= LIMITS.segments) return;
    const finding = `Pricing by ${listQuoted(columns.map(({ column }) => column.name))} makes ${count(found)} segments; the limit is ${count(LIMITS.segments)}.`;
    throw refusal("over-limit", finding, "Use fewer columns, or cut numbers into bands.");
  });
  const { of, orders, labels, names } = crossing;
  const sizes = new Int32Array(names.length);
  const weights = names.map(() => groupNames.map(() => 0));
  for (let i = 0; i < of.length; i++) {
    sizes[of[i]]++;
    weights[of[i]][group[i]] += weight[i];
  }
  const guessedWithout = max(groupNames, (_, u) => sum(weights, (own) => own[u]))! / sum(weights.flat());
  const segments = weights.map((own, s) => {
    const customers = sum(own);
    return { name: names[s], labels: labels[s], size: sizes[s], customers, groupShares: own.map((w) => w / customers) };
  });
  const guessed = once(() => Math.max(guessedWithout, guessedHeldOut(weights, of, group, sample)));
  const table = {
    columns: columns.map(({ column }, at) => ({ name: column.name, labels: orders[at] })),
    segments,
    blind: !columns.some(({ column }) => sensitive.some((attribute) => attribute.column === column)),
    // Only when it is asked for, which it never is of a resample.
    get guessedFromSegment(): number {
      return guessed();
    },
    guessedWithout,
  };
  return { crossing, table };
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
  const facts = small[0] && { small: small.length, of: segments.length, name: small[0].name, size: sizeOf(small[0]) };
  return facts ? [smallSegment({ ...facts, blind })] : [];
}
