import { limitedOutcome } from "../../model/distance.ts";
import { type ChargeAmounts, moneyByRow } from "../../model/rounding.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import type { Column } from "../../table/table.ts";
import { absentFrom } from "../columns.ts";
import { drawn, thresholdsOf, ticketOf } from "../draw.ts";
import { eachBatch, type PlanOffersByRow, startOffers } from "../offers.ts";
import { compile } from "../program/compile.ts";
import type { OutcomeExpressions } from "../program/demand.ts";
import { ROWS_PER_BATCH } from "../program/evaluate.ts";
import { all, columnsRead, complete, type Expression } from "../program/expression.ts";
import type { Plan } from "../schema.ts";
import { idsOf } from "./ids.ts";

/** A quantity for each row: at the price drawn, and on average over the row's lottery. NaN where it is not known. */
export interface RowValues {
  drawn: Float64Array;
  expected: Float64Array;
}

type Profit = Record<"drawn" | "expected", number>;

/** The price of each row of a table, with what is needed to report on them. The arrays go by the table's rows. */
export interface PricedRows {
  offers: PlanOffersByRow;
  /** The place of the price drawn, and of the price with no rule; −1 for none. */
  place: Int16Array;
  unconstrained: Int16Array;
  /** How many rows drew their price. */
  draws: number;
  /** What the row is charged at a listed price, and what that was before any rounding. */
  money(row: number, place: number): number;
  unrounded(row: number, place: number): number;
  /** The row's place among the plan's groups; −1 where that is unknown, or the limits do not count the row. */
  group: Int16Array;
  /** The weighted total at the money charged and before any rounding, if demand is known for every priced row. */
  profit?: Profit;
  unroundedProfit?: Profit;
  /** What a rule on take-up or benefit compares. */
  limited?: RowValues;
  /** The columns that the distances need and the table lacks. */
  absent: string[];
}

/** Values that only the report uses. A row for which they are not `usable` still gets its price. */
interface Optional {
  values: Expression[];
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
  const { prices, seed, fairness, pricing } = plan;
  const program = compile(plan);
  const { outcomes, lotteries } = program;
  const lacking = (values: Expression[]): string[] => absentFrom(table, columnsRead(values));
  const inTable = pricing.kind === "table" && new Set(pricing.lotteries.flat().map(([j]) => j));
  const profitsOf = (own: OutcomeExpressions[] = []): Expression[] =>
    own.map(({ profit }, j) => (inTable && !inTable.has(j) ? 0 : profit));
  const outcome = limitedOutcome(fairness.rule);
  const quantities = outcome ? outcomes.map(({ units, surplus }) => ({ sales: units, surplus })[outcome]) : [];
  const absent = lacking([program.group, ...quantities]);
  const optional = (values: Expression[], condition: Expression = 1): Optional | undefined =>
    values.length > 0 && lacking(values).length === 0
      ? { values, usable: all(complete(values), condition) }
      : undefined;
  const further = {
    group: optional([program.group], all(program.counted, complete(absent.length > 0 ? [] : quantities))),
    unconstrained: optional([program.unconstrained]),
    profit: optional(profitsOf(outcomes)),
    rounded: optional(profitsOf(program.rounded)),
    limited: optional(quantities),
  };
  const wanted = Object.values(further).flatMap((own) => (own ? [own.usable, ...own.values] : []));
  const { offers, evaluation, record } = startOffers(plan, program, selection, wanted);
  const [place, unconstrained, group] = [0, 1, 2].map(() => new Int16Array(rowCount).fill(-1));
  const amounts = Object.entries(program.amounts).map(([name, value]) => ({
    name,
    value,
    rows: new Float64Array(rowCount),
  }));
  const [idOf, thresholds, { choice }] = [idsOf(table, id, plan.ids), lotteries.map(thresholdsOf), offers];

  let draws = 0;
  function draw(start: number, size: number): void {
    for (let row = start; row < start + size; row++) {
      const lottery = choice[row] - prices.length;
      const key = lottery < 0 ? undefined : idOf(row);
      if (key === undefined) place[row] = choice[row];
      else if (key !== "") {
        place[row] = drawn(lotteries[lottery], ticketOf(seed, key), thresholds[lottery]);
        draws++;
      } else {
        selection.leaveOut(row, `${quoted(id!.name)} is missing, and a lottery needs it`);
        choice[row] = -1;
      }
    }
  }

  function keepPlaces(from: Optional | undefined, into: Int16Array, start: number, size: number): void {
    if (!from) return;
    const [usable, values] = [from.usable, ...from.values].map(evaluation.valuesOf);
    for (let i = 0; i < size; i++)
      if (usable[i] && values[i] >= 0 && place[start + i] >= 0) into[start + i] = values[i];
  }

  const rowValues = (size: number): RowValues => ({ drawn: new Float64Array(size), expected: new Float64Array(size) });

  /** Writes the batch's values from the place `at` on. */
  function keepValues(from: Optional, into: RowValues, at: number, start: number, size: number): void {
    const [usable, ...values] = [from.usable, ...from.values].map(evaluation.valuesOf);
    for (let i = 0, row = start; i < size; i++, row++) {
      let expected = (into.drawn[at + i] = place[row] >= 0 && usable[i] ? values[place[row]][i] : NaN);
      if (choice[row] >= prices.length && usable[i]) {
        expected = 0;
        for (const [j, chance] of lotteries[choice[row] - prices.length]) expected += chance * values[j][i];
      }
      into.expected[at + i] = expected;
    }
  }

  const [listed, rounded] = [0, 1].map((): Profit => ({ drawn: 0, expected: 0 }));
  const earned = rowValues(ROWS_PER_BATCH);
  function addProfit(from: Optional, total: Profit, start: number, size: number): void {
    keepValues(from, earned, 0, start, size);
    for (let i = 0, row = start; i < size; i++, row++) {
      if (place[row] < 0 || !(weights[row] > 0)) continue;
      total.drawn += weights[row] * earned.drawn[i];
      total.expected += weights[row] * earned.expected[i];
    }
  }

  const limited = further.limited && rowValues(rowCount);
  await eachBatch(evaluation, rowCount, checkpoint, (start, size) => {
    record(start, size);
    draw(start, size);
    for (const { value, rows } of amounts) rows.set(evaluation.valuesOf(value).subarray(0, size), start);
    keepPlaces(further.group, group, start, size);
    keepPlaces(further.unconstrained, unconstrained, start, size);
    if (further.profit) addProfit(further.profit, listed, start, size);
    if (further.rounded) addProfit(further.rounded, rounded, start, size);
    if (further.limited) keepValues(further.limited, limited!, start, start, size);
  });
  const byRow: ChargeAmounts<Float64Array> = Object.fromEntries(amounts.map(({ name, rows }) => [name, rows]));
  const [charged, exact] = [moneyByRow(byRow, plan.roundTo), moneyByRow(byRow)];
  const known = (total: Profit): Profit | undefined =>
    further.profit && Number.isFinite(total.drawn + total.expected) ? total : undefined;
  return {
    ...{ offers, place, unconstrained, draws, group, limited, absent },
    money: (row, j) => charged(row, prices[j]),
    unrounded: (row, j) => exact(row, prices[j]),
    profit: known(program.rounded ? rounded : listed),
    unroundedProfit: known(listed),
  };
}
