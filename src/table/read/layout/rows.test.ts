import { describe, expect, test } from "vitest";
import { contents, faultLines, read, said } from "../files.fixtures.ts";
import { FAULTS } from "./rowFaults.ts";

const BODY = "id,gender,value\n1,f,10\n2,m,20\n3,f,30\n4,m,45\n";

describe("the header", () => {
  test("lines left out above it are reported", async () => {
    expect(said((await read(`Export\n${BODY}`)).assumptions)).toMatch(/Line 2.*1 line.*“Export”.*set the header line/);
  });

  test("can be set by line", async () => {
    expect(contents(await read("a,b\n1,2\n3,4\n", { headerLine: 2 }))).toEqual({ 1: [3], 2: [4] });
  });

  test.each([0, 1.5, 99, NaN])("is refused on line %s, where there is none", async (headerLine) => {
    await expect(read(BODY, { headerLine })).rejects.toThrow(/no header on line/);
  });

  test("one cell short gets an unnamed first column", async () => {
    const table = await read('"gender","value"\n"1","f",10\n"2","m",20\n');
    expect(contents(table)).toEqual({ "column 1": [1, 2], gender: ["f", "m"], value: [10, 20] });
    expect(table.columns[0].header).toBe("");
  });

  test.each([
    ["an unnamed index", ",gender,value\n0,f,1\n1,m,2\n2,f,3\n"],
    ["an unnamed index and one name", ",value\n0,1\n1,2\n2,3\n"],
    ["only text below it", ",gender,region\nAnn,f,east\nBob,m,west\nCy,m,north\n"],
    ["numbers for names", "gender,1,1.5\nf,0.9,0.5\nm,0.8,0.4\nf,0.7,0.2\n"],
    ["a row of units below it", "id,gender,value\n,,EUR\n1,f,10\n2,m,20\n3,f,5\n"],
    ["a hash before it", "#id,gender,value\n1,f,10\n2,m,20\n"],
    ["a hash before it and only text below", "#name,gender\nAnn,f\nBob,m\nCy,x\nDi,y\n"],
    ["a blank line below it and a word for the first number", "gender,value\n\nf,unknown\nm,2\nf,3\nm,4\nf,5\n"],
    ["a wider table far below it", `${BODY}\nkey,low,high,unit\nx,1,2,m\n`],
  ])("stays on line 1 with %s", async (_, text) => {
    expect((await read(text)).dialect.headerLine).toBe(1);
  });

  test("is found below pairs of settings as wide as the table", async () => {
    const table = await read("Report,Sales\nRows,6\nVersion,2\nUnit,4\n\ngender,value\nf,1\nm,2\nf,3\nm,4\nf,5\nm,6\n");
    expect(table.dialect.headerLine).toBe(6);
  });

  test("is not shifted when unquoted thousands lengthen most rows", async () => {
    const table = await read("id,value\n1,1,500\n2,2,500\n3,900\n4,1,200\n5,3,100\n");
    expect([contents(table), table.faults.size]).toEqual([{ id: [3], value: [900] }, 4]);
  });

  test("repeated in another order is refused", async () => {
    await expect(read(`${BODY}value,gender,id\n50,f,5\n`)).rejects.toThrow(/Line 6.*another order/);
  });
});

