import type { ReactNode } from "react";
import type { Options } from "../../engine/studies/options.ts";
import { amountsOf } from "../../engine/wording/amounts.ts";
import { guardrailCostText } from "../../engine/wording/guardrails.ts";

/** What each guardrail costs, against the same settings without it. */
export function GuardrailCosts({ options: { scenario, guardrailCosts = [] } }: { options: Options }): ReactNode {
  const amounts = amountsOf(scenario);
  const sentences = guardrailCosts.map((own) => (
    <span key={own.label}>
      {" "}
      “{own.label}” {guardrailCostText(own, { ...amounts, money: amounts.total })}.
    </span>
  ));
  return (
    sentences.length > 0 && (
      <p className="guardrail-costs">
        <b>Guardrails.</b>
        {sentences}
      </p>
    )
  );
}
