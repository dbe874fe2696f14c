import { bisectRight, group, sort, sum } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { BLANK } from "../../table/predictor.ts";
import { lowerEnds } from "../rows/bands.ts";
import type { Hold } from "./added.ts";
import { bentLink } from "./bentLink.ts";
import { type FittedColumn, type FittedDemand, type FittedProduct, type Line, scaledLine } from "./fittedDemand.ts";
import type { FitInput } from "./offers.ts";
import { type Factor, INTERCEPT, PRICE, type Term } from "./terms.ts";

/** Term s's coefficient in its column's own units, as a mix of the estimates. Centring moved parts of them elsewhere. */
export const uncentring = (terms: Term[], s: number): number[] =>
  terms.map(({ centre, price }, t) => {
    if (t === s) return 1;
    if (!price || t === PRICE) return s === INTERCEPT ? -centre : 0;
    return s === PRICE ? -centre : s === INTERCEPT ? centre * (terms[PRICE].price!.level - price.level) : 0;
  });

const NOTHING: Line = { level: 0, slope: 0 };

/** A fit as plain data. The `limits` apply if any term beside the price itself changes the curve's slope or shape. */
export function demandOf(
  model: Model,
  { alone, divisor, offers }: FitInput,
  terms: Term[],
  estimates: number[],
  limits?: Hold,
): FittedDemand {
  const coefficients = estimates.map((own, s) =>
    s > PRICE ? own : sum(uncentring(terms, s), (share, t) => share * estimates[t]),
  );
  const isShaped = terms.some(({ price, added }, t) =>
    t === PRICE ? price!.bends.length > 0 : (price ?? added?.ceiling ?? added?.bend),
  );
  const hold = isShaped ? limits : undefined;
  const inner = terms.flatMap(({ price }) => price?.bends.map(([knot]) => knot) ?? []);
  const knots = hold ? sort(new Set([...inner, hold.top])) : [];
  const lineOf = (belongs: (term: Term) => boolean): Line => {
    const line: Line = { level: 0, slope: 0 };
    terms.forEach((term, t) => {
      if (!belongs(term)) return;
      const shape = term.price ?? { level: 1, slope: 0, bends: [] };
      line.level += coefficients[t] * shape.level;
      line.slope += coefficients[t] * shape.slope;
      for (const [knot, bend] of shape.bends)
        (line.bends ??= knots.map(() => 0))[knots.indexOf(knot)] += coefficients[t] * bend;
    });
    return line;
  };
  const whole = alone.map((factor) =>
    fittedColumn(factor, offers.rows, (code) =>
      lineOf((term) => term.factor === factor && term.code === code && !term.added?.cut),
    ),
  );
  const cuts = [...group(terms, ({ added }) => added?.cut)].flatMap(([cut, own]): FittedColumn[] => {
    if (!cut) return [];
    const [{ kind, at }, { column, filled }] = [cut, own[0].factor!];
    const line = lineOf((term) => own.includes(term));
    const blank =
      filled && scaledLine(line, kind === "hinge" ? Math.max(0, filled.blank - at) : Number(filled.blank >= at));
    const part = { column: column.name, ...(blank && { blank }) };
    return kind === "hinge"
      ? [{ kind: "number", ...part, line, above: at }]
      : [{ kind: "bands", ...part, cuts: [at], bands: [NOTHING, line] }];
  });
  const products = terms.flatMap(({ added }, t): FittedProduct[] => {
    const sides = added?.product?.map(({ factor, code, centre }) => ({
      part: fittedColumn(factor, offers.rows, (own) => ({ level: Number(own === code), slope: 0 })),
      less: centre,
    }));
    return sides ? [{ times: coefficients[t], sides }] : [];
  });
  const bends = terms.flatMap(({ added }, t) => (added?.bend ? [{ ...added.bend, term: t }] : []));
  const link = bends.length > 0 ? bentLink(bends, coefficients) : undefined;
  const never = coefficients[terms.findIndex(({ added }) => added?.ceiling)] ?? 0;
  return {
    model,
    priceScale: divisor ? "multiple" : "money",
    constant: lineOf(({ factor, added }) => !factor && (!added || !!added.price)),
    columns: [...whole, ...cuts],
    ...(products.length > 0 && { products }),
    ...(hold && {
      curve: {
        knots,
        flattest: [...knots.map(() => hold.within), hold.beyond / Math.min(1, link?.slopes[0] ?? 1)],
        pivot: hold.pivot,
        ...(never > 0 && { ceiling: 1 - never }),
        ...(link && { link }),
      },
    }),
  };
}

/** For each of the file's own labels or bands, and last for a blank: its place among a factor's labels, if an offer has it. */
const places = new WeakMap<Factor, { rows: Int32Array; found: Int32Array }>();

function placesOf(factor: Factor, rows: Int32Array): Int32Array {
  const known = places.get(factor);
  if (known?.rows === rows) return known.found;
  const { column, cuts } = factor;
  const { codes, levels } = factor.labels!;
  const [own, seen] = [cuts ? lowerEnds(column) : column.labels().codes, new Uint8Array(levels.length)];
  for (const row of rows) seen[codes[row]] = 1;
  const found = new Int32Array((cuts ? cuts.length + 1 : column.labels().levels.length) + 1).fill(-1);
  codes.forEach((code, row) => {
    const at = levels[code] === BLANK ? found.length - 1 : cuts ? bisectRight(cuts, own[row]) : own[row];
    if (seen[code] && found[at] < 0) found[at] = code;
  });
  places.set(factor, { rows, found });
  return found;
}

/** States a factor's lines in the file's own labels or numbers, so that they need no renaming or banding to apply. */
function fittedColumn(factor: Factor, rows: Int32Array, lineOf: (code?: number) => Line): FittedColumn {
  const { column, labels, cuts, filled, marksBlanks } = factor;
  if (marksBlanks) return { kind: "number", column: column.name, line: NOTHING, blank: lineOf(0) };
  if (!labels) {
    const line = lineOf();
    return { kind: "number", column: column.name, line, ...(filled && { blank: scaledLine(line, filled.blank) }) };
  }
  const lines = Array.from(placesOf(factor, rows), (code) => (code < 0 ? null : lineOf(code)));
  const blank = lines.pop();
  const part = { column: column.name, ...(blank && { blank }) };
  if (cuts) return { kind: "bands", ...part, cuts, bands: lines };
  const known = lines.flatMap((line, at) => (line ? [{ label: column.labels().levels[at], line }] : []));
  return { kind: "labels", ...part, labels: known };
}
