import { limitedOutcome } from "../../model/distance.ts";
import { onceEach } from "../../support/once.ts";
import { absentFrom } from "../columns.ts";
import type { Charges } from "../offers.ts";
import { moneyExpression, type Outcome } from "../program/compile.ts";
import { all, columnsRead, complete, type Expression, when } from "../program/expression.ts";
import type { Plan } from "../schema.ts";

/** At the prices drawn, and on average over the lotteries. */
export type ByDraw<Value> = Record<"drawn" | "expected", Value>;

/** What a report needs to know of a table's rows besides their prices. A row's value is NaN where it is not known. */
export interface Outcomes {
  /** The row's place among the plan's groups, if the limits count such a customer. */
  group: Float64Array;
  /** The columns that the distances need and the table lacks. */
  absent: string[];
  /** What a rule on take-up or benefit compares. */
  limited?: ByDraw<Float64Array>;
  /** At the money charged and before any rounding, unless the table lacks the columns in `profitNeeds`. */
  profit?: ByDraw<Float64Array>;
  unroundedProfit?: ByDraw<Float64Array>;
  profitNeeds: string[];
}

/** The limits count the customers whose group and base price are known, and the values that the rule has `compared`. */
export function startGroups(charges: Charges, compared: Expression[]): Pick<Outcomes, "group" | "absent"> {
  const { program, evaluation, selection } = charges;
  const needs = [program.group, program.amounts.base ?? 1, ...compared];
  const group = evaluation.whereKnown(when(all(program.counted ?? 1, complete(needs)), program.group));
  return { group, absent: absentFrom(selection.table, columnsRead(needs)) };
}

/** What the plan's demand expects at its own prices. A row that lacks what that needs still gets its price. */
export function startOutcomes({ prices, pricing, demand, roundTo, fairness }: Plan, charges: Charges): Outcomes {
  const { program, evaluation, selection, place, lotteryOf } = charges;
  const { outcomes, outcomeAt, amounts, fixed } = program;
  const lacking = (values: Expression[]): string[] => absentFrom(selection.table, columnsRead(values));
  const inTable = pricing.kind === "table" && new Set(pricing.lotteries.flat().map(([j]) => j));
  const partOf = (own: Outcome[], part: keyof Outcome): Expression[] =>
    own.map((outcome, j) => (inTable && !inTable.has(j) ? 0 : outcome[part]));

  function byRow(own: Outcome[], part: keyof Outcome): ByDraw<Float64Array> | undefined {
    const [listed, unlisted] = [partOf(own, part), fixed ? outcomeAt(fixed.money)[part] : NaN];
    if (lacking(listed).length > 0) return undefined;
    const [usable, atFixed, ...values] = [complete(listed), unlisted, ...listed].map(evaluation.valuesOf);
    const [drawn, expected] = [0, 1].map(() => new Float64Array(place.length));
    evaluation.onBatch((start, size) => {
      for (let i = 0, row = start; i < size; i++, row++) {
        drawn[row] = !usable[i] ? NaN : place[row] >= 0 ? values[place[row]][i] : atFixed[i];
        const lottery = usable[i] && lotteryOf(row);
        if (lottery) for (const [j, chance] of lottery) expected[row] += chance * values[j][i];
        else expected[row] = drawn[row];
      }
    });
    return { drawn, expected };
  }

  // Demand that is given at each listed price cannot follow the rounding.
  const roundedAt = (listed: number): Outcome =>
    outcomeAt(moneyExpression(listed, amounts, roundTo), "columns" in demand ? listed : undefined);
  const rounded = roundTo === undefined ? outcomes : prices.map(roundedAt);
  const outcome = limitedOutcome(fairness.rule);
  const quantity = outcome && ({ sales: "units", surplus: "surplus" } as const)[outcome];
  const groups = startGroups(charges, quantity ? partOf(rounded, quantity) : []);
  const [profit, unroundedProfit] = [rounded, outcomes].map(onceEach((own) => byRow(own, "profit")));
  const profitNeeds = lacking(partOf(outcomes, "profit"));
  return { ...groups, limited: quantity && byRow(rounded, quantity), profit, unroundedProfit, profitNeeds };
}
