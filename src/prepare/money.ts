import { quoted } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";
import { bindFormula, ofAmounts, predictAll, type Predictor } from "../table/predictor.ts";
import type { Column } from "../table/table.ts";
import type { RosterSettings } from "./rosterSettings.ts";
import type { RowSelection } from "./rows/rowSelection.ts";

/** An amount of money for each row of the table, and the formula that gave it. */
export interface MoneyColumn {
  formula: Predictor;
  values: Float64Array;
  /** The column, where the formula is just one. */
  column?: Column;
}

/** Each customer's own amounts, where the scenario gives formulas for them. */
export type Money = Partial<Record<"base" | "cost" | "today" | "minPrice" | "maxPrice", MoneyColumn>>;

/** Each way in which a number may be no such amount, with the test that it must pass. */
const FAULTS = {
  "not above 0": (amount: number) => amount > 0,
  negative: (amount: number) => amount >= 0,
  "not a number": Number.isFinite,
};

/** Rows that lack an amount, or whose amount cannot be one, are left out. If that is most rows, it is refused. */
export function readMoney(selection: RowSelection, settings: RosterSettings): Money {
  function read(text: string | undefined, name: string, fault: keyof typeof FAULTS): MoneyColumn | undefined {
    if (text === undefined) return undefined;
    const formula = bindFormula(selection.table, text);
    for (const { variable } of formula.terms) if (variable.numeric) ofAmounts(variable.column);
    const before = selection.used().length;
    for (const { variable } of formula.terms) selection.requireValue(variable);
    const values = predictAll(formula, selection.table.rowCount);
    selection.require((row) => FAULTS[fault](values[row]), `${name} is ${fault}`);
    if (selection.used().length >= before / 2) return { formula, values, column: onlyColumn(formula) };
    throw refusal(
      "bad-column",
      `In most rows ${name}, ${quoted(text)}, is missing or ${fault}: ${selection.explanation()}.`,
      "Give a column or a formula that has such an amount for each customer.",
    );
  }
  return {
    base: read(settings.basePrice, "the base price", "not above 0"),
    cost: read(settings.costFormula, "the unit cost", "negative"),
    today: read(settings.today, "today's price", "not above 0"),
    minPrice: read(settings.minPrice, "the lowest price", "not a number"),
    maxPrice: read(settings.maxPrice, "the highest price", "not a number"),
  };
}

function onlyColumn({ constant, terms }: Predictor): Column | undefined {
  const bare = constant === 0 && terms.length === 1 && terms[0].coefficient === 1 && terms[0].variable.numeric;
  return bare ? terms[0].variable.column : undefined;
}
