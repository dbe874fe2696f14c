import { range, shuffler } from "d3-array";
import { levelsWithin } from "../../model/guardrails.ts";
import { moneyByRow, noMultiple } from "../../model/rounding.ts";
import { TEST_COLUMNS } from "../../prepare/propose/priceTest.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { seeded } from "../../support/random.ts";
import { moneyIn, type PriceFile, reasonCell, withColumns } from "../exports/priceFile.ts";
import type { Job } from "../job.ts";

export interface PriceTestFile extends PriceFile {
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
 * Deals the places in a list of `count` prices like cards, so that any run of customers gets each about as often. They are
 * the list's ends and even steps between, as far as those lie from `from` to below `to`; or if fewer than two do, all that do.
 */
function dealer(count: number, shuffle: (levels: number[]) => number[]): (from: number, to: number) => number {
  const size = Math.min(count, MOST_PRICES);
  const tested = range(size).map((k) => Math.round((k * (count - 1)) / (size - 1)));
  const decks = new Map<number, number[]>();
  return (from, to) => {
    const key = from * (count + 1) + to;
    if (!decks.get(key)?.length) {
      const allowed = tested.filter((level) => from <= level && level < to);
      decks.set(key, shuffle(allowed.length > 1 ? allowed : range(from, to)));
    }
    return decks.get(key)!.pop()!;
  };
}

/** The customers in random order, each with a listed price that is drawn at random from those within their bounds. */
export async function priceTestFile(scenario: Scenario, { session, checkpoint }: Job): Promise<PriceTestFile> {
  const { roster, markets, bounds } = await session.pricing(scenario, checkpoint);
  const { market } = markets;
  const { prices, rows, base } = market;
  const { selection } = roster;
  // A row that sums up offers is solved as two, and is one in the file.
  const { file: table = selection.table, origin = (row: number) => row } = selection.table.split ?? {};
  const shuffle = shuffler(seeded(scenario.seed, TEST_STREAM));
  const deal = dealer(prices.length, shuffle);
  const [{ from, to }, charged] = [levelsWithin(market, bounds), moneyByRow({ base, ...bounds }, scenario.roundTo)];
  const drawn = new Map<number, number>();
  const used = new Set<number>();
  for (const i of shuffle(range(rows.length))) {
    if (drawn.has(origin(rows[i]))) continue;
    const level = deal(from[i], to[i]);
    used.add(level);
    drawn.set(origin(rows[i]), charged(rows[i], prices[level]));
  }
  const isPriced = (row: number): boolean => !Number.isNaN(drawn.get(row) ?? NaN);
  const priced = [...drawn.keys()].filter(isPriced);
  const moneyText = moneyIn(table.dialect, scenario.roundTo);
  const file = await withColumns(
    table,
    [TEST_COLUMNS.price, TEST_COLUMNS.outcome, "left_out_reason"],
    (row) =>
      isPriced(row)
        ? [moneyText(drawn.get(row)!), "", ""]
        : ["", "", reasonCell(table, row, drawn.has(row) ? noMultiple(scenario.roundTo) : selection.reason(row))],
    checkpoint,
    Int32Array.from(priced.concat(range(table.rowCount).filter((row) => !isPriced(row)))),
  );
  return { ...file, prices: prices.filter((_, j) => used.has(j)), rows: priced.length };
}
