import { plural } from "../support/format.ts";
import { LIMITS } from "../support/limits.ts";
import { refusal } from "../support/refusal.ts";

export function checkFileSize(bytes: number): void {
  if (bytes <= LIMITS.bytes) return;
  // Rounded up, so that a file just over the limit does not appear to equal it.
  const megabytes = Math.ceil(bytes / 1e5) / 10;
  throw refusal(
    "over-limit",
    `The file is ${megabytes} MB, and the limit is ${LIMITS.bytes / 1e6} MB.`,
    "Remove the columns you do not need, or use a sample of the customers.",
  );
}

export function checkRowCount(rows: number): void {
  if (rows <= LIMITS.rows) return;
  throw refusal(
    "over-limit",
    `The file has ${plural(rows, "row")}, and the limit is ${LIMITS.rows / 1e6} million (${plural(LIMITS.rows, "row")}).`,
    "Use a sample of the customers, or merge identical ones and give them a weight.",
  );
}

/** Excel's own limit. */
const MOST_COLUMNS = 16_384;

/** A cell takes at least one byte in a file, so only mostly absent cells can exceed the limit on bytes. */
export function checkShape(rows: number, columns: number): void {
  const remedy = "Remove the columns you do not need, and keep one row for each customer.";
  if (columns > MOST_COLUMNS) {
    throw refusal(
      "over-limit",
      `The file has ${plural(columns, "column")}, and the limit is ${plural(MOST_COLUMNS, "column")}.`,
      remedy,
    );
  }
  if (rows * columns > LIMITS.bytes) {
    throw refusal("over-limit", `The table has more than the limit of ${plural(LIMITS.bytes, "cell")}.`, remedy);
  }
}
