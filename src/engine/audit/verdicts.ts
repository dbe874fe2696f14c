import { greatest } from "d3-array";
import type { Interval } from "../../stats/interval.ts";
import { brief, count, list, listQuoted, percent, plural, quoted } from "../../support/format.ts";
import { type Units, unitsOf } from "../amounts.ts";
import { fromTo } from "../certainty/rangeText.ts";
import type { AuditFindings, AuditPair, ControlledGap, Gap } from "./findings.ts";

/** What the audit found, as the page, the report and the command line all say it. */
export interface AuditVerdicts {
  prices: string;
  controlled?: string;
  takeUp?: string;
}

/** A gap below this share of the price comes of rounding prices to the cent, and is written as 0. */
const ROUNDING = 1e-5;

export function auditUnits({ currency, basePrice, groups }: AuditFindings): Units {
  const units = unitsOf({ currency, basePrice, cost: 0 });
  const least = ROUNDING * Math.min(...groups.map(({ meanPrice }) => Math.abs(meanPrice)));
  return { ...units, priceGap: (gap) => units.priceGap(Math.abs(gap) < least ? 0 : gap) };
}

export const pairLabels = ({ groups }: AuditFindings, names: readonly string[]): string[] =>
  names.map((name) => groups.find((group) => group.name === name)!.label);

export const auditPoints = (share: number): string => `${brief(share * 100, 2)} points`;

export function auditVerdicts(found: AuditFindings): AuditVerdicts {
  return {
    prices: `${averages(found)} ${priceVerdict(found)}${isMostlyOnePrice(found) ? ` ${COMPARE_PER_UNIT}` : ""}`,
    controlled: found.controls.length > 0 ? controlledVerdict(found) : undefined,
    takeUp: found.groups.some(({ takeUp }) => takeUp !== undefined) ? takeUpVerdict(found) : undefined,
  };
}

const COMPARE_PER_UNIT =
  "If the usual price buys more for some than for others, compare it for each unit of what it buys.";

/** Where nearly all pay one price, any gap lies in what they get for it. */
const isMostlyOnePrice = ({ groups, prices, binWidth, per, basePrice }: AuditFindings): boolean =>
  !(binWidth ?? per ?? basePrice) && prices.some((_, j) => groups.every(({ shares }) => shares[j] > 0.7));

function averages(found: AuditFindings): string {
  const { average, multiples } = auditUnits(found);
  const sorted = found.groups.toSorted((a, b) => b.meanPrice - a.meanPrice);
  const [high, low] = [sorted[0], sorted.at(-1)!];
  const per = found.per === undefined ? "" : ` for each unit of ${quoted(found.per)}`;
  const subject = multiples ? "Against the base price, the average price" : `The average price${per}`;
  if (average(low.meanPrice) === average(high.meanPrice))
    return `${subject} was ${average(low.meanPrice)} in every group.`;
  const [top, bottom] = [high, low].map(({ meanPrice, label }) => `${average(meanPrice)} for ${quoted(label)}`);
  return sorted.length > 2 ? `${subject} ran from ${bottom} to ${top}.` : `${subject} was ${top} and ${bottom}.`;
}

const reach = ({ low, high }: Interval): number => Math.max(-low, high);

/** Finding no gap is not finding that there is none, so this follows every "no clear gap". */
function stillAllowed(gaps: (Gap | undefined)[], what: string, write: (gap: number) => string): string {
  if (gaps.includes(undefined)) return `some groups have too few rows to rule out a gap of any size in ${what}`;
  const most = Math.max(...gaps.map((gap) => reach(gap!)));
  return write(most) === write(0)
    ? `these rows leave none in ${what}`
    : `the data still allows a gap in ${what} of up to ${write(most)}`;
}

/** The interval of a gap that is written without its sign. */
function range({ estimate, low, high }: Gap, write: (gap: number) => string): string {
  const [from, to] = estimate < 0 ? [-high, -low] : [low, high];
  return `(95% range ${fromTo(write(from), write(to))})`;
}

/** Such as "the price was 12 higher for “b” than for “a” (95% range 8 to 16)". */
function comparison(labels: string[], gap: Gap, write: (gap: number) => string, subject: string): string {
  const [lower, higher] = (gap.estimate < 0 ? labels.toReversed() : labels).map(quoted);
  return `${subject} was ${write(Math.abs(gap.estimate))} higher for ${higher} than for ${lower} ${range(gap, write)}`;
}

const amongPairs = (some: unknown[], all: unknown[]): string =>
  all.length > 1 ? ` in ${count(some.length)} of ${plural(all.length, "pair")} of groups` : "";

