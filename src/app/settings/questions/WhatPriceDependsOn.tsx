import type { ReactNode } from "react";
import { list } from "../../../support/format.ts";
import { Question, type QuestionProps } from "../Question.tsx";
import { TableControls } from "../TableControls.tsx";

export function WhatPriceDependsOn({ scenario, setup, stale }: QuestionProps): ReactNode {
  const columns = (scenario.priceBy ?? []).map(({ column }) => column);
  return (
    <Question
      control="prices"
      title="What may the price depend on?"
      settings={[
        {
          answer: columns.length > 0 && `a rate table by ${list(columns)}`,
          control: <TableControls scenario={scenario} setup={stale ? undefined : setup} />,
        },
        { answer: columns.length > 0 && scenario.noLottery && "no lotteries" },
      ]}
    />
  );
}
