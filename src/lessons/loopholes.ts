import { range, sum } from "d3-array";
import { unitsOf } from "../engine/amounts.ts";
import { EXAMPLES, SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import { percent, signedPercent } from "../support/format.ts";
import {
  CAFE,
  costOf,
  deltaSlider,
  inMoney,
  type Lesson,
  type LessonEvidence,
  mixesDiffer,
  priceGap,
  STALL,
  surplusAgainstNoRule,
  revenueReading,
  averagesDiffer,
} from "./lesson.ts";

// Lessons 5 and 8 to 10: rules that are met in ways that nobody meant.

export const loophole: Lesson = {
  title: "What if some customers never buy?",
  setting:
    "In this town about half of the locals have the app but never buy coffee, at any price. Tourists are charged more. The rule is the same mix of prices, over everyone with the app.",
  question: "In lesson 2 that rule cost the café about 3% of its revenue. What does it cost here?",
  options: ["Next to nothing", "About the same", "Far more"],
  answer: 0,
  start: {
    ...CAFE,
    source: STALL.source,
    // The trait x runs from 0 to 1, so a is negative for half of the locals, who then buy nothing.
    demand: { ...SYNTHETIC_DEMAND.linear, a: "-4 + 8*x + 6*s", c: "1.8 + 2.8*x + 1.4*s" },
  },
  chart: "buyers",
  control: deltaSlider(),
  followUp: {
    kind: "choice",
    label: "Who counts",
    options: { "Count everyone": { pricedOut: "count" }, "Count only buyers": { pricedOut: "exclude" } },
  },
  task: "Slide δ down to 0, and watch who moves.",
  solution: { delta: 0 },
  readings: (now) => [
    mixesDiffer(now),
    { label: "Tourists' surplus", value: signedPercent(surplusAgainstNoRule(now, 1)), group: 1 },
    revenueReading(now),
  ],
  explain: (now) =>
    now.scenario.pricedOut === "count"
      ? "The mixes match, and the café has lost next to nothing. It shows its high prices to the grey locals, who would never buy. The buyers have hardly moved from where they stood. Now count only buyers."
      : `When only buyers count, the same mix costs ${costOf(now)} of revenue, and tourists gain ${percent(surplusAgainstNoRule(now, 1))}. The café can no longer pad the locals' mix with people who never buy, so the buyers have to move.`,
  takeaway: "A rule can seem to be met through people who never buy. It matters who is counted.",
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
    ...["literate", "non-literate"].map((whose, group) => ({
      label: `Take-up, ${whose}`,
      value: percent(now.result.groups[group].takeUp),
      was: percent(now.opening.unconstrained.groups[group].takeUp),
      group,
    })),
    { label: `Literate offered ${topPrice(now)}`, value: atTopPrice(now), group: 0 },
  ],
  explain(now) {
    const [literate, without] = now.opening.unconstrained.groups.map(({ takeUp }) => percent(takeUp));
    return `At equal prices, take-up was ${without} against ${literate}. The seller closes that gap in the cheapest way: it offers ${atTopPrice(now)} of literate households a price of ${topPrice(now)}. Nobody gets the drugs more cheaply, and those on grey no longer get them at all.`;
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
    kind: "choice",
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
  readings: (now) => [
    ...["Locals'", "Tourists'"].map((whose, group) => ({
      label: `${whose} average`,
      value: inMoney(now, now.result.groups[group].meanPrice),
      was: inMoney(now, now.opening.unconstrained.groups[group].meanPrice),
      group,
    })),
    averagesDiffer(now, "Gap"),
  ],
  explain: (now) =>
    `A local and a tourist who spend alike now pay alike. But tourists crowd the dear end of the table, so the gap only falls from ${inMoney(now, priceGap(now.opening.unconstrained))} to ${inMoney(now, priceGap(now.result))}. Spending stands in for the group. To find such a gap, someone has to look at the groups.`,
  takeaway: "A price that never looks at the group can still differ by group, through a stand-in.",
};
