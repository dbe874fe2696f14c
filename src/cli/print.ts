import type { Warning } from "../prepare/warning.ts";
import { brief, percent } from "../support/format.ts";
import type { Checkpoint } from "../support/progress.ts";

/** A label from a file must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");

export const out = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
export const note = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
export const outJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);

export function noteWarnings(warnings: readonly Warning[]): void {
  for (const { code, message } of warnings) note(`warning (${code}): ${message}`);
}

/** In JSON the remedy is its words, so that the message is the finding and then the remedy. */
export const warningsJson = (warnings: readonly Warning[]): object[] =>
  warnings.map(({ code, message, finding, advice = "", facts }) => ({ code, message, finding, remedy: advice, facts }));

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
