import { EXAMPLES, isExample } from "../../scenario/examples.ts";
import { decodeScenario, encodeScenario } from "../../scenario/link.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { quoted } from "../../support/format.ts";
import { Refusal, refusal } from "../../support/refusal.ts";
import { receiveRows, rowsInUse, withRows } from "./linkedRows.ts";
import { withOrigin } from "./origin.ts";
import { type Control, CONTROLS, destination, type Display, isDestination, type State, useStore } from "./state.ts";

/** All that an address holds. */
export type Place = Pick<State, "view" | "scenario"> &
  Partial<
    Display &
      Pick<State, "page" | "explaining" | "show" | "presenting" | "pinned" | "enlarged" | "prompt" | "steps" | "step">
  >;

/** Links name an enlarged chart by its title, and earlier releases had these. */
const RETITLED = new Map([
  ["Prices offered to each group", "Prices offered"],
  ["Benefit", "Surplus per customer"],
]);

export const LONGEST_PROMPT = 300;

/** `#view/page?s=SCENARIO&show=delta,rule&present=1`, as docs/teaching.md lists. A fragment never reaches a server. */
export function addressOf(place: Place): string {
  const { view, page, scenario, show, explaining, pinned, enlarged, prompt, steps = [], step } = place;
  const options = [
    `s=${encodeScenario(scenario)}`,
    show && `show=${show.join(",")}`,
    place.presenting && "present=1",
    place.byGroup && "curves=groups",
    place.perCustomer ? "money=each" : place.inMoney && "money=total",
    place.bars && "bars=1",
    place.detail && "detail=1",
    explaining && `explain=${(explaining.customer ?? -1) + 1}`,
    pinned && `pin=${encodeScenario(pinned)}`,
    enlarged && `enlarge=${encodeText(enlarged)}`,
    prompt && `prompt=${encodeText(prompt)}`,
    ...steps.map((address) => `step=${encodeText(address)}`),
    step !== undefined && `at=${step + 1}`,
  ];
  return `#${view}${page ? `/${page}` : ""}?${options.filter(Boolean).join("&")}`;
}

/** Unlike `encodeURIComponent`, this takes text that was cut in the middle of an emoji. */
const encodeText = (text: string): string => new URLSearchParams({ "": text }).toString().slice(1);

function exampleCalled(name: string): Scenario {
  if (isExample(name)) return EXAMPLES[name].scenario;
  throw refusal("bad-scenario", `No example is called ${quoted(name)}.`, "Choose one from the Example menu.");
}

/** What an address says. A scenario that cannot be read becomes a message, and the one in use stays. */
export function readAddress(address = location.hash): Partial<State> {
  const [, view, page, query] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/s.exec(address)!;
  const options = new URLSearchParams(query);
  const steps = options.getAll("step");
  const step = Number(options.get("at")) - 1;
  const enlarged = options.get("enlarge") ?? undefined;
  const customer = Number(options.get("explain")) - 1;
  const place: Partial<State> = {
    ...destination(isDestination(view) ? view : "explore", page || undefined),
    ...(options.has("explain") && { explaining: Number.isInteger(customer) && customer >= 0 ? { customer } : {} }),
    show: options
      .get("show")
      ?.split(",")
      .filter((name): name is Control => Object.hasOwn(CONTROLS, name)),
    presenting: options.get("present") === "1",
    byGroup: options.get("curves") === "groups",
    inMoney: options.has("money"),
    perCustomer: options.get("money") === "each",
    bars: options.get("bars") === "1",
    detail: ["detail", "curves", "money"].some((name) => options.has(name)) || /^Surplus/.test(enlarged ?? ""),
    pinned: undefined,
    enlarged: RETITLED.get(enlarged ?? "") ?? enlarged,
    prompt: options.get("prompt")?.slice(0, LONGEST_PROMPT),
    steps,
    step: step in steps ? step : undefined,
    playing: false,
  };
  const [code, pin, example] = [options.get("s"), options.get("pin"), options.get("example")];
  // A link made for a class is itself what Reset returns to.
  const asMade = (scenario: Scenario): Scenario => (place.show || place.prompt ? withOrigin(scenario) : scenario);
  try {
    return {
      ...place,
      ...(example !== null && { scenario: exampleCalled(example) }),
      ...(code !== null && { scenario: asMade(decodeScenario(code)) }),
      ...(pin !== null && { pinned: decodeScenario(pin) }),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      ...place,
      message: { tone: "error", text: `${error.message} Your own settings are shown instead, unchanged.` },
    };
  }
}

let following = false;

/** Whether the store is changing because the address did, rather than by the user's own hand. */
export const followingAddress = (): boolean => following;

/** Changes the store as opening a link does, so that the reader's saved settings stay as they are. */
export function follow(place: Partial<State>): void {
  following = true;
  useStore.setState({ message: undefined, ...place });
  following = false;
}

/** An explanation names its customer once they are found. Back must not return to the moment before. */
const namesNobody = (address: string): boolean => /[?&]explain=0(&|$)/.test(address);

/** Keeps the address and the store in step. A drag, a held key or a number being typed is one step of history. */
export function trackAddress(): void {
  // A frame shares its host's history, and must not fill the host's Back button.
  const framed = window.top !== window;
  const current = (): string => withRows(addressOf(useStore.getState()), rowsInUse(useStore.getState()));
  receiveRows();
  let shown = current();
  let held = false;
  let typingIn: Element | null = null;
  // The first entry holds its scenario too, or Back could not return to it.
  if (!useStore.getState().message) history.replaceState(null, "", shown);

  const write = (): void => {
    if (held || useStore.getState().playing) return;
    const address = current();
    if (address === shown) return;
    const field = document.activeElement?.matches("input[type=text]") ? document.activeElement : null;
    try {
      history[framed || (field && field === typingIn) || namesNobody(shown) ? "replaceState" : "pushState"](
        null,
        "",
        address,
      );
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
    follow(readAddress());
    receiveRows();
    [shown, typingIn, held] = [current(), null, false];
  });
}
