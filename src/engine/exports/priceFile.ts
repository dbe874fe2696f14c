import { roundingStepOf } from "../../model/rounding.ts";
import type { Quote } from "../../plan/offers.ts";
import { tidy } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { onceEach } from "../../support/once.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { foldLabel } from "../../table/find.ts";
import type { Dialect, Table } from "../../table/table.ts";
import type { QuotedOffer } from "../amounts.ts";
import { CsvWriter } from "./csvWriter.ts";
import { asText, looksLikeFormula } from "./spreadsheet.ts";

export interface PriceFile {
  chunks: Uint8Array<ArrayBuffer>[];
  /** Excel opens tab-separated text properly only under this ending. */
  extension: "csv" | "txt";
}

const ADDED = ["fair_price", "fair_price_lottery", "unconstrained_price", "left_out_reason"];
const ROWS_PER_STEP = 5000;

export const numberIn = ({ decimal }: Dialect, value: number): string =>
  decimal === "." ? `${tidy(value)}` : `${tidy(value)}`.replace(".", decimal);

/** Writes money. Where it is rounded, every amount has the step's decimals, or more if it needs them: 450.90, not 450.9. */
export function moneyIn(dialect: Dialect, roundTo?: number): (amount: number) => string {
  const step = roundTo === undefined ? undefined : roundingStepOf(roundTo);
  const write = (amount: number): string =>
    step && Math.round(amount * step.scale) / step.scale === amount
      ? amount.toFixed(step.decimals).replace(".", dialect.decimal)
      : numberIn(dialect, amount);
  // Without a base price a file holds only the listed amounts, and each is written once.
  const written = new Map<number, string>();
  return (amount) =>
    written.size > LIMITS.prices
      ? write(amount)
      : (written.get(amount) ?? written.set(amount, write(amount)).get(amount)!);
}

/** Writes lotteries such as "1 at 25% or 2 at 75%". Many rows share their chances, so each is rounded once. */
export function lotteriesIn(dialect: Dialect, moneyText: (amount: number) => string): (own: QuotedOffer[]) => string {
  const percentOf = onceEach((chance: number) => ` at ${numberIn(dialect, tidy(chance * 100, 10))}%`);
  return (lottery) => lottery.map(({ price, chance }) => moneyText(price) + percentOf(chance)).join(" or ");
}

/** The cell that says why a row has no price. It also keeps any cells that the row has beyond the header's. */
export function reasonCell(table: Table, row: number, reason: string): string {
  const beyond = table.overflow(row);
  return asText(reason + (beyond.length > 0 ? ` (further cells: ${beyond.join(" | ")})` : ""));
}

/** Every row of the table as it was typed, with its prices added. */
export function priceFile(
  table: Table,
  { quoteAt, unconstrainedAt }: { quoteAt(row: number): Quote; unconstrainedAt(row: number): number | undefined },
  { roundTo, holdout }: { roundTo?: number; holdout?: object },
  checkpoint: Checkpoint,
): Promise<PriceFile> {
  const moneyText = moneyIn(table.dialect, roundTo);
  const lotteryText = lotteriesIn(table.dialect, moneyText);
  const added = (row: number): string[] => {
    const quote = quoteAt(row);
    if (quote.price === null) return ["", "", "", reasonCell(table, row, quote.reason), ...(holdout ? [""] : [])];
    const { price, lottery, arm } = quote;
    const unconstrained = unconstrainedAt(row);
    const free = unconstrained === undefined ? "" : moneyText(unconstrained);
    const cells = [moneyText(price), lottery ? lotteryText(lottery) : "", free, ""];
    return arm ? [...cells, arm] : cells;
  };
  return withColumns(table, holdout ? [...ADDED, "fair_price_arm"] : ADDED, added, checkpoint);
}

/** Every row of the table as it was typed, in the file's order or in `order`, with the cells that `added` gives it. */
export async function withColumns(
  table: Table,
  names: string[],
  added: (row: number) => string[],
  checkpoint: Checkpoint,
  order?: Int32Array,
): Promise<PriceFile> {
  const { dialect } = table;
  const columns = table.columns.filter(({ joinedFrom }) => !joinedFrom);
  const header = columns.map((column) =>
    asText(names.includes(foldLabel(column.name)) ? `${column.name} (input)` : column.header),
  );
  const writer = new CsvWriter(dialect);
  writer.line([...header, ...names]);
  for (const cells of table.headerRows ?? [])
    writer.line([...cells.map((cell) => asText(cell)), ...names.map(() => "")]);
  function writeRows(start: number, end: number): void {
    for (let at = start; at < end; at++) {
      const row = order ? order[at] : at;
      for (const column of columns) {
        const cell = column.cell(row);
        writer.cell(looksLikeFormula(cell) && Number.isNaN(column.numbers()[row]) ? asText(cell) : cell);
      }
      writer.line(added(row));
    }
  }
  for (let start = 0; start < table.rowCount; start += ROWS_PER_STEP) {
    await checkpoint({ stage: "writing", done: start / table.rowCount });
    writeRows(start, Math.min(table.rowCount, start + ROWS_PER_STEP));
  }
  return { chunks: writer.finish(), extension: dialect.delimiter === "\t" ? "txt" : "csv" };
}
