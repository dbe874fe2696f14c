import { useLayoutEffect, useRef, useState } from "react";
import type { Inspection } from "../../engine/inspect/inspection.ts";
import { type Replies, repliesOf, revised, type Role, type Shape } from "../../scenario/mapping.ts";
import type { FileSource, Scenario } from "../../scenario/schema.ts";
import type { ReadOptions } from "../../table/table.ts";
import { type Query, useQuery } from "../store/queries.ts";
import { useStore } from "../store/state.ts";
import { blankDraft } from "../store/upload.ts";

/** The columns of these roles are not known before the offer, so they are no features. */
export const DEMAND_ROLES: Role[] = ["price", "outcome", "trials", "valuation", "upTo", "bids", "answers"];

const OTHER_COLUMNS = ["encoding", "delimiter", "sheet", "headerLine"];

export interface FileRoles {
  query: Query<Inspection>;
  /** The latest inspection of this file, which stays while the next is made so that the keyboard keeps its place. */
  inspection?: Inspection;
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
  // Replies hold for one draft. After Undo or a warning's fix, the new draft speaks for itself.
  const [said, setSaid] = useState<{ replies: Replies; of: Scenario }>();
  const replying = said?.of === scenario;
  const replies = replying ? said.replies : repliesOf(scenario);
  const taken = DEMAND_ROLES.flatMap((role) => replies[role] ?? []);
  const features = Array.isArray(replies.features)
    ? replies.features.filter((name) => !taken.includes(name))
    : undefined;
  const { source, seed, keep, drop, groups } = scenario;
  const query = useQuery(
    "inspect",
    { source, seed, keep, drop, groups, replies: { ...replies, features }, preview: true },
    "roles",
  );
  const [inspection, setInspection] = useState<Inspection>();
  if (query.current && query.value !== inspection) setInspection(query.value);

  const propose = (draft: Scenario, kept?: Replies): void => {
    setSaid(kept && { replies: kept, of: draft });
    useStore.setState({ draft });
  };
  const proposal = query.current ? query.value?.scenario : undefined;
  const last = useRef<Scenario>(undefined);
  useLayoutEffect(() => {
    if (!proposal || proposal === last.current) return;
    const blank = groups.length === 0;
    const draft = revised(scenario, blank ? undefined : last.current, proposal);
    last.current = proposal;
    if ((replying || blank) && JSON.stringify(draft) !== JSON.stringify(scenario)) propose(draft, replies);
  });

  const change = (changes: Partial<Scenario>): void =>
    propose({ ...scenario, ...changes }, proposal ? undefined : replies);
  const say = (next: Replies): void => setSaid({ replies: next, of: scenario });
  // Each kind comes back as it was left, typed formulas included.
  const left = useRef<Record<string, Replies>>({});
  return {
    query,
    inspection,
    replies,
    reply: (next) => say({ ...replies, ...next }),
    reshape(shape) {
      left.current[inspection?.roles[0].chosen[0] ?? ""] = replies;
      const amounts =
        shape === "valuation" && scenario.demand.kind === "charged" && groups.length > 0
          ? { valuation: replies.price }
          : {};
      say({ ...(left.current[shape] ?? amounts), shape, group: replies.group });
    },
    change,
    reread(changes) {
      const next = { ...(source as FileSource), reading: { ...(source as FileSource).reading, ...changes } };
      // Other columns need other roles, and other amounts a fresh proposal.
      if (OTHER_COLUMNS.some((key) => key in changes)) propose(blankDraft(next));
      else if ("decimal" in changes) propose({ ...blankDraft(next), keep, drop }, replies);
      else change({ source: next });
    },
  };
}
