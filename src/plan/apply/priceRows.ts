import { limitedOutcome } from "../../model/distance.ts";
import { type ChargeAmounts, moneyByRow } from "../../model/rounding.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Column } from "../../table/table.ts";
import { absentFrom } from "../columns.ts";
import { drawn, isControl, saltOf, thresholdsOf, ticketOf } from "../draw.ts";
import { eachBatch, startOffers } from "../offers.ts";
import { compile } from "../program/compile.ts";
import type { OutcomeExpressions } from "../program/demand.ts";
import { ROWS_PER_BATCH } from "../program/evaluate.ts";
import { all, columnsRead, complete, type Expression } from "../program/expression.ts";
import type { Lottery, Plan } from "../schema.ts";
import { idsOf } from "./ids.ts";

/** A quantity for each row: at the price drawn, and on average over the row's lottery. NaN where it is not known. */
export interface RowValues {
  drawn: Float64Array;
  expected: Float64Array;
}

type Profit = Record<"drawn" | "expected", number>;

/** The price of each row of a table, with what is needed to report on them. The arrays go by the table's rows. */
export interface PricedRows {
  /** The money charged; NaN for a row with no price. */
  charged: Float64Array;
  /** The place of the listed price drawn, and of the price with no rule; −1 for none. */
  place: Int16Array;
  unconstrained: Int16Array;
  /** What the plan offers each row, in either arm, as in `PlanOffersByRow`. */
  choice: Int32Array;
  /** The lottery that a row drew its price in, if it did, and how many rows did. */
  lotteryOf(row: number): Lottery | undefined;
  draws: number;
  /** Under a holdout, 1 for each row of the control group. */
  control?: Uint8Array;
  /** What each row would pay in the control group, or pays under a plan of today's prices; NaN where it cannot. */
  fixed?: Float64Array;
  amounts: ChargeAmounts<Float64Array>;
  /** What the row is charged at a listed price. */
  money(row: number, place: number): number;
  /** The row's place among the plan's groups; −1 where that is unknown, or the limits do not count the row. */
  group: Int16Array;
  /** The weighted total at the money charged and before any rounding, if demand is known for every priced row. */
  profit?: Profit;
  unroundedProfit?: Profit;
  /** The columns that profit needs and the table lacks. */
  profitNeeds: string[];
  /** What a rule on take-up or benefit compares. */
  limited?: RowValues;
  /** The columns that the distances need and the table lacks. */
  absent: string[];
}

/** A value at each listed price that only the report uses. A row for which it is not `usable` still gets its price. */
interface Optional {
  values: Expression[];
  /** The same at the row's fixed price. */
  fixed: Expression;
  usable: Expression;
}

