import { create } from "zustand";
import { sameSettings } from "../../scenario/examples.ts";
import { fileFor, originOf, type State, useStore } from "./state.ts";

const CHART_OPTIONS = ["byGroup", "inMoney", "perCustomer", "bars"] as const;
/** A change to any of these can be undone. */
const WORK = ["scenario", "draft", "pinned", "prompt", "steps", "step", ...CHART_OPTIONS] as const;

/** The work, the files that it needs, and where it was on show. */
type Step = Pick<State, (typeof WORK)[number] | "files" | "view" | "page">;

const MOST_STEPS = 100;
/** Steps hold on to their files, which may be large, so those from before this many uploads are let go. */
const MOST_FILES = 4;

export const useHistory = create<{ past: Step[]; future: Step[]; resets: number }>(() => ({
  past: [],
  future: [],
  resets: 0,
}));

function stepOf(state: State): Step {
  const { scenario, draft, pinned, files, view, page } = state;
  const needed = [scenario, draft, pinned].map((each) => each && fileFor(each.source, files));
  return {
    ...(Object.fromEntries(WORK.map((key) => [key, state[key]])) as Pick<State, (typeof WORK)[number]>),
    files: Object.fromEntries(Object.entries(files).filter(([, file]) => needed.includes(file))),
    view,
    page,
  };
}

function trimmed(steps: Step[]): Step[] {
  const digests = new Set<string>();
  const tooOld = steps.findLastIndex(({ files }) => {
    for (const digest of Object.keys(files)) digests.add(digest);
    return digests.size > MOST_FILES;
  });
  return steps.slice(tooOld + 1).slice(-MOST_STEPS);
}

/** Whether the next change begins a step, rather than joining the last. */
let fresh = true;
/** The number of gestures so far, whether or not they changed anything. */
let gesture = 0;
let travelling = false;
/** The history as it was before the present step began. */
let earlier = useHistory.getState();

/** All that changes from now until the next call is one step, for Undo and for the browser's Back alike. */
export const beginStep = (): void => {
  fresh = true;
  gesture++;
};

export const currentGesture = (): number => gesture;

export function trackHistory(): () => void {
  return useStore.subscribe((state, before) => {
    const changed = (key: (typeof WORK)[number]): boolean =>
      state[key] !== before[key] && JSON.stringify(state[key]) !== JSON.stringify(before[key]);
    if (travelling) return;
    if (fresh && WORK.some(changed)) {
      [earlier, fresh] = [useHistory.getState(), false];
      useHistory.setState({ past: trimmed([...earlier.past, stepOf(before)]), future: [] });
    } else if (!fresh && WORK.every((key) => state[key] === useHistory.getState().past.at(-1)?.[key])) {
      // A gesture that has put everything back, as a refused value does, is no step.
      useHistory.setState(earlier);
      fresh = true;
    }
  });
}

function travel(from: "past" | "future", to: "past" | "future"): void {
  const history = useHistory.getState();
  const step = history[from].at(-1);
  if (!step) return;
  const now = useStore.getState();
  useHistory.setState({ [from]: history[from].slice(0, -1), [to]: [...history[to], stepOf(now)] });
  // A setting is undone where the user now is. Other customers, or a draft, bring back the view that they were on.
  const elsewhere = originOf(step.scenario) !== originOf(now.scenario) || step.draft !== now.draft;
  const { view, page } = elsewhere ? step : now;
  const files = { ...now.files, ...step.files };
  travelling = true;
  useStore.setState({ ...step, files, view, page, playing: false, message: undefined });
  [travelling, fresh] = [false, true];
}

export const undo = (): void => travel("past", "future");
export const redo = (): void => travel("future", "past");

export const forgetHistory = (): void => useHistory.setState({ past: [], future: [] });

export const canReset = ({ scenario }: State): boolean => !sameSettings(scenario, originOf(scenario));

/** Returns to the example, the file or the link as it was opened, as one step. The controls start afresh too. */
export function reset(): void {
  beginStep();
  useHistory.setState(({ resets }) => ({ resets: resets + 1 }));
  useStore.setState(({ scenario }) => ({ scenario: originOf(scenario), playing: false, message: undefined }));
}
