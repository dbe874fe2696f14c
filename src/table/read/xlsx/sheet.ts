import { bisectLeft, bisectRight, range } from "d3-array";
import { listQuoted, quoted } from "../../../support/format.ts";
import { onceEach } from "../../../support/once.ts";
import { refusal } from "../../../support/refusal.ts";
import { foldLabel } from "../../find.ts";
import { type CellFormat, type Row, UNCALCULATED } from "../../parse/cells.ts";
import { checkShape } from "../../size.ts";
import type { ReadOptions } from "../../table.ts";
import { CellStore } from "../cellStore.ts";
import type { ProgressThrottle, RowSource } from "../rowSource.ts";
import { type Attributes, cellText, damaged, isTrue, parseXml } from "./archive.ts";
import { serialOf } from "./numberFormat.ts";
import { openWorkbook, type Sheet, type Workbook } from "./workbook.ts";

/** The rows of a sheet that hold anything. They are kept until the sheet's end, where its merged cells are listed. */
interface SheetCells {
  lines: number[];
  hiddenLines: Set<number>;
  /** Only those that hold anything are present. */
  columns: (CellStore | undefined)[];
  /** Lines count from 1 and columns from 0. Both ends are in the range. */
  merged: { top: number; bottom: number; left: number; right: number }[];
  /** Whether any formula has a result other than 0, which shows that the sheet has been calculated. */
  calculated: boolean;
  /** The cells of the whole sheet's table. Rows of one cell are mostly prose, and count for little. */
  size: number;
}

/** From 0, for an address such as AB12. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) > 64; at++) column = column * 26 + (address.charCodeAt(at) & 31);
  return column - 1;
}

function mergedRange(reference = ""): SheetCells["merged"] {
  const parts = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/i.exec(reference.replaceAll("$", ""));
  if (!parts) return [];
  return [{ left: columnOf(parts[1]), top: Number(parts[2]), right: columnOf(parts[3]), bottom: Number(parts[4]) }];
}

/** The share of the work that goes into parsing the XML. */
const PARSING = 0.85;

/**
 * Reads a sheet's XML in one pass, or enough of it for `mostRows`, from which its size is then estimated.
 * The cell types are those of ECMA-376, part 1, section 18.18.11.
 */
async function readSheet(
  { entry }: Sheet,
  book: Workbook,
  throttle: ProgressThrottle,
  mostRows = 0,
): Promise<SheetCells> {
  const { strings, formatOf } = book;
  const sheet: SheetCells = { lines: [], hiddenLines: new Set(), columns: [], merged: [], calculated: false, size: 0 };
  const text = cellText();
  const asZeroResult = onceEach((format: CellFormat) => ({ ...format, zeroResult: true }));
  let cell: Attributes = {};
  let [line, column, filled, width] = [0, -1, 0, 0];
  let [hidden, hasCells, hasFormula, inData] = [false, false, false, false];

  function put(value: string, format?: CellFormat): void {
    if (!sheet.columns[column]) width++;
    (sheet.columns[column] ??= new CellStore()).set(sheet.lines.length, value, format);
    hasCells = true;
    if (value !== "") filled++;
  }

  function putNumber(written: string, style: number): void {
    const value = Number(written);
    if (Number.isNaN(value)) return put(written);
    const format = formatOf(style);
    put(format.plain(value), hasFormula && value === 0 ? asZeroResult(format) : format);
  }

  function putDate(written: string, style: number): void {
    const [serial, format] = [serialOf(written.trim()), formatOf(style, true)];
    if (Number.isNaN(serial) || format.kind !== "date") put(written);
    else put(format.plain(serial), format);
  }

  function closeCell(): void {
    const written = text.take();
    const { t: type = "n", s: style = "0" } = cell;
    const isText = type === "str" || type === "inlineStr";
    // A formula may well give empty text, but never an empty number.
    if (isText ? written === "" : written.trim() === "")
      return hasFormula && !isText ? put("", UNCALCULATED) : undefined;
    if (hasFormula && Number(written) !== 0) sheet.calculated = true;
    if (type === "n") putNumber(written, Number(style));
    else if (type === "d") putDate(written, Number(style));
    else if (type === "b") put(isTrue(written.trim()) ? "TRUE" : "FALSE");
    else if (type !== "s") put(written);
    else {
      const place = Number(written);
      if (!Number.isInteger(place) || place < 0 || place >= strings.length) throw damaged();
      put(strings.get(place));
    }
  }

  function open(name: string, attributes: () => Attributes): void {
    if (!inData) {
      if (name === "sheetData") inData = true;
      else if (name === "mergeCell") sheet.merged.push(...mergedRange(attributes().ref));
    } else if (name === "c") {
      cell = attributes();
      column = cell.r ? columnOf(cell.r) : column + 1;
      if (column < 0) throw damaged();
      checkShape(1, column + 1);
      hasFormula = false;
    } else if (name === "row") {
      const row = attributes();
      line = Number(row.r) || line + 1;
      hidden = isTrue(row.hidden) || row.ht === "0";
      column = -1;
    } else if (name === "f") hasFormula = true;
    else text.open(name);
  }

  function close(name: string): void {
    if (!inData) return;
    if (name === "c") closeCell();
    else if (name === "sheetData") inData = false;
    else if (name !== "row") text.close(name);
    // Formatting alone can fill a million rows.
    else if (hasCells) {
      checkShape(sheet.lines.push(line), width);
      if (hidden) sheet.hiddenLines.add(line);
      sheet.size += filled > 1 ? filled : filled / 100;
      [filled, hasCells] = [0, false];
    }
  }

  const extent = mostRows ? { enough: () => sheet.lines.length >= mostRows } : { work: PARSING };
  const shareRead = await parseXml(entry, "sheet", { ...text, open, close, ...extent }, throttle);
  return { ...sheet, size: sheet.size / shareRead };
}

