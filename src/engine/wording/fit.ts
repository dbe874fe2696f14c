import type { FitSummary, FittedTerm } from "../../prepare/fit/fitSummary.ts";
import { brief, count, plural } from "../../support/format.ts";
import { CAUSATION_NOTICE } from "./notices.ts";

export function describeFit({ method, rows, deviance, errors, demand, search }: FitSummary): string {
  const scale = demand.priceScale === "multiple" ? " The price enters as a multiple of the base price." : "";
  const weights = errors === "sandwich" ? " Survey weights add no evidence, so the errors are sandwich errors." : "";
  const chosen = search?.terms.length
    ? ` A search of ${plural(search.offers, "offer")} chose ${plural(search.terms.length, "term")}; the errors take them as given.`
    : "";
  return `Fitted by ${method} on ${plural(rows, "row")}; deviance ${brief(deviance, 6)}.${chosen}${scale}${weights} ${CAUSATION_NOTICE}`;
}

/** How much of the surplus rests on the curve where no offer tested it. */
export function surplusNotice({ surplusBeyond }: { surplusBeyond?: number }): string {
  if (surplusBeyond === undefined) return "";
  const percents = Math.round(100 * surplusBeyond);
  const share = percents < 1 ? "Under 1%" : percents > 99 ? "Nearly all" : `About ${count(percents)}%`;
  return `${share} of the surplus lies above the highest price tried, where the curve is a guess.`;
}

/** What a coefficient says. Only the price's is a claim about cause; the others compare customers. */
export function readTerm({ name, role, estimate, standardError }: FittedTerm): string {
  if (role === "intercept") return "";
  // Such a coefficient holds only where the other half of its product is 0, which may be far from any customer.
  if (role === "in a product") return name.includes(" × ") ? "read with its two columns" : "read with its × term";
  if (role === "in a curve") return "part of a curve";
  if (!(Math.abs(estimate) >= 2 * standardError)) return "may be noise";
  if (role === "price") return estimate > 0 ? "demand rises with price" : "demand falls with price";
  if (role === "times price") return estimate > 0 ? "less put off by price" : "more put off by price";
  return estimate > 0 ? "goes with higher demand" : "goes with lower demand";
}
