import { greatest, mean } from "d3-array";
import type { Table } from "../../table/table.ts";
import { pricedColumns, unnumbered } from "../demand/pricedColumns.ts";
import { byLabel, type ColumnSummary as Column } from "./columnSummary.ts";

const DEMAND = /demand|units|qty|quantity|sales|conver/i;
/** These may predict anything. */
const PREDICTION = /prob|pred|^[dq][ _@]/i;
const BUYING = /buy|purchas|pay|price|wtp|accept|bid|subscri|kauf|achet|compr/i;

/** Columns of predicted demand, or questions such as "Would you buy at $10?", by rising price. */
export interface Ladder {
  prefix: string;
  prices: number[];
  members: Column[];
  /** Their labels, where they hold a few answers, such as yes and no, rather than amounts of demand. */
  answers?: string[];
  /** Whether their names and their values agree on what they are. If not, only one of the two suggests it. */
  plain: boolean;
}

/** The price is the number beside a currency sign, or else the last one. */
const prefixOf = (title: string): string[] =>
  (/^(.*?)(?:\p{Sc}\s?\d|\d[\d.,]*\s?\p{Sc})/su.exec(title) ?? /^(.*?\D)\d[\d.,]*\D*$/su.exec(title))?.slice(1) ?? [];

function ladderOf(prefix: string, prices: number[], members: Column[], hasPrice: boolean): Ladder | [] {
  const inMoney = members.every(({ currency }) => currency);
  // Q_1, Q_2 and Q_3 number the questions, and beside a price column sales_2023 and sales_2024 are years.
  const numbered =
    prices.every((price, at) => price === at + 1) && members.every((one) => one.is.counts || !one.numeric);
  const years = hasPrice && prices.every((price) => Number.isInteger(price) && price > 1990 && price < 2060);
  if (prices.length < 2 || !prices.every((price, at) => price > (prices[at - 1] ?? 0))) return [];
  if (years || (numbered && !inMoney && !/demand|units/i.test(prefix))) return [];
  const labels = [...new Set(members.flatMap(({ levels = [] }) => levels))].sort(byLabel);
  const [named, numeric] = [DEMAND.test(prefix), members.every((one) => one.numeric)];
  // Demand seldom rises from one price to the next. Two unrelated scores do so half the time.
  const falls = members
    .slice(1)
    .every(({ units }, at) => mean(units, (bought, i) => Number(bought > members[at].units[i]))! < 0.2);
  if (members.every(({ levels }) => levels) && labels.length <= 7 && !(numeric && (named || PREDICTION.test(prefix)))) {
    const plain = inMoney || BUYING.test(members[0].words);
    const steep = prices.length > 2 && mean(members[0].units)! - mean(members.at(-1)!.units)! > 0.2;
    const hinted =
      falls && steep && members[0].form === "yes or no" && !prices.some((price, at) => price === prices[at - 1] + 1);
    return plain || hinted ? { prefix, prices, members, answers: labels, plain } : [];
  }
  const outright = inMoney || (/demand/i.test(prefix) && (falls || !hasPrice));
  if (!numeric || !(outright || (named && !hasPrice) || (falls && (named || PREDICTION.test(prefix))))) return [];
  return { prefix, prices, members, plain: outright || (falls && !hasPrice && (named || prices.length > 2)) };
}

export function findLadder(table: Table, all: Column[], hasPrice: boolean): Ladder | undefined {
  // Above a question, the number in a name such as Q6_2 counts the questions and is no price.
  const titles = all.flatMap(({ name, column: { question } }) =>
    question === undefined ? [name] : BUYING.test(name) ? [question, name] : [question],
  );
  const found = [...new Set(titles.map(unnumbered).flatMap(prefixOf))].flatMap((prefix) => {
    const priced = pricedColumns(table, prefix);
    const members = priced.map(({ column }) => all.find((one) => one.column === column)!);
    const prices = priced.map(({ price }) => price);
    return ladderOf(prefix, prices, members, hasPrice);
  });
  return greatest(found, ({ plain, prices }) => prices.length + (plain ? all.length : 0));
}
