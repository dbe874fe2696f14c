import { limitedOutcome } from "../../model/distance.ts";
import type { ReachedSet } from "../../plan/apply/distances.ts";
import type { Plan } from "../../plan/schema.ts";
import { remarked, type Warning, type WarningCode } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Difference } from "../../stats/interval.ts";
import { listQuoted, plural } from "../../support/format.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { Refusal, refusal, unlessRefused } from "../../support/refusal.ts";
import { type PlanAndFile, type PricedTable, priceTable, reportOn } from "../plans/applyPlan.ts";
import type { PlanReport } from "../plans/planReport.ts";
import { dealTest, type DealtTest, type TestSize } from "./dealTest.ts";
import { gainOverControl, type Offers, showResponse, totalling, type Totals } from "./evidence.ts";
import { demandAt, isSame, type LaterOptions, readLater, refitScenario, rolesIn } from "./later.ts";

export type ReviewOptions = Partial<LaterOptions>;

/** How a plan fared on a later file. `rows` are the file's, and the groups, pairs and drift are those of the rows reviewed. */
export interface ReviewReport extends Omit<PlanReport, "profit" | "rounding" | "groups">, Totals {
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
  groups: (ReachedSet & Totals)[];
  segments: ({ label: string } & Totals)[];
  /** With a control group: the profit for each customer over that group's, with its 95% range. */
  gain?: Difference;
  /** Whether the prices varied enough to fit demand again, and if the plan holds its settings, the scenario that does. */
  responds: boolean;
  refit?: Scenario;
}

/** A price test on a later file's customers. Its size is known to plans from format 3 on. */
export type LaterTest = DealtTest & Partial<TestSize>;

export interface Review extends ReviewReport {
  priceTestFile(): Promise<LaterTest>;
}

/** The plan's list with the other prices that were offered, to the nearest 1%, so that a surcharge shows as a gap. */
function pricesOffered({ plan, priced }: PricedTable, charged: Float64Array, offPlan: Int32Array): number[] {
  const stepOf = (price: number): number => Math.round(100 * Math.log(price));
  const others = new Map<number, number>();
  for (const row of offPlan) {
    const price = charged[row] / (priced.amounts.base?.[row] ?? 1);
    others.set(stepOf(price), Math.min(price, others.get(stepOf(price)) ?? price));
  }
  for (const price of plan.prices) others.delete(stepOf(price));
  return [...plan.prices, ...others.values()].sort((a, b) => a - b);
}

/** Without errors of its own to go by, a fit is taken to be as unsure as an average of half its customers. */
const FIT_EFFICIENCY = 0.5;

/** What `apply` reports, of the rows reviewed at the prices offered. */
function reportAsOffered(found: PricedTable, offers: Offers, offPlan: Int32Array): PlanReport & { prices: number[] } {
  const [{ plan, priced }, { charged }] = [found, offers];
  const limited = limitedOutcome(plan.fairness.rule);
  const compared = limited && { sales: offers.observed, surplus: offers.surplus }[limited];
  // Take-up is observed, and so needs none of demand's columns.
  const seen = limited === "sales" && offers.group.some((group) => group >= 0);
  const offered = {
    ...priced,
    ...(seen && { absent: [], group: offers.group }),
    charged,
    lotteryOf: (row: number) => (isSame(charged[row], priced.charged[row]) ? priced.lotteryOf(row) : undefined),
    limited: compared && { drawn: compared, expected: compared },
  };
  const prices = pricesOffered(found, charged, offPlan);
  // A gap in take-up also shows how far off the fit was.
  const sets = plan.fairness.sets.map((set) => ({ ...set, evidence: set.evidence * (seen ? FIT_EFFICIENCY : 1) }));
  const judged = { plan: { ...plan, prices, fairness: { ...plan.fairness, sets } }, weights: offers.weight };
  return { ...reportOn({ ...found, priced: offered }, judged), prices };
}

/** Promised against observed: in all, in each of these sets, and in each segment of a table. */
function totalsOf(plan: Plan, offers: Offers, sets: ReachedSet[]): Totals & Pick<ReviewReport, "groups" | "segments"> {
  const [{ fairness, pricing, demand, origin }, { group, segment }] = [plan, offers];
  const errors = origin.promise?.errors;
  const share = demand.kind === "fit" && !errors ? FIT_EFFICIENCY : offers.lacking.length > 0 ? 1 : Infinity;
  const among = totalling(offers, share * origin.evidence);
  const groups = sets.map((set) => {
    const at = fairness.sets.findIndex(({ name, label }) => name === set.name && label === set.label);
    return { ...set, ...among((row) => fairness.sets[at].groups.includes(group[row]), errors?.sets[at]) };
  });
  const segments = (pricing.kind === "table" ? pricing.segments.combinations : [])
    .map((names, at) => ({ label: names.join(", "), ...among((row) => segment[row] === at, errors?.segments[at]) }))
    .filter((own) => own.offers > 0);
  return { ...among(() => true, errors?.all), groups, segments };
}

