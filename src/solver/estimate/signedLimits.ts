import { sum } from "d3-array";
import type { RowFamily } from "../fairnessRows.ts";
import type { Entries, ModelWriter } from "../program.ts";
import type { Estimate } from "./estimate.ts";

/** In the program's own scale, where an atom weighs 10⁴: a difference or an excess this small is rounding. */
const ROUNDING = 1e-9;

export interface SignedLimits {
  family: RowFamily;
  /** Whether a solution is within the true limits. If not, the terms that hid the excess are written. */
  areMet(values: Float64Array): boolean;
}

/**
 * TVD or EMD limits with a row only for the terms that need one. With s the estimated sign of a difference d,
 * |d| = s·d + 2·max(0, −s·d). A limit starts as Σ weight · s·d ≤ limit, which asks too little, and a term gets its
 * second part when a solution exceeds the limit with the other sign there.
 */
export function signedLimits(writer: ModelWriter, { pairs, terms: { weights } }: Estimate): SignedLimits {
  /** `signed[j]` is s·d, and `exact` holds the terms that have their second part. */
  const limits: { row: number; most: number; signed: Entries[]; exact: Set<number> }[] = [];
  /** shortfall ≥ −s·d, and the limit counts 2 · weight · shortfall. */
  function makeExact({ row, signed, exact }: (typeof limits)[number], j: number): void {
    const shortfall = writer.column("", 0, 0, Infinity, [[row, 2 * weights[j]]]);
    writer.row("", 0, Infinity, [...signed[j], [shortfall, 1]]);
    exact.add(j);
  }
  return {
    family(_, pair) {
      const { signs, atZero } = pairs[pair.index];
      const signed = Array.from(signs, (sign, j) => pair.difference(j, sign));
      const distance = signed.flatMap((_, j) => pair.difference(j, signs[j] * weights[j]));
      limits.push({ row: pair.limit("", distance), most: pair.most, signed, exact: new Set() });
      for (const j of atZero.keys()) if (atZero[j]) makeExact(limits.at(-1)!, j);
    },
    areMet(values) {
      for (const limit of limits) {
        const found = limit.signed.map((entries) => sum(entries, ([column, factor]) => factor * values[column]));
        if (sum(found, (own, j) => weights[j] * Math.abs(own)) <= limit.most + ROUNDING) continue;
        for (const j of found.keys()) if (found[j] < -ROUNDING && !limit.exact.has(j)) makeExact(limit, j);
      }
      return !writer.hasNewColumns;
    },
  };
}
