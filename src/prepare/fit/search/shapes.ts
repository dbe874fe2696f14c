import { pairs, range } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { tidy } from "../../../support/format.ts";
import { LINKS } from "../curves.ts";
import type { PriceShape } from "../priceShape.ts";
import { spreadOf } from "./spread.ts";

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
): { powers: PriceShape[]; shapes: PriceShape[]; toPower: (power: number) => PriceShape } {
  // Dividing by a base price leaves binary noise in what was one multiple.
  const {
    distinct,
    at: quantile,
    cuts,
  } = spreadOf(
    prices.map((price) => Math.round(price * 1e9) / 1e9),
    weight,
  );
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
    toPower: (power) => powerShape(power, low, high),
    shapes: [
      ...powers.filter(({ power }) => power === 0),
      ...knots.map((knot) => bent("hinge", [knot])),
      ...pairs(knots).map((ends) => bent("ramp", ends)),
    ],
  };
}
