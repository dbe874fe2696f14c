import { OPENING_SCENARIO } from "../../scenario/examples.ts";
import { parseScenario } from "../../scenario/load.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { Refusal } from "../../support/refusal.ts";
import { followingAddress } from "./address.ts";
import { forgetHistory } from "./history.ts";
import { forgetAnswers } from "./queries.ts";
import { attempt, forgetStored, STORAGE_PREFIX } from "./remembered.ts";
import { BLANK_SCREEN, filesInUse, filesNamed, note, say, type State, useStore, whileBusy } from "./state.ts";
import { deleteAllFiles, deleteUnusedFiles, loadFile, storeFile } from "./storedFiles.ts";

// Settings are saved twice: in sessionStorage for this tab's reloads, and in localStorage for the next tab to be opened.
// Both can be read before the first paint.

const PARTS = ["scenario", "draft", "own"] as const;
type Part = (typeof PARTS)[number];
const keyOf = (part: Part): string => STORAGE_PREFIX + part;

/** Off while the browser holds settings that this release cannot read, so that they are not overwritten. */
let saving = true;
/** The digests of the files that were last stored for this tab. */
let storedDigests: string | undefined;

/** In a tab's own storage, empty text means that the tab has no such part, whatever other tabs have. */
function stored(part: Part): Scenario | undefined {
  const [latest, own] = [localStorage, sessionStorage].map((storage) => {
    const text = storage.getItem(keyOf(part));
    return text === null ? undefined : { scenario: text ? parseScenario(text) : undefined };
  });
  return (own ?? latest)?.scenario;
}

const saveForTab = (part: Part, state: State): void =>
  sessionStorage.setItem(keyOf(part), JSON.stringify(state[part]) ?? "");

export function readAutosave(): Partial<State> {
  try {
    return { scenario: stored("scenario") ?? OPENING_SCENARIO, draft: stored("draft"), own: stored("own") };
  } catch (error) {
    // Anything else means that the browser allows no storage here, as in some frames. The first change will tell.
    if (!(error instanceof Refusal)) return {};
    saving = false;
    const text = `The settings saved in this browser cannot be opened. ${error.message} They are left as they are, and nothing is saved over them.`;
    return { message: { tone: "error", text, action: { label: "Forget them", run: () => void forgetEverything() } } };
  }
}

function restoreFiles(state: State): void {
  const restore = async (digest: string): Promise<void> => {
    const blob = await loadFile(digest);
    if (blob) useStore.setState(({ files }) => ({ files: { ...files, [digest]: blob } }));
  };
  // Where the file is not to be had, the page asks for it.
  for (const digest of filesInUse(state))
    if (!Object.hasOwn(state.files, digest)) whileBusy(restore(digest)).catch(() => undefined);
}

const sayNotStored = (): void =>
  note(
    "This browser could not store your work, so it will not be kept once this tab closes. To keep it, copy the link under Share or save the scenario under Export.",
  );

/** Stores the files in use. Earlier ones go only after that, so a look at an example or a link loses nothing. */
async function saveFiles(state: State, replacing: boolean): Promise<void> {
  const [named, { files }] = [filesInUse(state), state];
  const open = named.filter((digest) => Object.hasOwn(files, digest));
  if (open.length === 0 || open.join() === storedDigests) return;
  storedDigests = open.join();
  await whileBusy(Promise.all(open.map((digest) => storeFile(digest, files[digest]))));
  const unchanged = filesInUse(useStore.getState()).join() === named.join();
  if (replacing && unchanged && open.length === named.length) await whileBusy(deleteUnusedFiles(named));
}

function saveSettings(state: State, parts: Part[]): void {
  try {
    for (const part of parts) {
      saveForTab(part, state);
      if (state[part]) localStorage.setItem(keyOf(part), JSON.stringify(state[part]));
      else localStorage.removeItem(keyOf(part));
    }
  } catch {
    saving = false;
    sayNotStored();
  }
}

/** Saves the user's own changes. Opening a link saves nothing, nor does anything done in a link with chosen controls. */
export function trackAutosave(): void {
  useStore.subscribe((state, before) => {
    const changed = PARTS.filter((part) => state[part] !== before[part]);
    if (changed.length === 0 && state.steps === before.steps && state.files === before.files) return;
    if (filesInUse(state).join() !== filesInUse(before).join()) restoreFiles(state);
    if (!saving || state.show) return;
    const byUser = changed.length > 0 && !followingAddress();
    if (byUser) saveSettings(state, changed);
    saveFiles(state, byUser).catch(sayNotStored);
  });
  const start = useStore.getState();
  restoreFiles(start);
  if (!saving || start.show) return;
  // The address holds the scenario through a reload. It does not hold the draft, which another tab may replace.
  attempt(() => saveForTab("draft", start));
  // The rows that came in a link.
  saveFiles(start, false).catch(() => (storedDigests = undefined));
}

export async function forgetEverything(): Promise<void> {
  saving = false;
  forgetAnswers();
  useStore.setState({
    ...BLANK_SCREEN,
    scenario: OPENING_SCENARIO,
    draft: undefined,
    own: undefined,
    files: {},
    view: "customers",
    steps: useStore.getState().steps.filter((step) => filesNamed([step]).length === 0),
    step: undefined,
  });
  forgetHistory();
  try {
    forgetStored();
    await whileBusy(deleteAllFiles());
    [saving, storedDigests] = [true, undefined];
    note("Your settings and your uploaded file are forgotten, with any steps that used it.");
  } catch {
    say({ tone: "error", text: "The storage could not be cleared. Clear this site's data in the browser's settings." });
  }
}
