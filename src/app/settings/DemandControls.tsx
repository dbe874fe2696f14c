import type { ReactNode } from "react";
import { describeSearch } from "../../engine/certainty/fitText.ts";
import { DEMAND_MODELS, type Model, type Parameter } from "../../model/demandModels.ts";
import type { DemandOf, DemandSpec } from "../../scenario/schema.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { coefficientOf, groupTitle, nameOfGroup, tryFormula } from "../../scenario/simulatedGroups.ts";
import { list } from "../../support/format.ts";
import { Refusal } from "../../support/refusal.ts";
import { type Formula, printFormula } from "../../table/formula.ts";
import { syntheticGroupName } from "../../table/synthetic.ts";
import { MOST_TOGETHER } from "../charts/Histogram.tsx";
import { groupLook } from "../charts/look.ts";
import { Checkbox, Chips, optionsOf, Select } from "../controls/Choice.tsx";
import { Slider, trackAround, useTrack } from "../controls/Slider.tsx";
import { meaningOf } from "../controls/Term.tsx";
import { type NumberProps, TextRow } from "../controls/TextField.tsx";
import { update, useOrigin } from "../store/state.ts";
import { type QuestionProps, SidebarQuestion, sortingColumns, Toggle, useColumns } from "./Question.tsx";
import { willingnessTrack, willingToPay, withModel, withWillingness } from "./willingToPay.ts";

export const MODEL_NAMES: Record<Model, string> = {
  linear: "Linear",
  exponential: "Exponential",
  logistic: "Logistic",
  loglog: "Log-log",
};

const MEANINGS: Record<Model, Partial<Record<Parameter, string>>> = {
  linear: { a: "Appetite", c: "What they are willing to pay" },
  exponential: { a: "Appetite", c: "Price sensitivity" },
  logistic: { a: "Appetite", b: "Interest", c: "Price sensitivity" },
  loglog: { a: "Appetite", b: "Elasticity", c: "Comfort price" },
};

const SIMULATED_TERMS = new Map([
  ["x", "keenness"],
  ["s", "group"],
]);

/** What is wrong with a typed formula, if anything. */
export function formulaFault(text: string): string | undefined {
  const parsed = tryFormula(text);
  return parsed instanceof Refusal ? parsed.message : undefined;
}

/** The parameters that differ from those of the demand that this began as, and that no slider in sight shows. */
function changedMeanings(demand: DemandSpec, first: DemandSpec): string[] {
  if (demand.kind !== "formula" || first.kind !== "formula" || first.model !== demand.model) return [];
  return DEMAND_MODELS[demand.model].parameters.flatMap((name) => {
    if (name === "c") return coefficientOf(demand.c, "x") === coefficientOf(first.c, "x") ? [] : "spread of keenness";
    return demand[name] === first[name] ? [] : MEANINGS[demand.model][name]!.toLowerCase();
  });
}

const setDemand = (demand: DemandSpec): void => update({ demand });

function Coefficient({ label, ...rest }: NumberProps & { caption: string }): ReactNode {
  const around = trackAround(Math.abs(rest.value));
  const track = useTrack([rest.value], { ...around, min: -around.max });
  const name = `${label}: ${rest.caption}`;
  return <Slider label={name} fieldLabel={`Value: ${name}`} track={track} {...rest} />;
}

/** A slider for each coefficient of one parameter's formula. */
function Coefficients({ demand, parameter }: { demand: DemandOf<"formula">; parameter: Parameter }): ReactNode {
  const formula = tryFormula(demand[parameter] ?? "");
  if (formula instanceof Refusal) return null;
  const meaning = MEANINGS[demand.model][parameter]!;
  const set = (changes: Partial<Formula>): void =>
    setDemand({ ...demand, [parameter]: printFormula({ ...formula, ...changes }) });
  return (
    <div className="stack tight coefficients">
      <p className="parameter">{meaning}</p>
      <Coefficient label={meaning} caption="base" value={formula.constant} onChange={(constant) => set({ constant })} />
      {formula.terms.map(({ reference, coefficient }, at) => (
        <Coefficient
          key={`${at} ${reference}`}
          label={meaning}
          caption={`by ${SIMULATED_TERMS.get(reference) ?? reference}`}
          value={coefficient}
          onChange={(value) => set({ terms: formula.terms.with(at, { reference, coefficient: value }) })}
        />
      ))}
    </div>
  );
}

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

