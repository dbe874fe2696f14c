import { bisectRight, range, sort, sum } from "d3-array";
import type { Model } from "../../../model/demandModels.ts";
import { spreadOf } from "../../../stats/describe.ts";
import { anchorOf, linkSlope } from "../../../stats/linkBends.ts";
import { heightsOf, type Regression } from "../../../stats/regression.ts";
import { picked } from "../../../stats/sample.ts";
import { tidy } from "../../../support/format.ts";
import { onceEach } from "../../../support/once.ts";
import { LINKS } from "../curves.ts";
import type { FitInput } from "../offers.ts";
import { bendAt, LINE, type PriceShape, priceShapes } from "../priceShape.ts";
import {
  type Added,
  type Factor,
  levelSizes,
  numbersOf,
  type Operand,
  operandValues,
  PRICE,
  type TermLayout,
} from "../terms.ts";
import type { Grid, Sketch } from "./scores.ts";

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
/** A term must rest on this many offers, and a bend for one label, or in the link, on this many. */
const FEWEST_BEHIND = 30;
const FEWEST_FOR_BEND = 200;
const STEP_PLACES = 50;

/** A scale for the price. The price and its logarithm are equals; any other power pays BIC's penalty for one parameter. */
export interface CandidateScale extends Pick<CandidateTerm, "sketch"> {
  shape: PriceShape;
  cost: number;
}

export interface Candidates {
  terms: CandidateTerm[];
  scales: CandidateScale[];
}

/** The terms in one column or the price that the search may add, and the scales that it may move to. */
export function candidatesFor(model: Model, input: FitInput, layout: TermLayout, evidence: number): Candidates {
  const { rows, prices } = input.offers;
  const { weight } = layout.design;
  const unit = evidence / sum(weight);
  const usual = tidy(LINKS[model].price(layout.terms[PRICE].centre), 3);
  const middle = LINKS[model].x(usual);
  /** A cut times this changes the slope and leaves demand at the usual price alone, so it can enter without the cut. */
  const tilt: PriceShape = { ...LINE, prices: [usual], level: -middle };
  const tilted = onceEach((scale: PriceShape) => layout.x.map((value) => bendAt(scale, value) - bendAt(scale, middle)));
  const x = tilted(LINE);
  const { powers, shapes } = priceShapes(model, prices, weight);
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
    const sizes = levelSizes(factor.labels!, rows, weight).map((size) => size * unit);
    const common = range(levels.length).filter((code) => sizes[code] >= FEWEST_BEHIND);
    const [grid, many] = [{ cell, bases: [x] }, 2 * Math.log(Math.max(1, common.length / 3))];
    return common.flatMap((code) => [
      ofPrice(grid, { factor, code }, LINE, many),
      ...(sizes[code] >= FEWEST_FOR_BEND ? shapes : []).map((shape) =>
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
      sketch: () => ({ grid, from: 0, to: pieces, mix: (cell) => mixes.get(shape)![cell] }),
    })),
  };
}

/** Pairs grow as the square of the columns, so only this many are paired: the sensitive ones, then the strongest. */
const MOST_PAIRED = 8;

