import fc from "fast-check";
import { expect, test } from "vitest";
import { unwatched } from "../../../support/progress.ts";
import { byteNumber } from "../../parse/byteNumber.ts";
import { buildTable } from "../read.ts";
import { ProgressThrottle } from "../rowSource.ts";
import { textSource } from "./textSource.ts";

const fromBytes = (text) => byteNumber(Buffer.from(text), 0, text.length, ".".charCodeAt(0));

test("a number read from bytes is the very double that its text gives", () => {
  const digits = (most) =>
    fc.string({ unit: fc.constantFrom(..."0123456789"), minLength: 1, maxLength: most, size: "max" });
  const texts = fc.sample(fc.tuple(fc.constantFrom("", "-"), digits(8), digits(16)), { seed: 1, numRuns: 8000 });
  const written = texts.map(([sign, whole, fraction]) => `${sign}${whole}.${fraction}`);
  const read = written.filter((text) => !Number.isNaN(fromBytes(text)));
  expect(read.filter((text) => text.length > 18).length).toBeGreaterThan(500);
  expect(read.map(fromBytes)).toEqual(read.map(Number));
});

test.each(["9007199254740993", "4503599627370497.5", "", "-", "1.", ".5", "1.2.3", "1e3", "1,5", " 1", "+1"])(
  "“%s” is a tie or not plain, and is left to be read as text",
  (text) => expect(fromBytes(text)).toBeNaN(),
);

async function described(text, plain) {
  const throttle = new ProgressThrottle(unwatched);
  const source = await textSource(Buffer.from(text), {}, throttle);
  const table = await buildTable(plain ? source : { ...source, plainRows: undefined }, {}, throttle);
  const rows = Array.from({ length: table.rowCount - 300 }, (_, row) => row + 300);
  return {
    faults: [...table.faults],
    assumptions: table.assumptions,
    rows: rows.map((row) => [
      table.line(row),
      table.overflow(row),
      table.columns.map((column) => [column.cell(row), column.numbers()[row]]),
    ]),
  };
}

test("rows that are left in the bytes read as they do when they are split as text", async () => {
  const cell = fc.constantFrom(
    ...["1", "-2.5", "007", "1.234", "a", "é", "", "", " ", "\u00a0", "NA", "Total", "# x", "id", "name", "x", "5%"],
    ...['"7"', '""', '"a,b"', '"1,5"', '"a""b"', ' "a"', '"a" ', 'a"b', '"', '"a\nb"', "\ufeff1", "one two three four"],
  );
  const row = fc.oneof(fc.array(cell, { minLength: 3, maxLength: 3 }), fc.array(cell, { maxLength: 4 }));
  const line = fc.tuple(row, fc.constantFrom("\n", "\r\n", "\r", "")).map(([cells, end]) => cells.join() + end);
  const opening = `id,name,x\n${"1,a,2.5\n".repeat(300)}`;
  const property = fc.asyncProperty(fc.array(line, { maxLength: 80, size: "max" }), async (lines) => {
    const text = `${opening}${lines.join("")}\nid,name,x\n2,b,3`;
    expect(await described(text, true).catch(String)).toEqual(await described(text, false).catch(String));
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