function priceVerdict(found: AuditFindings): string {
  const { pairs, prices } = found;
  const { priceGap } = auditUnits(found);
  if (prices.length === 1) return "Every row has that same price.";
  const differing = pairs.filter(({ differs }) => differs);
  if (differing.length === 0) {
    const means = pairs.map(({ meanGap }) => meanGap);
    // Averages can be clearly apart while shuffles are not, as when a small group's prices are tight and the rest's wide.
    const lead = means.some((gap) => gap?.differs)
      ? "The evidence is mixed: the averages look apart, but shuffling the groups gives distances as large, and"
      : "There is no clear gap between the groups' prices, but";
    return `${lead} ${stillAllowed(means, "average price", priceGap)}.`;
  }
  const verdict = `Prices differ by more than chance would give${amongPairs(differing, pairs)}.`;
  const inMean = differing.filter(({ meanGap }) => meanGap && meanGap.p < 0.05);
  const widest = greatest(inMean, ({ meanGap }) => Math.abs(meanGap!.estimate));
  if (widest && pairs.length > 1)
    return `${verdict} ${comparison(pairLabels(found, widest.groups), widest.meanGap!, priceGap, "At the widest, the average")}.`;
  if (widest) return `${verdict} The averages are ${priceGap(widest.mean)} apart ${range(widest.meanGap!, priceGap)}.`;
  const { groups, tvd, emd, chance } = greatest(differing, (pair) => pair.tvd)!;
  const [first, second] = pairLabels(found, groups).map(quoted);
  const [evidence, byChance] =
    chance.tvd.p <= chance.emd.p
      ? [`${percent(tvd)} of ${first} would need another price`, percent(chance.tvd.median)]
      : [`the prices of ${first} would have to move by ${priceGap(emd)} on average`, priceGap(chance.emd.median)];
  return `${verdict} The averages are not clearly apart, but the mix of prices is: ${evidence} to match ${second}, where chance alone gives about ${byChance}.`;
}

function controlledVerdict(found: AuditFindings): string {
  const { pairs, controls } = found;
  const { priceGap } = auditUnits(found);
  const held = `With ${listQuoted(controls, 6)} held equal`;
  const measured = pairs.filter((pair): pair is AuditPair & { controlled: ControlledGap } => !!pair.controlled);
  if (measured.length === 0) return `${held}, too few rows are left to measure a gap.`;
  const differing = measured.filter(({ controlled }) => controlled.differs);
  const widest =
    greatest(differing, ({ controlled }) => Math.abs(controlled.estimate)) ??
    greatest(measured, ({ controlled }) => Math.abs(controlled.raw))!;
  const labels = pairLabels(found, widest.groups);
  const gaps = pairs.map(({ controlled }) => controlled);
  const verdict =
    differing.length > 0
      ? `${held}, there is a clear gap${amongPairs(differing, pairs)}: ${comparison(labels, widest.controlled, priceGap, pairs.length > 1 ? "at the widest, the price" : "the price")}.`
      : `${held}, there is no clear gap, ${gaps.every((gap) => gap && priceGap(reach(gap)) === priceGap(0)) ? "and" : "but"} ${stillAllowed(gaps, "price", priceGap)}.`;
  return (
    verdict + accounting(widest.controlled, pairs.length > 1 ? ` between ${list(labels.map(quoted))}` : "", priceGap)
  );
}

/** Names the factors that matter most to a raw gap. A factor can also work against it, or account for more than all of it. */
function accounting({ raw, parts }: ControlledGap, between: string, write: (gap: number) => string): string {
  const named = parts
    .filter(({ gap }) => raw !== 0 && Math.abs(gap) >= 0.05 * Math.abs(raw))
    .sort((a, b) => Math.abs(b.gap) - Math.abs(a.gap))
    .slice(0, 3)
    .map(
      ({ control, gap }) =>
        `${quoted(control)} ${gap * raw > 0 ? "accounts for" : "works against it by"} ${write(Math.abs(gap))}`,
    );
  return named.length > 0 ? ` Of the raw gap of ${write(Math.abs(raw))}${between}, ${list(named)}.` : "";
}

function takeUpVerdict(found: AuditFindings): string {
  const { pairs, groups } = found;
  const known = groups.flatMap(({ takeUp, label }) =>
    takeUp === undefined ? [] : `${percent(takeUp)} for ${quoted(label)}`,
  );
  const shares = `Take-up was ${list(known, 4)}.`;
  const gaps = pairs.map(({ takeUp }) => takeUp);
  const differing = pairs.filter(({ takeUp }) => takeUp?.differs);
  const widest = greatest(differing, ({ takeUp }) => Math.abs(takeUp!.estimate));
  if (!widest) return `${shares} There is no clear gap, but ${stillAllowed(gaps, "take-up", auditPoints)}.`;
  const subject = pairs.length > 1 ? "at the widest, it" : "it";
  const gap = comparison(pairLabels(found, widest.groups), widest.takeUp!, auditPoints, subject);
  return `${shares} That is more than chance would give${amongPairs(differing, pairs)}: ${gap}.`;
}
