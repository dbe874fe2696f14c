import { bisectRight } from "d3-array";
import type { CellFormat } from "../parse/cells.ts";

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
export class FormatRuns {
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
