import { bisectLeft, cumsum, pairs, range } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { tidy } from "../../../support/format.ts";
import { LINKS } from "../curves.ts";
import type { PriceShape } from "../priceShape.ts";

/** Up to this many distinct values are each a knot. */
const FEW_VALUES = 16;

/** The distinct values in order, the value at a share of the offers, and those that cut the offers into equal parts. */
export function spreadOf(
  values: Float64Array,
  weight: Float64Array,
  rounded = true,
): {
  distinct: Float64Array;
  at: (share: number) => number;
  cuts: (parts: number) => number[];
  shareBelow: (value: number) => number;
} {
  const weights = new Map<number, number>();
  values.forEach((value, i) => weights.set(value, (weights.get(value) ?? 0) + weight[i]));
  const distinct = Float64Array.from(weights.keys()).sort();
  const running = cumsum(distinct, (value) => weights.get(value));
  const total = running[running.length - 1];
  const at = (share: number): number => distinct[bisectLeft(running, share * total)];
  // A measured number is cut at round values, which a seller can read.
  const unit = 10 ** Math.floor(Math.log10((at(0.9) - at(0.1)) / 30));
  const round = (value: number): number =>
    rounded && distinct.length > 100 && unit > 0 ? tidy(Math.round(value / unit) * unit) : value;
  return {
    distinct,
    at,
    shareBelow: (value) => (running[bisectLeft(distinct, value) - 1] ?? 0) / total,
    cuts: (parts) =>
      [
        ...new Set(distinct.length <= FEW_VALUES ? distinct : range(1, parts).map((part) => round(at(part / parts)))),
      ].filter((value) => value > distinct[0] && value <= distinct[distinct.length - 1]),
  };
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
    shapes: [
      ...powers.filter(({ power }) => power === 0),
      ...knots.map((knot) => bent("hinge", [knot])),
      ...pairs(knots).map((ends) => bent("ramp", ends)),
    ],
  };
}
