import { groups, max, mean } from "d3-array";
import { FINEST_LIST, LONGEST_STUDIED, type PriceStudy } from "../engine/priceList/priceStudy.ts";
import { EXAMPLES, SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import type { Scenario } from "../scenario/schema.ts";
import { list, percent, signed } from "../support/format.ts";
import {
  CAFE,
  costOf,
  deltaSlider,
  inMoney,
  type Lesson,
  type LessonEvidence,
  mixesDiffer,
  revenueReading,
  surplusAgainstNoRule,
  surplusReading,
} from "./lesson.ts";

// Lessons 4 to 7: what short lists earn, and what a rule does to those who never buy, to welfare and to twins.

const ENOUGH = 0.99;

const withCount = (count: number): Partial<Scenario> => ({ prices: { kind: "even", min: 1, max: 3, count } });

/** Each even list's revenue, or each well-placed one's, as a share of the finest even list's. */
export function revenueShares(study: PriceStudy, placed = false): [count: number, share: number][] {
  const finest = study.points.find(({ count }) => count === FINEST_LIST)!;
  return (placed ? study.placed : study.points)
    .filter(({ count }) => count !== FINEST_LIST)
    .map(({ count, revenue }) => [count, revenue / finest.revenue]);
}

const shareWith = ({ study }: LessonEvidence, count: number, placed?: boolean): number =>
  (study && new Map(revenueShares(study, placed)).get(count)) ?? NaN;

/** A shorter list can beat the finest by a hair, which would only distract. */
const written = (share: number): string => (share >= 0.9995 ? "about 100%" : percent(share));

const countOf = ({ prices }: Scenario): number => (prices.kind === "even" ? prices.count : 2);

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
    label: "Number of prices",
    track: { min: 2, max: LONGEST_STUDIED, step: 1 },
    ends: ["2", String(LONGEST_STUDIED)],
    read: countOf,
    write: withCount,
  },
  followUp: {
    label: "Where the prices go",
    options: { "Evenly spaced": { bestPrices: undefined }, "Well placed": { bestPrices: true } },
  },
  task: "Add prices until revenue reaches 99%.",
  solution: withCount(4),
  done: (now) => now.scenario.bestPrices === true || shareWith(now, countOf(now.scenario)) >= ENOUGH,
  readings(now) {
    const [count, placed] = [countOf(now.scenario), now.scenario.bestPrices];
    const [two, these] = [written(shareWith(now, 2)), written(shareWith(now, count, placed))];
    return [
      { label: "Prices on the list", value: String(count) },
      { label: "Of what thirty earn", value: these, was: two },
      ...(placed && count > 2 ? [{ label: "With two", value: written(shareWith(now, 2, true)) }] : []),
    ];
  },
  explain(now) {
    const count = countOf(now.scenario);
    const [two, twoPlaced] = [false, true].map((placed) => written(shareWith(now, 2, placed)));
    if (!now.scenario.bestPrices)
      return `Two prices earn ${two} of what thirty do, and these ${count} earn ${written(shareWith(now, count))}. The curve passes the dashed line at four prices, since a price near a customer's best one earns nearly as much as the best. Now try “Well placed”.`;
    return count > 2
      ? `The café now puts its prices where they earn most. Two are then nearly enough: they earn ${twoPlaced} of what thirty do, against ${two} for two at the ends of the list. Slide down to two, to see where they go.`
      : `The two prices go to ${list(now.setup.prices.map((price) => inMoney(now, price)))}, near what suits most locals and most tourists. They earn ${twoPlaced}, which is about as much as four even ones. Where the prices are matters as much as how many there are.`;
  },
  takeaway:
    "A handful of prices can earn nearly as much as a long list, and fewer still will do if they are well placed.",
};

/** The demand of the paper's Figure 3. */
const STALL: Scenario = { ...EXAMPLES.figure3.scenario, groups: CAFE.groups, currency: CAFE.currency, delta: 1 };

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
    label: "Who counts",
    options: { "Count everyone": { pricedOut: "count" }, "Count only buyers": { pricedOut: "exclude" } },
  },
  task: "Slide δ down to 0, and watch who moves.",
  solution: { delta: 0 },
  readings: (now) => [mixesDiffer(now), surplusReading(now, 1), revenueReading(now)],
  explain: (now) =>
    now.scenario.pricedOut === "count"
      ? "The mixes match, and the café has lost next to nothing. It shows its high prices to the grey locals, who would never buy. The buyers have hardly moved from where they stood. Now count only buyers."
      : `When only buyers count, the same mix costs ${costOf(now)} of revenue, and tourists gain ${percent(surplusAgainstNoRule(now, 1))}. The café can no longer pad the locals' mix with people who never buy, so the buyers have to move.`,
  takeaway: "A rule can seem to be met through people who never buy. It matters who is counted.",
};

