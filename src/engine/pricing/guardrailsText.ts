import { list, percent } from "../../support/format.ts";
import { capitalised, type Units } from "../amounts.ts";
import { type Guardrail, type GuardrailInUse, type Guardrails, guardrailsIn } from "./guardrails.ts";

const PHRASES: Record<Guardrail, (subject: string) => string> = {
  minPrice: (formula) => `no price below ${formula.trim()}`,
  maxPrice: (formula) => `no price above ${formula.trim()}`,
  noDecoys: () => "no decoy prices",
  rising: (column) => `prices rising with ${column}`,
  falling: (column) => `prices falling with ${column}`,
};

const phraseOf = ({ setting, subject }: GuardrailInUse): string => PHRASES[setting](subject);

export const guardrailLabel = (guardrail: GuardrailInUse): string => capitalised(phraseOf(guardrail));

/** The guardrails in force, in lower case; empty if there are none. */
export const guardrailsText = (settings: Guardrails): string => list(guardrailsIn(settings).map(phraseOf), Infinity);

/** Follows a guardrail's label. */
export function guardrailCostText(
  { cost, share = 0 }: { cost?: number; share?: number },
  { money, earnings }: Units,
): string {
  if (cost === undefined) return "has no cost to compare, as this δ cannot be met without it";
  if (cost === 0) return "costs nothing";
  return cost > 0
    ? `costs ${money(cost)}, or ${percent(share)} of ${earnings}`
    : `adds ${money(-cost)}, because it changes the gap with no rule, which the limit is a share of`;
}
