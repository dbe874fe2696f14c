import { greatest, mean, sum } from "d3-array";
import { correlation } from "../../stats/describe.ts";
import { percent } from "../../support/format.ts";
import type { Table } from "../../table/table.ts";
import { pricedColumns, unnumbered } from "../demand/pricedColumns.ts";
import { meaningsOf } from "../rows/outcomeColumn.ts";
import { byLabel, type ColumnSummary } from "./columnSummary.ts";
import type { Interview } from "./interview.ts";
import { AUTO, type Reading } from "./mapping.ts";

const DEMAND = /demand|units|qty|quantity|sales|conver/i;
/** These may predict anything. */
const PREDICTION = /prob|pred|^[dq][ _@]/i;
const BUYING = /buy|purchas|pay|price|wtp|accept|bid|subscri|kauf|achet|compr/i;

/** A set of columns that are named by price, by rising price. */
export interface PricedSet {
  prefix: string;
  prices: number[];
  members: ColumnSummary[];
  /** Whether their names and their values agree on what they are. If not, only one of the two suggests it. */
  plain?: boolean;
}

const labelsOf = ({ members }: PricedSet): string[] =>
  [...new Set(members.flatMap(({ levels = [] }) => levels))].sort(byLabel);

/** Whether the columns hold a few answers, such as yes and no, rather than amounts of demand. */
const holdsAnswers = (set: PricedSet): boolean =>
  set.members.every(({ levels }) => levels) &&
  labelsOf(set).length <= 7 &&
  (set.members.every(({ numeric }) => !numeric) || !(DEMAND.test(set.prefix) || PREDICTION.test(set.prefix)));

/** Columns of predicted demand, or a ladder of questions such as "Would you buy at $10?". */
export function findPricedSet(table: Table, all: ColumnSummary[], hasPrice: boolean): PricedSet | undefined {
  // Above a question, the number in a name such as Q6_2 counts the questions and is no price.
  const titles = all
    .flatMap(({ column: { name, question } }) =>
      question === undefined ? [name] : BUYING.test(name) ? [question, name] : [question],
    )
    .map(unnumbered);
  // The price is the number beside a currency sign, or else the last one.
  const prefixOf = (title: string): string | undefined =>
    (/^(.*?)(?:\p{Sc}\s?\d|\d[\d.,]*\s?\p{Sc})/su.exec(title) ?? /^(.*?\D)\d[\d.,]*\D*$/su.exec(title))?.[1];
  const sets = [...new Set(titles.flatMap((title) => prefixOf(title) ?? []))].map((prefix): PricedSet => {
    const priced = pricedColumns(table, prefix);
    const members = priced.map(({ column }) => all.find((summary) => summary.column === column)!);
    return { prefix, prices: priced.map(({ price }) => price), members };
  });
  const possible = sets.filter(
    ({ prices }) => prices.length > 1 && prices[0] > 0 && new Set(prices).size === prices.length,
  );
  const found = possible.flatMap((set): PricedSet[] => {
    const { prefix, prices, members } = set;
    const inMoney = members.every(({ currency }) => currency);
    // Q_1, Q_2 and Q_3 number the questions, and beside a price column sales_2023 and sales_2024 are years.
    const numbered =
      prices.every((price, at) => price === at + 1) && members.every((one) => one.counts || !one.numeric);
    const years = hasPrice && prices.every((price) => Number.isInteger(price) && price > 1990 && price < 2060);
    if (years || (numbered && !inMoney && !/demand|units/i.test(prefix))) return [];
    if (holdsAnswers(set)) {
      const plain = inMoney || BUYING.test(members[0].words);
      return plain || fallsLikeDemand(set) ? [{ ...set, plain }] : [];
    }
    if (!members.every(({ numeric }) => numeric)) return [];
    if (inMoney || /demand/i.test(prefix)) return [{ ...set, plain: true }];
    const [isNamed, falling] = [DEMAND.test(prefix), fallsInEachRow(set)];
    if (falling && (isNamed || PREDICTION.test(prefix)))
      return [{ ...set, plain: !hasPrice && (isNamed || prices.length > 2) }];
    return isNamed && !hasPrice ? [set] : [];
  });
  return greatest(found, ({ plain, prices }) => prices.length + (plain ? all.length : 0));
}

/** Predicted demand seldom rises from one price to the next. Two unrelated scores do so half the time. */
const fallsInEachRow = ({ members }: PricedSet): boolean =>
  members.slice(1).every(({ values }, at) => mean(values, (units, i) => Number(units > members[at].values[i]))! < 0.2);

/** The share of each column's rows that give one of these answers. */
const sharesOf = ({ members }: PricedSet, answers: string[]): number[] =>
  members.map(({ column, rows }) => {
    const { codes, levels } = column.labels();
    return mean(rows, (row) => Number(answers.includes(levels[codes[row]])))!;
  });

/** Whether ever fewer say yes as the numbers in the names rise, by steps that do not merely count the columns. */
function fallsLikeDemand(set: PricedSet): boolean {
  const { prices } = set;
  if (prices.length < 3 || !holdsAnswers(set) || prices.some((price, at) => price === prices[at - 1] + 1)) return false;
  const labels = labelsOf(set);
  const meant = meaningsOf(labels);
  const shares = sharesOf(
    set,
    labels.filter((_, at) => meant[at]),
  );
  return shares[0] - shares.at(-1)! > 0.2 && shares.every((share, at) => at === 0 || share < shares[at - 1] + 0.05);
}

export function proposePredicted(set: PricedSet | undefined, interview: Interview): Reading<"predicted"> {
  const bought = set && holdsAnswers(set) ? proposeYes(set, interview) : undefined;
  return {
    mapping: {
      demand: { kind: "predicted", prefix: set?.prefix ?? "demand_", bought },
      prices: AUTO,
      currency: set?.members[0].currency,
    },
    used: set?.members ?? [],
    worth: set && holdsAnswers(set) ? yesesOf(set, bought) : undefined,
  };
}

/** How many of the prices each row said yes to. */
function yesesOf({ members }: PricedSet, bought?: string[]): number[] {
  const yes = members.map(({ column }) => {
    const { codes, levels } = column.labels();
    const meant = bought ? levels.map((level) => bought.includes(level)) : meaningsOf(levels);
    return (row: number): number => Number(meant[codes[row]]);
  });
  return members[0].rows.map((row) => sum(yes, (at) => at(row)));
}

/** Where the answers are codes, the yes is among those that grow rarer as the price rises. */
function proposeYes(set: PricedSet, interview: Interview): string[] | undefined {
  const labels = labelsOf(set);
  const meant = meaningsOf(labels);
  if (labels.length < 2 || (meant.includes(true) && meant.includes(false) && labels.join() !== "0,1,2"))
    return undefined;
  const trend = (bought: string[]): number => correlation(sharesOf(set, bought), set.prices);
  const ends =
    labels.length > 3
      ? [labels.slice(-2), labels.slice(0, 2), labels.slice(-1), labels.slice(0, 1)]
      : labels.map((label) => [label]);
  const choices = ends
    .sort((a, b) => Math.sign(trend(a)) - Math.sign(trend(b)))
    .map((bought) => {
      const shares = sharesOf(set, bought).map(percent);
      return {
        value: bought.join(" or "),
        examples: [`${shares[0]} at the lowest price`, `${shares.at(-1)} at the highest`],
        bought,
      };
    });
  return interview.choose("bought", choices, false, set.members[0].column.name).bought;
}
