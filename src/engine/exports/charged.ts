import { type Measure, traitsOf } from "../../model/distance.ts";
import { drawPrices } from "../../model/draw.ts";
import { chargeAt } from "../../model/market.ts";
import { chancesOf, type Offer, offersTo } from "../../model/policy.ts";
import { moneyByRow, type Rounding } from "../../model/rounding.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { ALL_SETTINGS, stage } from "../../scenario/stage.ts";
import { once } from "../../support/once.ts";
import { seeded } from "../../support/random.ts";
import { refusal } from "../../support/refusal.ts";
import type { Job } from "../job.ts";
import { onePrice } from "../pricing/anyPrice.ts";
import { forCustomers, type Pricing } from "../pricing/pricing.ts";
import { ledgersAt, todaysListed, todaysPrices } from "../pricing/today.ts";
import { assess, type Assessment, measureLedgers } from "../result.ts";
import type { Solved } from "../session.ts";

/** The prices that every export holds: one for each customer, after the draw and the rounding. Arrays go by the table's rows. */
export interface Charged {
  /** The listed price, or multiple, and the lottery of each row that drew it. */
  listed: Float64Array;
  lotteries?: Map<number, Offer[]>;
  solved: Solved;
  /** The money that a row is charged; NaN where no multiple of the step lies within its bounds. */
  money(row: number): number;
  outcome(): Assessment;
  /** The same draw with another rounding step, or with none. */
  outcomeAt(roundTo: number | undefined): Assessment;
}

/** Apart from the streams that generate synthetic groups. */
const DRAW_STREAM = 100;

function drawn({ pricing, optimum }: Solved, seed: number): Pick<Charged, "listed" | "lotteries"> {
  const { market } = pricing.markets;
  const { prices, rows, weight } = market;
  const { table } = pricing.roster.selection;
  const optimal = forCustomers(pricing, optimum.policy);
  // A rate table's prices must not look at the group, so there the draw balances the customers as one.
  const atoms = pricing.pool ? { of: new Uint8Array(rows.length), groups: [0] } : market.atoms;
  const { choice } = drawPrices({ ...market, atoms }, optimal, seeded(seed, DRAW_STREAM));
  const [listed, lotteries] = [new Float64Array(table.rowCount), new Map<number, Offer[]>()];
  const placeOf = new Map<number, number>();
  rows.forEach((row, i) => {
    listed[row] = prices[choice[i]];
    if (optimal.choice[i] >= prices.length) lotteries.set(row, offersTo(optimal, i, prices.length));
    if (!table.split) return;
    // A row that sums up offers is solved as two, its sales and the rest, and has the price of the larger part.
    const origin = table.split.origin(row);
    const first = placeOf.get(origin);
    if (first === undefined) return void placeOf.set(origin, i);
    listed[row] = listed[origin] = listed[weight[i] > weight[first] ? row : origin];
    const [own, other] = [first, i].map((part) => chancesOf(optimal, part, prices.length));
    const share = weight[first] / (weight[first] + weight[i]);
    const offers = prices.map((_, index) => ({ index, chance: share * own[index] + (1 - share) * other[index] }));
    const lottery = offers.filter(({ chance }) => chance > 0);
    lotteries.delete(row);
    if (lottery.length > 1) lotteries.set(origin, lottery);
  });
  return { listed, lotteries };
}

async function listedFor(solved: Solved, scenario: Scenario): Promise<Pick<Charged, "listed" | "lotteries">> {
  const { roster, markets } = solved.pricing;
  const length = roster.selection.table.rowCount;
  if (scenario.charge === undefined) return drawn(solved, scenario.seed);
  const fixes = [{ label: "Use the prices that were solved", changes: { charge: undefined } }];
  if (scenario.charge === "today") {
    const { unknown } = markets.today();
    if (unknown) throw refusal("not-available", unknown, "Give today's price, or charge other prices.", { fixes });
    const priceOf = todaysListed(roster, markets.market);
    return { listed: new Float64Array(length).map((_, row) => priceOf(row)) };
  }
  const price = await onePrice(solved.pricing, scenario);
  if (price !== undefined) return { listed: new Float64Array(length).fill(price) };
  throw refusal(
    "no-allowed-price",
    "No one price lies within everyone's bounds and meets any sales floor.",
    "Widen the bounds, lower the floor, or charge other prices.",
    { fixes },
  );
}

