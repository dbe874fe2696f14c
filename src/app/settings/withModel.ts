import type { Model } from "../../model/demandModels.ts";
import { SYNTHETIC_DEMAND } from "../../scenario/examples.ts";
import type { DemandOf, Scenario } from "../../scenario/schema.ts";

/** The formulas that each model last had, for each set of customers. */
const lastFormulas = new Map<string, DemandOf<"formula">>();

const keyOf = ({ source, groups }: Scenario, model: Model): string =>
  JSON.stringify([model, source.kind, "name" in source && source.name, groups]);

/** The demand under another model. Coming back to a model brings its formulas back. */
export function withModel(scenario: Scenario, demand: DemandOf<"formula">, model: Model): DemandOf<"formula"> {
  lastFormulas.set(keyOf(scenario, demand.model), demand);
  return (
    lastFormulas.get(keyOf(scenario, model)) ??
    (scenario.source.kind === "synthetic" ? SYNTHETIC_DEMAND[model] : { b: "2", ...demand, model })
  );
}
