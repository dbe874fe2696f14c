import { pairs, range } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { spreadOf } from "../../stats/describe.ts";
import { brief, tidy } from "../../support/format.ts";
import { LINKS } from "./curves.ts";

/** A function of x that is straight between its knots: level + slope × x + Σ bend × max(0, x − knot). */
export interface PriceShape {
  /** A "line" is straight on the fit's scale, which is the price itself or a "power" of it. */
  kind: "line" | "hinge" | "ramp" | "power";
  /** The prices that describe it: where a hinge bends, where a ramp starts and ends, or where a line is 0. */
  prices: number[];
  /** Absent for the price itself. The power 0 stands for the logarithm. */
  power?: number;
  level: number;
  slope: number;
  bends: [knot: number, bend: number][];
}

export const LINE: PriceShape = { kind: "line", prices: [], level: 0, slope: 1, bends: [] };

export function bendAt({ level, slope, bends }: PriceShape, x: number): number {
  let value = level + slope * x;
  for (let k = 0; k < bends.length; k++) if (x > bends[k][0]) value += bends[k][1] * (x - bends[k][0]);
  return value;
}

/** A line is redrawn on the scale, and is still 0 where it was. Other shapes do not depend on the scale. */
export function onScale(shape: PriceShape, scale: PriceShape): PriceShape {
  if (shape.kind !== "line" || scale === LINE) return shape;
  const [zero] = shape.prices;
  return { ...scale, kind: "line", prices: shape.prices, level: scale.level - (zero ? bendAt(scale, zero) : 0) };
}

export function shapeName({ kind, prices, power }: PriceShape, priceName: string): string {
  const [first, second] = prices.map((price) => brief(price, 6));
  if (kind === "hinge") return `${priceName} above ${first}`;
  if (kind === "ramp") return `${priceName} from ${first} to ${second}`;
  const name = power === undefined ? priceName : power === 0 ? `ln ${priceName}` : `${priceName}^${brief(power)}`;
  return first === undefined ? name : `(${name} against ${first})`;
}

const POWERS = [-1, 0, 0.5, 2];
/** A power of the price is drawn as this many straight pieces, which gives every area a closed form. */
const PIECES = 8;

function powerShape(power: number, low: number, high: number): PriceShape {
  const of = power === 0 ? Math.log : (price: number): number => price ** power;
  const ends = range(PIECES + 1).map((k) => tidy(low * (high / low) ** (k / PIECES), 6));
  const slopes = pairs(ends, (from, to) => (of(to) - of(from)) / (to - from));
  const bends = pairs(slopes).map(([before, after], k): [number, number] => [ends[k + 1], after - before]);
  return { kind: "power", power, prices: [], level: of(ends[0]) - slopes[0] * ends[0], slope: slopes[0], bends };
}

/** The powers of the price that may take its place, and the shapes that may be added to it. */
export function priceShapes(
  model: Model,
  prices: Float64Array,
  weight: Float64Array,
): { powers: PriceShape[]; shapes: PriceShape[] } {
  // Dividing by a base price leaves binary noise in what was one multiple.
  const tidied = prices.map((price) => Math.round(price * 1e9) / 1e9);
  const { distinct, at: quantile, cuts } = spreadOf(tidied, weight);
  const knots = cuts(10).filter((price) => price < distinct[distinct.length - 1]);
  // A few stray prices would stretch the pieces over the range that matters.
  const [low, high] = [quantile(0.01) || distinct[1], quantile(0.99)];
  const curves = model !== "loglog" && distinct.length > 2 && high > 1.01 * low;
  const powers = curves ? POWERS.map((power) => powerShape(power, low, high)) : [];
  const bent = (kind: "hinge" | "ramp", at: number[]): PriceShape => ({
    kind,
    prices: at,
    level: 0,
    slope: 0,
    bends: at.map((price, k) => [LINKS[model].x(price), k === 0 ? 1 : -1]),
  });
  return {
    powers,
    shapes: [
      ...powers.filter(({ power }) => power === 0),
      ...knots.map((knot) => bent("hinge", [knot])),
      ...pairs(knots).map((ends) => bent("ramp", ends)),
    ],
  };
}
