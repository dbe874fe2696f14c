import { max } from "d3-array";
import { limitedOutcome, type OutcomeRule, traitsOf } from "../../model/distance.ts";
import { change, type GroupOutcome, type Totals } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, percent, signedPercent } from "../../support/format.ts";
import { amountsOf, points, unitsOf } from "../amounts.ts";
import type { Result } from "../result.ts";
import type { Setup } from "../setup.ts";

/** How units per customer are named and written. */
export interface TakeUp {
  /** Whether each customer buys one unit or none, so that the figure is a share of customers. */
  isShare: boolean;
  name: string;
  write(units: number): string;
  /** A difference between two groups. */
  gap(units: number): string;
  /** The figure with its name, for a sentence. */
  phrase(units: number): string;
}

const SHARE: TakeUp = {
  isShare: true,
  name: "Take-up",
  write: percent,
  gap: points,
  phrase: (units) => `take-up ${percent(units)}`,
};

const QUANTITY: TakeUp = {
  isShare: false,
  name: "Units per customer",
  write: (units) => brief(units, 3),
  gap: (units) => brief(units, 3),
  phrase: (units) => `${brief(units, 3)} ${brief(units, 3) === "1" ? "unit" : "units"} per customer`,
};

/** A share, unless a fit is to quantities or a group can average over one unit. */
export const takeUpOf = ({ demandCurves, fit }: Setup, curves = demandCurves): TakeUp =>
  (!fit || fit.model === "logistic") && max(curves.flat())! <= 1 ? SHARE : QUANTITY;

/** The change in a group's surplus, as a share. NaN where it would be a percentage of almost nothing. */
export function surplusChange(after: Totals, before: Totals): number {
  const share = change(after.surplus, before.surplus);
  return share === 0 || (before.surplus > 0.02 * before.revenue && share < 2) ? share : NaN;
}

/** What to write beside a group's prices, from the fullest wording to the shortest. */
export function groupNotes(scenario: Scenario, setup: Setup, now: GroupOutcome, before = now): string[] {
  const units = unitsOf(scenario);
  const [price, was] = [units.average(now.meanPrice), units.average(before.meanPrice)];
  const average = `average ${price}${units.multiples ? ` (${units.money(now.meanCharge)})` : ""}`;
  const moved = price === was ? "" : `, ${now.meanPrice > before.meanPrice ? "up" : "down"} from ${was}`;
  const notes: Record<OutcomeRule, string> = {
    sales: takeUpOf(setup).phrase(now.takeUp),
    surplus: `surplus ${units.money(now.benefit)} per customer`,
  };
  const shown = limitedOutcome(scenario.rule) ?? (setup.floor !== undefined && "sales");
  const outcome = shown && notes[shown];
  return [
    ...(outcome ? [`${average}${moved} · ${outcome}`, `${average} · ${outcome}`] : [average + moved]),
    ...(outcome && setup.floor === undefined ? [outcome] : []),
    average,
    price,
  ];
}

/** How much is sold, against no rule and against the floor, and what is left of the gap that the rule limits. */
export function salesSentence(scenario: Scenario, setup: Setup, { sales, takeUp, distances }: Result): string {
  const moved = change(sales, setup.unconstrained.sales);
  const against = Number.isNaN(moved) ? "" : moved === 0 ? ", as with no rule" : `, ${signedPercent(moved)} on no rule`;
  const floor = setup.floor === undefined ? "" : ` The floor is ${count(setup.floor)}.`;
  const { gap, gapName } = amountsOf(scenario);
  const { measure } = traitsOf(scenario.rule);
  return `Sales are ${count(sales)}${against}: ${takeUpOf(setup).phrase(takeUp)}.${floor} ${gapName(measure)}: ${gap(measure, distances[measure])}.`;
}
