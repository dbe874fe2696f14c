import type { FitSummary, FittedTerm } from "../../prepare/fit/fitSummary.ts";
import { brief, plural } from "../../support/format.ts";
import { CAUSATION_NOTICE } from "./notices.ts";

export function describeFit({ method, rows, deviance, errors, demand }: FitSummary): string {
  const scale = demand.priceScale === "multiple" ? " The price enters as a multiple of the base price." : "";
  const weights = errors === "sandwich" ? " Survey weights add no evidence, so the errors are sandwich errors." : "";
  return `Fitted by ${method} on ${plural(rows, "row")}; deviance ${brief(deviance, 6)}.${scale}${weights} ${CAUSATION_NOTICE}`;
}

/** What a coefficient says. Only the price's is a claim about cause; the others compare customers. */
export function readTerm({ role, estimate, standardError }: FittedTerm): string {
  if (role === "intercept") return "";
  // Such a coefficient holds only where the other half of its product is 0, which may be far from any customer.
  if (role === "in a product") return "read with its × term";
  if (role === "in a curve") return "part of a curve";
  if (!(Math.abs(estimate) >= 2 * standardError)) return "may be noise";
  if (role === "price") return estimate > 0 ? "demand rises with price" : "demand falls with price";
  if (role === "times price") return estimate > 0 ? "less put off by price" : "more put off by price";
  return estimate > 0 ? "goes with higher demand" : "goes with lower demand";
}
