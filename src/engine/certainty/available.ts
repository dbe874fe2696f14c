import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Difference } from "../../stats/interval.ts";
import { type Refusal, refusal } from "../../support/refusal.ts";

/** Why the scenario has no intervals, if it has none. */
export function intervalsRefusal({ demand, source }: Scenario): Refusal | undefined {
  if (source.kind !== "synthetic" && kindOf(demand).evidence) return undefined;
  return refusal(
    "not-available",
    "This demand is given rather than measured, so the data cannot say how far off it may be.",
    "Ranges need past offers with their outcomes, or answers to a survey.",
  );
}

/** Why the scenario cannot be replayed, as far as its settings tell. */
export function replayRefusal({ demand, randomPrices }: Scenario): Refusal | undefined {
  if (kindOf(demand).evidence !== "offers")
    return refusal(
      "not-available",
      "A replay needs past offers with their outcomes.",
      "Fit demand from a price experiment.",
    );
  if (randomPrices) return undefined;
  return refusal("not-available", "A replay is valid only if past prices were set at random.", "If they were, say so.");
}

/** A claim is ruled out above the replay's 99% range. The replay is far noisier than the fit, so it must be surer to overrule it. */
const ERRORS_TO_RULE_OUT = 2.576;

/** Whether a replay shows a loss, or shows no gain and rules out the one that is claimed. */
export function rulesOutClaim({ gain, claimed }: { gain: Difference; claimed: number }): boolean {
  const { estimate, standardError, low, high } = gain;
  return high < 0 || (low <= 0 && claimed > Math.max(0, estimate + ERRORS_TO_RULE_OUT * standardError));
}
