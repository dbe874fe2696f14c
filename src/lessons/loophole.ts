import { SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import { percent, signedPercent } from "../support/format.ts";
import { AT_ZERO, atZero, CAFE, deltaSlider, type Lesson, STALL, surplusChange, totalChange } from "./lesson.ts";

const cost = (share: number): string => percent(share).replace("<", "under ");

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
  done: atZero,
  readings: (now) => [
    { label: "Mixes differ by", value: percent(now.result.distances.tvd) },
    { label: "Tourists' surplus", value: signedPercent(surplusChange(now, 1)), group: 1 },
    { label: "Café's revenue", value: signedPercent(totalChange(now, "revenue")) },
  ],
  explain: (now) =>
    now.scenario.pricedOut === "count"
      ? `${AT_ZERO} the rule costs ${cost(-totalChange(now, "revenue"))}. The café shows its high prices to locals who would never buy. The mixes match, and hardly any buyer's price has changed. Now count only buyers.`
      : `When only buyers count, the same mix costs ${cost(-totalChange(now, "revenue"))} of revenue, and tourists gain ${percent(surplusChange(now, 1))}. The café can no longer pad the locals' mix with people who never buy, so it has to change real prices.`,
  takeaway: "A rule can seem to be met through people who never buy. It matters who is counted.",
};
