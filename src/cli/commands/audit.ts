import type { Command } from "commander";
import { auditSections } from "../../engine/audit/tables.ts";
import { createEngine } from "../../engine/index.ts";
import { names } from "../../scenario/settings/kinds.ts";
import { AUDIT_SETTINGS } from "../../scenario/settings/settings.ts";
import { refusal } from "../../support/refusal.ts";
import { readInput } from "../files.ts";
import { addFileFlags, addSettingFlags, type FileFlags, scenarioOf } from "../flags/scenario.ts";
import type { TextFlags } from "../flags/values.ts";
import { examples, noteWarnings, out, outJson, printed, progressNotes, warningsJson, workingOn } from "../print.ts";

type Flags = FileFlags & TextFlags<"features" | "per" | "trials" | "outcome" | "bought">;

export function addAuditCommand(program: Command): void {
  const command = program
    .command("audit")
    .description("compare the prices that groups were already charged")
    .argument("<file>", "sales, as CSV or .xlsx")
    .requiredOption("--price <column>", "the price charged")
    .option("--per <column>", "compare the price for each unit of this column, such as the part of a year covered")
    .option("--trials <column>", "how many offers each row sums up; the outcome counts the sales among them")
    .option("--features <columns>", "columns to test for being alike across groups")
    .option("--outcome <column>", "whether each offer was taken, to compare take-up")
    .option("--bought <labels>", "the outcome's values that mean bought");
  addSettingFlags(command, AUDIT_SETTINGS);
  addFileFlags(command);
  const example = "audit charged.csv --group gender --price price_paid";
  command.addHelpText("after", examples(`${example} --features age,plan`, `${example} --controls plan`)).action(audit);
}

async function audit(path: string, flags: Flags & { price: string }): Promise<void> {
  const { price, per, trials, outcome } = flags;
  if (flags.bought !== undefined && outcome === undefined)
    throw refusal(
      "bad-flag",
      "--bought names values of the outcome, but no outcome is given.",
      "Add --outcome COLUMN.",
    );
  const [features, bought] = [names(flags.features), names(flags.bought)];
  const demand = { kind: "charged" as const, price, per, trials, features, outcome, bought };
  const scenario = workingOn(scenarioOf(path, flags, demand));
  const found = await createEngine({ file: await readInput(path), onProgress: progressNotes() }).audit(scenario);
  noteWarnings(found.warnings, scenario);
  if (flags.json) return outJson({ ...found, warnings: warningsJson(found.warnings, scenario) });
  const hint = !per && "To compare prices for each unit of what they buy, add --per COLUMN.";
  out(printed([...auditSections(found).flatMap(({ title, parts }) => [title, ...parts]), hint]));
}
