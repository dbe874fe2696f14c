import { FINEST_LIST, LONGEST_STUDIED, type PriceStudy } from "../engine/priceList/priceStudy.ts";
import type { Scenario } from "../scenario/schema.ts";
import { list, percent } from "../support/format.ts";
import { CAFE, inMoney, type Lesson, type LessonEvidence } from "./lesson.ts";

const ENOUGH = 0.99;

const withCount = (count: number): Partial<Scenario> => ({ prices: { kind: "even", min: 1, max: 3, count } });

/** Each even list's revenue, or each well-placed one's, as a share of the finest even list's. */
export function revenueShares(study: PriceStudy, placed = false): [count: number, share: number][] {
  const finest = study.points.find(({ count }) => count === FINEST_LIST)!;
  return (placed ? study.placed : study.points)
    .filter(({ count }) => count !== FINEST_LIST)
    .map(({ count, revenue }) => [count, revenue / finest.revenue]);
}

const shareWith = ({ study }: LessonEvidence, count: number, placed?: boolean): number =>
  (study && new Map(revenueShares(study, placed)).get(count)) ?? NaN;

/** A shorter list can beat the finest by a hair, which would only distract. */
const written = (share: number): string => (share >= 0.9995 ? "about 100%" : percent(share));

const countOf = ({ prices }: Scenario): number => (prices.kind === "even" ? prices.count : 2);

export const priceCount: Lesson = {
  title: "How many prices does a seller need?",
  setting:
    "A longer price list fits customers better, but is more trouble to run. The café has cut its list to two prices, €1 and €3, and follows no rule.",
  question: "How many prices does it take to earn 99% of what thirty would?",
  options: ["Twenty or more", "About ten", "Five or fewer"],
  answer: 2,
  start: { ...CAFE, ...withCount(2) },
  chart: "priceCurve",
  control: {
    kind: "slider",
    label: "Number of prices",
    track: { min: 2, max: LONGEST_STUDIED, step: 1 },
    ends: ["2", String(LONGEST_STUDIED)],
    read: countOf,
    write: withCount,
  },
  followUp: {
    kind: "choice",
    label: "Where the prices go",
    options: { "Evenly spaced": { bestPrices: undefined }, "Well placed": { bestPrices: true } },
  },
  task: "Add prices until revenue reaches 99%.",
  solution: withCount(4),
  done: (now) => now.scenario.bestPrices === true || shareWith(now, countOf(now.scenario)) >= ENOUGH,
  readings(now) {
    const [count, placed] = [countOf(now.scenario), now.scenario.bestPrices];
    const [two, these] = [written(shareWith(now, 2)), written(shareWith(now, count, placed))];
    return [
      { label: "Prices on the list", value: String(count) },
      { label: "Of what thirty earn", value: these, was: two },
      ...(placed && count > 2 ? [{ label: "With two", value: written(shareWith(now, 2, true)) }] : []),
    ];
  },
  explain(now) {
    const count = countOf(now.scenario);
    const [two, twoPlaced] = [false, true].map((placed) => written(shareWith(now, 2, placed)));
    if (!now.scenario.bestPrices)
      return `Two prices earn ${two} of what thirty do, and these ${count} earn ${written(shareWith(now, count))}. The curve passes the dashed line at four prices, since a price near a customer's best one earns nearly as much as the best. Now try “Well placed”.`;
    return count > 2
      ? `The café now puts its prices where they earn most. Two are then nearly enough: they earn ${twoPlaced} of what thirty do, against ${two} for two at the ends of the list. Slide down to two, to see where they go.`
      : `The two prices go to ${list(now.setup.prices.map((price) => inMoney(now, price)))}, near what suits most locals and most tourists. They earn ${twoPlaced}, which is about as much as four even ones. Where the prices are matters as much as how many there are.`;
  },
  takeaway:
    "A handful of prices can earn nearly as much as a long list, and fewer still will do if they are well placed.",
};
