import { evenlySpread } from "../support/evenlySpread.ts";
import type { Column, DeclaredType, Table } from "./table.ts";

const SAMPLE = 5000;

/** Rows spread through the table, for guessing. Nothing that is reported as a result rests on them. */
export function sampleRows(table: Table): number[] {
  return evenlySpread(table.rowCount, SAMPLE).filter((row) => !table.faults.has(row));
}

/** Likewise, of these rows. */
export const spreadRows = (rows: ArrayLike<number>): number[] =>
  evenlySpread(rows.length, SAMPLE).map((at) => rows[at]);

/** A column's name as lower-case words: `customerID` and `customer_id` both give "customer id". */
export const wordsOf = (name: string): string =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();

const ID_NAME =
  /(^| )(id|uuid|guid|idx|rownames?|rownum|zip|postcode|unnamed)( \d+)?$|^id( |$)|^(customer|client|user|order|account|policy|invoice|kunden) ?(id|no|nr|num|number|nummer)$|^(n|no|nr|num|numéro) (de )?(client|customer)|^(column \d+|key|index|row|ref|reference|name|email|phone|time)$/;
const DATE_NAME = /(^| )(date|datum|fecha|datetime|timestamp|created|updated|dob)( |$)|(ed at|date)$/;
/** `wtp_phone` and `price_index` hold amounts, so these words count only where most cells differ and none is a fraction. */
const PERHAPS_ID = /(^| )(key|index|row|ref|reference|name|email|phone|time)( \d+)?$/;
/** The columns that Qualtrics adds to every export, and to every question that it times. */
const SURVEY_RECORD =
  /^(Status|IPAddress|Progress|Duration \(in seconds\)|Finished|Recipient\w+|ExternalReference|Location(Latitude|Longitude)|DistributionChannel|UserLanguage|Q_\w+|.+_(First Click|Last Click|Page Submit|Click Count))$/;

const isSurveyRecord = ({ columns }: Table, { name }: Column): boolean =>
  SURVEY_RECORD.test(name) && columns.some((other) => /^ResponseID$/i.test(other.name));

/** Whether a column names, dates or tracks its rows rather than describing them. */
export function isIdOrDate(table: Table, column: Column): boolean {
  if (column.declared) return column.declared === "id" || column.declared === "date";
  const words = wordsOf(column.name);
  // A whole question may mention a time or a name without asking for one.
  const short = words.split(" ").length <= 5;
  if (column.type() === "date" || isSurveyRecord(table, column)) return true;
  if (short && (ID_NAME.test(words) || DATE_NAME.test(words))) return true;
  const cells = sampleRows(table)
    .map((row) => column.cell(row).trim())
    .filter((cell) => cell !== "");
  const distinct = new Set(cells).size;
  const fractions = (): boolean => cells.some((cell) => /^\d+[.,]\d+$/.test(cell));
  if (short && PERHAPS_ID.test(words) && distinct > cells.length / 2 && !fractions()) return true;
  if (cells.length < 20) return false;
  if (cells.every((cell) => /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/.test(cell))) return true;
  if (distinct < cells.length) return false;
  return (
    column.type() === "text" ||
    cells.every((cell, at) => /^\d+$/.test(cell) && (at === 0 || Number(cell) > Number(cells[at - 1])))
  );
}

/** The type that a column is taken to have, in the words in which the user can change it. */
export function typeOf(table: Table, column: Column): DeclaredType {
  const type = column.type();
  if (column.declared || type === "date") return column.declared ?? "date";
  if (isIdOrDate(table, column)) {
    const cells = sampleRows(table).flatMap((row) => (column.missing(row) ? [] : column.cell(row).trim()));
    if (new Set(cells).size > cells.length / 2) return "id";
  }
  return type === "number" ? "number" : "label";
}
