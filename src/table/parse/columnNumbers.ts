import { range } from "d3-array";
import { plural, quoted } from "../../support/format.ts";
import type { Remark } from "../../support/refusal.ts";
import { columnMark, type FileMark } from "./decimalMark.ts";
import type { NoAnswerTest } from "./noAnswer.ts";
import { type DecimalMark, otherMark, parseAmount, plainNumber } from "./number.ts";

export interface NumberSource {
  name: string;
  rowCount: number;
  /** Undefined for a row that is not a customer. */
  cell(row: number): string | undefined;
  /** The plainly written numbers, without the cost of their text; NaN where that must be read. With no mark, the whole ones. */
  plain?(mark?: DecimalMark): Float64Array | undefined;
  /** Whether a workbook holds the cell as a number, which leaves nothing to interpret. */
  isStoredNumber?(row: number): boolean;
  fileMark: FileMark;
  onlyCurrency?: string;
  isNoAnswer?: NoAnswerTest;
}

export interface ColumnNumbers {
  values: Float64Array;
  /** 1 for each row that holds a code for no answer; absent if no codes are named. */
  noAnswer?: Uint8Array;
  unit: string;
  assumptions: Remark[];
}

const MARK_NAMES = { ".": "point", ",": "comma" };

/** Every text cell once, in an order whose beginning is already spread over the whole column. */
function* spreadText({ rowCount, cell, isStoredNumber, isNoAnswer }: NumberSource): Generator<string> {
  const stride = Math.ceil(rowCount / 499);
  for (let start = 0; start < stride; start++) {
    for (let row = start; row < rowCount; row += stride) {
      const text = isStoredNumber?.(row) ? undefined : cell(row);
      if (text && !isNoAnswer?.(text, plainNumber(text, "."))) yield text;
    }
  }
}

function chooseMark(source: NumberSource, assumptions: Remark[]): DecimalMark {
  const { mark, doubtful } = columnMark(spreadText(source), source.fileMark);
  if (doubtful) {
    assumptions.push({
      finding: `In ${quoted(source.name)}, ${quoted(doubtful)} was read as ${parseAmount(doubtful, mark)?.value}, taking the ${MARK_NAMES[mark]} as the decimal mark.`,
      remedy: "If that is wrong, set the decimal mark.",
    });
  }
  return mark;
}

/** The column's decimal mark, and the numbers that can be had without their text. */
function readPlain(source: NumberSource, assumptions: Remark[]): { mark: DecimalMark; values: Float64Array } {
  const { rowCount, cell, isNoAnswer } = source;
  const plain = (mark?: DecimalMark): Float64Array =>
    (!isNoAnswer && source.plain?.(mark)) || new Float64Array(rowCount).fill(NaN);
  const holdsMark = (row: number): boolean => /[.,]/.test(cell(row) ?? "");
  if (!range(Math.min(rowCount, 100)).some(holdsMark)) {
    const values = plain();
    let row = 0;
    while (row < rowCount && !(Number.isNaN(values[row]) && holdsMark(row))) row++;
    if (row === rowCount) return { mark: source.fileMark.mark, values };
  }
  const mark = chooseMark(source, assumptions);
  return { mark, values: plain(mark) };
}

/** Percentages and other numbers do not mix, nor do two currencies; a bare number may be in any currency. */
function prevailingUnit(counts: Map<string, number>, bare: number): string {
  const percentages = counts.get("%") ?? 0;
  const currencies = [...counts].filter(([unit]) => unit !== "%").sort((a, b) => b[1] - a[1]);
  const [currency, amounts] = currencies[0] ?? ["", 0];
  return percentages > 0 && percentages >= bare + amounts ? "%" : currency;
}

/** A cell at odds with the column's decimal mark or unit is NaN. */
export function readNumbers(source: NumberSource): ColumnNumbers {
  const { isNoAnswer, isStoredNumber } = source;
  const assumptions: Remark[] = [];
  const { mark, values } = readPlain(source, assumptions);
  const noAnswer = isNoAnswer && new Uint8Array(source.rowCount);
  const counts = new Map<string, number>();
  const name = quoted(source.name);
  let units: (string | undefined)[] | undefined;
  let bare = 0;
  const otherStyle: number[] = [];

  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) {
      if (values[row] !== 0) bare++;
      continue;
    }
    const cell = source.cell(row) ?? "";
    const plain = plainNumber(cell, isStoredNumber?.(row) ? "." : mark);
    const ornate = Number.isNaN(plain) && cell !== "";
    const amount = ornate ? parseAmount(cell, mark) : undefined;
    const underOtherMark = ornate && !amount ? parseAmount(cell, otherMark(mark)) : undefined;
    values[row] = amount?.value ?? plain;
    if (noAnswer && isNoAnswer(cell, underOtherMark?.value ?? values[row])) {
      noAnswer[row] = 1;
      values[row] = NaN;
    } else if (amount?.unit) {
      (units ??= new Array<string>(values.length))[row] = amount.unit;
      counts.set(amount.unit, (counts.get(amount.unit) ?? 0) + 1);
    } else if (underOtherMark) otherStyle.push(row);
    else if (values[row]) bare++;
  }

  const unread = (rows: number[]): string =>
    `${plural(rows.length, "cell")} such as ${quoted(source.cell(rows[0]) ?? "")} could not be read`;
  if (otherStyle.length > 0) {
    assumptions.push({
      finding: `In ${name} the decimal mark was taken to be a ${MARK_NAMES[mark]}, so ${unread(otherStyle)}.`,
      remedy: "Write the numbers in one style, or set the decimal mark.",
    });
  }
  if (!units) return { values, noAnswer, unit: "", assumptions };

  const asked = parseAmount(`1 ${source.onlyCurrency}`, ".")?.unit ?? "";
  const unit = counts.has(asked) ? asked : prevailingUnit(counts, bare);
  const otherUnit: number[] = [];
  for (let row = 0; row < values.length; row++) {
    // Zero is the same in every unit.
    if (values[row] && (units[row] ? units[row] !== unit : unit === "%")) {
      values[row] = NaN;
      otherUnit.push(row);
    }
  }
  if (unit === "%") assumptions.push({ finding: `In ${name}, percentages were read as fractions: 12% is 0.12.` });
  if (otherUnit.length > 0) {
    const found = unit && unit === asked ? `${name} is read only in` : `Most of ${name} is in`;
    assumptions.push({
      finding: `${found} ${unit || "plain numbers"}, so ${unread(otherUnit)}.`,
      remedy: "Write the whole column in one unit.",
    });
  }
  return { values, noAnswer, unit, assumptions };
}
