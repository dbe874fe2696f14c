import { SYNTHETIC_DEMAND } from "../scenario/examples.ts";
import { percent, signedPercent } from "../support/format.ts";
import {
  atZero,
  CAFE,
  costOf,
  deltaSlider,
  type Lesson,
  mixesDiffer,
  STALL,
  surplusAgainstNoRule,
  totalChange,
} from "./lesson.ts";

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
    mixesDiffer(now),
    { label: "Tourists' surplus", value: signedPercent(surplusAgainstNoRule(now, 1)), group: 1 },
    { label: "Café's revenue", value: signedPercent(totalChange(now, "revenue")) },
  ],
  explain: (now) =>
    now.scenario.pricedOut === "count"
      ? "The mixes match, and the café has lost next to nothing. It shows its high prices to the grey locals, who would never buy. The buyers have hardly moved from where they stood. Now count only buyers."
      : `When only buyers count, the same mix costs ${costOf(now)} of revenue, and tourists gain ${percent(surplusAgainstNoRule(now, 1))}. The café can no longer pad the locals' mix with people who never buy, so the buyers have to move.`,
  takeaway: "A rule can seem to be met through people who never buy. It matters who is counted.",
};
