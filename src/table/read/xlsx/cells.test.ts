import { expect, test, vi } from "vitest";
import type { ReadOptions } from "../../table.ts";
import { archive, type FixtureCell, styled, workbook, type WorkbookOptions } from "../files.fixtures.ts";
import { readTable } from "../read.ts";

async function columnOf(cells: FixtureCell[], options?: WorkbookOptions, reading?: ReadOptions) {
  const Data = [["id", "x"], ...cells.map((cell, row) => [row, cell])];
  return (await readTable(workbook({ Data }, options), reading)).columns[1];
}
const iso = (text: string): FixtureCell => ({ attributes: 's="1" t="d"', xml: `<v>${text}</v>` });

test.each<[string | number, number, string]>([
  ["000000", 1, "000001"],
  ["#,##0", 1200, "1,200"],
  ["#,##0.00\\ [$€-407]", 1234.5, "1,234.50 €"],
  ['0.0\\ "days"', 12.5, "12.5 days"],
  ["0.00E+00", 12.5, "1.25E+01"],
  ["[Red]0.0%", 0.125, "12.5%"],
  [44, -5, "$(5.00)"],
  ['[=1]"male";[=2]"female"', 2, "female"],
  ['unclosed"', 1.5, "1.5"],
  // These formats would round or hide the number.
  ["0.00", 12.3456, "12.3456"],
  [9, 0.12345, "12.345%"],
  [44, 0, "0"],
  [";;;", 7, "7"],
])("a number in the format %s keeps its value, %d, and shows as %s", async (format, value, shown) => {
  const column = await columnOf([styled(value)], { formats: [format] });
  expect([column.cell(0), column.numbers()[0], column.type(), column.assumptions()]).toEqual([
    shown,
    value,
    /^0\d+$/.test(shown) ? "text" : "number",
    [],
  ]);
});

test.each<[string | number, FixtureCell, string, string]>([
  [14, styled(45352), "2024-03-01", "2024-03-01"],
  ["dd/mm/yyyy\\ hh:mm", styled(45352.4375), "01/03/2024 10:30", "2024-03-01 10:30:00"],
  ["d mmm yy", styled(45352), "1 Mar 24", "2024-03-01"],
  ["hh:mm", styled(0.4375), "10:30", "10:30:00"],
  ["[hh]:mm:ss", styled(1.125), "27:00:00", "27:00:00"],
  [46, styled(5.166666666666667), "124:00:00", "124:00:00"],
  [47, styled(61.5 / 86_400), "01:01.5", "00:01:01.500"],
  ["yyyy-mm-dd hh:mm", iso("2024-03-01T00:30:00"), "2024-03-01 00:30", "2024-03-01 00:30:00"],
  ["yyyy-mm-dd hh:mm", iso("2024-03-31T02:30:00Z"), "2024-03-31 02:30", "2024-03-31 02:30:00"],
  [21, iso("10:30:00"), "10:30:00", "10:30:00"],
  [0, iso("2024-03-01"), "2024-03-01", "2024-03-01"],
])("a date or time in the format %s is the same in every time zone (%j)", async (format, cell, shown, label) => {
  for (const zone of ["Europe/Berlin", "America/Los_Angeles"]) {
    vi.stubEnv("TZ", zone);
    const column = await columnOf([cell], { formats: [format] });
    vi.unstubAllEnvs();
    expect([column.cell(0), column.labels().levels[0], column.type()]).toEqual([shown, label, "date"]);
  }
});

test("counting from 1904 moves dates, but not times, durations or ISO dates", async () => {
  const cells = [styled(43890), styled(0.5, 2), styled(1.125, 3), iso("2024-03-01")];
  const column = await columnOf(cells, { formats: [14, 20, 46], settings: '<workbookPr date1904="true"/>' });
  expect(cells.map((_, row) => column.cell(row))).toEqual(["2024-03-01", "12:00", "27:00:00", "2024-03-01"]);
});

test("a code is labelled as it is shown, and an amount by its value", async () => {
  const column = await columnOf([styled(2134), styled(5, 2)], { formats: ["00000", "$0.00"] });
  expect(column.labels().levels).toEqual(["02134", "5"]);
});

test("a decimal comma changes how numbers show, and not their value", async () => {
  const column = await columnOf([styled(1234.5), 1.234], { formats: [4] }, { decimal: "," });
  expect([column.cell(0), column.cell(1), ...column.numbers()]).toEqual(["1.234,50", "1,234", 1234.5, 1.234]);
});

const inline = (xml: string): FixtureCell => ({ attributes: 't="inlineStr"', xml: `<is>${xml}</is>` });

test.each<[string, FixtureCell, string]>([
  ["a boolean", true, "TRUE"],
  ["an error", { attributes: 't="e"', xml: "<f>1/0</f><v>#DIV/0!</v>" }, "#DIV/0!"],
  ["a formula", { attributes: "", xml: '<f t="shared" si="0"/><v>2</v>' }, "2"],
  ["a formula for text", { attributes: 't="str"', xml: '<f>A1</f><v xml:space="preserve">a </v>' }, "a "],
  ["rich text", inline("<r><rPr><b/></rPr><t>a</t></r>\n<r><t>b</t></r>"), "ab"],
  ["text with a phonetic guide", inline("<t>東京</t><rPh><t>トウキョウ</t></rPh>"), "東京"],
  ["escaped text", inline("<t>&#x1F600;&#233;&amp;lt;<![CDATA[<b>]]></t>"), "😀é&lt;<b>"],
  ["shared text with a line end", "a_x000D_\nb_x005F_x0041_", "a\nb_x0041_"],
])("%s becomes text", async (_, cell, text) => {
  expect((await columnOf([cell])).cell(0)).toBe(text);
});

test.each([
  [1, "1900-01-01"],
  [59, "1900-02-28"],
  [61, "1900-03-01"],
])("day %d of the 1900 system is %s", async (serial, day) => {
  const column = await columnOf([styled(serial)], { formats: [14] });
  expect([column.cell(0), column.labels().levels]).toEqual([day, [day]]);
});

test.each(["<v>20</v><is><t>20</t></is>", "<is><t>20</t></is><v>20</v>"])(
  "a text that is held twice is read once: %s",
  async (xml) => expect((await columnOf([{ attributes: 't="inlineStr"', xml }])).cell(0)).toBe("20"),
);

test("a workbook's parts are found in any folder", async () => {
  const link = (type: string, target: string) =>
    `<Relationships><Relationship Id="r" Type="x/${type}" Target="${target}"/></Relationships>`;
  const row = (text: string) => `<row><c t="inlineStr"><is><t>${text}</t></is></c></row>`;
  const { columns } = await readTable(
    archive({
      "_rels/.rels": link("officeDocument", "/data/book.xml"),
      "data/book.xml": '<workbook><sheets><sheet name="S" r:id="r"/></sheets></workbook>',
      "data/_rels/book.xml.rels": link("worksheet", "one.xml"),
      "data/one.xml": `<worksheet><sheetData>${row("price")}${row("7")}</sheetData></worksheet>`,
    }),
  );
  expect([columns[0].name, columns[0].cell(0)]).toEqual(["price", "7"]);
});
