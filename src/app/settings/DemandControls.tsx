import type { ReactNode } from "react";
import { DEMAND_MODELS, type Model, type Parameter } from "../../model/demandModels.ts";
import type { DemandOf, DemandSpec } from "../../scenario/schema.ts";
import { coefficientOf, tryFormula } from "../../scenario/simulatedGroups.ts";
import { Refusal } from "../../support/refusal.ts";
import { type Formula, printFormula } from "../../table/formula.ts";
import { Slider, trackAround, useTrack } from "../controls/Slider.tsx";
import { type NumberProps, TextRow } from "../controls/TextField.tsx";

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

interface Props {
  demand: DemandOf<"formula">;
  onChange(demand: DemandOf<"formula">): void;
}

/** What is wrong with a typed formula, if anything. */
export function formulaFault(text: string): string | undefined {
  const parsed = tryFormula(text);
  return parsed instanceof Refusal ? parsed.message : undefined;
}

/** The parameters that differ from those of the demand that this began as, and that no slider in sight shows. */
export function changedMeanings(demand: DemandOf<"formula">, first: DemandSpec): string[] {
  if (first.kind !== "formula" || first.model !== demand.model) return [];
  return DEMAND_MODELS[demand.model].parameters.flatMap((name) => {
    if (name === "c") return coefficientOf(demand.c, "x") === coefficientOf(first.c, "x") ? [] : "spread of keenness";
    return demand[name] === first[name] ? [] : MEANINGS[demand.model][name]!.toLowerCase();
  });
}

/** Each parameter as a formula to type. */
export function Formulas({ demand, onChange }: Props): ReactNode {
  return DEMAND_MODELS[demand.model].parameters.map((parameter) => (
    <TextRow
      key={demand.model + parameter}
      wide
      label={
        <>
          {MEANINGS[demand.model][parameter]} <i>{parameter}</i>
        </>
      }
      aria-label={`Formula for ${parameter}`}
      value={demand[parameter] ?? ""}
      onText={(text) => formulaFault(text) ?? onChange({ ...demand, [parameter]: text })}
    />
  ));
}

function Coefficient({ label, caption, ...number }: NumberProps & { caption: string }): ReactNode {
  const around = trackAround(Math.abs(number.value));
  const track = useTrack([number.value], { ...around, min: -around.max });
  const name = `${label}: ${caption}`;
  return <Slider label={name} caption={caption} fieldLabel={`Value: ${name}`} track={track} {...number} />;
}

/** A slider for each coefficient of one parameter's formula. */
export function Coefficients({ demand, parameter, onChange }: Props & { parameter: Parameter }): ReactNode {
  const formula = tryFormula(demand[parameter] ?? "");
  if (formula instanceof Refusal) return null;
  const meaning = MEANINGS[demand.model][parameter]!;
  const set = (changes: Partial<Formula>): void =>
    onChange({ ...demand, [parameter]: printFormula({ ...formula, ...changes }) });
  return (
    <div className="coefficients">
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
