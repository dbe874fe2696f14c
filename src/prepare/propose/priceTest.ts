import type { ColumnSummary as Column } from "./columnSummary.ts";
import type { Replies } from "./interview.ts";

/** The columns that a price test adds to a file. */
export const TEST_COLUMNS = { price: "test_price", outcome: "test_outcome" };

/** A price test that has been filled in is about its own columns, and not the older prices and outcomes beside them. */
export const priceTestReplies = (columns: Column[]): Replies =>
  Object.values(TEST_COLUMNS).every((own) => columns.some(({ name, distinct }) => name === own && distinct > 0))
    ? { shape: "fit", ...TEST_COLUMNS }
    : {};
