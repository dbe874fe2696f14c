import { listQuoted, plural, quoted } from "../../support/format.ts";
import { type Checkpoint, unwatched } from "../../support/progress.ts";
import { type Refusal, refusal, type Remark } from "../../support/refusal.ts";
import { declaredFor } from "../find.ts";
import { isFilled } from "../parse/cells.ts";
import { fileMark } from "../parse/columnNumbers.ts";
import { checkFileSize } from "../size.ts";
import type { Column, ReadingNote, ReadOptions, Table } from "../table.ts";
import { readBody } from "./bodyRows.ts";
import { textSource } from "./csv/textSource.ts";
import { fileColumns } from "./fileColumns.ts";
import { isZip } from "./fileType.ts";
import { findLayout } from "./layout/header.ts";
import { FAULTS } from "./layout/rowFaults.ts";
import { ProgressThrottle, readOpeningRows, type RowSource } from "./rowSource.ts";

/** The settings that were given, but mean nothing for this file. */
function unusedSettings(options: ReadOptions, isText: boolean, columns: Column[]): ReadingNote[] {
  const { sheet, visibleOnly, encoding, delimiter, types = [] } = options;
  const notes: ReadingNote[] = [];
  const unused = (finding: string, reading: ReadOptions): number =>
    notes.push({ code: "setting-unused", finding, fix: { label: "Clear this setting", reading } });
  const unusedHere = (setting: string, key: keyof ReadOptions): number =>
    unused(`${setting} has no effect, since this is ${isText ? "a text file" : "a workbook"}.`, { [key]: undefined });
  if (!isText && encoding) unusedHere("The encoding", "encoding");
  if (!isText && delimiter) unusedHere("The delimiter", "delimiter");
  if (isText && sheet) unusedHere(`Asking for the sheet ${quoted(sheet)}`, "sheet");
  if (isText && visibleOnly) unusedHere("Asking for visible rows only", "visibleOnly");
  const known = types.filter((entry) => columns.some(({ name }) => declaredFor([entry], name)));
  const absent = types.filter((entry) => !known.includes(entry)).map(([name]) => name);
  if (absent.length > 0)
    unused(`There is no column named ${listQuoted(absent)}, so its type has no effect.`, { types: known });
  return notes;
}

const hiddenRowsNote = (count: number, firstLine: number): ReadingNote => ({
  code: "hidden-rows",
  finding: `The sheet has ${plural(count, "hidden row")}, the first on line ${firstLine}. Hidden rows were read like the others.`,
  remedy: "If the sheet is filtered on purpose, use the visible rows only.",
  fix: { label: "Use visible rows only", reading: { visibleOnly: true } },
});

const ONE_COLUMN: Remark = {
  finding: "Only one column was found.",
  remedy: "If there are more, separate them with commas, semicolons or tabs, or set the delimiter.",
};

const badLayout = (finding: string, remedy: string): Refusal => refusal("file-layout", finding, remedy);

export async function buildTable(source: RowSource, options: ReadOptions, throttle: ProgressThrottle): Promise<Table> {
  const opening = await readOpeningRows(source.next, throttle, options.headerLine);
  if (opening.length === 0 && options.headerLine === undefined)
    throw badLayout("The file is empty.", "Use a file with a header and one row for each customer.");
  const layout = findLayout(opening, options.headerLine);
  const { headerLine, headings, furtherRows, firstRows, shapes } = layout;
  const isText = source.dialect.format === "text";
  const textIn = (place: number): string[] =>
    firstRows.flatMap((row) => (row.formats?.[place] ? [] : (row.cells[place] ?? "")));
  const numeric = shapes.flatMap((shape, place) => (shape.numeric ? [textIn(place)] : []));
  const mark = fileMark(numeric, source.dialect.delimiter, options.decimal);
  const body = await readBody(source, layout, isText ? mark.mark : ".", throttle);

  const { lines, faults, hidden } = body;
  const rowCount = lines.length;
  const below = `below the header on line ${headerLine}`;
  if (rowCount === 0) throw badLayout(`There are no rows ${below}.`, "Add one row for each customer.");
  if (faults.size === rowCount)
    throw badLayout(
      `There are no customers ${below} (line ${lines[0]}: ${faults.get(0)}).`,
      "Give each customer a row with one cell for each column, or set the delimiter or the header line.",
    );

  if (options.visibleOnly) for (const row of hidden) faults.set(row, FAULTS.hidden);
  if (faults.size === rowCount)
    throw badLayout("Every customer's row is hidden.", "Use the hidden rows too, or clear the filter in the workbook.");

  const faulty = new Uint8Array(rowCount);
  for (const row of faults.keys()) faulty[row] = 1;
  const isUsed = (place: number): boolean =>
    isFilled(headings[place].name) || lines.some((_, row) => isFilled(body.columns[place].cell(row)));
  const places = [...headings.keys()].filter(isUsed);
  const columns = fileColumns(layout, body.columns, places, { ...options, rowCount, faulty, fileMark: mark });
  const notes = unusedSettings(options, isText, columns);
  if (hidden.length > 0 && !options.visibleOnly) notes.push(hiddenRowsNote(hidden.length, lines[hidden[0]]));
  const assumptions = [...source.assumptions, ...layout.assumptions, ...body.assumptions];
  if (isText && !options.delimiter && columns.length === 1 && /[\s,;|]/.test(columns[0].name))
    assumptions.push(ONE_COLUMN);
  return {
    rowCount,
    columns,
    headerRows: furtherRows.map(({ cells }) => places.map((place) => cells[place] ?? "")),
    line: (row) => lines[row],
    faults: new Map([...faults].sort((a, b) => a[0] - b[0])),
    overflow: (row) => body.overflow.get(row) ?? [],
    dialect: {
      ...source.dialect,
      decimal: isText ? mark.mark : (options.decimal ?? "."),
      headerLine,
      hiddenRows: hidden.length || undefined,
    },
    assumptions,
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
  const open = isZip(bytes) ? (await import("./xlsx/sheet.ts")).workbookSource : textSource;
  const table = await buildTable(await open(bytes, options, throttle), options, throttle);
  await throttle.pause(1);
  return table;
}
