import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../support/limits.ts";
import { Refusal } from "../../support/refusal.ts";
import { checkFileSize } from "../size.ts";
import { inUtf8 } from "./csv/encoding.ts";
import { archive, contents, read, said } from "./files.fixtures.ts";
import { readTable } from "./read.ts";

const CLEAN = "id,gender,value\n1,Féminin,1.5\n2,Masculin,2250.25\n3,Féminin,3\n";
const EXPECTED = { id: [1, 2, 3], gender: ["Féminin", "Masculin", "Féminin"], value: [1.5, 2250.25, 3] };
const GERMAN = "id;gender;value\n1;Féminin;1,5\n2;Masculin;2.250,25\n3;Féminin;3\n";
const latin1 = (text: string) => Buffer.from(text, "latin1");

/** The platform only decodes, so each character's bytes are found by trying those of one and two bytes. */
function encode(text: string, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  const wide = /jis|gbk|euc/.test(encoding);
  const codes = Array.from({ length: wide ? 0x8000 : 0x80 }, (_, at) =>
    wide ? [0x80 + (at >> 8), at & 255] : [0x80 + at],
  );
  const decoded = codes.map((code) => decoder.decode(Uint8Array.from(code), { stream: true }) + decoder.decode());
  return Uint8Array.from(
    [...text].flatMap((letter) => (letter < "\x80" ? letter.charCodeAt(0) : codes[decoded.indexOf(letter)])),
  );
}

describe("a file reads the same as a clean one with", () => {
  test.each(
    Object.entries({
      "a byte-order mark": `\ufeff${CLEAN}`,
      "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
      "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "mixed line ends": CLEAN.replace("\n", "\r\n").replace("1.5\n", "1.5\r"),
      "no last line end": CLEAN.trim(),
      "a closing Ctrl-Z": `${CLEAN}\x1a`,
      tabs: CLEAN.replaceAll(",", "\t"),
      pipes: CLEAN.replaceAll(",", "|"),
      "semicolons and decimal commas": GERMAN,
      "a sep= line": `sep=;\n${GERMAN}`,
      "decomposed accents": CLEAN.normalize("NFD"),
      "every cell quoted": CLEAN.replace(/[^,\n]+/g, '"$&"'),
      "spaces around quotes": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
      "spaces around cells": CLEAN.replaceAll(",", " , "),
      "a delimiter ending every line": CLEAN.replaceAll("\n", ",\n"),
      "a delimiter ending every row but the header": CLEAN.replace(/(\d)\n/g, "$1,\n"),
      "a delimiter ending only the header": CLEAN.replace("\n", ",\n"),
      "blank rows": `\n\n${CLEAN.replaceAll("\n", "\n,,\n \n")}`,
      "blank columns": CLEAN.replaceAll(",", ",,").replace(/^(?=.)/gm, ","),
      titles: `Customers\nMarch, 2024\n\n${CLEAN}`,
      "padded titles": `Customers,,\nExported:,2024-03-01,\n,,\n${CLEAN}`,
      "a title of as many cells as the header": `Customers, by region, final\n\n${CLEAN}`,
      "comments full of commas": `# one, two, three, four\n# five, six\n${CLEAN}`,
      "titles with commas above semicolons": `Kunden, März\nNord, Süd\n${GERMAN}`,
      "a row of group names above the header": `,Who,Worth\n${CLEAN}`,
      "a total and a note": `${CLEAN}Total,,2254.75\n\nSource: sales office\n`,
      "two files joined": `${CLEAN.replace("2,M", "\ufeffID,Gender,Value\n2,M")}`,
    }),
  )("%s", async (_, text) => {
    expect(contents(await read(text))).toEqual(EXPECTED);
  });

  test.each(
    Object.entries({
      "UTF-16 and a mark": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
      "big-endian UTF-16 and a mark": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
      "a Windows code page": latin1(CLEAN),
    }),
  )("%s", async (_, bytes) => {
    expect(contents(await readTable(bytes))).toEqual(EXPECTED);
  });
});

