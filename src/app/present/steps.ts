import { useEffect } from "react";
import { type Step, stepOf } from "../../scenario/steps.ts";
import { setAside } from "../shell/openExample.ts";
import { follow, showing } from "../store/address.ts";
import { type State, useStore } from "../store/state.ts";

// Saved steps, and the clicker that moves through them.

/** Which step is on screen just as it was saved, or −1. The one that was opened last comes first. */
export function stepOnScreen(state: State): number {
  const screen = JSON.stringify(stepOf(state));
  const matches = (step?: Step): boolean => step !== undefined && JSON.stringify(stepOf(step)) === screen;
  return matches(state.steps[state.step ?? -1]) ? state.step! : state.steps.findIndex(matches);
}

/** Saves what is on screen in place of a step, or after the last. */
export const saveStep = (at: number): void =>
  useStore.setState((state) => ({ steps: state.steps.toSpliced(at, 1, stepOf(state)), step: at }));

/** Changes the list. The open step stays open, wherever it goes. */
function rearrange(change: (steps: Step[]) => Step[]): void {
  const { steps, step = -1 } = useStore.getState();
  const changed = change(steps);
  useStore.setState({ steps: changed, step: changed.includes(steps[step]) ? changed.indexOf(steps[step]) : undefined });
}

export const removeStep = (at: number): void => rearrange((steps) => steps.toSpliced(at, 1));

export const moveStep = (at: number, to: number): void =>
  rearrange((steps) => steps.toSpliced(at, 1).toSpliced(to, 0, steps[at]));

export const rewordStep = (at: number, prompt?: string): void =>
  useStore.setState((state) => ({
    steps: state.steps.with(at, { ...state.steps[at], prompt }),
    ...(stepOnScreen(state) === at && { prompt }),
  }));

export function openStep(step: number): void {
  const { steps, scenario } = useStore.getState();
  if (!(step in steps)) return;
  const saved = steps.some((other) => JSON.stringify(other.scenario) === JSON.stringify(scenario));
  if (steps[step].scenario && !saved) setAside();
  follow({ ...showing(steps[step], true), step });
  scrollTo(0, 0);
}

export const stepBy = (by: number): void => openStep((useStore.getState().step ?? -1) + by);

interface Moves {
  /** Shows more of the page that is open, where it holds something back. */
  reveal?(): void;
  /** Where there are saved steps, those take the place of these two. */
  back(): void;
  forward(): void;
}

let moves: Moves | undefined;

/** Gives the clicker a page's own moves, for as long as that page is open. */
export function useClicker(own: Moves): void {
  useEffect(() => {
    moves = own;
    return () => (moves = undefined);
  });
}

/** Brings the next screenful into view, starting from a card that was cut off. False at the page's end. */
function turnPage(by: number): boolean {
  const before = scrollY;
  const foot = document.querySelector(".top")!.getBoundingClientRect().top;
  const cut = [...document.querySelectorAll("main :is(.card, tr)")]
    .map((card) => card.getBoundingClientRect())
    .filter(({ top, bottom }) => by > 0 && top > foot / 4 && top < foot && bottom > foot);
  scrollBy(0, by * Math.min(0.9 * foot, ...cut.map(({ top }) => top - 8)));
  // A few pixels of margin are not worth a click.
  return Math.abs(scrollY - before) > 8;
}

/** In Present, a clicker goes through all of a page and then on. It sends Page Down and Page Up, or the arrow keys. */
export function onClicker(event: KeyboardEvent): void {
  const { presenting, steps } = useStore.getState();
  if (!presenting || event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog[open]")) return;
  // A field keeps the arrows for itself.
  const inField = event.target instanceof Element && event.target.matches("input, select, textarea, .scroller");
  const by = { PageDown: 1, PageUp: -1, ...(!inField && { ArrowRight: 1, ArrowLeft: -1 }) }[event.key];
  if (by === undefined || event.defaultPrevented) return;
  event.preventDefault();
  if (turnPage(by)) return;
  if (by > 0 && moves?.reveal) moves.reveal();
  else if (steps.length > 0) stepBy(by);
  else moves?.[by > 0 ? "forward" : "back"]();
}
