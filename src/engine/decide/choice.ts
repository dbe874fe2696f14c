import { max } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { isAbove, isBelow } from "../../model/guardrails.ts";
import { change } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { unlessRefused } from "../../support/refusal.ts";
import { rulesOutClaim } from "../certainty/available.ts";
import { type GainRanges, gainRanges } from "../certainty/gainRanges.ts";
import type { Range } from "../certainty/ranges.ts";
import type { Job } from "../job.ts";
import { onePrice, withAnyPrice } from "../pricing/anyPrice.ts";
import { todaysPrices } from "../pricing/today.ts";
import { assess, type Measured, type Result } from "../result.ts";
import type { Solved } from "../session.ts";
import type { Setup } from "../setup.ts";
import { snapshot } from "../snapshot.ts";

/** The solved prices beside the two simpler things that a seller could do. */
export interface Choice {
  setup: Setup;
  result: Result;
  /** Absent where demand is given rather than measured. */
  gains?: GainRanges;
  /** Today's prices, unless they are unknown or were a trial's. */
  today?: Measured;
  /** Which of the simpler options meet the rule, the floor and the bounds, without widening today's gap. */
  allowed: { today: boolean; onePrice: boolean };
  /** Whether the solved prices are shown to earn more than each. */
  beats: { today: boolean; onePrice: boolean };
  /** Whether only a replay speaks against the gain over one price for all. */
  refuted: boolean;
  /** The better of the simpler options that are allowed. Today's prices stay unless one price is shown to earn more. */
  fallback: Scenario["charge"];
  /** The fallback, unless the solved prices are shown to earn more. */
  simpler: Scenario["charge"];
}

/** A limit at today's gap is written with six digits, and today's prices must still meet it. */
const SLACK = 2e-5;

/** Whether some prices leave the groups further apart than today's do, by the rule's own measure. */
export function widens({ rule }: Scenario, prices: Measured, today?: Measured): boolean {
  const { measure, unit } = traitsOf(rule);
  const noise = 1e-9 * (unit === "price" || unit === "surplus" ? max(prices.groups, (own) => own.meanPrice)! : 1);
  return today !== undefined && prices.distances[measure] > today.distances[measure] * (1 + 1e-7) + noise;
}

const meetsRule = ({ problem }: Solved, prices: Measured): boolean =>
  assess(problem, prices, false).pairs.every(({ distance, limit }) => distance <= limit * (1 + SLACK));

function todayIsAllowed(solved: Solved, today: Measured): boolean {
  const { roster, bounds, unconstrained } = solved.pricing;
  const charges = todaysPrices(roster)!;
  const isOutside = (row: number): boolean =>
    Boolean(
      (bounds.min && isBelow(charges[row], bounds.min[row])) || (bounds.max && isAbove(charges[row], bounds.max[row])),
    );
  return (
    meetsRule(solved, today) &&
    today.sales >= unconstrained.floor * (1 - 1e-9) &&
    !roster.customers.rows.some(isOutside) &&
    (!traitsOf(solved.problem.rule).onePricePerGroup || today.groups.every(({ shares }) => shares.includes(1)))
  );
}

/** Whether a replay, if one was asked for, shows no gain and rules out the one that is claimed. One that is merely unsure does not. */
async function replayRefutes(scenario: Scenario, job: Job): Promise<boolean> {
  if (!scenario.randomPrices) return false;
  const { replay } = await import("../certainty/replay.ts");
  const found = await unlessRefused(replay(scenario, { ...job, partial: () => undefined }));
  return found !== undefined && rulesOutClaim(found);
}

/** What the scenario charges plays no part in this. */
export async function choiceOf(given: Scenario, job: Job): Promise<Choice> {
  const scenario = { ...given, charge: undefined };
  const solved = await job.session.solved(scenario, job.checkpoint, { nearest: true });
  const own = await snapshot(scenario, { ...job, partial: () => undefined });
  const [setup, { result }] = [await withAnyPrice(solved.pricing, own.setup), own];
  const [one, today] = [setup.baselines.anyPrice, setup.baselines.tried ? undefined : setup.baselines.today];
  const gains = await gainRanges(scenario, job);
  const isShown = (after?: Measured, before?: Measured, range?: Range): boolean =>
    after !== undefined &&
    before !== undefined &&
    change(after.profit, before.profit) !== 0 &&
    after.profit > before.profit &&
    (!gains || (range?.low ?? 0) > 0);
  const allowed = {
    today: today !== undefined && todayIsAllowed(solved, today),
    onePrice:
      one !== undefined &&
      meetsRule(solved, one) &&
      !widens(scenario, one, today) &&
      (await onePrice(solved.pricing, scenario)) !== undefined,
  };
  const refuted = isShown(result, one, gains?.overOnePrice) && (await replayRefutes(scenario, job));
  const beats = {
    today: isShown(result, today, gains?.overToday),
    onePrice: isShown(result, one, gains?.overOnePrice) && !refuted,
  };
  const leavesToday = allowed.onePrice && (!allowed.today || isShown(one, today, gains?.onePriceOverToday));
  const fallback = leavesToday ? "one-price" : allowed.today ? "today" : undefined;
  const isBeaten = fallback === "today" ? beats.today : beats.onePrice;
  // Prices that beat today's may still be no better than one price that is about as good as today's.
  const levelWithOne = allowed.onePrice && !beats.onePrice && !(today && one!.profit < today.profit);
  const simpler = !isBeaten ? fallback : levelWithOne ? "one-price" : undefined;
  return { setup, result, gains, today, allowed, beats, refuted, fallback, simpler };
}
