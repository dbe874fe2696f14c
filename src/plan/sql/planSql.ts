import { listQuoted, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { foldLabel } from "../../table/find.ts";
import type { ReadOptions } from "../../table/table.ts";
import { type ColumnNames, renamings } from "../columns.ts";
import { armSaltOf, controlTickets } from "../draw.ts";
import { loadPlan } from "../load.ts";
import { compile, pricedBy } from "../program/compile.ts";
import { columnsRead } from "../program/expression.ts";
import type { Plan } from "../schema.ts";
import { type DialectName, DIALECTS, type SqlDialect } from "./dialects.ts";
import { cases, type Fragment, fragment } from "./fragment.ts";
import { cellPrinter } from "./inputs.ts";
import { printerOf } from "./operators.ts";
import { programQuery, tableQuery, type Tickets, ticketsOf } from "./prices.ts";
import { selectInSteps, type SqlQuery } from "./steps.ts";

/** `decimal` and `dateOrder` say how the table's text is written. Without them, text that reads two ways gets NULL. */
export interface SqlOptions extends Pick<ReadOptions, "decimal" | "dateOrder"> {
  dialect: DialectName;
  /** Dots part a schema from its table. A part that holds a dot goes in double quotes. dbt's `ref` and `source` pass as they are. */
  table: string;
  /** The column that is returned, and that settles lotteries. */
  id: string;
  /** The table's name for each of the plan's columns that it spells otherwise. */
  columns?: ColumnNames;
}

const HEADING = "-- Each customer's price under a fair pricing plan. It is NULL for a row that cannot be priced.";

/** A table with more segments than this is looked up in lists, which is quicker than a line for each. */
const MOST_LINES = 200;

function identifierIn(dialect: SqlDialect, name: string): string {
  if (name !== "" && !/(?!\n)\p{Cc}/u.test(name)) return dialect.identifier(name);
  throw refusal(
    "bad-flag",
    `The name ${quoted(name)} is empty or holds a control character.`,
    "Give the name that the table or column has in the database.",
  );
}

/** A name in quotes or a number, with or without a keyword, as in `ref('shop', 'customers', v=1)`. */
const DBT_ARGUMENT = String.raw`\s*(\w+\s*=\s*)?('[\w.-]+'|"[\w.-]+"|[\d.]+)\s*`;
const DBT_RELATION = new RegExp(String.raw`^\{\{\s*(ref|source)\(${DBT_ARGUMENT}(,${DBT_ARGUMENT}){0,2}\)\s*\}\}$`);

function isDbtRelation(table: string): boolean {
  if (DBT_RELATION.test(table.trim())) return true;
  if (!/\{[{%]/.test(table)) return false;
  throw refusal(
    "bad-flag",
    `The table ${quoted(table)} is a template, but not a plain ref or source of dbt.`,
    "Write it like {{ ref('customers') }} or {{ source('shop', 'customers') }}, or give the table's own name.",
  );
}

/** dbt would run whatever else in a model looks like a template. */
function asModel(sql: string, relation: string): string {
  const template = /\{[{%#].{0,20}/.exec(sql.replace(relation, ""));
  if (!template) return sql;
  throw refusal(
    "bad-flag",
    `A name or label holds ${quoted(template[0])}, which dbt would take for a template.`,
    "Rename it in the file and make the plan again, or use the query as a plain view.",
  );
}

function partsOf(table: string): string[] {
  const parts = [...table.matchAll(/(?:^|\.)(?:"((?:[^"]|"")*)"(?=\.|$)|([^.]*))/g)];
  return table.startsWith(".") ? [""] : parts.map(([, inQuotes, bare]) => inQuotes?.replaceAll('""', '"') ?? bare);
}

/** The control group is drawn from those whom the plan can price, so that the two arms are alike. */
function inArms(plan: Plan, planned: Fragment, control: Fragment, tickets: Tickets): Pick<SqlQuery, "price" | "arm"> {
  const [own, held] = [{ parts: [planned], name: "plan_price" }, controlTickets(plan.holdout!.share)];
  const drawn = { ...tickets(armSaltOf(plan.seed)), name: "arm_ticket" };
  const byArm = (chosen: string, fixed: string, lot: string): string =>
    cases([`${lot} >= ${held} THEN ${chosen}`, `${lot} < ${held} AND ${chosen} IS NOT NULL THEN ${fixed}`]);
  const price = fragment([own, control, drawn], byArm, "price");
  const arm = fragment([price, drawn], (paid, lot) =>
    cases([`${paid} IS NULL THEN NULL`, `${lot} < ${held} THEN 'control'`], "'plan'"),
  );
  return { price, arm };
}

/** One SELECT of the id, `fair_price` and any `fair_price_arm`, which gives each row of a table the price that `applyPlan` gives it. */
export function planSql(given: Plan, options: SqlOptions): string {
  const { dialect: name, table, id, columns = {}, decimal, dateOrder } = options;
  if (!Object.hasOwn(DIALECTS, name))
    throw refusal(
      "bad-flag",
      `There is no dialect ${quoted(String(name))}.`,
      `The dialects are ${listQuoted(Object.keys(DIALECTS))}.`,
    );
  if (["fair_price", "fair_price_arm"].includes(foldLabel(id)))
    throw refusal(
      "bad-flag",
      `The id column cannot be named ${quoted(id)}, which is a name that the query gives its results.`,
      "Choose another.",
    );
  const [plan, dialect] = [loadPlan(given), DIALECTS[name]];
  for (const form of plan.numbers) {
    if (form.date && dateOrder) form.date = { dayFirst: dateOrder === "dmy", settled: true };
    if (decimal) Object.assign(form, { decimal, settled: [".", ","] });
  }
  const program = compile(plan);
  const needed = columnsRead(pricedBy(program));
  const names = new Map([...needed.map((own) => [own, own] as const), ...renamings(needed, columns)]);
  const identifier = (own: string): string => identifierIn(dialect, own);
  const cells = cellPrinter(dialect, plan, (column) => identifier(names.get(column)!));
  const [parts, key] = [partsOf(table), identifier(id)];
  const [printer, tickets] = [printerOf(dialect, cells), ticketsOf(dialect, plan, key)];
  const { price, titles }: Pick<SqlQuery, "price" | "titles"> =
    plan.pricing.kind === "table" && plan.pricing.lotteries.length <= MOST_LINES
      ? tableQuery(printer, tickets, plan, plan.pricing)
      : { price: programQuery(printer, tickets, plan, program) };
  const results = plan.holdout ? inArms(plan, price, printer.print(program.fixed!.money), tickets) : { price };
  const inDbt = isDbtRelation(table);
  const from = inDbt ? table : parts.map(identifier).join(".");
  const taken = [id, ...parts, ...names.values()];
  const sql = `${HEADING}\n${selectInSteps(dialect, { ...results, titles, table: from, id: key, taken })}`;
  return inDbt ? asModel(sql, table) : sql;
}
