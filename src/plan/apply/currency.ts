import { CURRENCY_NAME, labelsAmong } from "../../prepare/rows/currencies.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { wordsOf } from "../../table/profile.ts";
import { currencyAsCells, sameUnit } from "../program/units.ts";
import type { Plan } from "../schema.ts";

export type OtherCurrency = Record<"column" | "file" | "plan", string>;

/** The currency of the plan's own amounts, if it knows their units. */
export const ownCurrency = ({ numbers }: Plan): string | undefined =>
  numbers.find(({ unit }) => unit && unit !== "%")?.unit;

/** Columns of currencies that disagree with the plan. They may not be about these amounts, so they stop no price. */
export function otherCurrencies(plan: Plan, selection: RowSelection): OtherCurrency[] {
  const own = ownCurrency(plan) ?? currencyAsCells(plan.currency);
  const named = selection.table.columns.filter(({ name }) => CURRENCY_NAME.test(wordsOf(name)));
  return named.flatMap((column) => {
    const units = labelsAmong(column, selection.used()).map(currencyAsCells);
    const file = units.find((unit) => unit !== "%" && !sameUnit(own, unit));
    return file === undefined ? [] : [{ column: column.name, file, plan: own }];
  });
}
