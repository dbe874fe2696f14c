import { greatest, sum } from "d3-array";
import { customerIdColumn, rises } from "../../prepare/rows/customerId.ts";
import { sampleRows, wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import { idIn, isScientific } from "../draw.ts";
import type { Plan } from "../schema.ts";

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

/** An id that several rows share. `shortened` says that it looks like a long one that a spreadsheet cut short. */
export interface SharedId {
  id: string;
  rows: number;
  shortened: boolean;
}

/** Ids are compared among this many of the first rows. A column of a million would take longer than pricing it. */
const IDS_COMPARED = 20_000;

/** The commonest id, if any repeats. */
export function sharedId(column: Column, rows: Int32Array): SharedId | undefined {
  const compared = rows.subarray(0, IDS_COMPARED);
  if (rises(column, compared.at(-1)! + 1)) return undefined;
  const counts = new Map<string, number>();
  for (const row of compared) counts.set(column.cell(row), (counts.get(column.cell(row)) ?? 0) + 1);
  const repeated = [...counts].filter(([id, times]) => times > 1 && id.trim() !== "");
  const id = greatest(repeated, ([, times]) => times)?.[0];
  if (id === undefined) return undefined;
  return {
    id,
    rows: sum(rows, (row) => Number(column.cell(row) === id)),
    shortened: isScientific(id) || /^\d{15}0+$/.test(id),
  };
}
