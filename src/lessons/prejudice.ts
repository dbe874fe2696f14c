import { SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import type { Scenario } from "../scenario/schema.ts";
import { percent } from "../support/format.ts";
import { parseFormula } from "../table/formula.ts";
import { CAFE, inMoney, mixesDiffer, type Lesson, priceGap } from "./lesson.ts";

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
  // With this seed, the groups' averages start equal to the cent.
  start: { ...CAFE, ...withExtra(0), seed: 2 },
  chart: "mixes",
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
  readings: (now) => [
    { label: "Willing to pay", value: `+${inMoney(now, extraOf(now.scenario))}`, group: 1 },
    { label: "Average price", value: `+${inMoney(now, Math.abs(priceGap(now.result)))}`, group: 1 },
    mixesDiffer(now),
  ],
  explain: (now) =>
    `The café takes half of the extra: ${inMoney(now, priceGap(now.result))} of ${inMoney(now, extraOf(now.scenario))}. The groups now get a different mix of prices. Grey shows the other group's mix, and the ${percent(now.result.distances.tvd)} of tourists outside it would have to move for the two to match. It took no prejudice, only a difference in demand.`,
  takeaway: "A difference in demand becomes a difference in price, with no prejudice at all.",
};