/** A slider for each simulated group, in the group's colour, all on one scale. */
function Willingness({ scenario, setup, prices }: QuestionProps & { prices: number[] }): ReactNode {
  const [track, first] = [useTrack(prices, willingnessTrack(prices)), useOrigin().demand];
  return (
    <div className="stack tight willingness">
      <p className="row apart parameter">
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

function FitControls({ scenario, setup, demand }: QuestionProps & { demand: DemandOf<"fit"> }): ReactNode {
  const columns = sortingColumns(scenario, useColumns(scenario), true).filter(({ levels }) => levels);
  const setFit = (auto: boolean): void => setDemand({ ...demand, fit: auto ? "auto" : "plain" });
  return (
    <>
      <Checkbox label="Automatic fit" term="the automatic fit" checked={demand.fit !== "plain"} onChange={setFit} />
      {setup?.fit && <p className="fine">{describeSearch(setup.fit).join(" ")}</p>}
      <Chips
        label={SETTINGS.randomWithin.label}
        term="random within"
        options={columns.map(({ name }) => [name, name])}
        chosen={scenario.randomWithin ?? []}
        onChange={(chosen) => update({ randomWithin: chosen.length > 0 ? chosen : undefined })}
      />
    </>
  );
}

/** `byGroup` says that the sliders in sight are the groups', and not those of c. */
function FormulaControls({ demand, byGroup }: { demand: DemandOf<"formula">; byGroup: boolean }): ReactNode {
  const { parameters } = DEMAND_MODELS[demand.model];
  const where = demand.model === "linear" ? "ends" : "falls to a tenth";
  return (
    <>
      {byGroup && <p className="fine">A group's figure is the price at which its average customer's demand {where}.</p>}
      {parameters.map(
        (name) => (byGroup || name !== "c") && <Coefficients key={name} demand={demand} parameter={name} />,
      )}
      <details>
        <summary>Show the maths</summary>
        <div className="stack tight">
          {parameters.map((name) => (
            <TextRow
              key={demand.model + name}
              wide
              label={
                <>
                  {MEANINGS[demand.model][name]} <i>{name}</i>
                </>
              }
              aria-label={`Formula for ${name}`}
              value={demand[name] ?? ""}
              onText={(text) => formulaFault(text) ?? setDemand({ ...demand, [name]: text })}
            />
          ))}
          <p className="fine">{meaningOf("the formulas")}</p>
        </div>
      </details>
    </>
  );
}

export function WhatIsDemand({ scenario, setup }: QuestionProps): ReactNode {
  const { demand, stated, randomWithin = [] } = scenario;
  const [origin, note] = ORIGINS[demand.kind];
  const [first, prices] = [useOrigin().demand, willingToPay(scenario)];
  const byGroup = prices !== undefined && prices.length <= MOST_TOGETHER;
  const coefficients = demand.kind === "formula" && <Coefficients demand={demand} parameter="c" />;
  const fitted = demand.kind === "fit";
  const changed = changedMeanings(demand, first);
  return (
    <SidebarQuestion
      control="demand"
      title="What is demand?"
      inSight={byGroup ? <Willingness scenario={scenario} setup={setup} prices={prices} /> : coefficients}
      answers={[
        origin,
        "model" in demand && (fitted || demand.model !== "linear") && MODEL_NAMES[demand.model].toLowerCase(),
        fitted && demand.fit === "plain" && "plain fit",
        fitted && randomWithin.length > 0 && `prices random within ${list(randomWithin)}`,
        changed.length > 0 && `your own ${list(changed)}`,
        stated && "only stated",
      ]}
    >
      {note && <p className="fine">{note}</p>}
      {"model" in demand && <ModelChoice scenario={scenario} demand={demand} />}
      {fitted && <FitControls scenario={scenario} setup={setup} demand={demand} />}
      {demand.kind === "formula" && <FormulaControls demand={demand} byGroup={byGroup} />}
      {(fitted || stated) && <Toggle setting="stated" term="stated outcomes" />}
    </SidebarQuestion>
  );
}
