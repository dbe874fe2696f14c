import { PRICE_TEST } from "../../prepare/warning.ts";
import { listQuoted, percent, quoted } from "../../support/format.ts";
import { failed, passed } from "./check.ts";
import type { Checker } from "./checker.ts";

export const randomPrices: Checker = async ({ pricing: { roster } }, { randomWithin = [] }) => {
  if (!roster.pastPrices) return undefined;
  const { clue } = roster.pastPrices;
  const within = randomWithin.length > 0 ? ` within the classes of ${listQuoted(randomWithin)}` : "";
  const none = `No date, and no column in use, predicts the price that was offered${within}. That proves nothing about other columns.`;
  if (!clue) return passed("prices-not-random", none);
  const { name, explained, feature } = clue;
  const finding = `Past prices vary with ${name}${within} by more than chance (${percent(explained)} of their variance), so the fit may mistake who was offered a price for what the price did.`;
  const remedy = `Test prices at random on a few customers first.${feature ? ` If ${name} was recorded only after the offer, take it off the features.` : ""}`;
  const byClass = feature?.randomWithin
    ? {
        label: `They were drawn at random within each ${quoted(feature.column)}`,
        changes: { randomWithin: [...randomWithin, feature.column] },
      }
    : undefined;
  return failed("prices-not-random", { finding, remedy }, clue, PRICE_TEST, byClass);
};
