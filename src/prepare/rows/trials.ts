import { quoted } from "../../support/format.ts";
import { once } from "../../support/once.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { numberVariable, ofAmounts, type Variable } from "../../table/predictor.ts";
import type { Column, Table } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { isNegative } from "./outcomeColumn.ts";
import { RowSelection } from "./rowSelection.ts";

/** Rows that sum up offers, as rows that each stand for a count of like offers with one outcome. */
export interface Trials {
  selection: RowSelection;
  /** How many offers each row stands for. */
  offers: Float64Array;
  /** 1 for a row of sales and 0 for the others; absent where no outcome is named. */
  outcome?: Variable;
}

/** The table with a copy of these rows after its own. */
function withCopies(table: Table, copied: number[]): Table {
  const { rowCount } = table;
  const origin = (row: number): number => (row < rowCount ? row : copied[row - rowCount]);
  const rows = new Int32Array(rowCount + copied.length).map((_, row) => origin(row));
  const copy = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
  const extended = (column: Column): Column => ({
    ...column,
    cell: (row) => column.cell(origin(row)),
    missing: (row) => column.missing(origin(row)),
    numbers: once(() => copy(column.numbers())),
    years: column.years && ((dayFirst) => copy(column.years!(dayFirst))),
    labels: once(() => ({ ...column.labels(), codes: rows.map((row) => column.labels().codes[row]) })),
  });
  return {
    ...table,
    rowCount: rows.length,
    columns: table.columns.map(extended),
    line: (row) => table.line(origin(row)),
    overflow: (row) => table.overflow(origin(row)),
    split: { file: table, origin },
  };
}

/** Whether a column holds rates, such as 0.12 or 12%, and not counts. A bare 12.5 is a rate only under a name with %. */
export function isRate(column: Column): boolean {
  if (column.unit() === "%" || inPercent(column)) return true;
  const values = column.numbers().filter((value) => !Number.isNaN(value));
  return (
    values.filter((value) => value <= 1).length > values.length / 2 && values.some((value) => value > 0 && value < 1)
  );
}

const inPercent = (column: Column): boolean =>
  /%|pct|percent/i.test(column.name) && column.unit() === "" && column.numbers().some((value) => value > 1);

/** The sales among each row's offers. A rate is usually rounded, so it stands for the nearest count. */
export function salesAmong(outcome: Column, trials: Column): Float64Array {
  const [offers, whole] = [trials.numbers(), inPercent(outcome) ? 100 : 1];
  const counts = isRate(outcome)
    ? outcome
        .numbers()
        .map((rate, row) => (rate >= 0 && rate <= whole ? Math.round((rate / whole) * offers[row]) : NaN))
    : outcome.numbers();
  return isNegative(outcome) ? counts.map((lost, row) => offers[row] - lost) : counts;
}

function checkSettings({ weight, surveyWeight }: RosterSettings, table: Table, trials: Column, sales?: Column): void {
  const name = quoted(trials.name);
  if (sales === trials) throw refusal("bad-column", `${name} is both the offers and the sales.`, "Choose two columns.");
  if (weight === undefined || (!surveyWeight && findColumn(table, weight) !== trials)) return;
  throw refusal(
    "settings-conflict",
    `${name} already counts each row's offers, so ${surveyWeight ? "a survey weight cannot apply" : "it is no weight too"}.`,
    "Take off the weight.",
    { fixes: [{ label: "Take off the weight", changes: { weight: undefined, surveyWeight: undefined } }] },
  );
}

/**
 * A row with some sales among its offers becomes two: its sales, and a copy for the offers that were turned down.
 * Fits, resamples and totals are then those of a file with one row for each offer.
 */
export function splitTrials(file: Table, settings: RosterSettings): Trials | undefined {
  const { demand } = settings;
  if (!("price" in demand) || demand.trials === undefined) return undefined;
  const trials = ofAmounts(findColumn(file, demand.trials));
  const counted = demand.outcome === undefined ? undefined : ofAmounts(findColumn(file, demand.outcome));
  checkSettings(settings, file, trials, counted);
  const [made, sales] = [trials.numbers(), counted && salesAmong(counted, trials)];
  const isCount = (row: number): boolean => Number.isInteger(made[row]) && made[row] > 0;
  const isPart = (row: number): boolean =>
    Number.isInteger(sales![row]) && sales![row] >= 0 && sales![row] <= made[row];
  const copied: number[] = [];
  sales?.forEach((sold, row) => {
    if (isCount(row) && isPart(row) && sold > 0 && sold < made[row]) copied.push(row);
  });

  const table = withCopies(file, copied);
  const { origin } = table.split!;
  const own = (column: Column): Column => table.columns[file.columns.indexOf(column)];
  const selection = new RowSelection(table);
  selection.requireValue(numberVariable(own(trials)));
  selection.require((row) => isCount(origin(row)), `${quoted(trials.name)} is not a whole number above 0`);
  const offers = own(trials).numbers().slice();
  if (!counted || !sales) return { selection, offers };

  const fault = `${quoted(counted.name)} is not ${isRate(counted) ? "a rate from 0 to 100%" : `a whole number from 0 to ${quoted(trials.name)}`}`;
  const failed = selection.require((row) => counted.missing(origin(row)) || isPart(origin(row)), fault);
  if (failed > file.rowCount / 2)
    throw refusal(
      "bad-column",
      `In most rows ${fault}.`,
      "Choose the number or rate of sales, and the number of offers made.",
    );
  copied.forEach((row, copy) => {
    offers[row] = sales[row];
    offers[file.rowCount + copy] = made[row] - sales[row];
  });
  const at = (row: number): number => (row < file.rowCount ? Math.sign(sales[row]) : 0);
  return { selection, offers, outcome: { column: own(counted), numeric: false, at } };
}
