import { noAnswerTest } from "../../table/parse/noAnswer.ts";
import { otherMark, parseAmount } from "../../table/parse/number.ts";
import type { Column } from "../../table/table.ts";
import type { Conventions, NumberForm } from "../schema.ts";
import { truthOf } from "./spellings.ts";
import { sameUnit, unitReader } from "./units.ts";

/** A cell larger than this is no usable number, and one smaller than its inverse is 0. No product then overflows. */
export const LARGEST_CELL = 1e150;
/** Numbers whose range ends below this may be shares, which a file can write as percentages. */
const LARGEST_SHARE = 4;

export const formOf = ({ numbers }: Conventions, column: string): NumberForm =>
  numbers.find((own) => own.column === column) ?? { column };

export const rangeOf = ({ range }: NumberForm): [low: number, high: number] => range ?? [-LARGEST_CELL, LARGEST_CELL];

/** A bare number may be in any unit. */
export function takesUnit(form: NumberForm, found: string): boolean {
  if (form.unit === undefined || found === "") return true;
  return found === "%"
    ? form.unit === "%" || !form.range || form.range[1] <= LARGEST_SHARE
    : sameUnit(form.unit, found);
}

/** Whether the plan knows a cell such as 1.055 to be in thousands, whatever the rest of its file suggests. */
export const settlesThousands = ({ decimal, settled }: NumberForm): boolean =>
  decimal !== undefined && settled !== undefined && settled.includes(otherMark(decimal));

/** A file is read in its own order of day and month. Where it has none, and the plan has none, such dates get no price. */
export const orderOf = (column: Column, { date }: NumberForm): boolean | undefined =>
  column.dayFirst?.() ?? (column.type() === "date" && !column.twoWayDate?.() ? true : date?.dayFirst);

/** NaN for a code for no answer, and for a number that is outside the form's range or in another unit. */
export function readPlanNumbers(
  column: Column,
  form: NumberForm,
  missing: readonly string[],
  inWorkbook: boolean,
): Float64Array {
  const isCode = noAnswerTest([...missing]);
  const [low, high] = rangeOf(form);
  // A workbook's formats can show units that its column does not know of.
  const doubtful = form.unit !== undefined && (inWorkbook || !takesUnit(form, column.unit()));
  const unitOf = doubtful ? unitReader() : undefined;
  const given = (form.date && column.years?.(orderOf(column, form))) ?? column.numbers();
  const perhapsThousands = settlesThousands(form) && !inWorkbook ? high / 1000 : -1;
  let values = given;
  for (let row = 0; row < given.length; row++) {
    let value = given[row];
    if (Number.isNaN(value)) {
      if (!form.yesNo || column.missing(row)) continue;
      value = truthOf(column.cell(row)) ?? NaN;
    } else if (isCode?.("", value)) value = NaN;
    else if (value !== 0 && unitOf && !takesUnit(form, unitOf(column.cell(row)))) value = NaN;
    else if (Math.abs(value) <= perhapsThousands) value = parseAmount(column.cell(row), form.decimal!)?.value ?? value;
    if (value < low || value > high) value = NaN;
    else if (Math.abs(value) < 1 / LARGEST_CELL) value = 0;
    if (value === given[row]) continue;
    if (values === given) values = given.slice();
    values[row] = value;
  }
  return values;
}
