import { type FittedSource, isFitted } from "../../prepare/fit/fittedSource.ts";
import { TOO_FEW } from "../../prepare/fit/search/sample.ts";
import { search } from "../../prepare/fit/search/search.ts";
import type { Roster } from "../../prepare/roster.ts";
import { PRICE_TEST } from "../../prepare/warning.ts";
import { stage } from "../../scenario/stage.ts";
import { count } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { describePatterns } from "../certainty/fitText.ts";
import { paragraph } from "../document.ts";
import { failed, passed, unknown } from "./check.ts";
import type { Checker } from "./checker.ts";

/** A fall in BIC beyond this is very strong evidence. @forTests */
export const MISFIT = 10;

const RISING = {
  finding:
    "In places, more was bought at a higher price, beyond chance. The fit never lets demand rise with price, so it cannot follow that.",
  remedy: "If keener customers were quoted more, add the features that set those prices, or test prices at random.",
};
const OUT_OF_TERMS = {
  finding: "The search reached its limit of terms with more of a pattern left to find.",
  remedy: "Fit each product or region on its own, try another model, or test prices at random.",
};

/** A plain fit is searched only when its checks are asked for, so that its result never waits. */
const searchOf = stage({ reads: [] }, async ({ source }: Roster, _, checkpoint: Checkpoint) => {
  const { fit, input } = source as FittedSource;
  return fit.search ?? (await search(fit.model, input, checkpoint)).summary;
});

export const misfit: Checker = async ({ pricing: { roster } }, scenario, { checkpoint }) => {
  const { demand } = scenario;
  if (!isFitted(roster.source) || demand.kind !== "fit") return undefined;
  const { fit } = roster.source;
  const { offers, terms, patterns, bicDrop, unmet } = await searchOf(roster, {}, checkpoint);
  if (offers === 0) return unknown("misfit", "Does the curve fit?", TOO_FEW);
  // The automatic fit would leave this unmet too, so it is no fix.
  if (unmet && unmet.bicDrop > MISFIT)
    return failed("misfit", unmet.cause === "rising" ? RISING : OUT_OF_TERMS, unmet, PRICE_TEST);
  const found = describePatterns(patterns.slice(0, 2), fit);
  if (!fit.search && bicDrop > MISFIT) {
    const missed = `One straight line misses what the offers show (BIC would fall by ${count(bicDrop)}).`;
    const fix = { label: "Use the automatic fit", changes: { demand: { ...demand, fit: "auto" as const } } };
    const words = { finding: paragraph(missed, ...found), remedy: "Let the fit bend." };
    return failed("misfit", words, { bicDrop, found }, fix);
  }
  const searched =
    terms.length === 0
      ? "A search for bends, and for customers who react to price differently, found nothing clear."
      : fit.search
        ? "The fit follows the patterns that a search found, and no clear one is left."
        : paragraph("A search found only weak signs of a pattern, which the automatic fit would follow.", found[0]);
  return passed("misfit", searched);
};
