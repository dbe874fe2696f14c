import { sum } from "d3-array";
import { limitedOutcome } from "../../model/distance.ts";
import { distancesReached, type ReachedSet } from "../../plan/apply/distances.ts";
import type { Plan } from "../../plan/schema.ts";
import { weightsAreCounts } from "../../prepare/fit/sampleOf.ts";
import { repeatedCustomers } from "../../prepare/rows/customerId.ts";
import { defineWarning, type Warning } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import type { Difference } from "../../stats/interval.ts";
import { listQuoted, plural } from "../../support/format.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { Refusal, refusal } from "../../support/refusal.ts";
import { type ApplyOptions, type PricedTable, priceTable, reportOn } from "../plans/applyPlan.ts";
import type { PlanReport } from "../plans/planReport.ts";
import { type DealtTest, dealTest, type TestSize } from "./dealTest.ts";
import { gainOverControl, type Offers, showResponse, type Totals, totalling } from "./evidence.ts";
import { demandAt, isSame, type Later, type LaterColumns, readLater, rolesIn } from "./later.ts";
import { refitScenario, settingsOf } from "./refit.ts";

export interface ReviewOptions extends ApplyOptions, Partial<LaterColumns> {
  /** The file's name, for the scenario that fits again on it. */
  name?: string;
}

/** How a plan fared on a later file. `rows` are the file's, and the groups, pairs and drift are those of the rows reviewed. */
export interface ReviewReport extends Omit<PlanReport, "profit" | "rounding" | "groups">, LaterColumns, Totals {
  /** It is broken where profit is below the promise's range, or a limit is exceeded by more than chance explains. */
  verdict: "kept" | "broken";
  /** The rows with a price from the plan, a price offered and an outcome, and those of them offered another price than the plan's. */
  reviewed: number;
  offPlan: number;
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
  /** A price test on the file's customers. Its size is known to plans from format 3 on. */
  priceTestFile(): Promise<DealtTest & Partial<TestSize>>;
}

const offPlanWarning = defineWarning(
  "off-plan",
  (found: { rows: number; line: number; offered: number; planned: number }) => ({
    finding: `${plural(found.rows, "row was", "rows were")} offered another price than the plan's; the first is line ${found.line}, at ${found.offered} in place of ${found.planned}. The promise and the gaps are for the prices offered.`,
  }),
);

const noPromise = defineWarning("no-promise", ({ rows, lacking }: { rows: number; lacking: string[] }) => ({
  finding: `Sales and profit leave out ${plural(rows, "row")} whose demand or cost the plan cannot work out${lacking.length > 0 ? ` without ${listQuoted(lacking)}` : ""}.`,
}));

const olderPlan = defineWarning("older-plan", () => ({
  finding:
    "This plan is of an older format, which holds neither its settings nor how sure its fit was. The promise's range is judged from the number of its customers.",
  remedy: "A plan that is saved now holds both.",
}));

/** The plan's list with the other prices that were offered, to the nearest 1%, so that a surcharge shows as a gap. */
function pricesOffered({ plan, priced }: PricedTable, charged: Float64Array, offPlan: Int32Array): number[] {
  const stepOf = (price: number): number => Math.round(100 * Math.log(price));
  const others = new Map<number, number>();
  for (const row of offPlan) {
    const price = charged[row] / (priced.amounts.base?.[row] ?? 1);
    if (price > 0) others.set(stepOf(price), Math.min(price, others.get(stepOf(price)) ?? price));
  }
  for (const price of plan.prices) others.delete(stepOf(price));
  return [...plan.prices, ...others.values()].sort((a, b) => a - b);
}

/** What `apply` reports, of the rows reviewed at the prices offered. Take-up is as it was observed. */
function reportAsOffered(
  found: PricedTable,
  later: Later,
  offPlan: Int32Array,
  surplus?: Float64Array,
): PlanReport & { prices: number[] } {
  const { plan, priced, selection } = found;
  const { charged, units, weights } = later;
  const off = new Uint8Array(charged.length);
  for (const row of offPlan) off[row] = 1;
  const compared = limitedOutcome(plan.fairness.rule) === "sales" ? units : surplus;
  const offered = {
    ...priced,
    charged,
    group: priced.group.map((group, row) => (selection.reason(row) ? -1 : group)),
    lotteryOf: (row: number) => (off[row] ? undefined : priced.lotteryOf(row)),
    limited: compared && { drawn: compared, expected: compared },
  };
  const report = reportOn({ ...found, priced: offered, weights, weight: later.trials ?? found.weight });
  const prices = pricesOffered(found, charged, offPlan);
  if (prices.length === plan.prices.length || report.absent.length > 0) return { ...report, prices };
  const { sets, pairs } = distancesReached({ ...plan, prices }, offered, weights);
  return { ...report, prices, groups: sets, pairs };
}

