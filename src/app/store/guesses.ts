import { create } from "zustand";
import type { Guesses } from "../../lessons/lessons.ts";
import { useStore } from "./state.ts";

// Progress through the lessons. Where the browser allows no storage, it lasts until the page is closed.

const KEY = "fair-pricing-explorer.guesses";

/** The stored keys are one less than the lessons' numbers, since browsers hold some from before there was a lesson 0. */
const shifted = (guesses: Guesses, by: number): Guesses =>
  Object.fromEntries(Object.entries(guesses).map(([key, guess]) => [Number(key) + by, guess]));

function stored(): Guesses {
  try {
    return shifted(JSON.parse(localStorage.getItem(KEY) ?? "{}") as Guesses, 1);
  } catch {
    return {};
  }
}

export const useGuesses = create<Guesses>(stored);

export function recordGuess(lesson: number, guess: number | null): void {
  useGuesses.setState({ ...stored(), [lesson]: guess });
  try {
    if (!useStore.getState().show) localStorage.setItem(KEY, JSON.stringify(shifted(useGuesses.getState(), -1)));
  } catch {
    // The lessons work without it.
  }
}

export function forgetGuesses(): void {
  useGuesses.setState({}, true);
  try {
    localStorage.removeItem(KEY);
  } catch {
    // Then nothing was stored.
  }
}
