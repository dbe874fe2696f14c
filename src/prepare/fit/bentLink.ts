import { sort, sum } from "d3-array";
import { type BendTerm, linkSlope, travelled } from "../../stats/linkBends.ts";
import { softplus } from "../../stats/regression.ts";
import type { BentLink } from "./fittedDemand.ts";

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
