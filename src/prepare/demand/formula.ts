import { DEMAND_MODELS } from "../../model/demandModels.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { refusal } from "../../support/refusal.ts";
import { bindFormula, predict, type Predictor } from "../../table/predictor.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import { columnsOf, curveSource, type DemandSource, type Parameters, type RowFor } from "./source.ts";

export function formulaSource(selection: RowSelection, spec: DemandOf<"formula">): DemandSource {
  const [a, b, c] = (["a", "b", "c"] as const).map((parameter): Predictor => {
    if (!DEMAND_MODELS[spec.model].parameters.includes(parameter)) return { constant: 0, terms: [] };
    const text = spec[parameter];
    if (text === undefined)
      throw refusal(
        "bad-demand",
        `This demand model needs the parameter ${parameter}.`,
        "Give it as a column, a number or a formula.",
      );
    return bindFormula(selection.table, text);
  });
  for (const { terms } of [a, b, c]) for (const { variable } of terms) selection.requireValue(variable);
  const at = (row: number, _lowest: number, rowFor?: RowFor): Parameters => ({
    a: predict(a, row, rowFor),
    b: predict(b, row, rowFor),
    c: predict(c, row, rowFor),
  });
  return {
    columns: columnsOf([a, b, c]),
    warnings: [],
    ...curveSource(selection, spec.model, at, (parameter) => `Change ${parameter} so that it is larger.`),
  };
}
