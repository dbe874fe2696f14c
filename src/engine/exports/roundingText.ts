import { change } from "../../model/outcome.ts";
import type { Rounding } from "../../model/rounding.ts";
import { brief, percent, plural, signed, signedPercent } from "../../support/format.ts";
import type { Units } from "../amounts.ts";
import { gapText, MEASURE_NAMES } from "../rules.ts";
import type { SolvedRounding } from "./rounding.ts";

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
  return [
    roundingSentence(found, units),
    moved > 0 &&
      `Sales change by ${signedPercent(change(sales.after, sales.before))}. ${widest} All other figures are before rounding.`,
    unpriced > 0 && `${plural(unpriced, "customer")} can have no price, because no multiple lies within their bounds.`,
  ]
    .filter(Boolean)
    .join(" ");
}
