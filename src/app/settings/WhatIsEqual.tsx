import { type ReactNode, useState } from "react";
import { columnTitle } from "../../engine/amounts.ts";
import { exclusionConflict, ruleConflict, ruleConflictFixes } from "../../engine/pricing/pricing.ts";
import { RULE_MEANINGS } from "../../engine/rules.ts";
import { type Rule, RULES, ruleTitle } from "../../model/distance.ts";
import type { CategoryColumn } from "../../scenario/schema.ts";
import { list } from "../../support/format.ts";
import { Checkbox } from "../controls/Choice.tsx";
import { Notice } from "../controls/Notice.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { update } from "../store/state.ts";
import { ColumnPicker, combine, type QuestionProps, SidebarQuestion, Toggle } from "./Question.tsx";

/** A rule that cannot be used says why once it is tried, and offers the way to it. */
function RuleChoice({ scenario }: QuestionProps): ReactNode {
  const [tried, setTried] = useState<{ rule: Rule; on: object }>();
  const wanted = tried?.on === scenario ? { ...scenario, rule: tried.rule } : undefined;
  const choose = (rule: Rule): void =>
    ruleConflict({ ...scenario, rule }) ? setTried({ rule, on: scenario }) : update({ rule });
  return (
    <div className="stack tight" aria-live="polite">
      <select aria-label="Rule" value={scenario.rule} onChange={({ target }) => choose(target.value as Rule)}>
        {RULES.map((rule) => (
          <option key={rule} value={rule}>
            {ruleTitle(rule)}
          </option>
        ))}
      </select>
      {wanted && (
        <Notice tone="warning" fixes={ruleConflictFixes(wanted)} apply={(fix) => update({ rule: wanted.rule, ...fix })}>
          {ruleConflict(wanted)}
        </Notice>
      )}
    </div>
  );
}

export function WhatIsEqual({ scenario }: QuestionProps): ReactNode {
  const { rule, groups, separately = false, within = [], absolute, pricedOut } = scenario;
  const named = (columns: CategoryColumn[]): string => list(columns.map(({ column }) => columnTitle(scenario, column)));
  const [excluded, conflict] = [pricedOut === "exclude", exclusionConflict(scenario)];
  const exclude = (checked: boolean): void => update({ pricedOut: checked ? "exclude" : "count" });
  return (
    <SidebarQuestion
      control="rule"
      title="What should be equal?"
      inSight={<RuleChoice scenario={scenario} />}
      answers={[
        separately && "each attribute separately",
        within.length > 0 && `within classes of ${named(within)}`,
        absolute && "δ is an absolute limit",
        excluded && "priced-out customers excluded",
      ]}
    >
      <p className="fine">
        {RULE_MEANINGS[rule]}
        <GlossaryTerm name="the rules" />
      </p>
      {(groups.length > 1 || separately) && (
        <Toggle setting="separately" label={`Compare by ${named(groups)} separately`} />
      )}
      <ColumnPicker
        label="Compare groups only within classes of"
        scenario={scenario}
        chosen={within}
        onChange={(columns) => combine({ within: columns })}
      />
      <Toggle setting="absolute" label="δ is an absolute limit" term="an absolute limit" />
      {(!conflict || excluded) && (
        <Checkbox label="Exclude priced-out customers" term="priced out" checked={excluded} onChange={exclude} />
      )}
      {conflict && <p className="fine">With {conflict}, priced-out customers cannot be excluded.</p>}
    </SidebarQuestion>
  );
}
