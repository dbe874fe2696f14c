import type { Scenario } from "../scenario/schema.ts";
import { type Action, type Facts, type Finding, isStop, refusal, type Remark } from "../support/refusal.ts";

/** A `note` says how the input was understood. A `doubt` limits what can be claimed of the result. */
const KINDS = {
  // The file, its rows and its groups
  "rows-left-out": "doubt",
  "most-rows-left-out": "doubt",
  "groups-merged": "note",
  "small-group": "doubt",
  "similar-labels": "doubt",
  "several-products": "doubt",
  "purchases-only": "doubt",
  "reading-assumed": "note",
  "outcome-read": "note",
  "surplus-estimated": "note",
  "setting-unused": "doubt",
  "other-file": "doubt",
  "hidden-rows": "doubt",
  "suspect-code": "doubt",
  "repeated-customers": "doubt",
  "mixed-currency": "doubt",
  "choose-one": "doubt",
  "known-answers": "doubt",
  "area-shares": "note",
  // A fit or an audit
  "weak-price-effect": "doubt",
  misfit: "doubt",
  "too-few-to-search": "note",
  "new-customers": "note",
  "terms-dropped": "note",
  separation: "doubt",
  "rare-category": "doubt",
  "outcome-leak": "doubt",
  "same-sensitivity": "doubt",
  "weights-not-counts": "note",
  "control-proxy": "doubt",
  "features-differ": "doubt",
  // The price list and the prices found
  "priced-out": "doubt",
  "edge-price": "doubt",
  "sales-fall": "doubt",
  "no-disparity": "doubt",
  extrapolation: "doubt",
  "decoy-prices": "doubt",
  "small-segment": "doubt",
  // Checks that failed
  "prices-not-random": "doubt",
  "untried-prices": "doubt",
  "few-rows": "doubt",
  "gain-in-noise": "doubt",
  // A plan on new customers
  "limit-exceeded": "doubt",
  drift: "doubt",
  "no-id": "doubt",
  "off-plan": "doubt",
  "no-promise": "doubt",
  "older-plan": "note",
  "repeated-ids": "doubt",
  "other-currency": "doubt",
  "long-query": "doubt",
} as const satisfies Record<string, "note" | "doubt">;

export type WarningCode = keyof typeof KINDS;
/** @forTests */
export const WARNING_CODES = Object.keys(KINDS) as WarningCode[];
export type Fix = Action<Partial<Scenario>>;

/** The fix where only offers at random prices can help. */
export const PRICE_TEST: Fix = { label: "Write a price test", changes: {}, priceTest: true };

export interface Warning extends Finding<WarningCode, Partial<Scenario>> {
  /** Another warning that has the same cause and says enough. A page shows only that one. */
  coveredBy?: WarningCode;
}

type Words = Remark & Partial<Pick<Warning, "fixes" | "coveredBy">>;

/** Gives a warning its one way into words. Fixes that need more than the facts are passed beside them. */
export const defineWarning =
  <Found extends object>(code: WarningCode, words: (facts: Found) => Words) =>
  (facts: Found, ...more: (Fix | undefined)[]): Warning => {
    const { finding, remedy = "", fixes = [], coveredBy } = words(facts);
    return {
      code,
      message: `${finding} ${remedy}`.trimEnd(),
      finding,
      remedy,
      facts: facts as Facts,
      fixes: [...fixes, ...more.filter((fix) => fix !== undefined)],
      ...(coveredBy && { coveredBy }),
    };
  };

/** A warning for what a lower layer has already put into words. */
export const remarked = (code: WarningCode, { finding, remedy }: Remark, ...fixes: (Fix | undefined)[]): Warning =>
  defineWarning(code, () => ({ finding, remedy }))({}, ...fixes);

export const isNote = ({ code }: Pick<Warning, "code">): boolean => KINDS[code] === "note";

/** One warning for each cause. */
export const distinctWarnings = (warnings: readonly Warning[]): Warning[] =>
  warnings.filter(({ coveredBy }) => !warnings.some(({ code }) => code === coveredBy));

/** Refuses at the first stop among the warnings, unless the user has said to go on despite it. */
export function stopAt(warnings: readonly Warning[], { despite = [] }: Pick<Scenario, "despite">): void {
  for (const { code, finding, remedy, facts, fixes } of warnings) {
    if (!isStop(code) || despite.includes(code)) continue;
    const goOn = { label: "Go on anyway", changes: { despite: [...despite, code] } };
    throw refusal(code, finding, remedy, { facts, fixes: [...fixes, goOn] });
  }
}
