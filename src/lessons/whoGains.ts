import { percent, signedPercent } from "../support/format.ts";
import { atZero, CAFE, costOf, deltaSlider, type Lesson, surplusAgainstNoRule, totalChange } from "./lesson.ts";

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
  done: atZero,
  readings: (now) => [
    { label: "Locals' surplus", value: signedPercent(surplusAgainstNoRule(now, 0)), group: 0 },
    { label: "Tourists' surplus", value: signedPercent(surplusAgainstNoRule(now, 1)), group: 1 },
    { label: "Café's revenue", value: signedPercent(totalChange(now, "revenue")) },
  ],
  explain: (now) =>
    `The two crowds meet in the middle. Tourists pay less and gain ${percent(surplusAgainstNoRule(now, 1))}, while locals pay more and lose ${percent(-surplusAgainstNoRule(now, 0))}. The café loses ${costOf(now)} of its revenue. Now try δ\u00a0=\u00a00.5. Does half the way cost half as much?`,
  aside: (now) =>
    now.scenario.delta === 0.5
      ? `Half the way costs the café ${costOf(now)} of its revenue, which is far less than half as much. It makes the cheapest moves first, and the last ones are dear.`
      : undefined,
  takeaway: "A rule can help the group that paid more, at the expense of the other.",
};
