import type { Command } from "commander";
import { type ApplyOptions, applyPlan, type Plan, type PlanReport } from "../../engine/plans/index.ts";
import {
  describePlan,
  distanceRows,
  driftSentence,
  groupRows,
  limitSentence,
  pricedSentence,
} from "../../engine/plans/text.ts";
import { checkDistinct, readInput, writeOutput } from "../files.ts";
import { addReadingFlags, type ReadingFlags, readingOf } from "../flags/reading.ts";
import { collect, type TextFlags } from "../flags/values.ts";
import { examples, note, noteWarnings, out, outJson, progressNotes, table, warningsJson } from "../print.ts";
import { mappedColumns, readPlan } from "./planFile.ts";

export interface PlanFlags extends ReadingFlags, TextFlags<"id"> {
  plan: string;
  column?: string[];
  keep?: string[];
  drop?: string[];
  json?: boolean;
}

/** The flags of every command that takes a plan to a file. */
export function addPlanFlags(command: Command): void {
  command
    .requiredOption("--plan <file>", "a plan saved from the page or by solve --plan")
    .option("--id <column>", "settles lotteries and the control group (default: the id column of the plan's own file)")
    .option("--column <plan=file>", "the file's name for one of the plan's columns, such as age=Alter", collect)
    .option("--keep <test>", "use only rows that pass, such as status=active or 'age>=18'", collect)
    .option("--drop <test>", "leave out rows that pass", collect)
    .option("--json", "print JSON");
  addReadingFlags(command);
}

export function applyOptions(flags: PlanFlags): ApplyOptions {
  const { id, keep, drop, column } = flags;
  return { id, keep, drop, columns: mappedColumns(column), reading: readingOf(flags), onProgress: progressNotes() };
}

export function addApplyCommand(program: Command): void {
  const command = program
    .command("apply")
    .description("price new customers with a saved plan")
    .argument("<file>", "customers, as CSV or .xlsx")
    .option("--policy <file>", "write each customer's price as CSV")
    .addHelpText("after", examples("apply shop.csv --plan plan.json --id customer_id --policy prices.csv"))
    .action(apply);
  addPlanFlags(command);
}

function reportText(plan: Plan, report: PlanReport): string {
  const tables = report.pairs.length > 0 ? [groupRows(plan, report), distanceRows(plan, report)] : [];
  return [
    describePlan(plan),
    pricedSentence(plan, report),
    ...tables.map(table),
    limitSentence(plan, report),
    driftSentence(report),
  ].join("\n\n");
}

async function apply(path: string, { policy, ...flags }: PlanFlags & TextFlags<"policy">): Promise<void> {
  await checkDistinct([path, flags.plan, policy]);
  const plan = await readPlan(flags.plan);
  const applied = await applyPlan(plan, await readInput(path), applyOptions(flags));
  noteWarnings(applied.warnings);
  if (policy !== undefined) await writeOutput(policy, (await applied.file()).chunks);
  note(policy === undefined ? "Add --policy FILE to write the prices." : `Wrote ${policy}. ${plan.caveat}`);
  if (flags.json) outJson({ prices: plan.prices, ...applied, warnings: warningsJson(applied.warnings) });
  else out(reportText(plan, applied));
}
