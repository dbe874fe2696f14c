import type { ReactNode } from "react";
import type { Options } from "../../engine/forPage.ts";
import { amountsOf, guardrailCostText } from "../../engine/wording/forPage.ts";

/** What each guardrail costs, against the same settings without it. */
export function GuardrailCosts({ options: { scenario, guardrailCosts = [] } }: { options: Options }): ReactNode {
  const amounts = amountsOf(scenario);
  return guardrailCosts.map((own) => (
    <p key={own.label}>
      <b>{own.label}:</b> this guardrail {guardrailCostText(own, { ...amounts, money: amounts.total })}.
    </p>
  ));
}
