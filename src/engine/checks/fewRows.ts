import { sum } from "d3-array";
import { isValuation } from "../../prepare/demand/valuation.ts";
import { isFitted } from "../../prepare/fit/fittedSource.ts";
import { refit } from "../../prepare/fit/otherFits.ts";
import { evidenceOf, reweigh } from "../../prepare/reweigh.ts";
import type { Roster } from "../../prepare/roster.ts";
import { weightsAreCounts } from "../../prepare/rows/customerId.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { allBut, stage } from "../../scenario/stage.ts";
import { brief, list, plural, quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { unlessRefused } from "../../support/refusal.ts";
import { findColumn } from "../../table/find.ts";
import type { Column } from "../../table/table.ts";
import { amountsOf, rivalNames } from "../amounts.ts";
import { listedMarkets } from "../pricing/markets.ts";
import { type Pricing, pricingOf } from "../pricing/pricing.ts";
import { onePriceForAll } from "../setup.ts";
import { type Check, failed, passed, unknown } from "./check.ts";
import type { Checker } from "./checker.ts";

/** A handful of rows with the highest amounts in a column. */
interface Outliers {
  column: Column;
  rows: number[];
  least: number;
}

/** A handful is at most this many observations, and at most one in `FEWEST_ROWS`. */
const HANDFUL = 5;
const FEWEST_ROWS = 30;
/** Amounts stand out from this many times the next highest. */
const LEAP = 3;

const observationsIn = ({ customers, groups }: Roster): number =>
  weightsAreCounts(customers) ? sum(groups, (group) => group.customers) : customers.rows.length;

/** The most rows at the top that are only a handful, and that `standsOut` from the next highest amount. */
function topOf(
  roster: Roster,
  column: Column,
  values: Float64Array,
  standsOut: (least: number, next: number) => boolean,
): Outliers | undefined {
  const { rows, weight } = roster.customers;
  const countOf = (i: number): number => (weightsAreCounts(roster.customers) ? weight[i] : 1);
  const handful = Math.min(HANDFUL, observationsIn(roster) / FEWEST_ROWS);
  let top: number[] = [];
  for (let i = 0, lowest = -Infinity; i < rows.length; i++) {
    if (!(values[rows[i]] > lowest)) continue;
    top = [...top, i].sort((a, b) => values[rows[b]] - values[rows[a]]).slice(0, HANDFUL + 1);
    if (top.length > HANDFUL) lowest = values[rows[top[HANDFUL]]];
  }
  for (let size = top.length - 1; size > 0; size--) {
    const [some, least, next] = [top.slice(0, size), values[rows[top[size - 1]]], values[rows[top[size]]]];
    if (sum(some, countOf) <= handful && next > 0 && standsOut(least, next))
      return { column, rows: some.map((i) => rows[i]), least };
  }
  return undefined;
}

/**
 * For each amount that a result rests on, the handful of rows that lie far above the rest, if there is one. In a survey,
 * so are the only ones who would pay the best one price for all.
 */
function outliersIn(roster: Roster, { demand, weight, surveyWeight }: Scenario, onePrice = 0): Outliers[] {
  const { source, money, selection } = roster;
  const leaps = (least: number, next: number): boolean => least >= LEAP * next;
  const named = [
    ...(isFitted(source) && demand.kind === "fit" ? [demand.price, demand.outcome] : []),
    ...(surveyWeight && weight !== undefined ? [weight] : []),
  ].map((name) => findColumn(selection.table, name));
  const found = [...new Set([...named, ...(money.base?.column ? [money.base.column] : [])])].map((column) =>
    topOf(roster, column, column.numbers(), leaps),
  );
  if (isValuation(source)) {
    const { columns, low } = source.answers;
    const alone = (least: number, next: number): boolean => !money.base && next < onePrice && onePrice <= least;
    found.unshift(topOf(roster, columns[0], low, leaps), topOf(roster, columns[0], low, alone));
  }
  return found.filter((outliers) => outliers !== undefined);
}

/** What the rest of a result is measured against. */
interface Benchmarks {
  onePrice?: number;
  top: number;
  /** With no rule. */
  profit: number;
}

/** Rows decide a figure if leaving them out divides or multiplies it by more than this. The list's ends are round numbers. */
const DECISIVE: Required<Benchmarks> = { onePrice: 1.5, top: 2, profit: 1.25 };

const benchmarksOf = (pricing: Pricing): Benchmarks => ({
  onePrice: onePriceForAll(pricing)?.price,
  top: pricing.market.prices.at(-1)!,
  profit: pricing.unconstrained.profit,
});

async function without(
  { roster }: Pricing,
  rows: number[],
  scenario: Scenario,
  checkpoint: Checkpoint,
): Promise<Pricing> {
  const evidence = evidenceOf(roster);
  const weights = new Float64Array(roster.selection.table.rowCount);
  evidence.rows.forEach((row, i) => (weights[row] = evidence.weight[i]));
  // The total weight stays the same, so that totals and a sales floor can be compared.
  const scale = 1 / (1 - sum(rows, (row) => weights[row]) / sum(evidence.weight));
  for (const row of rows) weights[row] = 0;
  const scaled = weights.map((weight) => weight * scale);
  const rest = reweigh(
    roster,
    scaled,
    isFitted(roster.source) ? await refit(roster.source, scaled, checkpoint) : undefined,
  );
  if (isFitted(rest.source)) {
    const { offers } = rest.source.input;
    const highest = offers.prices.reduce(
      (most, price, i) => (scaled[offers.rows[i]] > 0 ? Math.max(most, price) : most),
      0,
    );
    rest.source = { ...rest.source, fit: { ...rest.source.fit, offered: [rest.source.fit.offered[0], highest] } };
  }
  return pricingOf(await listedMarkets(rest, scenario, checkpoint), scenario);
}

interface Decisive extends Outliers {
  /** The figure that they decide, with them and without. It is absent where nothing can be solved without them. */
  moved?: { name: keyof Benchmarks; from: number; to: number };
  /** The customers without them, if those can be solved. */
  rest?: Pricing;
}

function movedText({ moved }: Decisive, scenario: Scenario): string {
  if (!moved) return "there would be no result";
  const { listed, total, earnings } = amountsOf(scenario);
  const { onePrice } = rivalNames(scenario);
  const subjects = { onePrice, top: "the top of the price list", profit: `${earnings} with no rule` };
  const write = moved.name === "profit" ? total : listed;
  return `${subjects[moved.name]} would be ${write(moved.to)}, not ${write(moved.from)}`;
}

async function decisiveRows(
  pricing: Pricing,
  scenario: Scenario,
  checkpoint: Checkpoint,
): Promise<Decisive | undefined> {
  const own = benchmarksOf(pricing);
  for (const outliers of outliersIn(pricing.roster, scenario, own.onePrice)) {
    const rest = await unlessRefused(without(pricing, outliers.rows, scenario, checkpoint));
    const other = rest && benchmarksOf(rest);
    const moved = (["onePrice", "top", "profit"] as const)
      .map((name) => ({ name, from: own[name]!, to: other?.[name] ?? NaN }))
      .find(({ name, from, to }) => Math.abs(Math.log(from / to)) > Math.log(DECISIVE[name]));
    if (!rest || moved) return { ...outliers, moved, rest };
  }
  return undefined;
}

/** Behind the rows that decide a result, others may come to decide it. The fix leaves out up to this many handfuls. */
const MOST_ROUNDS = 3;

async function checkOf(pricing: Pricing, scenario: Scenario, checkpoint: Checkpoint): Promise<Check> {
  const tooFew = `With fewer than ${FEWEST_ROWS} rows, every row matters.`;
  if (observationsIn(pricing.roster) < FEWEST_ROWS)
    return unknown("few-rows", "Do a few rows drive the result?", tooFew);
  const found: Decisive[] = [];
  let rest: Pricing | undefined = pricing;
  while (rest && found.length <= MOST_ROUNDS) {
    const next = await decisiveRows(rest, scenario, checkpoint);
    if (!next) break;
    found.push(next);
    rest = next.rest;
  }
  if (found.length === 0) return passed("few-rows", "No handful of amounts far above the rest decides the result.");
  const { column, rows, least, moved } = found[0];
  const lines = rows.map((row) => pricing.roster.selection.table.line(row)).sort((a, b) => a - b);
  const [line, them, those, orMore] =
    lines.length === 1 ? ["line", "it", "that row", ""] : ["lines", "them", "those rows", " or more"];
  const finding = `In ${plural(lines.length, "row")} (${line} ${list(lines.map(String))}), ${quoted(column.name)} is ${brief(least, 6)}${orMore}. Without ${them}, ${movedText(found[0], scenario)}.`;
  const remedy = `Check ${those} for a slip, or leave ${them} out.`;
  const inAll = sum(found, (own) => own.rows.length);
  const label = found.length > 1 ? `Leave out ${plural(inAll, "such row")}` : `Leave ${them} out`;
  const drop = [...(scenario.drop ?? []), ...found.map((own) => `${own.column.name}>=${own.least}`)];
  // The fix is offered only where the rows that are left pass the check.
  const fix = rest && found.length <= MOST_ROUNDS ? { label, changes: { drop } } : undefined;
  return failed("few-rows", { finding, remedy }, { column: column.name, lines, least, moved }, fix);
}

const fewRowsStage = stage(
  { reads: allBut("delta", "charge", "roundTo", "rule", "absolute") },
  (pricing: Pricing, settings, checkpoint: Checkpoint) =>
    checkOf(pricing, { ...settings, delta: 0, rule: "tvd", absolute: false }, checkpoint),
);

/** Sets aside the few rows that stand out, and sees whether the list and the benchmarks stay. */
export const fewRows: Checker = ({ pricing }, scenario, { checkpoint }) => fewRowsStage(pricing, scenario, checkpoint);
