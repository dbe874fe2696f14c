import { bisectRight, range } from "d3-array";
import type { CellFormat } from "../parse/cells.ts";

const BLOCK_BITS = 8;
const IN_BLOCK = (1 << BLOCK_BITS) - 1;

/** Cells longer than this are not copied, since a workbook may use one text in every row. */
export const LONGEST_JOINED = 48;

interface Block {
  text: string;
  /** Where each cell ends in `text`. */
  ends: Uint16Array;
  /** The long cells, by their place in the block. In `text` they are empty. */
  long: string[];
}

function joined(cells: string[]): Block {
  const ends = new Uint16Array(IN_BLOCK + 1);
  const long: string[] = [];
  for (let at = 0, end = 0; at < ends.length; at++) {
    if (cells[at]?.length > LONGEST_JOINED) [long[at], cells[at]] = [cells[at], ""];
    ends[at] = end += cells[at]?.length ?? 0;
  }
  return { text: cells.join(""), ends, long };
}

/** A column's cells, joined in blocks: a string for each cell would take several times the memory. */
export class CellStore {
  length = 0;
  private readonly blocks: Block[] = [];
  /** The cells of the last block, which is not joined yet. */
  private pending: string[] = [];
  private last = 0;
  /** Formats are kept as runs, since they seldom change from one row to the next. */
  private readonly starts = [0];
  private readonly formats: (CellFormat | undefined)[] = [undefined];

  /** Rows come in order. Those that are skipped are empty. */
  set(row: number, cell: string, format?: CellFormat): void {
    if (row >>> BLOCK_BITS !== this.last) {
      this.blocks[this.last] = joined(this.pending);
      [this.pending, this.last] = [[], row >>> BLOCK_BITS];
    }
    this.pending[row & IN_BLOCK] = cell;
    if (row > this.length) this.startRun(this.length, undefined);
    this.startRun(row, format);
    this.length = row + 1;
  }

  private startRun(row: number, format?: CellFormat): void {
    if (format === this.formats[this.formats.length - 1]) return;
    this.starts.push(row);
    this.formats.push(format);
  }

  get(row: number): string {
    const at = row & IN_BLOCK;
    if (row >>> BLOCK_BITS === this.last) return this.pending[at] ?? "";
    const block = this.blocks[row >>> BLOCK_BITS];
    return block ? (block.long[at] ?? block.text.slice(at > 0 ? block.ends[at - 1] : 0, block.ends[at])) : "";
  }

  format(row: number): CellFormat | undefined {
    return row < this.length ? this.formats[bisectRight(this.starts, row) - 1] : undefined;
  }

  rowsWhere(test: (format?: CellFormat) => boolean): number[] {
    const { formats, starts, length } = this;
    return formats.flatMap((format, run) => (test(format) ? range(starts[run], starts[run + 1] ?? length) : []));
  }
}
