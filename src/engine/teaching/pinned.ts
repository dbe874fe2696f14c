import { RULE_TITLES } from "../../model/distance.ts";
import { change } from "../../model/outcome.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { SETTINGS } from "../../scenario/settings/settings.ts";
import { brief, list, quoted, signed, signedPercent } from "../../support/format.ts";
import { unitsOf } from "../amounts.ts";
import { groupInSentence } from "../explore/action.ts";
import { surplusChange } from "../explore/groupNotes.ts";
import type { Snapshot } from "../snapshot.ts";

type Shown = Pick<Snapshot, "scenario" | "setup" | "result">;

/** With more groups, the sentence gives only their total. */
const MOST_NAMED = 4;

/** Settings that the sentence names by themselves, or that change no number. */
const NAMED = ["rule", "delta", "currency", "story"];

/** What differs besides the rule and δ, so that its effect is not taken for theirs. */
function otherChanges(now: Scenario, pinned: Scenario): string[] {
  const changed = (Object.keys(SETTINGS) as (keyof typeof SETTINGS)[]).filter(
    (key) => !NAMED.includes(key) && JSON.stringify(now[key]) !== JSON.stringify(pinned[key]),
  );
  return [...new Set(changed.map((key) => quoted(SETTINGS[key].label)))];
}

/** How a result differs from a pinned one. Amounts are compared only where they are in the same money. */
export function againstPinned(now: Shown, pinned: Shown): string {
  const { rule, delta, currency } = pinned.scenario;
  const which = `the pinned result (${RULE_TITLES[rule].toLowerCase()}, δ = ${brief(delta)})`;
  const others = otherChanges(now.scenario, pinned.scenario);
  if (currency !== now.scenario.currency) return `The money here is not that of ${which}, so they cannot be compared.`;
  if (others.length === 0 && rule === now.scenario.rule && delta === now.scenario.delta)
    return "This result is pinned. Change any setting to compare with it.";
  const units = unitsOf(now.scenario);
  const moved = (after: number, before: number): string => {
    const share = change(after, before);
    if (share === 0) return "unchanged";
    return `${signed(after - before, units.money)}${Number.isNaN(share) ? "" : ` (${signedPercent(share)})`}`;
  };
  const [names, pinnedNames] = [now, pinned].map(({ setup }) => JSON.stringify(setup.groups.map(({ name }) => name)));
  const forGroup = ({ label }: { label: string }, u: number): string => {
    const [after, before] = [now.result.groups[u], pinned.result.groups[u]];
    const share = surplusChange(after, before);
    const size = Number.isNaN(share) ? signed(after.surplus - before.surplus, units.money) : signedPercent(share);
    return `${share === 0 ? "unchanged" : size} for ${groupInSentence(label)}`;
  };
  const byGroup = names === pinnedNames && now.setup.groups.length <= MOST_NAMED;
  const surplus = byGroup ? list(now.setup.groups.map(forGroup)) : moved(now.result.surplus, pinned.result.surplus);
  const earnings = units.earnings === unitsOf(pinned.scenario).earnings ? units.earnings : "profit";
  return `Against ${which}: ${earnings} ${moved(now.result.profit, pinned.result.profit)}; surplus ${surplus}.${others.length > 0 ? ` Changed since: ${list(others)}.` : ""}`;
}
