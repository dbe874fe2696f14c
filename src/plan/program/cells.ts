import { brief, quoted } from "../../support/format.ts";
import { once, onceEach } from "../../support/once.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { spellsDate, spellsMissing, spellsNothing } from "../../table/parse/cells.ts";
import { dayOf, provenOrder, yearsOf } from "../../table/parse/date.ts";
import { noAnswerTest } from "../../table/parse/labels.ts";
import { looseAmount, looseNumber, otherMark, parseAmount, plainNumber } from "../../table/parse/number.ts";
import type { Column, Table } from "../../table/table.ts";
import type { Conventions, NumberForm } from "../schema.ts";
import type { Input, Requirement } from "./expression.ts";

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** "%", a currency, or empty. */
export const unitIn = (cell: string): string => looseAmount(cell)?.unit ?? "";

/** A currency as a cell would name it; empty if it is none that cells are read in. */
export const currencyAsCells = (currency = ""): string => unitIn(`${currency} 1`);

/** `unitIn` for the many numbers of a column, which share a few ways of being written. */
function unitReader(): (cell: string) => string {
  const ofShape = onceEach(unitIn);
  return (cell) => {
    if (cell.charCodeAt(0) <= 57 && cell.charCodeAt(0) >= 45 && isDigit(cell.charCodeAt(cell.length - 1))) return "";
    return ofShape(cell.replace(/\d(?:[\d.,]*\d)?/, "1"));
  };
}

/** The sign that a currency is written with at home: $ for CAD and for CA$, kr for SEK. */
function signOf(currency: string): string | undefined {
  if (!/^[A-Z]{3}$/.test(currency)) return currency.replace(/^[A-Z]+(?=\p{Sc})|\.$/u, "");
  const parts = new Intl.NumberFormat("en", { style: "currency", currency, currencyDisplay: "narrowSymbol" });
  return parts.formatToParts().find(({ type }) => type === "currency")?.value;
}

const isSign = (unit: string): boolean => !/^[A-Z]{3}$|^[A-Z]+\p{Sc}$/u.test(unit);
const sharesSign = onceEach((one: string) =>
  onceEach((other: string) => (isSign(one) || isSign(other)) && signOf(one) === signOf(other)),
);

/** Whether two units can be the same. Two codes must be equal, but a sign stands for any currency that uses it. */
export const sameUnit = (one: string, other: string): boolean =>
  one === other || one === "" || other === "" || sharesSign(one)(other);

/** No and yes, as databases and the commonest languages' spreadsheets write them. */
export const TRUTH_WORDS = [
  ["no", "n", "false", "f", "nein", "falsch", "non", "faux", "falso"],
  ["yes", "y", "true", "t", "ja", "wahr", "oui", "vrai", "verdadero", "vero"],
];
const TRUTHS = new Map(TRUTH_WORDS.flatMap((words, truth) => words.map((word) => [word, truth])));

/** 1 for a yes and 0 for a no. */
const truthOf = (cell: string): number | undefined => TRUTHS.get(cell) ?? TRUTHS.get(foldLabel(cell));

const twoDigits = (value: number | string): string => `${value}`.padStart(2, "0");

/** How databases write each of some dates, times or both. A day and month that could be swapped get no other form. */
function storedDates(labels: string[]): string[][] {
  const proven = provenOrder(labels).dayFirst;
  const orders = proven === undefined ? [true, false] : [proven];
  return labels.map((label) => {
    const days = new Set(orders.map((dayFirst) => dayOf(label, dayFirst)?.map(twoDigits).join("-")));
    const [day] = days;
    const [, hours, minutes, seconds = "00", half] = /(\d\d?):(\d\d)(?::(\d\d))? ?([ap]m)?$/.exec(label) ?? [];
    const time =
      hours && `${twoDigits(half ? (Number(hours) % 12) + (half === "pm" ? 12 : 0) : hours)}:${minutes}:${seconds}`;
    if (days.size > 1 || /:.*[-+]/.test(label) || (label.includes(":") && !time)) return [];
    if (!day) return time ? [time] : [];
    const stamp = `${day} ${time ?? "00:00:00"}`;
    return [...(stamp.endsWith(" 00:00:00") ? [day] : []), stamp, `${stamp}+00`, `${stamp}.000`, `${stamp}.000000`];
  });
}

