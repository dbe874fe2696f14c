import { useLayoutEffect } from "react";
import { create } from "zustand";
import type { AnswerOf, InputOf, QueryName, Snapshot } from "../../engine/queries.ts";
import type { Progress } from "../../support/progress.ts";
import type { RefusalData } from "../../support/refusal.ts";
import { failureNotice, restartNotice } from "../../worker/failures.ts";
import { BACKGROUND, priorityOf, type Reply, UNASKED } from "../../worker/protocol.ts";
import { Scheduler } from "../../worker/scheduler.ts";
import { fileFor, note, sameButDelta, useStore, whileBusy } from "./state.ts";
import { inNextFrame, sweeping } from "./timing.ts";

/** A refusal also has its code, and perhaps a change of settings that deals with it. */
interface Failure extends Partial<RefusalData> {
  status: "refused" | "failed" | "cancelled";
  message: string;
}

/** What a query replied, or has so far. */
interface Answer {
  key: string;
  value: unknown;
  complete: boolean;
  /** Whether it came with the page. */
  prefetched?: boolean;
}

/** What is known of one question that the page keeps asking. A key is the JSON of an input. */
interface Slot {
  name?: QueryName;
  wanted?: string;
  /** The request whose ending counts. Earlier ones may still bring an answer to show meanwhile. */
  request?: symbol;
  /** The last good answer, kept through changes and errors. */
  answer?: Answer;
  /** Why there is no answer to what is wanted. */
  failure?: Failure;
}

const useSlots = create<Record<string, Slot>>(() => ({}));
export const useProgress = create<{ progress?: Progress }>(() => ({}));

export const scheduler = new Scheduler({
  onProgress: (progress) => useProgress.setState({ progress }),
  onRestart: (cause) => note(restartNotice(cause)),
});

const slotCalled = (slot: string): Slot => useSlots.getState()[slot] ?? {};
const patch = (slot: string, changes: Slot): void => useSlots.setState({ [slot]: { ...slotCalled(slot), ...changes } });

const isPending = ({ wanted, answer, failure }: Slot): boolean =>
  wanted !== undefined && !failure && !(answer?.key === wanted && answer.complete);

const isStopped = ({ name, failure }: Slot): boolean =>
  failure !== undefined && failure.status !== "refused" && priorityOf({ name }) !== UNASKED;

const fileOf = (input: InputOf<QueryName>): Blob | undefined =>
  "scenario" in input ? fileFor(input.scenario.source) : "source" in input ? fileFor(input.source) : undefined;

export function failureOf(reply: Exclude<Reply<unknown>, { status: "done" }>, name?: QueryName): Failure {
  if (reply.status === "refused") return reply;
  if (reply.status === "failed") return { status: "failed", message: failureNotice(reply.message) };
  const ranges = priorityOf({ name }) >= BACKGROUND;
  return {
    status: "cancelled",
    message: ranges ? "The ranges were cancelled." : "Cancelled. Dimmed charts show earlier settings.",
  };
}

/** Results that differ only in δ share what δ leaves alone, so that it is not drawn again. A warning may belong to one δ. */
function sharingSetup(snapshot: Snapshot, earlier?: Answer): Snapshot {
  const { scenario, setup, demand } = (earlier?.value ?? snapshot) as Snapshot;
  if (!earlier?.complete || !sameButDelta(scenario, snapshot.scenario)) return snapshot;
  const { warnings } = snapshot.setup;
  const sameWarnings = JSON.stringify(warnings) === JSON.stringify(setup.warnings);
  return { ...snapshot, demand, setup: sameWarnings ? setup : { ...setup, warnings } };
}

/** A query has one slot, which is named after it, unless the page asks it about two things at once. */
export function want(name: QueryName, key: string, slot: string = name): void {
  const { wanted, answer: known, failure } = slotCalled(slot);
  if (wanted === key && !failure) return;
  const request = Symbol();
  patch(slot, { name, wanted: key, request, failure: undefined });
  if (known?.key === key && known.complete) return scheduler.withdraw(slot);
  const input = JSON.parse(key) as InputOf<QueryName>;
  // An answer that the build computed is whole, so parts of the same answer would only make it flicker.
  const prefetched = known?.key === key && known.prefetched;
  const onPartial = (value: unknown): unknown => prefetched || patch(slot, { answer: { key, value, complete: false } });
  const show = (answer: unknown): void => {
    const now = slotCalled(slot);
    if (now.request !== request && !isPending(now)) return;
    const value = name === "snapshot" ? sharingSetup(answer as Snapshot, now.answer) : answer;
    patch(slot, { answer: { key, value, complete: true } });
  };
  const onReply = (reply: Reply<unknown>): void => {
    if (reply.status !== "done") {
      if (slotCalled(slot).request === request) patch(slot, { failure: failureOf(reply, name) });
    } else if (slot === "snapshot" && sweeping()) {
      // In a drag, drawing waits until the next step has been asked for, so that the worker solves it meanwhile.
      inNextFrame(() => show(reply.answer));
    } else show(reply.answer);
  };
  scheduler.submit({ name, slot, input, file: fileOf(input), onPartial, onReply });
}

