import { bisectRight } from "d3-array";
import { plural } from "../../support/format.ts";
import type { Remark } from "../../support/refusal.ts";
import { type CellFormat, countFilled, isFilled, type Row } from "../parse/cells.ts";
import type { DecimalMark } from "../parse/number.ts";
import type { PlainRows } from "./csv/records.ts";
import { namesSummary } from "./layout/rowFaults.ts";

interface Block {
  text: string;
  /** Where each cell ends in `text`; absent if all are empty. */
  ends?: Uint16Array;
  /** The long cells, by their place in the block. In `text` they are empty. */
  long?: string[];
}

/** Cells longer than this are not copied, since a workbook may use one text in every row. */
export const LONGEST_JOINED = 48;

/** A column's cells, joined in blocks: a string for each cell would take several times the memory. */
export class CellStore {
  length = 0;
  private readonly blocks: Block[] = [];
  private pending: string[] = [];
  private readonly shift: number;

  /** Wide tables take shorter blocks, so that few cells wait to be joined at any time. */
  constructor(columnCount: number) {
    this.shift = columnCount > 1000 ? 6 : columnCount > 30 ? 8 : 10;
  }

  push(cell: string): void {
    this.length++;
    if (this.pending.push(cell) < 1 << this.shift) return;
    const cells = this.pending;
    let long: string[] | undefined;
    for (let index = 0; index < cells.length; index++) {
      if (cells[index].length <= LONGEST_JOINED) continue;
      (long ??= new Array<string>(cells.length))[index] = cells[index];
      cells[index] = "";
    }
    const text = cells.join("");
    this.pending = [];
    if (text === "") {
      this.blocks.push({ text, long });
      return;
    }
    const ends = new Uint16Array(cells.length);
    for (let index = 0, end = 0; index < cells.length; index++) ends[index] = end += cells[index].length;
    this.blocks.push({ text, ends, long });
  }

  get(row: number): string {
    const block = row >>> this.shift;
    const index = row & ((1 << this.shift) - 1);
    if (block >= this.blocks.length) return this.pending[index] ?? "";
    const { text, ends, long } = this.blocks[block];
    return long?.[index] ?? (ends ? text.slice(index === 0 ? 0 : ends[index - 1], ends[index]) : "");
  }

  isBlank(): boolean {
    const blank = (text: string): boolean => text.trim() === "";
    return this.blocks.every(({ text, long = [] }) => blank(text) && long.every(blank)) && this.pending.every(blank);
  }
}

/** The formats of a column's cells, stored as runs since they seldom change from one row to the next. */
class FormatRuns {
  private readonly starts: number[] = [0];
  private readonly formats: (CellFormat | undefined)[] = [undefined];

  /** Rows come in order. One that is skipped continues the run before it. */
  set(row: number, format: CellFormat | undefined): void {
    if (format === this.formats[this.formats.length - 1]) return;
    this.starts.push(row);
    this.formats.push(format);
  }

  get(row: number): CellFormat | undefined {
    return this.formats[bisectRight(this.starts, row) - 1];
  }

  some(test: (format: CellFormat) => boolean): boolean {
    return this.formats.some((format) => format !== undefined && test(format));
  }
}

/** A note or a total that is merged across columns stays in one, which is how it is known for what it is. */
function fillAcross({ cells, formats = [], spans = [] }: Row): void {
  if (countFilled(cells) < 2) return;
  for (const { left, right } of spans) {
    if (namesSummary(cells[left])) continue;
    for (let column = left + 1; column <= right; column++)
      [cells[column], formats[column]] = [cells[left], formats[left]];
  }
}

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * values.length);
  longer.set(values);
  return longer;
}

/** The rows below the header, left in the file where they are plain, and otherwise stored by column. */
export class BodyRows {
  readonly formats: FormatRuns[];
  length = 0;
  /** Each row's line in the file. This and `places` have room to spare beyond `length`. */
  lines = new Int32Array(1024);
  readonly faults = new Map<number, string>();
  readonly hidden: number[] = [];
  private readonly plain?: PlainRows;
  private readonly stores: CellStore[];
  private readonly beyond = new CellStore(1);
  /** Each row's place among the plain rows, or the complement (~) of its place in the stores. */
  private places = new Int32Array(1024);
  private readonly short: number[] = [];
  private readonly spanning: number[] = [];
  private readonly merged: number[] = [];
  private readonly named: number;

