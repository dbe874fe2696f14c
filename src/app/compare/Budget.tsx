import { type ReactNode, useState } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import { describeBudget, lossUnder } from "../../engine/compare/text.ts";
import { measureOf } from "../../engine/result.ts";
import { type Rule, RULE_TITLES, RULES } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { percent } from "../../support/format.ts";
import { type TableCell, TableView } from "../charts/DataTable.tsx";
import { NumberField } from "../controls/TextField.tsx";
import { useQuery } from "../store/queries.ts";
import { adoptRule } from "./RuleCharts.tsx";

export function Budget({
  scenario,
  rule: chosen,
  stale,
}: {
  scenario: Scenario;
  rule: Rule;
  stale: boolean;
}): ReactNode {
  const [percentage, setPercentage] = useState(1);
  const { value, current, complete } = useQuery("budgetSearch", { scenario, budget: percentage / 100 });
  const { earnings, gap, gapName } = amountsOf(value?.scenario ?? scenario);
  const rules = RULES.filter((rule) => value?.fairest[rule] !== undefined);
  const measure = measureOf(chosen);
  return (
    <section className="card stack">
      <h2 className="card-title">The fairest policy within a budget</h2>
      <div className="row">
        Give up at most{" "}
        <NumberField
          label={`Budget, in percent of ${earnings}`}
          value={percentage}
          least={0}
          most={100}
          percent
          onChange={setPercentage}
        />{" "}
        % of {earnings}.
      </div>
      {value && (
        <div className="stack" data-stale={stale || !current || undefined}>
          <p className="answer">{describeBudget(value, chosen, complete)}</p>
          <TableView
            label="The fairest policy under each rule"
            marked={rules.indexOf(chosen)}
            columns={["Rule", "Smallest δ", "Cost", gapName(measure)]}
            rows={rules.map((rule): TableCell[] => {
              const found = value.fairest[rule];
              if (!found) return [RULE_TITLES[rule], "over budget", "", ""];
              const [loss, left] = [lossUnder(value, found), found.distances[measure]];
              return [
                RULE_TITLES[rule],
                found.delta,
                { value: loss, text: percent(loss) },
                { value: left, text: gap(measure, left) },
              ];
            })}
            action={(row) => {
              const found = value.fairest[rules[row]];
              return (
                found && (
                  <button
                    aria-label={`Adopt ${RULE_TITLES[rules[row]]}`}
                    disabled={stale || !current}
                    onClick={() => adoptRule(rules[row], found.delta)}
                  >
                    Adopt
                  </button>
                )
              );
            }}
          />
        </div>
      )}
    </section>
  );
}
