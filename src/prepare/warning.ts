import type { Scenario } from "../scenario/schema.ts";
import type { Facts, Fix, Remark } from "../support/refusal.ts";

/** A `note` says how the input was understood. A `doubt` limits what can be claimed of the result. */
const KINDS = {
  // The file, its rows and its groups
  "rows-left-out": "doubt",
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
  "code-as-number": "doubt",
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
  "repeated-ids": "doubt",
  "other-currency": "doubt",
  "long-query": "doubt",
} as const satisfies Record<string, "note" | "doubt">;

export type WarningCode = keyof typeof KINDS;
/** @forTests */
export const WARNING_CODES = Object.keys(KINDS) as WarningCode[];
export type Remedy = Fix<Partial<Scenario>>;

export interface Remedies {
  /** A change of settings that deals with it. */
  remedy?: Remedy;
  otherRemedy?: Remedy;
  /** Whether offers at random prices would deal with it. `priceTestFile` sets those up. */
  priceTest?: boolean;
  /** Another warning that has the same cause and says enough. A page shows only that one. */
  coveredBy?: WarningCode;
}

export interface Warning extends Remark, Remedies {
  code: WarningCode;
  /** The figures and names that the words are made from. */
  facts: Facts;
  /** The finding, then the advice. */
  message: string;
}

/** Gives a warning its one way into words. Remedies that need more than the facts are passed beside them. */
export const defineWarning =
  <Found extends object>(code: WarningCode, words: (facts: Found) => Remark & Remedies) =>
  (facts: Found, remedies?: Remedies): Warning => {
    const { finding, advice, ...own } = words(facts);
    const message = advice ? `${finding} ${advice}` : finding;
    return { code, message, finding, advice, facts: facts as Facts, ...own, ...remedies };
  };

/** A warning for what a lower layer has already put into words. */
export const remarked = (code: WarningCode, remark: Remark, remedies?: Remedies): Warning =>
  defineWarning(code, () => ({ finding: remark.finding, advice: remark.advice }))({}, remedies);

export const isNote = ({ code }: Pick<Warning, "code">): boolean => KINDS[code] === "note";

/** One warning for each cause. */
export const distinctWarnings = (warnings: readonly Warning[]): Warning[] =>
  warnings.filter(({ coveredBy }) => !warnings.some(({ code }) => code === coveredBy));
