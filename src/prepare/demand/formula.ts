import { greatest, sum } from "d3-array";
import { curveDemand } from "../../model/demand.ts";
import { DEMAND_MODELS, type Model, type Parameter } from "../../model/demandModels.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { count } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { bindFormula, predict, predictAll, type Predictor } from "../../table/predictor.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import type { DemandSource } from "./source.ts";

type Parameters = Record<Parameter, Float64Array>;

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
  const variables = [a, b, c].flatMap(({ terms }) => terms.map(({ variable }) => variable));
  for (const variable of variables) selection.requireValue(variable);
  const tabulated = (values: (formula: Predictor) => Float64Array): Parameters => ({
    a: values(a),
    b: values(b),
    c: values(c),
  });
  const parameters = tabulated((formula) => predictAll(formula, selection.table.rowCount));
  requireFiniteCurves(selection, spec.model, parameters);
  return {
    columns: [...new Set(variables.map(({ column }) => column))],
    warnings: [],
    demand: () => curveDemand(spec.model, parameters),
    imagine(row, rowFor) {
      const own = tabulated((formula) => Float64Array.of(predict(formula, row, rowFor)));
      return DEMAND_MODELS[spec.model].fault(own.b[0], own.c[0]) ? undefined : curveDemand(spec.model, own);
    },
  };
}

function requireFiniteCurves(selection: RowSelection, model: Model, { b, c }: Parameters): void {
  const rows = selection.used();
  const faultOf = DEMAND_MODELS[model].fault;
  const faults = new Map<NonNullable<ReturnType<typeof faultOf>>, number>();
  for (let i = 0; i < rows.length; i++) {
    const fault = faultOf(b[rows[i]], c[rows[i]]);
    if (!fault) continue;
    faults.set(fault, (faults.get(fault) ?? 0) + 1);
    selection.leaveOut(rows[i], `the parameter ${fault.parameter} is not above ${fault.above}`);
  }
  const lost = sum(faults.values());
  if (lost <= rows.length / 2) return;
  const [{ parameter, above }] = greatest(faults, ([, size]) => size)!;
  throw refusal(
    "bad-demand",
    `The parameter ${parameter} must be above ${above} in this model, or demand is no finite curve; ${count(lost)} of ${count(rows.length)} rows fail.`,
    `Change ${parameter} so that it is larger.`,
  );
}
