import { absentFrom, checkColumns } from "../../plan/columns.ts";
import { columnsNeeded, eachBatch } from "../../plan/offers.ts";
import { compile } from "../../plan/program/compile.ts";
import { outcomeAt } from "../../plan/program/demand.ts";
import { evaluate } from "../../plan/program/evaluate.ts";
import { columnsRead, complete, type Expression, given, when } from "../../plan/program/expression.ts";
import { Reader } from "../../plan/program/reader.ts";
import type { Lottery, Plan } from "../../plan/schema.ts";
import { readOutcome } from "../../prepare/rows/outcomeColumn.ts";
import { splitTrials } from "../../prepare/rows/trials.ts";
import type { Warning } from "../../prepare/warning.ts";
import { kindOf } from "../../scenario/demandKinds.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { DemandOf, Scenario } from "../../scenario/schema.ts";
import { quoted } from "../../support/format.ts";
import type { Checkpoint } from "../../support/progress.ts";
import { refusal } from "../../support/refusal.ts";
import { findColumn, foldLabel } from "../../table/find.ts";
import { numberVariable, ofAmounts } from "../../table/predictor.ts";
import type { Table } from "../../table/table.ts";
import type { PricedTable } from "../plans/applyPlan.ts";
import { settingsOf } from "./refit.ts";

/** The columns of a later file with the money offered and the outcome, as in a fit. */
export type LaterColumns = Pick<DemandOf<"fit">, "price" | "outcome" | "bought" | "trials">;

/** What happened to each row of a later file. */
export interface Later extends LaterColumns {
  charged: Float64Array;
  /** The units that one of the row's customers bought, and how many customers it stands for. */
  units: Float64Array;
  weights: Float64Array;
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
  return {
    price,
    outcome,
    bought: named.bought ?? (asBefore ? own?.bought : undefined),
    trials: named.trials ?? only(own?.trials),
  };
}

/** A price that was only rounded to the cent is the plan's. */
export const isSame = (offered: number, planned: number): boolean =>
  Math.abs(offered - planned) <= Math.min(0.005 + 1e-9 * planned, 0.02 * planned);

/** A price this many times the plan's is in other units, or a slip. */
const FURTHEST = 10;

/** Reads the prices offered and the outcomes, and leaves out the rows that lack either. */
export function readLater(found: PricedTable, settings: Scenario | undefined, named: Partial<LaterColumns>): Later {
  const { plan, file, selection, priced } = found;
  const { price, outcome, bought, trials } = named;
  if (price === undefined || outcome === undefined)
    throw refusal("no-column", "Say which column has the price offered, and which the outcome.", "Name both.");
  const [offered, result] = [ofAmounts(findColumn(file, price)), findColumn(file, outcome)];
  if (offered === result)
    throw refusal("bad-column", "The price and the outcome are the same column.", "Choose two columns.");
  const charged = offered.numbers();
  const yesOrNo = settings
    ? kindOf(settings.demand).yesOrNo(settings.demand)
    : plan.demand.kind === "fit" && plan.demand.model === "logistic";
  const summed = splitTrials(file, {
    ...DEFAULT_SCENARIO,
    demand: { kind: "charged", price, outcome, trials, features: [] },
  });
  const weights = summed ? findColumn(file, trials!).numbers() : found.weights;
  const { variable, warnings } = summed
    ? {
        variable: {
          ...numberVariable(result),
          values: undefined,
          at: (row: number) => (summed.outcome!.at(row) * summed.offers[row]) / weights[row],
        },
        warnings: [],
      }
    : readOutcome(result, yesOrNo ? "logistic" : "linear", bought);
  if (summed)
    for (const row of selection.used())
      if (summed.selection.reason(row)) selection.leaveOut(row, summed.selection.reason(row));
  selection.requireValue(variable);
  selection.requireValue(numberVariable(offered));
  const units = charged.map((_, row) => variable.at(row));
  selection.require((row) => units[row] >= 0, `${quoted(result.name)} is negative`);
  selection.require((row) => weights[row] > 0, "the weight is not above 0");
  selection.require(
    (row) => charged[row] * FURTHEST > priced.charged[row] && charged[row] < priced.charged[row] * FURTHEST,
    `${quoted(offered.name)} is over ${FURTHEST} times the plan's price, or under a ${FURTHEST}th of it`,
  );
  if (selection.used().length === 0)
    throw refusal(
      "no-rows",
      `No row can be reviewed: ${selection.explanation()}.`,
      "Check which columns have the price offered and the outcome.",
    );
  return { price: offered.name, outcome: result.name, bought, trials, charged, units, weights, yesOrNo, warnings };
}

/** Each expression's value in every row of a table. It is NaN where a cell that it needs cannot be used, or is not there. */
export async function valuesOf<Name extends string>(
  wanted: Record<Name, Expression | undefined>,
  table: Table,
  plan: Plan,
  checkpoint: Checkpoint,
): Promise<Record<Name, Float64Array>> {
  const parts = Object.entries<Expression | undefined>(wanted).map(([name, value = NaN]) => ({
    name,
    value: absentFrom(table, columnsRead([value])).length > 0 ? NaN : when(complete([value]), value),
    rows: new Float64Array(table.rowCount),
  }));
  const evaluation = evaluate(
    parts.map(({ value }) => value),
    table,
    plan,
  );
  await eachBatch(evaluation, table.rowCount, checkpoint, (start, size) => {
    for (const { value, rows } of parts) rows.set(evaluation.valuesOf(value).subarray(0, size), start);
  });
  return Object.fromEntries(parts.map(({ name, rows }) => [name, rows])) as Record<Name, Float64Array>;
}

/** The lottery of each segment. One price for all is a table of one, and other prices have none. */
export const lotteriesOf = ({ pricing }: Plan): Lottery[] =>
  pricing.kind === "table" ? pricing.lotteries : pricing.kind === "one-price" ? [[[pricing.place, 1]]] : [];

type DemandAt = Record<"units" | "cost" | "group" | "segment", Float64Array> & {
  surplus?: Float64Array;
  lacking: string[];
};

/**
 * The plan's demand at the prices offered. A table needs fewer columns than its demand does, such as a survey's answers.
 * Where they are `lacking`, a customer at the plan's price is promised what those of their segment bought at it.
 */
export async function demandAt(found: PricedTable, charged: Float64Array, checkpoint: Checkpoint): Promise<DemandAt> {
  const { plan, file, table, priced } = found;
  const [{ group, segment = 0, amounts }, read] = [compile(plan), new Reader(plan.numbers)];
  const [{ units, surplus }, cost] = [outcomeAt(read, plan, amounts.base, given(charged)), read.sum(plan.cost)];
  const sales = plan.origin.promise?.sales;
  checkColumns(table, columnsRead(sales ? [cost] : [cost, units]), file);
  const lacking = absentFrom(table, columnsRead([units]));
  const compared = plan.fairness.rule === "surplus" ? surplus : undefined;
  const values = await valuesOf({ units, cost, group, segment, surplus: compared }, table, plan, checkpoint);
  const lotteries = lotteriesOf(plan);
  if (lacking.length > 0)
    values.units = values.segment.map((at, row) => {
      const tried = lotteries[at]?.findIndex(([place]) => isSame(charged[row], priced.money(row, place)));
      return sales![at]?.[tried] ?? NaN;
    });
  return { ...values, surplus: compared === undefined ? undefined : values.surplus, lacking };
}
