import { EXAMPLES } from "../../scenario/examples.ts";
import { exampleWithSameCustomers, findExample } from "../../scenario/findExample.ts";
import type { Scenario } from "../../scenario/schema.ts";

const origins = new WeakMap<Scenario, Scenario>();

/** What a scenario was before its settings were changed: an example, a file as it was first charted, or a link. */
export function originOf(scenario: Scenario): Scenario {
  if (!origins.has(scenario)) {
    const name = findExample(scenario);
    const example = name ? EXAMPLES[name] : scenario.story ? undefined : exampleWithSameCustomers(scenario);
    origins.set(scenario, example?.scenario ?? scenario);
  }
  return origins.get(scenario)!;
}

export function withOrigin(scenario: Scenario, origin = scenario): Scenario {
  origins.set(scenario, origin);
  return scenario;
}

export const edited = (scenario: Scenario, changes: Partial<Scenario>): Scenario =>
  withOrigin({ ...scenario, ...changes }, originOf(scenario));
