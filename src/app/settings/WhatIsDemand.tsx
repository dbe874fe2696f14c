import type { ReactNode } from "react";
import { describeSearch } from "../../engine/certainty/fitText.ts";
import { DEMAND_MODELS, type Model } from "../../model/demandModels.ts";
import type { DemandOf, DemandSpec } from "../../scenario/schema.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { groupTitle, nameOfGroup } from "../../scenario/simulatedGroups.ts";
import { list } from "../../support/format.ts";
import { syntheticGroupName } from "../../table/synthetic.ts";
import { MOST_TOGETHER } from "../charts/Histogram.tsx";
import { groupLook } from "../charts/look.ts";
import { Checkbox, Chips, optionsOf, Select } from "../controls/Choice.tsx";
import { Slider, useTrack } from "../controls/Slider.tsx";
import { GlossaryTerm, meaningOf } from "../controls/Term.tsx";
import { update, useOrigin } from "../store/state.ts";
import { sortingColumns, useColumns } from "./ColumnPicker.tsx";
import { changedMeanings, Coefficients, Formulas, MODEL_NAMES } from "./DemandControls.tsx";
import { type QuestionProps, SidebarQuestion, type SidebarSetting, Toggle } from "./Question.tsx";
import { willingnessTrack, willingToPay, withModel, withWillingness } from "./willingToPay.ts";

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

const setDemand = (demand: DemandSpec): void => update({ demand });

/** A slider for each simulated group, in the group's colour, all on one scale. */
function Willingness({ scenario, setup, prices }: QuestionProps & { prices: number[] }): ReactNode {
  const [track, first] = [useTrack(prices, willingnessTrack(prices)), useOrigin().demand];
  return (
    <div className="willingness">
      <p className="parameter">
        Willing to pay up to
        <span>{scenario.currency}</span>
      </p>
      {prices.map((price, u) => {
        const [name, label] = [nameOfGroup(scenario, u) ?? syntheticGroupName(u), groupTitle(scenario, u)];
        const place = setup?.groups.findIndex((group) => group.name === name) ?? -1;
        return (
          <Slider
            key={u}
            label={`${label}: willing to pay`}
            caption={label}
            fieldLabel={`Amount for ${label}`}
            colour={groupLook(place < 0 ? u : place).colour}
            track={track}
            value={price}
            positive
            most={1e9}
            onChange={(value) => setDemand(withWillingness(scenario, u, value, first))}
          />
        );
      })}
    </div>
  );
}

function ModelChoice({ scenario, demand }: QuestionProps & { demand: DemandOf<"formula" | "fit"> }): ReactNode {
  const [columns, first] = [useColumns(scenario), useOrigin().demand];
  const choose = (model: Model): void =>
    setDemand(demand.kind === "fit" ? { ...demand, model } : withModel(scenario, model, first, columns));
  // Formulas over a file are carried to another model by the values in its columns.
  if (demand.kind === "formula" && scenario.source.kind !== "synthetic" && columns.length === 0) return null;
  return <Select label="Model" value={demand.model} options={optionsOf(MODEL_NAMES)} onChange={choose} />;
}

function RandomWithin({ scenario }: QuestionProps): ReactNode {
  const columns = sortingColumns(scenario, useColumns(scenario), true).filter(({ levels }) => levels);
  return (
    <Chips
      label={SETTINGS.randomWithin.label}
      help={<GlossaryTerm name="random within" />}
      options={columns.map(({ name }) => [name, name])}
      chosen={scenario.randomWithin ?? []}
      onChange={(chosen) => update({ randomWithin: chosen.length > 0 ? chosen : undefined })}
    />
  );
}

function fitSettings({ scenario, setup }: QuestionProps, demand: DemandOf<"fit">): SidebarSetting[] {
  const { randomWithin = [] } = scenario;
  return [
    {
      answer: demand.fit === "plain" && "plain fit",
      control: (
        <>
          <Checkbox
            label="Automatic fit"
            help={<GlossaryTerm name="the automatic fit" />}
            checked={demand.fit !== "plain"}
            onChange={(auto) => setDemand({ ...demand, fit: auto ? "auto" : "plain" })}
          />
          {setup?.fit && <p className="fine">{describeSearch(setup.fit).join(" ")}</p>}
        </>
      ),
    },
    {
      answer: randomWithin.length > 0 && `prices random within ${list(randomWithin)}`,
      control: <RandomWithin scenario={scenario} />,
    },
  ];
}

function formulaSettings(demand: DemandOf<"formula">, first: DemandSpec, byGroup: boolean): SidebarSetting[] {
  const changed = changedMeanings(demand, first);
  const where = demand.model === "linear" ? "ends" : "falls to a tenth";
  return [
    {
      control: byGroup && (
        <p className="fine">A group's figure is the price at which its average customer's demand {where}.</p>
      ),
    },
    {
      control: DEMAND_MODELS[demand.model].parameters
        .filter((name) => byGroup || name !== "c")
        .map((name) => <Coefficients key={name} demand={demand} parameter={name} onChange={setDemand} />),
    },
    {
      answer: changed.length > 0 && `your own ${list(changed)}`,
      control: (
        <details>
          <summary>Show the maths</summary>
          <div className="stack tight">
            <Formulas demand={demand} onChange={setDemand} />
            <p className="fine">{meaningOf("the formulas")}</p>
          </div>
        </details>
      ),
    },
  ];
}

export function WhatIsDemand({ scenario, setup }: QuestionProps): ReactNode {
  const { demand, stated } = scenario;
  const [origin, note] = ORIGINS[demand.kind];
  const [first, prices] = [useOrigin().demand, willingToPay(scenario)];
  const byGroup = prices !== undefined && prices.length <= MOST_TOGETHER;
  return (
    <SidebarQuestion
      control="demand"
      title="What is demand?"
      settings={[
        { answer: origin, control: note && <p className="fine">{note}</p> },
        "model" in demand && {
          answer: (demand.kind === "fit" || demand.model !== "linear") && MODEL_NAMES[demand.model].toLowerCase(),
          control: <ModelChoice scenario={scenario} demand={demand} />,
        },
        ...(demand.kind === "fit" ? fitSettings({ scenario, setup }, demand) : []),
        ...(demand.kind === "formula" ? formulaSettings(demand, first, byGroup) : []),
        (demand.kind === "fit" || stated === true) && {
          answer: stated && "only stated",
          control: <Toggle setting="stated" help={<GlossaryTerm name="stated outcomes" />} />,
        },
      ]}
    >
      {byGroup ? (
        <Willingness scenario={scenario} setup={setup} prices={prices} />
      ) : (
        demand.kind === "formula" && <Coefficients demand={demand} parameter="c" onChange={setDemand} />
      )}
    </SidebarQuestion>
  );
}
