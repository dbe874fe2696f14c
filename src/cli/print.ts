import type { Part } from "../engine/document.ts";
import type { Warning } from "../prepare/warning.ts";
import type { Scenario } from "../scenario/schema.ts";
import { brief, percent } from "../support/format.ts";
import type { Checkpoint } from "../support/progress.ts";
import { type Action, type Finding, type Refusal, refusalData } from "../support/refusal.ts";
import { fixAsFlags } from "./flags/asFlags.ts";

/** A label from a file must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");

export const out = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
export const note = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
export const outJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);

type Fixable = Pick<Finding<string>, "fixes">;

/** A finding whose fixes have their flags too. Without a scenario there are no settings to change. */
export const withFlags = <Found extends Fixable>(
  found: Found,
  scenario?: Scenario,
): Omit<Found, "fixes"> & { fixes: (Action & { flags: string })[] } => ({
  ...found,
  fixes: scenario
    ? found.fixes.map((fix) => ({ ...fix, flags: fixAsFlags(fix, scenario) })).filter(({ flags }) => flags)
    : [],
});

export const fixLines = (found: Fixable, scenario?: Scenario): string[] =>
  withFlags(found, scenario).fixes.map(({ label, flags }) => `  ${label}: ${flags}`);

export function noteWarnings(warnings: readonly Warning[], scenario?: Scenario): void {
  for (const warning of warnings)
    note([`warning (${warning.code}): ${warning.message}`, ...fixLines(warning, scenario)].join("\n"));
}

export const warningsJson = (warnings: readonly Warning[], scenario?: Scenario): object[] =>
  warnings.map((warning) => withFlags(warning, scenario));

let inHand: Scenario | undefined;

/** Names the scenario that the command works on, so that a refusal's fixes can be printed as flags. */
export const workingOn = (scenario: Scenario): Scenario => (inHand = scenario);

export function printRefusal(refused: Refusal, json: boolean): void {
  note([`error: ${refused.message}`, ...fixLines(refused, inHand)].join("\n"));
  if (json) outJson({ refusal: withFlags(refusalData(refused), inHand) });
}

/** Says every few seconds what long work is doing. */
export function progressNotes(): Checkpoint {
  let last = performance.now();
  return ({ stage, done, gap }) => {
    if (performance.now() - last < 3000) return;
    last = performance.now();
    note(
      `${stage}${done === undefined ? "" : ` ${percent(done)}`}${gap === undefined ? "" : `, within ${brief(gap, 2)} of the optimum`}…`,
    );
  };
}

function table(rows: string[][]): string {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return rows
    .map((row) =>
      row
        .map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at])))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

function partText(part: Part): string {
  if (!part || typeof part === "string") return part || "";
  if (Array.isArray(part)) return part.join("\n");
  if (!("rows" in part)) return "fine" in part ? part.fine : part.verdict;
  return table([
    part.columns,
    ...part.rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : cell.text))),
  ]);
}

/** A document for the terminal. */
export const printed = (parts: Part[]): string => parts.map(partText).filter(Boolean).join("\n\n");

/** The examples that end a command's help. */
export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  fair-pricing ${line}`.trimEnd()).join("\n")}`;
