import { create } from "zustand";
import type { Guesses } from "../../lessons/lessons.ts";
import { useStore } from "./state.ts";

// Progress through the lessons. Where the browser allows no storage, it lasts until the page is closed.

const KEY = "fair-pricing-explorer.guesses";

function stored(): Guesses {
  try {
    return { ...(JSON.parse(localStorage.getItem(KEY) ?? "{}") as Guesses) };
  } catch {
    return {};
  }
}

export const useGuesses = create<Guesses>(stored);

export function recordGuess(lesson: number, guess: number | null): void {
  useGuesses.setState({ ...stored(), [lesson]: guess });
  try {
    if (!useStore.getState().show) localStorage.setItem(KEY, JSON.stringify(useGuesses.getState()));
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
