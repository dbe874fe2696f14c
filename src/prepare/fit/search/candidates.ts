import { bisectRight, range, sort } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import type { Regression } from "../../../stats/regression.ts";
import { picked } from "../../../stats/sample.ts";
import { onceEach } from "../../../support/once.ts";
import { tidy } from "../../../support/format.ts";
import { LINKS } from "../curves.ts";
import type { FitInput } from "../offers.ts";
import { bendAt, LINE, type PriceShape } from "../priceShape.ts";
import { type Added, type Factor, numbersOf, type TermLayout, PRICE } from "../terms.ts";
import type { Grid, Sketch } from "./scores.ts";
import { priceShapes, spreadOf } from "./shapes.ts";

/** A fit, near which a term is sketched. */
export type Near = TermLayout & { regression: Regression };

export interface CandidateTerm {
  added: Added;
  sketch(near: Near): Sketch;
  /** What the term must gain beyond BIC's penalty. */
  surcharge: number;
}

/** Of m tries, the best gains about 2 ln m by luck. So a term that is one of many must gain more than BIC asks. */
const SURCHARGES = { line: 0, power: 0, hinge: 3, step: 5, ramp: 8, oneLabel: 5, tilt: 1 };
/** A term must rest on this many offers, and a bend for one label on this many. */
export const FEWEST_BEHIND = 30;
const FEWEST_FOR_BEND = 200;
const STEP_PLACES = 50;
/** A power that shrinkage would move by less than this stays as it is. */
const LEAST_SHRINKAGE = 0.05;

/** A scale for the price. The price and its logarithm are equals; any other power pays BIC's penalty for one parameter. */
export interface CandidateScale extends Pick<CandidateTerm, "sketch"> {
  shape: PriceShape;
  cost: number;
  /** The scale drawn back towards the price itself by 1 ÷ z², where z² is the evidence against that. */
  shrunk(doubt: number): PriceShape;
}

export interface Candidates {
  terms: CandidateTerm[];
  scales: CandidateScale[];
}

/** The terms in one column or the price that the search may add, and the scales that it may move to. */
export function candidatesFor(model: Model, input: FitInput, layout: TermLayout, evidence: number): Candidates {
  const { rows, prices } = input.offers;
  const { weight } = layout.design;
  const usual = tidy(LINKS[model].price(layout.terms[PRICE].centre), 3);
  const middle = LINKS[model].x(usual);
  /** A cut times this changes the slope and leaves demand at the usual price alone, so it can enter without the cut. */
  const tilt: PriceShape = { ...LINE, prices: [usual], level: -middle };
  const tilted = onceEach((scale: PriceShape) => layout.x.map((value) => bendAt(scale, value) - bendAt(scale, middle)));
  const x = tilted(LINE);
  const { powers, shapes, toPower } = priceShapes(model, prices, weight);
  const knots = sort(new Set(shapes.flatMap(({ bends }) => bends.map(([knot]) => knot))));
  const pieces = knots.length + 1;
  const pieceOf = Int32Array.from(layout.x, (value) => bisectRight(knots, value));
  const mixesOf = (shape: PriceShape): number[][] =>
    range(pieces).map((k) => {
      const from = knots[Math.max(0, k - 1)] ?? middle;
      const slope = shape.bends.reduce((sum, [knot, bend]) => (k > 0 && knot <= from ? sum + bend : sum), shape.slope);
      return [bendAt(shape, from) + slope * (middle - from), slope];
    });
  const mixes = new Map([LINE, ...powers, ...shapes].map((shape) => [shape, mixesOf(shape)]));
  const ofPrice = (grid: Grid, who: Added, price: PriceShape, surcharge: number): CandidateTerm => {
    const from = (who.code ?? 0) * pieces;
    return {
      added: { ...who, price },
      surcharge: surcharge + SURCHARGES[price.kind],
      sketch({ scale }) {
        const own = mixes.get(price === LINE ? scale : price)!;
        return { grid, from, to: from + pieces, mix: (cell) => own[cell - from] };
      },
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
    const values = picked(numbersOf(factor), rows);
    const { distinct, cuts, shareBelow } = spreadOf(values, weight);
    const supported = (at: number): boolean => Math.min(shareBelow(at), 1 - shareBelow(at)) * evidence >= FEWEST_BEHIND;
    const hinges = cuts(10).filter((at) => at < distinct[distinct.length - 1] && supported(at));
    const steps = cuts(STEP_PLACES).filter(supported);
    const edges = sort(new Set([...hinges, ...steps]));
    const v = values.map((value) => value - centre);
    const cell = Int32Array.from(values, (value) => bisectRight(edges, value));
    const gridOn = onceEach((scale: PriceShape): Grid => {
      const u = tilted(scale);
      return { cell, bases: [v, u, v.map((own, i) => own * u[i])] };
    });
    // The part is a + b × v from the cell `from` on.
    const part = (added: Added, from: number, [a, b]: number[], surcharge: number): CandidateTerm => {
      const mix = added.price ? [0, 0, a, b] : [a, b, 0, 0];
      return {
        added: { factor, ...added },
        surcharge,
        sketch: ({ scale }) => ({ grid: gridOn(scale), from, to: edges.length + 1, mix: () => mix }),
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
  return {
    terms: [
      ...shapes.filter(({ power }) => power === undefined).map((shape) => ofPrice(grid, {}, shape, 0)),
      ...input.alone.flatMap((factor) =>
        factor.marksBlanks ? [] : factor.labels ? ofLabels(factor) : ofNumber(factor),
      ),
    ],
    scales: [LINE, ...powers].map((shape) => ({
      shape,
      cost: shape === LINE || shape.power === 0 ? 0 : Math.log(evidence),
      shrunk(doubt) {
        const { power = 1 } = shape;
        return Math.abs(1 - power) / doubt < LEAST_SHRINKAGE
          ? shape
          : toPower(Math.round(100 * (power + (1 - power) / doubt)) / 100);
      },
      sketch: () => ({ grid, from: 0, to: pieces, mix: (cell) => mixes.get(shape)![cell] }),
    })),
  };
}
