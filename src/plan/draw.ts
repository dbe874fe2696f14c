import { md5 } from "@noble/hashes/legacy.js";
import { greatest, range, sum } from "d3-array";
import { customerIdColumn, rises } from "../prepare/rows/customerId.ts";
import { sampleRows, wordsOf } from "../table/profile.ts";
import type { Column, Table } from "../table/table.ts";
import { below, type Expression, first, pick, plus } from "./program/expression.ts";
import type { Lottery, Plan } from "./schema.ts";

/**
 * The forms in which spreadsheets and databases show one id, as patterns that JavaScript and each engine read alike.
 * Two ids that come out the same only share a ticket, which does no harm.
 */
export const ID_FORMS = {
  /** 0042, 42.0 and 42,00 are 42: the first two groups. */
  whole: "^(-?)0*([0-9]+)([.]0+|,00?)?$",
  /** 1,001 and 1 001.00 are 1001: what is left without the `separators`. */
  grouped: "^[0-9]{1,3}([^0-9A-Za-z_-][0-9]{3})+([.,]00?)?$",
  separators: "[.,]00?$|[^0-9]",
  /** A large double: 1.5e+15 is what is left without its `exponent` and point, padded with zeros. */
  scientific: "^[1-9]([.,][0-9]+)?[eE][+][0-9][0-9]$",
  exponent: "[.,]|[eE].*",
  /** A UUID goes in lower case, without `punctuation`. */
  uuid: "^[{]?([0-9A-Fa-f]{4}-?){8}[}]?$",
  punctuation: "[{}-]",
};

const forms = Object.fromEntries(
  Object.entries(ID_FORMS).map(([name, pattern]) => [name, new RegExp(pattern, pattern.startsWith("^") ? "u" : "gu")]),
) as Record<keyof typeof ID_FORMS, RegExp>;

function plainId(id: string): string {
  if (/^[1-9]\d*$/.test(id)) return id;
  if (forms.whole.test(id)) return id.replace(forms.whole, "$1$2");
  if (forms.grouped.test(id)) return id.replace(forms.separators, "");
  if (forms.scientific.test(id)) {
    const length = Number(id.slice(-2)) + 1;
    return id.replace(forms.exponent, "").padEnd(length, "0").slice(0, length);
  }
  return forms.uuid.test(id) ? id.replace(forms.punctuation, "").toLowerCase() : id;
}

/** An id as it is hashed. Only spaces are trimmed, because that is all that SQL's `trim` does. */
export function idIn(cell: string, form: Plan["ids"]): string {
  const typed = cell.includes(" ") ? cell.replace(/^ +| +$/g, "") : cell;
  return form === "plain" ? plainId(typed) : typed;
}

const isScientific = (id: string): boolean => forms.scientific.test(id.trim());

/** A ticket is a whole number below this: the first eight hex digits of a digest. */
export const TICKETS = 2 ** 32;

/** What comes before the id in the text that is hashed. */
export const saltOf = (seed: number): string => `${seed}:`;
/** The control group is drawn with a salt of its own, so that it has nothing to do with the lotteries. */
export const armSaltOf = (seed: number): string => `arm:${seed}:`;

const encoder = new TextEncoder();
// Allocating these for each customer would take four times as long as the hashing.
const [empty, hash, digest] = [md5.create(), md5.create(), new Uint8Array(16)];
let bytes = new Uint8Array(0);

/** A customer's ticket depends on the salt and their id, and on nothing else. */
export function ticketOf(salt: string, id: string): number {
  const text = salt + id;
  if (bytes.length < 3 * text.length) bytes = new Uint8Array(3 * text.length);
  const { written } = encoder.encodeInto(text, bytes);
  empty._cloneInto(hash).update(bytes.subarray(0, written)).digestInto(digest);
  return ((digest[0] << 24) | (digest[1] << 16) | (digest[2] << 8) | digest[3]) >>> 0;
}

export type Arm = "plan" | "control";

/** Tickets below this are in the control group. */
export const controlTickets = (share: number): number => Math.round(share * TICKETS);

