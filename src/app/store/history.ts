import { create } from "zustand";
import { sameSettings } from "../../scenario/examples.ts";
import { filesNamed, originOf, partsOf, type State, useStore } from "./state.ts";
import { noteSlide } from "./timing.ts";

const CHART_OPTIONS = ["byGroup", "inMoney", "perCustomer", "bars"] as const;
/** A change to any of these can be undone. */
const WORK = ["scenario", "draft", "pinned", "prompt", "steps", "step", ...CHART_OPTIONS] as const;

const MOST_STEPS = 100;
/** Steps hold on to their files, which may be large, so those from before this many uploads are let go. */
const MOST_FILES = 4;

/** A step is the whole state as it was. Its work is what comes back, with its files. */
export const useHistory = create(() => ({ past: [] as State[], future: [] as State[], resets: 0 }));

function trimmed(steps: State[]): State[] {
  const digests = new Set<string | undefined>();
  const tooOld = steps.findLastIndex((step) => {
    for (const { digest } of filesNamed([step, { scenario: step.draft }])) digests.add(digest);
    return digests.size > MOST_FILES;
  });
  return steps.slice(tooOld + 1).slice(-MOST_STEPS);
}

/** The number of gestures so far, whether or not they changed anything. */
let gesture = 0;
/** The gesture that made the last step. Whatever else it changes joins that step. */
let madeBy: number | undefined;
let travelling = false;
/** The history as it was before the present step began. */
let earlier = useHistory.getState();

/** All that changes from now until the next call is one step, for Undo and for the browser's Back alike. */
export const beginStep = (): void => void gesture++;

export const currentGesture = (): number => gesture;

export function trackHistory(): () => void {
  return useStore.subscribe((state, before) => {
    const changed = (key: (typeof WORK)[number]): boolean =>
      state[key] !== before[key] && JSON.stringify(state[key]) !== JSON.stringify(before[key]);
    if (travelling) return;
    const fresh = madeBy !== gesture;
    if (fresh && WORK.some(changed)) {
      [earlier, madeBy] = [useHistory.getState(), gesture];
      useHistory.setState({ past: trimmed([...earlier.past, before]), future: [] });
    } else if (!fresh && WORK.every((key) => state[key] === useHistory.getState().past.at(-1)?.[key])) {
      // A gesture that has put everything back, as a refused value does, is no step.
      useHistory.setState(earlier);
      madeBy = undefined;
    }
  });
}

function travel(from: "past" | "future", to: "past" | "future"): void {
  const history = useHistory.getState();
  const step = history[from].at(-1);
  if (!step) return;
  const now = useStore.getState();
  useHistory.setState({ [from]: history[from].slice(0, -1), [to]: [...history[to], now] });
  // A setting is undone where the user now is. Other customers, or a draft, bring back the view that they were on.
  const elsewhere = originOf(step.scenario) !== originOf(now.scenario) || step.draft !== now.draft;
  const { view, page } = elsewhere ? step : now;
  const files = { ...now.files, ...step.files };
  travelling = true;
  useStore.setState({ ...partsOf(step, WORK), files, view, page, playing: false, message: undefined });
  [travelling, madeBy] = [false, undefined];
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

const matches = ({ target }: Event, selector: string): boolean => target instanceof Element && target.matches(selector);

const TEXT = "input[type=text], textarea";
const SLIDER = "input[type=range]";

const sliderHeld = (): boolean => useStore.getState().sliding === true;
const hold = (sliding: boolean): unknown => sliding === sliderHeld() || useStore.setState({ sliding });

/** Makes each drag, held key, typed value or click one step of history, and gives Undo and Redo their keys. */
export function trackGestures(): void {
  const on = <Type extends keyof WindowEventMap>(types: Type[], listen: (event: WindowEventMap[Type]) => void): void =>
    types.forEach((type) => addEventListener(type, listen, true));
  on(["pointerdown", "keydown"], (event) => {
    const repeated = event instanceof KeyboardEvent && event.repeat;
    if (!repeated && !matches(event, TEXT)) beginStep();
    hold(matches(event, SLIDER));
  });
  on(["pointerup", "pointercancel", "keyup"], () => hold(false));
  addEventListener("blur", () => hold(false));
  on(["input"], (event) => matches(event, SLIDER) && noteSlide());
  // A slider that is pressed may move before it has the focus.
  on(["focusin"], (event) => (sliderHeld() && !matches(event, TEXT)) || beginStep());
  on(["focusout"], (event) => matches(event, TEXT) && beginStep());
  // A slider reports its change when it is let go, after its last value. Other controls report it before they act.
  on(["change"], (event) => matches(event, TEXT) || sliderHeld() || beginStep());
  on(["click", "drop", "paste", "popstate"], (event) => matches(event, `${TEXT}, ${SLIDER}`) || beginStep());
  on(["keydown"], (event) => {
    const key = event.key?.toLowerCase();
    // A text field keeps the browser's own undo.
    if (!(event.ctrlKey || event.metaKey) || event.altKey || matches(event, TEXT)) return;
    if (useStore.getState().view === "learn") return;
    if (key !== "z" && !(key === "y" && event.ctrlKey)) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)();
  });
}
