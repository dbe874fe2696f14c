import { range, sum } from "d3-array";
import { unitsOf } from "../engine/amounts.ts";
import { EXAMPLES, SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import type { Scenario } from "../scenario/schema.ts";
import { coefficientOf } from "../scenario/simulatedGroups.ts";
import { percent } from "../support/format.ts";
import {
  averagesDiffer,
  CAFE,
  costOf,
  deltaSlider,
  groupReadings,
  inMoney,
  type Lesson,
  type LessonEvidence,
  mixesDiffer,
  priceGap,
  revenueReading,
  surplusAgainstNoRule,
  surplusReading,
} from "./lesson.ts";

// The lessons of the 20-minute path. Lessons 0 to 3 show why prices differ and what a rule does about it, and 8 to 10
// how a rule is met in ways that nobody meant.

const HEADCOUNT = 12;
/** The prices at which the locals and the tourists stop buying. */
const TOPS = [3, 6];

/** The most that each of a group's customers would pay, keenest first. Linear demand spreads them evenly. */
export const valuationsOf = (group: number): number[] =>
  range(HEADCOUNT).map((rank) => TOPS[group] * (1 - (rank + 0.5) / HEADCOUNT));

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
    demand: { ...SYNTHETIC_DEMAND.linear, a: "1", c: `${TOPS[0]} + ${TOPS[1] - TOPS[0]}*s` },
    prices: { kind: "even", min: 0.5, max: 5.5, count: 11 },
    rule: "single",
    delta: 0,
  },
  chart: "demand",
  control: { label: "The café's prices", options: { "One for all": { delta: 0 }, "One for each group": { delta: 1 } } },
  task: "Choose “One for each group”, and watch who buys.",
  solution: { delta: 1 },
  readings(now) {
    const before = now.opening.baselines.uniform!;
    return [
      { label: "Café's revenue", value: inMoney(now, now.result.revenue), was: inMoney(now, before.revenue) },
      ...groupReadings(now, ["Locals' surplus", "Tourists' surplus"], ({ surplus }) => inMoney(now, surplus), before),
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

const extraOf = ({ demand }: Scenario): number => (demand.kind === "formula" ? coefficientOf(demand.c, "s") : 0);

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
  readings: (now) => [surplusReading(now, 0), surplusReading(now, 1), revenueReading(now)],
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
    label: "What the price may depend on",
    options: { "Group and spending": SEEING, "Spending alone": BLIND },
  },
  task: "Make the café blind to the group: choose “Spending alone”.",
  solution: BLIND,
  readings: (now) => [
    ...groupReadings(now, ["Locals' average", "Tourists' average"], ({ meanPrice }) => inMoney(now, meanPrice)),
    averagesDiffer(now, "Gap"),
  ],
  explain: (now) =>
    `A local and a tourist who spend alike now pay alike. But tourists crowd the dear end of the table, so the gap only falls from ${inMoney(now, priceGap(now.opening.unconstrained))} to ${inMoney(now, priceGap(now.result))}. Spending stands in for the group. To find such a gap, someone has to look at the groups.`,
  takeaway: "A price that never looks at the group can still differ by group, through a stand-in.",
};

const topPrice = ({ scenario, setup }: LessonEvidence): string => unitsOf(scenario).listed(setup.prices.at(-1)!);
/** The share of the first group, the literate households or the locals, that is offered it. */
const atTopPrice = ({ result }: LessonEvidence): string => percent(result.groups[0].shares.at(-1)!);

export const access: Lesson = {
  title: "Do equal prices give equal access?",
  setting:
    "In a real study, households in Kenya were offered malaria drugs at random prices. Imagine a seller who offers them all the price that earns most, 100 shillings (KSh).",
  question: "Take-up is the share who buy. What is it where the head of the household cannot read and write?",
  options: ["About the same as elsewhere", "About a third lower", "About a third higher"],
  answer: 1,
  start: { ...EXAMPLES.vouchers.scenario, rule: "sales", delta: 1 },
  chart: "takeUp",
  control: deltaSlider("same take-up"),
  task: "The price is equal, and take-up is not. Slide δ down to 0 to require the same take-up, and see how the seller gets there.",
  solution: { delta: 0 },
  readings: (now) => [
    ...groupReadings(now, ["Take-up, literate", "Take-up, non-literate"], ({ takeUp }) => percent(takeUp)),
    { label: `Literate offered ${topPrice(now)}`, value: atTopPrice(now), group: 0 },
  ],
  explain(now) {
    const [literate, without] = now.opening.unconstrained.groups.map(({ takeUp }) => percent(takeUp));
    return `At equal prices, take-up was ${without} against ${literate}. The seller closes that gap in the cheapest way: it offers ${atTopPrice(now)} of literate households a price of ${topPrice(now)}. Nobody gets the drugs more cheaply, and fewer get them at all.`;
  },
  takeaway: "Equal prices need not give equal access, and a rule on access can level down.",
  credit: EXAMPLES.vouchers.credit,
};

const DECOY = 12;

export const decoys: Lesson = {
  title: "Can a seller game the rule?",
  setting:
    "The café must offer locals and tourists the same average price. It has added a price of €12 to its list, although nobody would pay that much for a coffee.",
  question: "What will it do with that price?",
  options: ["Leave it unused", "Offer it to a few tourists", "Offer it to a few locals"],
  answer: 2,
  start: {
    ...CAFE,
    rule: "mean",
    prices: { kind: "list", values: [1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.4, 2.6, 2.8, DECOY] },
  },
  chart: "people",
  control: deltaSlider("same average"),
  followUp: {
    label: "Decoys",
    options: { "Allow decoys": { noDecoys: undefined }, "Forbid decoys": { noDecoys: true } },
  },
  task: "Slide δ down to 0, and watch the right-hand end.",
  solution: { delta: 0 },
  readings: (now) => [
    averagesDiffer(now),
    { label: `Locals offered €${DECOY}`, value: atTopPrice(now), group: 0 },
    revenueReading(now),
  ],
  explain: (now) =>
    now.scenario.noDecoys
      ? `With decoys forbidden, nobody is offered a price at which they would hardly buy. Now both crowds have to move to meet, and the rule's real cost shows: ${costOf(now)} of revenue.`
      : `The café offers €${DECOY} to ${atTopPrice(now)} of locals, who walk away. Such a price is a decoy. It lifts the locals' average, so the rule is met for only ${costOf(now)} of revenue, while most tourists pay what they did. Now forbid decoys.`,
  takeaway: "A rule on the prices offered can be met with prices that nobody pays.",
};
