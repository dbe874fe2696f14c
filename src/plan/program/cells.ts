import { brief, quoted } from "../../support/format.ts";
import { once } from "../../support/once.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { spellsMissing, spellsNothing } from "../../table/parse/cells.ts";
import { dayOf, yearsOf } from "../../table/parse/date.ts";
import { noAnswerTest } from "../../table/parse/noAnswer.ts";
import { looseNumber, plainNumber } from "../../table/parse/number.ts";
import type { Column, Table } from "../../table/table.ts";
import type { Conventions, NumberForm } from "../schema.ts";
import type { Input, Requirement } from "./expression.ts";
import { formOf, orderOf, rangeOf, readPlanNumbers, takesUnit } from "./numbers.ts";
import { spellingsOf } from "./spellings.ts";
import { sameUnit, unitIn } from "./units.ts";

/** Whether a row's cell is blank, a spelling of NA or “none”, or one of the plan's codes for no answer. */
function blankTest(column: Column, missing: readonly string[]): (row: number) => boolean {
  const isCode = noAnswerTest([...missing]);
  return (row) => {
    const cell = column.cell(row);
    return (
      spellsMissing(cell) ||
      spellsNothing(cell) ||
      column.missing(row) ||
      (isCode?.(cell, column.numbers()[row]) ?? false)
    );
  };
}

/** Each cell is matched by its own text, so that a customer's label does not depend on the others in the file. */
function readLabels(
  { rowCount, dialect }: Table,
  column: Column,
  { column: name, labels }: { column: string; labels: readonly string[] },
  conventions: Conventions,
): Float64Array {
  const [isCode, form] = [noAnswerTest([...conventions.missing]), formOf(conventions, name)];
  const { texts, values } = spellingsOf(labels, conventions.literal?.includes(name), form.date !== undefined);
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
    if (input.op === "label") return readLabels(table, column, input, conventions);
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
