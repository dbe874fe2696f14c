import { brief } from "../../support/format.ts";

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
