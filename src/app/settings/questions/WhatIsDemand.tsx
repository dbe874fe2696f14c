import type { ReactNode } from "react";
import { describeSearch } from "../../../engine/certainty/fitText.ts";
import { DEMAND_MODELS, type Model } from "../../../model/demandModels.ts";
import type { DemandOf, DemandSpec } from "../../../scenario/schema.ts";
import { list } from "../../../support/format.ts";
import { MOST_TOGETHER } from "../../charts/Histogram.tsx";
import { Checkbox, optionsOf, Select } from "../../controls/Choice.tsx";
import { GlossaryTerm, meaningOf } from "../../controls/Term.tsx";
import { update, useOrigin } from "../../store/state.ts";
import { changedMeanings, Coefficients, Formulas, MODEL_NAMES } from "../DemandControls.tsx";
import { type QuestionProps, SidebarQuestion } from "../Question.tsx";
import { Willingness } from "../Willingness.tsx";
import { willingToPay } from "../willingToPay.ts";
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

export function WhatIsDemand({ scenario, setup }: QuestionProps): ReactNode {
  const { demand } = scenario;
  const [origin, note] = ORIGINS[demand.kind];
  const choose = (model: Model): void => {
    if (demand.kind === "formula") setDemand(withModel(scenario, demand, model));
    else if (demand.kind === "fit") update({ demand: { ...demand, model } });
  };
  const formulas = demand.kind === "formula" && { demand, onChange: setDemand };
  const prices = willingToPay(scenario);
  const byGroup = prices && prices.length <= MOST_TOGETHER ? prices : undefined;
  const first = useOrigin();
  const scale = JSON.stringify([first, formulas && demand.model]);
  const changed = formulas ? changedMeanings(demand, first.demand) : [];
  return (
    <SidebarQuestion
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
        demand.kind === "fit"
          ? {
              answer: demand.fit !== "plain" && "automatic fit",
              control: (
                <>
                  <Checkbox
                    label="Automatic fit"
                    help={<GlossaryTerm name="the automatic fit" />}
                    checked={demand.fit !== "plain"}
                    onChange={(auto) => update({ demand: { ...demand, fit: auto ? "auto" : "plain" } })}
                  />
                  {setup?.fit &&
                    describeSearch(setup.fit).map((sentence) => (
                      <p key={sentence} className="fine">
                        {sentence}
                      </p>
                    ))}
                </>
              ),
            }
          : {},
        {
          control:
            formulas &&
            DEMAND_MODELS[demand.model].parameters
              .filter((name) => byGroup || name !== "c")
              .map((name) => <Coefficients key={demand.model + name} {...formulas} parameter={name} />),
        },
        {
          answer: formulas && changed.length > 0 && `your own ${list(changed)}`,
          control: formulas && (
            <details>
              <summary>Show the maths</summary>
              <div className="stack tight">
                <Formulas {...formulas} />
                <p className="fine">{meaningOf("the formulas")}</p>
              </div>
            </details>
          ),
        },
      ]}
    >
      {formulas &&
        (byGroup ? (
          <Willingness key={scale} scenario={scenario} setup={setup} demand={demand} prices={byGroup} />
        ) : (
          <Coefficients key={scale} {...formulas} parameter="c" />
        ))}
    </SidebarQuestion>
  );
}
