import { bisectLeft, bisectRight, cumsum, pairs, range, sort } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { tidy } from "../../../support/format.ts";
import { bendAt } from "../added.ts";
import { LINKS } from "../curves.ts";
import type { FitInput } from "../offers.ts";
import { type Added, type Factor, type TermLayout, PRICE, type PriceShape } from "../terms.ts";
import type { Grid, Sketch } from "./scores.ts";

export interface CandidateTerm {
  added: Added;
  /** The term's values near a fit with these means. Only a ceiling's depend on them. */
  sketch(fitted: Float64Array): Sketch;
  /** What the term must gain beyond BIC's penalty. */
  surcharge: number;
}

/** Of m tries, the best gains about 2 ln m by luck. So a term that is one of many must gain more than BIC asks. */
const SURCHARGES = { line: 0, log: 0, hinge: 3, step: 5, ramp: 8, oneLabel: 5, tilt: 1 };
/** All that ln price must gain. It is a single try, and to miss it overstates what high prices earn. */
const LOG_COST = 3.5;
/** A term must rest on this many offers, and a bend for one label on this many. */
const FEWEST_BEHIND = 30;
const FEWEST_FOR_BEND = 200;
/** Up to this many distinct values are each a knot. */
const FEW_VALUES = 16;
const STEP_PLACES = 50;
/** ln price is drawn as this many straight pieces, which gives every area a closed form. */
const LOG_PIECES = 8;

const LINE: PriceShape = { kind: "line", prices: [], level: 0, slope: 1, bends: [] };

