import { DEFAULT_SCENARIO } from "../../scenario/examples.ts";
import type { Scenario, Source } from "../../scenario/schema.ts";
import { quoted } from "../../support/format.ts";
import { isStop, type RefusalCode } from "../../support/refusal.ts";
import { takenByPlan } from "../plan/openPlan.ts";
import { openScenario } from "./openScenario.ts";
import { askOnce, failureOf, scheduler } from "./queries.ts";
import { fileFor, filesInUse, say, type State, useStore, whileBusy } from "./state.ts";

export const FILE_INPUT_ID = "file-input";
const READING_MAY_HELP: RefusalCode[] = ["file-layout", "file-reading", "bad-column"];

export const chooseFile = (): void => document.getElementById(FILE_INPUT_ID)?.click();

/** Takes whatever was chosen, dropped or pasted: customers, a saved scenario or a plan. A refusal changes nothing. */
export const openFile = (...files: File[]): Promise<void> => whileBusy(openByKind(files));

async function openByKind(files: File[]): Promise<void> {
  const [file] = files;
  if (!file || (await takenByPlan(files))) return;
  await (/\.json$/i.test(file.name) ? openScenario(file) : openCustomers(file));
}

const sayCancelled = (name: string, resume: () => Promise<void>): void =>
  say({
    tone: "note",
    text: `Reading ${name} was cancelled.`,
    action: { label: "Read it after all", run: () => void resume() },
  });

/** Keeps a copy of the file and gives its digest, or says why not. */
async function keepFile(file: File, resume: () => Promise<void>): Promise<string | void> {
  say();
  const reply = await scheduler.copy(file);
  if (reply.status === "interrupted") return sayCancelled(quoted(file.name), resume);
  if (reply.status !== "done")
    return say({ tone: "error", text: `${quoted(file.name)} was not opened. ${failureOf(reply).message}` });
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
  if (awaited) {
    const resumed = {
      ...scenario,
      source: { ...awaited, name: awaited.digest === digest ? awaited.name : file.name, digest },
    };
    // Next month's export has the same columns, and so can take the same settings.
    const tried = awaited.digest === digest ? undefined : await askOnce("setup", resumed);
    if (!tried || tried.status === "done" || (tried.status === "refused" && isStop(tried.code))) {
      useStore.setState({ scenario: resumed, draft: undefined });
      if (awaited.digest === undefined || awaited.digest === digest) return;
      return say({
        tone: "note",
        text: `${quoted(file.name)} is not the file that these settings were saved with, so the numbers may differ.`,
      });
    }
  }
  await examine({ kind: "file", name: file.name, digest });
  if (awaited && !useStore.getState().message)
    say({
      tone: "note",
      text: `The settings for ${quoted(awaited.name)} do not fit this file, so it is set up afresh.`,
    });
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
  const show = (changes: Partial<State>): void =>
    useStore.setState({ ...changes, view: "customers", page: undefined, presenting: false });
  // Of the earlier scenario only the seed carries over.
  if (reply.status === "done") return show({ draft: reply.answer.scenario ?? blankDraft(source), message: undefined });
  const name = source.kind === "file" ? quoted(source.name) : "The sample";
  if (reply.status === "interrupted") return sayCancelled(name, () => examine(source));
  say({
    tone: "error",
    text: `${name} was not opened. ${failureOf(reply).message} Your earlier work is unchanged.`,
    action:
      reply.status === "refused" && READING_MAY_HELP.includes(reply.code)
        ? { label: "Set how it is read", run: () => show({ draft: blankDraft(source), message: undefined }) }
        : undefined,
  });
}
