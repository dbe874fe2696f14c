import { sum } from "d3-array";
import { absentFrom, checkColumns, columnIn } from "../../plan/columns.ts";
import { type Outcomes, startGroups } from "../../plan/distances.ts";
import { sharedId } from "../../plan/draw.ts";
import { columnsRead, given, known, when } from "../../plan/program/expression.ts";
import { lotteriesOf, type Plan } from "../../plan/schema.ts";
import { repeatedCustomers } from "../../prepare/rows/customerId.ts";
import { readOutcome } from "../../prepare/rows/outcomeColumn.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { splitTrials } from "../../prepare/rows/trials.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { DemandOf, Scenario } from "../../scenario/schema.ts";
import type { Sample } from "../../stats/sample.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { parseFormula, printFormula } from "../../table/formula.ts";
import { numberVariable, ofAmounts } from "../../table/predictor.ts";
import { type ApplyOptions, type OpenFile, priceRows } from "../plans/applyPlan.ts";

/** The columns of a later file with the money offered and the outcome, as in a fit. */
export type Roles = Pick<DemandOf<"fit">, "price" | "outcome" | "bought" | "trials">;

/** `name` is the file's, for the scenario that fits again on it. */
export type ReviewOptions = ApplyOptions & Partial<Roles> & { name?: string };

/** The settings that a plan was made with. Plans of formats 1 and 2 hold none. */
const settingsOf = ({ origin: { settings } }: Plan): Scenario | undefined =>
  settings && loadScenario({ ...settings, source: { kind: "file", name: "" } });

/** The columns that are named, and else those of the plan's own file and of `apply`, where only one can be meant. */
export function rolesIn({ plan, file, needed }: OpenFile, named: Partial<Roles>): Partial<Roles> {
  const demand = settingsOf(plan)?.demand;
  const own = demand?.kind === "fit" ? demand : undefined;
  const inputs = needed.map((name) => columnIn(file, name));
  function only(...names: (string | undefined)[]): string | undefined {
    const found = [...new Set(names)].map((name) => columnIn(file, name)).filter((at) => at && !inputs.includes(at));
    return found.length === 1 ? found[0]!.name : undefined;
  }
  const { price = only("fair_price", own?.discount ? undefined : own?.price), outcome = only(own?.outcome) } = named;
  const asBefore = columnIn(file, outcome) === columnIn(file, own?.outcome);
  const { bought = asBefore ? own?.bought : undefined, trials = only(own?.trials) } = named;
  return { price, outcome, bought, trials };
}

/** A later file as it went: `charged` has the prices offered, and `planned` the plan's. Arrays go by the file's rows. */
export interface Offers extends OpenFile, Sample, Outcomes, Record<"planned" | "cost" | "segment", Float64Array> {
  roles: Roles;
  /** The rows that are reviewed, and those of them offered another price than the plan's. */
  rows: Int32Array;
  offPlan: Int32Array;
  /** All those that the plan could price. */
  priced: RowSelection;
  /** The units that one of the row's customers bought, and those promised, which are NaN where the plan cannot say. */
  observed: Float64Array;
  promised: Float64Array;
}

/** The units that each customer bought, from rows that are one offer or that sum up several. */
function readUnits(opened: OpenFile, roles: Roles, yesOrNo: boolean): OpenFile & Pick<Offers, "observed"> {
  const { file, selection } = opened;
  const summed = splitTrials(file, { ...DEFAULT_SCENARIO, demand: { ...roles, kind: "charged", features: [] } });
  if (!summed) {
    const read = readOutcome(findColumn(file, roles.outcome), yesOrNo ? "logistic" : "linear", roles.bought);
    const observed = opened.weight.map((_, row) => read.variable.at(row));
    selection.requireValue({ ...read.variable, values: observed });
    return { ...opened, observed, warnings: [...opened.warnings, ...read.warnings] };
  }
  for (const row of selection.used())
    if (summed.selection.reason(row)) selection.leaveOut(row, summed.selection.reason(row));
  const weightColumn = findColumn(file, roles.trials!);
  const observed = weightColumn.numbers().map((made, row) => (summed.outcome!.at(row) * summed.offers[row]) / made);
  return { ...opened, observed, weightColumn, weight: weightColumn.numbers() };
}

