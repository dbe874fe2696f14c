import { type Command, Option } from "commander";
import { planSql, type SqlOptions } from "../../engine/plans/index.ts";
import { sqlSizeNotice } from "../../engine/plans/text.ts";
import { DIALECT_NAMES } from "../../plan/sql/dialects.ts";
import { remarked } from "../../prepare/warning.ts";
import { collect } from "../flags/values.ts";
import { examples, noteWarnings, out } from "../print.ts";
import { mappedColumns, readPlan } from "./planFile.ts";

type Flags = Omit<SqlOptions, "columns"> & { plan: string; column?: string[] };

export function addSqlCommand(program: Command): void {
  program
    .command("sql")
    .description("print one SELECT that prices a database table with a saved plan")
    .requiredOption("--plan <file>", "a plan saved from the page or by solve --plan")
    .requiredOption("--table <name>", "the table of customers, such as shop.customers or dbt's {{ ref('customers') }}")
    .requiredOption("--id <column>", "the column that is returned, and that settles lotteries and the control group")
    .addOption(new Option("--dialect <name>", "the engine").choices(Object.keys(DIALECT_NAMES)).makeOptionMandatory())
    .option("--column <plan=table>", "the table's name for one of the plan's columns, such as Age=age", collect)
    .addOption(
      new Option("--decimal <mark>", "the decimal mark of numbers that the table holds as text").choices([".", ","]),
    )
    .addOption(new Option("--date-order <order>", "the order of dates that it holds as text").choices(["dmy", "mdy"]))
    .addHelpText("after", examples("sql --plan plan.json --table customers --id customer_id --dialect duckdb"))
    .action(sql);
}

async function sql({ plan, column, ...options }: Flags): Promise<void> {
  const query = planSql(await readPlan(plan), { ...options, columns: mappedColumns(column) });
  const message = sqlSizeNotice(query, options.dialect);
  if (message) noteWarnings([remarked("long-query", { finding: message })]);
  out(query);
}