/** What the rule adds to surplus, revenue and welfare. The first two are rounded to the cent, so that the three add up. */
function changesOf({ result, setup }: LessonEvidence): number[] {
  const [surplus, revenue] = (["surplus", "revenue"] as const).map((total) =>
    Math.round(100 * (result[total] - setup.unconstrained[total])),
  );
  return [surplus / 100, revenue / 100, (surplus + revenue) / 100];
}

export const welfare: Lesson = {
  title: "Does fairness make the pie bigger?",
  setting:
    "Welfare is the whole pie: the seller's revenue plus the customers' surplus. This ice-cream stall charges tourists more, as the café did.",
  question: "The same mix of prices will raise the customers' total surplus. What happens to welfare?",
  options: ["It rises", "It falls", "It stays the same: money only changes hands"],
  answer: 1,
  start: STALL,
  chart: "welfareCurve",
  control: deltaSlider(),
  followUp: {
    label: "Seller",
    options: {
      "The stall": { source: STALL.source, demand: STALL.demand },
      "The café": { source: CAFE.source, demand: CAFE.demand },
    },
  },
  task: "Slide δ down to 0 to draw the three curves.",
  solution: { delta: 0 },
  readings: (now) =>
    changesOf(now).map((amount, at) => ({
      label: ["Surplus", "Revenue", "Welfare"][at],
      value: signed(amount, (size) => inMoney(now, size)),
    })),
  explain(now) {
    const changes = changesOf(now);
    const [gain, loss, net] = changes.map((amount) => inMoney(now, Math.abs(amount)));
    return changes[2] < 0
      ? `Customers gain ${gain} in all, but the stall loses ${loss}, so welfare falls by ${net}. A change of price does not only move money: it also starts and stops sales. Now see what the same rule does at the café.`
      : `At the café, customers gain ${gain} and the seller loses only ${loss}, so welfare rises by ${net}. The rule is the same, and demand differs. It can go either way, and has to be computed.`;
  },
  takeaway: "A fairness rule can raise total welfare or lower it. That depends on demand.",
};

/** Each pair's two prices, the local's first, from the least keen pair to the keenest. `from` is with no rule. */
export const twinPairs = ({ people = [] }: LessonEvidence, side: "from" | "to"): number[][] =>
  groups(people, ({ x }) => x)
    .sort(([one], [other]) => one - other)
    .map(([, pair]) => pair.toSorted((one, other) => one.group - other.group).map((twin) => twin[side]));

export const twinGaps = (now: LessonEvidence, side: "from" | "to"): number[] =>
  twinPairs(now, side).map(([local, tourist]) => Math.abs(tourist - local));

export const twins: Lesson = {
  title: "Do twins get the same price?",
  setting:
    "Ten pairs of twins come to the ice-cream stall. In each pair one is a local and one a tourist, both just as keen on ice cream. On holiday people are willing to pay more, so the tourist is charged more.",
  question: "Once both groups get the same mix of prices, how far apart are the twins' prices, on average?",
  options: ["Still more than €0.40", "A few cents", "They are always the same"],
  answer: 0,
  start: {
    ...CAFE,
    source: { kind: "sample", name: "twins" },
    groups: [{ column: "group" }],
    demand: {
      ...SYNTHETIC_DEMAND.linear,
      a: "0.3*keenness + [group=tourists]",
      c: "2.1 + 0.15*keenness + 2*[group=tourists]",
    },
  },
  chart: "twins",
  control: deltaSlider(),
  task: "Slide δ down to 0, and watch the line between each pair.",
  solution: { delta: 0 },
  readings(now) {
    const [before, after] = [twinGaps(now, "from"), twinGaps(now, "to")];
    return [
      mixesDiffer(now),
      { label: "Average gap", value: inMoney(now, mean(after)!), was: inMoney(now, mean(before)!) },
      { label: "Largest gap", value: inMoney(now, max(after)!), was: inMoney(now, max(before)!) },
    ];
  },
  explain(now) {
    const [before, after] = [twinGaps(now, "from"), twinGaps(now, "to")];
    return `Every price now has as many locals as tourists, yet twins are still ${inMoney(now, mean(after)!)} apart on average. The largest gap has even grown, from ${inMoney(now, max(before)!)} to ${inMoney(now, max(after)!)}. The rule fixes how many get each price, not who: the stall gives its top price to the least keen locals.`;
  },
  takeaway: "Being fair to groups is not the same as being fair to each person.",
};
