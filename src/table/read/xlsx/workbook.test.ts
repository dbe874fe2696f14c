import { describe, expect, test } from "vitest";
import { contents, faultLines, type FixtureCell, read, workbook, said } from "../files.fixtures.ts";
import { readTable } from "../read.ts";

const ROWS: FixtureCell[][] = [
  ["gender", "value"],
  ["f", 1.234],
  ["m & <x>", 2e-7],
  ["f", 3],
];
const EXPECTED = { gender: ["f", "m & <x>", "f"], value: [1.234, 2e-7, 3] };

test("a workbook reads as the same table as text, with nothing assumed", async () => {
  const table = await readTable(workbook({ Data: ROWS, Blank: [] }));
  expect([contents(table), table.assumptions, table.columns[1].assumptions()]).toEqual([EXPECTED, [], []]);
  expect(table.dialect).toMatchObject({ format: "xlsx", sheet: "Data", sheets: ["Data", "Blank"] });
});

test("settings for the other kind of file are expected to have no effect", async () => {
  const options = { sheet: "Data", visibleOnly: true, delimiter: "," } as const;
  const [text, book] = [await read("a,b\n1,2\n", options), await readTable(workbook({ Data: ROWS }), options)];
  expect(contents(text)).toEqual({ a: [1], b: [2] });
  expect([...text.notes, ...book.notes]).toMatchObject(
    [/sheet “Data” has no effect/, /visible rows only has no effect/, /delimiter has no effect/].map((expected) => ({
      code: "setting-unused",
      finding: expect.stringMatching(expected),
    })),
  );
});

test("titles, margins and totals are found, under the sheet's own row numbers", async () => {
  const table = await readTable(
    workbook({ Data: [["Report"], [], ...ROWS.map((row) => [null, ...row]), [], [null, "Total", 4.234]] }),
  );
  expect([contents(table), table.dialect.headerLine, Object.keys(faultLines(table))]).toEqual([EXPECTED, 3, ["8"]]);
});

test("the visible sheet with the largest table is read, unless the sheet is set", async () => {
  const sheets = {
    Notes: [["Read me"], ["first"]],
    Old: [...ROWS, ...ROWS],
    "Q&A": [
      ["a", "b"],
      [1, 2],
    ],
    Data: ROWS,
  };
  const bytes = workbook(sheets, { hidden: ["Old"] });
  expect(said((await readTable(bytes)).assumptions)).toMatch(/“Data” was read.*set the sheet/);
  expect(contents(await readTable(bytes, { sheet: "q&a" }))).toEqual({ a: [1], b: [2] });
  await expect(readTable(bytes, { sheet: "Nope" })).rejects.toThrow(/“Nope”.*“Notes”/);
});

test.each<[string, FixtureCell]>([
  ["empty text", ""],
  ["formulas with no result", { attributes: "", xml: "<f>Data!A1</f>" }],
])("a sheet is no larger for cells of %s", async (_, cell) => {
  const Form = [["a", "b", "c"], ...Array.from({ length: 50 }, () => [cell, cell, cell])];
  expect(contents(await readTable(workbook({ Form, Data: ROWS })))).toEqual(EXPECTED);
});

