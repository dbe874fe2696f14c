import { maxIndex } from "d3-array";
import type { Customers } from "../../model/market.ts";
import type { LinkBend } from "../../stats/linkBends.ts";
import type { Block, Design } from "../../stats/regression.ts";
import { count, quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { refusal } from "../../support/refusal.ts";
import { indicator, numberVariable, type Variable } from "../../table/predictor.ts";
import type { Column, Labels } from "../../table/table.ts";
import type { PriceShape } from "./priceShape.ts";

/** A column that enters a fit: as a category where it has labels, otherwise as a number. */
export interface Factor {
  column: Column;
  labels?: Labels;
  /** Where the labels are bands of a number: the rising cuts. */
  cuts?: number[];
}

/** A column as one side of a product: its number, or whether it has one label, less `centre`. */
export interface Operand {
  factor: Factor;
  code?: number;
  centre: number;
}

/** A term that the search may add: a function of one column, a function of the price, or their product. */
export interface Added {
  factor?: Factor;
  /** For a category: the one label. */
  code?: number;
  /** For a number: how far it lies above a value, or whether it reaches that value. */
  cut?: { kind: "hinge" | "step"; at: number };
  price?: PriceShape;
  /** In place of a column: two columns multiplied. */
  product?: [Operand, Operand];
  /** In place of all that, for a logistic fit: the share of customers who buy at no price. */
  ceiling?: true;
  /** Or a stretch of take-up over which customers react more strongly or less. */
  bend?: LinkBend;
}

export interface Term {
  name: string;
  /** Present for a column of the plain fit. */
  variable?: Variable;
  factor?: Factor;
  /** For a category: its place among the factor's labels. */
  code?: number;
  /** Present if the term is multiplied by the price, or by a function of it. */
  price?: PriceShape;
  /** Subtracted from a number before fitting, so that a column such as a year does not pass for the intercept. */
  centre: number;
  /** The variable's mean over the customers, and the size of a typical difference in the term. */
  mean: number;
  scale: number;
  /** Present if the search added the term. */
  added?: Added;
}

/** A fit's terms and their values. `x` is each offer's price as the line takes it, and `scale` the price's own term. */
export interface TermLayout {
  terms: Term[];
  design: Design;
  x: Float64Array;
  scale: PriceShape;
}

export const INTERCEPT = 0;
export const PRICE = 1;

export const factorVariable = ({ column, labels }: Factor): Variable =>
  labels ? indicator(column, labels.codes, 0) : numberVariable(column);

/** The price's values, and the columns that multiply it. */
export interface PriceTerms {
  name: string;
  shape: PriceShape;
  values: Float64Array;
  timesPrice: readonly Factor[];
}

/** The terms of a fit, in the order in which they are kept when collinear, and their values for each customer. */
export function buildTerms(
  { rows, weight }: Pick<Customers, "rows" | "weight">,
  alone: readonly Factor[],
  price?: PriceTerms,
): { terms: Term[]; blocks: Block[] } {
  const total = weight.reduce((sum, value) => sum + value, 0);
  const centred = (values: Float64Array): { centre: number; scale: number; value: Float64Array } => {
    // Measured from the first value, so that a constant column becomes exactly 0.
    const centre = values[0] + values.reduce((sum, value, i) => sum + (value - values[0]) * weight[i], 0) / total;
    const value = values.map((raw) => raw - centre);
    return {
      centre,
      value,
      scale: 2 * Math.sqrt(value.reduce((sum, offset, i) => sum + offset * offset * weight[i], 0) / total),
    };
  };
  const terms: Term[] = [{ name: "(intercept)", centre: 0, mean: 1, scale: 0 }];
  const blocks: Block[] = [{ term: INTERCEPT }];
  if (price) {
    const { centre, scale, value } = centred(price.values);
    terms.push({ name: price.name, price: price.shape, centre, mean: 1, scale });
    blocks.push({ term: PRICE, value });
  }
  const timesPrice = price?.timesPrice ?? [];
  const sizes = new Map(alone.map((factor) => [factor, factor.labels && levelSizes(factor.labels, rows, weight)]));
  checkTermCount(
    [...alone, ...timesPrice].map((factor) => [
      factor,
      sizes.get(factor)?.reduce((n, size) => n + Number(size > 0), -1) ?? 1,
    ]),
  );

  const add = (factor: Factor, times?: PriceTerms): void => {
    const { column, labels } = factor;
    const suffix = times ? ` × ${times.name}` : "";
    const priceScale = times ? terms[PRICE].scale : 1;
    if (!labels) {
      const variable = numberVariable(column);
      const { centre, scale, value } = centred(Float64Array.from(rows, variable.at));
      blocks.push({ term: terms.length, value: times ? value.map((offset, i) => offset * times.values[i]) : value });
      terms.push({
        name: column.name + suffix,
        variable,
        factor,
        price: times?.shape,
        centre,
        mean: centre,
        scale: scale * priceScale,
      });
      return;
    }
    // The commonest label is the reference, which keeps rare ones from unsettling the intercept.
    const size = sizes.get(factor)!;
    const reference = maxIndex(size);
    const termOf = labels.levels.map((label, level) => {
      if (level === reference || size[level] === 0) return -1;
      const variable = indicator(column, labels.codes, level);
      const name = `${column.name}=${label}${suffix}`;
      return (
        terms.push({
          name,
          variable,
          factor,
          code: level,
          price: times?.shape,
          centre: 0,
          mean: size[level] / total,
          scale: priceScale,
        }) - 1
      );
    });
    blocks.push({
      term: Int16Array.from(rows, (row) => termOf[labels.codes[row]]),
      value: times?.values,
    });
  };
  for (const factor of alone) add(factor);
  for (const factor of timesPrice) add(factor, price);
  return { terms, blocks };
}

function levelSizes({ codes, levels }: Labels, rows: Int32Array, weight: Float64Array): Float64Array {
  const sizes = new Float64Array(levels.length);
  rows.forEach((row, i) => (sizes[codes[row]] += weight[i]));
  return sizes;
}

function checkTermCount(counts: [Factor, number][]): void {
  const found = counts.reduce((sum, [, terms]) => sum + terms, 2);
  if (found <= LIMITS.fittedTerms) return;
  const [factor, terms] = counts[maxIndex(counts, ([, size]) => size)];
  throw refusal(
    "over-limit",
    `The fit would have ${count(found)} terms; the limit is ${LIMITS.fittedTerms}.`,
    `Use fewer columns: ${quoted(factor.column.name)} alone adds ${count(terms)}.`,
  );
}
