import { capitalised, changeText, rivalNames, type Units, unitsOf } from "../../engine/amounts.ts";
import { describeSearch, surplusNotice } from "../../engine/certainty/fitText.ts";
import { moneyUnit, span, written } from "../../engine/certainty/rangeText.ts";
import { surenessOf } from "../../engine/certainty/text.ts";
import { solverEvidence, tieNotice } from "../../engine/explore/evidence.ts";
import { summarise } from "../../engine/explore/summary.ts";
import { describeRounding } from "../../engine/exports/roundingText.ts";
import type { Check, Intervals, Result, Solution } from "../../engine/index.ts";
import { CAUSATION_NOTICE, proxySentence } from "../../engine/notices.ts";
import { placedText } from "../../engine/priceList/text.ts";
import type { Measured } from "../../engine/result.ts";
import { earningsName } from "../../engine/rules.ts";
import { ruleTitle } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, fixed, money, percent } from "../../support/format.ts";
import { fixLines, table } from "../print.ts";

function groupTable(
  { groups, unconstrained, baselines: { today, tried, uniform }, cost }: Solution,
  result: Result,
  units: Units,
): string {
  const totals = [...(cost === 0 ? [] : ["revenue" as const]), "profit", "surplus", "welfare", "sales"] as const;
  const prices = units.multiples ? ["mean change", "mean price"] : ["mean price"];
  const blank = ["", ...prices.map(() => "")];
  const against = (name: string, other?: Measured): string[][] =>
    other
      ? [[`against ${name}`, ...blank, ...totals.map((total) => changeText(result[total], other[total], money)), ""]]
      : [];
  return table([
    [
      "group",
      "rows",
      ...prices,
      ...totals.map((total) => (total === "profit" ? earningsName(cost) : total)),
      "take-up",
    ],
    ...result.groups.map((group, u) => [
      group.name,
      count(groups[u].size),
      ...(units.multiples ? [units.average(group.meanPrice)] : []),
      money(group.meanCharge),
      ...totals.map((total) => money(group[total])),
      brief(group.takeUp, 3),
    ]),
    ["all", ...blank, ...totals.map((total) => money(result[total])), brief(result.takeUp, 3)],
    ...against("no rule", unconstrained),
    ...against(`${uniform && units.listed(uniform.price)} for all`, uniform),
    ...against(tried ? "the prices tried" : "today", today),
  ]);
}

function segmentTable({ prices, rateTable }: Solution, { segments }: Result, units: Units): string[] {
  if (!segments || !rateTable) return [];
  const offers = (shares: number[]): string =>
    shares
      .flatMap((share, j) =>
        share === 1 ? units.listed(prices[j]) : share > 0 ? `${units.listed(prices[j])} at ${percent(share)}` : [],
      )
      .join(" or ");
  return [
    table([
      ["segment", "rows", "price"],
      ...segments.map(({ name, size, shares }) => [name, count(size), offers(shares)]),
    ]),
    proxySentence(rateTable),
  ];
}

export function solutionText(
  scenario: Scenario,
  solution: Solution,
  intervals: (Intervals | undefined)[] = [],
): string {
  const { prices, compared, fit } = solution;
  const units = unitsOf(scenario);
  const inClass = (name: string, within?: string): string => (within === undefined ? name : `${name} (${within})`);
  const fitted = fit && [
    `Demand fitted by ${fit.method} on ${count(fit.rows)} rows (deviance ${brief(fit.deviance, 7)}). ${CAUSATION_NOTICE}`,
    ...(fit.search ? [describeSearch(fit).join("\n")] : []),
    table([
      ["term", "estimate", "standard error"],
      ...fit.terms.map(({ name, estimate, standardError }) => [name, brief(estimate), brief(standardError)]),
    ]),
  ];
  const headline = (result: Result, found?: Intervals): string =>
    summarise(scenario, solution, result, found && surenessOf(found, result));
  const costRange = ({ gains }: Solution["results"][number]): string | undefined =>
    gains?.ruleCost?.high
      ? `In money, the rule costs ${span(written(gains.ruleCost, moneyUnit(scenario)))} (95% range).`
      : undefined;
  const sharesTable = (result: Result): string =>
    table([
      ["price", ...compared.map(({ name, within }) => inClass(name, within))],
      ...prices.map((price, j) => [units.listed(price), ...result.compared.map(({ shares }) => percent(shares[j]))]),
    ]);
  const results = solution.results.flatMap((result, at) => [
    scenario.charge
      ? `${capitalised(rivalNames(scenario)[scenario.charge === "today" ? "today" : "onePrice"])}, as exported.`
      : [
          `${ruleTitle(scenario.rule)}, δ = ${result.delta}: ${headline(result, intervals[at])}`,
          costRange(result),
          tieNotice(result),
        ]
          .filter(Boolean)
          .join(" "),
    groupTable(solution, result, units),
    ...segmentTable(solution, result, units),
    // One price for all need not be a listed one, and these shares would show it as the nearest that is.
    ...(scenario.charge === "one-price" ? [] : [sharesTable(result)]),
    table([
      ["pair", "distance", "limit"],
      ...result.pairs.map(({ groups, within, distance, limit }) => [
        inClass(groups.join(" – "), within),
        brief(distance),
        brief(limit),
      ]),
    ]),
    ...(result.rounding?.moved ? [describeRounding(result.rounding, units)] : []),
    `Gini index ${fixed(result.gini, 3)}. ${scenario.charge ? "" : `${solverEvidence(scenario, result)} ${surplusNotice(result)}`}`.trimEnd(),
  ]);
  return [...(fitted ?? []), ...(solution.placed ? [placedText(solution.placed, units)] : []), ...results].join("\n\n");
}

/** One paragraph, or none where there are no checks. */
export function checksText(checks: Check[], scenario: Scenario): string[] {
  const lines = checks.flatMap((check) => [
    `${check.status.padEnd(8)} ${check.title}${check.status === "unknown" ? "" : "."} ${check.finding}`,
    ...fixLines(check, scenario).map((line) => `${"".padEnd(7)}${line}`),
  ]);
  return lines.length > 0 ? [["Checks", ...lines].join("\n")] : [];
}
