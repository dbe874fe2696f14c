import { EXAMPLES, isExample } from "../../scenario/examples.ts";
import { damagedLink, decodeScenario, encodeScenario } from "../../scenario/link.ts";
import { packSteps, unpackFile, unpackSteps } from "../../scenario/linkPacking.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { LONGEST_PROMPT, type Step, stepOf } from "../../scenario/steps.ts";
import { quoted } from "../../support/format.ts";
import { Refusal, refusal } from "../../support/refusal.ts";
import { currentGesture } from "./history.ts";
import {
  BLANK_SCREEN,
  type Control,
  CONTROLS,
  destination,
  filesNamed,
  isDestination,
  say,
  type State,
  useStore,
  withOrigin,
} from "./state.ts";

// The format of the page's address, as docs/teaching.md lists it. It is all in the fragment, which reaches no server.

/** What holds for a whole link, whichever step is open. `rows` are packed files. */
type Link = Partial<Pick<State, "show" | "presenting" | "steps" | "step">> & { rows?: string[] };

/** Links name an enlarged chart by its title, and earlier releases had these. */
const RETITLED = new Map([
  ["Prices offered to each group", "Prices offered"],
  ["Benefit", "Surplus per customer"],
]);

/** Unlike `encodeURIComponent`, this takes text that was cut in the middle of an emoji. */
const encodeText = (text: string): string => new URLSearchParams({ "": text }).toString().slice(1);

/** The address is written on every change, and the steps are seldom what changed. */
const packed = new WeakMap<Step[], string>();

/** The address of a screen. With none, it opens on the first step, which is then not written twice. */
export function addressOf(screen: Step | undefined, { show, presenting, steps = [], step, rows = [] }: Link): string {
  const { view = "steps", page, scenario, explaining, pinned, enlarged, prompt } = screen ?? {};
  if (steps.length > 0 && !packed.has(steps)) packed.set(steps, packSteps(steps));
  const options = [
    show && `show=${show.join(",")}`,
    presenting && "present=1",
    screen?.byGroup && "curves=groups",
    screen?.perCustomer ? "money=each" : screen?.inMoney && "money=total",
    screen?.bars && "bars=1",
    screen?.detail && "detail=1",
    explaining && `explain=${(explaining.customer ?? -1) + 1}`,
    pinned && `pin=${encodeScenario(pinned)}`,
    enlarged && `enlarge=${encodeText(enlarged)}`,
    prompt && `prompt=${encodeText(prompt)}`,
    steps.length > 0 && `steps=${packed.get(steps)}`,
    step !== undefined && `at=${step + 1}`,
    ...rows.map((code) => `rows=${code}`),
  ].filter(Boolean);
  const settings = scenario ? [`s=${encodeScenario(scenario)}`] : [];
  // A scenario has its checksum. Whatever follows it could be lost without a trace, were it not for these two marks.
  const query = (options.length > 0 ? ["start", ...settings, ...options, "end"] : settings).join("&");
  return `#${view}${page ? `/${page}` : ""}${query && `?${query}`}`;
}

function partsOf(address: string): { view: string; page?: string; options: URLSearchParams } {
  const [, view, page, query] = /^#?\/?([^/?]*)\/?([^?]*)\??(.*)$/s.exec(address)!;
  return { view, page: page || undefined, options: new URLSearchParams(query) };
}

function exampleCalled(name: string): Scenario {
  if (isExample(name)) return EXAMPLES[name].scenario;
  throw refusal("bad-scenario", `No example is called ${quoted(name)}.`, "Choose one from the Example menu.");
}

/** `read` gives undefined for a part that cannot be read. */
function screenOf(address: string, read: Reader): Step {
  const { view, page, options } = partsOf(address);
  const enlarged = options.get("enlarge") ?? undefined;
  const customer = Number(options.get("explain")) - 1;
  return {
    ...destination(isDestination(view) ? view : "explore", page),
    ...(options.has("explain") && { explaining: Number.isInteger(customer) && customer >= 0 ? { customer } : {} }),
    byGroup: options.get("curves") === "groups",
    inMoney: options.has("money"),
    perCustomer: options.get("money") === "each",
    bars: options.get("bars") === "1",
    detail: ["detail", "curves", "money"].some((name) => options.has(name)) || /^Surplus/.test(enlarged ?? ""),
    enlarged: RETITLED.get(enlarged ?? "") ?? enlarged,
    prompt: options.get("prompt")?.slice(0, LONGEST_PROMPT),
    scenario: read(options.get("s"), decodeScenario) ?? read(options.get("example"), exampleCalled),
    pinned: read(options.get("pin"), decodeScenario),
  };
}

