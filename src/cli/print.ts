import type { Warning } from "../prepare/warning.ts";
import type { Scenario } from "../scenario/schema.ts";
import { brief, percent } from "../support/format.ts";
import type { Checkpoint } from "../support/progress.ts";
import { fixAsFlags } from "./flags/asFlags.ts";

/** A label from a file must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");

export const out = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
export const note = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
export const outJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);

const PRICE_TEST = { label: "Write a price test", flags: "--price-test price-test.csv" };

/** What deals with a warning, as flags. Without a scenario there are no settings to change. */
export function fixesOf(
  { remedy, otherRemedy, priceTest }: Warning,
  scenario?: Scenario,
): { label: string; flags: string }[] {
  if (!scenario) return [];
  const changes = [remedy, otherRemedy].flatMap((fix) => (fix ? [fixAsFlags(fix, scenario)] : []));
  return [...changes.filter(({ flags }) => flags), ...(priceTest ? [PRICE_TEST] : [])];
}

export function noteWarnings(warnings: readonly Warning[], scenario?: Scenario): void {
  for (const warning of warnings) {
    note(`warning (${warning.code}): ${warning.message}`);
    for (const { label, flags } of fixesOf(warning, scenario)) note(`  ${label}: ${flags}`);
  }
}

/** In JSON the remedy is its words, so that the message is the finding and then the remedy. */
export const warningsJson = (warnings: readonly Warning[], scenario?: Scenario): object[] =>
  warnings.map((warning) => {
    const { code, message, finding, advice = "", facts } = warning;
    return { code, message, finding, remedy: advice, facts, fixes: fixesOf(warning, scenario) };
  });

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

export function table(rows: string[][]): string {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return rows
    .map((row) => row.map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join("  "))
    .join("\n");
}

/** The examples that end a command's help. */
export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  fair-pricing ${line}`.trimEnd()).join("\n")}`;
