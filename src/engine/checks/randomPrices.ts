import type { Clue } from "../../prepare/fit/pastPrices.ts";
import { defineWarning, PRICE_TEST } from "../../prepare/warning.ts";
import { listQuoted, percent, quoted } from "../../support/format.ts";
import { failed, passed } from "./check.ts";
import type { Checker } from "./checker.ts";

const notRandom = defineWarning(
  "prices-not-random",
  ({ name, explained, feature, within }: Clue & { within: string }) => ({
    finding: `Past prices vary with ${name}${within} by more than chance (${percent(explained)} of their variance), so the fit may mistake who was offered a price for what the price did.`,
    remedy: `Test prices at random on a few customers first.${feature ? ` If ${name} was recorded only after the offer, take it off the features.` : ""}`,
  }),
);

export const randomPrices: Checker = async ({ pricing: { roster } }, { randomWithin = [] }) => {
  if (!roster.pastPrices) return undefined;
  const { clue } = roster.pastPrices;
  const within = randomWithin.length > 0 ? ` within the classes of ${listQuoted(randomWithin)}` : "";
  if (!clue) {
    return passed(
      "prices-not-random",
      `No date, and no column in use, predicts the price that was offered${within}. That proves nothing about other columns.`,
    );
  }
  const byClass = clue.feature?.randomWithin
    ? {
        label: `They were drawn at random within each ${quoted(clue.feature.column)}`,
        changes: { randomWithin: [...randomWithin, clue.feature.column] },
      }
    : undefined;
  return failed("prices-not-random", notRandom({ ...clue, within }, PRICE_TEST, byClass));
};