describe("hidden rows", () => {
  const hiding = (lines: string) =>
    workbook({ Data: ROWS }, { edit: (xml) => xml.replace(new RegExp(`<row r="[${lines}]"`, "g"), '$& hidden="1"') });

  test("are read, with a note that offers to leave them out", async () => {
    const table = await readTable(hiding("34"));
    expect([contents(table), table.dialect.hiddenRows]).toEqual([EXPECTED, 2]);
    expect(table.notes).toMatchObject([
      {
        code: "hidden-rows",
        finding: expect.stringMatching(/2 hidden rows.*line 3/),
        fix: { reading: { visibleOnly: true } },
      },
    ]);
  });

  test("are left out and listed on request", async () => {
    const table = await readTable(hiding("3"), { visibleOnly: true });
    expect([contents(table).value, faultLines(table), table.notes]).toEqual([
      [1.234, 3],
      { 3: "hidden in the workbook" },
      [],
    ]);
  });

  test("are refused on request if they are all there is", async () => {
    await expect(readTable(hiding("234"), { visibleOnly: true })).rejects.toThrow(/Every customer's row is hidden/);
  });
});

describe("merged cells", () => {
  test("fill their range, down and across, and the table says so", async () => {
    const Data = [
      ["gender", "low", "high"],
      ["f", 1, 2],
      [null, 3],
      ["m", 4, 5],
      [null, 6, 7],
      [null, 8, 9],
    ];
    const table = await readTable(workbook({ Data }, { merged: ["A4:A5", "A2:A3", "B3:C3"] }));
    expect(contents(table)).toEqual({
      gender: ["f", "f", "m", "m", undefined],
      low: [1, 3, 4, 6, 8],
      high: [2, 3, 5, 7, 9],
    });
    expect(said(table.assumptions)).toMatch(/4 rows.*line 2.*merged/);
  });

  test("do not turn a title into a header, nor a total or a note into a customer", async () => {
    const Data = [
      ["Report"],
      ["id", "gender", "value"],
      [1, "f", 5],
      [2, "m", 6],
      [3, "f", 7],
      ["Total", null, 18],
      ["Source: the sales office"],
    ];
    const table = await readTable(workbook({ Data }, { merged: ["A1:C1", "A6:B6", "A7:C7"] }));
    expect([contents(table).value, Object.keys(faultLines(table))]).toEqual([
      [5, 6, 7],
      ["6", "7"],
    ]);
  });

  test("do not double a customer whose cells are all two rows high", async () => {
    const Data = [["gender", "value"], ["f", 1], [], ["m", 2], []];
    const table = await readTable(workbook({ Data }, { merged: ["A2:A3", "B2:B3", "A4:A5", "B4:B5"] }));
    expect(contents(table)).toEqual({ gender: ["f", "m"], value: [1, 2] });
  });
});

describe("formulas", () => {
  const ON_OPENING = '<calcPr fullCalcOnLoad="1"/>';
  test.each<[string, string[], string, number[], RegExp]>([
    ["without results are missing", ["", "2"], "", [NaN, 2], /2 formulas in “x” and “y” with no calculated result/],
    ["that a program left at 0 are missing", ["0", "0"], ON_OPENING, [NaN, NaN], /4 formulas .* with no calculated/],
    ["that all give 0 are in doubt", ["0", "0"], "", [0, 0], /4 formulas .* read as 0.*never have been calculated/],
    ["that give 0 among other results are believed", ["0", "2"], ON_OPENING, [0, 2], /^$/],
  ])("%s", async (_, results, settings, values, expected) => {
    const formula = (result: string) => ({ attributes: "", xml: `<f>1+1</f><v>${result}</v>` });
    const Data = [["x", "y"], ...results.map((result) => [formula(result), formula(result)])];
    const { columns, assumptions } = await readTable(workbook({ Data }, { settings }));
    expect([[...columns[0].numbers()], said(assumptions)]).toEqual([values, expect.stringMatching(expected)]);
  });
});

test("true numbers keep their value beside decimal commas typed as text", async () => {
  const bytes = workbook({
    Data: [
      ["a", "b"],
      [1.234, "1,5"],
      [2.345, "2,5"],
    ],
  });
  for (const decimal of [undefined, ","] as const) {
    expect(contents(await readTable(bytes, { decimal }))).toEqual({ a: [1.234, 2.345], b: [1.5, 2.5] });
  }
});

test.each<[string, (xml: string) => string]>([
  ["no addresses", (xml) => xml.replace(/ r="\w+"/g, "")],
  ["namespace prefixes", (xml) => xml.replace(/<(\/?)/g, "<$1x:").replace(">", ' xmlns:x="urn:x">')],
  ["indentation", (xml) => xml.replaceAll("><", ">\n  <")],
  ["attributes on values", (xml) => xml.replaceAll("<v>", '<v xml:space="preserve">')],
  ["single quotes and comments", (xml) => xml.replaceAll('"', "'").replaceAll("<row", "<!-- <row> --><row")],
  ["a far-off row number", (xml) => xml.replace('<row r="4"', '<row r="4000000000"')],
  [
    "empty formatted cells and rows",
    (xml) => xml.replace("</row></sheetData>", '<c r="XFD4" s="1"/></row><row r="5"/></sheetData>'),
  ],
])("XML with %s is read", async (_, edit) => {
  expect(contents(await readTable(workbook({ Data: ROWS }, { edit })))).toEqual(EXPECTED);
});

test("a long sheet keeps every cell and row number", async () => {
  const rows = Array.from({ length: 12_000 }, (_, row) => [`é${row}`, row / 7]);
  const table = await readTable(workbook({ Data: [["name", "x"], ...rows] }));
  expect(contents(table)).toEqual({ name: rows.map((row) => row[0]), x: rows.map((row) => row[1]) });
  expect(table.line(11_999)).toBe(12_001);
});

test("an empty or cut-off workbook is refused", async () => {
  await expect(readTable(workbook({ Data: [] }))).rejects.toThrow(/empty/);
  await expect(readTable(workbook({ Data: ROWS }).subarray(0, 500))).rejects.toThrow(/damaged/);
});

test("1,234 typed as text among true numbers is an assumption", async () => {
  const [, value] = (await readTable(workbook({ Data: [...ROWS, ["m", "1,234"]] }))).columns;
  expect(said(value.assumptions())).toMatch(/“1,234” was read as 1234/);
});

test("a stray cell in the sheet's last column adds one column, and not thousands", async () => {
  const rows = [["id", "wtp"], ...Array.from({ length: 16_000 }, (_, row) => [row, 10])];
  const edit = (xml: string) => xml.replace('</row><row r="4">', '<c r="XFD3"><v>7</v></c></row><row r="4">');
  const { columns, rowCount, faults } = await readTable(workbook({ Data: rows }, { edit }));
  expect([rowCount, faults.size, columns.map((column) => column.cell(1))]).toEqual([16_000, 0, ["1", "10", "7"]]);
});
