import { bisectLeft, bisectRight, range, sort } from "d3-array";
import { type CellFormat, type Row, UNCALCULATED } from "../../parse/cells.ts";
import { checkShape } from "../../size.ts";
import { CellStore } from "../bodyRows.ts";
import type { ProgressThrottle } from "../rowSource.ts";
import { type Attributes, CellText, damaged, isTrue, parseXml, type XmlHandlers } from "./archive.ts";
import { serialOf } from "./numberFormat.ts";
import { checkUnpacked, type Sheet, type Workbook } from "./workbook.ts";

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

/**
 * Reads a sheet's XML in one pass. The cell types are those of ECMA-376, part 1, section 18.18.11.
 * `onRow` hears each row that holds anything, whose cells are sparse.
 */
export async function readSheet(
  { entry }: Sheet,
  { strings, formatOf }: Workbook,
  onRow: (row: Row) => void,
  progress: XmlHandlers["progress"],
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
      onRow({ cells, formats, line, hidden });
      cells = [];
      formats = [];
    }
  }

  await parseXml(entry, { open, close, text: (part) => text.add(part), progress }, throttle);
  return summary;
}

/** Lines count from 1 and columns from 0. Both ends are in the range. */
interface MergedRange {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/**
 * Takes rows from the top down, and copies the first cell of each merged range into the rows that it covers.
 * The range's other columns are only noted in `spans`, since a title that filled its row would pass for a header.
 */
function mergeFiller(ranges: MergedRange[], width: number): (row: Row) => Row {
  const waiting = ranges.filter(({ left }) => left < width).sort((a, b) => b.top - a.top);
  /** By first column, where ranges cannot overlap. */
  const open = new Map<number, { range: MergedRange; cell: string; format?: CellFormat }>();
  return (row) => {
    const { cells, formats = [], line } = row;
    for (let range = waiting.at(-1); range && range.top <= line; range = waiting.at(-1)) {
      waiting.pop();
      if (range.top === line) open.set(range.left, { range, cell: cells[range.left], format: formats[range.left] });
    }
    for (const [left, { range, cell, format }] of open) {
      if (range.bottom < line || cell === "") {
        open.delete(left);
        continue;
      }
      cells[left] = cell;
      formats[left] = format;
      (row.spans ??= []).push({ left, right: Math.min(range.right, width - 1) });
    }
    return row;
  };
}

/** Empty columns keep their places up to here. Further on they are dropped, so that a stray cell cannot widen every row. */
const PLACES_KEPT = 52;

/** The rows of a sheet that hold anything. They are kept until the sheet's end, where its merged cells are listed. */
export class SheetCells {
  readonly lines: number[] = [];
  private readonly ends: number[] = [];
  private readonly hidden = new Set<number>();
  private readonly texts = new CellStore(1);
  /** Two numbers for each cell: its column, and its place in `formats`. */
  private places = new Uint16Array(1024);
  private readonly formats: (CellFormat | undefined)[] = [undefined];
  private readonly placeOf = new Map<CellFormat | undefined, number>([[undefined, 0]]);
  private readonly far = new Set<number>();
  private near = 0;

  add({ cells, formats = [], line, hidden }: Row): void {
    const needed = 2 * (this.texts.length + cells.length);
    if (needed > this.places.length) {
      const longer = new Uint16Array(2 * needed);
      longer.set(this.places);
      this.places = longer;
    }
    cells.forEach((cell, column) => {
      let place = this.placeOf.get(formats[column]);
      if (place === undefined) this.placeOf.set(formats[column], (place = this.formats.push(formats[column]) - 1));
      this.places[2 * this.texts.length] = column;
      this.places[2 * this.texts.length + 1] = place;
      this.texts.push(cell);
      if (column >= PLACES_KEPT) this.far.add(column);
    });
    this.near = Math.max(this.near, Math.min(cells.length, PLACES_KEPT));
    checkShape(this.lines.length + 1, this.near + this.far.size);
    if (hidden) this.hidden.add(this.lines.length);
    this.lines.push(line);
    this.ends.push(this.texts.length);
  }

  /** Gives the rows, which must be asked for in order. Each is as wide as all the columns that are kept. */
  rows(merged: MergedRange[]): (index: number) => Row {
    const kept = [...range(this.near), ...sort(this.far)];
    const moved = merged
      .filter(({ left }) => left < this.near || this.far.has(left))
      .map((one) => ({ ...one, left: bisectLeft(kept, one.left), right: bisectRight(kept, one.right) - 1 }));
    const fillMerged = mergeFiller(moved, kept.length);
    return (index) => {
      const cells = kept.map(() => "");
      const formats: (CellFormat | undefined)[] = [];
      for (let at = index === 0 ? 0 : this.ends[index - 1]; at < this.ends[index]; at++) {
        const column = this.places[2 * at];
        const place = column < PLACES_KEPT ? column : bisectLeft(kept, column);
        cells[place] = this.texts.get(at);
        formats[place] = this.formats[this.places[2 * at + 1]];
      }
      return fillMerged({ cells, formats, line: this.lines[index], hidden: this.hidden.has(index), spans: undefined });
    };
  }
}
