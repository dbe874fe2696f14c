import type { ReactNode } from "react";
import { DEMAND_MODELS, type Model, type Parameter } from "../../model/demandModels.ts";
import type { DemandOf, DemandSpec } from "../../scenario/schema.ts";
import { Refusal } from "../../support/refusal.ts";
import { type Formula, parseFormula, printFormula } from "../../table/formula.ts";
import { Slider, useTrack } from "../controls/Slider.tsx";
import { TextField } from "../controls/TextField.tsx";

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

function tryParse(text: string): Formula | string {
  try {
    return parseFormula(text);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

function Coefficient({
  label,
  caption,
  value,
  onChange,
}: {
  label: string;
  caption: string;
  value: number;
  onChange(value: number): void;
}): ReactNode {
  return (
    <Slider
      label={label}
      caption={caption}
      fieldLabel={`Value: ${label}`}
      track={useTrack(value, true)}
      value={value}
      onChange={onChange}
    />
  );
}

interface Props {
  demand: DemandOf<"formula">;
  onChange(demand: DemandOf<"formula">): void;
}

const SYNTHETIC_TERMS = new Map([
  ["x", "by keenness"],
  ["s", "by group"],
]);

/** What is wrong with a typed formula, if anything. */
export function formulaFault(text: string): string | undefined {
  const parsed = tryParse(text);
  return typeof parsed === "string" ? parsed : undefined;
}

const nameOf = (model: Model, parameter: Parameter): ReactNode => (
  <>
    {MEANINGS[model][parameter]} <i>{parameter}</i>
  </>
);

/** The parameters that differ from those of the demand that this began as, and that no slider in sight shows. */
export function changedMeanings(demand: DemandOf<"formula">, first: DemandSpec): string[] {
  if (first.kind !== "formula" || first.model !== demand.model) return [];
  const keenness = (text = ""): unknown => {
    const formula = tryParse(text);
    return typeof formula === "string" || formula.terms.find(({ reference }) => reference === "x")?.coefficient;
  };
  return DEMAND_MODELS[demand.model].parameters.flatMap((name) =>
    name === "c"
      ? keenness(demand.c) === keenness(first.c)
        ? []
        : "spread of keenness"
      : demand[name] === first[name]
        ? []
        : MEANINGS[demand.model][name]!.toLowerCase(),
  );
}

/** Each parameter as a formula to type. */
export function Formulas({ demand, onChange }: Props): ReactNode {
  return DEMAND_MODELS[demand.model].parameters.map((parameter) => (
    <label key={demand.model + parameter} className="field formula wide">
      <span>{nameOf(demand.model, parameter)}</span>
      <TextField
        aria-label={`Formula for ${parameter}`}
        value={demand[parameter] ?? ""}
        onText={(text) => formulaFault(text) ?? onChange({ ...demand, [parameter]: text })}
      />
    </label>
  ));
}

/** A slider for each coefficient of one parameter's formula. */
export function Coefficients({ demand, parameter, onChange }: Props & { parameter: Parameter }): ReactNode {
  const formula = tryParse(demand[parameter] ?? "");
  if (typeof formula === "string") return null;
  const meaning = MEANINGS[demand.model][parameter];
  const set = (changes: Partial<Formula>): void =>
    onChange({ ...demand, [parameter]: printFormula({ ...formula, ...changes }) });
  return (
    <div className="coefficients">
      <p className="parameter">{meaning}</p>
      <Coefficient
        label={`${meaning}: base`}
        caption="base"
        value={formula.constant}
        onChange={(constant) => set({ constant })}
      />
      {formula.terms.map(({ reference, coefficient }, at) => {
        const caption = SYNTHETIC_TERMS.get(reference) ?? `by ${reference}`;
        return (
          <Coefficient
            key={`${at} ${reference}`}
            label={`${meaning}: ${caption}`}
            caption={caption}
            value={coefficient}
            onChange={(value) => set({ terms: formula.terms.with(at, { reference, coefficient: value }) })}
          />
        );
      })}
    </div>
  );
}
