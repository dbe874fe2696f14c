import { bisectRight, group, sort } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import { lowerEnds } from "../rows/bands.ts";
import type { Hold } from "./added.ts";
import { bentLink } from "./bentLink.ts";
import type { FittedColumn, FittedDemand, FittedProduct, Line } from "./fittedDemand.ts";
import type { FitInput } from "./offers.ts";
import type { Factor, Term } from "./terms.ts";

/** A fit as plain data. The coefficients are in their columns' own units. */
export function demandOf(
  model: Model,
  { alone, divisor, offers }: FitInput,
  terms: Term[],
  coefficients: number[],
  hold?: Hold,
): FittedDemand {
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
    const [{ kind, at }, column] = [cut, own[0].factor!.column.name];
    const line = lineOf((term) => own.includes(term));
    return kind === "hinge"
      ? [{ kind: "number", column, line, above: at }]
      : [{ kind: "bands", column, cuts: [at], bands: [{ level: 0, slope: 0 }, line] }];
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

/** For each of the file's own labels or bands, its place among a factor's labels; −1 for none. Every refit needs it. */
const places = new WeakMap<Factor, Int32Array>();

function placesOf(factor: Factor): Int32Array {
  if (places.has(factor)) return places.get(factor)!;
  const { column, labels, cuts } = factor;
  const own = cuts ? lowerEnds(column) : column.labels().codes;
  const found = new Int32Array(cuts ? cuts.length + 1 : column.labels().levels.length).fill(-1);
  labels!.codes.forEach((code, row) => {
    const at = cuts ? bisectRight(cuts, own[row]) : own[row];
    if (code >= 0 && found[at] < 0) found[at] = code;
  });
  places.set(factor, found);
  return found;
}

/** States a factor's lines in the file's own labels or numbers, so that they need no renaming or banding to apply. */
function fittedColumn(factor: Factor, rows: Int32Array, lineOf: (code?: number) => Line): FittedColumn {
  const { column, labels, cuts } = factor;
  if (!labels) return { kind: "number", column: column.name, line: lineOf() };
  const seen = new Uint8Array(labels.levels.length);
  for (const row of rows) seen[labels.codes[row]] = 1;
  const lines = Array.from(placesOf(factor), (code) => (seen[code] ? lineOf(code) : null));
  if (cuts) return { kind: "bands", column: column.name, cuts, bands: lines };
  const known = lines.flatMap((line, at) => (line ? [{ label: column.labels().levels[at], line }] : []));
  return { kind: "labels", column: column.name, labels: known };
}
