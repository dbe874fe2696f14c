import { amountsOf, capitalised, offersIn, offersText, rivalNames } from "../../engine/amounts.ts";
import { describeSearch } from "../../engine/certainty/fitText.ts";
import { moneyUnit, span, written } from "../../engine/certainty/rangeText.ts";
import { surenessOf } from "../../engine/certainty/text.ts";
import { headOf } from "../../engine/checks/check.ts";
import { OF_SOLVED_PRICES, rangesParts, replayParts, resultParts, termsParts } from "../../engine/decide/evidence.ts";
import { paragraph, type Part, tableOf } from "../../engine/document.ts";
import { solverEvidence, tieNotice } from "../../engine/explore/evidence.ts";
import { summarise } from "../../engine/explore/summary.ts";
import { describeRounding } from "../../engine/exports/roundingText.ts";
import type { Intervals, Replay, Scenario, Solution } from "../../engine/index.ts";
import { proxySentence } from "../../engine/notices.ts";
import { placedText } from "../../engine/priceList/text.ts";
import { ruleTitle } from "../../model/distance.ts";
import { count } from "../../support/format.ts";
import { fixLines, printed } from "../print.ts";

/** A result with the studies that were asked for, and the command that gives the recommended prices. */
export type Studied = Solution["results"][number] & {
  recommendation: { command?: string };
  intervals?: Intervals;
  replay?: Replay;
};

function partsOf(scenario: Scenario, solution: Solution, result: Studied): Part[] {
  const { prices, rateTable } = solution;
  const { segments, gains, rounding, intervals, replay } = result;
  const [{ charge }, amounts] = [scenario, amountsOf(scenario)];
  const cost = gains?.ruleCost?.high ? span(written(gains.ruleCost, moneyUnit(scenario))) : undefined;
  return [
    charge
      ? `${capitalised(rivalNames(scenario)[charge === "today" ? "today" : "onePrice"])}, as exported.`
      : paragraph(
          `${ruleTitle(scenario.rule)}, δ = ${result.delta}:`,
          summarise(scenario, solution, result, intervals && surenessOf(intervals, result)),
          cost && `In money, the rule costs ${cost} (95% range).`,
          tieNotice(result),
        ),
    segments &&
      tableOf("The rate table", segments, [
        ["Segment", ({ name }) => name],
        ["Rows", ({ size }) => count(size)],
        ["Price", ({ shares }) => offersText(offersIn(shares, prices), amounts.listed)],
      ]),
    segments && proxySentence(rateTable!),
    ...resultParts(scenario, solution, result),
    rounding && rounding.moved > 0 && describeRounding(rounding, amounts),
    charge ? (intervals ?? replay) && OF_SOLVED_PRICES : solverEvidence(scenario, result),
    ...(intervals ? rangesParts(intervals) : []),
    ...(replay ? replayParts(replay) : []),
  ];
}

/** The fit, each result and the checks. It ends on the recommendation. */
export function solutionText(scenario: Scenario, solution: Solution, results: Studied[]): string {
  const { fit, placed } = solution;
  const checks = solution.checks.flatMap((check) => [
    `${check.status.padEnd(8)} ${headOf(check)} ${check.finding}`,
    ...fixLines(check, scenario).map((line) => `${"".padEnd(7)}${line}`),
  ]);
  return printed([
    ...(fit ? [describeSearch(fit), ...termsParts(fit)] : []),
    placed && placedText(placed, amountsOf(scenario)),
    ...results.flatMap((result) => partsOf(scenario, solution, result)),
    checks.length > 0 && ["Checks", ...checks],
    ...results.map(({ delta, recommendation: { sentence, command } }) => [
      `Recommendation${results.length > 1 ? ` at δ = ${delta}` : ""}: ${sentence}`,
      ...(command ? [`For those prices: ${command}`] : []),
    ]),
  ]);
}
