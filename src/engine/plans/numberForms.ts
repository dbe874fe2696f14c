import { greatest, groups } from "d3-array";
import { unitIn } from "../../plan/program/units.ts";
import type { NumberForm } from "../../plan/schema.ts";
import { tidy } from "../../support/format.ts";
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

/** What a column of numbers held for some rows. One that showed no unit may later be written in the plan's currency. */
export function describeNumbers(column: Column, rows: Int32Array, currency = ""): NumberForm {
  const values = column.numbers();
  const known = rows.filter((row) => Math.abs(values[row]) < 1e100);
  if (known.length === 0) return { column: column.name };
  let [least, most, yesNo] = [Infinity, -Infinity, true];
  for (const row of known) {
    least = Math.min(least, values[row]);
    most = Math.max(most, values[row]);
    yesNo &&= values[row] === 0 || values[row] === 1;
  }
  if (column.type() === "date") {
    // No date is a code or in a wrong unit, but a trend says little of years that are far off.
    const range: [number, number] = [Math.floor(least) - DATE_MARGIN, Math.ceil(most) + DATE_MARGIN];
    return { column: column.name, range, date: { dayFirst: column.dayFirst?.() } };
  }
  const units = spreadRows(known).map((row) => unitIn(column.cell(row)));
  const unit = greatest(groups(units.filter(Boolean), String), ([, { length }]) => length)?.[0];
  const own = unit ?? unitIn(`${currency} 1`);
  return { column: column.name, range: widened(least, most), unit: own, ...(yesNo && { yesNo }) };
}

export const daysOf = (column: Column): string[] | undefined => (column.name ? undefined : []);
