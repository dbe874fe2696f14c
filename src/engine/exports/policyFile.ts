import { drawPrices } from "../../model/draw.ts";
import { ledgersOf } from "../../model/outcome.ts";
import { chancesOf, type Offer, offersTo } from "../../model/policy.ts";
import { moneyByRow, noMultiple } from "../../model/rounding.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { seeded } from "../../support/random.ts";
import type { Job } from "../job.ts";
import { forCustomers } from "../pricing/pricing.ts";
import { assess, type Assessment, measureLedgers } from "../result.ts";
import { priceFile, type PriceFile, type RowPrices } from "./priceFile.ts";

/** The outcome of the prices in the file, where each split customer has drawn one price. It is before any rounding. */
export interface Drawn extends Assessment {
  splitCustomers: number;
  /** The pairs that whole rows leave further apart than their limit. */
  overLimit: [string, string][];
}

export interface PolicyFile extends PriceFile {
  drawn: Drawn;
}

/** Apart from the streams that generate synthetic groups. */
const DRAW_STREAM = 100;

export async function policyFile(scenario: Scenario, { session, checkpoint }: Job): Promise<PolicyFile> {
  const { pricing, problem, optimum } = await session.solved(scenario, checkpoint);
  const {
    roster,
    markets: { market },
    pool,
    unconstrained,
  } = pricing;
  const { prices, rows, weight } = market;
  const optimal = forCustomers(pricing, optimum.policy);
  // A rate table's prices must not look at the group, so there the draw balances the customers as one.
  const balanced = pool ? { of: new Uint8Array(rows.length), groups: [0] } : market.atoms;
  const policy = drawPrices({ ...market, atoms: balanced }, optimal, seeded(scenario.seed, DRAW_STREAM));
  // A row that sums up offers is solved as two, its sales and the rest, and has one price in the file.
  const { table } = roster.selection;
  const copies = new Map<number, number>();
  if (table.split)
    rows.forEach((row, i) => row >= table.split!.file.rowCount && copies.set(table.split!.origin(row), i));
  const lotteryOf = (i: number, copy: number): Offer[] => {
    if (i === copy) return offersTo(optimal, i, prices.length);
    const [own, other] = [i, copy].map((part) => chancesOf(optimal, part, prices.length));
    const share = weight[i] / (weight[i] + weight[copy]);
    const offers = prices.map((_, index) => ({ index, chance: share * own[index] + (1 - share) * other[index] }));
    return offers.filter(({ chance }) => chance > 0);
  };
  const charged = moneyByRow({ base: market.base, ...pricing.bounds }, scenario.roundTo);
  let [i, splitCustomers] = [0, 0];
  const pricesOf = (row: number): RowPrices => {
    if (rows[i] !== row) return roster.selection.reason(row);
    const money = (j: number): number => charged(row, prices[j]);
    const copy = copies.get(row) ?? i;
    const split = optimal.choice[i] >= prices.length || optimal.choice[i] !== optimal.choice[copy];
    const lottery = split
      ? lotteryOf(i, copy).map(({ index, chance }) => ({ price: money(index), chance }))
      : undefined;
    policy.choice[i] = policy.choice[copy] = policy.choice[weight[copy] > weight[i] ? copy : i];
    const found = {
      price: money(policy.choice[i]),
      lottery,
      unconstrained: money(unconstrained.best[pool ? pool.placeOf[i] : i]),
    };
    splitCustomers += Number(split);
    i++;
    return Number.isNaN(found.price) ? noMultiple(scenario.roundTo) : found;
  };
  const file = await priceFile(table.split?.file ?? table, pricesOf, checkpoint, scenario.roundTo);
  const outcome = assess(
    problem,
    measureLedgers(pricing, ledgersOf(market, policy, problem.excluded)),
    optimum.constrained,
  );
  const overLimit = outcome.pairs
    .filter(({ distance, limit }) => distance > limit + 1e-9 * problem.unit)
    .map(({ groups }) => groups);
  return { ...file, drawn: { ...outcome, splitCustomers, overLimit } };
}
