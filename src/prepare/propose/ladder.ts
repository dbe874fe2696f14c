import { mean } from "d3-array";
import type { Table } from "../../table/table.ts";
import { pricedColumns, unnumbered } from "../demand/predicted.ts";
import type { ColumnSummary as Column } from "./columnSummary.ts";

/** Columns of predicted demand, or questions such as "Would you buy at $10?", by rising price. */
export interface Ladder {
  prefix: string;
  prices: number[];
  members: Column[];
  /** Whether their names and their values agree on what they are. */
  plain: boolean;
}

/** The price is the number beside a currency sign, or else the last one. */
export const prefixOf = (title: string): string[] =>
  (
    /^(.*?)(?:\p{Sc}\s?\d|\d[\d.,]*\s?\p{Sc})/su.exec(unnumbered(title)) ??
    /^(.*?\D|)\d[\d.,]*\D*$/su.exec(unnumbered(title))
  )?.slice(1) ?? [];

export function ladderOf(table: Table, all: Column[], prefix: string): Ladder {
  const priced = pricedColumns(table, prefix);
  const members = priced.map(({ column }) => all[table.columns.indexOf(column)]);
  const prices = priced.map(({ price }) => price);
  const named = members.every(({ currency }) => currency) || /demand|(buy|purchase|pay)\b.*\b(at|for)\b/i.test(prefix);
  const years = prices.every((price) => Number.isInteger(price) && price > 1990 && price < 2060);
  const answers = members.every(({ numeric, distinct }) => !numeric && distinct <= 7);
  const falls =
    members.every(({ numeric }) => numeric) && mean(members[0]?.values ?? [])! > mean(members.at(-1)!.values)!;
  return { prefix, prices, members, plain: named && !years && (answers || falls) };
}

/** The families of columns whose names differ only in a number. */
export function findLadders(table: Table, all: Column[]): Ladder[] {
  // Above a question, the number in a name such as Q6_2 counts the questions and is no price.
  const prefixes = all.flatMap(({ name, column }) => prefixOf(column.question ?? name));
  const shared = new Set(prefixes.filter((prefix, at) => prefixes.indexOf(prefix) < at));
  return [...shared].map((prefix) => ladderOf(table, all, prefix)).filter(({ prices }) => prices.length > 1);
}
