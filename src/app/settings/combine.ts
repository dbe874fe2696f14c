import { ruleConflict } from "../../engine/pricing/pricing.ts";
import { RULE_TITLES } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { say, update, useStore } from "../store/state.ts";

/** Applies settings that the rule in force may not allow. The rule then gives way, and the page says why. */
export function combine(changes: Partial<Scenario>): void {
  const { scenario, lessonScenario = scenario } = useStore.getState();
  const conflict = ruleConflict({ ...lessonScenario, ...changes });
  update(conflict ? { ...changes, rule: "tvd" } : changes);
  if (conflict) say({ tone: "note", text: `${conflict} The rule is now “${RULE_TITLES.tvd}”.` });
}
