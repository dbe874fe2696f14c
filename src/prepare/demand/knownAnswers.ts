import { listQuoted } from "../../support/format.ts";
import { spreadRows } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";
import { defineWarning, type Warning } from "../warning.ts";
import type { DemandContext } from "./source.ts";

const knownAnswers = defineWarning("known-answers", () => ({
  finding:
    "The best prices here go by each respondent's own answer, which a seller never knows. What they earn is a ceiling that no seller could reach.",
  remedy: "For prices that could be charged, use a rate table on columns that the seller does know.",
}));

/** Choosing the columns of a rate table reads them all, which a larger file should not wait for. */
const MOST_CELLS = 500_000;

/** `worth` rises with what a row's respondent would pay, by the columns of `answers`. */
export async function ceilingWarning(
  { selection, attributes, scenario }: DemandContext,
  answers: readonly Column[],
  worth: (row: number) => number,
): Promise<Warning> {
  const { table } = selection;
  const taken = [...answers, ...attributes.map(({ column }) => column)];
  const free = table.columns.filter((column) => !taken.includes(column) && column.name !== scenario.weight);
  let priceBy = scenario.groups;
  if (free.length > 0 && table.rowCount * free.length <= MOST_CELLS) {
    const { isOrdinaryFact, rateTable, summariseColumn } = await import("../propose/columnSummary.ts");
    const rows = spreadRows(selection.used());
    const summaries = free.map((column) => summariseColumn(table, column, rows));
    const facts = summaries.filter((one) => !one.idOrDate && isOrdinaryFact(one));
    priceBy = rateTable(facts, [rows.map(worth)]) ?? priceBy;
  }
  const label = `Price by ${listQuoted(priceBy.map(({ column }) => column))}`;
  return knownAnswers({}, { label, changes: { priceBy } });
}
