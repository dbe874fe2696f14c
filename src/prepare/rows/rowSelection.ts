import { sum } from "d3-array";
import { count, list, plural, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { currencyOf } from "../../table/parse/number.ts";
import { entersAsNumber, type Variable } from "../../table/predictor.ts";
import { FAULTS } from "../../table/read/layout/rowFaults.ts";
import type { Column, Table } from "../../table/table.ts";
import { defineWarning, type Fix, remarked, type Warning } from "../warning.ts";

export interface LeftOut {
  reason: string;
  count: number;
  /** The first few lines in the file. */
  lines: number[];
}

const LINES_KEPT = 50;

const LACKS = { missing: "missing", unreadable: "not a number", unknown: "not a known value" };
const lacks = ({ name }: Column, why: keyof typeof LACKS): string => `${quoted(name)} is ${LACKS[why]}`;

const rowsLeftOut = defineWarning("rows-left-out", (found: { lost: number; rows: number; reasons: string }) => ({
  finding: `${count(found.lost)} of ${plural(found.rows, "row")} ${found.lost === 1 ? "is" : "are"} left out: ${found.reasons}.`,
}));

/** Which rows of a table are used, and for each of the others the first reason why not. */
export class RowSelection {
  readonly table: Table;
  #reasons = [""];
  /** Each row's place in `reasons`. */
  readonly #reasonOf: Uint32Array;
  /** The reasons that the user asked for. */
  #filters: string[] = [FAULTS.hidden];
  #required: Variable[] = [];
  #used?: Int32Array;

  constructor(table: Table) {
    this.table = table;
    this.#reasonOf = new Uint32Array(table.rowCount);
    for (const [row, reason] of table.faults) this.leaveOut(row, reason);
  }

  /** A selection that starts as this one is, and leaves this one alone. */
  copy(): RowSelection {
    const copy = new RowSelection(this.table);
    copy.#reasons = [...this.#reasons];
    copy.#filters = [...this.#filters];
    copy.#required = [...this.#required];
    copy.#reasonOf.set(this.#reasonOf);
    copy.#used = this.#used;
    return copy;
  }

  leaveOut(row: number, reason: string): void {
    if (this.#reasonOf[row]) return;
    this.#used = undefined;
    const known = this.#reasons.indexOf(reason);
    this.#reasonOf[row] = known >= 0 ? known : this.#reasons.push(reason) - 1;
  }

  /** Leaves out the used rows that fail a test, and returns how many they were. */
  require(holds: (row: number) => boolean, reason: string): number {
    let failed = 0;
    for (let row = 0; row < this.#reasonOf.length; row++) {
      if (this.#reasonOf[row] || holds(row)) continue;
      this.leaveOut(row, reason);
      failed++;
    }
    return failed;
  }

  /** Leaves out the rows that have no value for a variable. A column of text is refused where numbers belong. */
  requireValue({ column, numeric, at, values }: Variable): void {
    this.#required.push({ column, numeric, at });
    if (values && !values.includes(NaN)) return;
    const known = (row: number): boolean => !Number.isNaN(at(row));
    this.require((row) => known(row) || !column.missing(row), lacks(column, "missing"));
    const rows = this.used();
    const unreadable = this.require(known, lacks(column, numeric ? "unreadable" : "unknown"));
    if (!numeric || unreadable <= rows.length / 2) return;
    // The currency that is kept need not be that of most rows.
    const inOtherCurrency = (row: number): boolean =>
      column.unit() !== "%" && currencyOf(column.cell(row)) !== undefined;
    const faulty = rows.filter((row) => !known(row) && !inOtherCurrency(row));
    if (faulty.length > rows.length / 2 || unreadable === rows.length) {
      const example = faulty[0] ?? rows[0];
      throw refusal(
        "bad-column",
        `The column ${quoted(column.name)} is needed as numbers, but line ${this.table.line(example)} holds ${quoted(column.cell(example))} and most others are not numbers either.${this.assumed()}`,
        `Choose another column or set the decimal mark. In a formula, a label is written [${column.name}=label].`,
      );
    }
  }

  /** For a feature, whose blanks are a value of their own: leaves out only the cells that are filled and unreadable. */
  requireReadable(column: Column): void {
    const values = entersAsNumber(column) ? column.numbers() : undefined;
    const at = (row: number): number => (values && !column.missing(row) ? values[row] : 0);
    this.requireValue({ column, numeric: Boolean(values), at });
  }

  /** The rows that `requireValue` left out for want of this column. */
  lacking(column: Column, why: keyof typeof LACKS): number[] {
    const code = this.#reasons.indexOf(lacks(column, why));
    const rows: number[] = [];
    if (code > 0) this.#reasonOf.forEach((own, row) => own === code && rows.push(row));
    return rows;
  }

  /** Like `require`, for a test that the user asked for. */
  filter(holds: (row: number) => boolean, reason: string): void {
    this.#filters.push(reason);
    this.require(holds, reason);
  }

  isFiltered(row: number): boolean {
    return this.#filters.includes(this.reason(row));
  }

  reason(row: number): string {
    return this.#reasons[this.#reasonOf[row]];
  }

  used(): Int32Array {
    if (this.#used) return this.#used;
    const rows = new Int32Array(this.#reasonOf.length);
    let size = 0;
    for (let row = 0; row < rows.length; row++) if (!this.#reasonOf[row]) rows[size++] = row;
    return (this.#used = rows.subarray(0, size));
  }

  /** The reasons of the file's own rows, without those of any copies. */
  #ofFile(): Uint32Array {
    return this.#reasonOf.subarray(0, this.table.split?.file.rowCount);
  }

  leftOut(): LeftOut[] {
    if (this.#reasons.length === 1) return [];
    const found = this.#reasons.map((reason): LeftOut => ({ reason, count: 0, lines: [] }));
    this.#ofFile().forEach((code, row) => {
      if (code && found[code].count++ < LINES_KEPT) found[code].lines.push(this.table.line(row));
    });
    return found.filter((entry) => entry.count > 0).sort((a, b) => b.count - a.count);
  }

  /** "3 rows where “a” is missing (lines 4, 9 and 12); …" */
  explanation(): string {
    const parts = this.leftOut().map(({ reason, count: rows, lines }) => {
      // Simulated customers come from no file.
      if (this.table.dialect.format === "generated") return `${reason} (${count(rows)})`;
      const first = lines.slice(0, 5).map(String);
      return `${reason} (${rows > 5 ? `${count(rows)} rows, first ` : ""}${rows > 1 ? "lines" : "line"} ${list(first)})`;
    });
    return [...parts.slice(0, 8), ...(parts.length > 8 ? [`and ${parts.length - 8} other reasons`] : [])].join("; ");
  }

  /** The variables that were needed as numbers, one for each column. */
  numbers(): Variable[] {
    return [...new Map(this.#required.filter(({ numeric }) => numeric).map((one) => [one.column, one])).values()];
  }

  /** The columns that were needed as labels. */
  labelled(): Column[] {
    return this.#required.flatMap(({ column, numeric }) => (numeric ? [] : column));
  }

  #assumptions(): Warning[] {
    const remarks = [...this.table.assumptions, ...this.numbers().flatMap(({ column }) => column.assumptions())];
    return remarks.map((remark) => remarked("reading-assumed", remark));
  }

  /** What was assumed in reading, to follow the cause of a refusal, which it may explain. */
  assumed(): string {
    return this.#assumptions().reduce((text, { message }) => `${text} ${message}`, "");
  }

  warnings(remedy?: Fix): Warning[] {
    const warnings = this.#assumptions();
    const lost = sum(this.leftOut(), ({ count: rows }) => rows);
    if (lost === 0) return warnings;
    return [rowsLeftOut({ lost, rows: this.#ofFile().length, reasons: this.explanation() }, remedy), ...warnings];
  }
}
