import { sum } from "d3-array";
import { listQuoted, plural } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import type { Remark } from "../../support/refusal.ts";
import { type CellFormat, countFilled, holdsAnything, isFilled, type Row, UNCALCULATED } from "../parse/cells.ts";
import type { ColumnCells } from "../parse/columnNumbers.ts";
import type { DecimalMark } from "../parse/number.ts";
import { checkRowCount, checkShape } from "../size.ts";
import { CellStore } from "./cellStore.ts";
import type { Layout } from "./layout/header.ts";
import { type BodyRows, faultFinder, markFooter, namesSummary } from "./layout/rowFaults.ts";
import type { ProgressThrottle, RowSource } from "./rowSource.ts";

/** A note or a total that is merged across columns stays in one, which is how it is known for what it is. */
function fillAcross({ cells, formats = [], spans = [] }: Row): void {
  if (countFilled(cells) < 2) return;
  for (const { left, right } of spans.filter((span) => !namesSummary(cells[span.left]))) {
    cells.fill(cells[left], left, right + 1);
    formats.fill(formats[left], left, right + 1);
  }
}

/** What is said of the customers' rows that needed interpreting. */
const ODDITIES = {
  short: {
    finding: "there are fewer cells than in the header, so the last were taken to be missing",
    remedy: "Check that nothing was cut off or shifted.",
  },
  spanning: {
    finding: "a quoted cell takes in lines that look like rows",
    remedy: "If they are customers, remove the stray quotes.",
  },
  merged: { finding: "a merged cell was taken to hold for every cell that it covers" },
};

/** How many plain rows are taken between two looks at the clock. */
const PLAIN_RUN = 256;

/** The rows below the header, left in the file where they are plain, and otherwise stored by column. */
export async function readBody(
  source: RowSource,
  layout: Layout,
  mark: DecimalMark,
  throttle: ProgressThrottle,
): Promise<BodyRows & { hidden: number[]; overflow: Map<number, string[]>; assumptions: Remark[] }> {
  const { header, headings, firstRows, shapes } = layout;
  const { faultOf, isCustomer } = faultFinder(layout);
  const named = header.findLastIndex(isFilled) + 1;
  const plain = source.plainRows?.(header.length);
  const stores = header.map(() => new CellStore());
  const allLines = new Int32Array(Math.min(LIMITS.rows, source.mostRows));
  let rowCount = 0;
  const hidden: number[] = [];
  const faults = new Map<number, string>();
  const overflow = new Map<number, string[]>();
  const odd: Record<keyof typeof ODDITIES, number[]> = { short: [], spanning: [], merged: [] };

  function add(added: Row): void {
    const { cells, formats, spans } = added;
    const row = rowCount++;
    allLines[row] = added.line;
    const fault = faultOf(added);
    if (fault) faults.set(row, fault);
    else if (spans) fillAcross(added);
    for (let at = 0; at < stores.length; at++) stores[at].set(row, cells[at] ?? "", formats?.[at]);
    const end = cells.length > header.length ? cells.findLastIndex(isFilled) + 1 : 0;
    if (end > header.length) overflow.set(row, cells.slice(header.length, end));
    if (cells.length < named) odd.short.push(row);
    if (added.quotes === "spanning") odd.spanning.push(row);
    if (spans) odd.merged.push(row);
    if (added.hidden) hidden.push(row);
  }

  /** Whether a whole run of plain rows came next. What follows a fault may be part of it, so it is not taken. */
  function addPlainRun(): boolean {
    if (!plain || faults.has(rowCount - 1)) return false;
    for (let taken = 0; taken < PLAIN_RUN; taken++) {
      const line = rowCount < LIMITS.rows && plain.take(rowCount, isCustomer);
      if (!line) return false;
      allLines[rowCount++] = line;
    }
    return true;
  }

  firstRows.forEach(add);
  for (let step = 1; ; step++) {
    if (step % 8 === 0 && throttle.due()) await throttle.pause(source.done());
    checkShape(Math.min(rowCount, LIMITS.rows), header.length);
    if (addPlainRun()) continue;
    const row = source.next();
    if (!row) break;
    if (!holdsAnything(row)) continue;
    // Rows beyond the limit are only counted.
    if (rowCount < LIMITS.rows) add(row);
    else rowCount++;
  }
  checkRowCount(rowCount);

  const lines = allLines.subarray(0, rowCount);
  const columns = stores.map((store, place): ColumnCells => ({
    cell: (row) => plain?.text(row, place) ?? store.get(row),
    plain: (decimal) => plain?.numbers(rowCount, place, decimal),
    format: source.dialect.format === "xlsx" ? (row) => store.format(row) : undefined,
  }));
  const doubts = markFooter({ lines, columns, faults }, shapes, mark);
  const customers = (rows: number[]): number[] => rows.filter((row) => !faults.has(row));
  const oddities = Object.entries(ODDITIES).flatMap(([kind, remark]) => {
    const rows = customers(odd[kind as keyof typeof odd]);
    const finding = `In ${plural(rows.length, "row")}, the first on line ${lines[rows[0]]}, ${remark.finding}.`;
    return rows.length > 0 ? [{ ...remark, finding }] : [];
  });
  function formulas(test: (format?: CellFormat) => boolean, reading: string): Remark[] {
    const counts = stores.map((store) => customers(store.rowsWhere(test)).length);
    const names = headings.flatMap(({ name }, place) => (counts[place] > 0 ? name || `column ${place + 1}` : []));
    const finding = `The workbook has ${plural(sum(counts), "formula")} in ${listQuoted(names, 5)} ${reading}.`;
    const remedy = "Open the workbook in a spreadsheet program, let it calculate, and save it again.";
    return names.length > 0 ? [{ finding, remedy }] : [];
  }
  const uncalculated = formulas((format) => format === UNCALCULATED, "with no calculated result, read as missing");
  const zeros = formulas(
    (format) => Boolean(source.zerosAreDoubtful && format?.zeroResult),
    "read as 0. No formula in the sheet gives anything else, so they may never have been calculated",
  );
  const assumptions = [...oddities, ...doubts, ...uncalculated, ...zeros];
  return { lines, columns, faults, hidden: customers(hidden), overflow, assumptions };
}
