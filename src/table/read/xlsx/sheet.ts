import { type CellFormat, type Row, UNCALCULATED } from "../../parse/cells.ts";
import { checkShape } from "../../size.ts";
import type { ProgressThrottle } from "../progressThrottle.ts";
import { serialOf } from "./numberFormat.ts";
import type { MergedRange } from "./sheetCells.ts";
import { checkUnpacked, type Sheet, type Workbook } from "./workbook.ts";
import { type Attributes, CellText, isTrue, parseXml } from "./xml.ts";
import { damaged } from "./zip.ts";

export interface SheetListener {
  /** Hears each row that holds anything. Its cells are sparse. */
  row(row: Row): void;
  /** Hears what share of the sheet has been read, and returns true to read no further. */
  progress(share: number): boolean;
}

export interface SheetSummary {
  merged: MergedRange[];
  /** Whether any formula has a result other than 0, which shows that the sheet has been calculated. */
  calculated: boolean;
}

/** From 0, for an address such as AB12. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) > 64; at++) column = column * 26 + (address.charCodeAt(at) & 31);
  return column - 1;
}

function mergedRange(reference = ""): MergedRange[] {
  const parts = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/i.exec(reference.replaceAll("$", ""));
  if (!parts) return [];
  return [{ left: columnOf(parts[1]), top: Number(parts[2]), right: columnOf(parts[3]), bottom: Number(parts[4]) }];
}

/** Reads a sheet's XML in one pass. The cell types are those of ECMA-376, part 1, section 18.18.11. */
export async function readSheet(
  { entry }: Sheet,
  { strings, formatOf }: Workbook,
  listener: SheetListener,
  throttle: ProgressThrottle,
): Promise<SheetSummary> {
  checkUnpacked(entry, "sheet");
  const summary: SheetSummary = { merged: [], calculated: false };
  const text = new CellText();
  const zeroResults = new Map<CellFormat, CellFormat>();
  let cells: string[] = [];
  let formats: (CellFormat | undefined)[] = [];
  let cell: Attributes = {};
  let [line, column, hidden, hasFormula, inData] = [0, -1, false, false, false];

  function put(value: string, format?: CellFormat): void {
    cells[column] = value;
    formats[column] = format;
  }

  function putNumber(written: string, style: number): void {
    const value = Number(written);
    if (Number.isNaN(value)) return put(written);
    const format = formatOf(style);
    if (!hasFormula || value !== 0) return put(format.plain(value), format);
    if (!zeroResults.has(format)) zeroResults.set(format, { ...format, zeroResult: true });
    put(format.plain(0), zeroResults.get(format));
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
    if (hasFormula && Number(written) !== 0) summary.calculated = true;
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
      else if (name === "mergeCell") summary.merged.push(...mergedRange(attributes().ref));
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
    else if (name !== "v" || cell.t !== "inlineStr" || !text.started) text.open(name);
  }

  function close(name: string): void {
    if (!inData) return;
    if (name === "c") closeCell();
    else if (name === "sheetData") inData = false;
    else if (name !== "row") text.close(name);
    // Formatting alone can fill a million rows.
    else if (cells.length > 0) {
      listener.row({ cells, formats, line, hidden });
      cells = [];
      formats = [];
    }
  }

  await parseXml(entry, { open, close, text: (part) => text.add(part), progress: listener.progress }, throttle);
  return summary;
}