type Reader = <Part>(code: string | null, decode: (code: string) => Part) => Part | undefined;

/** The changes that put a step on screen. One that was made for a class is itself what Reset returns to. */
export const showing = ({ scenario, ...screen }: Step, forClass: boolean): Partial<State> => ({
  ...BLANK_SCREEN,
  ...screen,
  ...(scenario && { scenario: forClass ? withOrigin({ ...scenario }) : scenario }),
  playing: false,
});

/** What an address says. A part that cannot be read becomes a message, and the rest still opens. */
export function readAddress(address: string): Partial<State> {
  const { view, options } = partsOf(address);
  let fault = options.has("start") && !options.has("end") ? damagedLink() : undefined;
  const read: Reader = (code, decode) => {
    try {
      return code === null ? undefined : decode(code);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fault ??= error;
      return undefined;
    }
  };
  // Up to format 3, each step was a whole address.
  const steps =
    read(options.get("steps"), unpackSteps) ?? options.getAll("step").map((own) => stepOf(screenOf(own, read)));
  const step = Number(options.get("at") ?? (view === "steps" ? 1 : 0)) - 1;
  const screen = (view === "steps" && steps[step]) || screenOf(address, read);
  const show = options
    .get("show")
    ?.split(",")
    .filter((name): name is Control => Object.hasOwn(CONTROLS, name));
  const shown = screen.scenario ? "Only a part of it is shown." : "Your own settings are unchanged.";
  return {
    ...showing(screen, Boolean(show ?? screen.prompt) || step in steps),
    show,
    presenting: options.get("present") === "1",
    steps,
    step: step in steps ? step : undefined,
    ...(fault && { message: { tone: "error", text: `${fault.message} ${shown}` } }),
  };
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

/**
 * The packed files of the link that was opened last. They are kept out of the store, so that a link made from this page
 * holds no rows unless its sender asks for them. The address bar keeps those in use, so that a reload finds them.
 */
let received: string[] = [];

/** A lesson's address leaves out the reader's own work, which the history's entry holds instead. */
function openEntry(): void {
  const address = typeof history.state === "string" ? history.state : location.hash;
  follow({ message: useStore.getState().message, ...readAddress(address) });
  received = partsOf(address).options.getAll("rows");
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

/** Opens the address, and keeps it in step with the store. A drag, a held key or a typed number is one step of history. */
export function trackAddress(): void {
  // A frame shares its host's history, and must not fill the host's Back button.
  const framed = window.top !== window;
  const current = (): string => addressFor(useStore.getState());
  const record = (how: "pushState" | "replaceState", address: string): void =>
    history[how](address, "", addressFor(stepOf(useStore.getState())));
  openEntry();
  let shown = current();
  let opening = false;
  /** The gesture that made the present entry. Whatever else it changes goes into that entry. */
  let madeBy = currentGesture();
  // The first entry holds its scenario too, or Back could not return to it.
  if (!useStore.getState().message) record("replaceState", shown);

  const write = (): void => {
    const { playing, sliding } = useStore.getState();
    if (opening || playing || sliding) return;
    const address = current();
    if (address === shown) return;
    try {
      record(framed || madeBy === currentGesture() ? "replaceState" : "pushState", address);
      [shown, madeBy] = [address, currentGesture()];
    } catch {
      // Safari refuses more than a hundred changes in half a minute.
      setTimeout(write, 2000);
    }
  };
  useStore.subscribe(write);
  addEventListener("popstate", () => {
    opening = true;
    say();
    openEntry();
    [shown, madeBy, opening] = [current(), currentGesture(), false];
  });
}
