import type { Command } from "commander";
import { applyPlan, type Plan, type PlanReport } from "../../engine/plans/index.ts";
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

interface Flags extends ReadingFlags, TextFlags<"policy" | "id"> {
  plan: string;
  column?: string[];
  keep?: string[];
  drop?: string[];
  json?: boolean;
}

export function addApplyCommand(program: Command): void {
  const command = program
    .command("apply")
    .description("price new customers with a saved plan")
    .argument("<file>", "customers, as CSV or .xlsx")
    .requiredOption("--plan <file>", "a plan saved from the page or by solve --plan")
    .option("--policy <file>", "write each customer's price as CSV")
    .option("--id <column>", "settles lotteries (default: the id column of the plan's own file)")
    .option("--column <plan=file>", "the file's name for one of the plan's columns, such as age=Alter", collect)
    .option("--keep <test>", "price only rows that pass, such as status=active or 'age>=18'", collect)
    .option("--drop <test>", "leave out rows that pass", collect)
    .option("--json", "print JSON");
  addReadingFlags(command);
  command
    .addHelpText("after", examples("apply shop.csv --plan plan.json --id customer_id --policy prices.csv"))
    .action(apply);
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

async function apply(path: string, flags: Flags): Promise<void> {
  await checkDistinct([path, flags.plan, flags.policy]);
  const { id, keep, drop, policy } = flags;
  const plan = await readPlan(flags.plan);
  const options = {
    id,
    keep,
    drop,
    columns: mappedColumns(flags.column),
    reading: readingOf(flags),
    onProgress: progressNotes(),
  };
  const applied = await applyPlan(plan, await readInput(path), options);
  noteWarnings(applied.warnings);
  if (policy !== undefined) await writeOutput(policy, (await applied.file()).chunks);
  note(policy === undefined ? "Add --policy FILE to write the prices." : `Wrote ${policy}. ${plan.caveat}`);
  if (flags.json) outJson({ prices: plan.prices, ...applied, warnings: warningsJson(applied.warnings) });
  else out(reportText(plan, applied));
}