/** What a cell may hold to match each label, in order of precedence. */
interface Spellings {
  /** Folded. */
  texts: Map<string, number>;
  /** A label that is a number also matches by value, as 1.0 matches 1 and 500 matches $500. A date's value is in years. */
  values: Map<number, number>;
}

export function spellingsOf(labels: readonly string[], column: string, conventions: Conventions): Spellings {
  const [literal, dates] = [conventions.literal?.includes(column), formOf(conventions, column).date !== undefined];
  const { texts, values }: Spellings = { texts: new Map(), values: new Map() };
  const add = <Key>(to: Map<Key, number>, key: Key, at: number): unknown => to.has(key) || to.set(key, at);
  const folded = labels.map(foldLabel);
  const numbers = labels.map((label) => (dates ? yearsOf(dayOf(label)) : looseNumber(label.trim())));
  folded.forEach((text, at) => {
    add(texts, text, at);
    if (literal && !Number.isInteger(numbers[at])) return;
    if (Math.abs(numbers[at]) <= Number.MAX_SAFE_INTEGER) add(values, numbers[at], at);
  });
  if (labels.every(spellsDate))
    storedDates(folded).forEach((forms, at) => forms.forEach((form) => add(texts, form, at)));
  const truths = folded.map((text, at) => TRUTHS.get(text) ?? numbers[at]);
  // Where every label is a yes or a no, any other spelling of it matches too. A lone 1 is only a number.
  if (truths.every((truth) => truth === 0 || truth === 1) && (new Set(truths).size > 1 || values.size === 0)) {
    truths.forEach((truth, at) => {
      for (const word of TRUTH_WORDS[truth]) add(texts, word, at);
      add(values, truth, at);
    });
  }
  // A code for no answer is no label's spelling, as 0 would otherwise be of no.
  for (const code of conventions.missing) {
    texts.delete(foldLabel(code));
    if (!dates) values.delete(looseNumber(code));
  }
  return { texts, values };
}

/** A cell larger than this is no usable number, and one smaller than its inverse is 0. No product then overflows. */
export const LARGEST_CELL = 1e150;
/** Numbers whose range ends below this may be shares, which a file can write as percentages. */
const LARGEST_SHARE = 4;

export const formOf = ({ numbers }: Conventions, column: string): NumberForm =>
  numbers.find((own) => own.column === column) ?? { column };

export const rangeOf = ({ range }: NumberForm): [low: number, high: number] => range ?? [-LARGEST_CELL, LARGEST_CELL];

/** A bare number may be in any unit. */
function takesUnit(form: NumberForm, found: string): boolean {
  if (form.unit === undefined || found === "") return true;
  return found === "%"
    ? form.unit === "%" || !form.range || form.range[1] <= LARGEST_SHARE
    : sameUnit(form.unit, found);
}

/** Whether the plan knows a cell such as 1.055 to be in thousands, whatever the rest of its file suggests. */
export const settlesThousands = ({ decimal, settled }: NumberForm): boolean =>
  decimal !== undefined && settled !== undefined && settled.includes(otherMark(decimal));

/** A file is read in its own order of day and month. Where it has none, and the plan has none, such dates get no price. */
const orderOf = (column: Column, { date }: NumberForm): boolean | undefined =>
  column.dayFirst?.() ?? (column.type() === "date" && !column.twoWayDate?.() ? true : date?.dayFirst);

/** NaN for a code for no answer, and for a number that is outside the form's range or in another unit. */
function readPlanNumbers(column: Column, form: NumberForm, missing: string[], inWorkbook: boolean): Float64Array {
  const isCode = noAnswerTest(missing);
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
    } else if (isCode?.("", value) || (form.date && isCode?.(column.cell(row), NaN))) value = NaN;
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

/** Whether a row's cell is blank, a spelling of NA or “none”, or one of the plan's codes for no answer. */
function blankTest(column: Column, missing: string[]): (row: number) => boolean {
  const isCode = noAnswerTest(missing);
  return (row) => {
    const cell = column.cell(row);
    if (spellsMissing(cell) || spellsNothing(cell) || column.missing(row)) return true;
    return isCode?.(cell, column.numbers()[row]) ?? false;
  };
}

