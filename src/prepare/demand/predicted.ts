import { greatest, groups, sum } from "d3-array";
import { predictedDemand } from "../../model/demand.ts";
import { listedPrices } from "../../model/priceList.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { listQuoted, plural, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import { type DecimalMark, otherMark, parseAmount } from "../../table/parse/number.ts";
import type { Column, Table } from "../../table/table.ts";
import { meaningsOf, saysYes } from "../rows/outcomeColumn.ts";
import { remarked, type Warning } from "../warning.ts";
import { ceilingWarning } from "./knownAnswers.ts";
import type { DemandContext, DemandSource } from "./source.ts";

export interface PricedColumn {
  column: Column;
  price: number;
  /** The price as the name spells it. */
  spelling: string;
}

const PRICE_AND_REST = /^\s*\p{Sc}?\s?(\d+(?:[.,'’]\d+| \d{3}(?!\d))*(?:e[-+]?\d+)?|[.,]\d+)\s*\p{Sc}?(.*)$/su;

/** A title without the number of its question, as in "7. Would you buy at $10?". */
export const unnumbered = (title: string): string => title.replace(/^\s*q?\d+[a-z]?[.):]\s+/i, "");

/** The price and whatever follows it, where a column's name or question starts with `prefix` and a price. */
function afterPrefix({ name, question = "" }: Pick<Column, "name" | "question">, prefix: string): string[] | undefined {
  const start = foldLabel(prefix);
  return [name, question]
    .flatMap((title) => [unnumbered(title), title].map(foldLabel))
    .filter((title) => title.startsWith(start))
    .map((title) => PRICE_AND_REST.exec(title.slice(start.length))?.slice(1))
    .find(Boolean);
}

/** The columns whose name or question is `prefix`, a price and one shared ending, by rising price. */
export function pricedColumns(table: Table, prefix: string): PricedColumn[] {
  const matches = table.columns.flatMap((column) => {
    const [spelling, ending] = afterPrefix(column, prefix) ?? [];
    return spelling ? [{ column, spelling, ending: ending.replace(/[^\p{L}\d]/gu, "") }] : [];
  });
  // Beside demand_10 and demand_12, demand_10_error is something else.
  const [, named = []] =
    greatest(
      groups(matches, ({ ending }) => ending),
      ([ending, { length }]) => (ending === "" && length > 1 ? Infinity : length),
    ) ?? [];
  const prices = readPrices(
    named.map(({ spelling }) => spelling),
    table.dialect.decimal,
  );
  return named
    .map(({ column, spelling }, at) => ({ column, spelling, price: prices[at] }))
    .filter(({ price }) => !Number.isNaN(price))
    .sort((x, y) => x.price - y.price);
}

/**
 * "1,000" is a thousand or one. The mark that reads all the names decides; then the one that keeps the columns in
 * order; then the file's own.
 */
function readPrices(spellings: string[], fileMark: DecimalMark): number[] {
  const under = (mark: DecimalMark): number[] => spellings.map((text) => parseAmount(text, mark)?.value ?? NaN);
  const ordered = (prices: number[]): boolean =>
    [1, -1].some((way) => prices.every((price, at) => at === 0 || way * price > way * prices[at - 1]));
  const [own, other] = [under(fileMark), under(otherMark(fileMark))];
  // Names in alphabetical order say nothing about their prices.
  const alphabetical = spellings.every((text, at) => at === 0 || text > spellings[at - 1]);
  const merit = (prices: number[]): number =>
    2 * prices.filter(Number.isFinite).length + Number(!alphabetical && ordered(prices));
  const [best, next] = merit(other) > merit(own) ? [other, own] : [own, other];
  return best.map((price, at) => (Number.isNaN(price) ? next[at] : price));
}

export async function predictedSource(
  { prefix, bought }: DemandOf<"predicted">,
  context: DemandContext,
): Promise<DemandSource> {
  const { selection, base } = context;
  const priced = pricedColumns(selection.table, prefix);
  if (priced.length < 2) {
    const names = selection.table.columns.map(({ name }) => name);
    throw refusal(
      "bad-demand",
      `Fewer than two columns are named ${quoted(prefix)} and then a price. The columns are ${listQuoted(names, 20)}.`,
      `Name them like ${prefix}10 and ${prefix}12.5.`,
    );
  }
  const prices = listedPrices(priced.map(({ price }) => price));
  const columns = priced.map(({ column }) => column);
  const { units, notes } = ladderUnits(columns, bought);
  columns.forEach((column, j) => {
    selection.requireValue({ column, numeric: !notes, at: (row) => units[j][row] });
    selection.require((row) => units[j][row] >= 0, `${quoted(column.name)} is negative`);
  });
  const finding = `Surplus and welfare are estimates: they are the area under ${notes ? "the answers" : "predicted demand"} up to the top price, and omit whatever lies above it.`;
  const warnings: Warning[] = [remarked("surplus-estimated", { finding }), ...(notes ?? [])];
  if (notes) warnings.unshift(await ceilingWarning(context, columns, (row) => sum(units, (answers) => answers[row])));
  const doubtful = priced.find(({ spelling }) => /^[1-9]\d{0,2}[.,]\d{3}$/.test(spelling));
  if (doubtful) {
    const finding = `In the name ${quoted(doubtful.column.name)}, the price was read as ${doubtful.price}.`;
    const remedy = "If that is wrong, write it in the name with no mark for thousands.";
    warnings.push(remarked("reading-assumed", { finding, remedy }));
  }
  return { columns, prices, inMultiples: base !== undefined, demand: () => predictedDemand(prices, units), warnings };
}

/** What each row buys in each column. Only where they hold answers and not amounts are there `notes` on those. */
export function ladderUnits(columns: Column[], bought?: string[]): { units: Float64Array[]; notes?: Warning[] } {
  const answered = bought?.length || columns.some((column) => column.type() === "text");
  return answered ? readLadder(columns, bought) : { units: columns.map((column) => column.numbers()) };
}

/** A yes or no at each rising price. Surveys skip what earlier answers settle, so those blanks are filled in. */
function readLadder(columns: Column[], bought?: string[]): { units: Float64Array[]; notes: Warning[] } {
  const held = (column: Column): string[] => column.labels().levels.map(foldLabel);
  const absent = bought?.find((label) => !columns.some((column) => held(column).includes(foldLabel(label))));
  if (absent !== undefined)
    throw refusal(
      "bad-demand",
      `None of the columns named by price holds ${quoted(absent)}.`,
      "Choose the value that means bought.",
    );
  // At the ends of the ladder a column may hold only one answer, so the labels are judged together.
  const labels = [...new Set(columns.flatMap(held))];
  const meant = bought?.length
    ? labels.map((label) => bought.some((one) => foldLabel(one) === label))
    : meaningsOf(labels);
  if (!meant.includes(true)) {
    throw refusal(
      "bad-demand",
      `The columns named by price hold neither amounts nor a clear yes: they hold ${listQuoted(labels, 6)}.`,
      "Choose the value that means bought.",
    );
  }
  const units = columns.map((column) => {
    const byLevel = held(column).map((label) => Number(meant[labels.indexOf(label)]));
    return Float64Array.from(column.labels().codes, (code) => byLevel[code] ?? NaN);
  });
  const ticks = labels.length === 1;
  let filled = 0;
  for (let row = 0; row < units[0].length; row++) {
    if (!units.some((answers) => Number.isNaN(answers[row]))) continue;
    const lastYes = units.findLastIndex((answers) => answers[row] === 1);
    const firstNo = units.findIndex((answers) => answers[row] === 0);
    columns.forEach((column, j) => {
      const settled = j < lastYes ? 1 : ticks || (firstNo >= 0 && j > firstNo) ? 0 : undefined;
      if (settled === undefined || !column.missing(row)) return;
      units[j][row] = settled;
      filled++;
    });
  }
  const yes = labels.filter((_, at) => meant[at]);
  const warnings: Warning[] = [];
  if (!bought?.length && !yes.every(saysYes)) {
    const finding = `${listQuoted(yes)} ${yes.length > 1 ? "count" : "counts"} as buying.`;
    warnings.push(remarked("outcome-read", { finding, remedy: "If not, choose the values that do." }));
  }
  const finding = `A blank below a price that was accepted counts as yes, and ${ticks ? "any other" : "one above a price that was refused"} as no (${plural(filled, "blank")}).`;
  if (filled > 0) warnings.push(remarked("outcome-read", { finding }));
  return { units, notes: warnings };
}
