import { max, range } from "d3-array";
import { change } from "../../model/outcome.ts";
import { count, list, percent, plural } from "../../support/format.ts";
import { type Units, unitsOf } from "../amounts.ts";
import type { Placed } from "../pricing/markets.ts";
import { FINEST_LIST, LONGEST_STUDIED, type PriceStudy } from "./priceStudy.ts";

type Point = PriceStudy["points"][number];

/** A list longer than this is not spelt out in a sentence. */
const MOST_NAMED = 4;

function againstBestEven({ points }: PriceStudy, { profit }: Point): string {
  const best = max(points, (point) => point.profit)!;
  const short = -change(profit, best);
  if (short > 0) return `come within ${percent(short)} of the best even list tried`;
  return short < 0 ? "earn more than any even list tried" : "earn as much as any even list tried";
}

export function describeShortest(study: PriceStudy, shortest: Point): string {
  const { listed } = unitsOf(study.units);
  return `${plural(shortest.count, "price")} from ${listed(study.min)} to ${listed(study.max)} ${againstBestEven(study, shortest)}.`;
}

/** How few well-placed prices are enough, given the shortest such list that is. */
export function describeEnough(study: PriceStudy, few?: PriceStudy["placed"][number]): string {
  if (!few) return "No well-placed list comes as close, since those are placed to earn most with no rule.";
  const which = few.count <= MOST_NAMED ? ` (${list(few.prices.map(unitsOf(study.units).listed))})` : "";
  return `${few.count} well-placed prices${which} ${againstBestEven(study, few)}.`;
}

/** How the list in use was placed, and whether it is known to be the best. */
export function placedText({ from, to, among, exact, sample }: Placed, { listed }: Units): string {
  const span = `among ${among} from ${listed(from)} to ${listed(to)}`;
  if (sample)
    return `These prices were placed on a sample of ${count(sample)} customers, to earn most with no rule ${span}.`;
  return exact
    ? `These prices earn most with no rule, ${span}.`
    : `These prices are the best found with no rule, ${span}. Another list may earn a little more.`;
}

/** A typed list, or the answers given, is none of the even lists and can beat them all. */
export function describeOwnList(study: PriceStudy, shortest: Point, own: { count: number; profit: number }): string {
  const { money, earnings } = unitsOf(study.units);
  const by = change(own.profit, shortest.profit);
  const amount = shortest.profit > 0 ? percent(Math.abs(by)) : money(Math.abs(own.profit - shortest.profit));
  const versus =
    by === 0
      ? `the same ${earnings} as`
      : `${amount} ${own.profit > shortest.profit ? "more" : "less"} ${earnings} than`;
  return `The ${own.count} prices in use earn ${versus} those ${shortest.count}.`;
}

const lengths = (counts: number[]): string => list(counts.map(String), LONGEST_STUDIED);

/** The lengths that have no point, once the study is complete. */
export function describeMissing({ points }: PriceStudy): string | undefined {
  const missing = range(2, LONGEST_STUDIED + 1).filter((count) => !points.some((point) => point.count === count));
  return missing.length === 0
    ? undefined
    : `Lists of ${lengths(missing)} prices are left out, because with them the limit cannot be met or a group yields no profit.`;
}

export function describeGaps({ general }: PriceStudy, gaps: { count: number; gap: number }[]): string {
  const [negative, zero] = [-1, 0].map((sign) =>
    gaps.filter(({ gap }) => Math.sign(gap) === sign).map(({ count }) => count),
  );
  return [
    `${FINEST_LIST} prices stand in for any price in the range.`,
    general
      ? "The lines show the rates that the paper proves for its own setting, 1/ℓ and 1/ℓ² for a list of ℓ prices; its proofs do not cover these settings."
      : "The paper proves that the gap falls at least as 1/ℓ for a list of ℓ prices, and as 1/ℓ² for smooth demand under TVD.",
    "It can zigzag, because a longer list need not contain a shorter one.",
    negative.length > 0 && `The gap is negative at ${lengths(negative)} prices.`,
    zero.length > 0 &&
      (zero.length === gaps.length ? "It is zero for every list." : `It is zero at ${lengths(zero)} prices.`),
  ]
    .filter(Boolean)
    .join(" ");
}
