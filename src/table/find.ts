import { listQuoted, quoted } from "../support/format.ts";
import { refusal } from "../support/refusal.ts";
import { halfWidth, visible } from "./parse/cells.ts";
import type { Column, DeclaredType, DeclaredTypes, Table } from "./table.ts";

export function tidyLabel(text: string): string {
  return visible(text).normalize("NFC");
}

/** The key under which spellings that differ only in case, spaces or normalisation are equal. */
export function foldLabel(text: string): string {
  // Going through upper case joins ß with ss, and the two Greek sigmas.
  return halfWidth(tidyLabel(text)).replace(/\s+/g, " ").toLowerCase().toUpperCase().toLowerCase().normalize("NFC");
}

/** An exact match first, then one in any case and with any surrounding spaces, then a survey's question or an alias. */
export function findColumn(table: Table, name: string): Column {
  const [tidy, folded] = [tidyLabel(name), foldLabel(name)];
  const tests: ((column: Column) => boolean)[] = [
    (column) => column.name === tidy,
    (column) => foldLabel(column.name) === folded,
    ({ question }) => question !== undefined && foldLabel(question) === folded,
    ({ aliases = [] }) => aliases.some((alias) => foldLabel(alias) === folded),
  ];
  for (const test of tests) {
    const matches = table.columns.filter(test);
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) {
      throw refusal(
        "bad-column",
        `${matches.length} columns share the name ${quoted(name)}.`,
        "Rename them in the file so that each has a name of its own.",
      );
    }
  }
  throw refusal(
    "no-column",
    `There is no column named ${quoted(name)}.`,
    `Choose one of the columns: ${listQuoted(table.columns.map((column) => column.name))}.`,
  );
}

/** The same types, with this one in the place of any that the column had. */
export const withType = (types: DeclaredTypes = [], column: string, type: DeclaredType): DeclaredTypes => [
  ...types.filter(([name]) => foldLabel(name) !== foldLabel(column)),
  [column, type],
];

export const declaredFor = (types: DeclaredTypes = [], column: string): DeclaredType | undefined =>
  (types.find(([name]) => name === column) ?? types.find(([name]) => foldLabel(name) === foldLabel(column)))?.[1];