describe("rows that are not customers are kept and marked", () => {
  test.each([
    ["a total", `${BODY}Total,,105`, { 6: FAULTS.total }],
    ["a total labelled in a later column", `${BODY},Grand total:,105`, { 6: FAULTS.total }],
    ["a total with every label filled", `${BODY}Total,All,105`, { 6: FAULTS.total }],
    ["a total with no label", `${BODY},,105`, { 6: FAULTS.total }],
    ["a total and an average", `${BODY}Summe,,105\nAverage,,26.25`, { 6: FAULTS.total, 7: FAULTS.total }],
    ["a total under names, by its sum", "name,value\nAnn,1\nBob,2.5\nTotal,3.5", { 4: FAULTS.total }],
    ["a subtotal", `${BODY}Subtotal,,105\n5,f,1`, { 6: FAULTS.total }],
    [
      "a subtotal among groups",
      "gender,value\nf,1\nf,2\nf,3\nf Total,6\nm,4\nm,5\nm Total,9",
      { 5: FAULTS.total, 8: FAULTS.total },
    ],
    ["a row of units", BODY.replace("\n", "\n-,-,EUR\n"), { 2: FAULTS.units }],
    ["a repeated header", `${BODY} ID ,gender,value\n5,f,1`, { 6: FAULTS.header }],
    ["a note", `${BODY}(4 rows)`, { 6: FAULTS.note }],
    ["a padded note", `${BODY},,\nConfidential,,`, { 7: FAULTS.note }],
    ["a comment", `${BODY}# checked, twice, today\n5,f,1`, { 6: FAULTS.note }],
    ["too many cells", `${BODY}5,f,1,000`, { 6: FAULTS.long }],
    ["too many cells among trailing delimiters", `${BODY}5,f,1,000\n`.replaceAll("\n", ",\n"), { 6: FAULTS.long }],
  ])("%s", async (_, text, faults) => {
    expect(faultLines(await read(text))).toEqual(faults);
  });

  test("they count towards neither type, labels nor numbers", async () => {
    const [id, gender, value] = (await read(`${BODY}Total,All,105`)).columns;
    expect([id.type(), gender.labels().codes[4], value.numbers()[4], value.cell(4)]).toEqual([
      "number",
      -1,
      NaN,
      "105",
    ]);
  });

  test("extra cells are kept as typed", async () => {
    const table = await read(`${BODY}5,f,1,000,x`);
    expect([table.overflow(3), table.overflow(4)]).toEqual([[], ["000", "x"]]);
  });
});

describe("a real customer is not taken for a total", () => {
  test.each([
    ["a firm called Total", "firm,region,value\nShell,east,1\nBP,west,2\nTotal,east,7"],
    ["a firm whose name begins with Total", "firm,value\nShell,1\nTotal Wine,7\nBP,2"],
    ["a group called average", "risk,value\nlow,1\naverage,2\nhigh,3\naverage,6"],
    ["a person called Max", "name,gender,value\nAnn,f,1\nBob,m,2\nMax,m,3"],
    ["a person called Max with no gender", "name,gender,value\nAnn,f,1\nBob,m,2\nMax,,7"],
    ["a last row with no labels", `${BODY},,44`],
    ["an identifier with a hash", "id,gender,value\n#1,f,1\n#2,m,2"],
  ])("%s", async (_, text) => {
    expect(faultLines(await read(text))).toEqual({});
  });

  test("a doubtful last row is kept, with a remark", async () => {
    const table = await read("firm,value\nShell,1\nBP,2\nTotal,7");
    expect([table.faults.size, said(table.assumptions)]).toEqual([
      0,
      expect.stringMatching(/Line 4.*kept as a customer/),
    ]);
  });
});

describe("quotes", () => {
  test("hold delimiters, quotes and line ends", async () => {
    const table = await read('id,text\n1,"a, ""b"", c"\n2,"d\n\ne"\n3,5" pipe\n');
    expect(contents(table).text).toEqual(['a, "b", c', "d\n\ne", '5" pipe']);
    expect([table.line(2), table.assumptions]).toEqual([6, []]);
  });

  test("one that is never closed spoils only its own row", async () => {
    const table = await read(`${BODY}5,"f,1\n6,m,2\n7,"f",3\n`);
    expect(faultLines(table)).toEqual({ 6: FAULTS.unclosed });
    expect(contents(table).id).toEqual([1, 2, 3, 4, 6, 7]);
  });

  test("two stray ones that enclose rows are reported", async () => {
    expect(said((await read(`${BODY}5,"f,1\n6,m,2\n7,f",3\n`)).assumptions)).toMatch(/line 6.*look like rows/);
  });

  test("two stray ones that enclose rows and a note are reported too", async () => {
    expect(said((await read(`${BODY}5,"f,1\n6,m,2\nnote\n7,f",3\n`)).assumptions)).toMatch(/line 6.*look like rows/);
  });
});

test("a row with too few cells is reported, and its last cells are missing", async () => {
  const table = await read(`${BODY}5,f`);
  expect([table.columns[2].missing(4), said(table.assumptions)]).toEqual([
    true,
    expect.stringMatching(/1 row.*line 6/),
  ]);
});
