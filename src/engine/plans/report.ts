import { greatest } from "d3-array";
import { RULE_TITLES, traitsOf } from "../../model/distance.ts";
import type { Rounding } from "../../model/rounding.ts";
import type { ReachedPair, ReachedSet } from "../../plan/distances.ts";
import type { Drift } from "../../plan/drift.ts";
import { columnsNeeded } from "../../plan/offers.ts";
import type { Plan } from "../../plan/schema.ts";
import type { DialectName } from "../../plan/sql/dialects.ts";
import type { LeftOut } from "../../prepare/rows/rowSelection.ts";
import type { Warning } from "../../prepare/warning.ts";
import { brief, count, list, listQuoted, percent, plural, quoted } from "../../support/format.ts";
import { gapText, type Units, type UnitSettings, unitsOf } from "../amounts.ts";
import { type Part, tableOf } from "../document.ts";
import { roundingSentence, stepText } from "../exports/roundingText.ts";
import { MEASURE_NAMES } from "../rules.ts";

/** What a plan did with a file of customers. */
export interface PlanReport {
  columns: string[];
  /** The file's name for each of the plan's columns that it spells otherwise. */
  matched: Record<string, string>;
  /** The rows in the file, those that got a price, and those of them that drew it in a lottery. */
  rows: number;
  priced: number;
  lotteries: number;
  /** The priced rows that are in the control group, where the plan keeps one. The limits do not count them. */
  control?: number;
  /** The columns that settled the lotteries and weighted the figures, where the file has them. */
  id?: string;
  weight?: string;
  leftOut: LeftOut[];
  /** A date that reads two ways, where that left rows without a price. `reading.dateOrder` settles it. */
  twoWayDate?: string;
  /** By the plan's own demand: at the prices drawn, and on average over the lotteries. It needs demand's columns. */
  profit?: { drawn: number; expected: number };
  /** Those of demand's columns that the file lacks. */
  profitNeeds: string[];
  /** What the plan's rounding changed. Profit, the groups and the pairs are after it. */
  rounding?: Rounding;
  /** The columns that the distances need and the file lacks. With any, there are no groups or pairs. */
  absent: string[];
  /** The rows that the distances count. */
  measured: number;
  groups: ReachedSet[];
  pairs: ReachedPair[];
  drift: Drift[];
  warnings: Warning[];
}

type Findings = Omit<PlanReport, "warnings" | "profit">;

export const planSettings = ({ currency, base, cost }: Plan): UnitSettings => ({
  currency,
  basePrice: base && "",
  cost: cost.terms.length || cost.constant,
});
export const planUnits = (plan: Plan): Units => unitsOf(planSettings(plan));

const measureOf = ({ fairness: { rule } }: Plan): keyof typeof MEASURE_NAMES => traitsOf(rule).measure;
const gapOf = (plan: Plan, gap: number): string => gapText(measureOf(plan), gap, planUnits(plan));

function kindOf(plan: Plan): string {
  const { pricing, fairness, prices } = plan;
  const rule = `the rule ${quoted(RULE_TITLES[fairness.rule].toLowerCase())} ${fairness.absolute ? "with a limit of" : "at δ ="} ${brief(fairness.delta)}`;
  switch (pricing.kind) {
    case "today":
      return "Today's prices";
    case "one-price":
      return `One price for all (${planUnits(plan).listed(prices[pricing.place])})`;
    case "table":
      return `A table of ${plural(pricing.lotteries.length, "segment")} under ${rule}`;
    case "personal":
      return `Personalised prices under ${rule}`;
  }
}

/** What a plan is, and what it needs of a customer. */
export function describePlan(plan: Plan): string {
  const { origin, holdout, roundTo } = plan;
  const [units, columns] = [planUnits(plan), columnsNeeded(plan)];
  const tests = (verb: string, own: string[] = []): string[] => own.map((test) => `${verb} ${quoted(test)}`);
  const chosen = [...tests("keeping", origin.keep), ...tests("dropping", origin.drop)];
  const made = `made from ${plural(origin.customers, "customer")}${chosen.length > 0 ? ` after ${list(chosen)}` : ""}`;
  const reads = columns.length > 0 ? listQuoted(columns, 12) : "no column";
  const rounds = roundTo === undefined ? "" : `, and rounds to ${stepText(roundTo, units)}`;
  const paid = holdout?.price === undefined ? "today's price" : `one price for all (${units.listed(holdout.price)})`;
  const control = holdout ? ` A control group of ${brief(100 * holdout.share)}%, drawn by id, pays ${paid}.` : "";
  return `${kindOf(plan)}, ${made}. It reads ${reads}${rounds}.${control}`;
}

function profitSentence(plan: Plan, { profit, profitNeeds, weight }: PlanReport): string {
  const { earnings, withCurrency } = planUnits(plan);
  if (profit)
    return `By the plan's demand, the ${earnings} is ${withCurrency(brief(profit.drawn, 4))}${weight ? `, with rows weighted by ${quoted(weight)}` : ""}.`;
  const cause =
    profitNeeds.length > 0
      ? `the file has no ${listQuoted(profitNeeds)}`
      : "some priced rows have a cell that the plan's demand or cost cannot use";
  return `The ${earnings} was not worked out, because ${cause}.`;
}

