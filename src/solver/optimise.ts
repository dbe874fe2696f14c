import { sum } from "d3-array";
import { RULE_TRAITS } from "../model/distance.ts";
import { forbiddenOffers, isInOrder } from "../model/guardrails.ts";
import { offeredByAtom, totalByAtom } from "../model/policy.ts";
import { quantityOf } from "../model/quantity.ts";
import { type Checkpoint, unwatched } from "../support/progress.ts";
import type { Highs } from "./highs.ts";
import { lotteryPrices } from "./lotteryPrices.ts";
import { nearestMiss, onePriceEach } from "./integer/onePriceEach.ts";
import { LIMIT_TOLERANCE, type Optimum } from "./optimum.ts";
import { type Problem, standingsOf, violations } from "./problem.ts";
import { unconstrainedAdjustments } from "./refine/refine.ts";
import { groupProfits, solveSinglePrices } from "./integer/singlePrice.ts";

/**
 * The most profitable policy that meets the limits. It throws `OutOfReach` if there is none. A long search
 * gives `onFirst` the first policy that meets them.
 */
export async function optimise(
  highs: Highs,
  problem: Problem,
  checkpoint: Checkpoint = unwatched,
  onFirst?: (first: Optimum) => void,
): Promise<Optimum> {
  const { market, unconstrained, rule, basis, noLottery } = problem;
  const { onePricePerGroup } = RULE_TRAITS[rule];
  const met = violations(problem, basis).length === 0 && isInOrder(market, unconstrained.policy);
  if (!onePricePerGroup && met && !(noLottery && unconstrained.policy.lotteries.length > 0)) {
    const { policy, profit } = unconstrained;
    return {
      policy,
      profit,
      gap: 0,
      constrained: false,
      adjustments: unconstrainedAdjustments(problem),
      rounds: [],
      tied: false,
    };
  }
  const optimum = await (onePricePerGroup ? singlePrices : noLottery ? onePriceEach : lotteryPrices)(
    highs,
    problem,
    checkpoint,
    onFirst,
  );
  const { policy } = optimum;
  const standings = standingsOf(problem, policy, offeredByAtom(market, policy, problem.excluded));
  const { floor } = unconstrained;
  const short =
    floor > 0 && sum(totalByAtom(market, policy, quantityOf(market, "sales").values)) < floor * (1 - LIMIT_TOLERANCE);
  if (short || violations(problem, standings, LIMIT_TOLERANCE).length > 0)
    throw new Error("The solver's policy breaks a limit when its distances and sales are recomputed.");
  // One price per group has its decoys judged by group, not by customer.
  if (!onePricePerGroup && (forbiddenOffers(market, policy) > 0 || !isInOrder(market, policy)))
    throw new Error("The solver's policy breaks a guardrail.");
  return optimum;
}

async function singlePrices(highs: Highs, problem: Problem, checkpoint: Checkpoint): Promise<Optimum> {
  const { market, basis, limits } = problem;
  const constrained = violations(problem, basis).length > 0;
  const chosen = constrained
    ? await solveSinglePrices(highs, market, limits, checkpoint)
    : basis.map(({ shares }) => shares.indexOf(1));
  if (!chosen) throw (await nearestMiss(highs, problem, checkpoint)).refusal;
  return {
    policy: { choice: market.group.map((u) => chosen[u]), lotteries: [] },
    profit: sum(groupProfits(market), (totals, u) => totals[chosen[u]]),
    gap: 0,
    constrained,
    rounds: [],
    tied: false,
  };
}
