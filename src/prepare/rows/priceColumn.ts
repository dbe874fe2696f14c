import { quoted } from "../../support/format.ts";
import { findColumn } from "../../table/find.ts";
import type { Column, Table } from "../../table/table.ts";

/** Discounts written as 10 and 20 are percentages; written as 0.1 and 0.2, or 10% and 20%, they are shares. */
const wholeOf = (discounts: Float64Array): number => (discounts.some((discount) => Math.abs(discount) > 1) ? 100 : 1);

/** The column of prices offered or charged. A discount d gives (1 − d) × the row's base price, or × 1 with no base. */
export function priceColumn(table: Table, spec: { price: string; discount?: boolean }, base?: Float64Array): Column {
  const column = findColumn(table, spec.price);
  if (!spec.discount) return column;
  const discounts = column.numbers();
  const whole = wholeOf(discounts);
  // Some files write a discount as a negative change.
  const sign = discounts.some((discount) => discount > 0) ? 1 : -1;
  const prices = discounts.map((discount, row) => ((whole - sign * discount) / whole) * (base ? base[row] : 1));
  const note = `${quoted(column.name)} was read as a discount: ${sign * 0.1 * whole} is 10% off, or 0.9 times the full price.`;
  return { ...column, name: `1 − ${column.name}`, numbers: () => prices, assumptions: () => [{ finding: note }] };
}
