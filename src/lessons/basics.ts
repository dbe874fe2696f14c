import { range } from "d3-array";
import { EXAMPLES, SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import type { Scenario } from "../scenario/schema.ts";
import { willingnessOf } from "../scenario/simulatedGroups.ts";
import { percent, signedPercent } from "../support/format.ts";
import { parseFormula } from "../table/formula.ts";
import {
  CAFE,
  costOf,
  deltaSlider,
  inMoney,
  type Lesson,
  type LessonEvidence,
  mixesDiffer,
  priceGap,
  surplusAgainstNoRule,
  revenueReading,
  averagesDiffer,
} from "./lesson.ts";

// Lessons 0 to 3: why prices differ, and what a rule does about it.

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
  readings: (now) => [
    { label: "Willing to pay", value: `+${inMoney(now, extraOf(now.scenario))}`, group: 1 },
    { label: "Average price", value: `+${inMoney(now, Math.abs(priceGap(now.result)))}`, group: 1 },
    mixesDiffer(now),
  ],
  explain: (now) =>
    `The café takes half of the extra: ${inMoney(now, priceGap(now.result))} of ${inMoney(now, extraOf(now.scenario))}. The groups now get a different mix of prices. Grey shows the other group's mix, and the ${percent(now.result.distances.tvd)} of tourists outside it would have to move for the two to match. It took no prejudice, only a difference in demand.`,
  takeaway: "A difference in demand becomes a difference in price, with no prejudice at all.",
};

export const whoGains: Lesson = {
  title: "Who gains from a fairness rule?",
  setting:
    "The café charges tourists more. A new rule says that both groups must get the same mix of prices. Recall that surplus is what a buyer was willing to pay, less what they do pay.",
  question: "What does the rule do to each group's surplus?",
  options: ["Both groups gain", "Both groups lose", "Tourists gain, and locals lose"],
  answer: 2,
  start: CAFE,
  chart: "people",
  control: deltaSlider(),
  task: "δ (delta) is the share of the difference between the two mixes that may remain. Slide it down to 0.",
  solution: { delta: 0 },
  readings: (now) => [
    { label: "Locals' surplus", value: signedPercent(surplusAgainstNoRule(now, 0)), group: 0 },
    { label: "Tourists' surplus", value: signedPercent(surplusAgainstNoRule(now, 1)), group: 1 },
    revenueReading(now),
  ],
  explain: (now) =>
    `The two crowds meet in the middle. Tourists pay less and gain ${percent(surplusAgainstNoRule(now, 1))}, while locals pay more and lose ${percent(-surplusAgainstNoRule(now, 0))}. The café loses ${costOf(now)} of its revenue. Now try δ\u00a0=\u00a00.5. Does half the way cost half as much?`,
  aside: (now) =>
    now.scenario.delta === 0.5
      ? `Half the way costs the café ${costOf(now)} of its revenue, which is far less than half as much. It makes the cheapest moves first, and the last ones are dear.`
      : undefined,
  takeaway: "A rule can help the group that paid more, at the expense of the other.",
};

export const averages: Lesson = {
  title: "Are equal averages equal treatment?",
  setting:
    "A taxi app sets each rider's fare. City riders range from thrifty to lavish, and suburban riders are much alike. A simple rule asks only for the same average fare.",
  question: "How much of the difference between the two mixes of fares will that rule remove?",
  options: ["Almost none of it", "About half of it", "Almost all of it"],
  answer: 0,
  start: { ...EXAMPLES.rides.scenario, rule: "mean", delta: 1 },
  chart: "mixes",
  control: {
    kind: "choice",
    label: "Rule",
    options: {
      "No rule": { rule: "mean", delta: 1 },
      "Same average": { rule: "mean", delta: 0 },
      "Same mix": { rule: "tvd", delta: 0 },
    },
  },
  task: "Choose “Same average”, and compare the shapes of the two crowds.",
  solution: { rule: "mean", delta: 0 },
  readings: (now) => [averagesDiffer(now), mixesDiffer(now), revenueReading(now, "App")],
  explain: ({ result, opening }) =>
    `The averages are equal, but city riders still get both the lowest and the highest fares. Those outside the grey would have to move for the mixes to match: ${percent(result.distances.tvd)} of them, against ${percent(opening.unconstrained.distances.tvd)} before. That share is the total variation distance, or TVD. Now try “Same mix”.`,
  aside: (now) =>
    now.scenario.rule === "tvd"
      ? `Now the two crowds have one shape, so their averages match too. This stricter rule costs the app ${costOf(now)} of its revenue. The same mix gives the same average, but the same average need not give the same mix.`
      : undefined,
  takeaway: "Two groups can have the same average price and very different prices.",
};
