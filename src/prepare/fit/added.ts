import { brief } from "../../support/format.ts";
import { indicator, numberVariable, type Variable } from "../../table/predictor.ts";
import type { FitInput } from "./offers.ts";
import type { Added, TermLayout, PriceShape, Term } from "./terms.ts";

/** How steep demand is kept, on the line's scale: among the prices tried, and beyond the highest, which is `top`. */
export interface Hold {
  pivot: number;
  top: number;
  within: number;
  beyond: number;
}

export interface Additions {
  terms: Added[];
  /** Present if a term changes the curve's shape. */
  hold?: Hold;
  /** By the term's name: an estimate to start from, and the precision of a prior around 0. */
  start: Map<string, number>;
  precision: Map<string, number>;
}

export function bendAt({ level, slope, bends }: PriceShape, x: number): number {
  let value = level + slope * x;
  for (let k = 0; k < bends.length; k++) if (x > bends[k][0]) value += bends[k][1] * (x - bends[k][0]);
  return value;
}

export function nameOf({ factor, code, cut, price, ceiling }: Added, priceName: string): string {
  if (ceiling) return "(share who never buy)";
  const column = factor?.column.name ?? "";
  const cuts = {
    hinge: (at: number) => `${column} above ${brief(at, 6)}`,
    step: (at: number) => `${column}≥${brief(at, 6)}`,
  };
  const shapes: Record<PriceShape["kind"], (prices: number[]) => string> = {
    line: ([zero]) => (zero === undefined ? priceName : `(${priceName} against ${brief(zero, 6)})`),
    hinge: ([at]) => `${priceName} above ${brief(at, 6)}`,
    ramp: ([from, to]) => `${priceName} from ${brief(from, 6)} to ${brief(to, 6)}`,
    log: () => `ln ${priceName}`,
  };
  const who = cut ? cuts[cut.kind](cut.at) : factor?.labels ? `${column}=${factor.labels.levels[code!]}` : column;
  return [who, price && shapes[price.kind](price.prices)].filter(Boolean).join(" × ");
}

function variableOf({ factor, code, cut }: Added): Variable | undefined {
  if (!factor) return undefined;
  if (factor.labels) return indicator(factor.column, factor.labels.codes, code!);
  const [variable, values] = [numberVariable(factor.column), factor.column.numbers()];
  if (!cut) return variable;
  const { kind, at } = cut;
  return {
    ...variable,
    at: kind === "hinge" ? (row) => Math.max(0, values[row] - at) : (row) => Number(values[row] >= at),
  };
}

/** The term, and its value for each offer. */
export function addedTerm(
  added: Added,
  { offers: { rows }, priceName }: FitInput,
  { terms, design: { weight }, x }: TermLayout,
): { term: Term; value: Float64Array } {
  const { factor, code, cut, price } = added;
  const variable = variableOf(added);
  const centre = factor && !factor.labels && !cut ? terms.find((term) => term.factor === factor)!.centre : 0;
  const value = new Float64Array(rows.length);
  let [total, own, sum, squares] = [0, 0, 0, 0];
  for (let i = 0; i < rows.length; i++) {
    const part = variable ? variable.at(rows[i]) : Number(!added.ceiling);
    value[i] = (part - centre) * (price ? bendAt(price, x[i]) : 1);
    total += weight[i];
    own += weight[i] * part;
    sum += weight[i] * value[i];
    squares += weight[i] * value[i] ** 2;
  }
  const scale = 2 * Math.sqrt(Math.max(0, squares / total - (sum / total) ** 2));
  const name = nameOf(added, priceName);
  return { value, term: { name, variable, factor, code, onPrice: !!price, centre, mean: own / total, scale, added } };
}
