import type { LinkBend } from "../../stats/linkBends.ts";
import { brief } from "../../support/format.ts";
import type { FitInput } from "./offers.ts";
import { bendAt, onScale, type PriceShape, shapeName } from "./priceShape.ts";
import { type Added, type Factor, numbersOf, type Operand, type TermLayout, type Term } from "./terms.ts";

/** How steep demand is kept, on the line's scale: among the prices tried, and beyond the highest, which is `top`. */
export interface Hold {
  pivot: number;
  top: number;
  within: number;
  beyond: number;
}

/** What an automatic fit weighs beside the columns. */
export interface Additions {
  terms: Added[];
  /** The columns that multiply the price. */
  slopes: Factor[];
  /** The price itself, or the power of it that takes its place. */
  scale: PriceShape;
  /** Absent where even the plain fit does not fall with price. */
  limits?: Hold;
  /** By the term's name: an estimate to start from. */
  start?: Map<string, number>;
}

const columnName = ({ column, labels }: Factor, code?: number): string =>
  labels ? `${column.name}=${labels.levels[code!]}` : column.name;

const operandName = ({ factor, code, centre }: Operand): string =>
  centre === 0 ? columnName(factor, code) : `(${factor.column.name} against ${brief(centre, 6)})`;

function stretchName({ from, to }: LinkBend): string {
  const [low, high] = [from, to].map((height) => brief(height, 6));
  return from === -Infinity ? `below ${high}` : to === Infinity ? `above ${low}` : `from ${low} to ${high}`;
}

function nameOf({ factor, code, cut, price, product, ceiling, bend }: Added, priceName: string): string {
  if (ceiling) return "(share who never buy)";
  if (bend) return `(curve ${stretchName(bend)})`;
  if (product) return product.map(operandName).join(" × ");
  const cuts = { hinge: " above ", step: "≥" };
  const who = factor && columnName(factor, code) + (cut ? cuts[cut.kind] + brief(cut.at, 6) : "");
  return [who, price && shapeName(price, priceName)].filter(Boolean).join(" × ");
}

type ByRow = (row: number) => number;

export function operandValues({ factor, code, centre }: Operand): ByRow {
  const { labels } = factor;
  if (labels) return (row) => Number(labels.codes[row] === code) - centre;
  const values = numbersOf(factor);
  return (row) => values[row] - centre;
}

/** The part of a term that depends on the customer. */
function customerPart({ factor, code, cut, product, ceiling, bend }: Added): ByRow {
  if (product) {
    const [first, second] = product.map(operandValues);
    return (row) => first(row) * second(row);
  }
  if (!factor) return () => Number(!ceiling && !bend);
  const own = operandValues({ factor, code, centre: cut?.at ?? 0 });
  if (!cut) return own;
  return cut.kind === "hinge" ? (row) => Math.max(0, own(row)) : (row) => Number(own(row) >= 0);
}

/** The term, and its value for each offer. */
export function addedTerm(
  added: Added,
  { offers: { rows }, priceName }: FitInput,
  { terms, design: { weight }, x, scale }: TermLayout,
): { term: Term; value: Float64Array } {
  const { factor, code, cut } = added;
  const price = added.price && onScale(added.price, scale);
  const partOf = customerPart(added);
  const centre = factor && !factor.labels && !cut ? terms.find((term) => term.factor === factor)!.centre : 0;
  const value = new Float64Array(rows.length);
  let [total, own, sum, squares] = [0, 0, 0, 0];
  for (let i = 0; i < rows.length; i++) {
    const part = partOf(rows[i]);
    value[i] = (part - centre) * (price ? bendAt(price, x[i]) : 1);
    total += weight[i];
    own += weight[i] * part;
    sum += weight[i] * value[i];
    squares += weight[i] * value[i] ** 2;
  }
  const spread = added.bend ? 1 : 2 * Math.sqrt(Math.max(0, squares / total - (sum / total) ** 2));
  const name = nameOf({ ...added, price }, priceName);
  return { value, term: { name, factor, code, price, centre, mean: own / total, scale: spread, added } };
}