/** Each cell is matched by its own text, so that a customer's label does not depend on the others in the file. */
function readLabels(table: Table, name: string, labels: string[], conventions: Conventions): Float64Array {
  const [{ rowCount, dialect }, column] = [table, findColumn(table, name)];
  const [isCode, form] = [noAnswerTest(conventions.missing), formOf(conventions, name)];
  const { texts, values } = spellingsOf(labels, name, conventions);
  const unit = labels.map(unitIn).find(Boolean) ?? "";
  const places = new Float64Array(rowCount);
  const matched = new Map<string, number>();
  // A workbook shows a date in a format of its own, so its value is not to be had from that text.
  const stored = once(() => column.years?.(orderOf(column, form)) ?? column.numbers());
  const dateAt = (cell: string, row: number): number =>
    dialect.format === "xlsx" ? stored()[row] : yearsOf(dayOf(cell) ?? dayOf(cell, orderOf(column, form)));
  const match = (cell: string, row: number): number => {
    if (isCode?.(cell, plainNumber(cell.trim(), "."))) return NaN;
    const byText = texts.get(foldLabel(cell));
    if (byText !== undefined || values.size === 0) return byText ?? NaN;
    if (form.date) return values.get(dateAt(cell, row)) ?? NaN;
    return sameUnit(unit, unitIn(cell)) ? (values.get(column.numbers()[row]) ?? NaN) : NaN;
  };
  for (let row = 0; row < rowCount; row++) {
    const cell = column.cell(row);
    let place = matched.get(cell);
    if (place === undefined) matched.set(cell, (place = match(cell, row)));
    places[row] = place;
  }
  return places;
}

const readings = new WeakMap<Column, Map<string, Float64Array>>();

/** An input's value in every row of a table. Each reading is made once. */
export function readPlanInput(table: Table, input: Input, conventions: Conventions): Float64Array {
  const [{ missing }, form] = [conventions, formOf(conventions, input.column)];
  const column = findColumn(table, input.column);
  const made = readings.get(column) ?? readings.set(column, new Map()).get(column)!;
  const key = JSON.stringify([input.op, missing, conventions.literal, form, "labels" in input && input.labels]);
  const read = (): Float64Array => {
    if (input.op === "number") return readPlanNumbers(column, form, missing, table.dialect.format === "xlsx");
    if (input.op === "label") return readLabels(table, input.column, input.labels, conventions);
    const isBlank = blankTest(column, missing);
    return new Float64Array(table.rowCount).map((_, row) => Number(isBlank(row)));
  };
  return made.get(key) ?? made.set(key, read()).get(key)!;
}

/** Reasons name this many of a column's unknown labels, so that a column of names does not give one each. */
const LABELS_NAMED = 20;

function numberFault(column: Column, row: number, form: NumberForm): string {
  if (form.date) return `not a date that the plan can read, from ${rangeOf(form).join(" to ")}`;
  const cell = column.cell(row);
  const unit = Number.isNaN(looseNumber(cell)) ? "" : unitIn(cell);
  if (!takesUnit(form, unit))
    return unit === "%"
      ? "a percentage, and the plan's numbers are not"
      : `in ${unit}, and the plan is in ${form.unit}`;
  if (Number.isNaN(column.numbers()[row])) return "not a number";
  if (!form.range) return "too large to compute with";
  return `outside the plan's range of ${form.range.map((end) => brief(end)).join(" to ")}`;
}

/** Words the reason why a row fails a requirement. */
export function reasonsFor(table: Table, requirement: Requirement, conventions: Conventions): (row: number) => string {
  if ("reason" in requirement) return () => requirement.reason;
  const column = findColumn(table, requirement.column);
  const [name, isBlank] = [quoted(column.name), blankTest(column, conventions.missing)];
  const form = formOf(conventions, requirement.column);
  const unknown = new Set<string>();
  return (row) => {
    if (isBlank(row)) return `${name} is missing`;
    if (form.date && !dayOf(column.cell(row), orderOf(column, form)) && dayOf(column.cell(row), true))
      return `${name} is a date that reads two ways, until the order of day and month is given (--date-order)`;
    if (requirement.expected === "number") return `${name} is ${numberFault(column, row, form)}`;
    const label = column.cell(row).trim();
    if (unknown.size < LABELS_NAMED) unknown.add(label);
    return `${name} holds ${unknown.has(label) ? quoted(label) : "another label"}, which the plan has never seen`;
  };
}