describe("encodings", () => {
  test("a clean file needs no assumptions", async () => {
    const table = await read(CLEAN);
    expect([...table.assumptions, ...table.columns.flatMap((column) => column.assumptions())]).toEqual([]);
  });

  test("a code page is an assumption, shown with a word from the file", async () => {
    const table = await readTable(latin1("name;price\nZoë;\x805\n"));
    expect(table.columns[1].cell(0)).toBe("€5");
    expect(said(table.assumptions)).toMatch(/windows-1252.*Zoë.*set the encoding/);
  });

  test.each<[string, string[]]>([
    ["windows-1252", ["Féminin", "Genève", "à côté"]],
    ["windows-1252", ["männlich", "Köln", "Straße", "5 €", "m²"]],
    ["windows-1252", ["Señora", "¿Cuánto?", "São João", "Nº"]],
    ["windows-1252", ["København", "Århus", "Þórður", "don’t", "£5"]],
    ["windows-1252", ["Süd", "Größe"]],
    ["windows-1252", ["5 €", "18–24"]],
    ["windows-1250", ["mężczyzna", "kobieta", "Łódź"]],
    ["windows-1254", ["Kadın", "Erkek", "İstanbul"]],
    ["windows-1251", ["Женский", "Мужской", "Москва"]],
    ["windows-1251", ["Иванов", "Петров"]],
    ["koi8-r", ["Женский", "Мужской", "Москва"]],
    ["windows-1253", ["Άνδρας", "Γυναίκα", "Αθήνα", "Θεσσαλονίκη"]],
    ["shift_jis", ["男性", "女性", "東京", "はい"]],
    ["gbk", ["男", "女", "北京", "上海"]],
    ["euc-kr", ["남성", "여성", "서울"]],
  ])("%s is detected from a few labels: %j", async (encoding, labels) => {
    const table = await readTable(encode(`label,x\n${labels.map((label) => `${label},1\n`).join("")}`, encoding));
    expect(contents(table).label).toEqual(labels);
    expect(said(table.assumptions)).toContain(`was read as ${table.dialect.encoding}`);
  });

  test.each([
    ["utf-16le", Buffer.from(CLEAN, "utf16le")],
    ["utf-16be", Buffer.from(CLEAN, "utf16le").swap16()],
  ])("%s with no mark is refused until the encoding is set", async (encoding, bytes) => {
    await expect(readTable(bytes)).rejects.toThrow(/UTF-16 text with no byte-order mark.*--encoding utf-16le/);
    expect(contents(await readTable(bytes, { encoding }))).toEqual(EXPECTED);
  });

  test("the mark of UTF-16 says which kind it is", async () => {
    const bytes = Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16();
    expect(contents(await readTable(bytes, { encoding: "utf-16" }))).toEqual(EXPECTED);
  });

  test("valid UTF-8 is never taken for anything else", () => {
    const word = fc.tuple(fc.string({ unit: "binary", maxLength: 6 }), fc.constantFrom(1, 1, 1, 700, 2500));
    const text = fc.array(word).map((words) => words.map(([letters, times]) => letters.repeat(times)).join(","));
    const isUtf8 = (typed: string) => inUtf8(Buffer.from(typed)).encoding === "utf-8";
    fc.assert(fc.property(text, isUtf8), { seed: 1, numRuns: 500 });
  });

  test("an accent on the last line of a long file still decides", async () => {
    const table = await readTable(latin1(`name,x\n${"Ann,1\n".repeat(30_000)}Zoë,2\n`));
    expect(table.columns[0].cell(30_000)).toBe("Zoë");
  });

  test("the override wins", async () => {
    const table = await readTable(latin1("name,x\n\xc4\xe0,1\n"), { encoding: "cp1251" });
    expect([table.columns[0].cell(0), table.assumptions]).toEqual(["Да", []]);
  });

  test("one bad byte does not turn UTF-8 into a code page", async () => {
    const table = await readTable(Buffer.concat([Buffer.from(CLEAN), latin1("4,Zo\xeb,1\n")]));
    expect(table.columns[1].cell(0)).toBe("Féminin");
    expect(said(table.assumptions)).toMatch(/damaged/);
  });

  test.each([
    ["a label that is cut short recurs", "Zürich,€5\n".repeat(9), "Gen\xc3,1\n".repeat(3)],
    ["the sound words do not recur", "Zürich,€5\nKöln,1\nBesançon,1\nMálaga,1\n", "Zo\xeb,1\n"],
  ])("damaged UTF-8 is still UTF-8 where %s", async (_, sound, damaged) => {
    const table = await readTable(Buffer.concat([Buffer.from(`town,price\n${sound}`), latin1(damaged)]));
    expect(table.columns.map((column) => column.cell(0))).toEqual(["Zürich", "€5"]);
    expect(said(table.assumptions)).toMatch(/damaged/);
  });
});

