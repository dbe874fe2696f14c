import { greatest, median, mode } from "d3-array";
import type { SearchSummary } from "../../prepare/fit/fitSummary.ts";
import { type FittedSource, isFitted } from "../../prepare/fit/fittedSource.ts";
import { TOO_FEW } from "../../prepare/fit/search/sample.ts";
import { search } from "../../prepare/fit/search/search.ts";
import type { Roster } from "../../prepare/roster.ts";
import { defineWarning, type Fix, PRICE_TEST } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { stage } from "../../scenario/stage.ts";
import { brief, count, quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { describePatterns } from "../certainty/fitText.ts";
import { failed, passed, unknown } from "./check.ts";
import type { Checker } from "./checker.ts";

/** A fall in BIC beyond this is very strong evidence. @forTests */
export const MISFIT = 10;

const tooStraight = defineWarning("misfit", ({ bicDrop, found }: { bicDrop: number; found: string[] }) => ({
  finding: `One straight line misses what the offers show (BIC would fall by ${count(bicDrop)}). ${found.join(" ")}`,
  remedy: "Let the fit bend.",
}));

const stillUnmet = defineWarning("misfit", ({ cause }: NonNullable<SearchSummary["unmet"]>) =>
  cause === "rising"
    ? {
        finding:
          "In places, more was bought at a higher price, beyond chance. The fit never lets demand rise with price, so it cannot follow that.",
        remedy:
          "If keener customers were quoted more, add the features that set those prices, or test prices at random.",
      }
    : {
        finding: "The search reached its limit of terms with more of a pattern left to find.",
        remedy: "Fit each product or region on its own, or try another model.",
      },
);

/** Keeps one part of the file, by the feature that takes the most terms. */
function onePart({ input: { features, offers }, fit }: FittedSource, { drop = [] }: Scenario): Fix | undefined {
  const busiest = greatest(features, ({ column }) => fit.terms.filter(({ name }) => name.includes(column.name)).length);
  if (!busiest) return undefined;
  const { column, labels } = busiest;
  if (labels) {
    const label = labels.levels[mode(offers.rows, (row) => labels.codes[row])];
    return { label: `Keep only ${quoted(label)} rows`, changes: { drop: [...drop, `${column.name}!=${label}`] } };
  }
  const values = column.numbers();
  const middle = median(offers.rows, (row) => values[row])!;
  const isTop = offers.rows.every((row) => values[row] <= middle);
  return {
    label: `Keep only rows with ${quoted(column.name)} ${isTop ? "of" : "up to"} ${brief(middle, 6)}`,
    changes: { drop: [...drop, `${column.name}${isTop ? "<" : ">"}${middle}`] },
  };
}

/** A plain fit is searched only when its checks are asked for, so that its result never waits. */
const searchOf = stage({ reads: [] }, async ({ source, selection }: Roster, _, checkpoint: Checkpoint) => {
  const { fit, input } = source as FittedSource;
  return fit.search ?? (await search(fit.model, input, selection.table, checkpoint)).summary;
});

export const misfit: Checker = async ({ pricing: { roster } }, scenario, { checkpoint }) => {
  const { demand } = scenario;
  if (!isFitted(roster.source) || demand.kind !== "fit") return undefined;
  const { fit } = roster.source;
  const { offers, terms, patterns, bicDrop, unmet } = await searchOf(roster, {}, checkpoint);
  if (offers === 0) return unknown("misfit", TOO_FEW);
  if (!fit.search && bicDrop > MISFIT) {
    const remedy = { label: "Use the automatic fit", changes: { demand: { ...demand, fit: "auto" as const } } };
    return failed("misfit", tooStraight({ bicDrop, found: describePatterns(patterns.slice(0, 2), fit) }, remedy));
  }
  if (unmet && unmet.bicDrop > MISFIT) {
    const remedy = unmet.cause === "limit" ? onePart(roster.source, scenario) : undefined;
    return failed("misfit", stillUnmet(unmet, remedy ?? PRICE_TEST));
  }
  if (terms.length === 0)
    return passed(
      "misfit",
      "A search for bends, and for customers who react to price differently, found nothing clear.",
    );
  return passed(
    "misfit",
    fit.search
      ? "The fit follows the patterns that a search found, and no clear one is left."
      : `A search found only weak signs of a pattern, which the automatic fit would follow. ${describePatterns(patterns.slice(0, 1), fit).join(" ")}`.trim(),
  );
};
