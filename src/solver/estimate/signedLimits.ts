import { sum } from "d3-array";
import type { RowFamily } from "../fairnessRows.ts";
import type { Entries, ModelWriter } from "../program.ts";
import type { Estimate } from "./estimate.ts";

/** In the program's own scale, where an atom weighs 10⁴: a difference or an excess this small is rounding. */
const ROUNDING = 1e-9;

/** One difference in level, times its estimated sign. */
interface Term {
  signed: Entries;
  weight: number;
  exact: boolean;
}

interface Limit {
  row: number;
  most: number;
  terms: Term[];
}

/**
 * TVD or EMD limits with a row only for the terms that need one. With s the estimated sign of a difference d,
 * |d| = s·d + 2·max(0, −s·d). A limit starts as Σ weight · s·d ≤ limit, which asks too little, and a term gets its
 * second part when a solution exceeds the limit with the other sign there.
 */
export class SignedLimits {
  readonly #writer: ModelWriter;
  readonly #estimate: Estimate;
  readonly #limits: Limit[] = [];
  #wanted: [Limit, Term][] = [];

  constructor(writer: ModelWriter, estimate: Estimate) {
    this.#writer = writer;
    this.#estimate = estimate;
  }

  readonly family: RowFamily = (_, pair) => {
    const { signs, atZero } = this.#estimate.pairs[pair.index];
    const { weights } = this.#estimate.terms;
    const terms = Array.from(weights, (weight, j) => ({ signed: pair.difference(j, signs[j]), weight, exact: false }));
    const distance = terms.flatMap(({ weight }, j) => pair.difference(j, signs[j] * weight));
    const limit = { row: pair.limit("", distance), most: pair.most, terms };
    this.#limits.push(limit);
    for (const [j, term] of terms.entries()) if (atZero[j]) this.#wanted.push([limit, term]);
  };

  /** Whether a solution is within the true limits. If not, the terms that hid the excess are written next. */
  areMet(values: Float64Array): boolean {
    for (const limit of this.#limits) {
      const signed = limit.terms.map((term) => sum(term.signed, ([column, factor]) => factor * values[column]));
      if (sum(limit.terms, ({ weight }, j) => weight * Math.abs(signed[j])) <= limit.most + ROUNDING) continue;
      for (const [j, term] of limit.terms.entries())
        if (!term.exact && signed[j] < -ROUNDING) this.#wanted.push([limit, term]);
    }
    return this.#wanted.length === 0;
  }

  /** shortfall ≥ −s·d, and the limit counts 2 · weight · shortfall. The limits' rows must have been flushed. */
  write(): void {
    const shortfalls = this.#wanted.map(([{ row }, { weight }]) =>
      this.#writer.column("", 0, 0, Infinity, [[row, 2 * weight]]),
    );
    this.#wanted.forEach(([, term], at) => {
      this.#writer.row("", 0, Infinity, [...term.signed, [shortfalls[at], 1]]);
      term.exact = true;
    });
    this.#wanted = [];
    this.#writer.flush();
  }
}
