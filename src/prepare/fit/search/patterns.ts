import { extent, greatest, group, groups, least, maxIndex, mean, minIndex, quantile, range, sort } from "d3-array";
import { evenlySpread } from "../../../support/evenlySpread.ts";
import { tidy } from "../../../support/format.ts";
import { LINKS, pieceAt, piecesOf } from "../curves.ts";
import type { Curve, FittedDemand, Pattern } from "../fittedDemand.ts";
import { heightsIn } from "../lines.ts";
import type { FitInput } from "../offers.ts";
import type { Added, Factor } from "../terms.ts";

type Found = Added & { estimate: number };

/** Customers of one kind are stood for by a row that holds their label or number. */
interface Example {
  factor: Factor;
  kind: string | number;
  row: number;
}

/** A peak or a dip stands clear of both ends by this share of the whole rise and fall. */
const CLEAR = 0.2;

/** One example of each label, or of a number at each twentieth, and beyond any cut that those do not reach. */
function examplesOf(factor: Factor, rows: Int32Array, terms: Added[]): Example[] {
  const { column, labels } = factor;
  if (labels) {
    const byLabel = groups(rows, (row) => labels.levels[labels.codes[row]]);
    return byLabel.map(([kind, [row]]) => ({ factor, kind, row }));
  }
  const values = column.numbers();
  const given = rows.filter((row) => !Number.isNaN(values[row]));
  const sorted = sort(
    evenlySpread(given.length, 2000).map((i) => given[i]),
    (row) => values[row],
  );
  const usual = range(1, 20).map((part) => sorted[Math.floor((part * sorted.length) / 20)]);
  if (terms.some(({ cut }) => cut && cut.at <= values[usual[0]])) usual.unshift(sorted[0]);
  if (terms.some(({ cut }) => cut && cut.at >= values[usual.at(-1)!])) usual.push(sorted.at(-1)!);
  return usual.map((row) => ({ factor, kind: values[row], row }));
}

