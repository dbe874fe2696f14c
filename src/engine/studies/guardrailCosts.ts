import { change } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Job } from "../job.ts";
import { type Guardrail, type Guardrails, guardrailsIn, hasWholePrices } from "../pricing/guardrails.ts";
import { type Pricing, pricingOf } from "../pricing/pricing.ts";
import type { Result } from "../result.ts";
import type { Solved } from "../session.ts";
import { guardrailLabel } from "../wording/guardrails.ts";
import { unlessRefused } from "./certainty/resamples.ts";

/** What the result would gain if one guardrail were lifted, with every other setting and δ as they are. */
export interface GuardrailCost {
  setting: Guardrail;
  label: string;
  /** The change of settings that lifts it. */
  lifted: Guardrails;
  /**
   * In money, and as a share of the profit without it. It can be negative, because a relative limit follows the
   * no-rule policy. Absent where δ cannot be met without it.
   */
  cost?: number;
  share?: number;
}

export async function guardrailCosts(
  pricing: Pricing,
  scenario: Scenario,
  { profit, delta }: Result,
  { session, checkpoint }: Job,
): Promise<GuardrailCost[]> {
  const costs: GuardrailCost[] = [];
  for (const guardrail of guardrailsIn(scenario)) {
    await checkpoint({ stage: "solving" });
    const { setting, lifted } = guardrail;
    const without = { ...scenario, ...lifted, delta };
    const solve = async (): Promise<Solved> => session.solve(pricingOf(pricing.markets, without), without, checkpoint);
    const free = (await unlessRefused(solve()))?.optimum;
    // An integer search that stopped short of its bound must not make a guardrail look like a gain.
    const lost =
      free &&
      (free.profit >= profit || profit - free.profit > free.gap * Math.abs(free.profit)
        ? -change(profit, free.profit)
        : 0);
    costs.push({
      setting,
      // Lifting the last order also allows lotteries, which can be all of its cost.
      label:
        guardrailLabel(guardrail) + (hasWholePrices(scenario) && !hasWholePrices(without) ? ", with no lotteries" : ""),
      lifted,
      ...(free && { cost: lost === 0 ? 0 : free.profit - profit, share: lost || 0 }),
    });
  }
  return costs;
}
