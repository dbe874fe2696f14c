import { sum } from "d3-array";
import { sharedId } from "../../plan/apply/ids.ts";
import { absentFrom, checkColumns } from "../../plan/columns.ts";
import { columnsNeeded } from "../../plan/offers.ts";
import { compile } from "../../plan/program/compile.ts";
import { outcomeAt } from "../../plan/program/demand.ts";
import { evaluate } from "../../plan/program/evaluate.ts";
import { atMost, columnsRead, given, when } from "../../plan/program/expression.ts";
import { Reader } from "../../plan/program/reader.ts";
import type { Lottery, Plan } from "../../plan/schema.ts";
import { weightsAreCounts } from "../../prepare/fit/sampleOf.ts";
import { repeatedCustomers } from "../../prepare/rows/customerId.ts";
import { readOutcome } from "../../prepare/rows/outcomeColumn.ts";
import { splitTrials } from "../../prepare/rows/trials.ts";
import type { Warning } from "../../prepare/warning.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { CategoryColumn, DemandOf, Scenario } from "../../scenario/schema.ts";
import { picked, type Sample } from "../../stats/sample.ts";
import { quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { parseFormula, printFormula } from "../../table/formula.ts";
import { numberVariable, ofAmounts } from "../../table/predictor.ts";
import type { ApplyOptions, PricedTable } from "../plans/applyPlan.ts";

/** The settings that a plan was made with. Plans of formats 1 and 2 hold none. */
const settingsOf = ({ origin: { settings } }: Plan): Scenario | undefined =>
  settings && loadScenario({ ...settings, source: { kind: "file", name: "" } });

/** How a later file was read. */
export interface LaterOptions extends ApplyOptions, Pick<DemandOf<"fit">, "price" | "outcome" | "bought" | "trials"> {
  /** The file's name, for the scenario that fits again on it. */
  name?: string;
}

/** The plan's settings on a later file. Demand is fitted to its outcomes, and its prices are now today's. */
export function refitScenario(found: PricedTable, options: LaterOptions, later: Later): Scenario | undefined {
  const { plan, file, selection, names: matched } = found;
  const { name: fileName = "later.csv", reading, keep, drop, price, outcome, bought, trials } = options;
  const settings = settingsOf(plan);
  if (!settings) return undefined;
  const offers = { price, outcome, bought, trials };
  const names = new Map(Object.entries(matched).map(([from, to]) => [foldLabel(from), to]));
  const name = (column: string): string => names.get(foldLabel(column)) ?? column;
  const present = (columns: string[]): string[] =>
    columns.map(name).filter((own) => absentFrom(file, [own]).length === 0);
  const categories = (columns?: CategoryColumn[]): CategoryColumn[] | undefined =>
    columns?.map((own) => ({ ...own, column: name(own.column) }));
  const formula = (text?: string): string | undefined => {
    if (text === undefined || names.size === 0) return text;
    const { constant, terms } = parseFormula(text);
    const renamed = terms.map((term) => ({ ...term, reference: term.reference.replace(/^[^=]+/, name) }));
    return printFormula({ constant, terms: renamed });
  };
  const { demand, prices, minSales, weight } = settings;
  // Demand that was no fit becomes one on the columns that the plan reads, but for the groups and any answers.
  const isFeature = (column: string): boolean =>
    !kindOf(demand).answersIn(demand, column) && !plan.groups.columns.some((own) => own.column === column);
  const read = plan.origin.profiles.map(({ column }) => column).filter(isFeature);
  const single = trials !== undefined || later.rows.every((row) => later.observed[row] <= 1);
  const { model, features, sensitivity, fit } =
    demand.kind === "fit"
      ? demand
      : ({ model: single ? "logistic" : "exponential", features: read, sensitivity: [], fit: undefined } as const);
  const customers = sum(later.rows, (row) => later.weight[row]);
  const ownList = prices.kind === "auto" || prices.kind === "observed";
  return {
    ...settings,
    source: { kind: "file", name: fileName, reading: { ...reading, missing: plan.missing } },
    keep,
    drop,
    despite: 2 * selection.used().length < file.rowCount ? ["most-rows-left-out"] : undefined,
    demand: { kind: "fit", model, ...offers, features: present(features), sensitivity: present([...sensitivity]), fit },
    groups: categories(settings.groups)!,
    priceBy: categories(settings.priceBy),
    within: categories(settings.within),
    rising: settings.rising?.map(name),
    falling: settings.falling?.map(name),
    weight: weight && present([weight])[0],
    basePrice: formula(settings.basePrice),
    costFormula: formula(settings.costFormula),
    minPrice: formula(settings.minPrice),
    maxPrice: formula(settings.maxPrice),
    prices: ownList ? { kind: "list", values: plan.origin.promise?.test.prices ?? plan.prices } : prices,
    minSales: typeof minSales === "number" ? (minSales * customers) / plan.origin.customers : minSales,
    // These described the old file's prices and outcomes.
    ...{ today: undefined, stated: undefined, randomPrices: undefined, randomWithin: undefined, controls: undefined },
  };
}

/** The columns of a later file with the money offered and the outcome, as in a fit. */
type LaterColumns = Pick<LaterOptions, "price" | "outcome" | "bought" | "trials">;

/** What happened to the rows of a later file. The arrays go by the file's rows. */
export interface Later extends Sample {
  /** The rows that are reviewed. */
  rows: Int32Array;
  charged: Float64Array;
  /** The units that one of the row's customers bought. */
  observed: Float64Array;
  yesOrNo: boolean;
  warnings: Warning[];
}

/** The columns that are named, and else those of the plan's own file and of `apply`, where only one can be meant. */
export function rolesIn({ plan, file }: PricedTable, named: Partial<LaterColumns>): Partial<LaterColumns> {
  const demand = settingsOf(plan)?.demand;
  const own = demand?.kind === "fit" ? demand : undefined;
  const inputs = columnsNeeded(plan).map(foldLabel);
  const only = (...names: (string | undefined)[]): string | undefined => {
    const found = [...new Set(names)].filter(
      (name) => name && absentFrom(file, [name]).length === 0 && !inputs.includes(foldLabel(name)),
    );
    return found.length === 1 ? findColumn(file, found[0]!).name : undefined;
  };
  const { price = only("fair_price", own?.discount ? undefined : own?.price), outcome = only(own?.outcome) } = named;
  const asBefore = outcome !== undefined && foldLabel(outcome) === foldLabel(own?.outcome ?? "");
  const { bought = asBefore ? own?.bought : undefined, trials = only(own?.trials) } = named;
  return { price, outcome, bought, trials };
}

/** A price that was only rounded to the cent is the plan's. */
export const isSame = (offered: number, planned: number): boolean =>
  Math.abs(offered - planned) <= Math.min(0.005 + 1e-9 * planned, 0.02 * planned);

/** A price this many times the plan's is in other units, or a slip. */
const FURTHEST = 10;

/** The units that each customer bought, from rows that are one offer or that sum up several. */
function readUnits(
  { file, selection, weights }: PricedTable,
  columns: LaterColumns,
  yesOrNo: boolean,
): Pick<Later, "observed" | "weight" | "warnings"> {
  const summed = splitTrials(file, { ...DEFAULT_SCENARIO, demand: { ...columns, kind: "charged", features: [] } });
  if (!summed) {
    const model = yesOrNo ? "logistic" : "linear";
    const { variable, warnings } = readOutcome(findColumn(file, columns.outcome), model, columns.bought);
    selection.requireValue(variable);
    return { observed: weights.map((_, row) => variable.at(row)), weight: weights, warnings };
  }
  for (const row of selection.used())
    if (summed.selection.reason(row)) selection.leaveOut(row, summed.selection.reason(row));
  const weight = findColumn(file, columns.trials!).numbers();
  const observed = weight.map((made, row) => (summed.outcome!.at(row) * summed.offers[row]) / made);
  return { observed, weight, warnings: [] };
}

/** Reads the prices offered and the outcomes, and leaves out the rows that lack either. */
export function readLater(found: PricedTable, columns: LaterColumns): Later {
  const { plan, file, selection, priced, id } = found;
  const [price, outcome] = [ofAmounts(findColumn(file, columns.price)), findColumn(file, columns.outcome)];
  if (price === outcome)
    throw refusal("bad-column", "The price and the outcome are the same column.", "Choose two columns.");
  const { demand } = plan;
  const yesOrNo =
    "model" in demand ? demand.kind === "fit" && demand.model === "logistic" : demand.kind !== "predicted";
  const [charged, { observed, weight, warnings }] = [price.numbers(), readUnits(found, columns, yesOrNo)];
  selection.require((row) => observed[row] >= 0, `${quoted(outcome.name)} is missing or negative`);
  selection.require((row) => weight[row] > 0, "the weight is not above 0");
  selection.requireValue(numberVariable(price));
  selection.require(
    (row) => charged[row] * FURTHEST > priced.charged[row] && charged[row] < priced.charged[row] * FURTHEST,
    `${quoted(price.name)} is over ${FURTHEST} times the plan's price, or under a ${FURTHEST}th of it`,
  );
  const rows = selection.used();
  if (rows.length === 0)
    throw refusal("no-rows", `No row can be reviewed: ${selection.explanation()}.`, "Check the price and the outcome.");
  const cluster = id && sharedId(id, rows) && repeatedCustomers(file, Int32Array.from(weight.keys()))?.customerOf;
  const counts =
    !cluster && weightsAreCounts({ rows, weight: picked(weight, rows), surveyWeight: plan.origin.surveyWeight });
  return { rows, charged, observed, weight, cluster, counts, yesOrNo, warnings };
}

/** The lottery of each segment. One price for all is a table of one, and other prices have none. */
export const lotteriesOf = ({ pricing }: Plan): Lottery[] =>
  pricing.kind === "table" ? pricing.lotteries : pricing.kind === "one-price" ? [[[pricing.place, 1]]] : [];

/** What a plan says of each row. It is NaN where the plan cannot say, and `surplus` is there only for a rule on it. */
export interface Expected extends Record<"promised" | "cost" | "group" | "segment", Float64Array> {
  surplus?: Float64Array;
  lacking: string[];
}

/**
 * The plan's demand at the prices offered. A table needs fewer columns than its demand does, such as a survey's answers.
 * Where they are `lacking`, a customer at the plan's price is promised what those of their segment bought at it.
 */
export async function demandAt(found: PricedTable, charged: Float64Array, checkpoint: Checkpoint): Promise<Expected> {
  const { plan, file, table, priced } = found;
  const [program, read] = [compile(plan), new Reader(plan.numbers)];
  const [outcome, unitCost] = [outcomeAt(read, plan, given(charged), program.amounts.base), read.sum(plan.cost)];
  const sales = plan.origin.promise?.sales;
  checkColumns(table, columnsRead(sales ? [unitCost] : [unitCost, outcome.units]), file);
  const { whereKnown, run } = evaluate(table, plan);
  const [cost, group, segment] = [unitCost, program.group, program.segment ?? 0].map(whereKnown);
  const promised = whereKnown(when(atMost(0, unitCost), outcome.units));
  const surplus = plan.fairness.rule === "surplus" ? whereKnown(outcome.surplus) : undefined;
  await run(checkpoint);
  const [lacking, lotteries] = [absentFrom(table, columnsRead([outcome.units])), lotteriesOf(plan)];
  if (lacking.length > 0)
    segment.forEach((at, row) => {
      const tried = lotteries[at]?.findIndex(([place]) => isSame(charged[row], priced.money(row, place)));
      promised[row] = cost[row] >= 0 ? (sales![at]?.[tried] ?? NaN) : NaN;
    });
  return { promised, surplus, cost, group, segment, lacking };
}
