import { quoted } from "../../../support/format.ts";
import { refusal, type Remark } from "../../../support/refusal.ts";
import { type Row, UNCALCULATED } from "../../parse/cells.ts";
import type { ReadOptions } from "../../table.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";
import type { RowSource } from "../rowSource.ts";
import { likeliestSheet, namedSheet } from "./chooseSheet.ts";
import { mergeFiller } from "./merged.ts";
import { readSheet, type SheetListener } from "./sheet.ts";
import { SheetCells } from "./sheetCells.ts";
import { openWorkbook } from "./workbook.ts";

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
  const listener: SheetListener = {
    row: (row) => cells.add(row),
    progress(share) {
      throttle.advance(PARSING * share);
      return false;
    },
  };
  const { merged, calculated } = await readSheet(sheet, workbook, listener, throttle);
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
  const packed = cells.packed(merged);
  const fillMerged = mergeFiller(packed.merged, packed.width);
  let taken = 0;
  return {
    next() {
      if (taken === rowCount) return undefined;
      const row = packed.row(taken++);
      fillMerged(row);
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