const chargedStage = stage({ reads: ALL_SETTINGS }, async (pricing: Pricing, scenario, solved: Solved) => {
  const { roster, markets, pool, bounds } = pricing;
  const { market } = markets;
  const { problem, optimum } = solved;
  const { listed, lotteries } = await listedFor(solved, scenario);
  const excluded = scenario.charge ? undefined : problem.excluded;
  function moneyAt(roundTo: number | undefined): Charged["money"] {
    if (scenario.charge === "today") return (row) => todaysPrices(roster)![row];
    const money = moneyByRow({ base: market.base, ...bounds }, roundTo);
    return (row) => money(row, listed[row]);
  }
  function outcomeAt(roundTo: number | undefined): Assessment {
    const [rounded, exact] = [moneyAt(roundTo), moneyAt(undefined)];
    // Someone who can have no rounded price counts as they were.
    const chargeOf = (row: number): number => rounded(row) || exact(row);
    // Predicted demand exists only at the listed prices.
    const moved = (row: number): boolean =>
      roundTo !== undefined && !roster.source.prices && chargeOf(row) !== exact(row);
    const priceOf = (row: number): number => (moved(row) ? chargeOf(row) / (market.base?.[row] ?? 1) : listed[row]);
    const ledgers = ledgersAt(market, priceOf, chargeOf, (i) => !excluded?.[pool ? pool.placeOf[i] : i]);
    return assess(problem, measureLedgers(pricing, ledgers), optimum.constrained && !scenario.charge);
  }
  const outcome = once(() => outcomeAt(scenario.roundTo));
  return { solved, listed, lotteries, money: moneyAt(scenario.roundTo), outcome, outcomeAt } satisfies Charged;
});

/** Where δ is out of reach, `nearest` takes the smallest that can be met rather than refusing. */
export async function charged(scenario: Scenario, { session, checkpoint }: Job, nearest = true): Promise<Charged> {
  const solved = await session.solved(scenario, checkpoint, { nearest });
  return chargedStage(solved.pricing, scenario, solved);
}

/** What rounding does to the prices that the customers drew. */
export interface SolvedRounding extends Required<Rounding> {
  sales: { before: number; after: number };
  /** The widest gap by the rule's measure. In a mix of prices, each counts at the nearest listed one. */
  gap: { measure: Measure; before: number; after: number };
  /** Customers whose bounds hold no multiple of the step. They get no price, and count here as they were. */
  unpriced: number;
}

/** Null where nothing is rounded. */
export async function rounding(scenario: Scenario, job: Job): Promise<SolvedRounding | null> {
  const { roundTo: step } = scenario;
  if (step === undefined || scenario.charge === "today") return null;
  const { solved, listed, money, outcome, outcomeAt } = await charged(scenario, job);
  const { market } = solved.pricing.markets;
  let [total, moved, largest, unpriced] = [0, 0, 0, 0];
  market.rows.forEach((row, i) => {
    const move = Math.abs(money(row) - chargeAt(market, row, listed[row]));
    total += market.weight[i];
    if (Number.isNaN(move)) unpriced += market.weight[i];
    else if (move > 0) [moved, largest] = [moved + market.weight[i], Math.max(largest, move)];
  });
  const [before, after] = [moved > 0 ? outcomeAt(undefined) : outcome(), outcome()];
  const { measure } = traitsOf(scenario.rule);
  return {
    ...{ step, moved: moved / total, largest, unpriced },
    profit: { before: before.profit, after: after.profit },
    sales: { before: before.sales, after: after.sales },
    gap: { measure, before: before.distances[measure], after: after.distances[measure] },
  };
}
