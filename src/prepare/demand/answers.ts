import type { DemandOf } from "../../scenario/schema.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { spellsDate } from "../../table/parse/cells.ts";
import { datesAsAmounts, ofAmounts, type Variable } from "../../table/predictor.ts";
import type { Column, Table } from "../../table/table.ts";
import { endsOf } from "../rows/bands.ts";
import { readOutcome, saysYes } from "../rows/outcomeColumn.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import { bracketsIn } from "./brackets.ts";

/** For each row, the amounts between which the valuation lies. An open top is Infinity, and no answer NaN. */
export interface Answers {
  low: Float64Array;
  high: Float64Array;
  columns: Column[];
  /** A row whose answer was an amount in words, if there is one. */
  worded?: number;
}

/** A column of amounts, brackets or both. */
export function answersIn(table: Table, column: Column): Answers {
  const brackets = bracketsIn(column, table.dialect.decimal, table.faults);
  const worded = brackets.find(({ range }) => range[0] === range[1])?.rows[0];
  return { low: endsOf(column, 0, brackets), high: endsOf(column, 1, brackets), columns: [column], worded };
}

/** A date, or a day and a month in any language, such as 01-May, Okt-15 or 5月1日. */
const wasBracket = (cell: string): boolean =>
  spellsDate(cell) || /^(\d\d?(-|\/|\. ?)\p{L}{3,5}\.?|\p{L}{3,5}\.?[-/]\d\d?|\d+月\d+日)$/u.test(cell.trim());

function variableOf(column: Column, values: Float64Array): Variable {
  return { column, numeric: true, at: (row) => values[row], values };
}

/** Leaves out the rows that have no usable answer. */
export function readAnswers(selection: RowSelection, spec: DemandOf<"valuation">): Answers {
  const column = ofAmounts(findColumn(selection.table, spec.column));
  if (spec.bids) return answersToBids(selection, column, spec.bids, spec.bought);
  if (spec.upTo !== undefined) return answersBetween(selection, column, findColumn(selection.table, spec.upTo));
  const answers = answersIn(selection.table, column);
  // A spreadsheet turns the bracket 1-5 into a date, and to leave such rows out would lose whole brackets.
  const dated = selection.used().filter((row) => Number.isNaN(answers.low[row]) && wasBracket(column.cell(row)));
  if (dated.length > selection.used().length / 100) throw datesAsAmounts(column, column.cell(dated[0]));
  selection.requireValue(variableOf(column, answers.low));
  return answers;
}

function answersBetween(selection: RowSelection, lower: Column, upper: Column): Answers {
  const isOpen = (column: Column, row: number): boolean =>
    column.missing(row) || /^[-+]?(inf(inity)?|∞)$/i.test(column.cell(row).trim());
  const filled = (column: Column, open: number): Float64Array =>
    column.numbers().map((value, row) => (Number.isNaN(value) && isOpen(column, row) ? open : value));
  const [low, high] = [filled(lower, 0), filled(upper, Infinity)];
  const [from, to] = [quoted(lower.name), quoted(upper.name)];
  selection.require((row) => high[row] !== Infinity || !lower.missing(row), `${from} and ${to} are both missing`);
  selection.requireValue(variableOf(lower, low));
  selection.requireValue(variableOf(upper, high));
  const rows = selection.used().length;
  if (selection.require((row) => low[row] <= high[row], `${to} is below ${from}`) > rows / 2)
    throw refusal(
      "bad-demand",
      `In most rows the upper end, ${to}, is below the lower end, ${from}.`,
      "Swap the two columns.",
    );
  return { low, high, columns: [lower, upper] };
}

/** The two answers in a label such as "yn" or "Yes-No"; undefined for any other label. */
export function twoAnswers(label: string): boolean[] | undefined {
  const text = foldLabel(label);
  const answers = (/^[yn]{2}$/.test(text) ? [...text] : text.split(/[^\p{L}]+/u)).map(saysYes);
  return answers.length === 2 && answers.every((answer) => answer !== undefined) ? answers : undefined;
}

/** For each bid in turn, a row's answer: 1 for yes, 0 for no, or NaN. */
export function yesOrNo(columns: Column[], bought?: string[]): Variable[] {
  if (columns.length > 1) {
    const [first, second, other] = columns.map((column) => readOutcome(column, "logistic", bought).variable);
    // The higher and the lower follow-up may each have a column of answers, of which a row fills one.
    const either = (row: number): number => (second.column.missing(row) ? other.at(row) : second.at(row));
    return [first, other ? { ...second, at: either } : second];
  }
  const [column] = columns;
  const { codes, levels } = column.labels();
  const pairs = levels.map(twoAnswers);
  return [0, 1].map((turn) => ({ column, numeric: false, at: (row) => Number(pairs[codes[row]]?.[turn]) }));
}

/** The valuation lies between the highest bid accepted and the lowest refused. */
function answersToBids(
  selection: RowSelection,
  first: Column,
  spec: NonNullable<DemandOf<"valuation">["bids"]>,
  bought?: string[],
): Answers {
  const { table } = selection;
  const [followUps, replies] = [spec.followUps, spec.answers].map((names) =>
    names.map((name) => findColumn(table, name)),
  );
  if (![1, 2].includes(followUps.length) || ![1, 2, followUps.length + 1].includes(replies.length)) {
    throw refusal(
      "bad-demand",
      "Bids need one follow-up column (or a higher and a lower one), and the answers to them.",
      "Name the answer to each bid, or one column that holds both, like “yn”.",
    );
  }
  const [firstYes, secondYes] = yesOrNo(replies, bought);
  const firstBids = first.numbers();
  selection.requireValue(variableOf(first, firstBids));
  selection.requireValue(firstYes);
  const [low, high] = [new Float64Array(table.rowCount).fill(NaN), new Float64Array(table.rowCount).fill(NaN)];
  const later = followUps.map((column) => column.numbers());
  for (const row of selection.used()) {
    const offered = later.map((bids) => bids[row]).filter((bid) => !Number.isNaN(bid));
    // Of a higher and a lower follow-up, a yes leads to the first and a no to the second.
    const second = firstYes.at(row) ? Math.max(...offered) : Math.min(...offered);
    [low[row], high[row]] = [0, Infinity];
    for (const [bid, yes] of [
      [firstBids[row], firstYes.at(row)],
      [second, secondYes.at(row)],
    ]) {
      if (!Number.isFinite(bid) || Number.isNaN(yes)) continue;
      if (yes) low[row] = Math.max(low[row], bid);
      else high[row] = Math.min(high[row], bid);
    }
  }
  selection.require((row) => low[row] < high[row], "a bid was accepted that is no lower than one refused");
  return { low, high, columns: [first, ...followUps, ...replies] };
}
