import { sum } from "d3-array";
import { listQuoted, plural, quoted } from "../../support/format.ts";
import { LIMITS } from "../../support/limits.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { type Refusal, refusal, type Remark } from "../../support/refusal.ts";
import { declaredFor } from "../find.ts";
import { type CellFormat, holdsAnything, type Row, UNCALCULATED } from "../parse/cells.ts";
import { fileMark, type FileMark } from "../parse/columnNumbers.ts";
import { checkFileSize, checkRowCount, checkShape } from "../size.ts";
import type { Column, Dialect, ReadingNote, ReadOptions, Table } from "../table.ts";
import { BodyRows } from "./bodyRows.ts";
import { textSource } from "./csv/textSource.ts";
import { fileColumns, usedPlaces } from "./fileColumns.ts";
import { isZip } from "./fileType.ts";
import { type ColumnShape, shapesOf } from "./layout/columnShape.ts";
import { findLayout, type Layout } from "./layout/header.ts";
import { faultFinder, FAULTS, holdsUnits, markFooter } from "./layout/rowFaults.ts";
import { ProgressThrottle, readOpeningRows, type RowSource } from "./rowSource.ts";

/** The settings that were given, but mean nothing for this file. */
function unusedSettings(options: ReadOptions, isText: boolean, columns: Column[]): ReadingNote[] {
  const { sheet, visibleOnly, encoding, delimiter, types = [] } = options;
  const notes: ReadingNote[] = [];
  const unused = (finding: string, reading: ReadOptions): number =>
    notes.push({ code: "setting-unused", finding, fix: { label: "Clear this setting", reading } });
  const ofWorkbook = "has no effect, since this is a workbook and not a text file.";
  if (!isText && encoding) unused(`The encoding ${ofWorkbook}`, { encoding: undefined });
  if (!isText && delimiter) unused(`The delimiter ${ofWorkbook}`, { delimiter: undefined });
  const ofText = "has no effect, since a text file";
  if (isText && sheet) unused(`Asking for the sheet ${quoted(sheet)} ${ofText} has no sheets.`, { sheet: undefined });
  if (isText && visibleOnly)
    unused(`Asking for visible rows only ${ofText} hides no rows.`, { visibleOnly: undefined });
  const known = types.filter((entry) => columns.some(({ name }) => declaredFor([entry], name)));
  const absent = types.filter((entry) => !known.includes(entry)).map(([name]) => name);
  if (absent.length > 0)
    unused(`There is no column named ${listQuoted(absent)}, so its type has no effect.`, { types: known });
  return notes;
}

const hiddenRowsNote = (count: number, firstLine: number): ReadingNote => ({
  code: "hidden-rows",
  finding:
    count === 1
      ? `Line ${firstLine} of the sheet is hidden, and was read like the others.`
      : `The sheet has ${plural(count, "hidden row")}, the first on line ${firstLine}, and they were read like the others.`,
  remedy: "If the sheet is filtered on purpose, use the visible rows only.",
  fix: { label: "Use visible rows only", reading: { visibleOnly: true } },
});

const ONE_COLUMN: Remark = {
  finding: "Only one column was found.",
  remedy: "If there are more, separate them with commas, semicolons or tabs, or set the delimiter.",
};

const RECALCULATE = "Open the workbook in a spreadsheet program, let it calculate, and save it again.";

/** What must be said of a workbook's formulas. `names` are those of the columns at `places`. */
function formulaRemarks(body: BodyRows, places: number[], names: string[], zerosAreDoubtful = false): Remark[] {
  /** As in "3 formulas in “price”", or empty. Totals and notes are passed over. */
  function formulasWhere(test: (format?: CellFormat) => boolean): string {
    const counts = places.map((place) => {
      const formats = body.formats[place];
      return formats.some(test)
        ? sum(body.lines.subarray(0, body.length), (_, row) => Number(!body.faults.has(row) && test(formats.get(row))))
        : 0;
    });
    const columns = names.filter((_, index) => counts[index] > 0);
    return columns.length > 0 ? `${plural(sum(counts), "formula")} in ${listQuoted(columns, 5)}` : "";
  }
  const uncalculated = formulasWhere((format) => format === UNCALCULATED);
  const zeros = zerosAreDoubtful ? formulasWhere((format) => format?.zeroResult === true) : "";
  return [
    uncalculated && `The workbook has ${uncalculated} with no calculated result, read as missing.`,
    zeros &&
      `The workbook has ${zeros} read as 0. No formula in the sheet gives anything else, so they may never have been calculated.`,
  ].flatMap((finding) => (finding ? [{ finding, remedy: RECALCULATE }] : []));
}

/** How many plain rows are taken between two looks at the clock. */
const PLAIN_RUN = 256;