/** The distinct values in order, the value at a share of the offers, and those that cut the offers into equal parts. */
function spreadOf(
  values: Float64Array,
  weight: Float64Array,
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
    distinct.length > 100 && unit > 0 ? tidy(Math.round(value / unit) * unit) : value;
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

function logShape(low: number, high: number): PriceShape {
  const ends = range(LOG_PIECES + 1).map((k) => tidy(low * (high / low) ** (k / LOG_PIECES), 6));
  const slopes = pairs(ends, (from, to) => Math.log(to / from) / (to - from));
  const bends = pairs(slopes).map(([before, after], k): [number, number] => [ends[k + 1], after - before]);
  return { kind: "log", prices: [], level: Math.log(ends[0]) - slopes[0] * ends[0], slope: slopes[0], bends };
}

function priceShapes(model: Model, prices: Float64Array, weight: Float64Array): PriceShape[] {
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
  // A few stray prices would stretch the pieces of ln price over the range that matters.
  const [low, high] = [quantile(0.01) || distinct[1], quantile(0.99)];
  const bent = (kind: "hinge" | "ramp", at: number[]): PriceShape => ({
    kind,
    prices: at,
    level: 0,
    slope: 0,
    bends: at.map((price, k) => [LINKS[model].x(price), k === 0 ? 1 : -1]),
  });
  return [
    ...(model !== "loglog" && distinct.length > 2 && high > 1.01 * low ? [logShape(low, high)] : []),
    ...knots.map((knot) => bent("hinge", [knot])),
    ...pairs(knots).map((ends) => bent("ramp", ends)),
  ];
}

export const CEILING: CandidateTerm = {
  added: { ceiling: true },
  surcharge: 0,
  sketch(fitted) {
    const grid = { cell: new Int32Array(fitted.length), bases: [fitted.map((mean) => -1 / Math.max(1e-12, 1 - mean))] };
    return { grid, from: 0, to: 1, mix: () => [0, 1] };
  },
};

/** Every other term that the search may add. With `onPrice` false, only those that leave the price alone. */
export function candidatesFor(
  model: Model,
  input: FitInput,
  layout: TermLayout,
  evidence: number,
  onPrice: boolean,
): CandidateTerm[] {
  const { rows, prices } = input.offers;
  const { weight } = layout.design;
  const usual = tidy(LINKS[model].price(layout.terms[PRICE].centre), 3);
  const middle = LINKS[model].x(usual);
  /** A cut times this changes the slope and leaves demand at the usual price alone, so it can enter without the cut. */
  const tilt: PriceShape = { ...LINE, prices: [usual], level: -middle };
  const x = layout.x.map((value) => value - middle);
  const shapes = priceShapes(model, prices, weight);
  const knots = sort(new Set(shapes.flatMap(({ bends }) => bends.map(([knot]) => knot))));
  const pieces = knots.length + 1;
  const pieceOf = Int32Array.from(layout.x, (value) => bisectRight(knots, value));
  const mixesOf = (shape: PriceShape): number[][] =>
    range(pieces).map((k) => {
      const from = knots[Math.max(0, k - 1)] ?? middle;
      const slope = shape.bends.reduce((sum, [knot, bend]) => (k > 0 && knot <= from ? sum + bend : sum), shape.slope);
      return [bendAt(shape, from) + slope * (middle - from), slope];
    });
  const mixes = new Map([LINE, ...shapes].map((shape) => [shape, mixesOf(shape)]));
  const ofPrice = (grid: Grid, who: Added, price: PriceShape, surcharge: number): CandidateTerm => {
    const [from, own] = [(who.code ?? 0) * pieces, mixes.get(price)!];
    return {
      added: { ...who, price },
      surcharge: surcharge + SURCHARGES[price.kind],
      sketch: () => ({ grid, from, to: from + pieces, mix: (cell) => own[cell - from] }),
    };
  };

  function ofLabels(factor: Factor): CandidateTerm[] {
    const { codes, levels } = factor.labels!;
    const cell = pieceOf.map((piece, i) => codes[rows[i]] * pieces + piece);
    const sizes = new Float64Array(levels.length);
    rows.forEach((row, i) => (sizes[codes[row]] += weight[i]));
    const unit = evidence / sizes.reduce((sum, size) => sum + size);
    const common = range(levels.length).filter((code) => sizes[code] * unit >= FEWEST_BEHIND);
    const [grid, many] = [{ cell, bases: [x] }, 2 * Math.log(Math.max(1, common.length / 3))];
    return common.flatMap((code) => [
      ofPrice(grid, { factor, code }, LINE, many),
      ...(sizes[code] * unit >= FEWEST_FOR_BEND ? shapes : []).map((shape) =>
        ofPrice(grid, { factor, code }, shape, many + SURCHARGES.oneLabel),
      ),
    ]);
  }

  function ofNumber(factor: Factor): CandidateTerm[] {
    const { centre } = layout.terms.find((term) => term.factor === factor)!;
    const all = factor.column.numbers();
    const values = Float64Array.from(rows, (row) => all[row]);
    const { distinct, cuts, shareBelow } = spreadOf(values, weight);
    const supported = (at: number): boolean => Math.min(shareBelow(at), 1 - shareBelow(at)) * evidence >= FEWEST_BEHIND;
    const hinges = cuts(10).filter((at) => at < distinct[distinct.length - 1] && supported(at));
    const steps = cuts(STEP_PLACES).filter(supported);
    const edges = sort(new Set([...hinges, ...steps]));
    const v = values.map((value) => value - centre);
    const grid = {
      cell: Int32Array.from(values, (value) => bisectRight(edges, value)),
      bases: [v, x, v.map((own, i) => own * x[i])],
    };
    // The part is a + b × v from the cell `from` on.
    const part = (added: Added, from: number, [a, b]: number[], surcharge: number): CandidateTerm => {
      const mix = added.price ? [0, 0, a, b] : [a, b, 0, 0];
      return {
        added: { factor, ...added },
        surcharge,
        sketch: () => ({ grid, from, to: edges.length + 1, mix: () => mix }),
      };
    };
    const ofCut = (cut: NonNullable<Added["cut"]>, mix: number[], surcharge: number): CandidateTerm[] => [
      part({ cut }, edges.indexOf(cut.at) + 1, mix, surcharge),
      part({ cut, price: tilt }, edges.indexOf(cut.at) + 1, mix, surcharge + SURCHARGES.tilt),
    ];
    return [
      part({ price: LINE }, 0, [0, 1], 0),
      ...hinges.flatMap((at) => ofCut({ kind: "hinge", at }, [centre - at, 1], SURCHARGES.hinge)),
      ...steps.flatMap((at) => ofCut({ kind: "step", at }, [1, 0], SURCHARGES.step)),
    ];
  }

  const grid = { cell: pieceOf, bases: [x] };
  return [
    ...shapes.map((shape) => ofPrice(grid, {}, shape, shape.kind === "log" ? LOG_COST - Math.log(evidence) : 0)),
    ...input.alone.flatMap((factor) => (factor.labels ? ofLabels(factor) : ofNumber(factor))),
  ].filter(({ added }) => onPrice || !added.price);
}
