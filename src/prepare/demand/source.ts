import { curveDemand, type Demand } from "../../model/demand.ts";
import { DEMAND_MODELS, type Model, type Parameter } from "../../model/demandModels.ts";
import { count } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import type { Predictor, Variable } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import type { FitSummary } from "../fit/fitSummary.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import type { BasePrice } from "../money.ts";
import type { Attribute, Grouped } from "../rows/groups.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import type { Warning } from "../warning.ts";

export type RowFor = (column: Column) => number;

/** What a source of demand is read with. */
export interface DemandContext {
  scenario: RosterSettings;
  selection: RowSelection;
  attributes: readonly Attribute[];
  /** The rows still in use at the time of the call, with their groups and weights. */
  group(): Grouped;
  /** Where rows sum up offers: whether each row stands for sales. */
  sales?: Variable;
  base?: BasePrice;
  checkpoint: Checkpoint;
}

/** Where demand comes from. Each function here also leaves out the rows that it cannot use. */
export interface DemandSource {
  /** The columns that demand depends on. */
  columns: Column[];
  /** Fitted log-log demand is capped at the lowest price listed or offered; no other source needs the price. */
  demand(lowestPrice: number): Demand;
  /** The demand, at row 0, of a customer put together from several rows; absent if that is no finite curve. */
  imagine?(row: number, rowFor: RowFor, lowestPrice: number): Demand | undefined;
  /** The only prices at which demand is known. */
  prices?: number[];
  /** Whether `demand` takes a multiple of the base price, rather than money. Its surplus is then in multiples too. */
  inMultiples?: boolean;
  fit?: FitSummary;
  /** For a fit: the money that each row was offered; NaN for a customer with no past offer. */
  offeredPrices?: Float64Array;
  warnings: Warning[];
}

export type Parameters = Record<Parameter, number>;

export const columnsOf = (predictors: Predictor[]): Column[] => [
  ...new Set(predictors.flatMap(({ terms }) => terms.map(({ variable }) => variable.column))),
];

export function curveSource(
  selection: RowSelection,
  model: Model,
  at: (row: number, lowestPrice: number, rowFor?: RowFor) => Parameters,
  remedy: (parameter: Parameter) => string,
): Pick<DemandSource, "demand" | "imagine"> {
  const rows = selection.used();
  const tabulate = (lowestPrice: number): Record<Parameter, Float64Array> => {
    const [a, b, c] = [0, 1, 2].map(() => new Float64Array(selection.table.rowCount));
    for (const row of rows) ({ a: a[row], b: b[row], c: c[row] } = at(row, lowestPrice));
    return { a, b, c };
  };
  const parameters = tabulate(Infinity);
  const faults = new Map<ReturnType<(typeof DEMAND_MODELS)[Model]["fault"]>, number>();
  for (const row of rows) {
    const fault = DEMAND_MODELS[model].fault(parameters.b[row], parameters.c[row]);
    if (!fault) continue;
    faults.set(fault, (faults.get(fault) ?? 0) + 1);
    selection.leaveOut(row, `the parameter ${fault.parameter} is not above ${fault.above}`);
  }
  const lost = [...faults.values()].reduce((sum, size) => sum + size, 0);
  if (lost > rows.length / 2) {
    const { parameter, above } = [...faults].sort((x, y) => y[1] - x[1])[0][0]!;
    throw refusal(
      "bad-demand",
      `The parameter ${parameter} must be above ${above} in this model, or demand is no finite curve; ${count(lost)} of ${count(rows.length)} rows fail.`,
      remedy(parameter),
    );
  }
  return {
    demand: (lowestPrice) => curveDemand(model, model === "loglog" ? tabulate(lowestPrice) : parameters),
    imagine(row, rowFor, lowestPrice) {
      const { a, b, c } = at(row, lowestPrice, rowFor);
      return DEMAND_MODELS[model].fault(b, c)
        ? undefined
        : curveDemand(model, { a: Float64Array.of(a), b: Float64Array.of(b), c: Float64Array.of(c) });
    },
  };
}
