import { least, quantile, range, rollup, sort, sum, tickStep } from "d3-array";
import Papa from "papaparse";
import { smallestUnit } from "../../model/rounding.ts";
import { isValuation } from "../../prepare/demand/valuation.ts";
import { isFitted } from "../../prepare/fit/fittedSource.ts";
import { amidOffers } from "../../prepare/fit/offers.ts";
import type { Roster } from "../../prepare/roster.ts";
import { weightsAreCounts } from "../../prepare/rows/customerId.ts";
import type { Attribute } from "../../prepare/rows/groups.ts";
import type { CategoryColumn, PriceSpec, Scenario } from "../../scenario/schema.ts";
import { picked } from "../../stats/sample.ts";
import { evenlySpread } from "../../support/evenlySpread.ts";
import { tidy } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { unlessRefused } from "../../support/refusal.ts";
import { referenceTo } from "../../table/formula.ts";
import { BLANK } from "../../table/predictor.ts";
import type { Table } from "../../table/table.ts";
import { triedPrices } from "../checks/triedPrices.ts";
import type { Job } from "../job.ts";
import { exclusionConflict } from "../pricing/pricing.ts";
import { todaysPrices } from "../pricing/today.ts";
import { SMALL_STEP } from "./text.ts";

/** A file with more rows than the first number is tried on the second. */
const [LARGE, SAMPLED] = [250_000, 50_000];
/** The shares of past offers that may be cut off at each end of the price list. */
const TAILS = [0.01, 0.05, 0.1];
const LISTED = 10;
/** With more different prices than this, past offers are no list of their own. */
const MOST_PRICES_TRIED = 25;
/** A list of small steps has at most this many, and leaves out this share of today's prices at each end. */
const [MOST_STEPS, STRAYS] = [48, 0.002];

/** Adds the choices that need a look at the result: the price list and its rounding, any bounds or floor, and who counts. */
export async function firstAnswer(proposed: Scenario, job: Job): Promise<Scenario> {
  const { source, seed } = proposed;
  const table = await unlessRefused(job.session.table(source, seed, job.checkpoint));
  if (!table) return proposed;
  const scenario = await withoutSmallSegments(proposed, job);
  if (table.rowCount <= LARGE || source.kind !== "file") return chosen(scenario, table, job);
  const reading = {
    ...source.reading,
    encoding: "utf-8",
    delimiter: ",",
    decimal: table.dialect.decimal,
    headerLine: 1,
    sheet: undefined,
  } as const;
  const sample = { ...job, session: job.session.withFile(sampleOf(table)) };
  return { ...(await chosen({ ...scenario, source: { ...source, reading } }, table, sample)), source };
}

function sampleOf({ columns, rowCount, faults }: Table): Uint8Array {
  const inFile = columns.filter(({ joinedFrom }) => !joinedFrom);
  const rows = evenlySpread(rowCount, SAMPLED).filter((row) => !faults.has(row));
  const cells = [inFile.map(({ name }) => name), ...rows.map((row) => inFile.map((column) => column.cell(row)))];
  return new TextEncoder().encode(Papa.unparse(cells));
}

async function chosen(proposed: Scenario, { rowCount }: Table, job: Job): Promise<Scenario> {
  const { session, checkpoint } = job;
  const roster = await unlessRefused(session.roster(proposed, checkpoint));
  if (!roster) return proposed;
  const rounded = { ...proposed, roundTo: unitOf(roster) };
  const steps = proposed.stated && !proposed.today ? undefined : smallSteps(roster, rowCount);
  const tried: Scenario[] = [];
  for (const changes of steps ? [steps] : listsFor(proposed, roster).map((prices) => ({ prices }))) {
    const listed = await unlessRefused(inWholeUnits({ ...rounded, ...changes }, job));
    const scenario = listed && (await unlessRefused(settled(listed, job)));
    if (!scenario) continue;
    const check = await triedPrices(await session.solved(scenario, checkpoint), scenario, job);
    if (check?.status !== "failed") return scenario;
    tried.push(scenario);
  }
  // No list passes the check, so the narrowest would gain nothing.
  return tried.at(-2) ?? tried.at(0) ?? { ...rounded, ...steps };
}

/** The smallest unit of the prices offered or named, where tenths mean cents. Multiples of a base price have cents at least. */
function unitOf({ source, money: { base }, customers: { rows } }: Roster): number | undefined {
  const amounts = source.offeredPrices ?? (!base && isValuation(source) ? source.answers.low : undefined);
  const unit = amounts && smallestUnit([...picked(amounts, rows)]);
  return unit === 0.1 || (base && !unit) ? 0.01 : unit;
}