export const isControl = ({ seed, holdout }: Plan, id: string): boolean =>
  holdout !== undefined && ticketOf(armSaltOf(seed), id) < controlTickets(holdout.share);

/** For each of a lottery's prices in turn, the first ticket that is too high to win it. */
export function thresholdsOf(lottery: Lottery): number[] {
  let reached = 0;
  return lottery.map(([, chance], at) =>
    at === lottery.length - 1 ? TICKETS : Math.round((reached += chance) * TICKETS),
  );
}

/** The place in the price list that a ticket wins. */
export const drawn = (lottery: Lottery, ticket: number, thresholds: number[]): number =>
  lottery[thresholds.findIndex((threshold) => ticket < threshold)][0];

/** The same for a query, in the lottery at a place in `lotteries`. */
export function drawnPlace(lotteries: Lottery[], lottery: Expression, ticket: Expression): Expression {
  const longest = Math.max(...lotteries.map(({ length }) => length));
  const thresholds = lotteries.map(thresholdsOf);
  const kthThresholds = (k: number): number[] => thresholds.map((own) => own[k] ?? 0);
  const wins = range(longest).map((k) => below(ticket, pick(lottery, kthThresholds(k))));
  const starts = lotteries.map((_, at) => lotteries.slice(0, at).flat().length);
  const places = lotteries.flat().map(([place]) => place);
  return pick(plus(pick(lottery, starts), first(...wins)), places);
}

/** A column that plainly names the customer, or else one that is named like an id and differs from row to row. */
export function idColumnOf(table: Table): Column | undefined {
  const rows = sampleRows(table);
  const differs = (column: Column): boolean => new Set(rows.map((row) => column.cell(row))).size === rows.length;
  return customerIdColumn(table) ?? table.columns.find((own) => /(^| )id$/.test(wordsOf(own.name)) && differs(own));
}

/** What only the file can tell: the number that a workbook's format hides, and that 1.000 is a thousand. */
function unformatted({ dialect }: Table, column: Column, row: number): string {
  const cell = column.cell(row);
  const formatted =
    dialect.format === "xlsx" ? !/\de\d/i.test(cell) : dialect.decimal === "," && /^\d{1,3}\.000$/.test(cell);
  if (!formatted) return cell;
  const value = dialect.format === "xlsx" ? column.numbers()[row] : 1000 * Number(cell);
  return Number.isSafeInteger(value) ? String(value) : cell;
}

/**
 * What settles each row's lottery; empty where its id is missing. With no id column it is the row's own cells, and
 * rows that are the same in every cell are numbered, so that they do not all draw the same price.
 */
export function idsOf(table: Table, column: Column | undefined, form: Plan["ids"]): (row: number) => string {
  if (column) return (row) => idIn(form === "plain" ? unformatted(table, column, row) : column.cell(row), form);
  const seen = new Map<string, number>();
  return (row) => {
    const cells = JSON.stringify(table.columns.map((own) => own.cell(row)));
    const times = (seen.get(cells) ?? 0) + 1;
    seen.set(cells, times);
    return `${cells}${times}`;
  };
}

/** Ids are compared among this many of the first rows. A column of a million would take longer than pricing it. */
const IDS_COMPARED = 20_000;

/** An id that several rows share. `shortened` says that it looks like a long one that a spreadsheet cut short. */
export type SharedId = { id: string; rows: number; shortened: boolean };

/** The commonest id, if any repeats. */
export function sharedId(column: Column, rows: Int32Array): SharedId | undefined {
  const compared = rows.subarray(0, IDS_COMPARED);
  if (rises(column, compared.at(-1)! + 1)) return undefined;
  const counts = new Map<string, number>();
  for (const row of compared) counts.set(column.cell(row), (counts.get(column.cell(row)) ?? 0) + 1);
  const repeated = [...counts].filter(([id, times]) => times > 1 && id.trim() !== "");
  const id = greatest(repeated, ([, times]) => times)?.[0];
  if (id === undefined) return undefined;
  const shortened = isScientific(id) || /^\d{15}0+$/.test(id);
  return { id, rows: sum(rows, (row) => Number(column.cell(row) === id)), shortened };
}