describe("the dialect", () => {
  test("records how the file was written", async () => {
    const { dialect } = await read(`sep=;\nTitle\n${GERMAN}`);
    expect(dialect).toMatchObject({ format: "text", delimiter: ";", decimal: ",", headerLine: 3, separatorLine: true });
  });

  test("one column of decimal commas is not two columns", async () => {
    expect(contents(await read("value\n1,5\n2,25\n3,5\n"))).toEqual({ value: [1.5, 2.25, 3.5] });
  });

  test("semicolons inside the cells of a comma file are text", async () => {
    expect(contents(await read("id,tags\n1,a;b;c\n2,d;e;f\n"))).toEqual({ id: [1, 2], tags: ["a;b;c", "d;e;f"] });
  });

  test("commas in names and numbers do not outvote semicolons", async () => {
    expect(contents(await read("name, first;price, net\nLee, A;1,5\nKim, B;2,5\n"))["price, net"]).toEqual([1.5, 2.5]);
  });

  test("the delimiter can be set", async () => {
    expect(Object.keys(contents(await read("a;b,c\nx;y,z\n", { delimiter: "," })))).toEqual(["a;b", "c"]);
  });
});

describe("refusals", () => {
  test.each<[string, Uint8Array, RegExp]>([
    ["no bytes", latin1(""), /empty/],
    ["only blanks", latin1("\xef\xbb\xbf \n,,\n"), /empty/],
    ["only a header", latin1("a,b\n"), /no rows/],
    ["a title and a header", latin1("Customers\n\na,b,c\n"), /no rows/],
    ["a header and a total", latin1("a,b,c\nTotal,,\n"), /no customers/],
    ["no header", latin1("1,f,2.5\n2,m,3.5\n3,f,1\n"), /no header.*set the header line/],
    ["a picture", latin1("\x89PNG\r\n\x1a\n\0\0"), /image/],
    ["a photograph", latin1("\xff\xd8\xff\xe0\0\x10JFIF"), /image/],
    ["a PDF", latin1("%PDF-1.7\n"), /PDF.*not a table/],
    ["other binary data", Uint8Array.from({ length: 999 }, (_, index) => index * 37), /binary/],
    ["an old workbook", latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), /\.xls\b.*save it as \.xlsx/],
    [
      "a workbook with a password",
      Buffer.concat([latin1("\xd0\xcf\x11\xe0"), Buffer.from("EncryptedPackage", "utf16le")]),
      /protected by a password/,
    ],
    ["R data", latin1("RDX3\nX\n\0\0\0\x03"), /R data.*CSV/],
    ["gzip", latin1("\x1f\x8b\x08\0\0"), /Unpack/],
    ["a zip of something else", archive({ "a.csv": CLEAN }), /zip archive.*Unpack/],
    ["OpenDocument", archive({ "content.xml": "<a/>" }), /\.ods.*CSV/],
    ["JSON", latin1('[\n {"a": 1, "b": 2}\n]'), /JSON.*CSV/],
    ["a web page", latin1("<!DOCTYPE html>\n<html>"), /web page/],
    ["an endless line", latin1("a".repeat(2_000_000)), /not a table/],
    ["too many columns", latin1(`${"a,".repeat(20_000)}\n1\n`), /20,001 columns/],
  ])("%s", async (_, bytes, message) => {
    const error: unknown = await readTable(bytes).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(Refusal);
    expect(String(error)).toMatch(message);
  });

  test("an unknown encoding is named", async () => {
    await expect(read(CLEAN, { encoding: "klingon" })).rejects.toThrow(/“klingon” is not known/);
  });

  test("too many bytes, with the size and the limit", () => {
    expect(() => checkFileSize(LIMITS.bytes)).not.toThrow();
    expect(() => checkFileSize(LIMITS.bytes + 1)).toThrow(/250\.1 MB.*250 MB/);
  });

  test("too many rows, with the count and the limit", async () => {
    await expect(read(`a,b\n${"1,2\n".repeat(LIMITS.rows + 5)}`)).rejects.toThrow(/2,000,005 rows.*2 million/);
  });
});

describe("a long file", () => {
  const rows = Array.from({ length: 40_000 }, (_, row) => `${row},"é\r\n${row}",${row / 7}`);
  const bytes = new TextEncoder().encode(`id,text,x\r\n${rows.join("\r\n")}`);

  test("keeps every cell and line number", async () => {
    const table = await readTable(bytes);
    const [, text, x] = table.columns;
    const intact = (row: number) =>
      text.cell(row) === `é\n${row}` && x.numbers()[row] === row / 7 && table.line(row) === 2 + 2 * row;
    expect([table.rowCount, rows.findIndex((_, row) => !intact(row))]).toEqual([rows.length, -1]);
  });

  test("reports progress that rises from 0 to 1", async () => {
    const seen: number[] = [];
    await readTable(bytes, {}, ({ done }) => void seen.push(done ?? NaN));
    expect([seen[0], seen.at(-1)]).toEqual([0, 1]);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  });

  test("is cancelled by a checkpoint that throws", async () => {
    const stop = new Error("cancelled");
    await expect(readTable(bytes, {}, ({ done }) => (done ? Promise.reject(stop) : undefined))).rejects.toBe(stop);
  });
});
