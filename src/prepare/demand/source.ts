import type { Demand } from "../../model/demand.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Variable } from "../../table/predictor.ts";
import type { Column } from "../../table/table.ts";
import type { FitSummary } from "../fit/fittedDemand.ts";
import type { MoneyColumn } from "../money.ts";
import type { RosterSettings } from "../rosterSettings.ts";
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
  base?: MoneyColumn;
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
