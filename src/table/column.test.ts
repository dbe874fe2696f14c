import { describe, expect, test } from "vitest";
import { findColumn, foldLabel } from "./find.ts";
import { tableOf } from "./generated.ts";
import { read, said } from "./read/files.fixtures.ts";
import type { Column, ReadOptions } from "./table.ts";

async function columnOf(cells: string[], options?: ReadOptions): Promise<Column> {
  const rows = cells.map((cell, row) => `${row},"${cell.replaceAll('"', '""')}"`);
  return (await read(["id,x", ...rows].join("\n"), options)).columns[1];
}

describe("numbers", () => {
  test.each<[string, number]>([
    [" +1.5 ", 1.5],
    [".5", 0.5],
    ["1,5", 1.5],
    ["1E5", 1e5],
    ["1,5e-3", 0.0015],
    ["1,234.5", 1234.5],
    ["1.234,5", 1234.5],
    ["1.234.567", 1234567],
    ["1 234,5", 1234.5],
    ["1\u00a0234\u202f567", 1234567],
    ["1’234.50", 1234.5],
    ["12,34,567.5", 1234567.5],
    ["$1,234.50", 1234.5],
    ["-$5", -5],
    ["$-5", -5],
    ["($5.50)", -5.5],
    ["$ (5.50)", -5.5],
    ["5.50-", -5.5],
    ["−5", -5],
    ["5,50 €", 5.5],
    ["R$ 5,50", 5.5],
    ["CHF 12.–", 12],
    ["12 USD", 12],
    ["12 zł", 12],
    ["１２．５", 12.5],
    ["7%", 0.07],
    ["12,5 %", 0.125],
    ['="007"', 7],
  ])("%s is %s", async (cell, value) => {
    expect((await columnOf([cell])).numbers()[0]).toBe(value);
  });

  test.each([
    "0x10",
    " 0x10",
    "0b1",
    "Infinity",
    "1e999",
    "1,2,3",
    "1 2",
    "12,34.5",
    "--5",
    "(-5)",
    "CUS001",
    "R1",
    "5 kg",
    "1-2",
    "$5%",
  ])("%s is not a number", async (cell) => {
    expect((await columnOf([cell])).numbers()[0]).toBeNaN();
  });

  test("percentages are announced", async () => {
    expect(said((await columnOf(["12%"])).assumptions())).toMatch(/12% is 0.12/);
  });

  test.each([
    ["another decimal mark", ["1.5", "2.5", "3,5"], [1.5, 2.5, NaN]],
    ["no percent sign among percentages", ["10%", "0", "20%", "30"], [0.1, 0, 0.2, NaN]],
    ["a percent sign among plain numbers", ["10", "20", "30%"], [10, 20, NaN]],
    ["another currency", ["$1", "2", "3 USD", "€4"], [1, 2, 3, NaN]],
  ])("a cell with %s is not read, and the column says so", async (_, cells, values) => {
    const column = await columnOf(cells);
    expect([...column.numbers()]).toEqual(values);
    expect(said(column.assumptions())).toMatch(/1 cell such as .* could not be read/);
  });
});

describe("1,234", () => {
  const fileOf = (delimiter: string, cells: string[], others: string[] = ["1"]) =>
    ["g,x,y".split(","), ...cells.map((cell, row) => ["a", `"${cell}"`, `"${others[row % others.length]}"`])]
      .map((row) => row.join(delimiter))
      .join("\n");
  const times = (count: number, cell: string) => Array<string>(count).fill(cell);

  test.each<[string, string, string[], number]>([
    ["decimals", "\t", ["1,234", "0,5", "2,25"], 1.234],
    ["thousands", ";", ["1,234", "2,000.5", "7.5"], 1234],
    ["three places without their zeros", ",", [...times(27, "1,234"), "1,5", "2,25", "3,75"], 1.234],
    ["three places with their zeros", ",", [...times(27, "1,230"), "0,500", "0,125"], 1.23],
  ])("is settled by its own column of %s", async (_, delimiter, cells, value) => {
    const column = (await read(fileOf(delimiter, cells))).columns[1];
    expect([column.numbers()[0], column.assumptions()]).toEqual([value, []]);
  });

  test.each<[string, string[], number]>([
    [",", [...times(5000, "1,234"), "0,5"], 1234],
    [",", [...times(5, "$1,200"), "$1,5"], 1200],
    [",", [...times(20, "1,200"), "1,5", "12,50", "1,3"], 1200],
    [",", ["1,343", "828", "794", "1,5"], 1343],
    [";", ["1,343", "828", "794", "742", "1,5"], 1343],
    [",", [...times(9, "1.234"), "1,5"], 1.234],
    [";", [...times(9, "1.200"), "1.5"], 1200],
  ])("is not rescaled by a stray mark (%j, case %#)", async (delimiter, cells, value) => {
    const column = (await read(fileOf(delimiter, cells))).columns[1];
    expect([column.numbers()[0], column.numbers().at(-1)]).toEqual([value, NaN]);
    expect(said(column.assumptions())).toMatch(/could not be read/);
  });

  test.each<[string, string[], number]>([
    [",", ["1,2", "2,3", "2"], 1200],
    [",", ["3,1", "10,12"], 1200],
    ["\t", ["1,2", "2,3", "2"], 1200],
    ["\t", ["3,1", "2", "4,2", "1", "1,2,4"], 1200],
    ["\t", ["12,5", ...times(9, "7")], 1200],
    ["\t", ["0,5", "12,75"], 1.2],
  ])("is never settled in silence by another column (%j, %j)", async (delimiter, others, value) => {
    const column = (await read(fileOf(delimiter, times(10, "1,200"), others))).columns[1];
    expect(column.numbers()[0]).toBe(value);
    expect(said(column.assumptions())).toContain(`“1,200” was read as ${value},`);
  });

  test("with a point needs no remark among commas, even beside codes for no answer", async () => {
    const column = (await read(fileOf(",", [...times(9, "1.234"), "999", "998", "888", "777"]))).columns[1];
    expect([column.numbers()[0], column.assumptions()]).toEqual([1.234, []]);
  });

  test("with a point is remarked on where other columns have decimal commas", async () => {
    const column = (await read(fileOf(",", times(9, "1.200"), ["0,5", "12,75"]))).columns[1];
    expect(said(column.assumptions())).toContain("“1.200” was read as 1.2,");
  });

  test.each([
    ['g,x\na,"1,234"', 1234],
    ["g;x\na;1,234", 1.234],
    ["g\tx\na\t1,234", 1234],
  ])("is otherwise an assumption, as in %j", async (text, value) => {
    const column = (await read(text)).columns[1];
    expect(column.numbers()[0]).toBe(value);
    expect(said(column.assumptions())).toMatch(/“1,234” was read as .*set the decimal mark/);
  });

  test("follows the override", async () => {
    const column = await columnOf(["1,234"], { decimal: "," });
    expect([column.numbers()[0], column.assumptions()]).toEqual([1.234, []]);
  });
});