/** A price that was only rounded to the cent is the plan's. */
const isSame = (offered: number, planned: number): boolean =>
  Math.abs(offered - planned) <= Math.min(0.005 + 1e-9 * planned, 0.02 * planned);

/** A price this many times the plan's is in other units, or a slip. */
const FURTHEST = 10;
/** A file with none of so many lost sales that the plan expects is a record of purchases, and not of offers. */
const FEWEST_LOST = 10;

/** Prices the rows, with the plan's demand at the prices offered, and leaves out those that lack such a price or an outcome. */
export async function readOffers(opened: OpenFile, roles: Roles): Promise<Offers> {
  const { plan, program, file, table, selection, evaluation, charged, money, id } = opened;
  const [price, outcome] = [ofAmounts(findColumn(file, roles.price)), findColumn(file, roles.outcome)];
  if (price === outcome) throw refusal("bad-column", "The price and the outcome are one column.", "Choose two.");
  const [offered, sales] = [price.numbers(), plan.origin.promise?.sales];
  const { units, surplus } = program.outcomeAt(given(offered));
  checkColumns(table, columnsRead(sales ? [program.cost] : [program.cost, units]), file);
  const wanted = [when(known(program.cost), units), program.cost, program.segment ?? 0];
  const [promised, cost, segment] = wanted.map(evaluation.whereKnown);
  const benefit = plan.fairness.rule === "surplus" ? evaluation.whereKnown(surplus) : undefined;
  const groups = startGroups(opened, benefit ? [surplus] : []);
  await priceRows(opened);
  const [priced, { demand }] = [selection.copy(), plan];
  const yesOrNo =
    "model" in demand ? demand.kind === "fit" && demand.model === "logistic" : demand.kind !== "predicted";
  const { observed, weight, ...read } = readUnits(opened, roles, yesOrNo);
  selection.require((row) => observed[row] >= 0, `${quoted(outcome.name)} is missing or negative`);
  if (read.weightColumn) selection.require((row) => weight[row] > 0, "the weight is not above 0");
  selection.requireValue({ ...numberVariable(price), values: offered });
  const tooFar = `${quoted(price.name)} is over ${FURTHEST} times the plan's price, or under a ${FURTHEST}th of it`;
  selection.require((row) => offered[row] * FURTHEST > charged[row] && offered[row] < charged[row] * FURTHEST, tooFar);
  const rows = selection.used();
  if (rows.length === 0)
    throw refusal("no-rows", `No row can be reviewed: ${selection.explanation()}.`, "Check the price and the outcome.");
  // A table needs fewer columns than its demand does, such as a survey's answers. Without them, a customer at the
  // plan's price is promised what those of their segment bought at it.
  const [profitNeeds, lotteries] = [absentFrom(table, columnsRead([units])), lotteriesOf(plan)];
  for (const row of profitNeeds.length > 0 ? rows : []) {
    const tried = lotteries[segment[row]]?.findIndex(([place]) => isSame(offered[row], money(row, place)));
    promised[row] = cost[row] >= 0 ? (sales![segment[row]]?.[tried] ?? NaN) : NaN;
  }
  if (rows.every((row) => Number.isNaN(promised[row])))
    throw refusal("no-rows", "The plan cannot work out the demand or the cost of any row.", "Check their columns.");
  const isAllSales = yesOrNo && rows.every((row) => observed[row] === 1);
  if (isAllSales && sum(rows, (row) => weight[row] * (1 - promised[row])) > FEWEST_LOST)
    throw refusal(
      "bad-column",
      "Every row that has a price and an outcome is a sale, so the file cannot show who stayed away.",
      "Include the offers that were turned down, each with the price that was offered.",
    );
  const isPlanned = (row: number): boolean => isSame(offered[row], charged[row]);
  // With no id, a lottery was drawn by cells that this file need not have.
  const couldDraw = (row: number): boolean =>
    !id && !!opened.lotteryOf(row)?.some(([j]) => isSame(offered[row], money(row, j)));
  const offPlan = rows.filter((row) => !isPlanned(row) && !couldDraw(row));
  const lotteryOf: Offers["lotteryOf"] = (row) => (isPlanned(row) ? opened.lotteryOf(row) : undefined);
  const cluster = id && sharedId(id, rows) && repeatedCustomers(file, Int32Array.from(weight.keys()))?.customerOf;
  const counts =
    !cluster && !plan.origin.surveyWeight && (!read.weightColumn || rows.every((row) => weight[row] % 1 === 0));
  // Take-up is observed, and surplus cannot be.
  const compared = plan.fairness.rule === "sales" ? observed : benefit;
  const outcomes = { ...groups, profitNeeds, limited: compared && { drawn: compared, expected: compared } };
  const byRow = { charged: offered, planned: charged, lotteryOf, observed, promised, cost, segment, weight, cluster };
  return { ...read, ...outcomes, ...byRow, roles, rows, offPlan, priced, counts };
}

