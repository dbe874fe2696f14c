import type { RosterSettings } from "../rosterSettings.ts";
import { defineWarning, type Warning } from "../warning.ts";

const knownAnswers = defineWarning("known-answers", () => ({
  finding:
    "Each respondent is priced by their own answer, which a seller never knows. The result is a ceiling that no seller could reach.",
  advice: "For prices that could be charged, use a rate table on columns that the seller does know.",
}));

export function ceilingWarnings({ priceBy, groups }: RosterSettings): Warning[] {
  if (priceBy?.length) return [];
  return [knownAnswers({}, { remedy: { label: "Price by group instead", changes: { priceBy: groups } } })];
}
