import { maxIndex, mean, range, sort, sum } from "d3-array";
import type { Customers } from "../../model/market.ts";
import { moments } from "../../stats/describe.ts";
import type { LinkBend } from "../../stats/linkBends.ts";
import type { Block, Design } from "../../stats/regression.ts";
import { picked } from "../../stats/sample.ts";
import { brief, count, quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { refusal } from "../../support/refusal.ts";
import { BLANK, entersAsNumber, labelsWithBlank } from "../../table/predictor.ts";
import type { Column, Labels } from "../../table/table.ts";
import { bendAt, onScale, type PriceShape, shapeName } from "./priceShape.ts";

/** A column that enters a fit: as a category where it has labels, otherwise as a number. */
export interface Factor {
  column: Column;
  labels?: Labels;
  /** Where the labels are bands of a number: the rising cuts. */
  cuts?: number[];
  /** For a number with blanks: the number that stands for them, and each row's with that filled in. */
  filled?: { blank: number; values: Float64Array };
  /** Set where the labels only say whether such a number is blank. */
  marksBlanks?: true;
}

export const numbersOf = ({ column, filled }: Factor): Float64Array => filled?.values ?? column.numbers();

/** Labels in order of name, so that a fit does not depend on which of them the file happens to start with. */
export function inOrderOfName({ codes, levels, merged }: Labels): Labels {
  const order = sort(range(levels.length), (code) => levels[code]);
  const places = new Int32Array(levels.length);
  order.forEach((code, place) => (places[code] = place));
  return { codes: codes.map((code) => places[code] ?? -1), levels: order.map((code) => levels[code]), merged };
}

/** A feature as the fit takes it. A blank among these rows is a label of its own, or beside a number a term of its own. */
export function featureFactors(column: Column, rows: Int32Array): Factor[] {
  if (!entersAsNumber(column)) return [{ column, labels: inOrderOfName(labelsWithBlank(column)) }];
  const values = column.numbers();
  if (!rows.some((row) => Number.isNaN(values[row]))) return [{ column }];
  const blank = mean(rows, (row) => values[row]) ?? 0;
  const codes = Int32Array.from(values, (value) => Number(!Number.isNaN(value)));
  return [
    { column, filled: { blank, values: values.map((value, row) => (codes[row] ? value : blank)) } },
    { column, labels: { codes, levels: [BLANK, "(given)"], merged: [] }, marksBlanks: true },
  ];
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
  /** The prior odds that the term is real. */
  odds?: number;
}

export interface Term {
  name: string;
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

/** The price's values, and the columns that multiply it. */
export interface PriceTerms {
  name: string;
  shape: PriceShape;
  values: Float64Array;
  timesPrice: readonly Factor[];
  /** Whether they multiply its distance from its mean, so that their other terms say what happens at that price. */
  aboutMean: boolean;
}

/** The terms of a fit, in the order in which they are kept when collinear, and their values for each customer. */
export function buildTerms(
  { rows, weight }: Pick<Customers, "rows" | "weight">,
  alone: readonly Factor[],
  price?: PriceTerms,
): { terms: Term[]; blocks: Block[] } {
  const centred = (values: Float64Array): { centre: number; scale: number; value: Float64Array } => {
    const { mean: centre, meanSquare } = moments(values, weight);
    return { centre, scale: 2 * Math.sqrt(meanSquare), value: values.map((raw) => raw - centre) };
  };
  const terms: Term[] = [{ name: "(intercept)", centre: 0, mean: 1, scale: 0 }];
  const blocks: Block[] = [{ term: INTERCEPT }];
  let multiplied = price;
  if (price) {
    const { centre, scale, value } = centred(price.values);
    terms.push({ name: price.name, price: price.shape, centre, mean: 1, scale });
    blocks.push({ term: PRICE, value });
    const shape = { ...price.shape, level: price.shape.level - centre };
    if (price.aboutMean) multiplied = { ...price, name: `(${price.name} less its mean)`, shape, values: value };
  }
  const timesPrice = price?.timesPrice ?? [];
  const sizes = new Map(alone.map((factor) => [factor, factor.labels && levelSizes(factor.labels, rows, weight)]));
  checkTermCount([...alone, ...timesPrice], sizes);

  const add = (factor: Factor, times?: PriceTerms): void => {
    const { column, labels } = factor;
    const suffix = times ? ` × ${times.name}` : "";
    const [shape, priceScale] = [times?.shape, times ? terms[PRICE].scale : 1];
    if (!labels) {
      const { centre, scale, value } = centred(picked(numbersOf(factor), rows));
      blocks.push({ term: terms.length, value: times ? value.map((offset, i) => offset * times.values[i]) : value });
      terms.push({ name: column.name + suffix, factor, price: shape, centre, mean: centre, scale: scale * priceScale });
      return;
    }
    // The commonest label is the reference, which keeps rare ones from unsettling the intercept.
    const size = sizes.get(factor)!;
    const reference = factor.marksBlanks ? 1 : maxIndex(size);
    const termOf = labels.levels.map((label, level) => {
      if (level === reference || size[level] === 0) return -1;
      const [name, mean] = [`${column.name}=${label}${suffix}`, size[level] / sum(size)];
      return terms.push({ name, factor, code: level, price: shape, centre: 0, mean, scale: priceScale }) - 1;
    });
    blocks.push({
      term: new Int16Array(rows.length).map((_, i) => termOf[labels.codes[rows[i]]]),
      value: times?.values,
    });
  };
  for (const factor of alone) add(factor);
  for (const factor of timesPrice) add(factor, multiplied);
  return { terms, blocks };
}

/** The weight of the rows with each label. */
export function levelSizes({ codes, levels }: Labels, rows: Int32Array, weight: Float64Array): Float64Array {
  const sizes = new Float64Array(levels.length);
  rows.forEach((row, i) => (sizes[codes[row]] += weight[i]));
  return sizes;
}

function checkTermCount(factors: Factor[], sizes: Map<Factor, Float64Array | undefined>): void {
  const counts = factors.map((factor) => sizes.get(factor)?.reduce((n, size) => n + Number(size > 0), -1) ?? 1);
  const found = 2 + sum(counts);
  if (found <= LIMITS.fittedTerms) return;
  const largest = maxIndex(counts);
  throw refusal(
    "over-limit",
    `The fit would have ${count(found)} terms; the limit is ${LIMITS.fittedTerms}.`,
    `Use fewer columns: ${quoted(factors[largest].column.name)} alone adds ${count(counts[largest])}.`,
  );
}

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
  { offers: { rows }, priceName }: { offers: Customers; priceName: string },
  { terms, design: { weight }, x, scale }: TermLayout,
): { term: Term; value: Float64Array } {
  const { factor, code, cut } = added;
  const price = added.price && onScale(added.price, scale);
  const partOf = customerPart(added);
  const centre = factor && !factor.labels && !cut ? terms.find((term) => term.factor === factor)!.centre : 0;
  const parts = x.map((_, i) => partOf(rows[i]));
  const value = parts.map((part, i) => (part - centre) * (price ? bendAt(price, x[i]) : 1));
  const spread = added.bend ? 1 : 2 * Math.sqrt(moments(value, weight).meanSquare);
  const name = nameOf({ ...added, price }, priceName);
  return {
    value,
    term: { name, factor, code, price, centre, mean: moments(parts, weight).mean, scale: spread, added },
  };
}
