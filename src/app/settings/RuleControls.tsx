import { type ReactNode, useState } from "react";
import { exclusionConflict, ruleConflict } from "../../engine/pricing/pricing.ts";
import { RULE_MEANINGS, RULE_NAMES, RULE_TITLES, ruleTitle } from "../../engine/wording/rules.ts";
import { RULES } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { list } from "../../support/format.ts";
import { Check } from "../controls/Choice.tsx";
import { Term } from "../controls/Term.tsx";
import { useReusedId } from "../controls/useReusedId.ts";
import { update, useScenarioWithoutDelta } from "../store/state.ts";
import { ColumnPicker } from "./ColumnPicker.tsx";
import { combine } from "./combine.ts";
import "./settings.css";

export function RuleChoice(): ReactNode {
  const scenario = useScenarioWithoutDelta();
  const name = useReusedId();
  const conflicts = RULES.map((rule) => ruleConflict({ ...scenario, rule }));
  // A rule that cannot be used says why once it is tried.
  const [tried, setTried] = useState<number>();
  const choose = (at: number): void => {
    setTried(conflicts[at] ? at : undefined);
    if (!conflicts[at]) update({ rule: RULES[at] });
  };
  const technical = ruleTitle(scenario.rule) !== RULE_TITLES[scenario.rule];
  return (
    <>
      <div className="segmented rules" role="radiogroup" aria-label="Rule">
        {RULES.map((rule, at) => (
          <label key={rule} title={conflicts[at] ?? RULE_MEANINGS[rule]}>
            <input
              type="radio"
              name={name}
              aria-label={ruleTitle(rule)}
              checked={rule === scenario.rule}
              aria-disabled={conflicts[at] !== undefined && rule !== scenario.rule}
              onChange={() => choose(at)}
            />
            <span>{RULE_TITLES[rule]}</span>
          </label>
        ))}
      </div>
      <p className="fine" aria-live="polite">
        {technical && `${RULE_NAMES[scenario.rule]}. `}
        {RULE_MEANINGS[scenario.rule]} {tried !== undefined && <b>{conflicts[tried]}</b>}
      </p>
    </>
  );
}

export function PricedOutChoice(): ReactNode {
  const scenario = useScenarioWithoutDelta();
  const conflict = exclusionConflict(scenario);
  if (conflict && scenario.pricedOut === "count")
    return <p className="fine">With {conflict}, priced-out customers cannot be excluded.</p>;
  return (
    <>
      <Check
        label="Exclude priced-out customers"
        checked={scenario.pricedOut === "exclude"}
        onChange={(checked) => update({ pricedOut: checked ? "exclude" : "count" })}
        help={<Term name="priced out" />}
      />
      {conflict && <p className="fine">With {conflict}, everyone counts.</p>}
    </>
  );
}

export function AbsoluteChoice(): ReactNode {
  const { absolute } = useScenarioWithoutDelta();
  return (
    <Check
      label="δ is an absolute limit"
      checked={absolute}
      onChange={(checked) => update({ absolute: checked })}
      help={<Term name="an absolute limit" />}
    />
  );
}

/** The question arises only where several sensitive columns are crossed. */
export function SeparatelyChoice({ scenario: { groups, separately = false } }: { scenario: Scenario }): ReactNode {
  if (groups.length < 2 && !separately) return null;
  return (
    <Check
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
