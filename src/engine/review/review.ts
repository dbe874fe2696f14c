import type { Plan } from "../../plan/schema.ts";
import { remarked, type Warning, type WarningCode } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Difference } from "../../stats/interval.ts";
import { listQuoted, plural } from "../../support/format.ts";
import { Refusal, refusal } from "../../support/refusal.ts";
import { type OpenFile, openFile, reportOn } from "../plans/applyPlan.ts";
import type { PlanReport } from "../plans/report.ts";
import { dealTest, type PriceTest } from "./dealTest.ts";
import { type AllTotals, FIT_EFFICIENCY, gainOverControl, showResponse, totalsOf } from "./evidence.ts";
import { type Offers, readOffers, refitScenario, type ReviewOptions, rolesIn } from "./later.ts";

/** How a plan fared on a later file. `rows` are the file's, and the groups, pairs and drift are those of the rows reviewed. */
export interface ReviewReport extends Omit<PlanReport, "profit" | "groups">, AllTotals {
  /** It is broken where profit is below the promise's range, or a limit is exceeded by more than chance explains. */
  verdict: "kept" | "broken";
  /** The rows with a price from the plan, a price offered and an outcome, and those of them offered another price than the plan's. */
  reviewed: number;
  offPlan: number;
  /** The columns that were read. */
  price: string;
  outcome: string;
  /** The plan's list, and any other prices that were offered. The groups' shares are of these. */
  prices: number[];
  /** With a control group: the profit for each customer over that group's, with its 95% range. */
  gain?: Difference;
  /** Whether the prices varied enough to fit demand again, and if the plan holds its settings, the scenario that does. */
  responds: boolean;
  refit?: Scenario;
}

export interface Review extends ReviewReport {
  priceTestFile(): Promise<PriceTest>;
}

/** What `apply` reports, of the rows reviewed at the prices offered. */
function reportAsOffered(offers: Offers): PlanReport & { prices: number[] } {
  const { plan, charged, amounts, offPlan } = offers;
  // Other prices join the list, to the nearest 1%, so that a surcharge shows as a gap.
  const stepOf = (price: number): number => Math.round(100 * Math.log(price));
  const others = new Map<number, number>();
  for (const row of offPlan) {
    const price = charged[row] / (amounts.base?.[row] ?? 1);
    others.set(stepOf(price), Math.min(price, others.get(stepOf(price)) ?? price));
  }
  for (const price of plan.prices) others.delete(stepOf(price));
  const prices = [...plan.prices, ...others.values()].sort((a, b) => a - b);
  // Take-up is observed, so a gap in it also shows how far off the fit was.
  const isSeen = plan.fairness.rule === "sales";
  const sets = plan.fairness.sets.map((set) => ({ ...set, evidence: set.evidence * (isSeen ? FIT_EFFICIENCY : 1) }));
  return { ...reportOn(offers, { ...plan, prices, fairness: { ...plan.fairness, sets } }), prices };
}

function warningsOf({ plan, file, rows, offPlan, charged, planned, promised, profitNeeds }: Offers): Warning[] {
  const [first] = offPlan;
  const unpromised = promised.includes(NaN) ? rows.filter((row) => Number.isNaN(promised[row])).length : 0;
  const findings = {
    "off-plan":
      offPlan.length > 0 &&
      `${plural(offPlan.length, "row was", "rows were")} offered another price than the plan's; the first is line ${file.line(first)}, at ${charged[first]} in place of ${planned[first]}. The promise and the gaps are for the prices offered.`,
    "no-promise":
      unpromised > 0 &&
      `Sales and profit leave out ${plural(unpromised, "row")} whose demand or cost the plan cannot work out${profitNeeds.length > 0 ? ` without ${listQuoted(profitNeeds)}` : ""}.`,
    "older-plan":
      !plan.origin.settings &&
      "This plan is of an older format. It holds neither its settings nor how sure its demand was, so the range of a fit is judged from the number of its customers.",
  };
  return Object.entries(findings).flatMap(([code, finding]) =>
    finding ? remarked(code as WarningCode, { finding }) : [],
  );
}

async function reviewOf(opened: OpenFile, options: ReviewOptions): Promise<Review> {
  const [{ plan, file, id, amounts, checkpoint }, { price, outcome, bought, trials }] = [opened, options];
  if (price === undefined || outcome === undefined)
    throw refusal("no-column", "Say which column has the price offered, and which the outcome.", "Name both.");
  if (plan.holdout && !id)
    throw refusal("no-column", "The control group was drawn by id, and no column is plainly one.", "Name the id.");
  const offers = await readOffers(opened, { price, outcome, bought, trials });
  const report = reportAsOffered(offers);
  const [totals, responds] = [totalsOf(offers, report.groups), showResponse(offers)];
  const isUnfair = report.pairs.some(({ verdict }) => verdict === "exceeded");
  const { prices = plan.prices, ...size } = plan.origin.promise?.test ?? {};
  // Those who lack an outcome can be tested too.
  const test = { ...plan, selection: offers.priced, prices, amounts };
  return {
    verdict: isUnfair || totals.profit.observed < totals.profit.low ? "broken" : "kept",
    ...report,
    ...{ price, outcome, reviewed: offers.rows.length, offPlan: offers.offPlan.length },
    ...totals,
    gain: gainOverControl(offers),
    responds,
    refit: responds && report.absent.length === 0 ? refitScenario(offers, options) : undefined,
    // The verdict says which limit is exceeded.
    warnings: [...report.warnings.filter(({ code }) => code !== "limit-exceeded"), ...warningsOf(offers)],
    priceTestFile: async () => ({ ...size, ...(await dealTest(file, test, checkpoint)) }),
  };
}

/** Sets what a plan promised against a later file, which has the prices offered and the outcomes. It needs no solver. */
export async function reviewPlan(plan: Plan, bytes: Uint8Array, options: ReviewOptions = {}): Promise<Review> {
  const opened = await openFile(plan, bytes, options);
  const roles = rolesIn(opened, options);
  return reviewOf(opened, { ...options, ...roles }).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    // With the columns, a page can let the user choose others.
    const facts = { columns: opened.file.columns.map(({ name }) => name), ...roles, ...error.facts };
    throw refusal(error.code, error.finding, error.remedy, { facts });
  });
}
