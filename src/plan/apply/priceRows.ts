import { limitedOutcome } from "../../model/distance.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { quoted } from "../../support/format.ts";
import { onceEach } from "../../support/once.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Column } from "../../table/table.ts";
import { absentFrom } from "../columns.ts";
import { type Charges, startCharges } from "../offers.ts";
import { compile } from "../program/compile.ts";
import type { Outcome } from "../program/demand.ts";
import { all, columnsRead, complete, type Expression, when } from "../program/expression.ts";
import type { Plan } from "../schema.ts";
import { idsOf } from "./ids.ts";

/** At the prices drawn, and on average over the lotteries. */
export type ByDraw<Value> = Record<"drawn" | "expected", Value>;

/** The price of each row of a table, with what is needed to report on them. A row's value is NaN where it is not known. */
export interface PricedRows extends Charges {
  /** The place of the price with no rule. */
  unconstrained: Float64Array;
  /** The row's place among the plan's groups, if the limits count such a customer. */
  group: Float64Array;
  /** The weighted total at the money charged and before any rounding, if demand is known for every priced row. */
  profit?: ByDraw<number>;
  unroundedProfit?: ByDraw<number>;
  /** The columns that profit needs and the table lacks. */
  profitNeeds: string[];
  /** What a rule on take-up or benefit compares. */
  limited?: ByDraw<Float64Array>;
  /** The columns that the distances need and the table lacks. */
  absent: string[];
}

export async function priceRows(
  plan: Plan,
  selection: RowSelection,
  { id, weights }: { id?: Column; weights: Float64Array },
  checkpoint: Checkpoint,
): Promise<PricedRows> {
  const [{ table }, { fairness, pricing }, program] = [selection, plan, compile(plan)];
  const ids = { idOf: idsOf(table, id, plan.ids), idName: quoted(id?.name ?? "") };
  const charges = startCharges(plan, program, selection, ids);
  const { evaluation, charged, place, lotteryOf } = charges;
  const lacking = (values: Expression[]): string[] => absentFrom(table, columnsRead(values));
  const inTable = pricing.kind === "table" && new Set(pricing.lotteries.flat().map(([j]) => j));
  const partOf = (own: Outcome[], part: keyof Outcome): Expression[] =>
    own.map((outcome, j) => (inTable && !inTable.has(j) ? 0 : outcome[part]));

  /** Only the report uses these, so a row that lacks what they need still gets its price. */
  function outcomeByRow(own: Outcome[], part: keyof Outcome): ByDraw<Float64Array> | undefined {
    const [listed, fixed] = [partOf(own, part), program.fixed?.outcome[part] ?? NaN];
    if (lacking(listed).length > 0) return undefined;
    const [usable, atFixed, ...values] = [complete(listed), fixed, ...listed].map(evaluation.valuesOf);
    const [drawn, expected] = [0, 1].map(() => new Float64Array(table.rowCount));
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

  function totalOf(values?: ByDraw<Float64Array>): ByDraw<number> | undefined {
    if (!values) return undefined;
    let [drawn, expected] = [0, 0];
    for (let row = 0; row < charged.length; row++) {
      if (!(charged[row] > 0 && weights[row] > 0)) continue;
      drawn += weights[row] * values.drawn[row];
      expected += weights[row] * values.expected[row];
    }
    return Number.isFinite(drawn + expected) ? { drawn, expected } : undefined;
  }

  const { outcomes, rounded, counted = 1 } = program;
  const outcome = limitedOutcome(fairness.rule);
  const quantity = outcome && ({ sales: "units", surplus: "surplus" } as const)[outcome];
  const compared = [program.group, program.amounts.base ?? 1, ...(quantity ? partOf(rounded, quantity) : [])];
  const group = evaluation.whereKnown(when(all(counted, complete(compared)), program.group));
  const unconstrained = evaluation.whereKnown(program.unconstrained);
  const limited = quantity && outcomeByRow(rounded, quantity);
  const earned = [rounded, outcomes].map(onceEach((own) => outcomeByRow(own, "profit")));
  await evaluation.run(checkpoint);
  const [profit, unroundedProfit] = earned.map(onceEach(totalOf));
  const [absent, profitNeeds] = [compared, partOf(outcomes, "profit")].map(lacking);
  return { ...charges, group, unconstrained, limited, absent, profit, unroundedProfit, profitNeeds };
}
