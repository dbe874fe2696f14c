import { sum } from "d3-array";
import { traitsOf } from "../model/distance.ts";
import { forbiddenOffers, isInOrder } from "../model/guardrails.ts";
import { offeredByAtom, totalByAtom } from "../model/policy.ts";
import { quantityOf } from "../model/quantity.ts";
import { type Checkpoint, unwatched } from "../support/progress.ts";
import type { Highs } from "./highs.ts";
import { lotteryPrices } from "./lotteryPrices.ts";
import { onePriceEach } from "./integer/onePriceEach.ts";
import { LIMIT_TOLERANCE, type Optimum } from "./optimum.ts";
import { type Problem, standingsOf, violations } from "./problem.ts";
import { unconstrainedAdjustments } from "./refine/refine.ts";
import { singlePrices } from "./integer/singlePrice.ts";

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
  const { onePricePerGroup } = traitsOf(rule);
  const met = violations(problem, basis).length === 0 && isInOrder(market, unconstrained.policy);
  if (!onePricePerGroup && met && !(noLottery && unconstrained.policy.lotteries.length > 0)) {
    const { policy, profit } = unconstrained;
    const adjustments = unconstrainedAdjustments(problem);
    return { policy, profit, gap: 0, constrained: false, adjustments, rounds: [], tied: false };
  }
  const solve = onePricePerGroup ? singlePrices : noLottery ? onePriceEach : lotteryPrices;
  const optimum = await solve(highs, problem, checkpoint, onFirst);
  const { policy } = optimum;
  const standings = standingsOf(problem, policy, offeredByAtom(market, policy, problem.excluded));
  const { floor } = unconstrained;
  const short =
    floor > 0 && sum(totalByAtom(market, policy, quantityOf(market, "sales").values)) < floor * (1 - LIMIT_TOLERANCE);
  if (short || violations(problem, standings, LIMIT_TOLERANCE).length > 0)
    throw new Error("The solver's policy breaks a limit when its distances and sales are recomputed.");
  // One price per group has its decoys judged by group, not by customer.
  if (!onePricePerGroup && ((market.guardrails && forbiddenOffers(market, policy) > 0) || !isInOrder(market, policy)))
    throw new Error("The solver's policy breaks a guardrail.");
  return optimum;
}
