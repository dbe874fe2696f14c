import { unpackFile } from "../../scenario/linkPacking.ts";
import { type Step, stepOf } from "../../scenario/steps.ts";
import { addressOf, readAddress, rowsIn } from "./address.ts";
import { filesNamed, say, type State, useStore } from "./state.ts";

let following = false;

/** Whether the store is changing because the address did, rather than by the user's own hand. */
export const followingAddress = (): boolean => following;

/** Changes the store as opening a link does, so that the reader's saved settings stay as they are. */
export function follow(place: Partial<State>): void {
  following = true;
  useStore.setState({ message: undefined, ...place });
  following = false;
}

/**
 * The packed files of the link that was opened last. They are kept out of the store, so that a link made from this page
 * holds no rows unless its sender asks for them. The address bar keeps those in use, so that a reload finds them.
 */
let received: string[] = [];

/** A lesson's address leaves out the reader's own work, which the history's entry holds instead. */
function openEntry(): void {
  const address = typeof history.state === "string" ? history.state : location.hash;
  follow({ message: useStore.getState().message, ...readAddress(address) });
  received = rowsIn(address);
  try {
    for (const { digest, bytes } of received.map(unpackFile))
      useStore.setState(({ files }) => ({ files: { [digest]: new Blob([bytes]), ...files } }));
  } catch (error) {
    say({ tone: "error", text: (error as Error).message });
  }
}

function addressFor(screen: Step): string {
  const state = useStore.getState();
  const named = filesNamed([screen, ...state.steps]);
  const rows = received.filter((code) => named.some(({ digest }) => code.startsWith(`${digest}.`)));
  return addressOf(screen, { ...state, rows });
}

/** An explanation names its customer once they are found. Back must not return to the moment before. */
const namesNobody = (address: string): boolean => /[?&]explain=0(&|$)/.test(address);

/** Opens the address, and keeps it in step with the store. A drag, a held key or a typed number is one step of history. */
export function trackAddress(): void {
  // A frame shares its host's history, and must not fill the host's Back button.
  const framed = window.top !== window;
  const current = (): string => addressFor(useStore.getState());
  const record = (how: "pushState" | "replaceState", address: string): void =>
    history[how](address, "", addressFor(stepOf(useStore.getState())));
  openEntry();
  let shown = current();
  let held = false;
  let typingIn: Element | null = null;
  // The first entry holds its scenario too, or Back could not return to it.
  if (!useStore.getState().message) record("replaceState", shown);

  const write = (): void => {
    if (held || useStore.getState().playing) return;
    const address = current();
    if (address === shown) return;
    const field = document.activeElement?.matches("input[type=text]") ? document.activeElement : null;
    try {
      record(framed || (field && field === typingIn) || namesNobody(shown) ? "replaceState" : "pushState", address);
      [shown, typingIn] = [address, field];
    } catch {
      // Safari refuses more than a hundred changes in half a minute.
      setTimeout(write, 2000);
    }
  };
  const release = (): void => {
    held = false;
    write();
  };
  const onSlider = ({ target }: Event): void =>
    void (held = target instanceof Element && target.matches("input[type=range]"));
  for (const type of ["pointerdown", "keydown"]) addEventListener(type, onSlider, true);
  for (const type of ["pointerup", "pointercancel", "keyup", "blur"])
    addEventListener(type, (event) => (type !== "blur" || event.target === window) && release(), true);
  addEventListener("focusout", () => (typingIn = null));
  useStore.subscribe(write);
  addEventListener("popstate", () => {
    held = true;
    say();
    openEntry();
    [shown, typingIn, held] = [current(), null, false];
  });
}
