import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { findColumn } from "../../find.ts";
import { contents, faultLines, read, workbook, said } from "../files.fixtures.ts";
import { readTable } from "../read.ts";

const asWorkbook = (rows: (string | number)[][], merged?: string[]) =>
  readTable(workbook({ Data: rows.map((row) => row.map((cell) => (cell === "" ? null : cell))) }, { merged }));
const FORMATS = Object.entries({ text: (rows) => read(Papa.unparse(rows)), "a workbook": asWorkbook });

const NAMES = ["ResponseId", "Q1", "Q2"];
const QUESTIONS = ["Response ID", "What is your\ngender?", "What would you pay?"];
const IDS = NAMES.map((name) => JSON.stringify({ ImportId: name }));
const ANSWERS = [
  ["R_1", "female", 19],
  ["R_2", "male", 26],
  ["R_3", "female", 18],
  ["R_4", "male", 20],
];

const MONKEY = [
  ["Respondent ID", "Gender?", "", "", "Region?", "Most you would pay?", "Rate these", ""],
  ["", "Female", "Male", "Other (please specify)", "Response", "Open-Ended Response", "Speed", "Price"],
  [101, "Female", "", "", "east", 13, 1, 2],
  [102, "", "Male", "", "west", 24, 3, 2],
  [103, "", "", "non-binary", "east", 28, 5, 4],
  [104, "Female", "Male", "", "west", 26, 2, 1],
  [105, "", "", "", "west", 21, 2, 1],
];

describe.each(FORMATS)("in %s", (_, open) => {
  test.each([
    ["questions and identifiers", [QUESTIONS, IDS], /^$/],
    ["questions", [QUESTIONS], /Line 2 was taken as part of the header/],
  ])("%s under the names are header, and a question names its column", async (_, further, expected) => {
    const table = await open([NAMES, ...further, ...ANSWERS]);
    expect([table.rowCount, table.faults.size, table.headerRows]).toEqual([4, 0, further]);
    expect(said(table.assumptions)).toMatch(expected);
    expect(findColumn(table, "what is your gender?")).toMatchObject({ name: "Q1", question: "What is your gender?" });
    expect(contents(table).Q2).toEqual([19, 26, 18, 20]);
  });

  test("answer labels under the questions are header, and one column for each answer is joined", async () => {
    const table = await open(MONKEY);
    expect([table.rowCount, table.faults.size, table.assumptions]).toEqual([5, 0, []]);
    expect(contents(table)).toMatchObject({
      "Gender?": ["Female", "Male", "Other (please specify)", "Female + Male", undefined],
      "Region?": ["east", "west", "east", "west", "west"],
      "Most you would pay?": [13, 24, 28, 26, 21],
      "Rate these - Price": [2, 2, 4, 1, 1],
    });
    expect(table.columns.filter((column) => column.joinedFrom).map((column) => column.name)).toEqual(["Gender?"]);
    const inFile = table.columns.filter((column) => !column.joinedFrom);
    expect([inFile.map((column) => column.header), ...table.headerRows]).toEqual(MONKEY.slice(0, 2));
  });
});

test("a column is still found by the name that either row of the header gives it", async () => {
  const table = await read(Papa.unparse(MONKEY));
  expect(["column 3", "Male", "Open-Ended Response", "column 1"].map((name) => findColumn(table, name).name)).toEqual([
    "Gender? - Male",
    "Gender? - Male",
    "Most you would pay?",
    "Respondent ID",
  ]);
});

test("a column added by hand and a mistyped answer do not hide the survey", async () => {
  const rows = [...MONKEY, [106, "Female.", "", "", "east", 9, 1, 1]].map((row, at) => [
    ...row,
    at ? "checked" : "remarks",
  ]);
  const table = await read(Papa.unparse(rows));
  expect([table.rowCount, contents(table)["Gender?"].at(-1)]).toEqual([6, "Female"]);
});

test("merged headings read as blanks do", async () => {
  const table = await asWorkbook(MONKEY, ["A1:A2", "B1:D1", "G1:H1"]);
  expect(contents(table)).toEqual(contents(await asWorkbook(MONKEY)));
});

test("numbered columns of one question are joined under its number", async () => {
  const table = await read(
    "Q1_1,Q1_2,Q2\nPlan? - Selected Choice - Basic,Plan? - Selected Choice - Plus,Pay?\n1,0,5\n0,1,6\n1,,7\n",
  );
  expect([findColumn(table, "Plan?").name, contents(table).Q1]).toEqual(["Q1", ["Basic", "Plus", "Basic"]]);
});

test("yes and no at each of several prices are not joined", async () => {
  const table = await read("ID,Buy at,,\n,$5,$10,$15\n1,Yes,Yes,No\n2,Yes,Yes,Yes\n3,Yes,Yes,No\n");
  expect(Object.keys(contents(table))).toEqual(["ID", "Buy at - $5", "Buy at - $10", "Buy at - $15"]);
});

test("the whole header is known where it is repeated", async () => {
  const part = [NAMES, QUESTIONS, IDS, ...ANSWERS];
  const table = await read(Papa.unparse([...part, ...part]));
  expect([contents(table).Q2.length, Object.keys(faultLines(table)).length]).toEqual([8, 3]);
});

test.each([
  ["a comment that asks something", "gender,wtp,comment\nf,10,Why is it so dear?\nm,12,ok\nf,9,fine\n"],
  ["no number and a question", "gender,wtp,comment\nf,unsure,Why so dear?\nm,12,ok\nf,9,fine\nf,8,good\n"],
  ["only text", "gender,plan,comment\nx,basic,Why so dear?\nm,basic,ok\nf,plus,fine\nf,basic,good\n"],
  ["no id, beside an unnamed column", "id,gender,,wtp\n,f,a,10\n2,m,b,12\n3,f,a,9\n"],
  ["the label Response", "id,kind,wtp\n,Response,10\n2,Response,12\n3,Request,9\n"],
])("a first customer with %s stays a customer", async (_, text) => {
  const table = await read(text);
  expect([table.line(0), table.faults.size]).toEqual([2, 0]);
});
