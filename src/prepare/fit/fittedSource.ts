import { extent } from "d3-array";
import type { Demand } from "../../model/demand.ts";
import type { Model } from "../../model/demandModels.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { count, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import type { Table } from "../../table/table.ts";
import type { DemandContext, DemandSource } from "../demand/source.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import { calibration } from "./calibration.ts";
import { type Fit, fitDemand, METHODS } from "./fit.ts";
import { fitWarnings } from "./fitChecks.ts";
import type { FitSummary, FittedTerm } from "./fitSummary.ts";
import { bindColumn, type BoundColumn, FITTED_CURVES, type FittedDemand, lineOf, slopeLimit } from "./fittedDemand.ts";
import { type FitInput, readOffers } from "./offers.ts";
import { INTERCEPT, PRICE } from "./terms.ts";
import { triedPrices } from "./triedPrices.ts";

/** A source that keeps what it was fitted on, so that it can be fitted again with other weights. */
export interface FittedSource extends DemandSource {
  fit: FitSummary;
  input: FitInput;
}

export const isFitted = (source: DemandSource): source is FittedSource => "input" in source;

export async function fittedSource(spec: DemandOf<"fit">, context: DemandContext): Promise<FittedSource> {
  const { selection, checkpoint } = context;
  const { table } = selection;
  const { model } = spec;
  const input = await readOffers(spec, context);
  const fit = await fitDemand(model, input, checkpoint);
  const { terms, regression, coefficients, demand } = fit;
  const summary: FitSummary = {
    model,
    method: METHODS[model].method,
    deviance: regression.deviance,
    rows: input.offers.rows.length,
    terms: terms.flatMap(({ name }, t) =>
      regression.dropped.includes(t) ? [] : [{ name, ...coefficients[t], role: roleOf(fit, t) }],
    ),
    errors: input.offers.counts ? "classical" : "sandwich",
    dropped: regression.dropped.map((t) => terms[t].name),
    offered: extent(input.offers.prices) as [number, number],
    calibration: calibration(input.offers, regression.fitted),
    demand,
  };
  const warnings = [...input.warnings, ...fitWarnings(context.scenario, spec, input, fit)];

  const lines = linesOf(table, demand, selection.used());
  for (const { column, level } of lines.parts)
    selection.require((row) => !Number.isNaN(level(row)), `no past offer has the same ${quoted(column.name)}`);
  requireFallingDemand(selection, model, lines.slopes);
  return {
    input,
    columns: [...new Set(lines.parts.map(({ column }) => column))],
    fit: summary,
    inMultiples: demand.priceScale === "multiple",
    offeredPrices: input.offeredPrices,
    triedRange: await triedPrices(input, summary.offered, checkpoint),
    warnings,
    ...sourceFromLines(lines, summary.offered[0]),
  };
}

/** Fitted demand worked out for some rows of a table. The arrays go by the table's rows. */
export interface Lines {
  demand: FittedDemand;
  parts: BoundColumn[];
  levels: Float64Array;
  slopes: Float64Array;
}

export function linesOf(table: Table, demand: FittedDemand, rows: Int32Array): Lines {
  const parts = demand.columns.map((column) => bindColumn(table, column));
  const [levels, slopes] = [new Float64Array(table.rowCount), new Float64Array(table.rowCount)];
  for (const row of rows) ({ level: levels[row], slope: slopes[row] } = lineOf(demand.constant, parts, row));
  return { demand, parts, levels, slopes };
}

export function sourceFromLines(
  { demand: { model, constant }, parts, levels, slopes }: Lines,
  lowestOffered: number,
): Pick<DemandSource, "demand" | "imagine"> {
  const cap = (lowestPrice: number): number => Math.min(lowestPrice, lowestOffered);
  return {
    demand: (lowestPrice) => lineDemand(model, levels, slopes, cap(lowestPrice)),
    imagine(row, rowFor, lowestPrice) {
      const { level, slope } = lineOf(constant, parts, row, rowFor);
      return slope < slopeLimit(model) ? lineDemand(model, [level], [slope], cap(lowestPrice)) : undefined;
    },
  };
}

function roleOf({ terms }: Fit, t: number): FittedTerm["role"] {
  if (t === INTERCEPT) return "intercept";
  const products = terms.filter(({ factor, onPrice }) => factor && onPrice);
  if (t === PRICE) return products.length > 0 ? "in a product" : "price";
  if (terms[t].onPrice) return "times price";
  return products.some(({ factor }) => factor === terms[t].factor) ? "in a product" : "alone";
}

/** The demand of rows with these lines. Log-log demand stops growing below the price `cap`. */
function lineDemand(model: Model, levels: ArrayLike<number>, slopes: ArrayLike<number>, cap: number): Demand {
  const { units, surplus } = FITTED_CURVES[model];
  const curve: Demand = {
    units: (row, price) => units(levels[row], slopes[row], price),
    surplus: (row, price) => surplus(levels[row], slopes[row], price),
  };
  if (model !== "loglog") return curve;
  return {
    units: (row, price) => curve.units(row, Math.max(price, cap)),
    surplus: (row, price) =>
      price >= cap ? curve.surplus(row, price) : curve.surplus(row, cap) + (cap - price) * curve.units(row, cap),
  };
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
