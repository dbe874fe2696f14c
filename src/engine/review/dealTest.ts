import { range, shuffler } from "d3-array";
import { levelsWithin } from "../../model/guardrails.ts";
import { type ChargeAmounts, moneyByRow } from "../../model/rounding.ts";
import { TEST_COLUMNS } from "../../scenario/mapping.ts";
import type { PlanPromise } from "../../plan/schema.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { seeded } from "../../support/random.ts";
import { refusal } from "../../support/refusal.ts";
import type { Table } from "../../table/table.ts";
import { moneyIn, type PriceFile, reasonCell, withColumns } from "../exports/priceFile.ts";

export type TestSize = Omit<PlanPromise["test"], "prices">;

/** A plan of format 1 or 2 knows no size for its test. */
export interface PriceTest extends PriceFile, Partial<TestSize> {
  /** The listed prices that were drawn from. */
  prices: number[];
  /** The rows that have a price. They come first. */
  rows: number;
}

/** The replay takes up to eight prices as they are, and each needs enough offers. */
const MOST_PRICES = 7;
/** Apart from the streams of synthetic groups, of the draw of lotteries and of resamples. */
const TEST_STREAM = 101;

/**
 * The places to try in a list of `count` prices. They are the list's ends and even steps between, as far as those lie
 * from `from` to below `to`; or if fewer than two do, all that do.
 */
export function placesTested(count: number, from: number, to: number): number[] {
  const size = Math.min(count, MOST_PRICES);
  const spread = range(size).map((k) => Math.round((k * (count - 1)) / (size - 1)));
  const allowed = spread.filter((place) => from <= place && place < to);
  return allowed.length > 1 ? allowed : range(from, to);
}

/** Whom to test, at which prices. The amounts go by the rows of the selection's table. */
interface Test extends Pick<Scenario, "seed" | "roundTo"> {
  selection: RowSelection;
  prices: readonly number[];
  amounts: ChargeAmounts<Float64Array>;
}

/** The file's rows in random order, each with a listed price that is drawn at random from those within its bounds. */
export async function dealTest(file: Table, test: Test, checkpoint: Checkpoint): Promise<PriceTest> {
  const [{ selection, prices, amounts, seed, roundTo }, rows] = [test, test.selection.used()];
  // A row that sums up offers is solved as two, and is one in the file.
  const origin = selection.table.split?.origin ?? ((row: number) => row);
  const shuffle = shuffler(seeded(seed, TEST_STREAM));
  const { from, to } = levelsWithin({ rows, prices, base: amounts.base }, amounts);
  const charged = moneyByRow(amounts, roundTo);
  // Prices are dealt like cards, so that any run of customers gets each about as often.
  const decks = new Map<number, number[]>();
  const [drawn, used] = [new Map<number, number>(), new Set<number>()];
  for (const i of shuffle(range(rows.length))) {
    const [row, key] = [rows[i], from[i] * (prices.length + 1) + to[i]];
    const hasTwo = charged(row, prices[from[i]]) < charged(row, prices[to[i] - 1]);
    if (!hasTwo || drawn.has(origin(row))) continue;
    if (!decks.get(key)?.length) decks.set(key, shuffle(placesTested(prices.length, from[i], to[i])));
    const place = decks.get(key)!.pop()!;
    used.add(place);
    drawn.set(origin(row), charged(row, prices[place]));
  }
  if (drawn.size === 0)
    throw refusal("not-available", "No customer may have two listed prices.", "List more prices, or widen the bounds.");
  const moneyText = moneyIn(file.dialect, roundTo);
  const added = (row: number): string[] =>
    drawn.has(row)
      ? [moneyText(drawn.get(row)!), "", ""]
      : ["", "", reasonCell(file, row, selection.reason(row) || "no two listed prices are open to this customer")];
  const order = Int32Array.from([...drawn.keys(), ...range(file.rowCount).filter((row) => !drawn.has(row))]);
  const names = [TEST_COLUMNS.price, TEST_COLUMNS.outcome, "left_out_reason"];
  const written = await withColumns(file, names, added, checkpoint, order);
  return { ...written, prices: prices.filter((_, j) => used.has(j)), rows: drawn.size };
}