function warningsOf(found: PricedTable, offers: Offers, offPlan: Int32Array, applied: Warning[]): Warning[] {
  const { plan, file, priced, selection } = found;
  const [{ rows, promised, charged, lacking }, [first]] = [offers, offPlan];
  const unpromised = promised.includes(NaN) ? rows.filter((row) => Number.isNaN(promised[row])).length : 0;
  const findings = {
    "off-plan":
      offPlan.length > 0 &&
      `${plural(offPlan.length, "row was", "rows were")} offered another price than the plan's; the first is line ${file.line(first)}, at ${charged[first]} in place of ${priced.charged[first]}. The promise and the gaps are for the prices offered.`,
    "no-promise":
      unpromised > 0 &&
      `Sales and profit leave out ${plural(unpromised, "row")} whose demand or cost the plan cannot work out${lacking.length > 0 ? ` without ${listQuoted(lacking)}` : ""}.`,
    "older-plan":
      !plan.origin.settings &&
      "This plan is of an older format. It holds neither its settings nor how sure its demand was, so the range of a fit is judged from the number of its customers.",
  };
  const warnings = [
    ...selection.warnings(),
    ...offers.warnings,
    ...Object.entries(findings).flatMap(([code, finding]) =>
      finding ? remarked(code as WarningCode, { finding }) : [],
    ),
    // The verdict says which limit is exceeded, and the selection which rows are left out.
    ...applied.filter(({ code }) => code !== "limit-exceeded" && code !== "rows-left-out"),
  ];
  return [...new Map(warnings.map((own) => [own.message, own])).values()];
}

/** A file with none of so many lost sales that the plan expects is a record of purchases, and not of offers. */
const FEWEST_LOST = 10;

async function reviewOf(found: PricedTable, { price, outcome, ...rest }: ReviewOptions): Promise<ReviewReport> {
  const { plan, priced, id } = found;
  if (price === undefined || outcome === undefined)
    throw refusal("no-column", "Say which column has the price offered, and which the outcome.", "Name both.");
  if (plan.holdout && !id)
    throw refusal(
      "no-column",
      "The control group was drawn by id, and no column is plainly one.",
      "Name the id column.",
    );
  const options = { ...rest, price, outcome };
  const later = readLater(found, options);
  const offers = { ...later, ...(await demandAt(found, later.charged, options.onProgress ?? unwatched)) };
  const { rows, charged, observed } = offers;
  const offPlan = rows.filter((row) => {
    // With no id, a lottery was drawn by cells that this file need not have.
    const lottery = id ? undefined : priced.lotteryOf(row);
    if (lottery) return !lottery.some(([j]) => isSame(charged[row], priced.money(row, j)));
    return !isSame(charged[row], priced.charged[row]);
  });
  const report = reportAsOffered(found, offers, offPlan);
  const totals = totalsOf(plan, offers, report.groups);
  if (totals.offers === 0)
    throw refusal("no-rows", "The plan cannot work out the demand or the cost of any row.", "Check their columns.");
  if (later.yesOrNo && rows.every((row) => observed[row] === 1) && totals.offers - totals.sales.promised > FEWEST_LOST)
    throw refusal(
      "bad-column",
      "Every row that has a price and an outcome is a sale, so the file cannot show who stayed away.",
      "Include the offers that were turned down, each with the price that was offered.",
    );
  const responds = showResponse(later, priced);
  const broken =
    totals.profit.observed < totals.profit.low || report.pairs.some(({ verdict }) => verdict === "exceeded");
  return {
    verdict: broken ? "broken" : "kept",
    ...report,
    ...{ price, outcome, reviewed: rows.length, offPlan: offPlan.length },
    ...totals,
    gain: gainOverControl(offers, priced),
    responds,
    refit: responds && report.absent.length === 0 ? refitScenario(found, options, later) : undefined,
    warnings: warningsOf(found, offers, offPlan, report.warnings),
  };
}

/** Sets what a plan promised against a later file, which has the prices offered and the outcomes. It needs no solver. */
export async function reviewPlan(given: Plan, bytes: Uint8Array, options: ReviewOptions = {}): Promise<Review> {
  const found = await priceTable(given, bytes, options);
  const { plan, file, selection, priced } = found;
  const { prices = plan.prices, ...size } = plan.origin.promise?.test ?? {};
  // Those who lack an outcome can be tested too, so the rows are taken before the review leaves any out.
  const test = { ...plan, selection, rows: selection.used(), prices, amounts: priced.amounts };
  const roles = rolesIn(found, options);
  const report = await reviewOf(found, { ...options, ...roles }).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    // With the columns, a page can let the user choose others.
    const facts = { columns: file.columns.map(({ name }) => name), ...roles, ...error.facts };
    throw refusal(error.code, error.finding, error.remedy, { facts });
  });
  const priceTestFile = async (): Promise<LaterTest> => ({
    ...size,
    ...(await dealTest(file, test, options.onProgress ?? unwatched)),
  });
  return { ...report, priceTestFile };
}

/** The same for the page, whose worker can answer only with plain data. It has the price test where that is the next step. */
export async function reviewUpload(
  { plan, file, ...options }: PlanAndFile & Omit<ReviewOptions, "onProgress">,
  { checkpoint: onProgress }: { checkpoint: Checkpoint },
): Promise<{ report: ReviewReport; test?: LaterTest }> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { priceTestFile, ...report } = await reviewPlan(plan, bytes, { ...options, onProgress });
  return { report, test: report.responds ? undefined : await unlessRefused(priceTestFile()) };
}
