import type { Guesses } from "../../lessons/lessons.ts";
import { remembered } from "./remembered.ts";

// Progress through the course. It is the reader's own, so it is kept whatever link they came by.

/** The stored keys are one less than the lessons' numbers, since browsers hold some from before there was a lesson 0. */
const useStoredGuesses = remembered<Guesses>("localStorage", "guesses");

export const useGuesses = (): Guesses =>
  Object.fromEntries(Object.entries(useStoredGuesses()).map(([key, guess]) => [Number(key) + 1, guess]));

export const recordGuess = (lesson: number, guess: number | null): void =>
  useStoredGuesses.setState({ [lesson - 1]: guess });

/** By each challenge's number: the reader's prices, and their best within the limit. */
export const useAttempts = remembered<Record<number, { table: number[]; record?: number[] }>>(
  "localStorage",
  "challenge",
);

export function forgetProgress(): void {
  useStoredGuesses.setState({}, true);
  useAttempts.setState({}, true);
}
