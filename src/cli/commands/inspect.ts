import type { Command } from "commander";
import { basename } from "node:path";
import { choicesOf } from "../../engine/firstAnswer/text.ts";
import { createEngine } from "../../engine/index.ts";
import type { Inspection, Replies } from "../../engine/inspect/inspection.ts";
import { AUDIT_ONLY } from "../../engine/inspect/text.ts";
import { ROLES } from "../../prepare/propose/interview.ts";
import { list, plural, quoted } from "../../support/format.ts";
import { refusal } from "../../support/refusal.ts";
import { readInput } from "../files.ts";
import { commandFor, onOneLine, shellWord } from "../flags/asFlags.ts";
import { addReadingFlags, type ReadingFlags, readingOf } from "../flags/reading.ts";
import { collect } from "../flags/values.ts";
import { examples, out, outJson, progressNotes } from "../print.ts";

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
    .option("--reply <role=choice>", "settle one of the questions, such as price=interest_rate", collect)
    .option("--keep <test>", "use only rows that pass, such as status=complete or 'age>=18'", collect)
    .option("--drop <test>", "leave out rows that pass", collect)
    .option("--json", "print JSON");
  addReadingFlags(command);
  command.addHelpText("after", examples("inspect shop.csv")).action(inspect);
}

function repliesOf(texts: string[] = []): Replies {
  return Object.fromEntries(
    texts.map((text) => {
      const role = ROLES.find((known) => text.startsWith(`${known}=`));
      if (role) return [role, text.slice(role.length + 1)];
      throw refusal(
        "bad-flag",
        `--reply is ${quoted(text)}.`,
        `Write ROLE=CHOICE. The roles are ${list(ROLES, ROLES.length)}.`,
      );
    }),
  );
}

async function inspect(path: string, flags: Flags): Promise<void> {
  const engine = createEngine({ file: await readInput(path), onProgress: progressNotes() });
  const source = { kind: "file" as const, name: basename(path), reading: readingOf(flags) };
  const found = await engine.inspect(source, repliesOf(flags.reply), { keep: flags.keep, drop: flags.drop });
  const command = commandFor(path, found.scenario);
  if (flags.json) outJson(inspectionJson(found, command));
  else out(inspectionText(found, command));
}

function inspectionJson({ scenario, summary, questions, notes, rowCount }: Inspection, command: string): unknown {
  const { demand, groups, basePrice, costFormula, weight, surveyWeight, currency, keep } = scenario;
  const columnOf = (formula?: string): string | undefined =>
    formula?.replace(/^\[(.*)\]$/s, (_, name: string) => name.replaceAll("]]", "]"));
  const { kind, ...roles } = demand;
  return {
    rows: rowCount,
    proposal: {
      shape: kind,
      group: groups.at(0)?.column,
      features: [],
      ...roles,
      ...(demand.kind === "valuation" && {
        column: undefined,
        valuation: demand.column,
        bids: demand.bids && [demand.column, ...demand.bids.followUps],
        answers: demand.bids?.answers,
      }),
      basePrice: columnOf(basePrice),
      cost: columnOf(costFormula),
      weight,
      surveyWeight,
      currency,
      keep,
      priceBy: scenario.priceBy?.map(({ column }) => column),
    },
    questions: questions.map(({ role, text, choices }) => ({
      role,
      text,
      choices: choices.map(({ value }) => value),
      details: choices.map(({ detail }) => detail),
    })),
    summary,
    notes,
    command,
    scenario,
  };
}

function inspectionText(
  { rowCount, columns, scenario, summary, questions, notes }: Inspection,
  command: string,
): string {
  const asked = questions.map(({ role, text, choices, anyColumn }) =>
    [
      text,
      ...choices.map(({ value, label, detail }) => {
        const about = [label === value ? "" : label.replace(`${value}: `, ""), detail].filter(Boolean).join(": ");
        return `  --reply ${shellWord(onOneLine(`${role}=${value}`))}  (${onOneLine(about)})`;
      }),
      ...(anyColumn ? [`  --reply ${role}=COLUMN  (any other column)`] : []),
    ].join("\n"),
  );
  const choices = choicesOf(scenario).map(({ text }) => `  ${text}`);
  return [
    `${plural(rowCount, "row")} and ${plural(columns.length, "column")}.`,
    ...asked,
    asked.length > 0 ? `Taking each first choice, which is only a guess: ${onOneLine(summary)}` : onOneLine(summary),
    ...notes,
    ...(choices.length > 0 ? [["To start with:", ...choices].join("\n")] : []),
    ...(scenario.demand.kind === "charged" && asked.length === 0 && notes.length === 0 && !scenario.demand.discount
      ? [`${AUDIT_ONLY} If these amounts are what they would pay, add --reply shape=valuation.`]
      : []),
    command,
  ].join("\n\n");
}
