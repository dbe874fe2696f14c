import { kindOf } from "../../scenario/demandKinds.ts";
import type { Scenario } from "../../scenario/schema.ts";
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
