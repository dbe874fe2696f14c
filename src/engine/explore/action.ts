import { sort } from "d3-array";
import { traitsOf } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief, percent } from "../../support/format.ts";
import { comparedNoun, gapNoun, gapText, type Units, type UnitSettings, unitsOf } from "../amounts.ts";
import type { Result } from "../result.ts";
import type { Setup } from "../setup.ts";
import { limitedFigure } from "./groupNotes.ts";

export type HeadlineSettings = Pick<Scenario, "rule" | "absolute" | "rising" | "falling"> & UnitSettings;

/** A share of 0 or more in a sentence, where a sign such as < would not read. */
export function shareInWords(share: number): string {
  if (share >= 1e-8 && share < 5e-5) return "under 0.01%";
  return share >= 0.9995 && share < 1 - 1e-9 ? "over 99.9%" : percent(share);
}

/** The same for a share that the user chose, which is often a whole percentage. */
const chosenShare = (share: number): string =>
  share >= 0.01 && Math.abs(100 * share - Math.round(100 * share)) < 1e-9
    ? `${brief(100 * share)}%`
    : shareInWords(share);

/** The least that a gap is cut by. Shares that are themselves bounds, such as "over 99.9%", take no "or more". */
const leastCut = (delta: number): string =>
  chosenShare(1 - delta)
    .replace(/^\d.*/, "$& or more")
    .replace(/^under.*/, "any amount");

/** Plurals, letters and labels that name their column stand for people. */
const NAMES_PEOPLE = /[^s]s$|\b(women|men|people|children|group|households)\b|^.{1,2}$|[=<>≤≥]/iu;

/** A group after “for”. A raw label such as “female” needs a noun, and a crossed one would read as two alternatives. */
export const groupInSentence = (label: string): string =>
  label.includes(" / ") ? `“${label}”` : NAMES_PEOPLE.test(label) ? label : `the “${label}” group`;

function onePriceEach({ absolute }: HeadlineSettings, { delta, distances }: Result, units: Units): string {
  if (delta === 0) return units.multiples ? "Giving everyone the same rise or discount" : "Charging everyone one price";
  if (delta < 1 && distances.tvd === 0) return "Within this limit the best single prices are all the same. That";
  if (absolute) return `Charging one price per group, at most ${units.priceGap(delta)} apart,`;
  return `Charging one price per group${delta < 1 ? `, with the gap cut by ${leastCut(delta)},` : ""}`;
}

function ruleAction(settings: HeadlineSettings, setup: Setup, result: Result): string {
  const { compared } = setup;
  const { measure, unit, onePricePerGroup } = traitsOf(settings.rule);
  const { delta, pairs } = result;
  const units = unitsOf(settings);
  if (onePricePerGroup) return onePriceEach(settings, result, units);
  const figure = limitedFigure(settings.rule, setup, units)?.name.toLowerCase();
  const scope =
    (compared[0].column !== undefined && compared[0].group === undefined ? " for each attribute" : "") +
    (compared[0].within !== undefined ? " within each class" : "");
  if (delta === 0) return `Giving every group the same ${figure ?? comparedNoun(measure, units)}${scope}`;
  const gap = `the ${figure ? `gap in ${figure}` : gapNoun(measure, units)}${scope}`;
  if (settings.absolute)
    return `Holding ${gap} to ${unit === "share" ? "a TVD of " : ""}${gapText(measure, delta, units)}`;
  if (delta >= 1) return "Giving each segment one price, with no lottery,";
  // Whole prices for whole segments seldom land on the limit itself.
  if (!pairs.some(({ binds }) => binds)) return `Cutting ${gap} by ${leastCut(delta)}`;
  return delta === 0.5 ? `Halving ${gap}` : `Cutting ${gap} by ${chosenShare(1 - delta)}`;
}

/** What is done, as the subject of a sentence on its cost. The table with no rule is in no order, so an order costs too. */
export function action(settings: HeadlineSettings, setup: Setup, result: Result): string {
  const { rising = [], falling = [], absolute } = settings;
  if (rising.length + falling.length === 0) return ruleAction(settings, setup, result);
  return !absolute && result.delta >= 1
    ? "Keeping the table's prices in order"
    : `${ruleAction(settings, setup, result)}, with the table in order,`;
}

/** The two groups furthest apart under no rule: in take-up or surplus under a rule on those, and else in price. */
export function furthestApart(setup: Setup, settings: HeadlineSettings): string {
  const units = unitsOf(settings);
  const price = { name: `the average ${units.multiples ? "change in price" : "price"}`, write: units.average };
  const { name, key, write } = limitedFigure(settings.rule, setup, units) ?? ({ ...price, key: "meanPrice" } as const);
  const sorted = sort(setup.unconstrained.groups.entries(), ([, group]) => -group[key]);
  const [high, low] = [sorted[0], sorted.at(-1)!].map(
    ([u, group]) => `${write(group[key])} for ${groupInSentence(setup.groups[u].label)}`,
  );
  return `${name.toLowerCase()} ${name.startsWith("Units") ? "are" : "is"} ${high} and ${low}`;
}
