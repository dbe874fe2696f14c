import type { Plan } from "../../plan/schema.ts";
import { count, percent, plural, signed } from "../../support/format.ts";
import { capitalised, changeText, totalText } from "../amounts.ts";
import { paragraph, type Part, tableOf } from "../document.ts";
import { driftSentence, gapsTable, limitSentence, type PlanText, planUnits } from "../plans/report.ts";
import type { Totals } from "./evidence.ts";
import type { ReviewReport } from "./review.ts";

function gainSentence(plan: Plan, { gain }: ReviewReport): string {
  if (!gain) return "Too few rows are in the control group, or outside it, to measure the gain.";
  const { money, earnings } = planUnits(plan);
  const [estimate, low, high] = [gain.estimate, gain.low, gain.high].map((amount) => signed(amount, money));
  const shown = gain.low > 0 ? "a gain" : gain.high < 0 ? "a loss" : "neither a gain nor a loss";
  return `Against the control group, ${earnings} for each customer was ${estimate} (95% range ${low} to ${high}), which shows ${shown}.`;
}

function nextStep({ verdict, responds, gain }: ReviewReport): string {
  const first = verdict === "kept" && !(gain && gain.high < 0) ? "Keep these prices." : "Make a new plan.";
  return responds
    ? `${first} For new prices, fit demand again on these outcomes.`
    : `${first} New prices need a price test, since these varied too little among like customers to fit demand again.`;
}

export function describeReview(plan: Plan, review: ReviewReport): PlanText {
  const [{ profit, sales, reviewed, rows, pairs }, units] = [review, planUnits(plan)];
  const money = (amount: number): string => totalText(amount, units);
  const faults = [
    profit.observed < profit.low && `${units.earnings} fell short`,
    pairs.some((pair) => pair.verdict === "exceeded") && "the groups are further apart than the rule allows",
  ].filter(Boolean);
  const place = profit.observed < profit.low ? "below" : profit.observed > profit.high ? "above" : "within";
  const unseen = place === "within" && profit.promised > 0 ? Math.min(1, 1 - profit.low / profit.promised) : 0;
  const promise = paragraph(
    `On ${reviewed < rows ? `${count(reviewed)} of ` : ""}${plural(rows, "row")}, ${units.earnings} was ${money(profit.observed)} against ${money(profit.promised)} promised (${changeText(profit.observed, profit.promised, money)}),`,
    `which is ${place} the promise's 99% range of ${money(profit.low)} to ${money(profit.high)}.`,
    `Sales were ${count(sales.observed)} against ${count(sales.promised)}.`,
    unseen > 0.15 && `The range is wide: a shortfall of ${percent(unseen)} could pass for chance.`,
  );
  const table = (heading: string, parts: (Totals & { label: string })[]): Part =>
    parts.length > 0 &&
    tableOf(`By ${heading.toLowerCase()}`, parts, [
      [heading, (part) => part.label],
      ["Offers", (part) => count(part.offers)],
      ["Sales", (part) => count(part.sales.observed)],
      ["Promised", (part) => count(part.sales.promised)],
      [capitalised(units.earnings), (part) => money(part.profit.observed)],
      ["Promised", (part) => money(part.profit.promised)],
      ["99% range", (part) => `${money(part.profit.low)} to ${money(part.profit.high)}`],
    ]);
  return {
    verdict: faults.length === 0 ? "The promise is kept." : `The promise is broken: ${faults.join(", and ")}.`,
    findings: [promise, limitSentence(plan, review), plan.holdout && gainSentence(plan, review)],
    figures: [
      table("Group", review.groups),
      table("Segment", review.segments),
      gapsTable(plan, review),
      driftSentence(review),
    ],
    next: nextStep(review),
  };
}
