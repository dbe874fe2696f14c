import type { ReactNode } from "react";
import { list } from "../../../support/format.ts";
import { SidebarQuestion, type QuestionProps } from "../Question.tsx";
import {
  AbsoluteChoice,
  PricedOutChoice,
  RuleChoice,
  RuleMeaning,
  SeparatelyChoice,
  WithinChoice,
} from "../RuleControls.tsx";

export function WhatIsEqual({ scenario }: QuestionProps): ReactNode {
  const { rule, separately, within = [], absolute, pricedOut } = scenario;
  return (
    <SidebarQuestion
      control="rule"
      title="What should be equal?"
      settings={[
        { control: <RuleMeaning rule={rule} /> },
        { answer: separately && "each attribute separately", control: <SeparatelyChoice scenario={scenario} /> },
        {
          answer: within.length > 0 && `within classes of ${list(within.map(({ column }) => column))}`,
          control: <WithinChoice scenario={scenario} />,
        },
        { answer: absolute && "δ is an absolute limit", control: <AbsoluteChoice /> },
        { answer: pricedOut === "exclude" && "priced-out customers excluded", control: <PricedOutChoice /> },
      ]}
    >
      <RuleChoice />
    </SidebarQuestion>
  );
}
