import { describe, expect, test } from "vitest";
import { applyPlan, columnsNeeded, createPricer } from "./index.ts";
import { CUSTOMERS, ROWS, storedPlans } from "./stored.fixtures.ts";

describe.each([1, 2, 3])("a plan of format %s gives the prices that it gave", (version) => {
  test.each(storedPlans(version))("$name", async ({ plan, prices }) => {
    expect(plan.version).toBe(version);
    expect(Object.keys(ROWS[0])).toEqual(expect.arrayContaining(columnsNeeded(plan)));
    const { priceOf } = await applyPlan(plan, CUSTOMERS, { id: "id" });
    expect(ROWS.map((_, row) => priceOf(row))).toEqual(prices);
    const quote = createPricer(plan);
    expect(ROWS.map((row) => quote(row, row.id).price)).toEqual(prices);
  });
});
