import { listQuoted, quoted } from "../support/format.ts";
import { Refusal, refusal } from "../support/refusal.ts";
import { findColumn, foldLabel } from "../table/find.ts";
import type { Column, Table } from "../table/table.ts";

/** For each of a plan's columns that a file or a database spells otherwise, its name there. */
export type ColumnNames = Record<string, string>;

/** A table's column of some name, unless it has none or more than one. */
export function columnIn(table: Table, name?: string): Column | undefined {
  try {
    return name === undefined ? undefined : findColumn(table, name);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export const absentFrom = (table: Table, columns: readonly string[]): string[] =>
  columns.filter((name) => !columnIn(table, name));

/** The same names, under the plan's own spelling of its columns. */
export function renamings(columns: readonly string[], given: ColumnNames): Map<string, string> {
  return new Map(
    Object.entries(given).map(([from, to]) => {
      const column = columns.includes(from) ? from : columns.find((own) => foldLabel(own) === foldLabel(from));
      if (column !== undefined) return [column, to];
      throw refusal("no-column", `The plan reads no column named ${quoted(from)}.`, `It reads ${listQuoted(columns)}.`);
    }),
  );
}

/** “Last Premium”, `last_premium` and `lastPremium` are one name. What parts two numbers, as in 1.5, still counts. */
const bare = (name: string): string => foldLabel(name).replace(/(?<!\d)[ _.-]+|[ _.-]+(?!\d)/g, "");

export interface Matched {
  /** The table, with each matched column there once more under the plan's name. */
  table: Table;
  /** The file's name for each of the plan's columns that it spells otherwise. */
  names: ColumnNames;
  /** The columns that were taken for one of the plan's without being asked. */
  guessed: { plan: string; file: string }[];
}

/** Finds a plan's columns in a table: by the names given, then by their own, then whatever parts their words. */
export function matchColumns(table: Table, columns: readonly string[], given: ColumnNames = {}): Matched {
  const found = new Map([...renamings(columns, given)].map(([name, to]) => [name, findColumn(table, to)]));
  const guessed: Matched["guessed"] = [];
  const isFree = (column: Column): boolean => !columns.some((name) => foldLabel(name) === foldLabel(column.name));
  for (const name of absentFrom(table, columns)) {
    const alike = table.columns.filter((column) => bare(column.name) === bare(name) && isFree(column));
    if (found.has(name) || alike.length !== 1) continue;
    found.set(name, alike[0]);
    guessed.push({ plan: name, file: alike[0].name });
  }
  const names = Object.fromEntries([...found].map(([name, column]) => [name, column.name]));
  if (found.size === 0) return { table, names, guessed };
  const kept = table.columns.filter((column) => !found.has(column.name));
  const copies = [...found].map(([name, column]): Column => ({ ...column, name, question: undefined, aliases: [] }));
  return { table: { ...table, columns: [...kept, ...copies] }, names, guessed };
}

/** Refuses a table that lacks a column without which nobody can be priced. */
export function checkColumns(table: Table, needed: readonly string[], inFile = table): void {
  const absent = absentFrom(table, needed);
  if (absent.length === 0) return;
  const columns = inFile.columns.map(({ name }) => name);
  throw refusal(
    "no-column",
    `The plan needs ${absent.length > 1 ? "columns" : "a column"} named ${listQuoted(absent)}, and the columns here are ${listQuoted(columns, 20)}.`,
    "Say which column stands for each (on the command line, --column PLAN=FILE), or make a plan from columns that these customers have.",
    { facts: { absent, columns } },
  );
}
