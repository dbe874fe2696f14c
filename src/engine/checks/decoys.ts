import { sum } from "d3-array";
import { RULE_TRAITS } from "../../model/distance.ts";
import { forbiddenOffers, offersDecoy } from "../../model/guardrails.ts";
import { change } from "../../model/outcome.ts";
import { defineWarning } from "../../prepare/warning.ts";
import { stage } from "../../scenario/stage.ts";
import { OutOfReach } from "../../solver/outOfReach.ts";
import { brief, percent } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { unitsOf } from "../amounts.ts";
import { type Pricing, PRICING_SETTINGS, pricingOf } from "../pricing/pricing.ts";
import type { Solved } from "../session.ts";
import { failed, passed, unknown } from "./check.ts";
import type { Checker } from "./checker.ts";

/** The check fails if forbidding decoys more than doubles the rule's cost, and adds this share of profit to it. */
const LEAST_ADDED = 0.001;

const DECOY = "a price at which they would hardly buy";

interface Found {
  earnings: string;
  /** The share of customers who are offered a decoy. */
  offered: number;
  /** The rule's cost with decoys and without, as shares of the profit with no rule. */
  cost: number;
  costWithout?: number;
  /** Where δ cannot be met without them: the smallest that can. */
  smallestDelta?: number;
}

const metWithDecoys = defineWarning(
  "decoy-prices",
  ({ earnings, offered, cost, costWithout, smallestDelta }: Found) => ({
    finding:
      `The rule is met by quoting ${percent(offered)} of customers ${DECOY}. Without such prices ` +
      (costWithout === undefined
        ? `the smallest δ found is ${brief(smallestDelta!, 6)}.`
        : `it costs ${percent(costWithout)} of ${earnings}, ${cost > 0 ? `not ${percent(cost)}` : "where now it seems free"}.`),
    remedy: "Forbid decoys to see what the rule costs among those who buy.",
    fixes: [{ label: "Forbid decoys", changes: { noDecoys: true } }],
  }),
);

const decoyFree = stage({ reads: PRICING_SETTINGS }, ({ markets }: Pricing, settings) =>
  pricingOf(markets, { ...settings, noDecoys: true }),
);

function costOf({ pricing: { unconstrained }, optimum }: Solved): number {
  return Math.max(0, -change(optimum.profit, unconstrained.profit)) || 0;
}

export const decoys: Checker = async (solved, scenario, { session, checkpoint }) => {
  const { pricing, problem, optimum } = solved;
  if (scenario.noDecoys) return passed("decoy-prices", "Decoy prices are forbidden.");
  if (!optimum.constrained) return passed("decoy-prices", "The limits change no price.");
  const { market, unconstrained } = pricing;
  // With no floor and no segments, each customer's price with no rule is their own best, by which decoys are judged.
  const isPlain = unconstrained.floor === 0 && !market.pooled && !RULE_TRAITS[problem.rule].onePricePerGroup;
  if (isPlain && !offersDecoy(market, unconstrained, optimum.policy))
    return passed("decoy-prices", `No customer is quoted ${DECOY}.`);
  const { earnings } = unitsOf(scenario);
  let found: Found | undefined;
  try {
    const safe = await decoyFree(pricing, scenario);
    const offered = forbiddenOffers(safe.market, optimum.policy) / sum(pricing.roster.atoms.customers);
    // With one price per group, a decoy is a price at which the whole group would hardly buy.
    if (offered === 0 && !RULE_TRAITS[problem.rule].onePricePerGroup)
      return passed("decoy-prices", `No customer is quoted ${DECOY}.`);
    found = { earnings, offered, cost: costOf(solved) };
    const costWithout = costOf(await session.solve(safe, { ...scenario, delta: problem.delta }, checkpoint));
    if (costWithout > 2 * found.cost && costWithout - found.cost >= LEAST_ADDED)
      return failed("decoy-prices", metWithDecoys({ ...found, costWithout }));
    const [now, without] = [percent(found.cost), percent(costWithout)];
    const effect =
      now === without ? `leave the rule's cost at ${now}` : `take the rule's cost from ${now} to ${without}`;
    return passed(
      "decoy-prices",
      `Forbidding prices at which a customer would hardly buy would ${effect} of ${earnings}.`,
    );
  } catch (error) {
    if (error instanceof OutOfReach && found)
      return failed("decoy-prices", metWithDecoys({ ...found, smallestDelta: error.smallestDelta }));
    if (error instanceof Refusal) return unknown("decoy-prices", `With decoys forbidden: ${error.finding}`);
    throw error;
  }
};
