import * as z from "zod/mini";
import { refusal } from "../support/refusal.ts";
import { loadScenario, parseStored, printScenario } from "./load.ts";
import type { Scenario } from "./schema.ts";

export const LONGEST_PROMPT = 300;
export const MOST_STEPS = 200;

const TOGGLES = ["byGroup", "inMoney", "perCustomer", "bars", "detail"] as const;
const toggle = z.optional(z.boolean());

const screen = z.strictObject({
  view: z.enum(["explore", "compare", "decide", "customers", "learn"]),
  /** A page within the view: a lesson, a figure of the paper, or Compare's study of price lists. */
  page: z.optional(z.string()),
  /** The instructor's own words, shown above the charts. */
  prompt: z.optional(z.string().check(z.maxLength(LONGEST_PROMPT))),
  /** The title of the chart that fills the stage. */
  enlarged: z.optional(z.string()),
  explaining: z.optional(z.strictObject({ customer: z.optional(z.int().check(z.gte(0))) })),
  byGroup: toggle,
  /** Whether Explore's curves show money rather than change. `perCustomer` implies it. */
  inMoney: toggle,
  perCustomer: toggle,
  /** Whether the histogram has bars rather than people. */
  bars: toggle,
  /** Whether the surplus curve and the choices of scale are in sight. */
  detail: toggle,
});

/** All that is on screen at one moment. The result of the pinned settings is drawn as a ghost. */
export type Step = z.infer<typeof screen> & { scenario?: Scenario; pinned?: Scenario };

/** Takes from the page's state only what its view shows. A lesson brings its own customers, so it holds no scenario. */
export function stepOf(state: Step): Step {
  const { view, page, prompt, scenario, pinned, enlarged, explaining } = state;
  if (view === "learn") return { view, page, prompt, scenario: page === "maths" ? scenario : undefined };
  const ticked = TOGGLES.filter((key) => state[key]).map((key) => [key, true] as const);
  const explained = explaining && { customer: explaining.customer };
  return { view, page, prompt, scenario, pinned, enlarged, explaining: explained, ...Object.fromEntries(ticked) };
}

type Fields = Record<string, unknown>;

/** The fields that differ, with null for those that are gone. A scenario gives only the settings that differ. */
function difference(before: Fields, after: Fields): Fields {
  const changed = Object.keys({ ...before, ...after }).filter(
    (key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]),
  );
  const changeOf = (key: string): unknown =>
    isScenario(key, after[key]) ? difference({ ...before[key]! }, after[key]) : (after[key] ?? null);
  return Object.fromEntries(changed.map((key) => [key, changeOf(key)]));
}

function applied(before: Fields, changes: Fields): Fields {
  const after = { ...before, ...changes };
  for (const [key, value] of Object.entries(changes))
    if (value === null) delete after[key];
    else if (isScenario(key, value)) after[key] = applied({ ...before[key]! }, value);
  return after;
}

const isScenario = (key: string, value: unknown): value is Fields =>
  (key === "scenario" || key === "pinned") && typeof value === "object";

/** Each step as its difference from the one before. A lesson passes the scenario on, so the next need not repeat it. */
export function storedSteps(steps: Step[], scenario?: Scenario): Fields[] {
  let before: Partial<Step> = { scenario };
  return steps.map((step) => difference(before, (before = { ...step, scenario: step.scenario ?? before.scenario })));
}

/** Reads what `storedSteps` wrote. `scenario` is as it was stored, since the differences are in the same format. */
export function loadSteps(stored: unknown, scenario?: Fields): Step[] {
  const damaged = refusal("bad-scenario", "The saved steps are damaged.", "Ask for a fresh copy.");
  const changes = z.array(z.record(z.string(), z.unknown())).check(z.maxLength(MOST_STEPS)).safeParse(stored).data;
  if (!changes) throw damaged;
  let fields: Fields = { scenario };
  return changes.map((change) => {
    fields = applied(fields, change);
    const { scenario: own, pinned, ...rest } = fields;
    // The scenarios come first, so that steps from a newer release are refused as such.
    const [loaded, ghost] = [own, pinned].map((each) => (each === undefined ? undefined : loadScenario(each)));
    const shown = screen.safeParse(rest).data;
    if (!shown) throw damaged;
    return stepOf({ ...shown, scenario: loaded, pinned: ghost });
  });
}

/** A scenario file holds the steps beside its settings. The command line and the library read only the settings. */
export const printWithSteps = (scenario: Scenario, steps: Step[]): string =>
  printScenario({ ...scenario, ...(steps.length > 0 && { steps: storedSteps(steps, scenario) }) });

export function parseWithSteps(text: string): { scenario: Scenario; steps: Step[] } {
  const stored = parseStored(text);
  const scenario = loadScenario(stored);
  const { steps = [], ...settings } = stored as Fields;
  return { scenario, steps: loadSteps(steps, settings) };
}