  constructor(header: string[], plain?: PlainRows) {
    this.plain = plain;
    this.stores = header.map(() => new CellStore(header.length));
    this.formats = header.map(() => new FormatRuns());
    this.named = header.findLastIndex(isFilled) + 1;
  }

  /** Takes up to this many plain rows, and returns how many. What follows a fault may be part of it, so it is not taken. */
  addPlain(isCustomer: (first: string, second: string) => boolean, most: number): number {
    const { plain } = this;
    if (!plain || this.faults.has(this.length - 1)) return 0;
    let taken = 0;
    for (let line; taken < most && (line = plain.take(isCustomer)); taken++) this.push(line, plain.length - 1);
    return taken;
  }

  add(added: Row, fault: string | undefined): void {
    const { stores } = this;
    const { cells, formats, line } = added;
    const row = this.push(line, ~this.beyond.length);
    if (added.spans && !fault) {
      fillAcross(added);
      this.merged.push(row);
    }
    for (let column = 0; column < stores.length; column++) {
      stores[column].push(column < cells.length ? cells[column] : "");
      if (formats) this.formats[column].set(row, formats[column]);
    }
    const end = cells.length > stores.length ? cells.findLastIndex(isFilled) + 1 : 0;
    this.beyond.push(end > stores.length ? JSON.stringify(cells.slice(stores.length, end)) : "");
    if (fault) this.faults.set(row, fault);
    else if (cells.length < this.named) this.short.push(row);
    if (added.quotes === "spanning") this.spanning.push(line);
    if (added.hidden) this.hidden.push(row);
  }

  private push(line: number, place: number): number {
    if (this.length === this.lines.length) [this.lines, this.places] = [doubled(this.lines), doubled(this.places)];
    this.lines[this.length] = line;
    this.places[this.length] = place;
    return this.length++;
  }

  cell(row: number, column: number): string {
    const place = this.places[row];
    return place >= 0 ? this.plain!.text(place, column) : this.stores[column].get(~place);
  }

  /** NaN where the cell must be read as text. */
  plainNumbers(column: number, mark?: DecimalMark): Float64Array | undefined {
    return this.plain?.numbers(this.places.subarray(0, this.length), column, mark);
  }

  isBlank(column: number): boolean {
    const blankIfPlain = (place: number): boolean => place < 0 || this.plain!.text(place, column).trim() === "";
    return this.stores[column].isBlank() && (!this.plain || this.places.subarray(0, this.length).every(blankIfPlain));
  }

  /** The cells of a row that lie beyond the header's columns. */
  overflow(row: number): string[] {
    const place = this.places[row];
    return JSON.parse((place < 0 && this.beyond.get(~place)) || "[]") as string[];
  }

  assumptions(): Remark[] {
    const [short, merged] = [this.short, this.merged].map((rows) => rows.filter((row) => !this.faults.has(row)));
    const sentences: Remark[] = [];
    if (short.length > 0) {
      sentences.push({
        finding: `In ${plural(short.length, "row")} with fewer cells than the header, the first on line ${this.lines[short[0]]}, the last cells were taken to be missing.`,
        remedy: "Check that nothing was cut off or shifted.",
      });
    }
    if (this.spanning.length > 0) {
      sentences.push({
        finding: `A quoted cell that begins on line ${this.spanning[0]} takes in lines that look like rows.`,
        remedy: "If they are customers, remove the stray quotes.",
      });
    }
    if (merged.length > 0) {
      sentences.push({
        finding: `In ${plural(merged.length, "row")}, the first on line ${this.lines[merged[0]]}, a merged cell was taken to hold for every cell that it covers.`,
      });
    }
    return sentences;
  }
}
