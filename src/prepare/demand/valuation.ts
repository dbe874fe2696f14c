import { groups } from "d3-array";
import { type Demand, valuationDemand } from "../../model/demand.ts";
import type { DemandOf } from "../../scenario/schema.ts";
import { brief, listQuoted, plural, quoted } from "../../support/format.ts";
import { spellsNumber } from "../../table/parse/number.ts";
import { spreadRows } from "../../table/profile.ts";
import type { Column } from "../../table/table.ts";
import type { RowSelection } from "../rows/rowSelection.ts";
import { defineWarning, remarked, type Warning } from "../warning.ts";
import { type Answers, readAnswers } from "./answers.ts";
import { ceilingWarning } from "./knownAnswers.ts";
import type { DemandContext, DemandSource } from "./source.ts";

export interface ValuationSource extends DemandSource {
  answers: Answers;
}

export const isValuation = (source: DemandSource): source is ValuationSource => "answers" in source;

const unknownWording = defineWarning("rows-left-out", ({ column, labels }: { column: string; labels: string[] }) => ({
  finding: `It is not clear which amounts ${listQuoted(labels, 4)} in ${quoted(column)} ${labels.length > 1 ? "stand" : "stands"} for, and leaving out a whole bracket shifts the prices.`,
  remedy: "Write such answers like “under 10”, “10-20” or “over 20”.",
}));

/** An answer that names an amount and recurs is one of the survey's own brackets, not a slip. */
function wordingWarnings(selection: RowSelection, column: Column): Warning[] {
  const cells = spreadRows(selection.lacking(column, "unreadable")).map((row) => column.cell(row).trim());
  const recurring = groups(cells, String).filter(
    ([cell, { length }]) => length > 2 && /\d/.test(cell) && !spellsNumber(cell),
  );
  return recurring.length > 0 ? [unknownWording({ column: column.name, labels: recurring.map(([cell]) => cell) })] : [];
}

export async function valuationSource(spec: DemandOf<"valuation">, context: DemandContext): Promise<ValuationSource> {
  const { selection } = context;
  const answers = readAnswers(selection, spec);
  const { low, high, columns } = answers;
  const rows = selection.used();
  const warnings = [await ceilingWarning(context, columns, (row) => Math.log1p(Math.max(0, low[row])))];
  if (!spec.bids) warnings.push(...wordingWarnings(selection, columns[0]));
  if (low === high) {
    warnings.push(...codedAnswers(columns[0], rows));
    return { answers, columns, warnings, demand: () => valuationDemand(low) };
  }
  const open = rows.filter((row) => high[row] === Infinity);
  const between = rows.filter((row) => low[row] < high[row] && high[row] < Infinity);
  const closed = high.map((top, row) => (top === Infinity ? low[row] : top));
  const notes = [
    between.length > 0 &&
      `An answer between two amounts, such as ${brief(low[between[0]])} to ${brief(high[between[0]])}, is read as spread evenly between them (${plural(between.length, "row")}).`,
    open.length > 0 &&
      `An answer with no upper end, such as ${brief(low[open[0]])} or more, counts at its lower end (${plural(open.length, "row")}), so revenue and surplus may be understated.`,
    answers.worded !== undefined &&
      `Amounts in words were read as numbers: ${quoted(columns[0].cell(answers.worded))} is ${brief(low[answers.worded])}.`,
  ].filter((note) => note !== false);
  if (notes.length > 0) warnings.push(remarked("reading-assumed", { finding: notes.join(" ") }));
  return { answers, columns, warnings, demand: () => bracketDemand(low, closed) };
}

/** A survey tool can export the place of each answer in its list, instead of the amount that the answer names. */
function codedAnswers(column: Column, rows: Int32Array): Warning[] {
  const isQuestion = column.question !== undefined || column.name.includes("?");
  if (!isQuestion || !rows.every((row) => /^([1-9]|1[0-2])$/.test(column.cell(row).trim()))) return [];
  const codes = new Set(rows.map((row) => column.numbers()[row]));
  if (codes.size < 3 || Math.max(...codes) > codes.size) return [];
  return [answerCodes({ column: column.name, codes: codes.size })];
}

const answerCodes = defineWarning("suspect-code", ({ column, codes }: { column: string; codes: number }) => ({
  finding: `${quoted(column)} holds only the whole numbers from 1 to ${codes}, and they are used as amounts of money.`,
  remedy: "If they are the codes of the answers, export the survey again with the answers as text.",
}));

/** One unit, with a valuation spread evenly from `low` to `high`. Surplus is the mean of (valuation − price)⁺. */
export function bracketDemand(low: Float64Array, high: Float64Array): Demand {
  const units = (row: number, price: number): number =>
    price <= low[row] ? 1 : price >= high[row] ? 0 : (high[row] - price) / (high[row] - low[row]);
  return {
    units,
    surplus: (row, price) => {
      const chance = units(row, price);
      return chance === 0 ? 0 : chance * ((Math.max(low[row], price) + high[row]) / 2 - price);
    },
    allOrNothing: true,
  };
}