async function readBody(
  source: RowSource,
  { header, furtherRows, firstRows }: Layout,
  shapes: ColumnShape[],
  throttle: ProgressThrottle,
): Promise<BodyRows> {
  const { faultOf, isCustomer } = faultFinder(header, furtherRows, shapes);
  const body = new BodyRows(header, source.plainRows?.(header.length));
  const isUnits = (row: Row): boolean => row === firstRows[0] && furtherRows.length === 0 && holdsUnits(row, shapes);
  for (const row of firstRows) body.add(row, faultOf(row) ?? (isUnits(row) ? FAULTS.units : undefined));

  let rowCount = firstRows.length;
  for (let ended = false; !ended;) {
    for (let work = 0; work < 4000 && !ended;) {
      const taken = body.addPlain(isCustomer, Math.min(PLAIN_RUN, LIMITS.rows - rowCount));
      rowCount += taken;
      work += taken * header.length;
      if (taken === PLAIN_RUN) continue;
      const row = source.next();
      if (row && holdsAnything(row) && ++rowCount <= LIMITS.rows) body.add(row, faultOf(row));
      work += row?.quotes ? 1000 : 10 + header.length + (row?.cells.length ?? 0);
      ended = !row;
    }
    checkShape(body.length, header.length);
    if (throttle.due()) await throttle.pause(source.done());
  }
  checkRowCount(rowCount);
  return body;
}

function markOf(rows: Row[], shapes: ColumnShape[], delimiter: string, override?: Dialect["decimal"]): FileMark {
  const textIn = (column: number): string[] =>
    rows.flatMap((row) => (row.formats?.[column] ? [] : [row.cells[column] ?? ""]));
  const columns = shapes.flatMap((shape, column) => (shape.numeric ? [textIn(column)] : []));
  return fileMark(columns, delimiter, override);
}

const badLayout = (finding: string, remedy: string): Refusal => refusal("file-layout", finding, remedy);

export async function buildTable(source: RowSource, options: ReadOptions, throttle: ProgressThrottle): Promise<Table> {
  const opening = await readOpeningRows(source.next, throttle, options.headerLine);
  if (opening.length === 0 && options.headerLine === undefined)
    throw badLayout("The file is empty.", "Use a file with a header and one row for each customer.");
  const layout = findLayout(opening, options.headerLine);
  const { headerLine, furtherRows, firstRows } = layout;
  const shapes = shapesOf(firstRows, layout.header.length);
  const body = await readBody(source, layout, shapes, throttle);

  const { lines, faults } = body;
  const rowCount = body.length;
  const isText = source.dialect.format === "text";
  const mark = markOf(firstRows, shapes, source.dialect.delimiter, options.decimal);
  const line = (row: number): number => lines[row];
  const cell = (row: number, column: number): string => body.cell(row, column);
  const doubts = await markFooter({ rowCount, cell, line, shapes, faults, mark: isText ? mark.mark : ".", throttle });
  const below = `below the header on line ${headerLine}`;
  if (rowCount === 0) throw badLayout(`There are no rows ${below}.`, "Add one row for each customer.");
  if (faults.size === rowCount)
    throw badLayout(
      `There are no customers ${below} (line ${lines[0]}: ${faults.get(0)}).`,
      "Give each customer a row with one cell for each column, or set the delimiter or the header line.",
    );

  const hidden = body.hidden.filter((row) => !faults.has(row));
  if (options.visibleOnly) for (const row of hidden) faults.set(row, FAULTS.hidden);
  if (faults.size === rowCount)
    throw badLayout("Every customer's row is hidden.", "Use the hidden rows too, or clear the filter in the workbook.");

  const faulty = new Uint8Array(rowCount);
  for (const row of faults.keys()) faulty[row] = 1;
  const places = usedPlaces(layout, body);
  const columns = fileColumns(layout, body, places, { ...options, rowCount, faulty, fileMark: mark });
  const notes = unusedSettings(options, isText, columns);
  if (hidden.length > 0 && !options.visibleOnly) notes.push(hiddenRowsNote(hidden.length, lines[hidden[0]]));
  const names = columns.flatMap((column) => (column.joinedFrom ? [] : [column.name]));
  doubts.push(...formulaRemarks(body, places, names, source.zerosAreDoubtful));
  if (isText && !options.delimiter && columns.length === 1 && /[\s,;|]/.test(names[0])) doubts.push(ONE_COLUMN);
  return {
    rowCount,
    columns,
    headerRows: furtherRows.map(({ cells }) => places.map((place) => cells[place] ?? "")),
    line,
    faults: new Map([...faults].sort((a, b) => a[0] - b[0])),
    overflow: (row) => body.overflow(row),
    dialect: {
      ...source.dialect,
      decimal: isText ? mark.mark : (options.decimal ?? "."),
      headerLine,
      hiddenRows: hidden.length || undefined,
    },
    assumptions: [...source.assumptions, ...layout.assumptions, ...body.assumptions(), ...doubts],
    notes,
  };
}

/** Reads delimited text or an .xlsx workbook, told apart by content. Input that cannot be used throws a Refusal. */
export async function readTable(
  bytes: Uint8Array,
  options: ReadOptions = {},
  checkpoint: Checkpoint = unwatched,
): Promise<Table> {
  checkFileSize(bytes.length);
  const throttle = new ProgressThrottle(checkpoint);
  await throttle.pause(0);
  const open = isZip(bytes) ? (await import("./xlsx/workbookSource.ts")).workbookSource : textSource;
  const table = await buildTable(await open(bytes, options, throttle), options, throttle);
  await throttle.pause(1);
  return table;
}
