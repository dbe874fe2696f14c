import { sort, sum } from "d3-array";
import type { Demand } from "../../model/demand.ts";
import type { Model } from "../../model/demandModels.ts";
import { type BendTerm, linkSlope, travelled } from "../../stats/linkBends.ts";
import { softplus } from "../../stats/regression.ts";
import type { BentLink, Curve, Line } from "./fittedDemand.ts";

/** The log odds always move at least this share as fast as the line, so demand still falls. */
const FLATTEST = 0.05;

/** The link that these terms make with these estimates. Where a slope is held, the log odds at the middle knot stay. */
export function bentLink(bends: BendTerm[], estimates: number[]): BentLink {
  const knots = sort(new Set(bends.flatMap(({ from, to }) => [from, to]).filter(Number.isFinite)));
  const slopes = [-Infinity, ...knots].map((height) => Math.max(FLATTEST, linkSlope(bends, estimates, height)));
  const middle = knots[Math.floor(knots.length / 2)];
  const odds = middle + sum(bends, (bend) => estimates[bend.term] * travelled(bend, middle));
  return { level: odds - oddsAt(piecesOf({ level: 0, knots, slopes }), middle), knots, slopes };
}

/** Below the height `to`, the log odds are level + slope × height, and the area under take-up is `area` + softplus of them ÷ slope. */
export interface LinkPiece {
  to: number;
  level: number;
  slope: number;
  area: number;
}

export function piecesOf({ level, knots, slopes }: BentLink): LinkPiece[] {
  let area = 0;
  return slopes.map((slope, k) => {
    if (k > 0) {
      const [knot, before] = [knots[k - 1], slopes[k - 1]];
      area += softplus(level + before * knot) * (1 / before - 1 / slope);
      level += (before - slope) * knot;
    }
    return { to: knots[k] ?? Infinity, level, slope, area };
  });
}

export function pieceAt(pieces: LinkPiece[], height: number): LinkPiece {
  let k = 0;
  while (k < pieces.length - 1 && height >= pieces[k].to) k++;
  return pieces[k];
}

export function oddsAt(pieces: LinkPiece[], height: number): number {
  const { level, slope } = pieceAt(pieces, height);
  return level + slope * height;
}

/**
 * Where a line has the height η, `units` are bought. Along a straight line the area under demand beyond a price is
 * `mass` ÷ `decay`. These equal the curves with a, b and c, but never form e^level, which overflows for a steep curve far
 * from a price of 0. A plan's are in plan/program/demand.ts, and a property test holds the two together.
 */
interface Link {
  x(price: number): number;
  price(x: number): number;
  units(height: number): number;
  mass(height: number, price: number): number;
  decay(slope: number): number;
}

/** At an elasticity of exactly 1 the area of a piece would be 0 ÷ 0, so slopes keep this far from it. */
export const NEAR_UNIT_ELASTICITY = 1e-6;

const same = (value: number): number => value;
const straight = { x: same, price: same, decay: (slope: number): number => -slope };

export const LINKS: Record<Model, Link> = {
  linear: { ...straight, units: (height) => Math.max(0, height), mass: (height) => Math.max(0, height) ** 2 / 2 },
  exponential: { ...straight, units: Math.exp, mass: (height) => Math.exp(height) },
  logistic: { ...straight, units: (height) => 1 / (1 + Math.exp(-height)), mass: softplus },
  loglog: {
    x: Math.log,
    price: Math.exp,
    units: Math.exp,
    mass: (height, price) => Math.exp(height) * price,
    decay: (slope) => -slope - 1,
  },
};

/** The model's own link, or the logistic one as a curve bends it. */
function linkOf(model: Model, { link }: Curve): Link {
  if (!link) return LINKS[model];
  const pieces = piecesOf(link);
  return {
    ...straight,
    units: (height) => LINKS.logistic.units(oddsAt(pieces, height)),
    mass(height) {
      const { level, slope, area } = pieceAt(pieces, height);
      return area + softplus(level + slope * height) / slope;
    },
  };
}

