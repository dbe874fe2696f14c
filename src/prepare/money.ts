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
}

export interface BasePrice extends MoneyColumn {
  /** The column, where the base price is just one. */
  column?: Column;
}

/** Each customer's own amounts, where the scenario gives formulas for them. */
export interface Money {
  base?: BasePrice;
  cost?: MoneyColumn;
  today?: MoneyColumn;
  minPrice?: MoneyColumn;
  maxPrice?: MoneyColumn;
}

interface Range {
  holds(amount: number): boolean;
  wanted: string;
  fault: string;
}

const POSITIVE: Range = { holds: (amount) => amount > 0, wanted: "above 0", fault: "not above 0" };
const NOT_NEGATIVE: Range = { holds: (amount) => amount >= 0, wanted: "0 or more", fault: "negative" };
const ANY_AMOUNT: Range = { holds: Number.isFinite, wanted: "a number", fault: "not a number" };

/** Rows that lack an amount, or whose amount cannot be one, are left out. If that is most rows, it is refused. */
export function readMoney(selection: RowSelection, settings: RosterSettings): Money {
  function read(text: string | undefined, name: string, { holds, wanted, fault }: Range): MoneyColumn | undefined {
    if (text === undefined) return undefined;
    const formula = bindFormula(selection.table, text);
    for (const { variable } of formula.terms) if (variable.numeric) ofAmounts(variable.column);
    const before = selection.used().length;
    for (const { variable } of formula.terms) selection.requireValue(variable);
    const values = predictAll(formula, selection.table.rowCount);
    selection.require((row) => holds(values[row]), `${name} is ${fault}`);
    if (selection.used().length >= before / 2) return { formula, values };
    throw refusal(
      "bad-column",
      `In most rows ${name}, ${quoted(text)}, is missing or ${fault}: ${selection.explanation()}.`,
      `Give a column or a formula that is ${wanted} for each customer.`,
    );
  }
  const base = read(settings.basePrice, "the base price", POSITIVE);
  return {
    base: base && { ...base, column: onlyColumn(base.formula) },
    cost: read(settings.costFormula, "the unit cost", NOT_NEGATIVE),
    today: read(settings.today, "today's price", POSITIVE),
    minPrice: read(settings.minPrice, "the lowest price", ANY_AMOUNT),
    maxPrice: read(settings.maxPrice, "the highest price", ANY_AMOUNT),
  };
}

function onlyColumn({ constant, terms }: Predictor): Column | undefined {
  const bare = constant === 0 && terms.length === 1 && terms[0].coefficient === 1 && terms[0].variable.numeric;
  return bare ? terms[0].variable.column : undefined;
}
