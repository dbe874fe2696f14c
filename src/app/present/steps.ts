import { type Step, stepOf } from "../../scenario/steps.ts";
import { showing } from "../store/address.ts";
import { follow } from "../store/navigation.ts";
import { type State, useStore } from "../store/state.ts";
import { setAside } from "../shell/openExample.ts";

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
