import { sum } from "d3-array";
import { isFitted } from "../../prepare/fit/fittedSource.ts";
import { evidenceOf, refit, reweigh } from "../../prepare/fit/reweigh.ts";
import { defineWarning, type Fix } from "../../prepare/warning.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { allBut, stage } from "../../scenario/stage.ts";
import { brief, list, plural, quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { unlessRefused } from "../../support/refusal.ts";
import { amountsOf, rivalNames } from "../amounts.ts";
import { listedMarkets } from "../pricing/markets.ts";
import { type Pricing, pricingOf } from "../pricing/pricing.ts";
import { onePriceForAll } from "../setup.ts";
import { type Check, failed, passed, unknown } from "./check.ts";
import type { Checker } from "./checker.ts";
import { FEWEST_ROWS, observationsIn, type Outliers, outliersIn } from "./outliers.ts";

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

interface Found {
  column: string;
  lines: number[];
  least: number;
  /** The figure that they decide, with them and without. It is absent where nothing can be solved without them. */
  moved?: { name: keyof Benchmarks; from: number; to: number };
}

function movedText({ name, from, to }: NonNullable<Found["moved"]>, scenario: Scenario): string {
  const { listed, total, earnings } = amountsOf(scenario);
  const [subject, write] = (
    {
      onePrice: [rivalNames(scenario).onePrice, listed],
      top: ["the top of the price list", listed],
      profit: [`${earnings} with no rule`, total],
    } as const
  )[name];
  return `${subject} would be ${write(to)}, not ${write(from)}`;
}

const drivenBy = (scenario: Scenario): ReturnType<typeof defineWarning<Found>> =>
  defineWarning("few-rows", ({ column, lines, least, moved }: Found) => {
    const one = lines.length === 1;
    const which = `${plural(lines.length, "row")} (${one ? "line" : "lines"} ${list(lines.map(String))})`;
    return {
      finding: `In ${which}, ${quoted(column)} is ${brief(least, 6)}${one ? "" : " or more"}. Without ${one ? "it" : "them"}, ${moved ? movedText(moved, scenario) : "there would be no result"}.`,
      remedy: `Check ${one ? "that row" : "those rows"} for a slip, or leave ${one ? "it" : "them"} out.`,
    };
  });

interface Decisive extends Outliers {
  moved: Found["moved"];
  /** The customers without them, if those can be solved. */
  rest?: Pricing;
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

/** Offered only where the rows that are left pass the check. */
async function leaveOut(first: Decisive, scenario: Scenario, checkpoint: Checkpoint): Promise<Fix | undefined> {
  const found = [first];
  for (let { rest } = first; rest && found.length <= MOST_ROUNDS; rest = found.at(-1)!.rest) {
    const next = await decisiveRows(rest, scenario, checkpoint);
    if (next) {
      found.push(next);
      continue;
    }
    const [rows, tests] = [
      sum(found, (own) => own.rows.length),
      found.map(({ column, least }) => `${column.name}>=${least}`),
    ];
    const label =
      found.length > 1 ? `Leave out ${plural(rows, "such row")}` : `Leave ${rows === 1 ? "it" : "them"} out`;
    return { label, changes: { drop: [...(scenario.drop ?? []), ...tests] } };
  }
  return undefined;
}

async function checkOf(pricing: Pricing, scenario: Scenario, checkpoint: Checkpoint): Promise<Check> {
  if (observationsIn(pricing.roster) < FEWEST_ROWS)
    return unknown("few-rows", `With fewer than ${FEWEST_ROWS} rows, every row matters.`);
  const found = await decisiveRows(pricing, scenario, checkpoint);
  if (found) {
    const { column, rows, least, moved } = found;
    const lines = rows.map((row) => pricing.roster.selection.table.line(row)).sort((a, b) => a - b);
    const fix = await leaveOut(found, scenario, checkpoint);
    return failed("few-rows", drivenBy(scenario)({ column: column.name, lines, least, moved }, fix));
  }
  return passed("few-rows", "No handful of amounts far above the rest decides the result.");
}

const fewRowsStage = stage(
  { reads: allBut("delta", "charge", "roundTo", "rule", "absolute") },
  (pricing: Pricing, settings, checkpoint: Checkpoint) =>
    checkOf(pricing, { ...settings, delta: 0, rule: "tvd", absolute: false }, checkpoint),
);

/** Sets aside the few rows that stand out, and sees whether the list and the benchmarks stay. */
export const fewRows: Checker = ({ pricing }, scenario, { checkpoint }) => fewRowsStage(pricing, scenario, checkpoint);
