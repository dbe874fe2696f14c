import type { ReachedSet } from "../../plan/apply/distances.ts";
import type { Plan } from "../../plan/schema.ts";
import { remarked, type Warning, type WarningCode } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Difference } from "../../stats/interval.ts";
import { effectiveSize, subsample } from "../../stats/sample.ts";
import { listQuoted, plural } from "../../support/format.ts";
import { Refusal, refusal } from "../../support/refusal.ts";
import { type OpenFile, openFile, reportOn } from "../plans/applyPlan.ts";
import type { PlanReport } from "../plans/planReport.ts";
import { dealTest, type PriceTest } from "./dealTest.ts";
import { designEffect, gainOverControl, rowsBy, showResponse, type Totals, totalsOf } from "./evidence.ts";
import {
  isSame,
  isYesOrNo,
  type Offers,
  readOffers,
  refitScenario,
  type ReviewOptions,
  type Roles,
  rolesIn,
} from "./later.ts";

/** How a plan fared on a later file. `rows` are the file's, and the groups, pairs and drift are those of the rows reviewed. */
export interface ReviewReport extends Omit<PlanReport, "profit" | "groups">, Totals {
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

export interface Review extends ReviewReport {
  priceTestFile(): Promise<PriceTest>;
}

/** Without errors of its own to go by, a fit is taken to be as unsure as an average of half its customers. */
const FIT_EFFICIENCY = 0.5;

/** What `apply` reports, of the rows reviewed at the prices offered. */
function reportAsOffered(opened: OpenFile, offers: Offers, offPlan: Int32Array): PlanReport & { prices: number[] } {
  const [{ plan, charged, amounts }, { offered }] = [opened, offers];
  // Other prices join the list, to the nearest 1%, so that a surcharge shows as a gap.
  const stepOf = (price: number): number => Math.round(100 * Math.log(price));
  const others = new Map<number, number>();
  for (const row of offPlan) {
    const price = offered[row] / (amounts.base?.[row] ?? 1);
    others.set(stepOf(price), Math.min(price, others.get(stepOf(price)) ?? price));
  }
  for (const price of plan.prices) others.delete(stepOf(price));
  const prices = [...plan.prices, ...others.values()].sort((a, b) => a - b);
  // Take-up is observed, so a gap in it also shows how far off the fit was.
  const isSeen = plan.fairness.rule === "sales";
  const sets = plan.fairness.sets.map((set) => ({ ...set, evidence: set.evidence * (isSeen ? FIT_EFFICIENCY : 1) }));
  const lotteryOf: OpenFile["lotteryOf"] = (row) =>
    isSame(offered[row], charged[row]) ? opened.lotteryOf(row) : undefined;
  const asOffered = {
    ...offers,
    ...opened,
    weight: opened.weight,
    weights: offers.weight,
    charged: offered,
    lotteryOf,
  };
  return { ...reportOn(asOffered, { ...plan, prices, fairness: { ...plan.fairness, sets } }), prices };
}

/** Promised against observed: in all, in each of these sets, and in each segment of a table. */
function allTotals(plan: Plan, offers: Offers, sets: ReachedSet[]): Totals & Pick<ReviewReport, "groups" | "segments"> {
  const [{ fairness, pricing, demand, origin }, { rows, profitNeeds }] = [plan, offers];
  const errors = origin.promise?.errors;
  // Where a promise has no errors and is not exact, the plan's own customers add their chance to that of these.
  const share = demand.kind === "fit" && !errors ? FIT_EFFICIENCY : Number(profitNeeds.length > 0);
  const chance = designEffect(offers) + (share && effectiveSize(subsample(offers, rows)) / (share * origin.evidence));
  const byGroup = rowsBy(rows, offers.group);
  const groups = sets.map((set) => {
    const at = fairness.sets.findIndex(({ name, label }) => name === set.name && label === set.label);
    const members = ([] as number[]).concat(...fairness.sets[at].groups.map((group) => byGroup[group] ?? []));
    return { ...set, ...totalsOf(offers, members, chance, errors?.sets[at]) };
  });
  const labels = pricing.kind === "table" ? pricing.segments.combinations.map((names) => names.join(", ")) : [];
  const segments = (labels.length > 0 ? rowsBy(rows, offers.segment) : [])
    .map((members, at) => ({ label: labels[at], ...totalsOf(offers, members, chance, errors?.segments[at]) }))
    .filter((own) => own.offers > 0);
  return { ...totalsOf(offers, rows, chance, errors?.all), groups, segments };
}

function warningsOf({ plan, file, charged }: OpenFile, offers: Offers, offPlan: Int32Array): Warning[] {
  const [{ rows, promised, offered, profitNeeds }, [first]] = [offers, offPlan];
  const unpromised = rows.reduce((total, row) => total + Number(Number.isNaN(promised[row])), 0);
  const findings = {
    "off-plan":
      offPlan.length > 0 &&
      `${plural(offPlan.length, "row was", "rows were")} offered another price than the plan's; the first is line ${file.line(first)}, at ${offered[first]} in place of ${charged[first]}. The promise and the gaps are for the prices offered.`,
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

/** A file with none of so many lost sales that the plan expects is a record of purchases, and not of offers. */
const FEWEST_LOST = 10;

async function reviewOf(
  opened: OpenFile,
  { price, outcome, ...named }: Partial<Roles>,
  options: ReviewOptions,
): Promise<Review> {
  const { plan, file, selection, id, charged, money, amounts, checkpoint } = opened;
  if (price === undefined || outcome === undefined)
    throw refusal("no-column", "Say which column has the price offered, and which the outcome.", "Name both.");
  if (plan.holdout && !id)
    throw refusal("no-column", "The control group was drawn by id, and no column is plainly one.", "Name the id.");
  const roles = { ...named, price, outcome };
  const offers = await readOffers(opened, roles);
  const { rows, offered, observed } = offers;
  const offPlan = rows.filter((row) => {
    // With no id, a lottery was drawn by cells that this file need not have.
    const lottery = !id && opened.lotteryOf(row);
    return lottery ? !lottery.some(([j]) => isSame(offered[row], money(row, j))) : !isSame(offered[row], charged[row]);
  });
  const report = reportAsOffered(opened, offers, offPlan);
  const totals = allTotals(plan, offers, report.groups);
  if (totals.offers === 0)
    throw refusal("no-rows", "The plan cannot work out the demand or the cost of any row.", "Check their columns.");
  if (
    isYesOrNo(plan) &&
    totals.offers - totals.sales.promised > FEWEST_LOST &&
    rows.every((row) => observed[row] === 1)
  )
    throw refusal(
      "bad-column",
      "Every row that has a price and an outcome is a sale, so the file cannot show who stayed away.",
      "Include the offers that were turned down, each with the price that was offered.",
    );
  const { prices = plan.prices, ...size } = plan.origin.promise?.test ?? {};
  // Those who lack an outcome can be tested too.
  const test = { ...plan, selection, rows: offers.priced, prices, amounts };
  const responds = showResponse(offers, opened);
  const warnings = [...report.warnings, ...offers.warnings, ...warningsOf(opened, offers, offPlan)];
  const isUnfair = report.pairs.some(({ verdict }) => verdict === "exceeded");
  return {
    verdict: isUnfair || totals.profit.observed < totals.profit.low ? "broken" : "kept",
    ...report,
    ...{ price, outcome, reviewed: rows.length, offPlan: offPlan.length },
    ...totals,
    gain: gainOverControl(offers, opened),
    responds,
    refit: responds && report.absent.length === 0 ? refitScenario(opened, offers, roles, options) : undefined,
    // The verdict says which limit is exceeded.
    warnings: warnings.filter(({ code }) => code !== "limit-exceeded"),
    priceTestFile: async () => ({ ...size, ...(await dealTest(file, test, checkpoint)) }),
  };
}

/** Sets what a plan promised against a later file, which has the prices offered and the outcomes. It needs no solver. */
export async function reviewPlan(plan: Plan, bytes: Uint8Array, options: ReviewOptions = {}): Promise<Review> {
  const opened = await openFile(plan, bytes, options);
  const roles = rolesIn(opened, options);
  return reviewOf(opened, roles, options).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    // With the columns, a page can let the user choose others.
    const facts = { columns: opened.file.columns.map(({ name }) => name), ...roles, ...error.facts };
    throw refusal(error.code, error.finding, error.remedy, { facts });
  });
}
