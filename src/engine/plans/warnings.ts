import type { SharedId } from "../../plan/apply/ids.ts";
import type { Matched } from "../../plan/columns.ts";
import { currencyAsCells, formOf, sameUnit, settlesThousands } from "../../plan/program/cells.ts";
import { compile, pricedBy } from "../../plan/program/compile.ts";
import { inputsOf } from "../../plan/program/expression.ts";
import type { Plan } from "../../plan/schema.ts";
import { CURRENCY_NAME, labelsAmong } from "../../prepare/rows/currencies.ts";
import type { RowSelection } from "../../prepare/rows/rowSelection.ts";
import { defineWarning, remarked, type Warning } from "../../prepare/warning.ts";
import { count, plural, quoted } from "../../support/format.ts";
import { findColumn } from "../../table/find.ts";
import { wordsOf } from "../../table/profile.ts";
import type { PlanReport } from "./planReport.ts";
import { driftSentence, limitSentence } from "./text.ts";

type OtherCurrency = Record<"column" | "file" | "plan", string>;

/** The currency of the plan's own amounts, if it knows their units. */
export const ownCurrency = ({ numbers }: Plan): string | undefined =>
  numbers.find(({ unit }) => unit && unit !== "%")?.unit;

/** Columns of currencies that disagree with the plan. They may not be about these amounts, so they stop no price. */
function otherCurrencies(plan: Plan, selection: RowSelection): OtherCurrency[] {
  const own = ownCurrency(plan) ?? currencyAsCells(plan.currency);
  const named = selection.table.columns.filter(({ name }) => CURRENCY_NAME.test(wordsOf(name)));
  return named.flatMap((column) => {
    const units = labelsAmong(column, selection.used()).map(currencyAsCells);
    const file = units.find((unit) => unit !== "%" && !sameUnit(own, unit));
    return file === undefined ? [] : [{ column: column.name, file, plan: own }];
  });
}

const unpriced = defineWarning("rows-left-out", (found: { unpriced: number; rows: number; reasons: string }) => ({
  finding: `${count(found.unpriced)} of ${plural(found.rows, "row")} got no price: ${found.reasons}.`,
}));

const noId = defineWarning("no-id", ({ rows, what }: { rows: number; what: string }) => ({
  finding: `No column is plainly a customer's id, so the ${what} of ${plural(rows, "row")} was settled by the row's own cells.`,
  remedy: "Name an id column, so that a customer keeps their price from file to file and in SQL.",
}));

const repeatedIds = defineWarning("repeated-ids", ({ column, id, rows, shortened }: SharedId & { column: string }) => ({
  finding: `${quoted(column)} repeats: ${count(rows)} rows have ${quoted(id)}${shortened ? ", as a spreadsheet leaves an id that is too long for it" : ""}. Rows with one id get the same draw in any lottery.`,
  remedy: shortened
    ? "Export the file again with the ids as text."
    : "Unless those rows are one customer, name another id column.",
}));

const otherCurrency = defineWarning("other-currency", (found: OtherCurrency) => ({
  finding: `${quoted(found.column)} has amounts in ${found.file}, and the plan is in ${found.plan}. They were priced as they are, without conversion.`,
  remedy: "Convert them, leave those rows out, or make a plan from customers who pay in that currency.",
}));

const columnTaken = defineWarning("reading-assumed", ({ plan, file }: Matched["guessed"][number]) => ({
  finding: `${quoted(file)} was taken for the plan's ${quoted(plan)}.`,
}));

/** What the user should know before charging the prices that a plan gave. */
export function planWarnings(
  plan: Plan,
  report: Omit<PlanReport, "warnings">,
  selection: RowSelection,
  { guessed, shared }: Pick<Matched, "guessed"> & { shared?: SharedId },
): Warning[] {
  const { rows, priced, lotteries, id, pairs, drift } = report;
  const { table } = selection;
  const numbers = inputsOf(pricedBy(compile(plan))).filter(
    ({ op, column }) => op === "number" && !settlesThousands(formOf(plan, column)) && !formOf(plan, column).date,
  );
  const assumed = [...table.assumptions, ...numbers.flatMap(({ column }) => findColumn(table, column).assumptions())];
  const warnings: (Warning | false)[] = [
    pairs.some(({ verdict }) => verdict === "exceeded") &&
      remarked("limit-exceeded", { finding: limitSentence(plan, report) }),
    drift.some(({ drifted }) => drifted) && remarked("drift", { finding: driftSentence(report) }),
    priced < rows && unpriced({ unpriced: rows - priced, rows, reasons: selection.explanation() }),
    id === undefined &&
      (plan.holdout
        ? noId({ rows: priced, what: "arm" })
        : lotteries > 0 && noId({ rows: lotteries, what: "lottery" })),
    shared !== undefined && repeatedIds({ column: id!, ...shared }),
    ...otherCurrencies(plan, selection).map((found) => otherCurrency(found)),
    ...guessed.map((found) => columnTaken(found)),
    ...assumed.map((remark) => remarked("reading-assumed", remark)),
    ...(table.notes ?? []).map((note) => remarked(note.code, note)),
  ];
  return warnings.filter((warning) => warning !== false);
}
