import { greatest, groups } from "d3-array";
import { type PlanProgram, pricedBy, readBy } from "../../plan/program/compile.ts";
import { inputsOf } from "../../plan/program/expression.ts";
import { unitIn } from "../../plan/program/units.ts";
import type { NumberForm, Plan } from "../../plan/schema.ts";
import type { Roster } from "../../prepare/roster.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import { findColumn } from "../../table/find.ts";
import { dayOf } from "../../table/parse/date.ts";
import { type DecimalMark, looseNumber, otherMark, parseAmount } from "../../table/parse/number.ts";
import { spreadRows } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";

/**
 * The values seen, widened each way by their span or by half their size if that is more, and rounded outwards. Where
 * none was negative, none may be. It is wide because it is there to stop codes and wrong units, not unusual customers.
 */
function widened(least: number, most: number): [low: number, high: number] {
  const margin = Math.max(most - least, Math.abs(least) / 2, Math.abs(most) / 2) || 1;
  const grain = 10 ** (Math.floor(Math.log10(2 * margin)) - 1);
  const low = tidy(Math.floor((least - margin) / grain) * grain);
  return [least >= 0 ? Math.max(low, 0) : low, tidy(Math.ceil((most + margin) / grain) * grain)];
}

/** In years. */
const DATE_MARGIN = 10;

/** A cell such as 1.055 has two readings. One is ruled out if it lies this many times beyond every customer's number. */
const RULED_OUT = 10;

function styleOf(column: Column, rows: number[], least: number, high: number): Pick<NumberForm, "decimal" | "settled"> {
  const needs = (mark: DecimalMark): boolean =>
    rows.some((row) => {
      const [own, other] = [mark, otherMark(mark)].map((one) => parseAmount(column.cell(row), one)?.value);
      return own === column.numbers()[row] && own !== other;
    });
  const decimal = needs(",") ? "," : ".";
  if (high * RULED_OUT <= 1000) return { decimal, settled: [decimal] };
  return { decimal, settled: needs(decimal) && least >= (RULED_OUT * high) / 1000 ? [otherMark(decimal)] : [] };
}

/** What a column of numbers held for some rows. One that showed no unit may later be written in the plan's currency. */
function describeNumbers(column: Column, rows: Int32Array, currency = ""): NumberForm {
  const values = column.numbers();
  const known = rows.filter((row) => Math.abs(values[row]) < 1e100);
  if (known.length === 0) return { column: column.name };
  let [least, most, yesNo] = [Infinity, -Infinity, true];
  for (const row of known) {
    least = Math.min(least, values[row]);
    most = Math.max(most, values[row]);
    yesNo &&= values[row] === 0 || values[row] === 1;
  }
  // No date is a code or in a wrong unit, but a trend says little of years that are far off.
  if (column.type() === "date")
    return { column: column.name, range: [Math.floor(least) - DATE_MARGIN, Math.ceil(most) + DATE_MARGIN] };
  const [sample, range] = [spreadRows(known), widened(least, most)];
  const units = sample.map((row) => unitIn(column.cell(row)));
  const unit = greatest(groups(units.filter(Boolean), String), ([, { length }]) => length)?.[0];
  const style = styleOf(column, sample, least, Math.max(range[1], -range[0]));
  return { column: column.name, range, unit: unit ?? unitIn(`${currency} 1`), ...(yesNo && { yesNo }), ...style };
}

/** Where each of a column's labels is a day of its own, those days, written year first. */
export function daysOf(column: Column): string[] | undefined {
  if (column.type() !== "date" || column.twoWayDate?.() !== undefined) return undefined;
  const days = column.labels().levels.map((label) => {
    const day = /[1-9]\d?:|:\d?[1-9]/.test(label) ? undefined : dayOf(label, column.dayFirst?.() ?? true);
    return day?.map((part) => `${part}`.padStart(2, "0")).join("-") ?? "";
  });
  return days.includes("") || new Set(days).size < days.length ? undefined : days;
}

/** How a plan is to read its columns. Only those that a price rests on get a range. */
export function describeReading(
  program: PlanProgram,
  { selection: { table }, customers }: Roster,
  { source, currency }: Scenario,
): Pick<Plan, "numbers" | "literal"> {
  const [needed, read] = [inputsOf(pricedBy(program)), inputsOf(readBy(program))];
  const forms = new Map<string, NumberForm>();
  const literal = new Set<string>();
  // The order that one file proves says nothing of the next file. One that the user gives is their own custom.
  const order = source.kind === "file" ? source.reading?.dateOrder : undefined;
  for (const input of read) {
    const column = findColumn(table, input.column);
    const form = forms.get(input.column) ?? { column: input.column };
    if (input.op === "number" && needed.includes(input))
      Object.assign(form, describeNumbers(column, customers.rows, currency));
    if (input.op === "label" ? daysOf(column) : input.op === "number" && column.type() === "date")
      form.date = { dayFirst: order && column.dayFirst?.() };
    if (form.range ?? form.date) forms.set(input.column, form);
    if (input.op === "label" && column.type() === "text" && input.labels.some((label) => looseNumber(label) % 1))
      literal.add(input.column);
  }
  return { numbers: [...forms.values()], literal: literal.size > 0 ? [...literal] : undefined };
}
