import { CURRENCY_NAME, labelsAmong } from "../../prepare/rows/currencies.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { findColumn } from "../../table/find.ts";
import { wordsOf } from "../../table/profile.ts";
import { formOf } from "../program/numbers.ts";
import { currencyAsCells, sameUnit } from "../program/units.ts";
import type { Plan } from "../schema.ts";

export type OtherCurrency = Record<"column" | "file" | "plan", string>;

/** The currency of the plan's own amounts, if it knows their units. */
export const ownCurrency = ({ numbers }: Plan): string | undefined =>
  numbers.find(({ unit }) => unit && unit !== "%")?.unit;

/**
 * Signs that rows in another currency got a price. A column of currencies may not be about these amounts, and a plan of
 * format 1 keeps its prices, so neither stops one.
 */
export function otherCurrencies(plan: Plan, selection: RowSelection, numeric: string[]): OtherCurrency[] {
  const { table } = selection;
  const own = ownCurrency(plan) ?? currencyAsCells(plan.currency);
  const unchecked = numeric.filter((name) => formOf(plan, name).unit === undefined);
  const named = table.columns.filter(({ name }) => CURRENCY_NAME.test(wordsOf(name)));
  return [
    ...unchecked.map((column) => ({ column, units: [findColumn(table, column).unit()] })),
    ...named.map((column) => ({
      column: column.name,
      units: labelsAmong(column, selection.used()).map(currencyAsCells),
    })),
  ].flatMap(({ column, units }) => {
    const file = units.find((unit) => unit !== "%" && !sameUnit(own, unit));
    return file === undefined ? [] : [{ column, file, plan: own }];
  });
}