export async function priceRows(
  plan: Plan,
  selection: RowSelection,
  { id, weights }: { id?: Column; weights: Float64Array },
  checkpoint: Checkpoint,
): Promise<PricedRows> {
  const { table } = selection;
  const { rowCount } = table;
  const { prices, fairness, pricing, holdout } = plan;
  const program = compile(plan);
  const { outcomes, rounded, lotteries } = program;
  const lacking = (values: Expression[]): string[] => absentFrom(table, columnsRead(values));
  const optional = (values: Expression[], condition: Expression = 1, fixed: Expression = NaN): Optional | undefined =>
    values.length > 0 && lacking(values).length === 0
      ? { values, fixed, usable: all(complete(values), condition) }
      : undefined;
  const inTable = pricing.kind === "table" && new Set(pricing.lotteries.flat().map(([j]) => j));
  const partOf = (own: OutcomeExpressions[], part: keyof OutcomeExpressions): Expression[] =>
    own.map((outcome, j) => (inTable && !inTable.has(j) ? 0 : outcome[part]));
  const optionalPart = (own: OutcomeExpressions[], part: keyof OutcomeExpressions): Optional | undefined =>
    optional(partOf(own, part), 1, program.fixed?.outcome[part]);
  const outcome = limitedOutcome(fairness.rule);
  const quantity = outcome && ({ sales: "units", surplus: "surplus" } as const)[outcome];
  const compared = [program.amounts.base ?? 1, ...(quantity ? partOf(rounded ?? outcomes, quantity) : [])];
  const absent = lacking([program.group, ...compared]);
  const further = {
    group: absent.length > 0 ? undefined : optional([program.group], all(program.counted, complete(compared))),
    unconstrained: optional([program.unconstrained]),
    profit: optionalPart(rounded ?? outcomes, "profit"),
    unroundedProfit: rounded && optionalPart(outcomes, "profit"),
    limited: quantity && optionalPart(rounded ?? outcomes, quantity),
  };
  const amounts = Object.entries(program.amounts)
    .filter(([, value]) => lacking([value]).length === 0)
    .map(([name, value]) => ({ name, value, rows: new Float64Array(rowCount) }));
  const wanted = Object.values(further).flatMap((own) => (own ? [own.usable, own.fixed, ...own.values] : []));
  const { offers, evaluation, record } = startOffers(plan, program, selection, [
    ...wanted,
    ...amounts.map(({ value }) => value),
  ]);
  const byRow: ChargeAmounts<Float64Array> = Object.fromEntries(amounts.map(({ name, rows }) => [name, rows]));
  const moneyAt = moneyByRow(byRow, plan.roundTo);
  const charged = new Float64Array(rowCount).fill(NaN);
  const fixed = program.fixed && new Float64Array(rowCount);
  const control = holdout && new Uint8Array(rowCount);
  const [place, unconstrained, group] = [0, 1, 2].map(() => new Int16Array(rowCount).fill(-1));
  const [idOf, thresholds, { choice }] = [idsOf(table, id, plan.ids), lotteries.map(thresholdsOf), offers];
  const lotteryOf = (row: number): Lottery | undefined =>
    place[row] >= 0 && choice[row] >= prices.length ? lotteries[choice[row] - prices.length] : undefined;

  const salt = saltOf(plan.seed);
  let draws = 0;
  /** Charges a row that has an offer, or says why it cannot. */
  function charge(row: number): string | undefined {
    const lottery = choice[row] - prices.length;
    const key = lottery >= 0 || control ? idOf(row) : undefined;
    if (key === "")
      return `${quoted(id!.name)} is missing, and ${control ? "the control group" : "a lottery"} needs it`;
    if (control) control[row] = Number(isControl(plan, key!));
    if (control?.[row] || pricing.kind === "today") {
      charged[row] = fixed![row];
      return Number.isNaN(charged[row]) ? program.fixed!.reason : undefined;
    }
    place[row] = lottery < 0 ? choice[row] : drawn(lotteries[lottery], ticketOf(salt, key!), thresholds[lottery]);
    charged[row] = moneyAt(row, prices[place[row]]);
    if (lottery >= 0) draws++;
    return undefined;
  }

  function keepPlaces(from: Optional | undefined, into: Int16Array, start: number, size: number): void {
    if (!from) return;
    const [usable, values] = [from.usable, ...from.values].map(evaluation.valuesOf);
    for (let i = 0, row = start; i < size; i++, row++)
      if (usable[i] && values[i] >= 0 && charged[row] > 0 && !control?.[row]) into[row] = values[i];
  }

  const rowValues = (size: number): RowValues => ({ drawn: new Float64Array(size), expected: new Float64Array(size) });

  /** Writes the batch's values from the place `at` on. */
  function keepValues(from: Optional, into: RowValues, at: number, start: number, size: number): void {
    const [usable, atFixed, ...values] = [from.usable, from.fixed, ...from.values].map(evaluation.valuesOf);
    for (let i = 0, row = start; i < size; i++, row++) {
      const own = place[row] >= 0 ? values[place[row]] : atFixed;
      let expected = (into.drawn[at + i] = charged[row] > 0 && usable[i] ? own[i] : NaN);
      const lottery = lotteryOf(row);
      if (lottery && usable[i]) {
        expected = 0;
        for (const [j, chance] of lottery) expected += chance * values[j][i];
      }
      into.expected[at + i] = expected;
    }
  }

  const [profit, unrounded] = [0, 1].map((): Profit => ({ drawn: 0, expected: 0 }));
  const earned = rowValues(ROWS_PER_BATCH);
  function addProfit(from: Optional, total: Profit, start: number, size: number): void {
    keepValues(from, earned, 0, start, size);
    for (let i = 0, row = start; i < size; i++, row++) {
      if (!(charged[row] > 0 && weights[row] > 0)) continue;
      total.drawn += weights[row] * earned.drawn[i];
      total.expected += weights[row] * earned.expected[i];
    }
  }

  const limited = further.limited && rowValues(rowCount);
  await eachBatch(evaluation, rowCount, checkpoint, (start, size) => {
    record(start, size);
    for (const { value, rows } of amounts) rows.set(evaluation.valuesOf(value).subarray(0, size), start);
    fixed?.set(evaluation.valuesOf(program.fixed!.money).subarray(0, size), start);
    for (let row = start; row < start + size; row++) {
      const reason = choice[row] < 0 ? undefined : charge(row);
      if (reason) selection.leaveOut(row, reason);
    }
    keepPlaces(further.group, group, start, size);
    keepPlaces(further.unconstrained, unconstrained, start, size);
    if (further.profit) addProfit(further.profit, profit, start, size);
    if (further.unroundedProfit) addProfit(further.unroundedProfit, unrounded, start, size);
    if (further.limited) keepValues(further.limited, limited!, start, start, size);
  });
  const known = (total: Profit): Profit | undefined =>
    further.profit && Number.isFinite(total.drawn + total.expected) ? total : undefined;
  return {
    ...{ charged, choice, place, unconstrained, lotteryOf, draws, control, fixed, group, limited, absent },
    amounts: byRow,
    money: (row, j) => moneyAt(row, prices[j]),
    profit: known(profit),
    unroundedProfit: known(rounded ? unrounded : profit),
    profitNeeds: lacking(partOf(outcomes, "profit")),
  };
}
