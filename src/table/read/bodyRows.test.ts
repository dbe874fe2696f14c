import { expect, test } from "vitest";
import { workbook } from "./files.fixtures.ts";
import { readTable } from "./read.ts";

test("a long text that a workbook uses in every row is held once", async () => {
  const comment = "Ω".repeat(30_000);
  const rows = Array.from({ length: 3000 }, (_, row) => [row % 7, comment]);
  const bytes = workbook({ Data: [["wtp", "comment"], ...rows] });
  const held = () => process.memoryUsage().heapUsed + process.memoryUsage().external;
  const before = held();
  const table = await readTable(bytes);
  // A copy for each row would take 180 MB.
  expect(held() - before).toBeLessThan(60e6);
  expect([0, 1500, 2999].map((row) => table.columns[1].cell(row))).toEqual([comment, comment, comment]);
});
