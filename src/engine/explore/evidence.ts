import type { Scenario } from "../../scenario/schema.ts";
import { PROMISED_GAP, PROMISED_INTEGER_GAP } from "../../solver/optimum.ts";
import { brief, percent } from "../../support/format.ts";
import { hasWholePrices } from "../pricing/guardrails.ts";
import type { Result } from "../result.ts";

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
