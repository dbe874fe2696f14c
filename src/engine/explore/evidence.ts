import { max } from "d3-array";
import type { Scenario } from "../../scenario/schema.ts";
import { PROMISED_GAP, PROMISED_INTEGER_GAP } from "../../solver/optimum.ts";
import { brief, list, percent, plural } from "../../support/format.ts";
import { unitsOf } from "../amounts.ts";
import type { Drawn } from "../exports/policyFile.ts";
import { hasWholePrices } from "../pricing/guardrails.ts";
import { measureOf, type Result } from "../result.ts";
import { earningsName, gapText, MEASURE_NAMES } from "../rules.ts";
import type { Setup } from "../setup.ts";

/** What the solver has proved. It is about the arithmetic, and says nothing of how well demand is known. */
export function solverEvidence(
  settings: Pick<Scenario, "noLottery" | "rising" | "falling">,
  { constrained, gap, segments }: Result,
  milliseconds?: number,
): string {
  if (!constrained)
    return "Optimal for this demand: the best prices already meet the limits, so there was nothing to solve.";
  const solved = `Solved by HiGHS${milliseconds === undefined ? "" : ` in ${brief(Math.ceil(milliseconds))} ms`}`;
  const size = gap < 1e-12 ? "under 1e−12" : brief(gap, 2);
  if (hasWholePrices(settings) && segments) {
    if (gap <= PROMISED_INTEGER_GAP)
      return `${solved}; for this demand, proven within 0.01% of the best lottery-free table.`;
    return `${solved}. The search stopped at its limit, so a better lottery-free table may exist; none earns more than ${percent(gap)} more.`;
  }
  if (gap <= PROMISED_GAP) return `${solved}; proven optimal for this demand, to a gap of ${size}.`;
  return `${solved}; within ${size} of the optimum for this demand. Rounding kept it from the usual 1e−9.`;
}

/** Said only where another optimal policy was actually found. */
export const tieNotice = ({ tied, movesLeast }: Result): string | undefined =>
  tied
    ? `This is one of several equally profitable policies${movesLeast ? ": the one that moves prices least" : ""}.`
    : undefined;

export function summariseDraw(
  scenario: Scenario,
  { cost, floor }: Pick<Setup, "cost" | "floor">,
  drawn: Drawn,
  optimum: Result,
): string {
  const units = unitsOf(scenario);
  const measure = measureOf(scenario.rule);
  const split =
    drawn.splitCustomers === 0
      ? "No customer was split between prices."
      : `${plural(drawn.splitCustomers, "split customer")} drew one price each.`;
  const excess = max(drawn.pairs, ({ distance, limit }) => distance - limit)!;
  const exceeded = [...new Set(drawn.overLimit.map((pair) => pair.join(" and ")))];
  const verdict =
    exceeded.length === 0
      ? "Every limit on the groups holds."
      : `Rounding to whole rows exceeds the limit for ${list(exceeded, 3)}, by up to ${brief(excess, 2)}.`;
  const short =
    floor !== undefined && drawn.sales < floor * (1 - 1e-9)
      ? ` Sales fall short of the floor by ${brief(floor - drawn.sales, 2)}.`
      : "";
  const widest = gapText(
    measure,
    max(drawn.pairs, (pair) => pair.distance)!,
    units,
  );
  const amount = (profit: number): string => units.withCurrency(brief(profit, 7));
  return `${split} The prices in the file earn a ${earningsName(cost)} of ${amount(drawn.profit)} (the optimum is ${amount(optimum.profit)}). ${MEASURE_NAMES[measure]}: ${widest}. ${verdict}${short}`;
}
