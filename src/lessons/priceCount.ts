import type { Scenario } from "../scenario/schema.ts";
import { percent } from "../support/format.ts";
import { FINEST_LIST, LONGEST_STUDIED, type PriceStudy } from "../engine/studies/priceStudy.ts";
import { CAFE, type Evidence, type Lesson } from "./lesson.ts";

const ENOUGH = 0.99;

const withCount = (count: number): Partial<Scenario> => ({ prices: { kind: "even", min: 1, max: 3, count } });

/** Each list's revenue as a share of the finest list's. */
export function revenueShares({ points }: PriceStudy): [count: number, share: number][] {
  const finest = points.find(({ count }) => count === FINEST_LIST)!;
  return points.filter((point) => point !== finest).map(({ count, revenue }) => [count, revenue / finest.revenue]);
}

const shareWith = ({ study }: Evidence, count: number): number =>
  (study && new Map(revenueShares(study)).get(count)) ?? NaN;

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
    { label: "Of what thirty earn", value: percent(shareWith(now, now.setup.prices.length)).replace("100%", "≈100%") },
  ],
  explain(now) {
    const [count, share] = revenueShares(now.study!).find(([, reached]) => reached >= ENOUGH)!;
    return `Two prices earn ${percent(shareWith(now, 2))} of what thirty do, and a list of just ${count} earns ${percent(share)}. Near a customer's best price, a little more per cup and a few fewer cups almost cancel out. So a near miss costs the café very little.`;
  },
  takeaway: "A handful of prices can earn nearly as much as a long list.",
};
