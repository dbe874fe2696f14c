import type { ReactNode } from "react";
import { formulaText, unitsOf } from "../../../engine/amounts.ts";
import { stepText } from "../../../engine/exports/roundingText.ts";
import { guardrailsText } from "../../../engine/pricing/guardrailsText.ts";
import { kindOf } from "../../../scenario/demandKinds.ts";
import { count } from "../../../support/format.ts";
import { RoundTo } from "../../plan/RoundTo.tsx";
import { update } from "../../store/state.ts";
import { GuardrailControls } from "../Guardrails.tsx";
import { BasePriceChoice, CostChoice, CurrencyField, KeepSales, SalesFloor, TodayChoice } from "../MoneyControls.tsx";
import { listAnswer, ListChoice, PriceControls, PriceCount } from "../PriceControls.tsx";
import { type QuestionProps, SidebarQuestion } from "../Question.tsx";

export function WhichPrices(props: QuestionProps): ReactNode {
  const { scenario, setup } = props;
  const { basePrice, cost, costFormula, today, minSales, minPrice, maxPrice, noDecoys } = scenario;
  const listProps = { scenario, prices: setup?.prices, change: update };
  return (
    <SidebarQuestion
      control="prices"
      title="Which prices?"
      settings={[
        { answer: listAnswer(listProps), control: <PriceControls {...listProps} /> },
        { control: <ListChoice {...listProps} /> },
        { answer: basePrice && `changes on ${formulaText(basePrice)}`, control: <BasePriceChoice {...props} /> },
        {
          answer: costFormula
            ? `cost ${formulaText(costFormula)}`
            : cost > 0 && `cost ${unitsOf(scenario).money(cost)}`,
          control: <CostChoice {...props} />,
        },
        { answer: today && `today's price ${formulaText(today)}`, control: <TodayChoice {...props} /> },
        {
          answer: minSales === "today" && `${setup?.baselines.tried ? "the trial's" : "today's"} sales kept`,
          control: <KeepSales {...props} />,
        },
        {
          answer: typeof minSales === "number" && `sell at least ${count(minSales)}`,
          control: <SalesFloor {...props} />,
        },
        { answer: guardrailsText({ minPrice, maxPrice, noDecoys }), control: <GuardrailControls {...props} /> },
        {
          answer: scenario.roundTo !== undefined && `rounded to ${stepText(scenario.roundTo, unitsOf(scenario))}`,
          control: <RoundTo scenario={scenario} />,
        },
        { control: <CurrencyField currency={scenario.currency} onChange={(currency) => update({ currency })} /> },
      ]}
    >
      {!kindOf(scenario.demand).ownPrices && <PriceCount {...listProps} />}
    </SidebarQuestion>
  );
}
