import { create } from "zustand";
import { useShallow } from "zustand/react/shallow";
import type { Subject } from "../../engine/explain/subject.ts";
import { EXAMPLES, exampleWithSameCustomers, findExample, OPENING_SCENARIO } from "../../scenario/examples.ts";
import type { FileSource, Scenario, Source } from "../../scenario/schema.ts";
import type { Step } from "../../scenario/steps.ts";

const origins = new WeakMap<Scenario, Scenario>();

/** What a scenario was before its settings were changed: an example, a file as it was first charted, or a link. */
export function originOf(scenario: Scenario): Scenario {
  if (!origins.has(scenario)) {
    const name = findExample(scenario);
    const example = name ? EXAMPLES[name] : scenario.story ? undefined : exampleWithSameCustomers(scenario);
    origins.set(scenario, example?.scenario ?? scenario);
  }
  return origins.get(scenario)!;
}

export function withOrigin(scenario: Scenario, origin = scenario): Scenario {
  origins.set(scenario, origin);
  return scenario;
}

export const edited = (scenario: Scenario, changes: Partial<Scenario>): Scenario =>
  withOrigin({ ...scenario, ...changes }, originOf(scenario));

type View = Step["view"];

export const VIEWS = {
  explore: "Explore",
  compare: "Compare",
  decide: "Decide",
  customers: "Customers",
  learn: "Learn",
} satisfies Record<View, string>;

/** What links and examples may name besides a view. */
const PARTS = {
  "price-list": { view: "compare", page: "prices" },
  explain: { view: "explore", explaining: {} },
} as const;
export type Destination = View | keyof typeof PARTS;

export const isDestination = (name: string): name is Destination =>
  Object.hasOwn(VIEWS, name) || Object.hasOwn(PARTS, name);

export const destination = (name: Destination, page?: string): Pick<State, "view" | "page" | "explaining"> => ({
  page,
  explaining: undefined,
  ...(name === "price-list" || name === "explain" ? PARTS[name] : { view: name }),
});

/** What a link can show or hide. */
export const CONTROLS = {
  delta: "The δ slider",
  rule: "Fairness rule",
  prices: "Prices",
  demand: "Demand",
  customers: "Customers",
  data: "Examples and upload",
  views: "The other views",
} as const;
export type Control = keyof typeof CONTROLS;

export interface Message {
  tone: "error" | "note";
  text: string;
  action?: { label: string; run(): void };
}

/** A screen with nothing added to it. */
export const BLANK_SCREEN = {
  page: undefined,
  prompt: undefined,
  pinned: undefined,
  enlarged: undefined,
  explaining: undefined,
  byGroup: false,
  inMoney: false,
  perCustomer: false,
  bars: false,
  detail: false,
};

/** What a step holds of the screen, and all else that the page knows. */
export interface State extends Step {
  /** The user's own work. */
  scenario: Scenario;
  /** A file and its mapping while they are being set up, before they replace the scenario. */
  draft?: Scenario;
  /** The user's own example while another has its place. The menu of examples lists it. */
  own?: Scenario;
  /** Present while the panel that explains a price is open. */
  explaining?: Subject;
  /** The controls that this link shows; all where absent. */
  show?: Control[];
  presenting: boolean;
  /** Saved screens, to step through in class. */
  steps: Step[];
  /** The index of the step that was opened last. */
  step?: number;
  /** Whether δ is moving by itself. */
  playing: boolean;
  /** Whether a pointer or a key is down on a slider. */
  sliding?: boolean;
  /** Uploaded files, by digest. */
  files: Record<string, Blob>;
  message?: Message;
  dialog?: "share" | "export" | "paper" | "own";
  /** Work under way that is no query: restoring a file, loading a view, writing an export. */
  busyTasks: number;
}

export const useStore = create<State>(() => ({
  scenario: OPENING_SCENARIO,
  view: "explore",
  presenting: false,
  ...BLANK_SCREEN,
  steps: [],
  playing: false,
  files: {},
  busyTasks: 0,
}));

export const partsOf = <Key extends keyof State>(state: State, keys: readonly Key[]): Pick<State, Key> =>
  Object.fromEntries(keys.map((key) => [key, state[key]])) as Pick<State, Key>;

/** These parts of the state. A change to any other draws nothing. */
export const useParts = <Key extends keyof State>(...keys: Key[]): Pick<State, Key> =>
  useStore(useShallow((state) => partsOf(state, keys)));

export const useScenario = (): Scenario => useStore((state) => state.scenario);

/** The scenario with δ at 0, for what need not be drawn again while δ moves. */
export const useScenarioWithoutDelta = (): Scenario => useStore(useShallow((state) => withoutDelta(state.scenario)));

export const useOrigin = (): Scenario => useStore(({ scenario }) => originOf(scenario));

export const useShown = (control: Control): boolean => useStore(({ show }) => show?.includes(control) ?? true);

export const update = (changes: Partial<Scenario>): void =>
  useStore.setState(({ scenario }) => ({ scenario: edited(scenario, changes) }));

export const goTo = (name: Destination, page?: string): void =>
  useStore.setState({ ...destination(name, page), enlarged: undefined });

/** Opens the panel that explains a price, over the view in use. With no subject, closes it. */
export const explainPrice = (explaining?: Subject): void => useStore.setState({ explaining });

export const openDialog = (dialog?: State["dialog"]): void => useStore.setState({ dialog });

export const say = (message?: Message): void => useStore.setState({ message });

export const note = (text: string, action?: Message["action"]): void => say({ tone: "note", text, action });

export const fileFor = (source: Source, files = useStore.getState().files): Blob | undefined =>
  source.kind === "file" && source.digest !== undefined && Object.hasOwn(files, source.digest)
    ? files[source.digest]
    : undefined;

/** The uploaded files that some steps, or other holders of scenarios, name. Each comes once. */
export const filesNamed = (holders: Pick<Step, "scenario" | "pinned">[]): FileSource[] =>
  holders
    .flatMap(({ scenario, pinned }) => [scenario?.source, pinned?.source])
    .filter((source) => source?.kind === "file")
    .filter(({ digest }, at, all) => all.findIndex((other) => other.digest === digest) === at);

/** The digests of the files that the page must not let go. */
export function filesInUse(state: State): string[] {
  const holders = [state, { scenario: state.draft }, { scenario: state.own }, ...state.steps];
  return filesNamed(holders).flatMap(({ digest }) => digest ?? []);
}

/** Marks the page busy until the function that it returns is called. */
export function markBusy(): () => void {
  const count = (by: number): void => useStore.setState(({ busyTasks }) => ({ busyTasks: busyTasks + by }));
  count(1);
  return () => count(-1);
}

export const whileBusy = <T>(work: Promise<T>): Promise<T> => work.finally(markBusy());

/** The input for what does not depend on δ, so that moving δ leaves it alone. */
export const withoutDelta = (scenario: Scenario): Scenario => ({ ...scenario, delta: 0 });

export const sameButDelta = (one: Scenario | undefined, other: Scenario): boolean =>
  one !== undefined && JSON.stringify(withoutDelta(one)) === JSON.stringify(withoutDelta(other));
