import type { Sample } from "../../stats/sample.ts";
import { count, plural, quoted } from "../../support/format.ts";
import { sampleRows, wordsOf } from "../../table/profile.ts";
import type { Column, Table } from "../../table/table.ts";
import { defineWarning, type Warning } from "../warning.ts";
import type { Grouped } from "./groups.ts";

const PERSON =
  "customer|cust|client|user|member|respondent|resp|subject|subj|participant|person|individual|household|hh|account|acct|subscriber|patient|shopper|buyer|visitor|panelist|policyholder|borrower|kunden?|cliente|klant";
const NUMBER = "id|uuid|key|no|nr|num|number|nummer|code|ref";
/** Most telling first. An order's or a product's id names no person, so it is none of these. */
const ID_NAMES = [
  new RegExp(`(^| )(${PERSON}) ?(${NUMBER})$|^(${NUMBER}|n|numéro) (de |del )?(${PERSON})$`),
  new RegExp(`^(${PERSON})( name| e ?mail)?$|^e ?mail( address)?$`),
  /^(id|uid|pid)$/,
];
/** With fewer values than this, a column named `customer` holds kinds of customer. */
const FEWEST_CUSTOMERS = 13;

/** The column that plainly names each row's customer, if there is one. */
export function customerIdColumn(table: Table): Column | undefined {
  const named = ID_NAMES.flatMap((pattern) => table.columns.filter(({ name }) => pattern.test(wordsOf(name))));
  named.push(...table.columns.filter(({ declared }) => declared === "id"));
  if (named.length === 0) return undefined;
  const rows = sampleRows(table);
  return named.find((column) => {
    if (column.declared && column.declared !== "id") return false;
    const cells = rows.filter((row) => !column.missing(row)).map((row) => column.cell(row));
    return cells.length > rows.length / 2 && new Set(cells).size >= Math.min(FEWEST_CUSTOMERS, cells.length / 4);
  });
}

export interface RepeatedCustomers {
  column: Column;
  /** For each of the rows asked about, its customer, numbered from 0. A row with no id is a customer of its own. */
  customerOf: Int32Array;
  customers: number;
}

/** Reading a million ids takes a while, so it is done once for each table. */
const known = new WeakMap<Table, RepeatedCustomers | undefined>();

function repeatsIn(table: Table): RepeatedCustomers | undefined {
  // A row that sums up offers is no one customer.
  const column = table.split ? undefined : customerIdColumn(table);
  if (!column || rises(column, table.rowCount)) return undefined;
  const numberOf = new Map<string, number>();
  let customers = 0;
  const customerOf = new Int32Array(table.rowCount).map((_, row) => {
    const id = column.cell(row).trim();
    const earlier = numberOf.get(id);
    if (earlier !== undefined) return earlier;
    if (!column.missing(row)) numberOf.set(id, customers);
    return customers++;
  });
  return customers < table.rowCount ? { column, customerOf, customers } : undefined;
}

/** Which of these rows belong to one customer; undefined where no id is known or none repeats. */
export function repeatedCustomers(table: Table, rows: Int32Array): RepeatedCustomers | undefined {
  if (!known.has(table)) known.set(table, repeatsIn(table));
  const all = known.get(table);
  if (!all) return undefined;
  const numberOf = new Int32Array(all.customers).fill(-1);
  let customers = 0;
  const customerOf = rows.map((row) => {
    const id = all.customerOf[row];
    if (numberOf[id] < 0) numberOf[id] = customers++;
    return numberOf[id];
  });
  return customers < rows.length ? { column: all.column, customerOf, customers } : undefined;
}

/** Most files are sorted by id, and then no table of the ids seen is needed to tell that none repeats. */
export function rises(column: Column, rowCount: number): boolean {
  if (column.type() === "number") {
    const ids = column.numbers();
    let row = 1;
    while (row < rowCount && ids[row] > ids[row - 1]) row++;
    if (row >= rowCount) return true;
  }
  let before = "";
  for (let row = 0; row < rowCount; row++) {
    const id = column.cell(row);
    if (id.length < before.length || (id.length === before.length && id <= before)) return false;
    before = id;
  }
  return true;
}

const repeats = defineWarning("repeated-customers", (found: { column: string; rows: number; customers: number }) => ({
  finding: `${quoted(found.column)} repeats: the ${count(found.rows)} rows used belong to ${plural(found.customers, "customer")}. Each row is priced and counted on its own, so one customer may get several prices, and the file holds less evidence than its rows suggest.`,
  coveredBy: "choose-one",
}));

export function repeatedWarnings(table: Table, rows: Int32Array): Warning[] {
  const repeated = repeatedCustomers(table, rows);
  return repeated ? [repeats({ column: repeated.column.name, rows: rows.length, customers: repeated.customers })] : [];
}

type Weighted = Pick<Grouped, "rows" | "weight" | "surveyWeight">;

/** Only whole numbers can count independent customers. Shares, for instance, are taken as survey weights. */
export function weightsAreCounts({ weight, surveyWeight }: Weighted): boolean {
  for (let i = 0; i < weight.length; i++) if (!Number.isInteger(weight[i])) return false;
  return !surveyWeight;
}

/** The evidence in some rows. Where an id repeats, one customer's rows are one observation. */
export function sampleOf(table: Table, customers: Weighted): Sample {
  const cluster = repeatedCustomers(table, customers.rows)?.customerOf;
  return { weight: customers.weight, counts: !cluster && weightsAreCounts(customers), cluster };
}

const notCounts = defineWarning("weights-not-counts", () => ({
  finding:
    "The weights are not all whole numbers, so they cannot count customers. They are taken as survey weights: they change totals and shares, and each row is one observation.",
  fixes: [{ label: "They are survey weights", changes: { surveyWeight: true } }],
}));

export const weightWarnings = (customers: Weighted): Warning[] =>
  customers.surveyWeight || weightsAreCounts(customers) ? [] : [notCounts({})];
