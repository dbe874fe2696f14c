import { SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import type { Scenario } from "../scenario/schema.ts";
import { percent } from "../support/format.ts";
import { parseFormula } from "../table/formula.ts";
import { averagePrices, CAFE, inMoney, type Lesson, priceGap } from "./lesson.ts";

const withExtra = (extra: number): Partial<Scenario> => ({
  demand: { ...SYNTHETIC_DEMAND.linear, c: `3.2 + 0.5*x + ${extra}*s` },
});

const extraOf = ({ demand }: Scenario): number =>
  demand.kind === "formula" ? parseFormula(demand.c).terms.at(-1)!.coefficient : 0;

export const prejudice: Lesson = {
  title: "What if the seller has no prejudice?",
  setting:
    "A café's app offers each customer the price that earns the café most. For now, locals and tourists are willing to pay the same.",
  question: "Suppose that tourists become willing to pay €1.40 more. What happens to their average price?",
  options: ["It stays the same", "It rises by about €0.70", "It rises by the whole €1.40"],
  answer: 1,
  start: { ...CAFE, ...withExtra(0) },
  chart: "people",
  control: {
    kind: "slider",
    label: "Extra that tourists are willing to pay",
    symbol: "(€)",
    track: { min: 0, max: 1.4, step: 0.1 },
    ends: ["nothing", "€1.40 more"],
    read: extraOf,
    write: withExtra,
  },
  task: "Slide all the way up to €1.40, and watch the tourists.",
  solution: withExtra(1.4),
  done: ({ scenario }) => extraOf(scenario) === 1.4,
  readings: (now) => [...averagePrices(now), { label: "Gap", value: inMoney(now, Math.abs(priceGap(now.result))) }],
  explain: (now) =>
    `The café takes ${inMoney(now, now.result.groups[1].meanPrice - now.opening.unconstrained.groups[1].meanPrice)} of the extra €1.40, since any more would lose too many sales. The two groups now get a different mix of prices: ${percent(now.result.distances.tvd)} of tourists would have to move for the two crowds to match. It took no prejudice, only a difference in demand.`,
  takeaway: "A difference in demand becomes a difference in price, with no prejudice at all.",
};