/** The positions at which each code from 0 to below `size` is found. */
function positionsBy(codes: Float64Array, size: number): number[][] {
  const positions = Array.from({ length: size }, (): number[] => []);
  codes.forEach((code, i) => positions[code]?.push(i));
  return positions;
}

/** Where a plan holds no errors of its own, its fit is taken to be as unsure as an average of half its customers. */
const FIT_EFFICIENCY = 0.5;
/** A file with none of so many lost sales that the plan expects is a record of purchases, and not of offers. */
const FEWEST_LOST = 10;

async function reviewOf(found: PricedTable, options: ReviewOptions): Promise<ReviewReport> {
  const { plan, file, table, selection, priced, id } = found;
  const { fairness, pricing, origin } = plan;
  if (plan.holdout && !id)
    throw refusal(
      "no-column",
      "No column is plainly a customer's id, and the control group was drawn by id.",
      "Name the id column that the prices were made with.",
    );
  const settings = settingsOf(plan);
  const later = readLater(found, settings, options);
  const { charged, units, weights } = later;
  const rows = selection.used();
  const mayBe = (row: number): number[] =>
    (id ? undefined : priced.lotteryOf(row)?.map(([place]) => priced.money(row, place))) ?? [];
  const offPlan = rows.filter(
    (row) => !isSame(charged[row], priced.charged[row]) && !mayBe(row).some((own) => isSame(charged[row], own)),
  );
  const demand = await demandAt(found, charged, options.onProgress ?? unwatched);
  const { prices, ...report } = reportAsOffered(found, later, offPlan, demand.surplus);

  const inRows = (of: (row: number) => number): Float64Array =>
    new Float64Array(rows.length).map((_, i) => of(rows[i]));
  const weight = inRows((row) => weights[row]);
  const cluster = report.warnings.some(({ code }) => code === "repeated-ids")
    ? repeatedCustomers(table, rows)?.customerOf
    : undefined;
  const offers: Offers = {
    weight,
    cluster,
    counts: !cluster && weightsAreCounts({ rows, weight, surveyWeight: origin.surveyWeight }),
    margin: inRows((row) => charged[row] - demand.cost[row]),
    observed: inRows((row) => units[row]),
    promised: inRows((row) => (demand.cost[row] >= 0 ? demand.units[row] : NaN)),
  };
  const unsure = plan.demand.kind === "fit" && !origin.promise?.errors;
  const totalsOf = totalling(
    offers,
    unsure ? FIT_EFFICIENCY * origin.evidence : demand.lacking.length > 0 ? origin.evidence : Infinity,
  );
  const errors = origin.promise?.errors;
  const all = totalsOf(Array.from(rows.keys()), errors?.all);
  if (all.offers === 0)
    throw refusal(
      "no-rows",
      "The plan promises nothing for these rows, because it cannot work out their demand or cost.",
      "Check that this file is of the kind that the plan was made from.",
    );
  if (later.yesOrNo && offers.observed.every((own) => own === 1) && all.offers - all.sales.promised > FEWEST_LOST)
    throw refusal(
      "bad-column",
      `Every row that has a price and an outcome is a sale, so the file cannot show who stayed away.`,
      "Include the offers that were turned down, each with the price that was offered.",
    );
  const inGroup = positionsBy(
    inRows((row) => demand.group[row]),
    plan.groups.combinations.length,
  );
  const groups = report.groups.map((reached) => {
    const at = fairness.sets.findIndex(({ name, label }) => name === reached.name && label === reached.label);
    return {
      ...reached,
      ...totalsOf(
        fairness.sets[at].groups.flatMap((group) => inGroup[group]),
        errors?.sets[at],
      ),
    };
  });
  const labels = pricing.kind === "table" ? pricing.segments.combinations.map((names) => names.join(", ")) : [];
  const segments = positionsBy(
    inRows((row) => demand.segment[row]),
    labels.length,
  )
    .map((among, at) => ({ label: labels[at], ...totalsOf(among, errors?.segments[at]) }))
    .filter((segment) => segment.offers > 0);

  const { control, fixed, amounts } = priced;
  // Those who could not have had the control group's price count in neither arm.
  const gain =
    control &&
    gainOverControl(offers, (i) => (fixed![rows[i]] > 0 && Number.isFinite(offers.margin[i]) ? control[rows[i]] : -1));
  const responds = showResponse(
    offers,
    inRows((row) => charged[row] / (amounts.base?.[row] ?? 1)),
    (i) => priced.choice[rows[i]],
  );
  const { price, outcome, bought, trials } = later;
  const { name = "later.csv", reading, keep, drop } = options;
  const refit =
    responds && settings
      ? refitScenario(plan, settings, {
          source: {
            kind: "file",
            name,
            reading: { ...reading, ...(plan.missing.length > 0 && { missing: plan.missing }) },
          },
          ...{
            file,
            keep,
            drop,
            matched: found.names,
            offers: { price, outcome, bought, trials },
            customers: sum(weight),
          },
          despite: 2 * rows.length < file.rowCount ? ["most-rows-left-out"] : undefined,
        })
      : undefined;

  const [first] = offPlan;
  const unpromised = sum(offers.promised, (own) => Number(Number.isNaN(own)));
  const warnings: (Warning | false)[] = [
    ...selection.warnings(),
    ...later.warnings,
    offPlan.length > 0 &&
      offPlanWarning({
        rows: offPlan.length,
        line: file.line(first),
        offered: charged[first],
        planned: priced.charged[first],
      }),
    unpromised > 0 && noPromise({ rows: unpromised, lacking: demand.lacking }),
    // The verdict says which limit is exceeded, and the selection which rows are left out.
    ...report.warnings.filter(({ code }) => code !== "limit-exceeded" && code !== "rows-left-out"),
    unsure && !settings && olderPlan({}),
  ];
  const broken = all.profit.observed < all.profit.low || report.pairs.some(({ verdict }) => verdict === "exceeded");
  return {
    verdict: broken ? "broken" : "kept",
    ...report,
    ...{ price, outcome, trials, reviewed: rows.length, offPlan: offPlan.length },
    ...all,
    ...{ gain, prices, groups, segments, responds, refit },
    warnings: [...new Map(warnings.flatMap((own) => (own ? [[own.message, own]] : []))).values()],
  };
}

