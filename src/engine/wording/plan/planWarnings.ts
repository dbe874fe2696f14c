import { compile } from "../../../plan/program/compile.ts";
import { inputsOf } from "../../../plan/program/expression.ts";
import type { Plan } from "../../../plan/schema.ts";
import type { RowSelection } from "../../../prepare/rows/rowSelection.ts";
import { defineWarning, remarked } from "../../../prepare/warning.ts";
import { count, plural } from "../../../support/format.ts";
import { findColumn } from "../../../table/find.ts";
import type { PlanReport, PlanWarning } from "../../plans/planReport.ts";
import { driftSentence, limitSentence } from "./plan.ts";

const unpriced = defineWarning("rows-left-out", (found: { unpriced: number; rows: number; reasons: string }) => ({
  finding: `${count(found.unpriced)} of ${plural(found.rows, "row")} got no price: ${found.reasons}.`,
}));

const noId = defineWarning("no-id", ({ lotteries }: { lotteries: number }) => ({
  finding: `No column is plainly a customer's id, so the lottery of ${plural(lotteries, "row")} was settled by the row's own cells.`,
  advice: "Name an id column, so that a customer keeps their price from file to file and in SQL.",
}));

/** What the user should know before charging the prices that a plan gave. */
export function planWarnings(plan: Plan, report: Omit<PlanReport, "warnings">, selection: RowSelection): PlanWarning[] {
  const { rows, priced, lotteries, id, pairs, drift } = report;
  const { table } = selection;
  const numbers = inputsOf(compile(plan).needed).filter(({ op }) => op === "number");
  const assumed = [...table.assumptions, ...numbers.flatMap(({ column }) => findColumn(table, column).assumptions())];
  const warnings: (PlanWarning | false)[] = [
    pairs.some(({ verdict }) => verdict === "exceeded") &&
      remarked("limit-exceeded", { finding: limitSentence(plan, report) }),
    drift.some(({ drifted }) => drifted) && remarked("drift", { finding: driftSentence(report) }),
    priced < rows && unpriced({ unpriced: rows - priced, rows, reasons: selection.explanation() }),
    lotteries > 0 && id === undefined && noId({ lotteries }),
    ...assumed.map((remark) => remarked("reading-assumed", remark)),
    ...(table.notes ?? []).map((note) => remarked(note.code, note)),
  ];
  return warnings.filter((warning) => warning !== false);
}