/** Where past prices were no experiment: bounds about today's price, and a list that spans today's prices. */
function smallSteps(roster: Roster, rowCount: number): Partial<Scenario> | undefined {
  const { source, money, customers, pastPrices, selection } = roster;
  if (!pastPrices?.clue || !isFitted(source)) return undefined;
  const charges = todaysPrices(roster)!;
  // A price that is worked out from a discount is in no column for a bound to name.
  const column =
    money.today?.formula.terms[0]?.variable.column ??
    selection.table.columns.find((own) => own.name === source.input.priceName && own.numbers() === charges);
  if (!column) return undefined;
  const listed = Float64Array.from(customers.rows, (row) => charges[row] / (money.base?.values[row] ?? 1) || NaN);
  const [low, middle, high] = [STRAYS, 0.5, 1 - STRAYS].map((share) => quantile(listed, share)!);
  const [from, to] = [low * (1 - SMALL_STEP), high * (1 + SMALL_STEP)];
  const most = Math.min(LIMITS.prices, Math.floor(LIMITS.customerPricePairs / rowCount)) - 2;
  // The steps are equal and round where that gives each customer a choice. Otherwise they grow with the price.
  const step = tickStep(0, Math.max((middle * SMALL_STEP) / 3, (to - from) / Math.min(most, MOST_STEPS)), 1);
  const [first, last] = [Math.ceil(tidy(from / step)), Math.floor(tidy(to / step))];
  const count = Math.min(most, Math.ceil(Math.log(to / from) / (SMALL_STEP / 2)));
  const growing = range(count + 1).map((k) => tidy(from * (to / from) ** (k / count), 3));
  return {
    prices:
      step <= low * 1.5 * SMALL_STEP && last - first < most
        ? { kind: "even", min: tidy(first * step), max: tidy(last * step), count: last - first + 1 }
        : { kind: "list", values: [...new Set(growing)] },
    minPrice: `${1 - SMALL_STEP}*${referenceTo(column.name)}`,
    maxPrice: `${1 + SMALL_STEP}*${referenceTo(column.name)}`,
    leaveUnpriced: true,
  };
}

/** Lists within the prices tried, the widest first. */
function listsFor(scenario: Scenario, { source }: Roster): PriceSpec[] {
  if (!isFitted(source)) return [scenario.prices];
  const offered = new Set(source.input.offers.prices.map((price) => tidy(price, 3)));
  if (offered.size <= MOST_PRICES_TRIED) return [scenario.prices, { kind: "observed" }];
  const lists = TAILS.map((tail) => amidOffers(source, tail, LISTED)).filter(({ length }) => length > 2);
  return [
    ...(source.inMultiples || lists.length === 0 ? [scenario.prices] : []),
    ...lists
      .slice(Number(source.inMultiples))
      .map((values): PriceSpec => ({ kind: "even", min: values[0], max: values.at(-1)!, count: values.length })),
  ];
}

/** The scenario with a floor or with non-buyers excluded, where either is called for. Undefined if it has no solution. */
async function settled(scenario: Scenario, { session, checkpoint }: Job): Promise<Scenario | undefined> {
  const { unconstrained, baselines, warnings } = await session.setup(scenario, checkpoint);
  const { market, unconstrained: noRule } = await session.pricing(scenario, checkpoint);
  const topOf = (i: number): number =>
    (market.guardrails?.levels?.to[market.pooled?.segment[i] ?? i] ?? market.prices.length) - 1;
  const atTop = sum(market.weight, (weight, i) => (noRule.best[i] === topOf(i) ? weight : 0));
  // The yeses of a trial or of a survey are no sales to keep.
  const today = baselines.tried ? undefined : baselines.today;
  const needsFloor = today && atTop > sum(market.weight) / 2 && unconstrained.sales < today.sales;
  const excludes = warnings.some(({ code }) => code === "priced-out") && !exclusionConflict(scenario);
  const attempts: (Partial<Scenario> | false | undefined)[] = [
    needsFloor && { minSales: "today" },
    excludes && { pricedOut: "exclude" },
    {},
    { noDecoys: undefined },
  ];
  for (const changes of attempts.filter((attempt) => typeof attempt === "object")) {
    const tried = { ...scenario, ...changes };
    // Small steps may not reach the usual δ, and then the tightest round one that they do reach is taken.
    const solved = await unlessRefused(session.solved(tried, checkpoint, { nearest: scenario.maxPrice !== undefined }));
    if (solved) return { ...tried, delta: Math.max(scenario.delta, Math.ceil(tidy(20 * solved.problem.delta)) / 20) };
  }
  return undefined;
}