/** Gives what writes a price test on the customers who have a price so far. */
function testOn(
  { plan, file, selection, priced }: PricedTable,
  { onProgress = unwatched }: ApplyOptions,
): Review["priceTestFile"] {
  const [{ seed, roundTo, origin }, rows] = [plan, selection.used()];
  const { prices = plan.prices, ...size } = origin.promise?.test ?? {};
  return async () => ({
    ...size,
    ...(await dealTest(file, { selection, rows, prices, amounts: priced.amounts, seed, roundTo }, onProgress)),
  });
}

/** Sets what a plan promised against a later file, which has the prices offered and the outcomes. It needs no solver. */
export async function reviewPlan(plan: Plan, bytes: Uint8Array, options: ReviewOptions = {}): Promise<Review> {
  const found = await priceTable(plan, bytes, options);
  const [priceTestFile, named] = [testOn(found, options), { ...options, ...rolesIn(found, options) }];
  const report = await reviewOf(found, named).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    // With the columns, a page can let the user choose others.
    const facts = { columns: found.file.columns.map(({ name }) => name), price: named.price, outcome: named.outcome };
    throw refusal(error.code, error.finding, error.remedy, { facts: { ...facts, ...error.facts } });
  });
  return { ...report, priceTestFile };
}

export interface Upload extends Omit<ReviewOptions, "onProgress"> {
  plan: Plan;
  file: Blob;
}

/** The same for the page, whose worker can answer only with plain data. */
export async function reviewUpload(
  { plan, file, ...options }: Upload,
  job: { checkpoint: Checkpoint },
): Promise<{ report: ReviewReport }> {
  const review = await reviewPlan(plan, new Uint8Array(await file.arrayBuffer()), {
    ...options,
    onProgress: job.checkpoint,
  });
  return { report: JSON.parse(JSON.stringify(review)) as ReviewReport };
}

export async function testUpload(
  { plan, file, ...options }: Upload,
  job: { checkpoint: Checkpoint },
): ReturnType<Review["priceTestFile"]> {
  const watched = { ...options, onProgress: job.checkpoint };
  return testOn(await priceTable(plan, new Uint8Array(await file.arrayBuffer()), watched), watched)();
}
