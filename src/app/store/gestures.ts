import { beginStep, redo, undo } from "./history.ts";
import { useStore } from "./state.ts";

const matches = ({ target }: Event, selector: string): boolean => target instanceof Element && target.matches(selector);

const TEXT = "input[type=text], textarea";
const SLIDER = "input[type=range]";

/** Moves of a slider that are fewer milliseconds apart than this are a sweep. */
const SWEEP = 250;
/** When a slider last moved, and when before that. */
let slid = [-Infinity, -Infinity];

/** Whether a slider is in mid-sweep, rather than being moved a step at a time. */
export const sweeping = (): boolean => slid[1] - slid[0] < SWEEP && performance.now() - slid[1] < SWEEP;

/** Makes each drag, held key, typed value or click one step of history, and gives Undo and Redo their keys. */
export function trackGestures(): void {
  let held = false;
  const on = <Type extends keyof WindowEventMap>(types: Type[], listen: (event: WindowEventMap[Type]) => void): void =>
    types.forEach((type) => addEventListener(type, listen, true));
  on(["pointerdown", "keydown"], (event) => {
    const repeated = event instanceof KeyboardEvent && event.repeat;
    if (!repeated && !matches(event, TEXT)) beginStep();
    held = true;
  });
  on(["pointerup", "pointercancel", "keyup"], () => (held = false));
  on(["input"], (event) => matches(event, SLIDER) && (slid = [slid[1], performance.now()]));
  // A slider that is pressed may move before it has the focus.
  on(["focusin"], (event) => (held && !matches(event, TEXT)) || beginStep());
  on(["focusout"], (event) => matches(event, TEXT) && beginStep());
  // A slider reports its change when it is let go, after its last value. Other controls report it before they act.
  on(["change"], (event) => matches(event, TEXT) || (held && matches(event, SLIDER)) || beginStep());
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
