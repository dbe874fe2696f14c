import { FINEST_LIST, LONGEST_STUDIED, type PriceStudy } from "../engine/priceList/priceStudy.ts";
import type { Scenario } from "../scenario/schema.ts";
import { percent } from "../support/format.ts";
import { CAFE, type Lesson, type LessonEvidence } from "./lesson.ts";

const ENOUGH = 0.99;

const withCount = (count: number): Partial<Scenario> => ({ prices: { kind: "even", min: 1, max: 3, count } });

/** Each list's revenue as a share of the finest list's. */
export function revenueShares({ points }: PriceStudy): [count: number, share: number][] {
  const finest = points.find(({ count }) => count === FINEST_LIST)!;
  return points.filter((point) => point !== finest).map(({ count, revenue }) => [count, revenue / finest.revenue]);
}

const shareWith = ({ study }: LessonEvidence, count: number): number =>
  (study && new Map(revenueShares(study)).get(count)) ?? NaN;

/** A shorter list can beat the finest by a hair, which would only distract. */
const earned = (now: LessonEvidence, count: number): string =>
  shareWith(now, count) >= 0.9995 ? "about 100%" : percent(shareWith(now, count));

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
    read: ({ prices }) => (prices.kind === "even" ? prices.count : 2),
    write: withCount,
  },
  task: "Add prices until revenue reaches 99%.",
  solution: withCount(4),
  done: (now) => shareWith(now, now.setup.prices.length) >= ENOUGH,
  readings: (now) => [
    { label: "Prices on the list", value: String(now.setup.prices.length) },
    { label: "Of what thirty earn", value: earned(now, now.setup.prices.length), was: earned(now, 2) },
  ],
  explain(now) {
    const count = now.setup.prices.length;
    return `Two prices earn ${earned(now, 2)} of what thirty do, and these ${count} earn ${earned(now, count)}. The curve passes the dashed line at four prices, and is almost flat after that. A price near a customer's best one earns nearly as much as the best.`;
  },
  takeaway: "A handful of prices can earn nearly as much as a long list.",
};
