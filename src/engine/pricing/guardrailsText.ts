import { list } from "../../support/format.ts";
import { capitalised } from "../amounts.ts";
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
