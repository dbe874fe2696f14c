import { greatest, groups, mean } from "d3-array";
import { tidy } from "../../../support/format.ts";
import { pieceAt, piecesOf } from "../bentLink.ts";
import { LINKS } from "../curves.ts";
import type { Pattern } from "../fitSummary.ts";
import type { Curve, FittedDemand } from "../fittedDemand.ts";
import type { Operand } from "../terms.ts";

/** The piece of a bent link that differs most from the rest. `heights` are those of some offers. */
export function stretchPattern({ link, ceiling = 1 }: Curve, heights: number[]): Pattern[] {
  if (!link) return [];
  const pieces = piecesOf(link);
  const met = heights.map((height) => pieceAt(pieces, height));
  const found = pieces.flatMap((piece, k) => {
    const elsewhere = mean(met, (own) => (own === piece ? NaN : own.slope));
    if (elsewhere === undefined) return [];
    const shareAt = (height?: number): number | undefined =>
      height === undefined ? undefined : ceiling * LINKS.logistic.units(piece.level + piece.slope * height);
    const [from, to] = [link.knots[k - 1], link.knots[k]].map(shareAt);
    return [{ kind: "stretch" as const, from, to, ratio: piece.slope / elsewhere }];
  });
  // Of two pieces, each differs as much as the other, and the lower is named.
  const most = greatest(found, ({ ratio }) => tidy(Math.abs(Math.log(ratio)), 6));
  return most ? [most] : [];
}

/** For each pair of columns, the strongest product. `operands` are in the order of the demand's products. */
export function productPatterns({ products = [] }: FittedDemand, operands: Operand[][]): Pattern[] {
  const found = operands.map((pair, at) => ({
    of: pair.map(({ factor: { column, labels }, code }) => ({ column: column.name, label: labels?.levels[code!] })),
    times: products[at].times,
  }));
  return groups(found, ({ of }) => JSON.stringify(of.map(({ column }) => column))).map(([, same]) => {
    const { of, times } = greatest(same, (product) => Math.abs(product.times))!;
    return { kind: "together", of, more: times > 0 };
  });
}
