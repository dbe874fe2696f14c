import { offersTo } from "../../model/policy.ts";
import { moneyByRow, noMultiple } from "../../model/rounding.ts";
import type { Quote } from "../../plan/offers.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { refusal } from "../../support/refusal.ts";
import type { Job } from "../job.ts";
import type { Assessment } from "../result.ts";
import { charged } from "./charged.ts";
import { CsvWriter } from "./csvWriter.ts";
import { lotteriesIn, moneyIn, numberIn, priceFile, type PriceFile } from "./priceFile.ts";
import { asText } from "./spreadsheet.ts";

/** The outcome of the prices in the file, after each split customer has drawn one, and after any rounding. */
export interface Drawn extends Assessment {
  splitCustomers: number;
  /** The pairs that those prices leave further apart than their limit. */
  overLimit: [string, string][];
}

export interface PolicyFile extends PriceFile {
  drawn: Drawn;
}

/** Every row of the file, with its price. */
export async function policyFile(scenario: Scenario, job: Job): Promise<PolicyFile> {
  const { solved, money, lotteries, outcome } = await charged(scenario, job, false);
  const { roster, markets, pool, bounds, unconstrained } = solved.pricing;
  const { prices, rows, base } = markets.market;
  const { table } = roster.selection;
  const roundTo = scenario.charge === "today" ? undefined : scenario.roundTo;
  const moneyOf = moneyByRow({ base, ...bounds }, roundTo);
  const placeOf = new Int32Array(table.rowCount).fill(-1);
  rows.forEach((row, i) => (placeOf[row] = pool ? pool.placeOf[i] : i));
  function quoteAt(row: number): Quote {
    if (placeOf[row] < 0) return { price: null, reason: roster.selection.reason(row) };
    const price = money(row);
    const lottery = lotteries?.get(row)?.map(({ index, chance }) => ({ price: moneyOf(row, prices[index]), chance }));
    return Number.isNaN(price) ? { price: null, reason: noMultiple(roundTo) } : { price, lottery };
  }
  const unconstrainedAt = (row: number): number => moneyOf(row, prices[unconstrained.best[placeOf[row]]]);
  const file = await priceFile(table.split?.file ?? table, { quoteAt, unconstrainedAt }, { roundTo }, job.checkpoint);
  const overLimit = outcome()
    .pairs.filter(({ distance, limit }) => distance > limit + 1e-9 * solved.problem.unit)
    .map(({ groups }) => groups);
  return { ...file, drawn: { ...outcome(), splitCustomers: lotteries?.size ?? 0, overLimit } };
}

/** One line for each segment: its labels, its size, and its price or else its lottery, with and without the rule. */
export async function rateTableFile(scenario: Scenario, job: Job): Promise<Uint8Array<ArrayBuffer>[]> {
  const { solved, listed } = await charged(scenario, job, false);
  const { roster, market, bounds, unconstrained } = solved.pricing;
  if (scenario.charge === "today")
    throw refusal(
      "not-available",
      "Today's prices are charged, and they follow no rate table.",
      "Export the price file, or charge the solved prices.",
    );
  if (!roster.segments)
    throw refusal(
      "not-available",
      "There is no rate table: each customer has a price of their own.",
      "Choose the columns that the price may depend on.",
    );
  const { table, crossing } = roster.segments;
  const { dialect } = roster.selection.table;
  // A multiple is not money, so it is each customer's price that is rounded.
  const [unit, roundTo] = scenario.basePrice === undefined ? ["price", scenario.roundTo] : ["multiple"];
  const [moneyOf, moneyText] = [moneyByRow(bounds, roundTo), moneyIn(dialect, roundTo)];
  const added = ["fair", "unconstrained"].flatMap((name) => [`${name}_${unit}`, `${name}_${unit}_lottery`]);
  const writer = new CsvWriter(dialect);
  writer.line([...table.columns.map(({ name }) => asText(name)), "customers", ...added]);
  table.segments.forEach(({ labels, customers }, s) => {
    const [row, place] = [roster.customers.rows[crossing.of.indexOf(s)], market.pooled!.segment.indexOf(s)];
    const [fair, free] = [solved.optimum.policy, unconstrained.policy].map((policy) => {
      const offers = offersTo(policy, place, market.prices.length);
      const lottery = offers.map(({ index, chance }) => ({ price: moneyOf(row, market.prices[index]), chance }));
      return lottery.length === 1 ? [moneyText(lottery[0].price), ""] : ["", lotteriesIn(dialect, moneyText)(lottery)];
    });
    writer.line([
      ...labels.map((label) => asText(label, () => Number.isFinite(Number(label)))),
      numberIn(dialect, customers),
      ...(scenario.charge ? [moneyText(moneyOf(row, listed[row])), ""] : fair),
      ...free,
    ]);
  });
  return writer.finish();
}
