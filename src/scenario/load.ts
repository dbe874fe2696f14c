import { type Refusal, refusal } from "../support/refusal.ts";
import { FORMAT_VERSION, type Scenario, scenarioSchema } from "./schema.ts";

type Stored = Record<string, unknown>;

const bad = (finding: string, remedy: string): Refusal => refusal("bad-scenario", finding, remedy);

/** Brings the settings of an earlier format up to date. Up to format 3, each only added settings that may be left out. */
function migrate(stored: Stored, version: number): Stored {
  if (![1, 2, 3].includes(version)) return stored;
  // From format 4 on, a fit that names no kind is automatic.
  const demand = stored.demand as Stored | undefined;
  return { ...stored, version: 4, demand: demand?.kind === "fit" ? { fit: "plain", ...demand } : demand };
}

/** The one way in for links, files, autosave and scripts. */
export function loadScenario(value: unknown): Scenario {
  const version = typeof value === "object" && value !== null && "version" in value ? value.version : undefined;
  if (typeof version !== "number")
    throw bad("This is not a saved scenario: it has no format version.", "Open a scenario saved from the page.");
  if (version > FORMAT_VERSION) {
    throw refusal(
      "newer-format",
      `This scenario comes from a newer release (format ${version}; this one reads up to ${FORMAT_VERSION}).`,
      "Reload the page or update the package, and open it again.",
    );
  }
  // A file's saved steps are for the page, and are no setting.
  const settings = { ...(value as Stored) };
  delete settings.steps;
  const parsed = scenarioSchema.safeParse(migrate(settings, version));
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const setting = [...issue.path, ...(issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [])].join(".");
  const fault = issue.code === "unrecognized_keys" ? "is unknown" : "is missing or not valid";
  throw bad(`The scenario's setting “${setting}” ${fault}.`, "Correct it, or ask for a fresh copy.");
}

export function parseStored(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw bad("This scenario is damaged: it is not complete JSON.", "Ask for a fresh copy.");
  }
}

/** Reads a scenario file of any format. */
export const parseScenario = (text: string): Scenario => loadScenario(parseStored(text));

/** Writes a scenario file. */
export const printScenario = (scenario: Scenario): string => `${JSON.stringify(scenario, null, 2)}\n`;
