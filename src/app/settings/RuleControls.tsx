import { type ReactNode, useState } from "react";
import { exclusionConflict, ruleConflict } from "../../engine/pricing/pricing.ts";
import { RULE_MEANINGS } from "../../engine/rules.ts";
import { type Rule, RULES, ruleTitle } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { list } from "../../support/format.ts";
import { Checkbox } from "../controls/Choice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { update, useScenarioWithoutDelta } from "../store/state.ts";
import { ColumnPicker } from "./ColumnPicker.tsx";
import { combine } from "./combine.ts";

export function RuleChoice(): ReactNode {
  const scenario = useScenarioWithoutDelta();
  // A rule that cannot be used says why once it is tried.
  const [tried, setTried] = useState<Rule>();
  const conflict = tried && ruleConflict({ ...scenario, rule: tried });
  const choose = (rule: Rule): void => {
    const allowed = !ruleConflict({ ...scenario, rule });
    setTried(allowed ? undefined : rule);
    if (allowed) update({ rule });
  };
  return (
    <div aria-live="polite">
      <select aria-label="Rule" value={scenario.rule} onChange={({ target }) => choose(target.value as Rule)}>
        {RULES.map((rule) => (
          <option key={rule} value={rule}>
            {ruleTitle(rule)}
          </option>
        ))}
      </select>
      {conflict && <p className="fault">{conflict}</p>}
    </div>
  );
}

export function RuleMeaning({ rule }: { rule: Rule }): ReactNode {
  return (
    <p className="fine">
      {RULE_MEANINGS[rule]}
      <GlossaryTerm name="the rules" />
    </p>
  );
}

export function PricedOutChoice(): ReactNode {
  const scenario = useScenarioWithoutDelta();
  const conflict = exclusionConflict(scenario);
  if (conflict && scenario.pricedOut === "count")
    return <p className="fine">With {conflict}, priced-out customers cannot be excluded.</p>;
  return (
    <>
      <Checkbox
        label="Exclude priced-out customers"
        checked={scenario.pricedOut === "exclude"}
        onChange={(checked) => update({ pricedOut: checked ? "exclude" : "count" })}
        help={<GlossaryTerm name="priced out" />}
      />
      {conflict && <p className="fine">With {conflict}, everyone counts.</p>}
    </>
  );
}

export function AbsoluteChoice(): ReactNode {
  const { absolute } = useScenarioWithoutDelta();
  return (
    <Checkbox
      label="δ is an absolute limit"
      checked={absolute}
      onChange={(checked) => update({ absolute: checked })}
      help={<GlossaryTerm name="an absolute limit" />}
    />
  );
}

/** The question arises only where several sensitive columns are crossed. */
export function SeparatelyChoice({ scenario: { groups, separately = false } }: { scenario: Scenario }): ReactNode {
  if (groups.length < 2 && !separately) return null;
  return (
    <Checkbox
      label={`Compare by ${list(groups.map(({ column }) => column))} separately`}
      checked={separately}
      onChange={(checked) => combine({ separately: checked || undefined })}
    />
  );
}

export function WithinChoice({ scenario }: { scenario: Scenario }): ReactNode {
  return (
    <ColumnPicker
      label="Compare groups only within classes of"
      scenario={scenario}
      chosen={scenario.within}
      onChange={(within) => combine({ within })}
    />
  );
}
