import { strToU8, zipSync } from "fflate";
import type { Remark } from "../../support/refusal.ts";
import type { Column, ReadOptions, Table } from "../table.ts";
import { readTable } from "./read.ts";

export function read(text: string, options?: ReadOptions): Promise<Table> {
  return readTable(new TextEncoder().encode(text), options);
}

/** The names and the customers' values: what must be the same however a file was saved. */
export function contents(table: Table): Record<string, (string | number | undefined)[]> {
  const rows = Array.from({ length: table.rowCount }, (_, row) => row).filter((row) => !table.faults.has(row));
  const value = (column: Column, row: number) =>
    column.type() === "number" ? column.numbers()[row] : column.labels().levels[column.labels().codes[row]];
  return Object.fromEntries(table.columns.map((column) => [column.name, rows.map((row) => value(column, row))]));
}

/** The lines of the faulty rows, with their reasons. */
export function faultLines(table: Table): Record<number, string> {
  return Object.fromEntries([...table.faults].map(([row, reason]) => [table.line(row), reason]));
}

/** An object stands for a cell's attributes and content, as XML. */
export type FixtureCell = string | number | boolean | null | { attributes: string; xml: string };

/** A number in the workbook's first style, or in the given one. */
export const styled = (value: number, style = 1): FixtureCell => ({
  attributes: `s="${style}"`,
  xml: `<v>${value}</v>`,
});

export interface WorkbookOptions {
  /** The names of hidden sheets. */
  hidden?: string[];
  /** The number formats of the styles from 1 on: patterns, or the numbers of built-in formats. */
  formats?: (string | number)[];
  /** Ranges such as A2:A4. */
  merged?: string[];
  /** XML to add to the workbook's own part. */
  settings?: string;
  /** Changes each sheet's XML. */
  edit?: (xml: string) => string;
}

export function workbook(
  sheets: Record<string, FixtureCell[][]>,
  { hidden = [], formats = [], merged = [], settings = "", edit = (xml) => xml }: WorkbookOptions = {},
): Uint8Array {
  const escape = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
  const strings = new Map<string, number>();
  const cellXml = (cell: FixtureCell, address: string) => {
    if (cell === null) return "";
    if (typeof cell === "object") return `<c r="${address}" ${cell.attributes}>${cell.xml}</c>`;
    if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
    if (typeof cell === "boolean") return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`;
    if (!strings.has(cell)) strings.set(cell, strings.size);
    return `<c r="${address}" t="s"><v>${strings.get(cell)}</v></c>`;
  };
  const rowXml = (cells: FixtureCell[], row: number) =>
    `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (row + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const each = (write: (name: string, index: number) => string, list = names) => list.map(write).join("");
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const patterns = formats.map((code, index) =>
    typeof code === "string" ? `<numFmt numFmtId="${164 + index}" formatCode="${escape(code)}"/>` : "",
  );
  const styles = formats.map((code, index) => `<xf numFmtId="${typeof code === "string" ? 164 + index : code}"/>`);
  const files = {
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/worksheets/sheet${index}.xml`,
        edit(
          `<worksheet><sheetData>${sheets[name].map(rowXml).join("")}</sheetData>${each((range) => `<mergeCell ref="${range}"/>`, merged)}</worksheet>`,
        ),
      ]),
    ),
    "xl/workbook.xml": `<workbook xmlns:r="${relation}"><sheets>${each((name, index) => `<sheet name="${escape(name)}" r:id="r${index}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`)}</sheets>${settings}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, index) => `<Relationship Id="r${index}" Type="${relation}/worksheet" Target="worksheets/sheet${index}.xml"/>`)}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${each((text) => `<si><t>${escape(text)}</t></si>`, [...strings.keys()])}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts>${patterns.join("")}</numFmts><cellXfs><xf numFmtId="0"/>${styles.join("")}</cellXfs></styleSheet>`,
  };
  return archive(files);
}

export function archive(files: Record<string, string>): Uint8Array {
  const entries = Object.entries(files).map(([name, text]) => [name, strToU8(text)] as const);
  return zipSync(Object.fromEntries(entries), { mtime: new Date(2000, 0, 1) });
}

/** All the words of some remarks. */
export const said = (remarks: Remark[]): string =>
  remarks.map(({ finding, remedy }) => `${finding} ${remedy ?? ""}`).join();
