import { range, sort, sum } from "d3-array";
import { tidy } from "../../../support/format.ts";
import { operandValues } from "../added.ts";
import type { FitInput } from "../offers.ts";
import type { Factor, Operand } from "../terms.ts";
import { type CandidateTerm, FEWEST_BEHIND, type Near } from "./candidates.ts";

/** Pairs grow as the square of the columns, so only this many are paired: the sensitive ones, then the strongest. */
const MOST_PAIRED = 8;

/** Two columns multiplied, for a column that matters differently among different customers. */
export function productsFor(
  { alone, features, offers: { rows } }: FitInput,
  { terms, design: { weight }, regression }: Near,
  evidence: number,
): CandidateTerm[] {
  const { estimates, inverseInformation } = regression;
  const strength = (factor: Factor): number =>
    features.includes(factor)
      ? sum(terms, (term, t) => (term.factor === factor ? estimates[t] ** 2 / inverseInformation[t][t] : 0))
      : Number.MAX_VALUE;
  const paired = sort(alone, (factor) => -strength(factor)).slice(0, MOST_PAIRED);
  const unit = evidence / sum(weight);

  /** A number is one cell with a value, and a category a cell for each label. */
  const sides = paired.map((factor) => {
    const { labels } = factor;
    if (labels) {
      const { codes, levels } = labels;
      // Of two labels, either says all.
      const operands = range(levels.length === 2 ? 1 : levels.length).map((code) => ({ factor, code, centre: 0 }));
      return { operands, size: levels.length, cell: (row: number) => codes[row], value: () => 1 };
    }
    const { centre, scale } = terms.find((term) => term.factor === factor)!;
    const step = 10 ** Math.floor(Math.log10(scale / 10 || 1));
    const operand: Operand = { factor, centre: tidy(Math.round(centre / step) * step) };
    return { operands: [operand], size: 1, cell: () => 0, value: operandValues(operand) };
  });

  const found = sides.flatMap((first, at) =>
    sides.slice(at + 1).flatMap((second) => {
      if (first.operands[0].factor.column === second.operands[0].factor.column) return [];
      const cell = rows.map((row) => first.cell(row) * second.size + second.cell(row));
      const grid = { cell, bases: [Float64Array.from(rows, (row) => first.value(row) * second.value(row))] };
      const sizes = new Float64Array(first.size * second.size);
      cell.forEach((own, i) => (sizes[own] += weight[i] * unit));
      return first.operands.flatMap((one) =>
        second.operands.flatMap((other): Omit<CandidateTerm, "surcharge">[] => {
          const from = (one.code ?? 0) * second.size + (other.code ?? 0);
          if (sizes[from] < FEWEST_BEHIND) return [];
          return [
            { added: { product: [one, other] }, sketch: () => ({ grid, from, to: from + 1, mix: () => [0, 1] }) },
          ];
        }),
      );
    }),
  );
  return found.map((candidate) => ({ ...candidate, surcharge: 2 * Math.log(found.length) }));
}
