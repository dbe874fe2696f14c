import { plural } from "../support/format.ts";
import { access } from "./access.ts";
import { averages } from "./averages.ts";
import { blind } from "./blind.ts";
import type { Lesson } from "./lesson.ts";
import { loophole } from "./loophole.ts";
import { prejudice } from "./prejudice.ts";
import { priceCount } from "./priceCount.ts";
import { twins } from "./twins.ts";
import { welfare } from "./welfare.ts";
import { whoGains } from "./whoGains.ts";

/** Links name a lesson by its number, so new ones go at the end. */
export const LESSONS = [prejudice, whoGains, averages, priceCount, loophole, welfare, twins, blind, access];

/** For each finished lesson, by index, the option that was guessed; null where a presenter skipped the guess. */
export type Guesses = Record<number, number | null | undefined>;

export const lessonVerdict = ({ options, answer }: Lesson, guess: number | null): string =>
  `${guess === answer ? "You predicted it" : "The answer"}: ${options[answer].replace(/^./, (first) => first.toLowerCase())}.`;

export function progressSummary(guesses: Guesses): string {
  const finished = LESSONS.filter((_, at) => guesses[at] !== undefined).length;
  const guessed = LESSONS.filter((_, at) => typeof guesses[at] === "number").length;
  const right = LESSONS.filter(({ answer }, at) => guesses[at] === answer).length;
  const score = guessed === 0 ? "" : ` ${right} of your ${plural(guessed, "guess", "guesses")} came true.`;
  return `You have finished ${finished} of ${LESSONS.length} lessons.${score}`;
}
