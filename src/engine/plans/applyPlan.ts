import { moneyByRow, type Rounding } from "../../model/rounding.ts";
import { distancesReached } from "../../plan/apply/distances.ts";
import { idColumnOf, sharedId, type SharedId } from "../../plan/apply/ids.ts";
import { type PricedRows, priceRows } from "../../plan/apply/priceRows.ts";
import { absentFrom, checkColumns, type ColumnNames, matchColumns, type Matched } from "../../plan/columns.ts";
import type { Arm } from "../../plan/draw.ts";
import { driftOf, type WeightedRows } from "../../plan/drift.ts";
import { loadPlan } from "../../plan/load.ts";
import { columnsNeeded, quoteAt } from "../../plan/offers.ts";
import { currencyAsCells, formOf, sameUnit, settlesThousands } from "../../plan/program/cells.ts";
import { compile, pricedBy } from "../../plan/program/compile.ts";
import { inputsOf } from "../../plan/program/expression.ts";
import type { Plan } from "../../plan/schema.ts";
import { CURRENCY_NAME, labelsAmong } from "../../prepare/rows/currencies.ts";
import { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { chooseRows } from "../../prepare/rows/rowTests.ts";
import { defineWarning, remarked, type Warning } from "../../prepare/warning.ts";
import { count, plural, quoted } from "../../support/format.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { wordsOf } from "../../table/profile.ts";
import { readTable } from "../../table/read/read.ts";
import type { Column, ReadOptions, Table } from "../../table/table.ts";
import { priceFile, type PriceFile, type RowPrices } from "../exports/priceFile.ts";
import type { PlanReport } from "./planReport.ts";
import { driftSentence, limitSentence } from "./text.ts";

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

function rowPrices(priced: PricedRows, row: number): RowPrices {
  const [quote, free] = [quoteAt(priced, row), priced.unconstrained[row]];
  if (quote.price === null) return quote.reason;
  const { price, lottery, arm } = quote;
  return { price, lottery, arm, unconstrained: free >= 0 && arm !== "control" ? priced.money(row, free) : undefined };
}

/** Every column that a plan prices by or reports on. */
const columnsRead = (plan: Plan): string[] => {
  const { profiles, weight } = plan.origin;
  const others = [...profiles.map(({ column }) => column), weight, plan.id].filter((name) => name !== undefined);
  return [...new Set([...columnsNeeded(plan), ...others])];
};

function roundingOf({ plan, priced }: PricedTable, { rows, weight }: WeightedRows): Rounding | undefined {
  const { roundTo: step, prices } = plan;
  if (step === undefined) return undefined;
  const { place, charged, profit, unroundedProfit } = priced;
  const unrounded = moneyByRow(priced.amounts);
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
  weight?: Column;
  weights: Float64Array;
  unusedTests: Warning[];
}

export async function priceTable(given: Plan, bytes: Uint8Array, options: ApplyOptions = {}): Promise<PricedTable> {
  const { reading = {}, keep, drop, onProgress: checkpoint = unwatched } = options;
  const plan = loadPlan(given);
  plan.missing = [...new Set([...plan.missing, ...(reading.missing ?? [])])];
  // A decimal mark that is given leaves the plan nothing to settle.
  if (reading.decimal) plan.numbers = plan.numbers.map((form) => ({ ...form, settled: [] }));
  const onlyCurrency = reading.onlyCurrency ?? ownCurrency(plan);
  const file = await readTable(bytes, { ...reading, onlyCurrency, missing: plan.missing }, checkpoint);
  const matched = matchColumns(file, columnsRead(plan), options.columns);
  const { table } = matched;
  checkColumns(table, columnsNeeded(plan), file);
  const inFile = (name?: string): Column | undefined =>
    name === undefined || absentFrom(table, [name]).length > 0 ? undefined : findColumn(table, name);
  const id = options.id === undefined ? (inFile(plan.id) ?? idColumnOf(file)) : findColumn(table, options.id);
  const selection = new RowSelection(table);
  const unusedTests = chooseRows(selection, keep, drop);
  const weight = inFile(plan.origin.weight);
  const weights = weight?.numbers() ?? new Float64Array(table.rowCount).fill(1);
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

/** A review has the limits `judged` on a longer list of prices, and by its own weights. */
export function reportOn(found: PricedTable, judged: Pick<PricedTable, "plan" | "weights"> = found): PlanReport {
  const { plan, file, table, selection, priced, id, weight, weights } = found;
  const used = selection.used();
  const rows = weight === undefined ? used : used.filter((row) => weights[row] > 0);
  const customers = { table, rows, weight: weights.subarray(0, rows.length) };
  if (weight !== undefined) customers.weight = customers.weight.map((_, i) => weights[rows[i]]);
  const reached = priced.absent.length > 0 ? undefined : distancesReached(judged.plan, priced, judged.weights);
  const report: Omit<PlanReport, "warnings"> = {
    columns: file.columns.map(({ name }) => name),
    matched: found.names,
    rows: table.rowCount,
    priced: used.length,
    lotteries: used.reduce((total, row) => total + (priced.lotteryOf(row) ? 1 : 0), 0),
    control: priced.control && used.reduce((total, row) => total + priced.control![row], 0),
    id: id?.name,
    weight: weight?.name,
    leftOut: selection.leftOut(),
    twoWayDate: twoWayDate(plan, table),
    profit: priced.profit,
    profitNeeds: priced.profitNeeds,
    rounding: roundingOf(found, customers),
    absent: priced.absent,
    measured: reached?.rows ?? 0,
    groups: reached?.sets ?? [],
    pairs: reached?.pairs ?? [],
    drift: driftOf(plan, customers),
  };
  return { ...report, warnings: planWarnings(found, report) };
}

/** Prices the customers in a CSV file or a workbook, and reports on the result. It needs no solver. */
export async function applyPlan(given: Plan, bytes: Uint8Array, options: ApplyOptions = {}): Promise<Applied> {
  const found = await priceTable(given, bytes, options);
  const { plan, file, priced } = found;
  const checkpoint = options.onProgress ?? unwatched;
  return {
    ...reportOn(found),
    priceOf: (row) => priced.charged[row] || null,
    armOf: (row) => (quoteAt(priced, row) as { arm?: Arm }).arm,
    file: () => priceFile(file, (row) => rowPrices(priced, row), checkpoint, plan.roundTo, plan.holdout !== undefined),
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
  const bytes = new Uint8Array(await file.arrayBuffer());
  const applied = await applyPlan(plan, bytes, { ...options, onProgress: checkpoint });
  return { report: JSON.parse(JSON.stringify(applied)) as PlanReport, file: await applied.file() };
}

type OtherCurrency = Record<"column" | "file" | "plan", string>;

/** The currency of the plan's own amounts, if it knows their units. */
const ownCurrency = ({ numbers }: Plan): string | undefined => numbers.find(({ unit }) => unit && unit !== "%")?.unit;

/** Columns of currencies that disagree with the plan. They may not be about these amounts, so they stop no price. */
function otherCurrencies(plan: Plan, selection: RowSelection): OtherCurrency[] {
  const own = ownCurrency(plan) ?? currencyAsCells(plan.currency);
  const named = selection.table.columns.filter(({ name }) => CURRENCY_NAME.test(wordsOf(name)));
  return named.flatMap((column) => {
    const units = labelsAmong(column, selection.used()).map(currencyAsCells);
    const file = units.find((unit) => unit !== "%" && !sameUnit(own, unit));
    return file === undefined ? [] : [{ column: column.name, file, plan: own }];
  });
}

const unpriced = defineWarning("rows-left-out", (found: { unpriced: number; rows: number; reasons: string }) => ({
  finding: `${count(found.unpriced)} of ${plural(found.rows, "row")} got no price: ${found.reasons}.`,
}));

const noId = defineWarning("no-id", ({ rows, what }: { rows: number; what: string }) => ({
  finding: `No column is plainly a customer's id, so the ${what} of ${plural(rows, "row")} was settled by the row's own cells.`,
  remedy: "Name an id column, so that a customer keeps their price from file to file and in SQL.",
}));

const repeatedIds = defineWarning("repeated-ids", ({ column, id, rows, shortened }: SharedId & { column: string }) => ({
  finding: `${quoted(column)} repeats: ${count(rows)} rows have ${quoted(id)}${shortened ? ", as a spreadsheet leaves an id that is too long for it" : ""}. Rows with one id get the same draw in any lottery.`,
  remedy: shortened
    ? "Export the file again with the ids as text."
    : "Unless those rows are one customer, name another id column.",
}));

const otherCurrency = defineWarning("other-currency", (found: OtherCurrency) => ({
  finding: `${quoted(found.column)} has amounts in ${found.file}, and the plan is in ${found.plan}. They were priced as they are, without conversion.`,
  remedy: "Convert them, leave those rows out, or make a plan from customers who pay in that currency.",
}));

const columnTaken = defineWarning("reading-assumed", ({ plan, file }: Matched["guessed"][number]) => ({
  finding: `${quoted(file)} was taken for the plan's ${quoted(plan)}.`,
}));

/** What the user should know before charging the prices that a plan gave. */
function planWarnings(found: PricedTable, report: Omit<PlanReport, "warnings">): Warning[] {
  const [{ plan, table, selection, id }, { rows, priced, lotteries, pairs, drift }] = [found, report];
  const shared = id && sharedId(id, selection.used());
  const numbers = inputsOf(pricedBy(compile(plan))).filter(
    ({ op, column }) => op === "number" && !settlesThousands(formOf(plan, column)) && !formOf(plan, column).date,
  );
  const assumed = [...table.assumptions, ...numbers.flatMap(({ column }) => findColumn(table, column).assumptions())];
  const drawn = plan.holdout ? { rows: priced, what: "arm" } : { rows: lotteries, what: "lottery" };
  const warnings: (Warning | false)[] = [
    pairs.some(({ verdict }) => verdict === "exceeded") &&
      remarked("limit-exceeded", { finding: limitSentence(plan, report) }),
    drift.some(({ drifted }) => drifted) && remarked("drift", { finding: driftSentence(report) }),
    priced < rows && unpriced({ unpriced: rows - priced, rows, reasons: selection.explanation() }),
    !id && drawn.rows > 0 && noId(drawn),
    shared !== undefined && repeatedIds({ column: id!.name, ...shared }),
    ...otherCurrencies(plan, selection).map((own) => otherCurrency(own)),
    ...found.guessed.map((own) => columnTaken(own)),
    ...assumed.map((remark) => remarked("reading-assumed", remark)),
    ...(table.notes ?? []).map((note) => remarked(note.code, note)),
    ...found.unusedTests,
  ];
  return warnings.filter((warning) => warning !== false);
}
