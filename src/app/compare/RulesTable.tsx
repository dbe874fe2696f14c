import { max } from "d3-array";
import type { ReactNode } from "react";
import { amountsOf, changeText } from "../../engine/amounts.ts";
import type { RuleComparison } from "../../engine/compare/compare.ts";
import { outOfReach, widens } from "../../engine/compare/text.ts";
import { type Measured, measureOf, MEASURES } from "../../engine/result.ts";
import { type Rule, RULES, ruleTitle } from "../../model/distance.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { Meter } from "../decide/Meter.tsx";
import "../decide/tables.css";
import { totalName, TOTALS } from "../explore/measures.ts";
import "./compare.css";

/** What each rule earns, and what it leaves of every kind of gap. */
export function RulesTable({ comparison, chosen }: { comparison: RuleComparison; chosen: Rule }): ReactNode {
  const { scenario, setup, results, refusals } = comparison;
  const free = setup.unconstrained;
  const amounts = amountsOf(scenario);
  const totals = TOTALS.map((total) => ({
    total,
    name: totalName(total, setup.cost, kindOf(scenario.demand).ownPrices),
  }));
  const cells = (outcome: Measured, rule?: Rule): ReactNode => (
    <>
      {totals.map(({ total, name }) => {
        const after = outcome[total];
        return (
          <td key={total} className={total === "profit" ? "number key" : "number"} data-label={name}>
            {rule ? changeText(after, free[total], amounts.total) : amounts.total(after)}{" "}
            {rule && <small>{amounts.total(after)}</small>}
          </td>
        );
      })}
      {MEASURES.map((measure) => {
        const wider = rule && widens(setup, results[rule]!, measure);
        const widest = max([free, ...Object.values(results)], ({ distances }) => distances[measure])!;
        return (
          <td
            key={measure}
            className={rule && measureOf(rule) === measure ? "number own" : "number"}
            data-label={amounts.gapName(measure)}
          >
            <span>
              {wider && <em className="wider">wider </em>}
              {amounts.gap(measure, outcome.distances[measure])}
            </span>
            <Meter value={outcome.distances[measure]} from={0} to={widest} tone={wider ? "wider" : "gap"} />
          </td>
        );
      })}
    </>
  );
  return (
    <div className="scroller whole" tabIndex={0} role="group" aria-label="Rules compared">
      <table className="ledger rules-compared">
        <thead>
          <tr>
            <th scope="col">Rule</th>
            {[...totals.map(({ name }) => name), ...MEASURES.map(amounts.gapName)].map((name) => (
              <th key={name} scope="col" className="number">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {RULES.map((rule) => {
            const result = results[rule];
            const reach = result && outOfReach(result);
            return (
              <tr key={rule} aria-current={rule === chosen || undefined}>
                <th scope="row">
                  {ruleTitle(rule)} {reach && <small>{reach}</small>}
                </th>
                {result ? (
                  cells(result, rule)
                ) : (
                  <td colSpan={TOTALS.length + MEASURES.length} className="fine">
                    {refusals[rule] ?? "Solving…"}
                  </td>
                )}
              </tr>
            );
          })}
          <tr className="baseline">
            <th scope="row">No rule</th>
            {cells(free)}
          </tr>
        </tbody>
      </table>
    </div>
  );
}
