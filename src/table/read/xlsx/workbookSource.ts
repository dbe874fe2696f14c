import { listQuoted, quoted } from "../../../support/format.ts";
import { refusal, type Remark } from "../../../support/refusal.ts";
import { foldLabel } from "../../find.ts";
import { type Row, UNCALCULATED } from "../../parse/cells.ts";
import type { ReadOptions } from "../../table.ts";
import type { ProgressThrottle, RowSource } from "../rowSource.ts";
import { readSheet, SheetCells } from "./sheet.ts";
import { openWorkbook, type Sheet, type Workbook } from "./workbook.ts";

/** The size of a sheet's table is estimated from this many rows. */
const ROWS_FOR_ESTIMATE = 1000;

function namedSheet({ sheets }: Workbook, name: string): Sheet {
  const sheet =
    sheets.find((each) => each.name === name) ??
    sheets.find((each) => foldLabel(each.name) === foldLabel(name)) ??
    sheets[Number(name) - 1];
  if (sheet) return sheet;
  throw refusal(
    "file-reading",
    `The workbook has no sheet named ${quoted(name)}.`,
    `Set the sheet to one of ${listQuoted(sheets.map((each) => each.name))}.`,
  );
}

/** Rows of one cell are mostly prose, and count for little. */
async function tabularCells(sheet: Sheet, workbook: Workbook, throttle: ProgressThrottle): Promise<number> {
  let [rows, cells, shareRead] = [0, 0, 1];
  function count(row: Row): void {
    const filled = row.cells.filter(Boolean).length;
    cells += filled > 1 ? filled : filled / 100;
    rows++;
  }
  function progress(share: number): boolean {
    shareRead = share;
    return rows >= ROWS_FOR_ESTIMATE;
  }
  await readSheet(sheet, workbook, count, progress, throttle);
  return cells / shareRead;
}

/** The visible sheet with the largest table. */
async function likeliestSheet(workbook: Workbook, throttle: ProgressThrottle, assumptions: Remark[]): Promise<Sheet> {
  const { sheets } = workbook;
  if (sheets.length === 1) return sheets[0];
  const filled: { sheet: Sheet; cells: number }[] = [];
  for (const sheet of sheets) {
    const cells = await tabularCells(sheet, workbook, throttle);
    if (cells > 0) filled.push({ sheet, cells });
  }
  filled.sort((a, b) => Number(a.sheet.hidden) - Number(b.sheet.hidden) || b.cells - a.cells);
  const [best = sheets[0], ...others] = filled.map(({ sheet }) => sheet);
  if (others.length > 0) {
    const names = others.map((sheet) => sheet.name);
    assumptions.push({
      finding: `The sheet ${quoted(best.name)} was read, and not ${listQuoted(names, 5)}.`,
      remedy: "If that is wrong, set the sheet.",
    });
  }
  return best;
}

/** The share of the work that goes into parsing the XML. */
const PARSING = 0.85;

function blankZeroResults({ cells, formats = [] }: Row): void {
  formats.forEach((format, column) => {
    if (format?.zeroResult) [cells[column], formats[column]] = ["", UNCALCULATED];
  });
}

export async function workbookSource(
  bytes: Uint8Array,
  options: ReadOptions,
  throttle: ProgressThrottle,
): Promise<RowSource> {
  const mark = options.decimal ?? ".";
  const workbook = await openWorkbook(bytes, mark, throttle);
  const assumptions: Remark[] = [];
  const sheet = options.sheet
    ? namedSheet(workbook, options.sheet)
    : await likeliestSheet(workbook, throttle, assumptions);

  const cells = new SheetCells();
  const progress = (share: number): void => throttle.advance(PARSING * share);
  const { merged, calculated } = await readSheet(sheet, workbook, (row) => cells.add(row), progress, throttle);
  const rowCount = cells.lines.length;
  if (rowCount === 0) {
    const remedy =
      workbook.sheets.length > 1
        ? "Set the sheet to the one that holds the customers."
        : "Add a header and one row for each customer.";
    throw refusal("file-layout", `The sheet ${quoted(sheet.name)} is empty.`, remedy);
  }

  // Programs that write formulas without calculating them store 0 for every result.
  const zerosArePlaceholders = !calculated && workbook.calculatesOnOpening;
  const rowAt = cells.rows(merged);
  let taken = 0;
  return {
    next() {
      if (taken === rowCount) return undefined;
      const row = rowAt(taken++);
      if (zerosArePlaceholders) blankZeroResults(row);
      return row;
    },
    done: () => PARSING + ((1 - PARSING) * taken) / rowCount,
    dialect: {
      format: "xlsx",
      encoding: "utf-8",
      delimiter: mark === "," ? ";" : ",",
      separatorLine: false,
      sheet: sheet.name,
      sheets: workbook.sheets.map((each) => each.name),
    },
    assumptions,
    zerosAreDoubtful: !calculated,
  };
}
