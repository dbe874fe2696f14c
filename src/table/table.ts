import * as z from "zod/mini";
import type { Remark } from "../support/refusal.ts";

/** What the user may say that a column holds. An id names its row, and is no evidence about it. */
export const DECLARED_TYPES = ["number", "label", "date", "id"] as const;
export type DeclaredType = (typeof DECLARED_TYPES)[number];

/** Pairs of a column's name and its type. */
export type DeclaredTypes = [column: string, type: DeclaredType][];

export type ColumnType = "number" | "text" | "date" | "empty";

/** A column read as categories. */
export interface Labels {
  /** For each row, an index into `levels`, or -1 where the cell is missing. */
  codes: Int32Array;
  /** Trimmed and in NFC. Spellings that differ only in case or spaces share a level, under the commonest one. */
  levels: string[];
  /** The levels that joined several spellings. */
  merged: { level: string; spellings: string[] }[];
}

/** Each reading of a column is made on first use and kept. */
export interface Column {
  /** Trimmed, in NFC, and never empty. */
  name: string;
  /** The header cell as typed; empty for an unnamed column. */
  header: string;
  /** What respondents were asked, where a survey export gives it apart from the name. */
  question?: string;
  /** Set on a column that is not in the file, but joins these columns, which hold one answer each. */
  joinedFrom?: string[];
  /** The name of the column that joins this one with the other answers to its question. */
  partOf?: string;
  /** Under a header of two rows, the names that each row alone would give the column. */
  aliases?: string[];
  /** What the user says that the column holds. */
  declared?: DeclaredType;
  /** Labels and ids are text, even where they are written in digits. */
  type(): ColumnType;
  /** The cell as typed, or as a workbook shows it. Values come from `numbers` and `labels`, not from this text. */
  cell(row: number): string;
  /** Whether the cell is blank, a spelling of NA, or one of the codes for no answer. */
  missing(row: number): boolean;
  /** NaN where the cell is missing or is not a finite number. A date is in years: 1 July 2025 is 2025.5. */
  numbers(): Float64Array;
  /** What most of those numbers are written with: "%", a currency, or nothing. */
  unit(): string;
  /** Whether dates such as 03/04/2025 have the day first, as the column proves or else the user says. */
  dayFirst?(): boolean | undefined;
  /** A date that reads two ways, for as long as nothing settles the order. `numbers` then takes the day first. */
  twoWayDate?(): string | undefined;
  /** The cells as dates in this order, in years, whatever the column's type. */
  years?(dayFirst?: boolean): Float64Array;
  labels(): Labels;
  /** What had to be assumed to read the column as numbers. */
  assumptions(): Remark[];
}

export const DELIMITERS = [",", ";", "\t", "|"] as const;

/** The user's overrides of how a file is read; whatever is absent is detected. */
export const readOptions = z.strictObject({
  encoding: z.optional(z.string()),
  delimiter: z.optional(z.enum(DELIMITERS)),
  decimal: z.optional(z.enum([".", ","])),
  sheet: z.optional(z.string()),
  /** The header's line in the file, from 1. */
  headerLine: z.optional(z.int().check(z.gte(1))),
  /** Leaves out a workbook's hidden rows. */
  visibleOnly: z.optional(z.boolean()),
  /** Values, such as 999, that mean "no answer". */
  missing: z.optional(z.array(z.string())),
  /** Spellings such as "NA" that are real labels in this file. */
  notMissing: z.optional(z.array(z.string())),
  /** For the columns whose dates, such as 03/04/2025, do not prove their own order. */
  dateOrder: z.optional(z.enum(["dmy", "mdy"])),
  /** The currency that is read in a column that has several. By default it is the commonest. */
  onlyCurrency: z.optional(z.string()),
  /** Pairs of a column's name and what it holds. */
  types: z.optional(z.array(z.tuple([z.string(), z.enum(DECLARED_TYPES)]))),
});
export type ReadOptions = z.infer<typeof readOptions>;

/** How the file was read, and so how a file for the same user is written. */
export interface Dialect {
  format: "text" | "xlsx" | "generated";
  encoding: string;
  delimiter: (typeof DELIMITERS)[number];
  decimal: "." | ",";
  headerLine: number;
  /** How many customers' rows a workbook hides, if any. */
  hiddenRows?: number;
  /** Whether the file began with a `sep=` line. */
  separatorLine: boolean;
  sheet?: string;
  sheets: string[];
}

/** Something about the file that its user should know, with the override that deals with it. */
export interface ReadingNote extends Remark {
  code: "hidden-rows" | "setting-unused";
  fix?: { label: string; reading: ReadOptions };
}

export interface Table {
  /** Every row below the header that is not blank, faulty ones included. */
  rowCount: number;
  columns: Column[];
  /** The header's rows after the first, as typed, with a cell for each column that is in the file. */
  headerRows?: string[][];
  /** The row's line in the file, from 1. */
  line(row: number): number;
  /** Rows that are not customers (totals, notes, repeated headers, too many cells) or are left out as hidden, each with its reason. */
  faults: Map<number, string>;
  /** The cells of a row that lie beyond the header's columns. */
  overflow(row: number): string[];
  dialect: Dialect;
  /** What had to be assumed about the file as a whole. */
  assumptions: Remark[];
  notes?: ReadingNote[];
  /** Set where copies of some rows follow those of the `file`. `origin` is the row of the file that a row stands for. */
  split?: { file: Table; origin(row: number): number };
}