/** Empty columns keep their places up to here. Further on they are dropped, so that a stray cell cannot widen every row. */
const PLACES_KEPT = 52;

/**
 * The first cell of a merged range is copied into the rows that it covers. The range's other columns are only noted in
 * `spans`, since a title that filled its row would pass for a header.
 */
function* rowsOf({ lines, hiddenLines, columns, merged }: SheetCells): Generator<Row, undefined> {
  const kept = range(columns.length).filter((column) => column < PLACES_KEPT || columns[column]);
  const waiting = merged.toSorted((a, b) => b.top - a.top);
  /** By first column, where ranges cannot overlap. `origin` is the row that holds the value. */
  const open = new Map<number, { origin: number; bottom: number; left: number; right: number }>();
  for (const [row, line] of lines.entries()) {
    while (waiting.length > 0 && waiting.at(-1)!.top <= line) {
      const { top, bottom, left, right } = waiting.pop()!;
      if (top !== line || !columns[left]?.get(row)) continue;
      open.set(left, { origin: row, bottom, left: bisectLeft(kept, left), right: bisectRight(kept, right) - 1 });
    }
    for (const [column, { bottom }] of open) if (bottom < line) open.delete(column);
    const cells = kept.map((column) => columns[column]?.get(open.get(column)?.origin ?? row) ?? "");
    const formats = kept.map((column) => columns[column]?.format(open.get(column)?.origin ?? row));
    yield {
      cells,
      formats,
      line,
      hidden: hiddenLines.has(line),
      spans: open.size > 0 ? [...open.values()] : undefined,
    };
  }
}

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

/** The size of a sheet's table is estimated from this many rows. */
const ROWS_FOR_ESTIMATE = 1000;

/** The sheets that hold anything: the visible ones first, and among those the largest table. */
async function likeliestSheets(workbook: Workbook, throttle: ProgressThrottle): Promise<Sheet[]> {
  if (workbook.sheets.length === 1) return workbook.sheets;
  const sized: (Sheet & { size: number })[] = [];
  for (const sheet of workbook.sheets)
    sized.push({ ...sheet, size: (await readSheet(sheet, workbook, throttle, ROWS_FOR_ESTIMATE)).size });
  return sized.filter(({ size }) => size > 0).sort((a, b) => Number(a.hidden) - Number(b.hidden) || b.size - a.size);
}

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
  const chosen = options.sheet ? [namedSheet(workbook, options.sheet)] : await likeliestSheets(workbook, throttle);
  const [sheet = workbook.sheets[0], ...others] = chosen;
  const cells = await readSheet(sheet, workbook, throttle);
  if (cells.lines.length === 0)
    throw refusal("file-layout", `The sheet ${quoted(sheet.name)} is empty.`, "Use a sheet that holds the customers.");

  // Programs that write formulas without calculating them store 0 for every result.
  const zerosArePlaceholders = !cells.calculated && workbook.calculatesOnOpening;
  const passedOver = others.map(({ name }) => name);
  const finding = `The sheet ${quoted(sheet.name)} was read, and not ${listQuoted(passedOver, 5)}.`;
  const rows = rowsOf(cells);
  let taken = 0;
  return {
    next() {
      const row = rows.next().value;
      if (row && zerosArePlaceholders) blankZeroResults(row);
      taken++;
      return row;
    },
    mostRows: cells.lines.length,
    done: () => PARSING + ((1 - PARSING) * taken) / cells.lines.length,
    dialect: {
      format: "xlsx",
      encoding: "utf-8",
      delimiter: mark === "," ? ";" : ",",
      separatorLine: false,
      sheet: sheet.name,
      sheets: workbook.sheets.map((each) => each.name),
    },
    assumptions: others.length > 0 ? [{ finding, remedy: "If that is wrong, set the sheet." }] : [],
    zerosAreDoubtful: !cells.calculated,
  };
}
