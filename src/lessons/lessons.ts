import type { Scenario } from "../scenario/schema.ts";
import { plural } from "../support/format.ts";
import { access, averages, blind, decoys, demand, prejudice, whoGains } from "./core.ts";
import { loophole, priceCount, twins, welfare } from "./further.ts";
import { type Lesson, optionInForce } from "./lesson.ts";

/** A lesson's number is its index. Links name it by that, so new ones go at the end. */
export const LESSONS = [
  demand,
  prejudice,
  whoGains,
  averages,
  priceCount,
  loophole,
  welfare,
  twins,
  blind,
  access,
  decoys,
];

/** The numbers of the lessons on each way through the course. The short one takes about 20 minutes. */
export const PATHS = { whole: [...LESSONS.keys()], short: [0, 1, 2, 3, 8, 9, 10] };
export type Path = keyof typeof PATHS;

/** A lesson's page within Learn: `3`, or `short-3` on the short path. */
export const pageOf = (number: number, path: Path): string => (path === "short" ? `short-${number}` : String(number));

export function lessonAt(page: string): { number: number; path: Path } | undefined {
  const [, short, digits] = /^(short-)?(\d+)$/.exec(page) ?? [];
  const number = Number(digits);
  return number in LESSONS ? { number, path: short && PATHS.short.includes(number) ? "short" : "whole" } : undefined;
}

/** For each finished lesson, by number, the option that was guessed; null where a presenter skipped the guess. */
export type Guesses = Record<number, number | null | undefined>;

/** How the guess came out. Under another option than was asked about, the chart does not show that, so its name stands. */
export function lessonVerdict(
  lesson: Lesson,
  guess: number | null,
  scenario: Scenario,
): { text: string; right: boolean } {
  const { control, followUp, start, solution, options, answer } = lesson;
  for (const choice of [control, followUp]) {
    if (!choice || !("options" in choice)) continue;
    const chosen = optionInForce(choice, scenario);
    if (chosen && chosen !== optionInForce(choice, { ...start, ...solution })) return { text: chosen, right: false };
  }
  const [right, option] = [guess === answer, options[answer]];
  return { text: `${right ? "You predicted it" : "The answer"}: ${option[0].toLowerCase()}${option.slice(1)}.`, right };
}

export function progressSummary(guesses: Guesses): string {
  const finished = LESSONS.filter((_, at) => guesses[at] !== undefined).length;
  const guessed = LESSONS.filter((_, at) => typeof guesses[at] === "number").length;
  const right = LESSONS.filter(({ answer }, at) => guesses[at] === answer).length;
  const score = guessed === 0 ? "" : ` ${right} of your ${plural(guessed, "guess", "guesses")} came true.`;
  return `You have finished ${finished} of ${LESSONS.length} lessons.${score}`;
}
