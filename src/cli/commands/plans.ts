import { Argument, type Command, Option } from "commander";
import { basename } from "node:path";
import { type ApplyOptions, applyPlan, reviewPlan } from "../../engine/plans/index.ts";
import { describePlan, describePrices, planSettings, type PlanText, sqlSizeNotice } from "../../engine/plans/report.ts";
import { describePriceTest } from "../../engine/review/priceTestText.ts";
import { isInsurers, simulatedLater } from "../../engine/review/simulated.ts";
import { describeReview } from "../../engine/review/text.ts";
import { parsePlan, printPlan } from "../../plan/load.ts";
import type { Plan } from "../../plan/schema.ts";
import { DIALECT_NAMES } from "../../plan/sql/dialects.ts";
import { planSql, type SqlOptions } from "../../plan/sql/planSql.ts";
import { remarked } from "../../prepare/warning.ts";
import { sampleCsv } from "../../scenario/samples.ts";
import type { SampleName } from "../../scenario/schema.ts";
import { names } from "../../scenario/settings/kinds.ts";
import { SAMPLE_NAMES } from "../../scenario/settings/source.ts";
import { quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { checkDistinct, readDocument, readInput, writeOutput } from "../files.ts";
import { commandFor } from "../flags/asFlags.ts";
import { addReadingFlags, type ReadingFlags, readingOf } from "../flags/reading.ts";
import { collect, type TextFlags } from "../flags/values.ts";
import { examples, note, noteWarnings, out, outJson, printed, progressNotes, warningsJson } from "../print.ts";

const readPlan = async (path: string): Promise<Plan> => parsePlan(await readDocument(path, "plan"));

export async function savePlan(path: string, plan: Plan, withCaveat: boolean): Promise<void> {
  await writeOutput(path, [printPlan(plan)]);
  note(`Wrote ${path}. ${describePlan(plan)}${withCaveat ? `\n${plan.caveat}` : ""}`);
}

interface PlanFlags extends ReadingFlags, TextFlags<"id"> {
  plan: string;
  column?: string[];
  keep?: string[];
  drop?: string[];
  json?: boolean;
}

/** The flags of every command that takes a plan to a file. */
function addPlanFlags(command: Command, example: string): void {
  command
    .requiredOption("--plan <file>", "a plan saved from the page or by solve --plan")
    .option("--id <column>", "settles lotteries and the control group (default: the id column of the plan's own file)")
    .option("--column <plan=file>", "the file's name for one of the plan's columns, such as age=Alter", collect)
    .option("--keep <test>", "use only rows that pass, such as status=active or 'age>=18'", collect)
    .option("--drop <test>", "leave out rows that pass", collect)
    .option("--json", "print JSON")
    .addHelpText("after", examples(example));
  addReadingFlags(command);
}

function mappedColumns(flags: string[] = []): Record<string, string> {
  const faulty = flags.find((text) => text.lastIndexOf("=") < 1);
  if (faulty === undefined) return Object.fromEntries(flags.map((text) => text.split(/=(?!.*=)/s) as [string, string]));
  throw refusal("bad-flag", `--column is ${quoted(faulty)}.`, "Put the plan's name first, as in --column Age=age.");
}

function applyOptions(flags: PlanFlags): ApplyOptions {
  const { id, keep, drop, column } = flags;
  return { id, keep, drop, columns: mappedColumns(column), reading: readingOf(flags), onProgress: progressNotes() };
}

export function addApplyCommand(program: Command): void {
  const command = program
    .command("apply")
    .description("price new customers with a saved plan")
    .argument("<file>", "customers, as CSV or .xlsx")
    .option("--policy <file>", "write each customer's price as CSV")
    .action(apply);
  addPlanFlags(command, "apply shop.csv --plan plan.json --id customer_id --policy prices.csv");
}

const outText = (plan: Plan, { verdict, findings, figures, next }: PlanText, how?: string): void =>
  out(printed([describePlan(plan), verdict, ...findings, ...figures, next && `${next}\n  ${how}`]));

async function apply(path: string, { policy, ...flags }: PlanFlags & TextFlags<"policy">): Promise<void> {
  await checkDistinct([path, flags.plan, policy]);
  const plan = await readPlan(flags.plan);
  const applied = await applyPlan(plan, await readInput(path), applyOptions(flags));
  noteWarnings(applied.warnings);
  if (policy !== undefined) await writeOutput(policy, (await applied.file()).chunks);
  note(policy === undefined ? "Add --policy FILE to write the prices." : `Wrote ${policy}. ${plan.caveat}`);
  if (flags.json) outJson({ prices: plan.prices, ...applied, warnings: warningsJson(applied.warnings) });
  else outText(plan, describePrices(plan, applied));
}

type SqlFlags = Omit<SqlOptions, "columns"> & { plan: string; column?: string[] };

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

async function sql({ plan, column, ...options }: SqlFlags): Promise<void> {
  const query = planSql(await readPlan(plan), { ...options, columns: mappedColumns(column) });
  const message = sqlSizeNotice(query, options.dialect);
  if (message) noteWarnings([remarked("long-query", { finding: message })]);
  out(query);
}

const BROKEN = 1;

type ReviewFlags = PlanFlags & TextFlags<"price" | "outcome" | "bought" | "trials" | "priceTest">;

export function addReviewCommands(program: Command): void {
  const command = program
    .command("review")
    .description("check a plan's promise against a later file; exits with 1 where it is broken")
    .argument("<file>", "the customers who were offered the plan's prices, as CSV or .xlsx")
    .requiredOption("--price <column>", "the price that each was offered, in money")
    .requiredOption("--outcome <column>", "whether each bought, or the units bought")
    .option("--bought <values>", "the outcome's values that mean bought (default: detected)")
    .option("--trials <column>", "how many offers each row sums up; the outcome is then their sales")
    .option("--price-test <file>", "write a price test on these customers as CSV")
    .action(review);
  addPlanFlags(command, "review later.csv --plan plan.json --id customer_id --price fair_price --outcome bought");
  program
    .command("sample")
    .description("print a sample file as CSV")
    .addArgument(new Argument("<name>").choices(SAMPLE_NAMES))
    .option("--plan <file>", "for insurer: simulate later renewals at this plan's prices, to review")
    .action(sample);
}

async function review(path: string, flags: ReviewFlags): Promise<void> {
  const { price, outcome, bought, trials, priceTest } = flags;
  await checkDistinct([path, flags.plan, priceTest]);
  const plan = await readPlan(flags.plan);
  const columns = { price, outcome, trials, bought: bought === undefined ? undefined : names(bought) };
  const options = { ...applyOptions(flags), ...columns, name: basename(path) };
  const found = await reviewPlan(plan, await readInput(path), options);
  noteWarnings(found.warnings);
  if (priceTest !== undefined) {
    const test = await found.priceTestFile();
    await writeOutput(priceTest, test.chunks);
    note(`Wrote ${priceTest}. ${describePriceTest(planSettings(plan), test)}`);
  }
  const command = found.refit && commandFor(path, found.refit);
  const how = found.responds ? "Start with fair-pricing inspect." : "--price-test FILE writes one.";
  if (flags.json) outJson({ ...found, refit: undefined, command, warnings: warningsJson(found.warnings) });
  else outText(plan, describeReview(plan, found), command ?? how);
  if (found.verdict === "broken") process.exitCode = BROKEN;
}

async function sample(name: SampleName, flags: TextFlags<"plan">): Promise<void> {
  const plan = flags.plan === undefined ? undefined : await readPlan(flags.plan);
  if (plan && !(name === "insurer" && isInsurers(plan)))
    throw refusal(
      "bad-flag",
      "Later customers can be simulated only for the insurer, with a plan made from that sample.",
      "Make the plan from insurer.csv, or leave out --plan.",
    );
  process.stdout.write(plan ? simulatedLater(plan) : sampleCsv(name));
}
