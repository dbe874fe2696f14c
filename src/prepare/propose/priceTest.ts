/** The columns that a price test adds to a file. */
export const TEST_COLUMNS = { price: "test_price", outcome: "test_outcome" };
