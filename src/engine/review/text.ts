import type { Plan } from "../../plan/schema.ts";
import { count, percent, plural, signed } from "../../support/format.ts";
import { capitalised, changeText, totalText, type UnitSettings, unitsOf } from "../amounts.ts";
import { distanceRows, driftSentence, limitSentence, planSettings } from "../plans/text.ts";
import type { Promised, Totals } from "./evidence.ts";
import type { ReviewReport } from "./review.ts";

/** A review in words, for the page and the terminal. */
export interface ReviewText {
  verdict: string;
  /** The promise against what happened, then the limits, then any gain over the control group. */
  findings: string[];
  next: string;
  /** Each has a header and at least one row. */
  tables: [title: string, rows: string[][]][];
  /** What there is to say of drift where it is no warning. */
  drift?: string;
}

function gainSentence(settings: UnitSettings, { holdout }: Plan, { gain }: ReviewReport): string[] {
  if (!holdout) return [];
  if (!gain) return ["Too few rows are in the control group, or outside it, to measure the gain."];
  const { money, earnings } = unitsOf(settings);
  const [estimate, low, high] = [gain.estimate, gain.low, gain.high].map((amount) => signed(amount, money));
  const shown = gain.low > 0 ? "a gain" : gain.high < 0 ? "a loss" : "neither a gain nor a loss";
  return [
    `Against the control group, ${earnings} for each customer was ${estimate} (95% range ${low} to ${high}), which shows ${shown}.`,
  ];
}

function nextStep({ verdict, refit, responds, gain }: ReviewReport): string {
  const holds = verdict === "kept" && !(gain && gain.high < 0);
  if (refit)
    return holds
      ? "Keep these prices. They varied enough to fit demand again, should you want newer ones."
      : "Fit demand again on these outcomes, and make a new plan.";
  if (responds)
    return `${holds ? "Keep these prices. For newer ones, open" : "Open"} this file as your customers, and make a new plan.`;
  const reason = "varied too little among like customers to fit demand again";
  return holds
    ? `Keep these prices. They ${reason}, so newer ones need a price test.`
    : `These prices ${reason}. Run a price test, and make a new plan from it.`;
}

export function describeReview(plan: Plan, review: ReviewReport): ReviewText {
  const { verdict, profit, sales, reviewed, rows, pairs } = review;
  const settings = planSettings(plan);
  const units = unitsOf(settings);
  const money = (amount: number): string => totalText(amount, units);
  const [short, unfair] = [profit.observed < profit.low, pairs.some((pair) => pair.verdict === "exceeded")];
  const faults = [
    short && `${units.earnings} fell short`,
    unfair && "the groups are further apart than the rule allows",
  ];
  const place = short ? "below" : profit.observed > profit.high ? "above" : "within";
  const counted = reviewed < rows ? `${count(reviewed)} of ${plural(rows, "row")}` : plural(rows, "row");
  const wide = place === "within" && profit.low < 0.85 * profit.promised;
  const applied = { ...review, profit: undefined, priced: review.priced - (review.control ?? 0) };
  const tables = Object.entries({
    "By group": promiseRows(plan, "Group", review.groups),
    "By segment": promiseRows(plan, "Segment", review.segments),
    "Gaps and limits": distanceRows(plan, applied),
  });
  return {
    verdict:
      verdict === "kept" ? "The promise is kept." : `The promise is broken: ${faults.filter(Boolean).join(", and ")}.`,
    findings: [
      `On ${counted}, ${units.earnings} was ${money(profit.observed)} against ${money(profit.promised)} promised (${changeText(profit.observed, profit.promised, money)}), ` +
        `which is ${place} the promise's 99% range of ${money(profit.low)} to ${money(profit.high)}. ` +
        `Sales were ${count(sales.observed)} against ${count(sales.promised)}.` +
        (wide && profit.promised > 0
          ? ` The range is wide: a shortfall of ${percent(Math.min(1, 1 - profit.low / profit.promised))} could pass for chance.`
          : ""),
      limitSentence(plan, applied),
      ...gainSentence(settings, plan, review),
    ],
    next: nextStep(review),
    tables: tables.filter(([, { length }]) => length > 1),
    drift: review.drift.some(({ drifted }) => drifted) ? undefined : driftSentence(applied),
  };
}

/** A header, and a row for each group or segment. */
function promiseRows(plan: Plan, heading: string, parts: (Totals & { label: string })[]): string[][] {
  const units = unitsOf(planSettings(plan));
  const cells = ({ observed, promised }: Promised, write: (amount: number) => string): string[] =>
    [observed, promised].map(write);
  const money = (amount: number): string => totalText(amount, units);
  return [
    [heading, "Offers", "Sales", "Promised", capitalised(units.earnings), "Promised", "99% range"],
    ...parts.map(({ label, offers, sales, profit }) => [
      label,
      count(offers),
      ...cells(sales, count),
      ...cells(profit, money),
      `${money(profit.low)} to ${money(profit.high)}`,
    ]),
  ];
}
