import { SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import { willingnessOf } from "../scenario/simulatedGroups.ts";
import { range } from "d3-array";
import { CAFE, type LessonEvidence, inMoney, type Lesson } from "./lesson.ts";

const HEADCOUNT = 12;

/** The most that each of a group's customers would pay, keenest first. Linear demand spreads them evenly. */
export const valuationsOf = ({ scenario }: LessonEvidence, group: number): number[] =>
  range(HEADCOUNT).map((rank) => willingnessOf(scenario)![group] * (1 - (rank + 0.5) / HEADCOUNT));

export const demand: Lesson = {
  title: "Why charge people differently?",
  setting:
    "Each bar is a café's customer, as tall as the most that they would pay. The tops trace a demand curve. Buyers pay the price, and their surplus is the part above it.",
  question: "The café's best single price is €2. What would it do with one price for each group?",
  options: ["Raise both prices", "Raise one and cut the other", "Keep both at €2"],
  answer: 1,
  start: {
    ...CAFE,
    source: { kind: "synthetic", sizes: [HEADCOUNT, HEADCOUNT], feature: "normal" },
    demand: { ...SYNTHETIC_DEMAND.linear, a: "1", c: "3 + 3*s" },
    prices: { kind: "even", min: 0.5, max: 5.5, count: 11 },
    rule: "single",
    delta: 0,
  },
  chart: "demand",
  control: {
    kind: "choice",
    label: "The café's prices",
    options: { "One for all": { delta: 0 }, "One for each group": { delta: 1 } },
  },
  task: "Choose “One for each group”, and watch who buys.",
  solution: { delta: 1 },
  done: ({ scenario }) => scenario.delta === 1,
  readings(now) {
    const before = now.opening.baselines.uniform!;
    return [
      { label: "Café's revenue", value: inMoney(now, now.result.revenue), was: inMoney(now, before.revenue) },
      ...["Locals'", "Tourists'"].map((whose, group) => ({
        label: `${whose} surplus`,
        value: inMoney(now, now.result.groups[group].surplus),
        was: inMoney(now, before.groups[group].surplus),
        group,
      })),
    ];
  },
  explain(now) {
    const [locals, tourists] = now.result.groups.map(({ meanPrice }) => inMoney(now, meanPrice));
    return `At ${locals} more locals buy. At ${tourists} fewer tourists buy, but each pays more. Both moves add revenue, which reaches ${inMoney(now, now.result.revenue)}. That is why a seller personalises prices. Here the locals gain surplus, and the tourists lose it.`;
  },
  takeaway: "A seller earns more by charging more to those who are willing to pay more, and less to the others.",
};