/** The plan's settings on a later file. Demand is fitted to its outcomes, and its prices are now today's. */
export function refitScenario(later: Offers, options: ReviewOptions): Scenario | undefined {
  const { plan, file, names, roles } = later;
  const settings = settingsOf(plan);
  if (!settings) return undefined;
  const renamed = new Map(Object.entries(names).map(([from, to]) => [foldLabel(from), to]));
  const inFile = (column: string): string => renamed.get(foldLabel(column)) ?? column;
  const present = (columns: string[]): string[] => columns.map(inFile).filter((column) => columnIn(file, column));
  for (const key of ["groups", "priceBy", "within"] as const)
    for (const category of settings[key] ?? []) category.column = inFile(category.column);
  for (const key of ["rising", "falling"] as const) settings[key] &&= settings[key].map(inFile);
  for (const key of ["basePrice", "costFormula", "minPrice", "maxPrice"] as const) {
    if (settings[key] === undefined || renamed.size === 0) continue;
    const formula = parseFormula(settings[key]);
    for (const term of formula.terms) term.reference = term.reference.replace(/^[^=]+/, inFile);
    settings[key] = printFormula(formula);
  }
  const { demand, prices, minSales, weight } = settings;
  const { name = "later.csv", reading, keep, drop } = options;
  // Demand that was no fit becomes one on the columns that the plan reads, but for the groups and any answers.
  const isFeature = (column: string): boolean =>
    !kindOf(demand).answersIn(demand, column) && !plan.groups.columns.some((own) => own.column === column);
  const read = plan.origin.profiles.map(({ column }) => column).filter(isFeature);
  const shape = later.rows.every((row) => later.observed[row] <= 1) ? "logistic" : "exponential";
  const own: Partial<DemandOf<"fit">> = demand.kind === "fit" ? demand : {};
  const [features, sensitivity] = [own.features ?? read, own.sensitivity ?? []].map(present);
  const growth = (): number => sum(later.rows, (row) => later.weight[row]) / plan.origin.customers;
  const ownList = prices.kind === "auto" || prices.kind === "observed";
  return {
    ...settings,
    source: { kind: "file", name, reading: { ...reading, missing: plan.missing } },
    keep,
    drop,
    despite: 2 * later.rows.length < file.rowCount ? ["most-rows-left-out"] : undefined,
    demand: { kind: "fit", model: own.model ?? shape, fit: own.fit, features, sensitivity, ...roles },
    weight: weight && present([weight])[0],
    prices: ownList ? { kind: "list", values: plan.origin.promise?.test.prices ?? plan.prices } : prices,
    minSales: typeof minSales === "number" ? minSales * growth() : minSales,
    // These described the old file's prices and outcomes.
    ...{ today: undefined, stated: undefined, randomPrices: undefined, randomWithin: undefined, controls: undefined },
  };
}