/** What some added terms amount to. Each column is varied alone, with the others as typical customers have them. */
export function patternsOf(demand: FittedDemand, terms: Found[], { offers, table }: FitInput): Pattern[] {
  if (terms.length === 0) return [];
  const [{ model, curve }, heightAt] = [demand, heightsIn(table, demand)];
  const typical = evenlySpread(offers.rows.length, 50).map((i) => offers.rows[i]);
  const [low, high] = extent(offers.prices) as [number, number];
  const [cheap, middle, dear] = [0.02, 0.5, 0.98].map((share) => quantile(offers.prices, share)!);
  const [usualLow, usualHigh] = cheap < dear ? [cheap, dear] : [low, high];
  const { x } = LINKS[model];
  const height = (price: number, as?: Example): number =>
    mean(typical, (row) => heightAt(row, x(price), (column) => (column === as?.factor.column ? as.row : row)))!;
  const reaction = (from: number, to: number, as?: Example): number =>
    (height(from, as) - height(to, as)) / (x(to) - x(from));

  function sensitivity(examples: Example[]): Pattern {
    const reactions = examples.map((example) => reaction(usualLow, usualHigh, example));
    const [most, fewest] = [maxIndex(reactions), minIndex(reactions)];
    const column = examples[0].factor.column.name;
    const ratio = reactions[most] / reactions[fewest];
    return { kind: "sensitivity", column, most: examples[most].kind, least: examples[fewest].kind, ratio };
  }

  function priceBend(own: Added[], as?: Example): Pattern {
    const among = as && { column: as.factor.column.name, label: String(as.kind) };
    const shapes = own.map(({ price }) => price!);
    const ramps = shapes.filter(({ kind }) => kind === "ramp").map(({ prices }) => prices);
    const cliff = ramps.find(
      ([from, to]) => reaction(from, to, as) > 2 * Math.max(reaction(low, from, as), reaction(to, high, as)),
    );
    if (cliff) return { kind: "cliff", from: cliff[0], to: cliff[1], among };
    const ratioAt = (at: number): number => reaction(at, high, as) / reaction(low, at, as);
    const at = greatest(
      shapes.flatMap(({ prices }) => prices),
      (price) => Math.abs(Math.log(ratioAt(price))),
    );
    if (at !== undefined) return { kind: "kink", at, ratio: ratioAt(at), among };
    const half = (usualLow + usualHigh) / 2;
    return { kind: "taper", ratio: reaction(half, usualHigh, as) / reaction(usualLow, half, as), among };
  }

  function numberBend(own: Found[], examples: Example[]): Pattern[] {
    const column = examples[0].factor.column.name;
    const heights = examples.map((example) => height(middle, example));
    const [bottom, top] = extent(heights) as [number, number];
    const [ends, clear] = [[heights[0], heights.at(-1)!], CLEAR * (top - bottom)];
    const [peak, dip] = [ends.every((end) => top - end > clear), ends.every((end) => end - bottom > clear)];
    const cuts = sort(
      own.map(({ cut, estimate }) => ({ ...cut!, estimate })),
      ({ at }) => at,
    );
    const steps = cuts.flatMap(({ kind, at, estimate }): Pattern[] =>
      kind === "step" ? [{ kind: estimate > 0 ? "step up" : "step down", column, at: [at] }] : [],
    );
    const hinges = cuts.filter(({ kind }) => kind === "hinge").map(({ at }) => at);
    if (hinges.length === 0) return steps;
    if (peak === dip) return [{ kind: "bend", column, at: hinges }, ...steps];
    const turn = Number(examples[heights.indexOf(peak ? top : bottom)].kind);
    return [{ kind: peak ? "peak" : "dip", column, at: [least(cuts, ({ at }) => Math.abs(at - turn))!.at] }];
  }

  const alone = [...group(terms, ({ factor }) => factor)].flatMap(([factor, own]) => {
    if (!factor) {
      const shapes = own.filter(({ price }) => price);
      const ceiling: Pattern[] =
        curve?.ceiling && own.some((added) => added.ceiling) ? [{ kind: "ceiling", share: curve.ceiling }] : [];
      return shapes.length > 0 ? [...ceiling, priceBend(shapes)] : ceiling;
    }
    const examples = examplesOf(factor, offers.rows, own);
    const bends = own.filter(({ price }) => price && price.kind !== "line");
    const cuts = own.filter(({ price }) => !price);
    return [
      ...(cuts.length > 0 ? numberBend(cuts, examples) : []),
      ...(own.some(({ price }) => price?.kind === "line") ? [sensitivity(examples)] : []),
      ...[...group(bends, ({ code }) => factor.labels!.levels[code!])].map(([label, some]) =>
        priceBend(
          some,
          examples.find(({ kind }) => kind === label),
        ),
      ),
    ];
  });
  const heights = evenlySpread(offers.rows.length, 500).map((i) => heightAt(offers.rows[i], x(offers.prices[i])));
  const stretch = terms.some(({ bend }) => bend) ? stretchPattern(curve!, heights) : [];
  return [...alone, ...productPatterns(terms.filter(({ product }) => product)), ...stretch];
}

/** The piece of a bent link that differs most from the rest. `heights` are those of some offers. */
function stretchPattern({ link, ceiling = 1 }: Curve, heights: number[]): Pattern[] {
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

/** For each pair of columns, the strongest of their products. */
const productPatterns = (terms: Found[]): Pattern[] =>
  groups(terms, ({ product }) => JSON.stringify(product!.map(({ factor }) => factor.column.name))).map(([, same]) => {
    const { product, estimate } = greatest(same, (own) => Math.abs(own.estimate))!;
    const of = product!.map(({ factor, code }) => ({
      column: factor.column.name,
      label: factor.labels?.levels[code!],
    }));
    return { kind: "together", of, more: estimate > 0 };
  });
