import { least, range, sum } from "d3-array";
import { isOutcomeRule, traitsOf } from "../../model/distance.ts";
import { forbiddenOffers, offersDecoy } from "../../model/guardrails.ts";
import { change } from "../../model/outcome.ts";
import { type Policy, totalByAtom } from "../../model/policy.ts";
import { quantityOf } from "../../model/quantity.ts";
import type { Fix } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { stage } from "../../scenario/stage.ts";
import { OutOfReach } from "../../solver/optimum.ts";
import { brief, percent, quoted } from "../../support/format.ts";
import { unlessRefused } from "../../support/refusal.ts";
import { amountsOf } from "../amounts.ts";
import type { Job } from "../job.ts";
import { type Pricing, PRICING_SETTINGS, pricingOf } from "../pricing/pricing.ts";
import type { Solved } from "../session.ts";
import { failed, passed, unknown } from "./check.ts";
import type { Checker } from "./checker.ts";

/** The check fails if forbidding decoys more than doubles the rule's cost, and adds this share of profit to it. */
const LEAST_ADDED = 0.001;
/** It also fails if a rule on prices leaves a group with less than this share of the sales that it has with no rule. */
const LEAST_KEPT = 2 / 3 - 1e-9;

const CODE = "decoy-prices";
const DECOY = "a price at which they would hardly buy";

const decoyFree = stage({ reads: PRICING_SETTINGS }, ({ markets }: Pricing, settings) =>
  pricingOf(markets, { ...settings, noDecoys: true }),
);

/** The same scenario with decoys forbidden, at its δ or else at the smallest that can be met. */
async function withoutDecoys(pricing: Pricing, scenario: Scenario, { session, checkpoint }: Job): Promise<Solved> {
  const safe = await decoyFree(pricing, scenario);
  return session.solve(safe, scenario, checkpoint).catch((error: unknown) => {
    if (!(error instanceof OutOfReach)) throw error;
    return session.solve(safe, { ...scenario, delta: error.smallestDelta }, checkpoint);
  });
}

const costOf = ({ pricing, optimum }: Solved): number =>
  Math.max(0, -change(optimum.profit, pricing.unconstrained.profit)) || 0;

/** The group whose take-up a rule on prices cuts most, if it cuts it by a lot. One price per group sells less by nature. */
function putOff({ pricing, problem, optimum }: Solved): { group: number; from: number; to: number } | undefined {
  if (isOutcomeRule(problem.rule) || traitsOf(problem.rule).onePricePerGroup) return undefined;
  const { market, unconstrained, roster } = pricing;
  const takeUps = (policy: Policy): number[] => {
    const sales = totalByAtom(market, policy, quantityOf(market, "sales").values);
    return roster.groups.map(
      ({ customers }, u) => sum(sales, (own, a) => (market.atoms.groups[a] === u ? own : 0)) / customers,
    );
  };
  const [from, to] = [unconstrained.policy, optimum.policy].map(takeUps);
  const group = least(range(from.length), (u) => to[u] / from[u]);
  return group !== undefined && to[group] < LEAST_KEPT * from[group]
    ? { group, from: from[group], to: to[group] }
    : undefined;
}

/** A rule on take-up with no decoys has nothing to fail this check by. It is offered where it can be solved. */
async function ruleOnTakeUp(pricing: Pricing, scenario: Scenario, job: Job): Promise<Fix | undefined> {
  const changes = {
    rule: "sales",
    absolute: false,
    noDecoys: true,
    delta: scenario.absolute ? 0.5 : scenario.delta,
  } as const;
  const found = await unlessRefused(withoutDecoys(pricing, { ...scenario, ...changes }, job));
  return found && { label: "Limit the gap in take-up", changes: { ...changes, delta: found.problem.delta } };
}

/** Fails where the rule is met on paper, by prices that some customers will not pay. */
export const decoys: Checker = async (solved, given, job) => {
  const { pricing, problem, optimum } = solved;
  const scenario = { ...given, delta: problem.delta };
  if (scenario.charge) return undefined;
  if (!optimum.constrained) return passed(CODE, "The limits change no price.");
  const { market, unconstrained, roster } = pricing;
  const { earnings, takeUp, takeUpName } = amountsOf(scenario);
  // With no floor and no segments, each customer's price with no rule is their own best, by which decoys are judged.
  const isPlain = unconstrained.floor === 0 && !market.pooled && !traitsOf(problem.rule).onePricePerGroup;
  const hasNone = scenario.noDecoys || (isPlain && !offersDecoy(market, unconstrained, optimum.policy));
  const allowed = hasNone ? undefined : await unlessRefused(decoyFree(pricing, scenario));
  const offered = allowed ? forbiddenOffers(allowed.market, optimum.policy) / sum(roster.atoms.customers) : 0;
  const safe = offered > 0 ? await unlessRefused(withoutDecoys(pricing, scenario, job)) : undefined;
  if (offered > 0 && !safe)
    return unknown(CODE, "Does the rule rest on decoys?", "With decoys forbidden, these settings cannot be solved.");
  if (safe) {
    const [cost, costWithout, { delta }] = [costOf(solved), costOf(safe), safe.problem];
    const without =
      delta > problem.delta
        ? `the smallest δ found is ${brief(delta, 6)}`
        : `it costs ${percent(costWithout)} of ${earnings}, ${cost > 0 ? `not ${percent(cost)}` : "where now it seems free"}`;
    const forbid = { label: "Forbid decoys", changes: { noDecoys: true, ...(delta > problem.delta && { delta }) } };
    if (delta > problem.delta || (costWithout > 2 * cost && costWithout - cost >= LEAST_ADDED)) {
      const fix = putOff(safe) ? await ruleOnTakeUp(pricing, scenario, job) : forbid;
      const finding = `The rule is met by quoting ${percent(offered)} of customers ${DECOY}. Without such prices ${without}.`;
      const remedy = "Forbid decoys to see what the rule costs among those who buy.";
      return failed(CODE, { finding, remedy }, { offered, without }, fix);
    }
  }
  const fall = putOff(solved);
  if (!fall)
    return passed(
      CODE,
      safe
        ? `Forbidding prices at which a customer would hardly buy would take the rule's cost to ${percent(costOf(safe))} of ${earnings}.`
        : `No customer is quoted ${DECOY}.`,
    );
  const { label } = roster.groups[fall.group];
  const finding = `To even out the prices offered, the rule takes ${takeUpName.toLowerCase()} for ${quoted(label)} from ${takeUp(fall.from)} to ${takeUp(fall.to)}.`;
  const remedy = "Loosen δ, or limit the gap in take-up instead.";
  return failed(CODE, { finding, remedy }, { label, ...fall }, await ruleOnTakeUp(pricing, scenario, job));
};
