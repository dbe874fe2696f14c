import { quoted } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";
import { bindFormula, predict, type Predictor } from "../table/predictor.ts";
import type { Column } from "../table/table.ts";
import type { RosterSettings } from "./rosterSettings.ts";
import type { RowSelection } from "./rows/rowSelection.ts";

/** An amount of money for each row of the table, and the formula that gave it. */
export interface Amounts {
  formula: Predictor;
  values: Float64Array;
}

export interface BasePrice extends Amounts {
  /** The column, where the base price is just one. */
  column?: Column;
}

/** Each customer's own amounts, where the scenario gives formulas for them. */
export interface Money {
  base?: BasePrice;
  cost?: Amounts;
  today?: Amounts;
}

/** Rows that lack an amount, or whose amount cannot be one, are left out. If that is most rows, it is refused. */
export function readMoney(selection: RowSelection, { basePrice, costFormula, today }: RosterSettings): Money {
  function read(text: string | undefined, name: string, zeroAllowed: boolean): Amounts | undefined {
    if (text === undefined) return undefined;
    const formula = bindFormula(selection.table, text);
    const before = selection.used().length;
    for (const { variable } of formula.terms) selection.requireValue(variable);
    const values = new Float64Array(selection.table.rowCount);
    for (let row = 0; row < values.length; row++) values[row] = predict(formula, row);
    const fault = zeroAllowed ? "negative" : "not above 0";
    selection.require((row) => (zeroAllowed ? values[row] >= 0 : values[row] > 0), `${name} is ${fault}`);
    if (selection.used().length >= before / 2) return { formula, values };
    throw refusal(
      "bad-column",
      `In most rows ${name}, ${quoted(text)}, is missing or ${fault}: ${selection.explanation()}.`,
      `Give a column or a formula that is ${zeroAllowed ? "0 or more" : "above 0"} for each customer.`,
    );
  }
  const base = read(basePrice, "the base price", false);
  return {
    base: base && { ...base, column: onlyColumn(base.formula) },
    cost: read(costFormula, "the unit cost", true),
    today: read(today, "today's price", false),
  };
}

function onlyColumn({ constant, terms }: Predictor): Column | undefined {
  const bare = constant === 0 && terms.length === 1 && terms[0].coefficient === 1 && terms[0].variable.numeric;
  return bare ? terms[0].variable.column : undefined;
}
