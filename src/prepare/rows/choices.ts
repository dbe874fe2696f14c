import { count, listQuoted, quoted } from "../../support/format.ts";
import type { Variable } from "../../table/predictor.ts";
import type { Column, Table } from "../../table/table.ts";
import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Warning } from "../warning.ts";
import { keeping, labelsAmong } from "./currencies.ts";
import { customerIdColumn } from "./customerId.ts";

/** Separate offers give exactly one sale in at most half of all sets, so this many in so few are no chance. */
const FEWEST_SETS = 20;
const SHARE_WITH_ONE = 0.95;
const ROWS_JUDGED = 3000;
const MOST_OPTIONS = 20;

const chooseOne = defineWarning(
  "choose-one",
  ({ by, sets, option, options }: { by: string; sets: number; option?: string; options: string[] }) => ({
    finding: `The rows of each ${quoted(by)} have exactly one sale among them (${count(sets)} were looked at). They seem to be rivals${option ? `, ${listQuoted(options, 5)},` : ""} of which each person took one, yet they are priced as separate offers of one seller.`,
    remedy: `Keep the rows of your own option${option ? ` in ${quoted(option)}` : ""}.`,
  }),
);

/** Stretches of neighbouring rows with the same cell. The last may be cut short, so it is left out. */
function runsOf(column: Column, rows: Int32Array): number[][] {
  const runs: number[][] = [];
  let before: string | undefined;
  for (const row of rows.subarray(0, ROWS_JUDGED)) {
    const cell = column.cell(row);
    if (cell !== before) runs.push([]);
    runs[runs.length - 1].push(row);
    before = cell;
  }
  return runs.slice(0, -1);
}

/** All the rows of the cells that come first, wherever they lie. */
function setsOf(column: Column, rows: Int32Array): number[][] {
  const sets = new Map<string, number[]>();
  rows.forEach((row, i) => {
    const cell = column.cell(row);
    if (i < ROWS_JUDGED / 10 && !sets.has(cell)) sets.set(cell, []);
    sets.get(cell)?.push(row);
  });
  return [...sets.values()];
}

function optionColumn(table: Table, sets: number[][], used: Column[]): Column | undefined {
  const isOption = (column: Column): boolean =>
    !used.includes(column) &&
    sets.every((set) => new Set(set.map((row) => column.cell(row))).size === set.length) &&
    new Set(sets.flat().map((row) => column.cell(row))).size <= MOST_OPTIONS;
  const fitting = table.columns.filter(isOption);
  return fitting.find((column) => column.type() === "text") ?? fitting[0];
}

/** Finds rows that are one choice among rivals, whatever the column that ties them together is called. */
export function choiceWarnings(
  settings: RosterSettings,
  table: Table,
  rows: Int32Array,
  price: Column,
  outcome: Variable,
): Warning[] {
  const sales = rows.reduce((total, row) => total + Number(outcome.at(row) > 0), 0);
  if (table.split || sales < FEWEST_SETS || sales > rows.length / 1.9) return [];
  const isChoice = (set: number[]): boolean => set.length > 1 && set.filter((row) => outcome.at(row) > 0).length === 1;
  const used = [price, outcome.column];
  const id = customerIdColumn(table) ?? table.columns[0];
  for (const column of table.columns.filter((one) => !used.includes(one))) {
    // A set's rows lie together, or else share the customer's id.
    for (const found of [runsOf(column, rows), column === id ? setsOf(column, rows) : []]) {
      const sets = found.filter(isChoice);
      if (sets.length < Math.max(FEWEST_SETS, SHARE_WITH_ONE * found.length)) continue;
      const option = optionColumn(table, sets, used);
      const options = option ? labelsAmong(option, rows) : [];
      const fixes = options.slice(0, 2).map((label) => keeping(settings, option!, label));
      return [chooseOne({ by: column.name, sets: sets.length, option: option?.name, options }, ...fixes)];
    }
  }
  return [];
}
