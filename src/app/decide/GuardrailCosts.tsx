import type { ReactNode } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import type { Options } from "../../engine/decide/options.ts";
import { guardrailCostText } from "../../engine/pricing/guardrailsText.ts";

/** What each guardrail costs, against the same settings without it. */
export function GuardrailCosts({ options: { scenario, guardrailCosts = [] } }: { options: Options }): ReactNode {
  const amounts = amountsOf(scenario);
  return guardrailCosts.map((own) => (
    <p key={own.label}>
      <b>{own.label}:</b> this guardrail {guardrailCostText(own, { ...amounts, money: amounts.total })}.
    </p>
  ));
}
