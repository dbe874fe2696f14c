import type { Command } from "commander";
import { basename } from "node:path";
import { choicesOf } from "../../engine/firstAnswer/text.ts";
import { createEngine } from "../../engine/index.ts";
import type { Inspection } from "../../engine/inspect/inspection.ts";
import { AUDIT_ONLY, type Question } from "../../engine/inspect/text.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import { type Role, ROLE_NAMES, ROLES } from "../../scenario/mapping.ts";
import { namesText } from "../../scenario/settings/kinds.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { list, plural, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { readInput } from "../files.ts";
import { commandFor, onOneLine, shellWord } from "../flags/asFlags.ts";
import { addReadingFlags, type ReadingFlags, readingOf } from "../flags/reading.ts";
import { addSettingFlags } from "../flags/scenario.ts";
import { collect } from "../flags/values.ts";
import { examples, fixLines, out, outJson, progressNotes, withFlags, workingOn } from "../print.ts";

interface Flags extends ReadingFlags {
  reply?: string[];
  keep?: string[];
  drop?: string[];
  json?: boolean;
}

export function addInspectCommand(program: Command): void {
  const command = program
    .command("inspect")
    .description("say what a file seems to hold, and print the command that uses it")
    .argument("<file>", "customers, as CSV or .xlsx")
    .option("--reply <role=choice>", "fill a role, such as price=rate or features=age,region; repeats", collect)
    .option("--json", "print JSON");
  addSettingFlags(command, { keep: SETTINGS.keep, drop: SETTINGS.drop });
  addReadingFlags(command);
  command
    .addHelpText("after", examples("inspect shop.csv", "inspect survey.csv --reply group=Q1 --reply valuation=Q4"))
    .action(inspect);
}

function replyOf(text: string): [Role, string] {
  const role = ROLE_NAMES.find((known) => text.startsWith(`${known}=`));
  if (role) return [role, text.slice(role.length + 1)];
  const remedy = `Write ROLE=CHOICE. The roles are ${list(ROLE_NAMES, Infinity)}.`;
  throw refusal("bad-flag", `--reply is ${quoted(text)}.`, remedy);
}

async function inspect(path: string, flags: Flags): Promise<void> {
  const engine = createEngine({ file: await readInput(path), onProgress: progressNotes() });
  const source = { kind: "file" as const, name: basename(path), reading: readingOf(flags) };
  workingOn({ ...DEFAULT_SCENARIO, source });
  const replies = Object.fromEntries((flags.reply ?? []).map(replyOf));
  const found = await engine.inspect(source, replies, { keep: flags.keep, drop: flags.drop });
  const command = found.scenario && commandFor(path, found.scenario);
  if (flags.json) outJson(inspectionJson(found, command));
  else out(inspectionText(found, command));
}

function inspectionJson(found: Inspection, command?: string): unknown {
  const { roles, questions, scenario, summary, stop, rowCount } = found;
  const filled = roles.filter(
    ({ role, chosen }) => (chosen.length > 0 || role === "features") && !questions.some((asked) => asked.role === role),
  );
  const { demand, currency, priceBy, stated } = scenario ?? {};
  return {
    rows: rowCount,
    proposal: {
      ...Object.fromEntries(
        filled.map(({ role, chosen }) => [role, ROLES[role].many && role !== "group" ? chosen : chosen[0]]),
      ),
      ...{ ...(demand && { shape: demand.kind }), stated, currency, priceBy: priceBy?.map(({ column }) => column) },
    },
    questions: questions.map(({ role, text, choices }) => ({
      role,
      text,
      choices: choices.map(({ value }) => value),
      details: choices.map(({ detail }) => detail),
    })),
    summary,
    stop: stop && withFlags(stop, scenario),
    command,
    scenario,
  };
}

const asReply = (role: string, value: string): string => `--reply ${shellWord(onOneLine(`${role}=${value}`))}`;

function questionText({ role, text, choices, anyColumn }: Question): string {
  const lines = choices.map(({ value, label, detail }) => {
    const about = [label === value ? "" : label.replace(`${value}: `, ""), detail].filter(Boolean).join(": ");
    return `  ${asReply(role, value)}${about && `  (${onOneLine(about)})`}`;
  });
  const other = `  --reply ${role}=${ROLES[role].many ? "COLUMN,COLUMN" : "COLUMN"}  (any column)`;
  return [text, ...lines, ...(anyColumn ? [other] : [])].join("\n");
}

function inspectionText(found: Inspection, command?: string): string {
  const { rowCount, columns, roles, questions, scenario, summary = "", stop } = found;
  const size = `${plural(rowCount, "row")} and ${plural(columns.length, "column")}.`;
  if (!scenario) return [size, ...questions.map(questionText)].join("\n\n");
  const listed = (title: string, lines: string[]): string[] => (lines.length > 0 ? [[title, ...lines].join("\n")] : []);
  const further = roles
    .filter(({ role, chosen, anyColumn }) => anyColumn && role !== "discount" && (!chosen[0] || role === "features"))
    .map(({ role, text, chosen }) => `  ${asReply(role, namesText(chosen) || "COLUMN")}  ${text}`);
  const choices = choicesOf(scenario).map(({ text }) => `  ${text}`);
  return [
    size,
    onOneLine(summary),
    ...(scenario.demand.kind === "charged" ? [AUDIT_ONLY] : []),
    ...listed("You may also say:", further),
    ...listed("To start with:", choices),
    ...(stop ? listed(`The command below stops (${stop.code}). ${stop.message}`, fixLines(stop, scenario)) : []),
    command,
  ].join("\n\n");
}