/** How many rows got a price, and what they should earn. */
export function pricedSentence(plan: Plan, report: PlanReport): string {
  const { rows, priced, lotteries, control, id, rounding } = report;
  const all = rows === 1 ? "The one row has" : `All ${count(rows)} rows have`;
  const got = priced === rows ? all : `${count(priced)} of ${count(rows)} rows ${priced === 1 ? "has" : "have"}`;
  const held = control === undefined ? "" : `; ${count(control)} ${control === 1 ? "is" : "are"} in the control group`;
  const drew = lotteries > 0 ? `; ${count(lotteries)} drew it in a lottery${id ? `, by ${quoted(id)}` : ""}` : "";
  const rounded = rounding ? ` ${roundingSentence(rounding, planUnits(plan))}` : "";
  return `${got} a price${held}${drew}. ${profitSentence(plan, report)}${rounded}`;
}

const CAUSES = {
  exceeded: "That is more than chance explains: make a new plan from customers like these.",
  rounded:
    "That is more than chance explains. The gap is that of the rounded prices, so make a new plan from customers like these, and try a finer step.",
  chance: "Chance can explain that much, in these customers or in those whom the plan was made from.",
  draw: "It is met on average over the lotteries, so the excess comes from the draw.",
};

/** Whether the limits hold on these customers. */
export function limitSentence(plan: Plan, report: Findings): string {
  const { groups, pairs, absent, measured, priced, control } = report;
  if (absent.length > 0) return `The limits were not checked, because the file has no ${listQuoted(absent)}.`;
  if (pairs.length === 0) return "The limits were not checked, because no two groups that they compare are here.";
  const unchecked = plan.fairness.pairs.length - pairs.length;
  const counted = `${count(measured)} of the ${count(priced)} priced rows${control ? ", leaving out the control group" : ""}`;
  const notes =
    (measured < priced ? ` This counts ${counted}.` : "") +
    (unchecked > 0 ? ` ${plural(unchecked, "pair")} could not be checked, because a group is absent.` : "");
  const verdict = (["exceeded", "chance", "draw"] as const).find((own) => pairs.some((pair) => pair.verdict === own));
  if (!verdict) return `Every limit${unchecked > 0 ? " that was checked" : ""} is met.${notes}`;
  const gravest = pairs.filter((pair) => pair.verdict === verdict);
  const { sets, distance, limit } = greatest(gravest, (pair) => pair.distance - pair.limit)!;
  const others = pairs.filter((pair) => pair.verdict !== "met").length - 1;
  const found = `For ${listQuoted(sets.map((at) => groups[at].label))}, the limit of ${gapOf(plan, limit)} is exceeded by ${gapOf(plan, distance - limit)}.`;
  const more = others > 0 ? ` ${plural(others, "other limit is", "other limits are")} exceeded too.` : "";
  return `${found} ${CAUSES[verdict === "exceeded" && report.rounding?.moved ? "rounded" : verdict]}${more}${notes}`;
}

const VERDICTS = {
  met: "met",
  draw: "met before the draw",
  chance: "over, within chance",
  exceeded: "over, beyond chance",
};

export const gapsTable = (plan: Plan, { groups, pairs }: Findings): Part =>
  pairs.length > 0 &&
  tableOf("Gaps and limits", pairs, [
    ["Groups", ({ sets }) => sets.map((at) => groups[at].label).join(" and ")],
    [MEASURE_NAMES[measureOf(plan)], ({ distance }) => gapOf(plan, distance)],
    ["Limit", ({ limit }) => gapOf(plan, limit)],
    ["Verdict", ({ verdict }) => VERDICTS[verdict]],
  ]);

/** A report in words, for the page and the terminal. Only a review has a verdict and a next step. */
export type PlanText = Record<"findings" | "figures", Part[]> & Partial<Record<"verdict" | "next", string>>;

export function describePrices(plan: Plan, report: PlanReport): PlanText {
  const { average, multiples } = planUnits(plan);
  const groups = tableOf("By group", report.groups, [
    ["Group", ({ label }) => label],
    ["Rows", ({ size }) => count(size)],
    [multiples ? "Average change" : "Average price", ({ meanPrice }) => average(meanPrice)],
  ]);
  const findings = [pricedSentence(plan, report), limitSentence(plan, report), driftSentence(report)];
  return { findings, figures: [report.groups.length > 0 && groups, gapsTable(plan, report)] };
}

function changeIn({ column, label, before, after }: Drift): string {
  if (label !== undefined)
    return `${quoted(column)} is ${quoted(label)} for ${percent(after)}, against ${percent(before)}`;
  return `${quoted(column)} is spread differently, and averages ${brief(after, 3)} against ${brief(before, 3)}`;
}

/** Whether these customers are like those whom the plan was made from. */
export function driftSentence({ drift }: Findings): string {
  const drifted = drift.filter((column) => column.drifted);
  if (drift.length === 0) return "No column could be compared with the customers whom the plan was made from.";
  if (drifted.length === 0)
    return `No clear drift from the customers whom the plan was made from, in ${plural(drift.length, "column")} compared one at a time. A change in how customers respond to price would not show here.`;
  const others = drifted.slice(3).map(({ column }) => column);
  const more = others.length > 0 ? ` They also differ in ${listQuoted(others, 6)}.` : "";
  return `These customers differ from those whom the plan was made from: ${drifted.slice(0, 3).map(changeIn).join("; ")}.${more}`;
}

/** ClickHouse's default for max_query_size, in bytes. */
const LONGEST_QUERY = 262_144;

export function sqlSizeNotice(query: string, dialect: DialectName): string | undefined {
  const { length } = new TextEncoder().encode(query);
  if (dialect !== "clickhouse" || length < LONGEST_QUERY) return undefined;
  return `The query has ${count(length)} bytes, more than ClickHouse accepts by default. Run SET max_query_size = ${2 * length} first, or list fewer prices.`;
}
