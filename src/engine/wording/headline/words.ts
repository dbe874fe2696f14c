import type { Scenario } from "../../../scenario/schema.ts";
import { brief, percent } from "../../../support/format.ts";
import type { UnitSettings } from "../units.ts";

export type HeadlineSettings = Pick<Scenario, "rule" | "absolute" | "rising" | "falling"> & UnitSettings;

/** A share of 0 or more in a sentence, where a sign such as < would not read. */
export function shareInWords(share: number): string {
  if (share >= 1e-8 && share < 5e-5) return "under 0.01%";
  return share >= 0.9995 && share < 1 - 1e-9 ? "over 99.9%" : percent(share);
}

/** The same for a share that the user chose, which is often a whole percentage. */
export const chosenShare = (share: number): string =>
  share >= 0.01 && Math.abs(100 * share - Math.round(100 * share)) < 1e-9
    ? `${brief(100 * share)}%`
    : shareInWords(share);

/** Plurals, letters and labels that name their column stand for people. */
const NAMES_PEOPLE = /[^s]s$|\b(women|men|people|children|group|households)\b|^.{1,2}$|[=<>≤≥]/iu;

/** A group after “for”. A raw label such as “female” needs a noun, and a crossed one would read as two alternatives. */
export const groupInSentence = (label: string): string =>
  label.includes(" / ") ? `“${label}”` : NAMES_PEOPLE.test(label) ? label : `the “${label}” group`;
