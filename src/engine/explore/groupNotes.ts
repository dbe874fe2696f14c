import { max } from "d3-array";
import { type Rule, traitsOf } from "../../model/distance.ts";
import { change, type GroupOutcome, type Totals } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, count, percent, signedPercent } from "../../support/format.ts";
import { amountsOf, type Units, unitsOf } from "../amounts.ts";
import type { Result } from "../result.ts";
import type { Setup } from "../setup.ts";

/** How something that each group gets per customer is found, named and written. */
export interface GroupFigure {
  key: "takeUp" | "benefit";
  name: string;
  /** Whether each customer buys one unit or none, so that the figure is a share of customers. */
  isShare?: boolean;
  write(amount: number): string;
}

const SHARE: GroupFigure = { key: "takeUp", name: "Take-up", isShare: true, write: percent };
const QUANTITY: GroupFigure = { key: "takeUp", name: "Units per customer", write: (units) => brief(units, 3) };

/** A share, unless a fit is to quantities or a group can average over one unit. */
export const takeUpOf = ({ demandCurves, fit }: Setup, curves = demandCurves): GroupFigure =>
  (!fit || fit.model === "logistic") && max(curves.flat())! <= 1 ? SHARE : QUANTITY;

/** What a rule on take-up or surplus evens out; undefined for a rule on prices. */
export function limitedFigure(rule: Rule, setup: Setup, { money }: Units): GroupFigure | undefined {
  if (rule === "surplus") return { key: "benefit", name: "Surplus per customer", write: money };
  return rule === "sales" ? takeUpOf(setup) : undefined;
}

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
  const figure = limitedFigure(scenario.rule, setup, units) ?? (setup.floor !== undefined && takeUpOf(setup));
  if (!figure) return [average + moved, average, price];
  const outcome = `${figure.name.toLowerCase()} ${figure.write(now[figure.key])}`;
  return [`${average}${moved} · ${outcome}`, `${average} · ${outcome}`, setup.floor ? average : outcome, price];
}

/** How much is sold, against no rule and against the floor, and what is left of the gap that the rule limits. */
export function salesSentence(scenario: Scenario, setup: Setup, { sales, takeUp, distances }: Result): string {
  const moved = change(sales, setup.unconstrained.sales);
  const against = Number.isNaN(moved) ? "" : moved === 0 ? ", as with no rule" : `, ${signedPercent(moved)} on no rule`;
  const floor = setup.floor === undefined ? "" : ` The floor is ${count(setup.floor)}.`;
  const { gap, gapName } = amountsOf(scenario);
  const [{ measure }, { name, write }] = [traitsOf(scenario.rule), takeUpOf(setup)];
  return `Sales are ${count(sales)}${against}.${floor} ${name}: ${write(takeUp)}. ${gapName(measure)}: ${gap(measure, distances[measure])}.`;
}
