import { max, min } from "d3-array";
import { change } from "../../../model/outcome.ts";
import { brief, list } from "../../../support/format.ts";
import { failures } from "../../checks/check.ts";
import type { Measured, Result } from "../../result.ts";
import type { Setup } from "../../setup.ts";
import { totalText } from "../amounts.ts";
import type { Sureness } from "../certainty/sureness.ts";
import { surplusChange } from "../groupNotes.ts";
import { rivalNames } from "../rivals.ts";
import { earningsName } from "../rules.ts";
import { type Units, unitsOf } from "../units.ts";
import { groupInSentence, type HeadlineSettings, shareInWords } from "./words.ts";

/** "rises 4% for B and falls 2% for A"; undefined where no group's surplus changes. */
export function surplusMoves(
  { groups }: Setup,
  after: Measured,
  before: Measured,
  units: Units,
  sure?: Sureness,
): string | undefined {
  const rounding = 1e-9 * max([...before.groups, ...after.groups], ({ benefit }) => benefit)!;
  const changes = groups.map(({ label }, u) => {
    const [from, to] = [before.groups[u], after.groups[u]];
    const by = Math.abs(to.benefit - from.benefit) < rounding ? 0 : change(to.surplus, from.surplus);
    const amount = Number.isNaN(surplusChange(to, from))
      ? `from ${units.money(from.benefit)} to ${units.money(to.benefit)} per customer`
      : (sure?.about(Math.abs(by), u) ?? shareInWords(Math.abs(by)));
    return { label: groupInSentence(label), by, amount, up: to.surplus > from.surplus };
  });
  const side = (up: boolean): string[] => {
    const size = ({ by }: { by: number }): number => (Number.isNaN(by) ? Number.MAX_VALUE : Math.abs(by));
    const members = changes.filter((group) => group.by !== 0 && group.up === up).sort((a, b) => size(b) - size(a));
    if (members.length === 0) return [];
    const verb = up ? "rises" : "falls";
    if (members.length === 1 || groups.length === 2)
      return [`${verb} ${list(members.map(({ amount, label }) => `${amount} for ${label}`))}`];
    return [`${verb} for ${members.length} groups (most for ${members[0].label}: ${members[0].amount})`];
  };
  return [...side(true), ...side(false)].join(" and ") || undefined;
}

/** Says so where the prices leave the groups' averages further apart than they are today. */
function widenedGap(today: Measured, result: Result, units: Units): string | undefined {
  const widest = ({ groups }: Measured): number =>
    max(groups, (group) => group.meanPrice)! - min(groups, (group) => group.meanPrice)!;
  const [before, after] = [widest(today), widest(result)];
  if (after - before <= 0.005 * max(result.groups, (group) => group.meanPrice)!) return undefined;
  const gap = `gap in the groups' average ${units.multiples ? "rise" : "price"}`;
  const figures = `from ${units.priceGap(before < 1e-9 * after ? 0 : before)} to ${units.priceGap(after)}`;
  return before < after / 4
    ? `These prices open a ${gap} that is all but absent today: it goes ${figures}.`
    : `These prices widen today's ${gap}, ${figures}.`;
}

/** What happens against today's prices, or those of a trial. A gain is a prediction wherever demand is fitted. */
export function againstToday(settings: HeadlineSettings, setup: Setup, result: Result): string | undefined {
  const { today, tried } = setup.baselines;
  if (!today) return undefined;
  const units = unitsOf(settings);
  const moved = (name: string, after: number, before: number, many = false): string => {
    const by = change(after, before);
    const verb = (stem: string): string => `${name} ${stem}${many ? "" : "s"}`;
    if (Math.abs(by) < 5e-5) return `${verb("stay")} the same`;
    if (!(before > 0) || after < 0 || by >= 2) {
      const show = (amount: number): string => (many ? brief(amount) : totalText(amount, units));
      return `${name} ${many ? "go" : "goes"} from ${show(before)} to ${show(after)}`;
    }
    return `${verb(by > 0 ? "rise" : "fall")} ${shareInWords(Math.abs(by))}`;
  };
  const surplus = surplusMoves(setup, result, today, units);
  const totals = `${moved(earningsName(setup.cost), result.profit, today.profit)} and ${moved("sales", result.sales, today.sales, true)}`;
  const gains = !(change(result.profit, today.profit) < 5e-5);
  return [
    `Against ${rivalNames(settings, tried).today}, ${setup.fit ? "the model predicts that " : ""}${totals}${surplus ? `; surplus ${surplus}` : ""}.`,
    gains && failures(setup.checks ?? []).length > 0 && "A check fails, so that gain is unproven.",
    !tried && widenedGap(today, result, units),
  ]
    .filter(Boolean)
    .join(" ");
}
