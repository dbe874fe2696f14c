import type { Demand } from "../../model/demand.ts";
import { LIKELIHOODS, type Regression } from "../../stats/regression.ts";
import type { Table } from "../../table/table.ts";
import type { DemandSource } from "../demand/source.ts";
import { oddsAt, piecesOf } from "./bentLink.ts";
import { bentDemand, BentLine, cappedAt, straightDemand } from "./curves.ts";
import { METHODS } from "./fit.ts";
import {
  bindColumn,
  bindProduct,
  type BoundColumn,
  type FittedDemand,
  type Line,
  lineOf,
  slopeLimit,
} from "./fittedDemand.ts";
import type { FitInput } from "./offers.ts";
import type { TermLayout } from "./terms.ts";

/** Fitted demand worked out for some rows of a table. The arrays go by the table's rows. */
export interface Lines {
  demand: FittedDemand;
  parts: BoundColumn[];
  levels: Float64Array;
  slopes: Float64Array;
}

export const partsOf = (table: Table, { columns, products = [] }: FittedDemand): BoundColumn[] => [
  ...columns.map((column) => bindColumn(table, column)),
  ...products.map((product) => bindProduct(table, product)),
];

export function linesOf(table: Table, demand: FittedDemand, rows: Int32Array): Lines {
  const parts = partsOf(table, demand);
  const [levels, slopes] = [new Float64Array(table.rowCount), new Float64Array(table.rowCount)];
  for (const row of rows) ({ level: levels[row], slope: slopes[row] } = lineOf(demand.constant, parts, row));
  return { demand, parts, levels, slopes };
}

/** Whether a line with this slope is a finite demand curve. A bent one always is, if the customer has a line at all. */
export const falls = ({ model, curve }: FittedDemand, slope: number): boolean =>
  slope < (curve ? Infinity : slopeLimit(model));

export function sourceFromLines(
  { demand, parts, levels, slopes }: Lines,
  lowestOffered: number,
): Pick<DemandSource, "demand" | "imagine"> {
  const { model, constant, curve } = demand;
  const bending = parts.filter(({ bends }) => bends);
  const lineAt = (row: number): Line => ({
    level: levels[row],
    slope: slopes[row],
    bends: lineOf(constant, bending, row).bends,
  });
  const capped = (lowestPrice: number, own: Demand): Demand =>
    model === "loglog" ? cappedAt(Math.min(lowestPrice, lowestOffered), own) : own;
  return {
    demand: (lowestPrice) =>
      capped(lowestPrice, curve ? bentDemand(model, curve, lineAt) : straightDemand(model, levels, slopes)),
    imagine(row, rowFor, lowestPrice) {
      const line = lineOf(constant, parts, row, rowFor);
      if (!falls(demand, line.slope)) return undefined;
      return capped(
        lowestPrice,
        curve ? bentDemand(model, curve, () => line) : straightDemand(model, [line.level], [line.slope]),
      );
    },
  };
}

/** How demand does on the offers once it is averaged and its slopes are held, which a regression knows nothing of. */
export function fitOnOffers(
  demand: FittedDemand,
  { table, offers: { rows } }: FitInput,
  { x, design: { outcome, weight } }: TermLayout,
): Pick<Regression, "deviance" | "fitted"> {
  const { model, constant, curve } = demand;
  const [parts, bent] = [partsOf(table, demand), curve && new BentLine(model, curve)];
  const likelihood = LIKELIHOODS[METHODS[model].family];
  const fitted = new Float64Array(rows.length);
  const { ceiling, link = { level: 0, knots: [], slopes: [1] } } = curve ?? {};
  const pieces = piecesOf(link);
  let deviance = 0;
  for (let i = 0; i < rows.length; i++) {
    const line = lineOf(constant, parts, rows[i]);
    const height = bent ? oddsAt(pieces, bent.load(line).at(x[i])) : line.level + line.slope * x[i];
    fitted[i] = (ceiling ?? 1) * likelihood.mean(height);
    deviance += weight[i] * likelihood.deviance(outcome[i], ceiling ? likelihood.link(fitted[i]) : height, fitted[i]);
  }
  return { deviance, fitted };
}
