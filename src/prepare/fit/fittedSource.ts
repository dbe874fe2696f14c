import { extent, max } from "d3-array";
import type { Model } from "../../model/demandModels.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { calibration } from "../../stats/calibration.ts";
import { count, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import type { DemandContext, DemandSource } from "../demand/source.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import { remarked } from "../warning.ts";
import { type Fit, fitOnOffers, fitPlain, METHODS } from "./fit.ts";
import { fitWarnings, isWeak } from "./fitChecks.ts";
import { type FitSummary, type FittedTerm, slopeLimit } from "./fittedDemand.ts";
import { demandSource, partOf } from "./lines.ts";
import { type FitInput, readOffers } from "./offers.ts";
import { TOO_FEW } from "./search/sample.ts";
import { search } from "./search/search.ts";
import { type Additions, INTERCEPT, PRICE } from "./terms.ts";
import { fitWeighed, type WeighedFit } from "./weighing.ts";

/** A source that keeps what it was fitted on, so that it can be fitted again with other weights. */
export interface FittedSource extends DemandSource {
  fit: FitSummary;
  input: FitInput;
  /** For an automatic fit: what the search added to the plain one, and how it was all weighed. */
  automatic?: { additions: Additions } & Pick<WeighedFit, "terms" | "average">;
}

export const isFitted = (source: DemandSource): source is FittedSource => "input" in source;

export async function fittedSource(spec: DemandOf<"fit">, context: DemandContext): Promise<FittedSource> {
  const { selection, checkpoint } = context;
  const { table } = selection;
  const { model } = spec;
  const input = await readOffers(spec, context);
  const found = spec.fit === "plain" ? undefined : await search(model, input, checkpoint);
  const weighed = found && (await fitWeighed(model, input, found.additions, checkpoint));
  const fit = weighed ?? (await fitPlain(model, input, checkpoint));
  const { terms, regression, coefficients, demand } = fit;
  const { deviance, fitted } = weighed ? fitOnOffers(demand, input, fit) : regression;
  const summary: FitSummary = {
    model,
    method: METHODS[model].method,
    deviance,
    rows: input.offers.rows.length,
    terms: terms.flatMap(({ name }, t) =>
      regression.dropped.includes(t) ? [] : [{ name, ...coefficients[t], role: roleOf(fit, t) }],
    ),
    errors: input.offers.counts ? "classical" : "sandwich",
    dropped: regression.dropped.map((t) => terms[t].name),
    offered: extent(input.offers.prices) as [number, number],
    calibration: calibration(input.offers, fitted),
    demand,
    search: found?.summary,
    believed: weighed && believedColumns(input, weighed),
  };
  // A bend shares the price's effect with the price's own term, which may then look weak. A straight line has all of it.
  const { priceEffect } = weighed && isWeak(fit) ? await fitPlain(model, input, checkpoint) : fit;
  const warnings = [...input.warnings, ...fitWarnings(context, spec, input, { ...fit, priceEffect })];
  if (found?.summary.offers === 0) warnings.push(remarked("too-few-to-search", { finding: TOO_FEW }));

  const { slopes, ...source } = demandSource(table, demand, selection.used(), summary.offered[0]);
  const parts = demand.columns.map((column) => partOf(table, column));
  for (const { column, lineAt } of parts)
    selection.require((row) => !Number.isNaN(lineAt(row).level), `no past offer has the same ${quoted(column.name)}`);
  if (!demand.curve) requireFallingDemand(selection, model, slopes);
  return {
    ...source,
    input,
    automatic: found && { additions: found.additions, terms, average: weighed!.average },
    columns: [...new Set(parts.map(({ column }) => column))],
    fit: summary,
    inMultiples: demand.priceScale === "multiple",
    offeredPrices: input.offeredPrices,
    warnings,
  };
}

function believedColumns({ alone, classes }: FitInput, { beliefs }: WeighedFit): FitSummary["believed"] {
  const doubted = new Set(alone.filter((factor) => !classes.includes(factor)).map(({ column }) => column));
  return [...doubted].flatMap((column) => {
    const chance = max(beliefs, ({ term, chance: own }) =>
      (term.added?.product ?? [term]).some(({ factor }) => factor?.column === column) ? own : undefined,
    );
    return chance === undefined ? [] : [{ column: column.name, chance }];
  });
}

function roleOf({ terms }: Fit, t: number): FittedTerm["role"] {
  const { factor, code, added, price } = terms[t];
  const family = terms.filter((term) => term.factor === factor && term.code === code);
  const isCurved = family.some((term) => term.added?.cut ?? (price && term.price?.bends.length));
  const isPaired = terms.some((term) => term.added?.product?.some((operand) => operand.factor === factor));
  if (t === INTERCEPT) return "intercept";
  if (added?.product) return "in a product";
  if (isCurved || (added?.ceiling ?? added?.bend)) return "in a curve";
  if (t === PRICE) return terms.some((term) => term.factor && term.price) ? "in a product" : "price";
  return price ? "times price" : isPaired || family.some((term) => term.price) ? "in a product" : "alone";
}

function requireFallingDemand(selection: RowSelection, model: Model, slopes: Float64Array): void {
  const rows = selection.used().length;
  const rising = selection.require((row) => slopes[row] < 0, "fitted demand does not fall with price");
  if (rising > rows / 2) {
    throw refusal(
      "cannot-fit",
      `Fitted demand rises with price for ${rising === rows ? "all" : "most"} customers, so there is no best price.`,
      "Check which value means bought, and mark the price as a discount if it is one. If keener customers were quoted more, add the features that set those prices, or use offers with random prices.",
    );
  }
  const inelastic = selection.require((row) => slopes[row] < slopeLimit(model), "the parameter b is not above 1");
  if (inelastic > (rows - rising) / 2) {
    throw refusal(
      "cannot-fit",
      `The parameter b must be above 1 in this model, or demand is no finite curve; ${count(inelastic)} of ${count(rows - rising)} rows fail.`,
      "Here b is the fitted elasticity: demand falls too slowly with price for log-log. Choose another model.",
    );
  }
}
