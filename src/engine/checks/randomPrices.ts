import { isFitted } from "../../prepare/fit/fittedSource.ts";
import type { Clue } from "../../prepare/fit/pastPrices.ts";
import { defineWarning, type Fix, PRICE_TEST } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { allBut, stage } from "../../scenario/stage.ts";
import { percent, quoted } from "../../support/format.ts";
import type { Pricing } from "../pricing/pricing.ts";
import { failed, passed } from "./check.ts";
import type { Checker } from "./checker.ts";
import { smallSteps } from "./narrowerLists.ts";

const notRandom = defineWarning("prices-not-random", ({ name, explained }: Clue) => ({
  finding: `Past prices vary with ${name} by more than chance (${percent(explained)} of their variance), so the fit may mistake who was offered a price for what the price did.`,
  remedy: "Move prices in small steps, and test them at random on a few customers first.",
}));

/** From this share of the variance on, a label is a kind of product with prices of its own. */
const OWN_PRICES = 0.3;

const oneKind = ({ explained, commonest }: Clue, { drop = [] }: Scenario): Fix | undefined =>
  commonest && explained >= OWN_PRICES
    ? {
        label: `Keep only ${quoted(commonest.label)} rows`,
        changes: { drop: [...drop, `${commonest.column}!=${commonest.label}`] },
      }
    : undefined;

const checkOf = stage({ reads: allBut("delta") }, (pricing: Pricing, settings) => {
  const scenario = { ...settings, delta: 0 };
  const { source, pastPrices } = pricing.roster;
  if (!pastPrices || !isFitted(source)) return undefined;
  const { clue } = pastPrices;
  if (!clue) {
    return passed(
      "prices-not-random",
      "No column in use predicts the price that was offered. That proves nothing about columns that the file lacks.",
    );
  }
  const [remedy, otherRemedy] = [oneKind(clue, scenario), smallSteps(pricing, source, scenario)].filter(Boolean);
  return failed("prices-not-random", notRandom(clue, remedy, otherRemedy, PRICE_TEST));
});

export const randomPrices: Checker = ({ pricing }, scenario) => checkOf(pricing, scenario);
