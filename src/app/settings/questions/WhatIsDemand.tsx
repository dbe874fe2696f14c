import type { ReactNode } from "react";
import { DEMAND_MODELS, type Model } from "../../../model/demandModels.ts";
import type { DemandOf, DemandSpec } from "../../../scenario/schema.ts";
import { optionsOf, Select } from "../../controls/Choice.tsx";
import { update } from "../../store/state.ts";
import { Coefficients, Formulas, MODEL_NAMES } from "../DemandControls.tsx";
import { DemandPreview } from "../DemandPreview.tsx";
import { Question, type QuestionProps } from "../Question.tsx";
import { withModel } from "../withModel.ts";

/** Where demand comes from: in a few words, and in full. */
const ORIGINS: Record<DemandSpec["kind"], [answer?: string, note?: string]> = {
  formula: [],
  valuation: [
    "what each is willing to pay",
    "Each customer buys one unit at any price up to what they are willing to pay.",
  ],
  predicted: ["given at each price", "The data gives each customer's demand at each price."],
  fit: ["fitted from past offers", "Fitted from past offers. The fit is under Customers."],
  charged: ["not known", "This file holds only prices charged."],
};

const setDemand = (demand: DemandOf<"formula">): void => update({ demand });

export function WhatIsDemand({ scenario, setup, stale }: QuestionProps): ReactNode {
  const { demand } = scenario;
  const [origin, note] = ORIGINS[demand.kind];
  const choose = (model: Model): void => {
    if (demand.kind === "formula") setDemand(withModel(scenario, demand, model));
    else if (demand.kind === "fit") update({ demand: { ...demand, model } });
  };
  const formulas = demand.kind === "formula" && { demand, onChange: setDemand };
  return (
    <Question
      control="demand"
      title="What is demand?"
      settings={[
        { answer: origin, control: note && <p className="fine">{note}</p> },
        "model" in demand
          ? {
              answer: !(formulas && demand.model === "linear") && MODEL_NAMES[demand.model].toLowerCase(),
              control: <Select label="Model" value={demand.model} options={optionsOf(MODEL_NAMES)} onChange={choose} />,
            }
          : {},
        {
          control:
            formulas &&
            DEMAND_MODELS[demand.model].parameters.map((name) => (
              <Coefficients key={demand.model + name} {...formulas} parameter={name} />
            )),
        },
        { control: formulas && <Formulas {...formulas} /> },
        { control: setup && <DemandPreview scenario={scenario} setup={setup} stale={stale} /> },
      ]}
    />
  );
}
