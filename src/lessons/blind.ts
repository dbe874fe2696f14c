import { SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import { percent } from "../support/format.ts";
import { averagePrices, CAFE, inMoney, type Lesson, priceGap } from "./lesson.ts";

const SPENDING = { column: "x", cuts: [-1.6, -0.8, 0, 0.8, 1.6] };
const SEEING = { priceBy: [SPENDING, ...CAFE.groups] };
const BLIND = { priceBy: [SPENDING] };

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
  chart: "people",
  control: {
    kind: "choice",
    label: "What the price may depend on",
    options: { "Group and spending": SEEING, "Spending alone": BLIND },
  },
  task: "Make the café blind to the group: choose “Spending alone”.",
  solution: BLIND,
  done: ({ scenario }) => scenario.priceBy?.length === 1,
  readings: (now) => [...averagePrices(now), { label: "Gap", value: inMoney(now, priceGap(now.result)) }],
  explain(now) {
    const [before, after] = [priceGap(now.opening.unconstrained), priceGap(now.result)];
    return `The blind table keeps ${percent(after / before)} of the gap: ${inMoney(now, after)} instead of ${inMoney(now, before)}. A local and a tourist who spend alike now do pay alike. But spending stands in for the group, so tourists as a whole still pay more. To find such a gap, someone has to look at the groups.`;
  },
  takeaway: "A price that never looks at the group can still differ by group, through a stand-in.",
};
