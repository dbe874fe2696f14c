import type { Command } from "commander";
import { auditSections } from "../../engine/audit/tables.ts";
import { createEngine } from "../../engine/index.ts";
import { DEMAND_PARTS, demandOf, type DemandParts } from "../../scenario/settings/demand.ts";
import { AUDIT_SETTINGS, SETTINGS } from "../../scenario/settings/settings.ts";
import { refusal } from "../../support/refusal.ts";
import { readInput } from "../files.ts";
import { addFileFlags, addSettingFlags, type FileFlags, scenarioOf, settingsFrom } from "../flags/scenario.ts";
import { examples, noteWarnings, out, outJson, printed, progressNotes, warningsJson, workingOn } from "../print.ts";

export function addAuditCommand(program: Command): void {
  const command = program
    .command("audit")
    .description("compare the prices that groups were already charged")
    .argument("<file>", "sales, as CSV or .xlsx")
    .option("--price <column>", "the price charged")
    .option("--per <column>", "compare the price for each unit of this column, such as the part of a year covered")
    .option("--trials <column>", "how many offers each row sums up; the outcome counts the sales among them")
    .option("--features <columns>", "columns to test for being alike across groups")
    .option("--outcome <column>", "whether each offer was taken, to compare take-up")
    .option("--bought <labels>", "the outcome's values that mean bought");
  const { discount, discountIn } = DEMAND_PARTS;
  const basePrice = { ...SETTINGS.basePrice, help: "compare each price as a multiple of this" };
  addSettingFlags(command, { discount, discountIn, basePrice, ...AUDIT_SETTINGS });
  addFileFlags(command);
  const example = "audit charged.csv --group gender --price price_paid";
  command.addHelpText("after", examples(`${example} --features age,plan`, `${example} --controls plan`)).action(audit);
}

async function audit(path: string, flags: FileFlags): Promise<void> {
  const parts: DemandParts = settingsFrom(DEMAND_PARTS, flags);
  const { price, discount, per, outcome, bought } = parts;
  if ((price === undefined) === (discount === undefined))
    throw refusal("bad-flag", "An audit takes one column of prices.", "Give either --price or --discount.");
  if (bought !== undefined && outcome === undefined)
    throw refusal(
      "bad-flag",
      "--bought names values of the outcome, but no outcome is given.",
      "Add --outcome COLUMN.",
    );
  const scenario = workingOn(scenarioOf(path, flags, demandOf("charged", parts)));
  const found = await createEngine({ file: await readInput(path), onProgress: progressNotes() }).audit(scenario);
  noteWarnings(found.warnings, scenario);
  if (flags.json) return outJson({ ...found, warnings: warningsJson(found.warnings, scenario) });
  const hint = !per && "To compare prices for each unit of what they buy, add --per COLUMN.";
  out(printed([...auditSections(found).flatMap(({ title, parts }) => [title, ...parts]), hint]));
}