/** Rounding must not move a listed price, so the list takes steps of the file's unit. */
async function inWholeUnits(scenario: Scenario, { session, checkpoint }: Job): Promise<Scenario> {
  const { roundTo, basePrice, maxPrice } = scenario;
  const { prices } = (await session.pricing(scenario, checkpoint)).market;
  if (roundTo === undefined || basePrice !== undefined || smallestUnit([roundTo, ...prices]) === roundTo)
    return scenario;
  const [min, max] = [prices[0], prices.at(-1)!];
  const fits = (steps: number): boolean => smallestUnit([roundTo, min, tidy((max - min) / steps)]) === roundTo;
  const steps = maxPrice === undefined && least(range(6, 21).filter(fits), (count) => Math.abs(count - LISTED));
  if (steps) return { ...scenario, prices: { kind: "even", min, max, count: steps + 1 } };
  const values = [...new Set(prices.map((price) => tidy(Math.max(1, Math.round(price / roundTo)) * roundTo)))];
  return { ...scenario, prices: { kind: "list", values } };
}

/** The price of a smaller segment all but gives away what its people answered. */
const FEWEST = 10;
const OTHER = "other";

/** The column with these labels under one name. A label that is itself a new name takes its old ones along. */
function joined(spec: CategoryColumn, labels: string[], name: string): CategoryColumn {
  const rename = new Map(spec.rename);
  const ofBlanks = rename.get(BLANK);
  for (const [from, to] of rename) if (labels.includes(to)) rename.set(from, name);
  // The name that blanks were given is in no cell, so there is nothing more to rename.
  for (const label of labels) if (label !== ofBlanks) rename.set(label, name);
  return { ...spec, rename: [...rename] };
}

/**
 * The column with one label merged away: a band into a neighbour, and any other into "other", with all that are rare.
 * Blanks that have no such company join the first band or the smallest label, which keeps its name and so its order.
 */
function merged(
  spec: CategoryColumn,
  { banded, levels, edges }: Attribute,
  label: string,
  sizes: Map<string, number>,
): CategoryColumn {
  const withBlanks = (host: string): CategoryColumn => joined(spec, [BLANK, host], `${host} or blank`);
  if (banded && label === BLANK) return withBlanks(levels[0]);
  if (banded) return { ...spec, cuts: edges.toSpliced(Math.max(0, levels.indexOf(label) - 1), 1), rename: undefined };
  const named = sort(
    [...sizes.keys()].filter((own) => own.toLowerCase() !== OTHER),
    (own) => sizes.get(own),
    String,
  );
  const rare = named.filter((own) => own === label || sizes.get(own)! < FEWEST);
  if (label === BLANK && rare.length === 1 && named.length === sizes.size)
    return withBlanks(named.find((own) => own !== BLANK)!);
  return joined(spec, rare.length > 0 ? rare : named.slice(0, 1), OTHER);
}

/** Merges rare labels and bands until every segment of the rate table is large enough. A column that is left with one goes. */
async function withoutSmallSegments(scenario: Scenario, job: Job): Promise<Scenario> {
  const { priceBy = [], noLottery } = scenario;
  const roster = priceBy.length > 0 ? await unlessRefused(job.session.roster(scenario, job.checkpoint)) : undefined;
  if (!roster) return scenario;
  const { crossing, table } = roster.segments!;
  const counted = weightsAreCounts(roster.customers) ? "customers" : "size";
  const smallest = least(table.segments, (segment) => segment[counted])!;
  const sizes = priceBy.map((_, at) =>
    rollup(
      table.segments,
      (same) => sum(same, (segment) => segment[counted]),
      ({ labels }) => labels[at],
    ),
  );
  const isUseless = sizes.some(({ size }) => size < 2);
  if (smallest[counted] >= FEWEST && !isUseless) return scenario;
  const at = least(priceBy.keys(), (own) => (sizes[own].size < 2 ? 0 : sizes[own].get(smallest.labels[own])))!;
  const [column, label] = [crossing.columns[at], smallest.labels[at]];
  const kept =
    isUseless || (column.banded && label !== BLANK && column.edges.length <= 1)
      ? priceBy.toSpliced(at, 1)
      : priceBy.with(at, merged(priceBy[at], column, label, sizes[at]));
  const isTable = kept.length > 0;
  return withoutSmallSegments(
    { ...scenario, priceBy: isTable ? kept : undefined, noLottery: isTable ? noLottery : undefined },
    job,
  );
}