describe("missing cells", () => {
  test.each([
    "",
    " ",
    "NA",
    " n/a ",
    "#N/A",
    "NaN",
    "NULL",
    "\\N",
    "-",
    "—",
    ".",
    "?",
    "#DIV/0!",
    "#NAME?",
    "<NA>",
    "None",
  ])("%j is missing among numbers", async (cell) => {
    const column = await columnOf(["1", cell]);
    expect([column.type(), column.missing(1), column.labels().codes[1]]).toEqual(["number", true, -1]);
  });

  test("None is a label among text", async () => {
    expect((await columnOf(["Gold", "None", "NA"])).labels().levels).toEqual(["Gold", "None"]);
  });

  test("codes for no answer match by text or by value", async () => {
    const column = await columnOf(["5", "999", "999.0", "$999", "−99", " Refused", "9990"], {
      missing: ["999", "-99", "refused"],
    });
    expect([column.type(), column.labels().levels, column.assumptions()]).toEqual(["number", ["5", "9990"], []]);
    expect([...column.numbers()]).toEqual([5, NaN, NaN, NaN, NaN, NaN, 9990]);
    expect([1, 2, 3, 4, 5, 6].map(column.missing)).toEqual([true, true, true, true, true, false]);
  });

  test("NA is a label when the user says so", async () => {
    expect((await columnOf(["EU", "NA", "N/A"], { notMissing: ["na"] })).labels().levels).toEqual(["EU", "NA"]);
  });
});

test.each([
  ["number", ["1", "2", "3", "oops"]],
  ["number", [...Array<string>(5000).fill(""), "1", ...Array<string>(5000).fill("")]],
  ["text", ["1", "2", "3+", "4+"]],
  [
    "date",
    ["2024-03-01", "01.03.2024", "3/1/24 9:30 PM", "2024-03-01T10:00:00Z", "1 March 2024", "Mar 1, 2024", "10:30"],
  ],
  ["empty", ["", "NA"]],
])("a column of nearly all %s cells has that type", async (type, cells) => {
  expect((await columnOf(cells)).type()).toBe(type);
});

describe("labels", () => {
  test("join spellings under the commonest", async () => {
    const { codes, levels, merged } = (await columnOf(["NEW  YORK", "New York", "Paris", "New York "])).labels();
    expect([[...codes], levels]).toEqual([
      [0, 0, 1, 0],
      ["New York", "Paris"],
    ]);
    expect(merged).toEqual([{ level: "New York", spellings: ["NEW  YORK", "New York", "New York "] }]);
  });

  test("join 1, 1.0 and 1,0", async () => {
    expect((await columnOf(["1", "1.0", "1,0", "2", "1"])).labels().levels).toEqual(["1", "2"]);
  });

  test("keep long identifiers apart", async () => {
    expect((await columnOf(["12345678901234567890", "12345678901234567891"])).labels().levels).toHaveLength(2);
  });

  test("fold case, spaces and normalisation, but not accents", () => {
    expect(foldLabel(" STRASSE\u00a0E\u0301 ")).toBe(foldLabel("straße é"));
    expect(foldLabel("é")).not.toBe(foldLabel("e"));
  });
});

describe("findColumn", () => {
  const table = read("a,A, Gender ,x,x\n1,2,f,3,4\n");

  test("takes an exact match first, then any case and spaces", async () => {
    expect([findColumn(await table, "A").cell(0), findColumn(await table, "gender ").cell(0)]).toEqual(["2", "f"]);
  });

  test("refuses a name that two columns share", async () => {
    await expect(table.then((found) => findColumn(found, "x"))).rejects.toThrow(/2 columns share the name “x”/);
  });

  test("names an unknown column and lists the others", async () => {
    await expect(table.then((found) => findColumn(found, "sex"))).rejects.toThrow(/sex.*Gender/);
  });
});

test("tableOf uses numbers as they are, and reads text as a file's", () => {
  const x = Float64Array.of(0.1, NaN, 0.1);
  const [numbers, text] = tableOf({ x, group: ["a", "NA", "A"] }).columns;
  expect(numbers.numbers()).toBe(x);
  expect([numbers.missing(1), numbers.cell(0), numbers.labels().levels]).toEqual([true, "0.1", ["0.1"]]);
  expect([...text.labels().codes]).toEqual([0, -1, 0]);
});

test("a label padded with NULs is the same label", () => {
  expect(tableOf({ group: ["north", "north\0\0", "south"] }).columns[0].labels().levels).toEqual(["north", "south"]);
});
