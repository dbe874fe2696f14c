import { greatest, max, range } from "d3-array";
import { memo, type ReactNode } from "react";
import { unitsOf } from "../../engine/amounts.ts";
import type { RuleComparison } from "../../engine/compare/compare.ts";
import { RULE_TITLES, RULES } from "../../model/distance.ts";
import { brief } from "../../support/format.ts";
import { Figure } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER } from "../charts/Histogram.tsx";
import { groupLook } from "../charts/look.ts";

/** The mixes of prices that each rule gives. Where many sets are compared, only the two furthest apart are drawn. */
export const RuleHistograms = memo(function RuleHistograms({ comparison }: { comparison: RuleComparison }): ReactNode {
  const { scenario, setup, results, delta } = comparison;
  const { prices, unconstrained, compared } = setup;
  const units = unitsOf(scenario);
  const policies = [
    { name: "No rule", outcome: unconstrained },
    ...RULES.flatMap((rule) => (results[rule] ? [{ name: RULE_TITLES[rule], outcome: results[rule] }] : [])),
  ];
  const labels = compared.map(({ label, withinLabel }) =>
    withinLabel === undefined ? label : `${label} (${withinLabel})`,
  );
  const all = compared.length <= MOST_TOGETHER && compared[0].within === undefined;
  const drawn = all
    ? range(compared.length)
    : (greatest(results.tvd?.pairs ?? [], ({ reference }) => reference)?.sets ?? [0, 1]);
  const colours = drawn.map((at) => compared[at].group ?? at % 16);
  // One price takes all of a group, which would flatten every other panel.
  const peak = max(
    policies.filter(({ outcome }) => outcome !== results.single),
    ({ outcome }) => max(drawn, (at) => max(outcome.compared[at].shares)),
  );
  const note = [
    !all && `Of the ${compared.length} sets that are compared, these two are furthest apart with no rule.`,
    results.single
      ? `All panels share one scale but “${RULE_TITLES.single}”, which runs to 100%.`
      : "All panels share one scale.",
  ];
  return (
    <Figure
      title={`Prices offered under each rule, at δ = ${brief(delta)}`}
      term="the rules"
      note={`Each bar is the share of a group at a price. ${note.filter(Boolean).join(" ")}`}
      legend={drawn.map((at, place) => ({ label: labels[at], mark: "bar", ...groupLook(colours[place]) }))}
      table={() => ({
        columns: ["Rule", "Group", ...prices.map((price) => `Share at ${units.listed(price)}`)],
        rows: policies.flatMap(({ name, outcome }) =>
          outcome.compared.map(({ shares }, at) => [name, labels[at], ...shares]),
        ),
      })}
    >
      <div className="columns rule-panels">
        {policies.map(({ name, outcome }) => (
          <Histogram
            key={name}
            heading={name}
            prices={prices}
            units={units}
            labels={drawn.map((at) => labels[at])}
            colours={colours}
            shares={drawn.map((at) => outcome.compared[at].shares)}
            peak={peak}
          />
        ))}
      </div>
    </Figure>
  );
});