/** Two columns multiplied, for a column that matters differently among different customers. */
export function productsFor(
  { alone, features, offers: { rows } }: FitInput,
  { terms, design: { weight }, regression }: Near,
  evidence: number,
): CandidateTerm[] {
  const { estimates, inverseInformation } = regression;
  const strength = (factor: Factor): number =>
    features.includes(factor)
      ? sum(terms, (term, t) => (term.factor === factor ? estimates[t] ** 2 / inverseInformation[t][t] : 0))
      : Number.MAX_VALUE;
  const paired = sort(alone, (factor) => -strength(factor)).slice(0, MOST_PAIRED);
  const unit = evidence / sum(weight);

  /** A number is one cell with a value, and a category a cell for each label. */
  const sides = paired.map((factor) => {
    const { labels } = factor;
    if (labels) {
      const { codes, levels } = labels;
      // Of two labels, either says all.
      const operands = range(levels.length === 2 ? 1 : levels.length).map((code) => ({ factor, code, centre: 0 }));
      return { operands, size: levels.length, cell: (row: number) => codes[row], value: () => 1 };
    }
    const { centre, scale } = terms.find((term) => term.factor === factor)!;
    const step = 10 ** Math.floor(Math.log10(scale / 10 || 1));
    const operand: Operand = { factor, centre: tidy(Math.round(centre / step) * step) };
    return { operands: [operand], size: 1, cell: () => 0, value: operandValues(operand) };
  });

  const found = sides.flatMap((first, at) =>
    sides.slice(at + 1).flatMap((second) => {
      if (first.operands[0].factor.column === second.operands[0].factor.column) return [];
      const cell = rows.map((row) => first.cell(row) * second.size + second.cell(row));
      const grid = { cell, bases: [Float64Array.from(rows, (row) => first.value(row) * second.value(row))] };
      const sizes = new Float64Array(first.size * second.size);
      cell.forEach((own, i) => (sizes[own] += weight[i] * unit));
      return first.operands.flatMap((one) =>
        second.operands.flatMap((other): Omit<CandidateTerm, "surcharge">[] => {
          const from = (one.code ?? 0) * second.size + (other.code ?? 0);
          if (sizes[from] < FEWEST_BEHIND) return [];
          return [
            { added: { product: [one, other] }, sketch: () => ({ grid, from, to: from + 1, mix: () => [0, 1] }) },
          ];
        }),
      );
    }),
  );
  return found.map((candidate) => ({ ...candidate, surcharge: 2 * Math.log(found.length) }));
}

/** What a bend must gain beyond BIC's penalty, for being one of many: with one end, and with two. */
const BEND_SURCHARGES = { open: 3, closed: 6 };

/**
 * Terms that change the logistic curve itself, where what people would pay is spread in some other way: a share who never
 * buy, and a bend beyond or between deciles of the plain fit's log odds.
 */
export function linksFor(plain: Near, evidence: number): CandidateTerm[] {
  const rounded = heightsOf(plain.design, plain.regression.estimates).map((height) => Math.round(10 * height) / 10);
  const { at: quantile, cuts, shareBelow } = spreadOf(rounded, plain.design.weight);
  const knots = cuts(10);
  const gridNear = onceEach(({ design, regression: { estimates, fitted } }: Near) => {
    const heights = heightsOf(design, estimates);
    const unit = heights.map((height) => 1 / linkSlope(design.bends ?? [], estimates, height));
    return {
      cell: Int32Array.from(heights, (height) => bisectRight(knots, height)),
      bases: [
        unit,
        unit.map((own, i) => own * heights[i]),
        unit.map((own, i) => -own / Math.max(1e-12, 1 - fitted[i])),
      ],
    };
  });
  const all = knots.length + 1;
  const bend = (from: number, to: number): CandidateTerm => {
    const anchor = anchorOf({ from, to });
    const mix = (cell: number): number[] => {
      const low = knots[cell - 1] ?? -Infinity;
      return low < from ? [0, from - anchor, 0, 0] : low < to ? [0, -anchor, 1, 0] : [0, to - anchor, 0, 0];
    };
    return {
      added: { bend: { from, to } },
      surcharge: Number.isFinite(to - from) ? BEND_SURCHARGES.closed : BEND_SURCHARGES.open,
      sketch: (near) => ({ grid: gridNear(near), from: 0, to: all, mix }),
    };
  };
  const stretches = knots.flatMap((at, k) => [
    at >= quantile(0.5) ? [at, Infinity] : [-Infinity, at],
    ...knots.slice(k + 1).map((to) => [at, to]),
  ]);
  const isSupported = ([from, to]: number[]): boolean =>
    (shareBelow(to) - shareBelow(from)) * evidence >= FEWEST_FOR_BEND;
  return [
    {
      added: { ceiling: true },
      surcharge: 0,
      sketch: (near) => ({ grid: gridNear(near), from: 0, to: all, mix: () => [0, 0, 0, 1] }),
    },
    ...stretches.filter(isSupported).map(([from, to]) => bend(from, to)),
  ];
}
