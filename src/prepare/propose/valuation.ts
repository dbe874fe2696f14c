import type { DemandOf } from "../../scenario/schema.ts";
import { tidy } from "../../support/format.ts";
import type { Table } from "../../table/table.ts";
import { answersIn, readAnswers } from "../demand/answers.ts";
import { RowSelection } from "../rows/rowSelection.ts";
import type { Bids } from "./bids.ts";
import type { ColumnSummary } from "./columnSummary.ts";
import { smallestUnit } from "./currency.ts";
import { candidates, type Interview } from "./interview.ts";
import * as is from "./kinds.ts";
import { AUTO, formulaOf, type Reading } from "./mapping.ts";

const FEW_ANSWERS = 40;

/** Whether the answers are few and round, so that no price between two of them would sell more. */
function fewAndRound(table: Table, columns: ColumnSummary[]): boolean {
  const distinct = new Set<number>();
  for (const { column } of columns) {
    const { low, high } = answersIn(table, column);
    for (const values of new Set([low, high]))
      for (const value of values)
        if (value > 0 && value < Infinity && distinct.add(value).size > FEW_ANSWERS) return false;
  }
  const round = (value: number): boolean => value === tidy(value, 4) && tidy(value * 100) % 1 === 0;
  return distinct.size > 2 && distinct.size <= table.rowCount / 2 && [...distinct].every(round);
}

export function proposeValuation(
  table: Table,
  columns: ColumnSummary[],
  answer: ColumnSummary | undefined,
  interview: Interview,
  bids?: Bids,
): Reading<"valuation"> & { screen?: string } {
  if (!answer) return { mapping: { demand: { kind: "valuation", column: "" }, prices: AUTO }, used: [] };
  const upper = bids ? undefined : is.upperEnd(answer, columns);
  const demand: DemandOf<"valuation"> = bids?.demand ?? {
    kind: "valuation",
    column: answer.column.name,
    upTo: upper?.column.name,
  };
  const used = bids?.used ?? (upper ? [answer, upper] : [answer]);
  const amounts = used.filter(({ column }) => !demand.bids?.answers.includes(column.name));
  const known = {
    columns: columns.filter((one) => !used.includes(one)),
    price: answer,
    offered: answer.numeric ? answer.values : undefined,
  };
  const screen = bids ? undefined : is.screenOf(answer, known.columns);
  const base = interview.column("basePrice", candidates("basePrice", known), "optional");
  const cost = interview.column("cost", candidates("cost", known), "rare");
  const { low } = bids ? readAnswers(new RowSelection(table), demand) : answersIn(table, answer.column);
  return {
    mapping: {
      demand,
      prices: !base && fewAndRound(table, amounts) ? { kind: "observed" } : AUTO,
      basePrice: formulaOf(base),
      costFormula: formulaOf(cost),
      currency: answer.currency,
      roundTo: smallestUnit(base?.values ?? answer.rows.map((row) => low[row])),
    },
    used: [...used, ...[base, cost, screen].filter((one) => one !== undefined)],
    // On a scale of logarithms one wild answer cannot choose the table's columns.
    worth: answer.rows.map((row) => Math.log1p(low[row])),
    screen: screen && !answer.values.includes(0) ? screen.column.name : undefined,
  };
}
