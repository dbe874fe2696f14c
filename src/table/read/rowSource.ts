import type { Checkpoint } from "../../support/progress.ts";
import type { Remark } from "../../support/refusal.ts";
import { holdsAnything, type Row } from "../parse/cells.ts";
import type { Dialect } from "../table.ts";
import type { PlainRows } from "./csv/records.ts";

const INTERVAL_MS = 15;

/** Spaces out checkpoints by time, so that hot loops need only ask `due()`. */
export class ProgressThrottle {
  private next = 0;
  private done = 0;
  private readonly checkpoint: Checkpoint;

  constructor(checkpoint: Checkpoint) {
    this.checkpoint = checkpoint;
  }

  due(): boolean {
    return Date.now() >= this.next;
  }

  /** Progress never goes back, even when the file is passed over twice. */
  async pause(done = 0): Promise<void> {
    this.done = Math.min(1, Math.max(this.done, done));
    await this.checkpoint({ stage: "reading", done: this.done });
    this.next = Date.now() + INTERVAL_MS;
  }
}

/** The rows of a text file or of a sheet. Some may be blank. */
export interface RowSource {
  next(): Row | undefined;
  /** In a text file, most rows can be taken through this instead of `next`, which is far quicker. */
  plainRows?(width: number): PlainRows;
  /** There are no more rows than this. */
  mostRows: number;
  /** From 0 to 1. */
  done(): number;
  dialect: Omit<Dialect, "decimal" | "headerLine">;
  assumptions: Remark[];
  /** Whether no formula of a sheet gives anything but 0, so that they may never have been calculated. */
  zerosAreDoubtful?: boolean;
}

const OPENING = { rows: 300, cells: 10_000, fewestRows: 12 };

/** The first rows that are not blank, from the given line on. The layout of the file is judged from them. */
export async function readOpeningRows(
  next: RowSource["next"],
  throttle: ProgressThrottle,
  fromLine = 1,
  most = OPENING.rows,
): Promise<Row[]> {
  const rows: Row[] = [];
  for (let cells = 0; rows.length < most && (cells < OPENING.cells || rows.length < OPENING.fewestRows);) {
    const row = next();
    if (!row) break;
    if (row.line >= fromLine && holdsAnything(row)) {
      rows.push(row);
      cells += row.cells.length;
    }
    if (throttle.due()) await throttle.pause();
  }
  return rows;
}
