import { bisectRight } from "d3-array";
import { anchorOf, linkSlope } from "../../../stats/linkBends.ts";
import { heightsOf } from "../../../stats/regression.ts";
import { onceEach } from "../../../support/once.ts";
import type { CandidateTerm, Near } from "./candidates.ts";
import { spreadOf } from "./shapes.ts";

/** What a bend must gain beyond BIC's penalty, for being one of many: with one end, and with two. */
const SURCHARGES = { open: 3, closed: 6 };

/**
 * Terms that change the logistic curve itself, where what people would pay is spread in some other way: a share who never
 * buy, and a bend beyond or between deciles of the plain fit's log odds.
 */
export function linksFor(plain: Near): CandidateTerm[] {
  const rounded = heightsOf(plain.design, plain.regression.estimates).map((height) => Math.round(10 * height) / 10);
  const { at: quantile, cuts } = spreadOf(rounded, plain.design.weight);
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
      surcharge: Number.isFinite(to - from) ? SURCHARGES.closed : SURCHARGES.open,
      sketch: (near) => ({ grid: gridNear(near), from: 0, to: all, mix }),
    };
  };
  return [
    {
      added: { ceiling: true },
      surcharge: 0,
      sketch: (near) => ({ grid: gridNear(near), from: 0, to: all, mix: () => [0, 0, 0, 1] }),
    },
    ...knots.flatMap((at, k) => [
      at >= quantile(0.5) ? bend(at, Infinity) : bend(-Infinity, at),
      ...knots.slice(k + 1).map((to) => bend(at, to)),
    ]),
  ];
}
