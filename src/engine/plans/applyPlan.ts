import { moneyByRow, type Rounding } from "../../model/rounding.ts";
import { distancesReached } from "../../plan/apply/distances.ts";
import { driftOf } from "../../plan/apply/drift.ts";
import { idColumnOf, sharedId } from "../../plan/apply/ids.ts";
import { type PricedRows, priceRows } from "../../plan/apply/priceRows.ts";
import { absentFrom, checkColumns, type ColumnNames, matchColumns, type Matched } from "../../plan/columns.ts";
import type { Arm } from "../../plan/draw.ts";
import { loadPlan } from "../../plan/load.ts";
import { columnsNeeded } from "../../plan/offers.ts";
import type { WeightedRows } from "../../plan/profile.ts";
import { formOf } from "../../plan/program/cells.ts";
import type { Plan } from "../../plan/schema.ts";
import { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { chooseRows } from "../../prepare/rows/rowTests.ts";
import type { Warning } from "../../prepare/warning.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { readTable } from "../../table/read/read.ts";
import type { Column, ReadOptions, Table } from "../../table/table.ts";
import { priceFile, type PriceFile, type RowPrices } from "../exports/priceFile.ts";
import type { PlanReport } from "./planReport.ts";
import { ownCurrency, planWarnings } from "./warnings.ts";

export interface ApplyOptions {
  /** The column whose cells settle lotteries and the control group. By default it is the plan's, or else one that is plainly an id. */
  id?: string;
  /** The file's name for each of the plan's columns that it spells otherwise. */
  columns?: ColumnNames;
  reading?: ReadOptions;
  /** Tests that choose the rows to price, as in a scenario. */
  keep?: string[];
  drop?: string[];
  onProgress?: Checkpoint;
}

export interface Applied extends PlanReport {
  /** A row's price in money, or null. Rows count from 0, below the header. */
  priceOf(row: number): number | null;
  /** A priced row's arm, where the plan keeps a control group. */
  armOf(row: number): Arm | undefined;
  /** Every row as it was typed, with its price or the reason why it has none. */
  file(): Promise<PriceFile>;
}

/** Each row's weight, from the plan's column of weights where the table has it. */
function weightsOf({ origin }: Plan, table: Table): { weight?: string; weights: Float64Array } {
  if (origin.weight === undefined || absentFrom(table, [origin.weight]).length > 0)
    return { weights: new Float64Array(table.rowCount).fill(1) };
  const column = findColumn(table, origin.weight);
  return { weight: column.name, weights: column.numbers() };
}

const armOf = ({ control, charged }: PricedRows, row: number): Arm | undefined =>
  control && charged[row] > 0 ? (control[row] ? "control" : "plan") : undefined;

function rowPrices({ priced, selection }: PricedTable, row: number): RowPrices {
  const { charged, unconstrained, money } = priced;
  if (!(charged[row] > 0)) return selection.reason(row);
  return {
    price: charged[row],
    lottery: priced.lotteryOf(row)?.map(([j, chance]) => ({ price: money(row, j), chance })),
    unconstrained: unconstrained[row] < 0 ? undefined : money(row, unconstrained[row]),
    arm: armOf(priced, row),
  };
}

/** Every column that a plan prices by or reports on. */
const columnsRead = (plan: Plan): string[] => {
  const { profiles, weight } = plan.origin;
  const others = [...profiles.map(({ column }) => column), weight, plan.id].filter((name) => name !== undefined);
  return [...new Set([...columnsNeeded(plan), ...others])];
};

function roundingOf(
  { roundTo: step, prices }: Plan,
  priced: PricedRows,
  customers: WeightedRows,
): Rounding | undefined {
  if (step === undefined) return undefined;
  const { place, charged, profit, unroundedProfit } = priced;
  const [unrounded, { rows, weight }] = [moneyByRow(priced.amounts), customers];
  let [total, moved, largest] = [0, 0, 0];
  rows.forEach((row, i) => {
    const move = place[row] < 0 ? 0 : Math.abs(charged[row] - unrounded(row, prices[place[row]]));
    total += weight[i];
    if (move > 0) moved += weight[i];
    largest = Math.max(largest, move);
  });
  const earned = profit && unroundedProfit && { before: unroundedProfit.drawn, after: profit.drawn };
  return { step, moved: moved / total || 0, largest, profit: earned };
}

function twoWayDate(plan: Plan, table: Table): string | undefined {
  const open = columnsNeeded(plan).filter(
    (name) => formOf(plan, name).date && formOf(plan, name).date?.dayFirst === undefined,
  );
  return open.map((name) => findColumn(table, name).twoWayDate?.()).find(Boolean);
}

/** A file with each row's price. Its `table` has the plan's columns under the plan's names too. */
export interface PricedTable extends Matched {
  plan: Plan;
  file: Table;
  selection: RowSelection;
  priced: PricedRows;
  id?: Column;
  /** The column of weights, if there is one, and each row's weight. */
  weight?: string;
  weights: Float64Array;
  unusedTests: Warning[];
}

export async function priceTable(given: Plan, bytes: Uint8Array, options: ApplyOptions = {}): Promise<PricedTable> {
  const { reading = {}, keep, drop, onProgress: checkpoint = unwatched } = options;
  const plan = loadPlan(given);
  plan.missing = [...new Set([...plan.missing, ...(reading.missing ?? [])])];
  // A decimal mark that is given leaves the plan nothing to settle.
  if (reading.decimal) plan.numbers = plan.numbers.map((form) => ({ ...form, settled: [] }));
  const file = await readTable(
    bytes,
    { ...reading, onlyCurrency: reading.onlyCurrency ?? ownCurrency(plan), missing: plan.missing },
    checkpoint,
  );
  const matched = matchColumns(file, columnsRead(plan), options.columns);
  const { table } = matched;
  checkColumns(table, columnsNeeded(plan), file);
  const named =
    options.id ?? (plan.id !== undefined && absentFrom(table, [plan.id]).length === 0 ? plan.id : undefined);
  const id = named === undefined ? idColumnOf(file) : findColumn(table, named);
  const selection = new RowSelection(table);
  const unusedTests = chooseRows(selection, keep, drop);
  const { weight, weights } = weightsOf(plan, table);
  const priced = await priceRows(plan, selection, { id, weights }, checkpoint);
  if (selection.used().length > 0)
    return { ...matched, plan, file, selection, priced, id, weight, weights, unusedTests };
  throw refusal(
    "no-rows",
    `No row can be priced: ${selection.explanation()}.${selection.assumed()}`,
    "Check that this file is of the kind that the plan was made from.",
    { facts: { twoWayDate: twoWayDate(plan, table) } },
  );
}

export function reportOn(found: PricedTable): PlanReport {
  const { plan, file, table, selection, priced, id, weight, weights, guessed } = found;
  const used = selection.used();
  const rows = weight === undefined ? used : used.filter((row) => weights[row] > 0);
  const customers = { rows, weight: weights.subarray(0, rows.length) };
  if (weight !== undefined) customers.weight = customers.weight.map((_, i) => weights[rows[i]]);
  const reached = priced.absent.length > 0 ? undefined : distancesReached(plan, priced, weights);
  const report: Omit<PlanReport, "warnings"> = {
    columns: file.columns.map(({ name }) => name),
    matched: found.names,
    rows: table.rowCount,
    priced: used.length,
    lotteries: priced.draws,
    control: priced.control && used.reduce((total, row) => total + priced.control![row], 0),
    id: id?.name,
    weight,
    leftOut: selection.leftOut(),
    twoWayDate: twoWayDate(plan, table),
    profit: priced.profit,
    profitNeeds: priced.profitNeeds,
    rounding: roundingOf(plan, priced, customers),
    absent: priced.absent,
    measured: reached?.rows ?? 0,
    groups: reached?.sets ?? [],
    pairs: reached?.pairs ?? [],
    drift: driftOf(plan, table, customers),
  };
  const warnings = planWarnings(plan, report, selection, { guessed, shared: id && sharedId(id, used) });
  return { ...report, warnings: [...warnings, ...found.unusedTests] };
}

/** Prices the customers in a CSV file or a workbook, and reports on the result. It needs no solver. */
export async function applyPlan(given: Plan, bytes: Uint8Array, options: ApplyOptions = {}): Promise<Applied> {
  const found = await priceTable(given, bytes, options);
  const { plan, file, priced } = found;
  const checkpoint = options.onProgress ?? unwatched;
  return {
    ...reportOn(found),
    priceOf: (row) => priced.charged[row] || null,
    armOf: (row) => armOf(priced, row),
    file: () => priceFile(file, (row) => rowPrices(found, row), checkpoint, plan.roundTo, plan.holdout !== undefined),
  };
}

export interface PlanAndFile extends Omit<ApplyOptions, "onProgress"> {
  plan: Plan;
  file: Blob;
}

/** The same for the page, whose worker can answer only with plain data. */
export async function applyToUpload(
  { plan, file, ...options }: PlanAndFile,
  { checkpoint }: { checkpoint: Checkpoint },
): Promise<{ report: PlanReport; file: PriceFile }> {
  const applied = await applyPlan(plan, new Uint8Array(await file.arrayBuffer()), {
    ...options,
    onProgress: checkpoint,
  });
  return { report: JSON.parse(JSON.stringify(applied)) as PlanReport, file: await applied.file() };
}
