import { moneyByRow, type Rounding } from "../../model/rounding.ts";
import { checkColumns, columnIn, type ColumnNames, matchColumns, type Matched } from "../../plan/columns.ts";
import { type ByDraw, distancesReached, type Outcomes, startOutcomes } from "../../plan/distances.ts";
import { type Arm, idColumnOf, idsOf, sharedId, type SharedId } from "../../plan/draw.ts";
import { driftOf, type WeightedRows } from "../../plan/drift.ts";
import { loadPlan } from "../../plan/load.ts";
import { type Charges, quoteAt, startCharges } from "../../plan/offers.ts";
import { currencyAsCells, formOf, sameUnit, settlesThousands } from "../../plan/program/cells.ts";
import { compile, pricedBy } from "../../plan/program/compile.ts";
import { columnsRead, inputsOf } from "../../plan/program/expression.ts";
import type { Plan } from "../../plan/schema.ts";
import { CURRENCY_NAME, labelsAmong } from "../../prepare/rows/currencies.ts";
import { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { chooseRows } from "../../prepare/rows/rowTests.ts";
import { defineWarning, remarked, type Warning } from "../../prepare/warning.ts";
import { picked } from "../../stats/sample.ts";
import { count, plural, quoted } from "../../support/format.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import { wordsOf } from "../../table/profile.ts";
import { readTable } from "../../table/read/read.ts";
import type { Column, ReadOptions, Table } from "../../table/table.ts";
import { priceFile, type PriceFile } from "../exports/priceFile.ts";
import { driftSentence, limitSentence, type PlanReport } from "./report.ts";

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

/** A file whose rows are about to be priced. Its `table` has the plan's columns under the plan's names too. */
export interface OpenFile extends Matched, Charges {
  plan: Plan;
  file: Table;
  /** The columns that a price needs. */
  needed: string[];
  id?: Column;
  /** The column of weights, if there is one, and each row's weight. */
  weightColumn?: Column;
  weight: Float64Array;
  /** What there is to say of how it was read. */
  warnings: Warning[];
  checkpoint: Checkpoint;
}

export async function openFile(given: Plan, bytes: Uint8Array, options: ApplyOptions): Promise<OpenFile> {
  const { reading = {}, keep, drop, onProgress: checkpoint = unwatched } = options;
  const plan = loadPlan(given);
  plan.missing = [...new Set([...plan.missing, ...(reading.missing ?? [])])];
  // A decimal mark that is given leaves the plan nothing to settle.
  if (reading.decimal) plan.numbers = plan.numbers.map((form) => ({ ...form, settled: [] }));
  const onlyCurrency = reading.onlyCurrency ?? ownCurrency(plan);
  const file = await readTable(bytes, { ...reading, onlyCurrency, missing: plan.missing }, checkpoint);
  const program = compile(plan);
  const needed = columnsRead(pricedBy(program));
  const reported = [
    ...plan.origin.profiles.map(({ column }) => column),
    plan.origin.weight ?? [],
    plan.id ?? [],
  ].flat();
  const matched = matchColumns(file, [...new Set([...needed, ...reported])], options.columns);
  const { table } = matched;
  checkColumns(table, needed, file);
  const id = options.id === undefined ? (columnIn(table, plan.id) ?? idColumnOf(file)) : findColumn(table, options.id);
  const selection = new RowSelection(table);
  const warnings = chooseRows(selection, keep, drop);
  const weightColumn = columnIn(table, plan.origin.weight);
  const weight = weightColumn?.numbers() ?? new Float64Array(table.rowCount).fill(1);
  const ids = { idOf: idsOf(table, id, plan.ids), idName: quoted(id?.name ?? "") };
  const charges = startCharges(plan, program, selection, ids);
  return { ...matched, ...charges, plan, file, needed, id, weightColumn, weight, warnings, checkpoint };
}

function twoWayDate({ plan, table, needed }: OpenFile): string | undefined {
  const open = needed.filter((name) => formOf(plan, name).date && formOf(plan, name).date?.dayFirst === undefined);
  return open.map((name) => findColumn(table, name).twoWayDate?.()).find(Boolean);
}

/** Prices the rows, and in the same pass works out all else that was asked of their evaluation. */
export async function priceRows(opened: OpenFile): Promise<void> {
  const { evaluation, selection, checkpoint } = opened;
  await evaluation.run(checkpoint);
  if (selection.used().length > 0) return;
  throw refusal(
    "no-rows",
    `No row can be priced: ${selection.explanation()}.${selection.assumed()}`,
    "Check that this file is of the kind that the plan was made from.",
    { facts: { twoWayDate: twoWayDate(opened) } },
  );
}

/** The weighted total, if it is known for every row. */
function totalOf({ rows, weight }: WeightedRows, values?: ByDraw<Float64Array>): ByDraw<number> | undefined {
  if (!values) return undefined;
  let [drawn, expected] = [0, 0];
  for (let i = 0; i < rows.length; i++) {
    drawn += weight[i] * values.drawn[rows[i]];
    expected += weight[i] * values.expected[rows[i]];
  }
  return Number.isFinite(drawn + expected) ? { drawn, expected } : undefined;
}

function roundingOf(priced: OpenFile & Outcomes, customers: WeightedRows, after?: number): Rounding | undefined {
  const [{ plan, place, money, amounts }, { rows, weight }] = [priced, customers];
  if (plan.roundTo === undefined) return undefined;
  const unrounded = moneyByRow(amounts);
  let [total, moved, largest] = [0, 0, 0];
  rows.forEach((row, i) => {
    const move = place[row] < 0 ? 0 : Math.abs(money(row, place[row]) - unrounded(row, plan.prices[place[row]]));
    total += weight[i];
    if (move > 0) moved += weight[i];
    largest = Math.max(largest, move);
  });
  const before = totalOf(customers, priced.unroundedProfit)?.drawn;
  const profit = before === undefined || after === undefined ? undefined : { before, after };
  return { step: plan.roundTo, moved: moved / total || 0, largest, profit };
}

/** A review may give other prices than were charged, and has the limits `judged` on a longer list of them. */
export function reportOn(priced: OpenFile & Outcomes, judged = priced.plan): PlanReport {
  const { plan, file, table, selection, id, weightColumn, weight, control, absent } = priced;
  const used = selection.used();
  const rows = weightColumn ? used.filter((row) => weight[row] > 0) : used;
  const customers = { table, rows, weight: weightColumn ? picked(weight, rows) : weight.subarray(0, rows.length) };
  const profit = totalOf(customers, priced.profit);
  const report: Omit<PlanReport, "warnings"> = {
    columns: file.columns.map(({ name }) => name),
    matched: priced.names,
    rows: table.rowCount,
    priced: used.length,
    lotteries: used.reduce((total, row) => total + (priced.lotteryOf(row) ? 1 : 0), 0),
    control: control && used.reduce((total, row) => total + control[row], 0),
    id: id?.name,
    weight: weightColumn?.name,
    leftOut: selection.leftOut(),
    twoWayDate: twoWayDate(priced),
    profit,
    profitNeeds: priced.profitNeeds,
    rounding: roundingOf(priced, customers, profit?.drawn),
    absent,
    ...distancesReached(judged, priced),
    drift: driftOf(plan, customers),
  };
  return { ...report, warnings: planWarnings(priced, report) };
}

/** Prices the customers in a CSV file or a workbook, and reports on the result. It needs no solver. */
export async function applyPlan(given: Plan, bytes: Uint8Array, options: ApplyOptions = {}): Promise<Applied> {
  const opened = await openFile(given, bytes, options);
  const { plan, file, program, evaluation, charged, control, money, checkpoint } = opened;
  const [outcomes, free] = [startOutcomes(plan, opened), evaluation.whereKnown(program.unconstrained)];
  await priceRows(opened);
  const prices = {
    quoteAt: (row: number) => quoteAt(opened, row),
    unconstrainedAt: (row: number) => (free[row] >= 0 && !control?.[row] ? money(row, free[row]) : undefined),
  };
  return {
    ...reportOn({ ...opened, ...outcomes }),
    priceOf: (row) => charged[row] || null,
    armOf: (row) => (quoteAt(opened, row) as { arm?: Arm }).arm,
    file: () => priceFile(file, prices, plan, checkpoint),
  };
}

/** The currency of the plan's own amounts, if it knows their units. */
const ownCurrency = ({ numbers }: Plan): string | undefined => numbers.find(({ unit }) => unit && unit !== "%")?.unit;

const otherCurrency = defineWarning("other-currency", (found: Record<"column" | "file" | "plan", string>) => ({
  finding: `${quoted(found.column)} has amounts in ${found.file}, and the plan is in ${found.plan}. They were priced as they are, without conversion.`,
  remedy: "Convert them, leave those rows out, or make a plan from customers who pay in that currency.",
}));

/** Columns of currencies that disagree with the plan. They may not be about these amounts, so they stop no price. */
function otherCurrencies(plan: Plan, selection: RowSelection): Warning[] {
  const own = ownCurrency(plan) ?? currencyAsCells(plan.currency);
  const named = selection.table.columns.filter(({ name }) => CURRENCY_NAME.test(wordsOf(name)));
  return named.flatMap((column) => {
    const units = labelsAmong(column, selection.used()).map(currencyAsCells);
    const file = units.find((unit) => unit !== "%" && !sameUnit(own, unit));
    return file === undefined ? [] : otherCurrency({ column: column.name, file, plan: own });
  });
}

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

const columnTaken = defineWarning("reading-assumed", ({ plan, file }: Matched["guessed"][number]) => ({
  finding: `${quoted(file)} was taken for the plan's ${quoted(plan)}.`,
}));

/** What the user should know before charging the prices that a plan gave. */
function planWarnings(found: OpenFile, report: Omit<PlanReport, "warnings">): Warning[] {
  const [{ plan, program, table, selection, id }, { priced, lotteries, pairs, drift }] = [found, report];
  const shared = id && sharedId(id, selection.used());
  const numbers = inputsOf(pricedBy(program)).filter(
    ({ op, column }) => op === "number" && !settlesThousands(formOf(plan, column)) && !formOf(plan, column).date,
  );
  const assumed = numbers.flatMap(({ column }) => findColumn(table, column).assumptions());
  const drawn = plan.holdout ? { rows: priced, what: "arm" } : { rows: lotteries, what: "lottery" };
  const warnings: (Warning | false)[] = [
    pairs.some(({ verdict }) => verdict === "exceeded") &&
      remarked("limit-exceeded", { finding: limitSentence(plan, report) }),
    drift.some(({ drifted }) => drifted) && remarked("drift", { finding: driftSentence(report) }),
    ...selection.warnings(),
    !id && drawn.rows > 0 && noId(drawn),
    shared !== undefined && repeatedIds({ column: id!.name, ...shared }),
    ...otherCurrencies(plan, selection),
    ...found.guessed.map((own) => columnTaken(own)),
    ...assumed.map((remark) => remarked("reading-assumed", remark)),
    ...(table.notes ?? []).map((note) => remarked(note.code, note)),
    ...found.warnings,
  ];
  // A review's price may be a column that the plan reads too, and how it was read is said once.
  return [...new Map(warnings.filter((own) => own !== false).map((own) => [own.message, own])).values()];
}