/** Shows an answer at once. It counts as incomplete, so the worker is still asked and the page is busy until it replies. */
export const prefetch = (name: QueryName, key: string, value: unknown): void =>
  patch(name, { answer: { key, value, complete: false, prefetched: true } });

/** Asks again for whatever was cancelled or failed. */
export function retry(): void {
  for (const [slot, { name, wanted, failure }] of Object.entries(useSlots.getState()))
    if (name && wanted && failure) want(name, wanted, slot);
}

/** Ends the workers, and forgets all that they said. */
export function forgetAnswers(): void {
  scheduler.reset();
  useSlots.setState({}, true);
}

/** For uploads and exports, which are asked for once rather than kept current. */
export function askOnce<Name extends QueryName>(name: Name, input: InputOf<Name>): Promise<Reply<AnswerOf<Name>>> {
  return whileBusy(
    new Promise((onReply) => scheduler.submit({ name, slot: `${name}, once`, input, file: fileOf(input), onReply })),
  );
}

export interface Query<Answer> {
  /** The latest answer, which may be to an earlier input. */
  value?: Answer;
  /** Whether `value` answers the present input, if only in part. */
  current: boolean;
  complete: boolean;
  /** Whether `value` is a first result that meets the limits, while a better one is sought. It is not `current`. */
  provisional?: boolean;
  failure?: Failure;
}

const users = new Map<string, number>();

/** Keeps an answer current while a component shows it. Components that ask the same question share one request. */
export function useQuery<Name extends QueryName>(
  name: Name,
  input: InputOf<Name> | undefined,
  slot: string = name,
): Query<AnswerOf<Name>> {
  const key = input && JSON.stringify(input);
  const active = key !== undefined;
  useLayoutEffect(() => {
    if (!active) return undefined;
    users.set(slot, (users.get(slot) ?? 0) + 1);
    return () => {
      users.set(slot, users.get(slot)! - 1);
      if (users.get(slot)! > 0) return;
      patch(slot, { wanted: undefined, request: undefined, failure: undefined });
      scheduler.withdraw(slot);
    };
  }, [slot, active]);
  useLayoutEffect(() => void (key && want(name, key, slot)), [name, key, slot]);
  const answer = useSlots((slots): Slot["answer"] => slots[slot]?.answer);
  const failure = useSlots((slots) => (slots[slot]?.wanted === key ? slots[slot]?.failure : undefined));
  const answered = active && answer?.key === key;
  const provisional = answered && name === "snapshot" && !answer.complete && !answer.prefetched;
  const current = answered && !provisional;
  const value = answer?.value as AnswerOf<Name> | undefined;
  return { value, current, complete: current && answer.complete, provisional, failure };
}

/** The last answer that someone else asked for, if any. */
export const useLastAnswer = <Name extends QueryName>(name: Name): AnswerOf<Name> | undefined =>
  useSlots((slots) => slots[name]?.answer?.value as AnswerOf<Name> | undefined);

export function useBusy(): boolean {
  const asking = useSlots((slots) =>
    Object.values(slots).some((slot) => isPending(slot) && priorityOf(slot) < UNASKED),
  );
  return useStore(({ busyTasks }) => busyTasks > 0) || asking;
}

/** Ranges add to a result that is already current, so the page is not busy while they are worked out. */
export const useStudying = (): boolean =>
  useSlots((slots) => Object.values(slots).some((slot) => isPending(slot) && priorityOf(slot) >= BACKGROUND));

/** Why something on screen is not current and is not being worked on. */
export const useStopped = (): Failure | undefined => useSlots((slots) => Object.values(slots).find(isStopped)?.failure);
