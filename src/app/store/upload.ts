import { checkDocumentSize } from "../../plan/recognise.ts";
import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { Scenario, Source } from "../../scenario/schema.ts";
import { parseWithSteps } from "../../scenario/steps.ts";
import { quoted } from "../../support/format.ts";
import { isStop, Refusal, type RefusalCode } from "../../support/refusal.ts";
import { takenByPlan } from "../plan/openPlan.ts";
import { askOnce, failureOf, scheduler } from "./queries.ts";
import { destination, fileFor, filesInUse, type Message, note, say, useStore, whileBusy } from "./state.ts";

const READING_MAY_HELP: RefusalCode[] = ["file-layout", "file-reading", "bad-column"];

export const chooseFile = (): void => document.querySelector<HTMLElement>("input[type=file]")?.click();

/** Takes whatever was chosen, dropped or pasted: customers, a saved scenario or a plan. A refusal changes nothing. */
export const openFile = (...files: File[]): Promise<void> => whileBusy(openByKind(files));

async function openByKind(files: File[]): Promise<void> {
  const [file] = files;
  if (!file || (await takenByPlan(files))) return;
  await (/\.json$/i.test(file.name) ? openScenario(file) : openCustomers(file));
}

/** The other ways in, besides the file input: a drop anywhere, and cells pasted under Customers. */
export function takeDropsAndPastes(): void {
  const veil = (shown: boolean): boolean => document.body.classList.toggle("dropping", shown);
  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && veil(true) && event.preventDefault(),
  );
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget === null && veil(false));
  addEventListener("drop", (event) => {
    veil(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void openFile(...event.dataTransfer.files);
  });
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const typing = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (useStore.getState().view !== "customers" || typing || !text.trim()) return;
    event.preventDefault();
    void openFile(new File([text], "Pasted cells"));
  });
}

const sayNotOpened = (name: string, cause: string, action?: Message["action"]): void =>
  say({ tone: "error", text: `${name} was not opened. ${cause} Your settings are unchanged.`, action });

/** Opens a scenario file. Its steps take the place of those in the page, which stay if it has none. */
async function openScenario(file: File): Promise<void> {
  try {
    checkDocumentSize(file.size, "scenario");
    const { scenario, steps } = parseWithSteps(await file.text());
    const lesson = steps.length > 0 && { steps, step: undefined };
    useStore.setState({ scenario, ...lesson, ...destination("explore"), draft: undefined, message: undefined });
  } catch (error) {
    sayNotOpened(
      quoted(file.name),
      error instanceof Refusal ? error.message : "It could not be read. Choose it again.",
    );
  }
}

const sayCancelled = (name: string, resume: () => Promise<void>): void =>
  note(`Reading ${name} was cancelled.`, { label: "Read it after all", run: () => void resume() });

/** Keeps a copy of the file and gives its digest, or says why not. */
async function keepFile(file: File, resume: () => Promise<void>): Promise<string | void> {
  say();
  const reply = await scheduler.copy(file);
  if (reply.status === "interrupted") return sayCancelled(quoted(file.name), resume);
  if (reply.status !== "done") return sayNotOpened(quoted(file.name), failureOf(reply).message);
  const { blob, digest } = reply.answer;
  // Files no longer in use are let go, but for the last few, which Back can return to.
  const inUse = filesInUse(useStore.getState());
  const kept = Object.entries(useStore.getState().files).filter(
    ([other], at, all) => inUse.includes(other) || at >= all.length - 2,
  );
  useStore.setState({ files: { ...Object.fromEntries(kept), [digest]: blob } });
  return digest;
}

/** Puts a file in use with settings that are already complete. */
export async function adoptFile(file: File, scenario: Scenario): Promise<void> {
  const digest = await whileBusy(keepFile(file, () => adoptFile(file, scenario)));
  if (!digest) return;
  const reading = scenario.source.kind === "file" ? scenario.source.reading : undefined;
  const source: Source = { kind: "file", name: file.name, digest, reading };
  useStore.setState({ scenario: { ...scenario, source }, draft: undefined, page: undefined });
}

async function openCustomers(file: File): Promise<void> {
  const { scenario } = useStore.getState();
  const awaited = scenario.source.kind === "file" && !fileFor(scenario.source) ? scenario.source : undefined;
  const digest = await keepFile(file, () => openFile(file));
  if (!digest) return;
  // The settings are set anew, so that they are saved with their file.
  if (awaited?.digest === digest) return useStore.setState({ scenario: { ...scenario }, draft: undefined });
  const source: Source = { kind: "file", name: file.name, digest };
  if (!awaited) return examine(source);
  // Next month's export has the same columns, and so can take the same settings.
  const resumed = { ...scenario, source: { ...awaited, ...source } };
  const tried = await askOnce("setup", resumed);
  if (tried.status === "done" || (tried.status === "refused" && isStop(tried.code))) {
    useStore.setState({ scenario: resumed, draft: undefined });
    if (awaited.digest !== undefined)
      note(`${quoted(file.name)} is not the file that these settings were saved with, so the numbers may differ.`);
  } else {
    await examine(source);
    if (!useStore.getState().message)
      note(`The settings for ${quoted(awaited.name)} do not fit this file, so it is set up afresh.`);
  }
}

/** A draft with no group cannot be charted, which is how one stays for as long as a question is open. */
export const blankDraft = (source: Source): Scenario => ({
  ...DEFAULT_SCENARIO,
  source,
  groups: [],
  demand: { kind: "formula", model: "linear", a: "a", c: "c" },
  prices: { kind: "auto" },
  seed: useStore.getState().scenario.seed,
});

/** Reads a table and proposes what it holds. The scenario in use stays until the user confirms. */
export async function examine(source: Source): Promise<void> {
  const reply = await askOnce("inspect", { source, seed: useStore.getState().scenario.seed });
  const show = (draft = blankDraft(source)): void =>
    useStore.setState({ draft, view: "customers", page: undefined, presenting: false, message: undefined });
  // Of the earlier scenario only the seed carries over.
  if (reply.status === "done") return show(reply.answer.scenario);
  const name = source.kind === "file" ? quoted(source.name) : "The sample";
  if (reply.status === "interrupted") return sayCancelled(name, () => examine(source));
  const mayHelp = reply.status === "refused" && READING_MAY_HELP.includes(reply.code);
  sayNotOpened(
    name,
    failureOf(reply).message,
    mayHelp ? { label: "Set how it is read", run: () => show() } : undefined,
  );
}
