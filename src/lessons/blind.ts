import { range, sum } from "d3-array";
import { SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import { averagePrices, CAFE, inMoney, type LessonEvidence, type Lesson, priceGap } from "./lesson.ts";

const SPENDING = { column: "x", cuts: [-1.6, -0.8, 0, 0.8, 1.6] };
const SEEING = { priceBy: [SPENDING, ...CAFE.groups] };
const BLIND = { priceBy: [SPENDING] };

/** For each group and band of spending: the share of the group who are in it, and their price. */
export function rateTableOf({ opening, result, setup }: LessonEvidence): { share: number; price: number }[][] {
  const bands = range(SPENDING.cuts.length + 1);
  // The lesson opens on a table of both columns, whose segments run through the groups inside each band.
  const crossed = opening.unconstrained.segments!;
  return setup.groups.map(({ size }, u) =>
    bands.map((band) => {
      const { shares } = result.segments![result.segments!.length === bands.length ? band : 2 * band + u];
      return { share: crossed[2 * band + u].size / size, price: sum(shares, (share, j) => share * setup.prices[j]) };
    }),
  );
}

export const blind: Lesson = {
  title: "Is blind fair?",
  setting:
    "Now the café prices from a rate table, by two things: whether you are a tourist, and how much you usually spend. Tourists tend to spend more. A law then forbids it to use who is a tourist.",
  question: "With prices by spending alone, what happens to the gap between the groups' average prices?",
  options: ["It disappears", "It turns against the locals", "Most of it stays"],
  answer: 2,
  start: {
    ...CAFE,
    ...SEEING,
    source: { kind: "synthetic", sizes: [1000, 1000], feature: "normal", traitGap: 2 },
    demand: { ...SYNTHETIC_DEMAND.linear, a: "2", c: "3.7 + 0.5*x + 0.4*s" },
  },
  chart: "rateTable",
  control: {
    kind: "choice",
    label: "What the price may depend on",
    options: { "Group and spending": SEEING, "Spending alone": BLIND },
  },
  task: "Make the café blind to the group: choose “Spending alone”.",
  solution: BLIND,
  done: ({ scenario }) => scenario.priceBy?.length === 1,
  readings: (now) => [
    ...averagePrices(now),
    { label: "Gap", value: inMoney(now, priceGap(now.result)), was: inMoney(now, priceGap(now.opening.unconstrained)) },
  ],
  explain: (now) =>
    `A local and a tourist who spend alike now pay alike. But tourists crowd the dear end of the table, so the gap only falls from ${inMoney(now, priceGap(now.opening.unconstrained))} to ${inMoney(now, priceGap(now.result))}. Spending stands in for the group. To find such a gap, someone has to look at the groups.`,
  takeaway: "A price that never looks at the group can still differ by group, through a stand-in.",
};