export function straightDemand(model: Model, levels: ArrayLike<number>, slopes: ArrayLike<number>): Demand {
  const { x, units, mass, decay } = LINKS[model];
  return {
    units: (row, price) => units(levels[row] + slopes[row] * x(price)),
    surplus: (row, price) => mass(levels[row] + slopes[row] * x(price), price) / decay(slopes[row]),
  };
}

/** One customer's line at a time, with each piece's slope held to the curve's limit. Piece k ends at knot k. */
export class BentLine {
  readonly slopes: Float64Array;
  /** At each knot. */
  readonly heights: Float64Array;
  readonly #curve: Curve;
  readonly #logged: boolean;

  constructor(model: Model, curve: Curve) {
    [this.#curve, this.#logged] = [curve, model === "loglog"];
    this.slopes = new Float64Array(curve.knots.length + 1);
    this.heights = new Float64Array(curve.knots.length);
  }

  load({ level, slope, bends }: Line): this {
    const { slopes, heights } = this;
    const { knots, flattest, pivot } = this.#curve;
    let atPivot = level + slope * pivot;
    for (let k = 0; k <= knots.length; k++) {
      if (bends && k > 0) {
        slope += bends[k - 1];
        atPivot += bends[k - 1] * Math.max(0, pivot - knots[k - 1]);
      }
      slopes[k] = Math.min(slope, flattest[k]);
      if (this.#logged && Math.abs(slopes[k] + 1) < NEAR_UNIT_ELASTICITY) slopes[k] = -1 - NEAR_UNIT_ELASTICITY;
      if (k < knots.length) heights[k] = k === 0 ? 0 : heights[k - 1] + slopes[k] * (knots[k] - knots[k - 1]);
    }
    const shift = atPivot - this.at(pivot);
    for (let k = 0; k < knots.length; k++) heights[k] += shift;
    return this;
  }

  piece(x: number): number {
    const { knots } = this.#curve;
    let k = 0;
    while (k < knots.length && x >= knots[k]) k++;
    return k;
  }

  at(x: number): number {
    const k = this.piece(x);
    const from = k > 0 ? k - 1 : 0;
    return this.heights[from] + this.slopes[k] * (x - this.#curve.knots[from]);
  }
}

/** Callers take one customer's prices in turn, so the last customer's line and areas are kept. */
export function bentDemand(model: Model, curve: Curve, lineAt: (row: number) => Line): Demand {
  const link = linkOf(model, curve);
  const line = new BentLine(model, curve);
  const prices = curve.knots.map((knot) => link.price(knot));
  const [last, ceiling] = [prices.length, curve.ceiling ?? 1];
  /** At each knot from `summed` on: the mass, and the area beyond it. There is none beyond the last piece. */
  const [masses, areas] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  let [loaded, summed] = [-1, last];
  const load = (row: number): BentLine => {
    if (row === loaded) return line;
    loaded = row;
    summed = last;
    return line.load(lineAt(row));
  };
  const areaFrom = (mass: number, piece: number): number =>
    (mass - masses[piece]) / link.decay(line.slopes[piece]) + areas[piece];
  return {
    units: (row, price) => ceiling * link.units(load(row).at(link.x(price))),
    surplus(row, price) {
      const x = link.x(price);
      const piece = load(row).piece(x);
      for (; summed > piece; summed--) {
        masses[summed - 1] = link.mass(line.heights[summed - 1], prices[summed - 1]);
        areas[summed - 1] = areaFrom(masses[summed - 1], summed);
      }
      return ceiling * areaFrom(link.mass(line.at(x), price), piece);
    },
  };
}

/** Log-log demand stops growing below the price `cap`. */
export const cappedAt = (cap: number, curve: Demand): Demand => ({
  units: (row, price) => curve.units(row, Math.max(price, cap)),
  surplus: (row, price) =>
    price >= cap ? curve.surplus(row, price) : curve.surplus(row, cap) + (cap - price) * curve.units(row, cap),
});
