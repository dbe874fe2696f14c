import { greatest } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import type { Rounding } from "../../model/rounding.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, percent, plural, quoted, signed, signedPercent } from "../../support/format.ts";
import { amountsOf, gapText, type Units } from "../amounts.ts";
import { paragraph } from "../document.ts";
import type { Assessment } from "../result.ts";
import { MEASURE_NAMES } from "../rules.ts";
import type { Setup } from "../setup.ts";
import type { SolvedRounding } from "./charged.ts";
import type { Drawn } from "./policyFile.ts";

export const stepText = (step: number, { withCurrency }: Units): string => withCurrency(brief(step, 12));

/** How many prices rounding moves, how far, and what that does to profit. */
export function roundingSentence({ step, moved, largest, profit }: Rounding, units: Units): string {
  const amount = (value: number): string => units.withCurrency(brief(value, 3));
  const rounding = `Rounding to ${stepText(step, units)}`;
  if (moved === 0) return `${rounding} moves no price.`;
  const share = profit && profit.before > 0 ? ` (${signedPercent(change(profit.after, profit.before))})` : "";
  const earned = profit
    ? `, and changes ${units.earnings} by ${signed(profit.after - profit.before, amount)}${share}`
    : "";
  return `${rounding} moves ${percent(moved)} of prices, by ${amount(largest)} at most${earned}.`;
}

/** The same for solved customers, with what it does to sales and to the gap between groups. */
export function describeRounding(found: SolvedRounding, units: Units): string {
  const { moved, sales, gap, unpriced } = found;
  const [before, after] = [gap.before, gap.after].map((own) => gapText(gap.measure, own, units));
  const widest = `${MEASURE_NAMES[gap.measure]}: ${before === after ? `${after}, as before` : `${after}, from ${before}`}.`;
  return paragraph(
    roundingSentence(found, units),
    moved > 0 && `Sales change by ${signedPercent(change(sales.after, sales.before))}. ${widest}`,
    unpriced > 0 && `${plural(unpriced, "customer")} can have no price, because no multiple lies within their bounds.`,
  );
}

/** Where the exported prices pass a limit or fall short of the floor, says by how much. `clearly` skips what the figures are too coarse to show. */
export function limitsText(
  scenario: Scenario,
  { floor = 0 }: Pick<Setup, "floor">,
  { pairs, sales }: Assessment,
  clearly = false,
): string | undefined {
  const amounts = amountsOf(scenario);
  const { measure } = traitsOf(scenario.rule);
  const { groups, distance, limit } = greatest(pairs, (pair) => pair.distance - pair.limit)!;
  const write = (gap: number): string => (clearly ? amounts.gap(measure, gap) : brief(gap, 6));
  const isOver = distance > limit * (1 + 1e-7) && write(distance) !== write(limit);
  const sentences = paragraph(
    isOver &&
      `As exported, the gap${pairs.length > 1 ? ` between ${groups.map(quoted).join(" and ")}` : ""} is ${write(distance)}, over its limit of ${write(limit)}.`,
    sales < floor * (1 - (clearly ? 1e-3 : 1e-9)) && `Sales fall short of the floor by ${brief(floor - sales, 2)}.`,
  );
  return sentences || undefined;
}

/** What the prices in a file earn, and whether they keep the limits. */
export function summariseDraw(scenario: Scenario, setup: Pick<Setup, "floor">, drawn: Drawn): string {
  const [{ earnings, withCurrency, gap, gapName }, { measure }] = [amountsOf(scenario), traitsOf(scenario.rule)];
  const split =
    drawn.splitCustomers > 0 ? `${plural(drawn.splitCustomers, "split customer")} drew one price each. ` : "";
  const limits = limitsText(scenario, setup, drawn) ?? "Every limit holds.";
  return `${split}The prices in the file earn a ${earnings} of ${withCurrency(brief(drawn.profit, 7))}. ${gapName(measure)}: ${gap(measure, drawn.distances[measure])}. ${limits}`;
}
