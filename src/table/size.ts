import { plural } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { refusal } from "../support/refusal.ts";

/** Excel's own limit. */
const MOST_COLUMNS = 16_384;

const FEWER_COLUMNS = "Remove the columns you do not need, or use a sample of the customers.";
const FEWER_ROWS = "Use a sample of the customers, or merge identical ones and give them a weight.";

function refuse(found: string, limit: string, remedy = FEWER_COLUMNS): never {
  throw refusal("over-limit", `The file ${found}, and the limit is ${limit}.`, remedy);
}

export function checkFileSize(bytes: number): void {
  // Rounded up, so that a file just over the limit does not appear to equal it.
  if (bytes > LIMITS.bytes) refuse(`is ${Math.ceil(bytes / 1e5) / 10} MB`, `${LIMITS.bytes / 1e6} MB`);
}

export function checkRowCount(rows: number): void {
  if (rows > LIMITS.rows) refuse(`has ${plural(rows, "row")}`, `${LIMITS.rows / 1e6} million`, FEWER_ROWS);
}

/** A cell takes at least one byte in a file, so only mostly absent cells can exceed the limit on bytes. */
export function checkShape(rows: number, columns: number): void {
  if (columns > MOST_COLUMNS)
    refuse(`has ${plural(columns, "column")}`, plural(MOST_COLUMNS, "column"), "Remove the columns you do not need.");
  if (rows * columns > LIMITS.bytes) refuse("has too many cells", plural(LIMITS.bytes, "cell"));
}
