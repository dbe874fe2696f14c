import type { ReactNode } from "react";
import { hasWholePrices } from "../../../engine/pricing/guardrails.ts";
import { guardrailsText } from "../../../engine/pricing/guardrailsText.ts";
import { list } from "../../../support/format.ts";
import { OrderControls } from "../Guardrails.tsx";
import { type QuestionProps, SidebarQuestion } from "../Question.tsx";
import { TableControls } from "../TableControls.tsx";

export function WhatPriceDependsOn(props: QuestionProps): ReactNode {
  const { scenario, setup, stale } = props;
  const { rising, falling } = scenario;
  const columns = (scenario.priceBy ?? []).map(({ column }) => column);
  return (
    <SidebarQuestion
      control="prices"
      title="What may the price depend on?"
      settings={[
        {
          answer: columns.length > 0 && `a rate table by ${list(columns)}`,
          control: <TableControls scenario={scenario} setup={stale ? undefined : setup} />,
        },
        { answer: columns.length > 0 && hasWholePrices(scenario) && "no lotteries" },
        { answer: guardrailsText({ rising, falling }), control: columns.length > 0 && <OrderControls {...props} /> },
      ]}
    />
  );
}
