import { useLayoutEffect, useRef, useState } from "react";
import type { Inspection } from "../../engine/inspect/inspection.ts";
import { ANSWER_PARTS } from "../../scenario/demandKinds.ts";
import { sameSettings } from "../../scenario/examples.ts";
import { type Replies, repliesOf, revised, type Shape } from "../../scenario/mapping.ts";
import type { FileSource, Scenario } from "../../scenario/schema.ts";
import type { ReadOptions } from "../../table/table.ts";
import { type Query, useQuery } from "../store/queries.ts";
import { remembered } from "../store/remembered.ts";
import { useStore } from "../store/state.ts";
import { blankDraft } from "../store/upload.ts";

const OTHER_COLUMNS = ["encoding", "delimiter", "sheet", "headerLine"];

/**
 * The user's replies, the draft that they were given of, and the last proposal that was made for it. They hold for that
 * draft alone: after Undo or a warning's fix, the new one speaks for itself.
 */
const useSaid = remembered<{ replies: Replies; of: Scenario; proposal: Scenario }>("sessionStorage", "replies");

export function discard(): void {
  useSaid.setState({}, true);
  useStore.setState({ draft: undefined });
}

export interface FileRoles {
  scenario: Scenario;
  query: Query<Inspection>;
  /** The latest inspection of this file, which stays while the next is made so that the keyboard keeps its place. */
  inspection?: Inspection;
  /** What has been said, which the inspection may not have caught up with. */
  replies: Replies;
  reply(replies: Replies): void;
  reshape(shape: Shape): void;
  /** Changes settings other than by a reply. */
  change(changes: Partial<Scenario>): void;
  /** Reads the file in another way. */
  reread(changes: ReadOptions): void;
}

/** Keeps the draft in step with what the user says of the columns. While a question is open, the draft waits. */
export function useRoles(scenario: Scenario): FileRoles {
  const stored = useSaid();
  const said = stored.of && sameSettings(stored.of, scenario) ? stored : undefined;
  const replies = { ...(said?.replies ?? repliesOf(scenario)) };
  const taken = ANSWER_PARTS.flatMap((role) => replies[role] ?? []);
  if (Array.isArray(replies.features)) replies.features = replies.features.filter((name) => !taken.includes(name));
  const { source, seed, keep, drop, groups } = scenario;
  const query = useQuery("inspect", { source, seed, keep, drop, groups, replies, preview: true }, "roles");
  const [inspection, setInspection] = useState<Inspection>();
  if (query.current && query.value !== inspection) setInspection(query.value);

  const last = useRef(said?.proposal);
  const say = (next?: Replies, of = scenario): void =>
    useSaid.setState(next ? { replies: next, of, proposal: last.current } : {}, true);
  const propose = (draft: Scenario, kept?: Replies): void => {
    say(kept, draft);
    useStore.setState({ draft });
  };
  const proposal = query.current ? query.value?.scenario : undefined;
  useLayoutEffect(() => {
    if (!proposal || proposal === last.current) return;
    const blank = groups.length === 0;
    const draft = revised(scenario, blank ? undefined : last.current, proposal);
    last.current = proposal;
    if ((said || blank) && !sameSettings(draft, scenario)) propose(draft, replies);
  });

  const change = (changes: Partial<Scenario>): void =>
    propose({ ...scenario, ...changes }, proposal ? undefined : replies);
  // Each kind comes back as it was left, typed formulas included.
  const left = useRef<Record<string, Replies>>({});
  function reshape(shape: Shape): void {
    left.current[inspection?.roles[0].chosen[0] ?? ""] = replies;
    const werePaid = shape === "valuation" && scenario.demand.kind === "charged" && groups.length > 0;
    say({ ...(left.current[shape] ?? (werePaid && { valuation: replies.price })), shape, group: replies.group });
  }
  function reread(changes: ReadOptions): void {
    const next = { ...(source as FileSource), reading: { ...(source as FileSource).reading, ...changes } };
    // Other columns need other roles, and other amounts a fresh proposal.
    if (OTHER_COLUMNS.some((key) => key in changes)) propose(blankDraft(next));
    else if ("decimal" in changes) propose({ ...blankDraft(next), keep, drop }, replies);
    else change({ source: next });
  }
  const reply = (next: Replies): void => say({ ...replies, ...next });
  return { scenario, query, inspection, replies, reply, reshape, change, reread };
}
