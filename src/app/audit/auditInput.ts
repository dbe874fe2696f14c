import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { SOLVE_SETTINGS } from "../../scenario/settings/settings.ts";

/** A scenario without the settings that an audit ignores, so that changing those does not audit again. */
export function auditInput(scenario: Scenario): Scenario | undefined {
  const { demand, basePrice } = scenario;
  if (!("price" in demand)) return undefined;
  const { price, discount, discountIn, trials, features, outcome, bought } = demand;
  const per = demand.kind === "charged" ? demand.per : undefined;
  const pricing = Object.values(SOLVE_SETTINGS)
    .flatMap(Object.keys)
    .map((name) => [name, DEFAULT_SCENARIO[name as keyof Scenario]]);
  return {
    ...scenario,
    ...(Object.fromEntries(pricing) as Partial<Scenario>),
    basePrice,
    demand: { kind: "charged", price, discount, discountIn, trials, per, features, outcome, bought },
  };
}
